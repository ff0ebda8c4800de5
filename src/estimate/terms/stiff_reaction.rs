//! A reaction that switches off within a cell or a step, as when a substance runs out.
//!
//! Where it is stiff, the dual solution vanishes. One stiff point pins it on the whole cell, although the true one
//! reaches up to the switch. So the residual there is weighed with the z that comes up to the cell.

use super::Term;
use crate::Result;
use crate::calibration::{STIFF_RATE, SWITCH_SHARE};
use crate::estimate::slab::{Deferred, SlabEstimate, WeightedSlab};
use crate::fem::largest;
use crate::law::Row;
use crate::solve::Residual;

#[derive(Default)]
pub struct StiffReaction {
    /// For each field and vertex, the greatest |z| on the cells around it; empty until the slab needs it.
    nearby: Vec<Vec<f64>>,
    /// The part of this slab's bound that a shorter step would lessen.
    in_time: f64,
}

impl StiffReaction {
    fn weight<const D: usize>(&mut self, slab: &WeightedSlab<D>, field: usize, cell: usize) -> f64 {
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

impl<const D: usize> Term<D> for StiffReaction {
    fn cell_bound(&mut self, slab: &WeightedSlab<D>, residual: &Residual<D>) -> f64 {
        let (form, step) = (&residual.form, slab.solved.interval.length());
        let (cell, spacing) =
            (form.cell.cell, form.cell.simplex.diameter() / slab.model.method.degree as f64);
        let of_row = |(index, row): (usize, &Row)| {
            let own = &residual.rows[index];
            if !residual.slab.group.nonlinear || own.stiffness == 0.0 || !row.blocks[0].reaction.varies {
                return 0.0;
            }
            let across =
                form.mean_diffusivity(index) / (spacing * spacing) + form.mean_speed(index) / spacing;
            let along =
                if slab.model.is_steady() { 0.0 } else { form.mean_of(row.blocks[0].capacity) / step };
            let is_stiff = |rate: f64| (own.stiffness / (STIFF_RATE * rate) - 1.0).clamp(0.0, 1.0);
            let size = SWITCH_SHARE * own.strong_square.sqrt() * form.cell.measure * step;
            let in_space = is_stiff(across + along);
            let in_space =
                if in_space > 0.0 { in_space * size * self.weight(slab, row.field, cell) } else { 0.0 };
            // Within the step, z gathers the goal's density.
            if let Some(density) = slab.dual_data.loads[row.field].volume.as_ref().filter(|_| along > 0.0) {
                self.in_time += is_stiff(along) * size * largest(density.cell(cell)) / along;
            }
            in_space
        };
        form.kernel.rows.iter().enumerate().map(of_row).sum()
    }

    fn add(&mut self, _slab: &WeightedSlab<D>, estimate: &mut SlabEstimate) -> Result<()> {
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
