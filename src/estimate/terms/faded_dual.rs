//! A dual solution that fades where the true one does not, and so hides the errors of early times.
//!
//! If no data depends on t, a solution that is shifted in time is a solution too. So P = (z, ∂s/∂t), the rate at which
//! a shift changes the goal, is the same at all times. A front that is held back by its cells or steps loses P on the
//! way. What a slab loses of it, relative to P, is taken as its relative error in speed.

use super::Term;
use crate::Result;
use crate::estimate::slab::{Deferred, SlabEstimate, WeightedSlab};
use crate::fem::{MAX_NODES, largest, modes_at};
use crate::linalg::dense::add_scaled;
use crate::solve::Residual;

#[derive(Default)]
pub struct FadedDual {
    /// P on the slab at which the sweep began, and on the slab after this one.
    rates: Option<(f64, f64)>,
    /// (z, the change of s) on this slab, and how much each cell changes.
    gain: f64,
    changes: Vec<f64>,
}

impl Term for FadedDual {
    fn cell_bound(&mut self, slab: &WeightedSlab, residual: &Residual) -> f64 {
        let (cell, data) = (&residual.form.cell, slab.model.data);
        self.changes.resize(slab.solved.handler.cell_count(), 0.0);
        for (&field, stored) in residual.slab.group.fields.iter().zip(&residual.stored) {
            let change = &mut [0.0; MAX_NODES][..data.node_count()];
            stored.mix(cell.cell, &modes_at(1.0), change);
            add_scaled(change, -1.0, slab.start[field].cell(cell.cell));
            self.gain +=
                cell.measure * data.mean_product(change, slab.weights[field].component(cell.cell, 0));
            self.changes[cell.cell] += cell.measure * largest(change);
        }
        0.0
    }

    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let (step, mut cells) = (slab.solved.interval.length(), std::mem::take(&mut self.changes));
        let rate = std::mem::take(&mut self.gain) / step;
        let (first, later) = self.rates.filter(|own| own.0 != 0.0).unwrap_or((rate, rate));
        self.rates = Some((first, rate));
        let lost = |from: f64| if from == 0.0 { 1.0 } else { (1.0 - rate / from).clamp(0.0, 1.0) };
        // Nothing tells whether the cells or the step are at fault, so they share the bound.
        let half = 0.5 * first.abs() * step * lost(later) * lost(first);
        let total = cells.iter().sum::<f64>().max(f64::MIN_POSITIVE);
        cells.iter_mut().for_each(|own| *own = *own / total * half);
        estimate.deferred.push(Deferred { cells, step: half });
        Ok(())
    }

    fn finish(&mut self) -> Option<f64> {
        self.rates = None;
        Some(1.0)
    }
}
