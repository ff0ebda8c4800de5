//! What one goal asks of the cells and the step of a slab.

use super::packed::Packed;
use crate::estimate::{Deferred, Indicators, SlabEstimate};

#[derive(Default)]
pub struct Priorities {
    /// Signed, for each cell.
    pub indicators: Packed,
    time_indicator: f64,
    /// For each cell, the bound on errors of unknown sign; empty where that is negligible.
    bounds: Packed,
    /// The like for the step.
    pub step_bound: f64,
    /// The deferred bounds of the cells and of the step. They have their factors once the cycle is finished.
    deferred: Vec<(Packed, f64)>,
    /// The indicators of the cells and of the step that steer instead, if there are any.
    steering: Option<(Packed, f64)>,
    /// How much the goal counts beside the others.
    pub weight: f64,
}

impl Priorities {
    pub fn new(estimate: &SlabEstimate) -> Self {
        let Indicators { space, time, .. } = &estimate.indicators;
        let matters = estimate.bounds.iter().sum::<f64>()
            > 1e-3 * space.iter().map(|indicator| indicator.abs()).sum::<f64>();
        let mut deferred: Vec<_> =
            estimate.deferred.iter().map(|Deferred { cells, step }| (Packed::new(cells), *step)).collect();
        deferred.iter_mut().for_each(|(cells, _)| cells.halve());
        Self {
            indicators: Packed::new(space),
            time_indicator: *time,
            bounds: if matters { Packed::new(&estimate.bounds) } else { Packed::default() },
            step_bound: 0.0,
            deferred,
            steering: estimate.steering.as_ref().map(|own| (Packed::new(&own.space), own.time)),
            weight: 1.0,
        }
    }

    /// Gives up the signs and all but a few digits.
    pub fn shrink(&mut self, cells: usize) {
        let sizes = (0..cells).map(|cell| self.indicators.get(cell).abs() + self.bounds.get(cell));
        (self.indicators, self.bounds) = (Packed::new(&sizes.collect::<Vec<_>>()), Packed::default());
        self.indicators.halve();
        self.steering.iter_mut().for_each(|(cells, _)| cells.halve());
    }

    /// Multiplies all that is weighed with the dual solution by `slope`, and the deferred bounds by their factors.
    pub fn conclude(&mut self, slope: f64, factors: &[f64]) {
        [&mut self.indicators.unit, &mut self.time_indicator].into_iter().for_each(|value| *value *= slope);
        (self.bounds.unit, self.weight) = (self.bounds.unit * slope.abs(), 1.0);
        for ((cells, step), factor) in self.deferred.iter_mut().zip(factors) {
            [&mut cells.unit, step].into_iter().for_each(|value| *value *= factor * slope.abs());
        }
    }

    #[inline]
    pub fn of_cell(&self, cell: usize) -> f64 {
        let deferred = || self.deferred.iter().map(|(cells, _)| cells.get(cell)).sum::<f64>();
        self.weight
            * match &self.steering {
                Some((cells, _)) => cells.get(cell),
                None => self.indicators.get(cell).abs() + self.bounds.get(cell) + deferred(),
            }
    }

    pub fn of_step(&self) -> f64 {
        let bound = self.step_bound + self.deferred.iter().map(|(_, step)| step).sum::<f64>();
        self.weight * self.steering.as_ref().map_or(self.time_indicator.abs() + bound, |&(_, step)| step)
    }

    pub fn bytes(&self) -> usize {
        let packed =
            [&self.indicators, &self.bounds].into_iter().chain(self.deferred.iter().map(|(cells, _)| cells));
        size_of::<Self>() + packed.map(Packed::bytes).sum::<usize>()
    }
}
