//! A reaction front that is thinner than its cell. The mesh holds it in place, and the dual solution agrees.
//!
//! A reaction that grows at the rate γ drives a front of width √(ε/γ) at a speed of at most 2√(εγ). Until the cell
//! resolves that width, all that the front may have swept counts as error.

use super::Term;
use crate::calibration::RESOLVED_FRONT;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::fem::{largest, spread};
use crate::solve::Residual;

#[derive(Default)]
pub struct PinnedFront {
    /// For each field, the greatest |z| times the rise of u_h on a cell, from this slab on. A pinned front is stable,
    /// so its own z dies away.
    weights: Vec<f64>,
    /// For each field, the spread of u_h on this slab; empty between slabs.
    spreads: Vec<f64>,
}

impl PinnedFront {
    fn start_slab(&mut self, slab: &WeightedSlab) {
        self.weights.resize(slab.weights.len(), 0.0);
        for ((most, u), z) in self.weights.iter_mut().zip(slab.solution).zip(slab.weights) {
            let on_cell = |cell: usize| largest(z.cell(cell)) * spread(u.component(cell, 0));
            *most = (0..u.cell_count()).map(on_cell).fold(*most, f64::max);
            self.spreads.push(spread(&u.at(0.5).values).max(f64::MIN_POSITIVE));
        }
    }
}

impl Term for PinnedFront {
    fn cell_bound(&mut self, slab: &WeightedSlab, Residual { form, .. }: &Residual) -> f64 {
        if self.spreads.is_empty() {
            self.start_slab(slab);
        }
        let of_row = |(index, row): (usize, &crate::law::Row)| {
            let block = &row.blocks[0];
            let reactions = form.coefficients.values(block.reaction);
            let growth = reactions.iter().fold(0.0, |most: f64, own| most.max(-own)).min(spread(reactions));
            // What a flow has in the place of a reaction is its rate of strain.
            if growth == 0.0 || slab.model.law.is_flow(row.field) {
                return 0.0;
            }
            let (diffusivity, simplex) = (form.mean_diffusivity(index), &form.cell.simplex);
            let spacing = simplex.least_height() / slab.model.method.degree as f64;
            let unresolved = (spacing * (growth / diffusivity).sqrt() / RESOLVED_FRONT - 1.0).clamp(0.0, 1.0);
            let height = spread(slab.solution[row.field].component(form.cell.cell, 0));
            let swept = 2.0 * (diffusivity * growth).sqrt() * simplex.volume / simplex.diameter();
            unresolved
                * unresolved
                * swept
                * (height / self.spreads[row.field]).min(1.0)
                * self.weights[row.field]
        };
        slab.solved.interval.length() * form.kernel.rows.iter().enumerate().map(of_row).sum::<f64>()
    }

    fn add(&mut self, _slab: &WeightedSlab, _estimate: &mut SlabEstimate) -> crate::Result<()> {
        self.spreads.clear();
        Ok(())
    }

    fn finish(&mut self) -> Option<f64> {
        self.weights.clear();
        None
    }
}
