//! What the scheme's own dissipation mixes into a goal that looks at a small place.
//!
//! In a front that is thinner than the cells, u and z are smeared alike and the indicators cancel by symmetry: the
//! value sits near the front's middle, whichever side the place is on. The dissipation of u²/2, weighed with |z|,
//! cannot cancel. It is half the variance of the values that the scheme has averaged. Averaging conserves u, so it
//! only counts where z varies.

use super::Term;
use super::dissipation::{CellDissipation, Dissipated};
use crate::Result;
use crate::calibration::{FRONT_DISSIPATION, MIXING_FACTOR, MOSTLY_VARYING};
use crate::estimate::slab::{Deferred, SlabEstimate, WeightedSlab};
use crate::fem::{Broken, MAX_NODES};
use crate::linalg::dense::add_scaled;
use crate::solve::Residual;

/// The sums over the slabs so far, from the last one backwards.
#[derive(Default)]
pub struct Mixing {
    field: usize,
    /// The cells of the present slab.
    cells: Vec<CellDissipation>,
    /// ∫ |j| of the goal's derivative; 1 for a point.
    goal_mass: f64,
    dual: DualMass,
    dissipated: f64,
    /// The greatest variance of u_h on any slab, weighed as the dissipation is.
    variance: f64,
}

/// Integrals over space and time.
#[derive(Debug, Default)]
struct DualMass {
    /// ∫ |z|
    all: f64,
    /// The part of it where z varies.
    varying: f64,
    /// ∫ |z| ε. For a point, this is ε times the time that is left until it is reached.
    diffusing: f64,
}

impl DualMass {
    fn varying_share(&self) -> f64 {
        self.varying / self.all.max(f64::MIN_POSITIVE)
    }
}

impl Term for Mixing {
    fn cell_bound(&mut self, slab: &WeightedSlab, residual: &Residual) -> f64 {
        if let Some(row) = residual.slab.group.fields.iter().position(|&field| field == self.field) {
            self.cells.push(CellDissipation::new(slab, residual, row));
        }
        0.0
    }

    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let (step, cells) = (slab.solved.interval.length(), std::mem::take(&mut self.cells));
        if let Some(goal) = slab.goal {
            let duration = if slab.target.over_time { step } else { 1.0 };
            self.goal_mass += duration * goal.mass(self.field, slab.solved.handler.mesh());
        }
        estimate.deferred.push(self.add_slab(&cells, slab.solution[self.field], step));
        Ok(())
    }

    fn finish(&mut self) -> Option<f64> {
        Some(std::mem::replace(self, Self::new(self.field)).error_per_dissipation())
    }
}

impl Mixing {
    pub fn new(field: usize) -> Self {
        Self { field, ..Self::default() }
    }

    /// Takes the slab before the one last taken, and returns its share of the dissipation.
    fn add_slab(&mut self, cells: &[CellDissipation], solution: &Broken, step: f64) -> Deferred {
        for cell in cells {
            self.dual.all += step * cell.dual_mass;
            self.dual.varying += step * cell.dual_mass * cell.varying;
            self.dual.diffusing += step * cell.dual_mass * cell.diffusion;
        }
        // While most of z is unresolved, it may be flat on a small cell only because large ones have smeared it.
        let floor = (self.dual.varying_share() / MOSTLY_VARYING).powi(4).min(1.0);
        let masses: Vec<f64> = cells.iter().map(|cell| cell.dual_mass * cell.varying.max(floor)).collect();
        self.variance = self.variance.max(variance(solution, &masses));
        // Detail that diffusion would have erased on its way to the goal is not missed.
        let blur = self.dual.diffusing / self.goal_mass.max(f64::MIN_POSITIVE);
        let surviving =
            |part: &Dissipated, mass: f64| mass * part.square * (-2.0 * blur / part.length.powi(2)).exp();
        let weighed = || cells.iter().zip(&masses);
        let dissipation = Deferred {
            cells: weighed().map(|(cell, &mass)| surviving(&cell.in_space, mass)).collect(),
            step: weighed().map(|(cell, &mass)| surviving(&cell.in_time, mass)).sum(),
        };
        self.dissipated += dissipation.cells.iter().sum::<f64>() + dissipation.step;
        dissipation
    }

    /// The error that each unit of dissipation may hide. It fades where u is smooth, since the dissipation is then
    /// small beside the variance.
    fn error_per_dissipation(&self) -> f64 {
        let exposed = self.goal_mass * self.dual.varying_share();
        let dissipation = self.dissipated / exposed;
        if !dissipation.is_normal() {
            return 0.0;
        }
        let sharpness = (dissipation / (FRONT_DISSIPATION * self.variance)).min(1.0);
        MIXING_FACTOR * sharpness / dissipation.sqrt()
    }
}

/// Of a function's mean in time, with a weight for each cell.
fn variance(function: &Broken, weights: &[f64]) -> f64 {
    let (element, total) = (function.element, weights.iter().sum::<f64>().max(f64::MIN_POSITIVE));
    let mean = |of: &dyn Fn(&[f64]) -> f64| {
        weights
            .iter()
            .enumerate()
            .map(|(cell, weight)| weight / total * of(function.component(cell, 0)))
            .sum::<f64>()
    };
    let centre = mean(&|nodal| element.mean(nodal));
    mean(&|nodal| {
        let deviation = &mut [-centre; MAX_NODES][..nodal.len()];
        add_scaled(deviation, 1.0, nodal);
        element.mean_product(deviation, deviation).max(0.0)
    })
}
