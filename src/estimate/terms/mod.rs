//! The parts of the error bar besides the weighted residual. Each is one file, which implements [`Term`].

mod assumed_bounds;
mod boundary_values;
mod diffusion_jump;
mod dissipation;
mod faded_dual;
mod fixed_rule;
mod goal_remainder;
mod mixing;
mod nonlinear_storage;
mod pinned_front;
mod quadrature;
mod ramp;
mod split_facet;
mod stiff_reaction;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::slab::{SlabEstimate, WeightedSlab};
use crate::Result;
use crate::goal::Target;
use crate::solve::{Model, Quadrature, Residual};

/// A term sees the slabs from the last to the first. For each, it sees every cell of every group, and then the slab.
pub trait Term {
    /// A bound on an error of unknown sign, on the cell where the primal residual was just evaluated.
    fn cell_bound(&mut self, _slab: &WeightedSlab, _residual: &Residual) -> f64 {
        0.0
    }

    /// Adds to the slab's indicators or bounds.
    fn add(&mut self, _slab: &WeightedSlab, _estimate: &mut SlabEstimate) -> Result<()> {
        Ok(())
    }

    /// Ends a sweep. A term that gave every slab a deferred bound returns the factor for those.
    fn finish(&mut self) -> Option<f64> {
        None
    }
}

/// The terms that a problem needs.
pub fn all(model: &Model, target: &Target) -> Vec<Box<dyn Term>> {
    let mut terms: Vec<Box<dyn Term>> = vec![
        Box::new(boundary_values::BoundaryValues),
        Box::new(goal_remainder::GoalRemainder),
        Box::new(quadrature::DataQuadrature),
        Box::new(diffusion_jump::DiffusionJump),
        Box::new(split_facet::SplitFacet),
        Box::new(nonlinear_storage::NonlinearStorage),
    ];
    if model.nonlinear {
        terms.push(Box::new(pinned_front::PinnedFront::default()));
        terms.push(Box::new(stiff_reaction::StiffReaction::default()));
    }
    let is_autonomous = model.law.formulas_in_time().is_empty();
    if model.nonlinear && is_autonomous && !model.is_steady() && !target.over_time {
        terms.push(Box::new(faded_dual::FadedDual::default()));
    }
    if target.over_time && target.goal.needs_enriched() {
        terms.push(Box::new(quadrature::TimeQuadrature));
    }
    if model.assumed_bounds.as_flattened().iter().any(|end| end.is_finite()) {
        terms.push(Box::new(assumed_bounds::AssumedBounds::default()));
    }
    if model.ramp > 0.0 {
        terms.push(Box::new(ramp::Ramp));
    }
    if model.method.quadrature == Quadrature::Fixed {
        terms.push(Box::new(fixed_rule::FixedRule));
    }
    for field in target.goal.local_fields().into_iter().filter(|&field| !model.law.is_flow(field)) {
        terms.push(Box::new(mixing::Mixing::new(field)));
    }
    terms
}
