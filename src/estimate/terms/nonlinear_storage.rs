//! ∫ (s(u_h) − S, ∂z/∂t) dt, where S is the polynomial in time through the stored amounts at the stages.
//!
//! The scheme differentiates S, which is s(u_h) itself only if s is linear.

use super::Term;
use crate::Result;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::fem::{Broken, gauss_legendre};

pub struct NonlinearStorage;

impl Term for NonlinearStorage {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let (model, mesh) = (slab.model, slab.solved.handler.mesh());
        for group in model.groups.iter().filter(|group| group.nonlinear_storage && !model.is_steady()) {
            let problem = slab.primal(group);
            for (&field, interpolated) in group.fields.iter().zip(model.stored(&problem)?) {
                for (position, share) in gauss_legendre(model.modes() + 1) {
                    let mut missed = model.stored_at(&problem, field, position)?;
                    missed.blend(1.0, -1.0, &interpolated.at(position));
                    estimate.indicators.time +=
                        share * missed.inner_product(&slope_at(slab.weights[field], position), mesh);
                }
            }
        }
        Ok(())
    }
}

/// The derivative by the position in the slab, of a function with at most four Legendre modes.
fn slope_at(modes: &Broken, position: f64) -> Broken {
    let x = 2.0 * position - 1.0;
    let mut slope = Broken::zero(modes.element, modes.cell_count(), 1);
    (0..modes.cell_count())
        .for_each(|cell| modes.mix(cell, &[0.0, 2.0, 6.0 * x, 15.0 * x * x - 3.0], slope.cell_mut(cell)));
    slope
}
