//! The goal through the cycles: its estimate, its error bar, and what the next cycle should aim at.

use super::refiners::Aim;
use super::stopping::{History, Totals};
use super::task::{Stop, Task};
use super::timeline::Timeline;
use crate::calibration::ZERO_GOAL;
use crate::estimate::Sweep;
use crate::goal::Target;
use crate::solve::{Model, Refine};
use crate::{Error, Result};

const TIGHTEST_REDUCTION: f64 = 1e-11;

/// A finished cycle.
pub struct Summary {
    pub totals: Totals,
    /// J(u_h), unless the goal is itself an error.
    pub value: Option<f64>,
    pub error_bar: f64,
    pub meets_tolerance: bool,
    /// J(u) − J(u_h), and ‖u − u_h‖ at the end time, where they are known.
    pub error: Option<f64>,
    pub end_error: Option<f64>,
}

pub struct Assessment<const D: usize> {
    pub target: Target<D>,
    /// By how much the primal solves cut their residuals.
    pub reduction: f64,
    stop: Stop,
    sweep: Sweep<D>,
    history: History,
    /// The sums of the present cycle, and those of its deferred bounds.
    totals: Totals,
    deferred: Vec<f64>,
    end_error: Option<f64>,
    reference: Option<f64>,
}

impl<const D: usize> Assessment<D> {
    pub fn new(task: &Task<D>, model: &Model<D>) -> Result<Self> {
        let target = Target::new((task.goal_type.definition().build)(&task.goal, &task.law)?, &task.goal);
        Ok(Self {
            // A first cycle that others follow only has to steer.
            reduction: if task.stop.max_cycles == Some(1) { TIGHTEST_REDUCTION } else { 1e-7 },
            stop: task.stop,
            sweep: Sweep::new(model, &target),
            history: History::default(),
            totals: Totals::default(),
            deferred: Vec::new(),
            end_error: None,
            reference: None,
            target,
        })
    }

    pub fn bytes(&self) -> usize {
        self.sweep.bytes()
    }

    pub fn needs_enriched(&self, model: &Model<D>, is_last: bool) -> bool {
        self.sweep.needs_enriched(model, &self.target, is_last)
    }

    /// Solves the dual problem on a slab, and estimates its error.
    pub fn add_slab(&mut self, model: &Model<D>, timeline: &mut Timeline<D>, index: usize) -> Result<()> {
        let estimate =
            timeline.with_slab(model, index, true, |solved| self.sweep.step(model, &self.target, solved))?;
        self.totals.add(&estimate);
        self.deferred.resize(estimate.deferred.len(), 0.0);
        for (sum, own) in self.deferred.iter_mut().zip(&estimate.deferred) {
            *sum += own.cells.iter().sum::<f64>() + own.step;
        }
        self.end_error = estimate.end_error.or(self.end_error);
        timeline.record(model, index, estimate);
        Ok(())
    }

    pub fn finish_cycle(&mut self, model: &Model<D>, timeline: &mut Timeline<D>) -> Result<Summary> {
        let (mut totals, factors) = (std::mem::take(&mut self.totals), self.sweep.finish());
        totals.bound += std::mem::take(&mut self.deferred)
            .iter()
            .zip(&factors)
            .map(|(sum, factor)| sum * factor)
            .sum::<f64>();
        let conclusion = self.target.goal.conclude(totals.value, totals.size);
        totals.conclude(&conclusion);
        timeline.slabs.iter_mut().for_each(|slab| slab.conclude(conclusion.slope, &factors));
        if !totals.is_finite() {
            return Err(Error::Failed("the goal or its estimate overflowed; rescale the problem so that its numbers are nearer to 1".into()));
        }
        if self.history.count() == 0 {
            self.reference =
                self.target.reference(model, &timeline.handlers.get(model, &timeline.slabs[0].mesh))?;
        }
        self.reduction = self.next_reduction(&totals);
        timeline.finished = std::mem::take(&mut timeline.slabs);

        let measure = self.target.goal.as_error();
        let own_bar = measure.map(|measure| measure.bar(totals.value, totals.estimate().abs(), totals.bound));
        let error_bar = self.history.push(totals, own_bar);
        let is_met = |tolerance: f64| {
            error_bar <= tolerance && (self.target.error_is_known() || self.history.confirms(tolerance))
        };
        Ok(Summary {
            totals,
            value: measure.is_none().then_some(totals.value),
            error_bar,
            meets_tolerance: self.tolerance(&totals).is_some_and(is_met),
            error: match measure {
                Some(measure) => measure.true_error(totals.value, self.end_error),
                None => self.reference.map(|reference| reference - totals.value),
            },
            end_error: self.end_error,
        })
    }

    /// The solvers' error is in the estimate. It should also be far below the rest, and needs to be no less.
    fn next_reduction(&self, totals: &Totals) -> f64 {
        let relative_error = totals.absolute() / totals.size;
        let wanted = match self.history.count() {
            0 => (1e-2 * relative_error).min(1e-4),
            _ if totals.algebraic.abs() > 1e-3 * totals.absolute() => 0.03 * self.reduction,
            _ => self.reduction.min(relative_error),
        };
        wanted.max(TIGHTEST_REDUCTION)
    }

    fn tolerance(&self, totals: &Totals) -> Option<f64> {
        // No share of a goal that cancels to nothing can be met.
        let least = ZERO_GOAL * totals.rounding();
        let share = |relative: f64| if totals.scale <= least { least } else { relative * totals.scale };
        self.stop.tolerance.into_iter().chain(self.stop.relative_tolerance.map(share)).reduce(f64::max)
    }

    /// What the next cycle is for; none if it is to refine everywhere.
    pub fn aim(&self, model: &Model<D>) -> Result<Option<Aim>> {
        let Some((totals, bar)) = self.history.last() else { return Ok(None) };
        let (tolerance, error_is_known) = (self.tolerance(&totals), self.target.error_is_known());
        if totals.is_noise() && tolerance.is_some_and(|tolerance| tolerance < totals.rounding()) {
            let message = format!(
                "the goal is as exact as rounding allows, which leaves {:.0e}. Loosen the tolerance",
                totals.rounding()
            );
            return Err(Error::Failed(message));
        }
        // Following rounding errors all the way to a limit on unknowns would grade the mesh until they spoil the goal.
        let chases_noise = tolerance.is_none() && self.stop.max_dofs.is_some() && totals.is_noise();
        if model.method.refine == Refine::Uniform || chases_noise {
            return Ok(None);
        }
        // A known error only has to get below the tolerance; an estimated one has to be confirmed there.
        let margin = if error_is_known { 0.8 } else { 0.5 };
        Ok(Some(Aim {
            wanted: tolerance.map(|tolerance| margin * tolerance / bar),
            coarsen: self.history.is_improving(),
            step_weight: match tolerance {
                // What stands in a steady problem's time indicator is rounding.
                _ if model.is_steady() => 0.0,
                // With a tolerance to reach, what counts is the error that is left after the cells' indicators have cancelled.
                Some(_) if model.method.refine != Refine::Residual => totals.space_cancellation().min(10.0),
                _ => 1.0,
            },
            progress: self.history.progress(),
            is_noise: totals.is_noise(),
            error_is_known,
            goal_is_error: self.target.goal.as_error().is_some(),
        }))
    }
}
