//! What the linear solver wants to know about a space.

use super::{Model, Side, SlabProblem};
use crate::fem::Lagrange;
use crate::linalg::Layout;
use crate::mesh::{Point, dot};
use nalgebra_sparse::{CooMatrix, CsrMatrix};

/// Cells at which the mean velocity is sampled, at most.
const VELOCITY_SAMPLES: usize = 256;

pub struct SlabLayout<'a, const D: usize>(pub &'a Model<D>, pub &'a SlabProblem<'a, D>);

impl<const D: usize> Layout for SlabLayout<'_, D> {
    fn dimension(&self) -> usize {
        D
    }

    fn downwind_key(&self) -> Vec<f64> {
        let Self(model, slab) = self;
        let mesh = slab.level.mesh();
        let cells = (0..mesh.cell_count()).step_by(1 + mesh.cell_count() / VELOCITY_SAMPLES);
        let points: Vec<Point<D>> = cells.map(|cell| mesh.simplex(cell).centroid()).collect();
        let mut values = Vec::new();
        // Bad coefficients are reported by the assembly, and any order is a valid one.
        let known = model.coefficients.evaluate(&points, slab.interval.time(0.5), &mut values).is_ok();
        let sign = if slab.form.side == Side::Primal { 1.0 } else { -1.0 };
        let total = |axis: usize| values[(3 + axis) * points.len()..][..points.len()].iter().sum::<f64>();
        let velocity: Point<D> = std::array::from_fn(|axis| if known { sign * total(axis) } else { 0.0 });
        mesh.vertices.iter().map(|vertex| dot(vertex, &velocity)).collect()
    }

    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>> {
        let slab = self.1;
        let space =
            Some(&slab.level.nodes(slab.form.degree).space).filter(|space| space.element.degree > 1)?;
        let shares = Lagrange::get(D, 1).at_nodes_of(space.element);
        let mut matrix = CooMatrix::new(space.count, space.vertex_count);
        let mut done = vec![false; space.count];
        for cell in 0..space.cell_count() {
            let numbers = space.cell(cell);
            for (&row, shares) in numbers.iter().zip(shares.chunks_exact(D + 1)) {
                if !std::mem::replace(&mut done[row as usize], true) {
                    let used = numbers.iter().zip(shares).filter(|&(_, &share)| share > 0.0);
                    used.for_each(|(&vertex, &share)| matrix.push(row as usize, vertex as usize, share));
                }
            }
        }
        Some(CsrMatrix::from(&matrix))
    }
}
