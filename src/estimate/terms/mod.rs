//! The parts of the error bar besides the weighted residual. Each is one file, which implements [`Term`].

mod boundary_values;
mod diffusion_jump;
mod dissipation;
mod fixed_rule;
mod goal_remainder;
mod mixing;
mod nonlinear_storage;
mod quadrature;
mod split_facet;

use super::slab::{SlabEstimate, WeightedSlab};
use crate::Result;
use crate::goal::Target;
use crate::solve::{Model, Quadrature, Residual};

/// A term sees the slabs from the last to the first. For each, it sees every cell of every group, and then the slab.
pub trait Term<const D: usize> {
    /// A bound on an error of unknown sign, on the cell where the primal residual was just evaluated.
    fn cell_bound(&mut self, _slab: &WeightedSlab<D>, _residual: &Residual<D>) -> f64 {
        0.0
    }

    /// Adds to the slab's indicators or bounds.
    fn add(&mut self, _slab: &WeightedSlab<D>, _estimate: &mut SlabEstimate) -> Result<()> {
        Ok(())
    }

    /// Ends a sweep. A term that gave every slab a deferred bound returns the factor for those.
    fn finish(&mut self) -> Option<f64> {
        None
    }
}

/// The terms that a problem needs.
pub fn all<const D: usize>(model: &Model<D>, target: &Target<D>) -> Vec<Box<dyn Term<D>>> {
    let mut terms: Vec<Box<dyn Term<D>>> = vec![
        Box::new(boundary_values::BoundaryValues),
        Box::new(goal_remainder::GoalRemainder),
        Box::new(quadrature::DataQuadrature),
        Box::new(diffusion_jump::DiffusionJump),
        Box::new(split_facet::SplitFacet),
        Box::new(nonlinear_storage::NonlinearStorage),
    ];
    if model.method.quadrature == Quadrature::Fixed {
        terms.push(Box::new(fixed_rule::FixedRule));
    }
    for field in target.goal.local_fields() {
        terms.push(Box::new(mixing::Mixing::new(field)));
    }
    terms
}
