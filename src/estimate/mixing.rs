//! What the scheme's own dissipation mixes into a goal that looks at a small place.
//!
//! In a front that is thinner than the cells, u and z are smeared alike and the indicators cancel by symmetry: the
//! value sits near the front's middle, whichever side the place is on. The dissipation of u²/2, weighed with |z|,
//! cannot cancel. It is half the variance of the values that the scheme has averaged. Averaging conserves u, so it
//! only counts where z varies.

use super::losses::{CellLoss, Loss};
use crate::fem::{Broken, MAX_NODES};
use crate::linalg::dense::add_scaled;

/// A smeared front dissipates about this share of the variance of u_h, on any mesh.
const FRONT_SHARE: f64 = 0.2;

/// The doubt is at most this many roots of the dissipation: 0.8 for a unit jump, whose error is at most 0.6.
const SAFETY: f64 = 4.0;

/// Once this share of z varies, all of it counts.
const UNRESOLVED_SHARE: f64 = 0.7;

/// The sums over the slabs so far, from the last one backwards.
#[derive(Debug, Default)]
pub struct Mixing {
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

/// A slab's share of the dissipation, by what has to be refined to lessen it.
#[derive(Debug, Default)]
pub struct Dissipation {
    pub cells: Vec<f64>,
    pub step: f64,
}

impl Mixing {
    pub(super) fn add_goal(&mut self, mass: f64) {
        self.goal_mass += mass;
    }

    /// Takes the slab before the one last taken.
    pub(super) fn add_slab(&mut self, cells: &[CellLoss], solution: &Broken, step: f64) -> Dissipation {
        for cell in cells {
            self.dual.all += step * cell.dual_mass;
            self.dual.varying += step * cell.dual_mass * cell.varying;
            self.dual.diffusing += step * cell.dual_mass * cell.diffusion;
        }
        // While most of z is unresolved, it may be flat on a small cell only because large ones have smeared it.
        let floor = (self.dual.varying_share() / UNRESOLVED_SHARE).powi(4).min(1.0);
        let masses: Vec<f64> = cells.iter().map(|cell| cell.dual_mass * cell.varying.max(floor)).collect();
        self.variance = self.variance.max(variance(solution, &masses));
        // Detail that diffusion would have erased on its way to the goal is not missed.
        let blur = self.dual.diffusing / self.goal_mass.max(f64::MIN_POSITIVE);
        let surviving =
            |loss: &Loss, mass: f64| mass * loss.square * (-2.0 * blur / loss.length.powi(2)).exp();
        let weighed = || cells.iter().zip(&masses);
        let dissipation = Dissipation {
            cells: weighed().map(|(cell, &mass)| surviving(&cell.in_space, mass)).collect(),
            step: weighed().map(|(cell, &mass)| surviving(&cell.in_time, mass)).sum(),
        };
        self.dissipated += dissipation.cells.iter().sum::<f64>() + dissipation.step;
        dissipation
    }

    /// The error that may be hidden, and the same for each unit of dissipation. It fades where u is smooth, since
    /// the dissipation is then small beside the variance.
    pub fn doubt(&self) -> (f64, f64) {
        let exposed = self.goal_mass * self.dual.varying_share();
        let dissipation = self.dissipated / exposed;
        if !dissipation.is_normal() {
            return (0.0, 0.0);
        }
        let sharpness = (dissipation / (FRONT_SHARE * self.variance)).min(1.0);
        let rate = SAFETY * sharpness / dissipation.sqrt();
        (rate * self.dissipated, rate)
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
