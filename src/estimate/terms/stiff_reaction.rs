//! A reaction that switches off within a cell or a step, as when a substance runs out.
//!
//! Where it is stiff, the dual solution vanishes. One stiff point pins it on the whole cell, although the true one
//! reaches up to the switch. So the residual there is weighed with the z that comes up to the cell.
//! The switch may also lie in the cell beside, beyond its outermost point, where no rule sees it.

use super::Term;
use crate::Result;
use crate::calibration::{STEADY_EXCHANGE, STIFF_RATE, SWITCH_SHARE, UNSAMPLED_RIM};
use crate::estimate::slab::{Deferred, SlabEstimate, WeightedSlab};
use crate::fem::{MAX_NODES, largest, modes_at};
use crate::law::Row;
use crate::linalg::dense::add_scaled;
use crate::solve::{Residual, RowResidual};

#[derive(Default)]
pub struct StiffReaction {
    /// For each field and vertex, the greatest |z| on the cells around it; empty until the slab needs it.
    nearby: Vec<Vec<f64>>,
    /// The part of this slab's bound that a shorter step would lessen.
    in_time: f64,
    /// The cells of this slab on which z is pinned, each with its field.
    pinned: Vec<(usize, usize)>,
    /// The other cells, each with its field and with what a switch at its rim would leave out.
    rims: Vec<(usize, usize, f64)>,
}

impl StiffReaction {
    fn weight(&mut self, slab: &WeightedSlab, field: usize, cell: usize) -> f64 {
        let mesh = slab.solved.handler.mesh();
        for z in slab.weights.iter().skip(self.nearby.len()) {
            let mut nearby = vec![0.0_f64; mesh.vertices.len()];
            for cell in 0..mesh.cell_count() {
                let own = largest(z.cell(cell));
                mesh.cell(cell)
                    .iter()
                    .for_each(|&vertex| nearby[vertex as usize] = own.max(nearby[vertex as usize]));
            }
            self.nearby.push(nearby);
        }
        mesh.cell(cell).iter().map(|&vertex| self.nearby[field][vertex as usize]).fold(0.0, f64::max)
    }
}

impl Term for StiffReaction {
    fn cell_bound(&mut self, slab: &WeightedSlab, residual: &Residual) -> f64 {
        let (form, step) = (&residual.form, slab.solved.interval.length());
        let (cell, spacing) =
            (form.cell.cell, form.cell.simplex.diameter() / slab.model.method.degree as f64);
        let of_row = |(index, row): (usize, &Row)| {
            let (own, block) = (&residual.rows[index], &row.blocks[0]);
            let reacts = residual.slab.group.nonlinear && !slab.model.law.is_flow(row.field);
            if !reacts || own.stiffness[1] == 0.0 || !block.reaction.varies {
                return 0.0;
            }
            // Fields that turn into each other share their dual solutions, which vanish only where the exchange stops.
            let slopes = form.coefficients.values(block.reaction);
            if row.blocks.len() > 1
                && slopes.iter().all(|slope| slope.abs() > STEADY_EXCHANGE * own.stiffness[1])
            {
                return 0.0;
            }
            let pinned =
                |rate: f64| SWITCH_SHARE * (own.stiffness[1] / (STIFF_RATE * rate) - 1.0).clamp(0.0, 1.0);
            let along = if slab.model.is_steady() { 0.0 } else { form.mean_of(block.capacity) / step };
            // Within the step, z gathers the goal's density.
            if let Some(density) = slab.dual_data.loads[row.field].volume.as_ref().filter(|_| along > 0.0) {
                let gathered = largest(density.cell(cell)) / along;
                self.in_time +=
                    pinned(along) * unseen_change(residual, row, own) * form.cell.measure * gathered;
            }
            let across =
                form.mean_diffusivity(index) / (spacing * spacing) + form.mean_speed(index) / spacing;
            if pinned(across + along) > 0.0 {
                self.pinned.push((cell, row.field));
            } else {
                // A rim holds its share of the reaction, and z has fallen to that share of itself there.
                let rate = largest(form.coefficients.values(row.offset)) * form.cell.measure * step;
                let weight = largest(slab.weights[row.field].cell(cell));
                self.rims.push((cell, row.field, 0.5 * UNSAMPLED_RIM.powi(2) * rate * weight));
            }
            match pinned(across + along) * own.strong_square.sqrt() * form.cell.measure * step {
                size if size > 0.0 => size * self.weight(slab, row.field, cell),
                _ => 0.0,
            }
        };
        form.kernel.rows.iter().enumerate().map(of_row).sum()
    }

    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let (mesh, fields) = (slab.solved.handler.mesh(), slab.weights.len());
        let corners =
            |cell: usize, field: usize| mesh.cell(cell).iter().map(move |&own| own as usize * fields + field);
        let mut is_pinned = vec![false; mesh.vertices.len() * fields];
        self.pinned
            .drain(..)
            .flat_map(|(cell, field)| corners(cell, field))
            .for_each(|corner| is_pinned[corner] = true);
        for (cell, field, size) in self.rims.drain(..) {
            if corners(cell, field).any(|corner| is_pinned[corner]) {
                estimate.bounds[cell] += size;
            }
        }
        self.nearby.clear();
        estimate.deferred.push(Deferred {
            cells: vec![0.0; estimate.bounds.len()],
            step: std::mem::take(&mut self.in_time),
        });
        Ok(())
    }

    fn finish(&mut self) -> Option<f64> {
        Some(1.0)
    }
}

/// The change of what is stored whose moment the stages do not tell: the jump into the step, and all of the change
/// over the step if the reaction switches within it.
fn unseen_change(residual: &Residual, row: &Row, own: &RowResidual) -> f64 {
    let (cell, switches) = (residual.form.cell.cell, own.stiffness[0] < 0.5 * own.stiffness[1]);
    let (start, stored) = (residual.slab.start[row.field].cell(cell), &mut [0.0; MAX_NODES]);
    let stored = &mut stored[..start.len()];
    residual.stored[row.place].mix(cell, &modes_at(f64::from(switches)), stored);
    add_scaled(stored, -1.0, start);
    largest(stored)
}
