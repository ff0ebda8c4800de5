//! The paper's other ways to the estimate, for comparison. They are meant for its scalar equation.

mod interpolated;
mod residual;
mod transposed;
mod two_sided;

pub use transposed::upwinded_start;

use super::dual::{DualMarch, DualSlab};
use super::slab::{SlabEstimate, WeightedSlab};
use crate::Result;
use crate::fem::Broken;
use crate::goal::Target;
use crate::solve::{DofHandler, Dual, Estimate, Model, Refine, Weights};

pub struct Variants {
    /// The dual in the primal's space, where a two-sided estimate needs it besides the one of higher order.
    discrete_dual: Option<DualMarch>,
}

impl Variants {
    pub fn new(model: &Model) -> Self {
        let both =
            model.method.weights == Weights::HigherOrder && model.method.estimate == Estimate::TwoSided;
        Self { discrete_dual: both.then(|| DualMarch::new(model, false)) }
    }

    pub fn needs_enriched(&self) -> bool {
        self.discrete_dual.is_some()
    }

    pub fn finish(&mut self) {
        self.discrete_dual.iter_mut().for_each(DualMarch::finish);
    }

    pub fn bytes(&self) -> usize {
        self.discrete_dual.iter().flat_map(|march| &march.systems).map(|system| system.bytes()).sum()
    }

    /// The weights, if they are not the dual solution itself.
    pub fn lifted_weights(
        &self,
        model: &Model,
        target: &Target,
        handler: &DofHandler,
        dual: &DualSlab,
    ) -> Option<Vec<Broken>> {
        (model.method.weights == Weights::Interpolated)
            .then(|| interpolated::weights(model, target, handler, dual))
    }

    /// Changes the weighted residual as the method asks.
    pub fn amend(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let method = &slab.model.method;
        if method.dual == Dual::StabilizeFirst {
            transposed::add_upwinding(slab, &mut estimate.indicators)?;
        }
        if method.estimate == Estimate::TwoSided {
            let discrete =
                self.discrete_dual.as_mut().map(|march| march.step(slab.model, slab.target, slab.dual_data));
            estimate.indicators.blend(
                0.5,
                0.5,
                &two_sided::other_side(slab, discrete.transpose()?.as_ref())?,
            );
        }
        if method.refine == Refine::Residual {
            estimate.steering = Some(residual::indicators(slab)?);
        }
        Ok(())
    }
}
