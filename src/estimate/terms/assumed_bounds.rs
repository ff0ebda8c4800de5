//! Bounds that the author gives and the maximum principle does not prove.
//!
//! Beyond them a nonlinear law is not the author's own. Undershoots alternate in sign and fade with refinement. If
//! the true solution leaves the bounds, the mean of u_h over cells stays outside, and so does this term in the bar.

use super::Term;
use crate::Result;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::fem::{largest, spread};
use crate::solve::Residual;

#[derive(Default)]
pub struct AssumedBounds {
    /// For each field, the range of u_h on the present slab; empty until the slab needs it.
    spreads: Vec<f64>,
}

impl Term for AssumedBounds {
    /// The excess of each field, times what the coefficients that it may enter make of it in each equation.
    fn cell_bound(&mut self, slab: &WeightedSlab, Residual { form, .. }: &Residual) -> f64 {
        let (model, cell, mut bound) = (slab.model, form.cell.cell, 0.0);
        for (field, [low, high]) in model.assumed_bounds.iter().enumerate() {
            let mean = model.data.mean(slab.solution[field].component(cell, 0));
            let excess = (low - mean).max(mean - high);
            if excess <= 0.0 {
                continue;
            }
            if self.spreads.is_empty() {
                self.spreads = slab.solution.iter().map(|own| spread(&own.values)).collect();
            }
            let share = excess / self.spreads[field].max(excess);
            for (index, row) in form.kernel.rows.iter().enumerate() {
                let [u, z] = [slab.solution, slab.weights].map(|all| all[row.field].component(cell, 0));
                let size = |slot| form.mean(form.coefficients.values(slot), |value| value.abs());
                let inertia = model.end.map_or(0.0, |end| size(row.blocks[0].capacity) / end);
                let reacted =
                    largest(u).max(self.spreads[row.field]) * (size(row.blocks[0].reaction) + inertia);
                let height = form.cell.simplex.least_height();
                let flux =
                    form.mean_speed(index) * largest(u) + form.mean_diffusivity(index) * spread(u) / height;
                let supplied =
                    slab.loads[row.field].volume.as_ref().map_or(0.0, |own| largest(own.component(cell, 0)));
                bound += share
                    * ((reacted + supplied + size(row.offset)) * largest(z) + flux * spread(z) / height);
            }
        }
        bound * form.cell.measure * slab.solved.interval.length()
    }

    fn add(&mut self, _slab: &WeightedSlab, _estimate: &mut SlabEstimate) -> Result<()> {
        self.spreads.clear();
        Ok(())
    }
}
