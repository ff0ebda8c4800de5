//! What the linear solver wants to know about the unknowns.

use super::SlabProblem;
use crate::budget::Budget;
use crate::fem::{Lagrange, Space};
use crate::linalg::Layout;
use crate::linalg::dense::dot;
use nalgebra_sparse::{CooMatrix, CsrMatrix};

pub struct SlabLayout<'a> {
    pub slab: &'a SlabProblem<'a>,
    /// The mean direction in which information travels.
    pub wind: [f64; 3],
    pub budget: &'a Budget,
}

impl Layout for SlabLayout<'_> {
    fn budget(&self) -> &Budget {
        self.budget
    }

    fn dimension(&self) -> usize {
        self.slab.handler.mesh().dimension
    }

    fn downwind_key(&self) -> Vec<f64> {
        let (mesh, numbering) = (self.slab.handler.mesh(), self.slab.numbering());
        let points = match numbering.spaces[..] {
            [_] if mesh.is_periodic() => Space::new(mesh, 1).points(mesh),
            [_] => mesh.vertices.clone(),
            _ => numbering.spaces.iter().flat_map(|space| space.points(mesh)).collect(),
        };
        points.iter().map(|point| dot(point, &self.wind)).collect()
    }

    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>> {
        let dimension = self.slab.handler.mesh().dimension;
        let numbering = Some(self.slab.numbering()).filter(|_| self.slab.form.degree > 1)?;
        let vertices = numbering.spaces[0].vertex_count;
        let mut matrix = CooMatrix::new(numbering.count(), numbering.spaces.len() * vertices);
        for (place, space) in numbering.spaces.iter().enumerate() {
            let (shares, mut done) =
                (Lagrange::get(dimension, 1).at_nodes_of(space.element), vec![false; space.count]);
            for cell in 0..space.cell_count() {
                let numbers = space.cell(cell);
                for (&node, shares) in numbers.iter().zip(shares.chunks_exact(dimension + 1)) {
                    if !std::mem::replace(&mut done[node as usize], true) {
                        let row = numbering.range(place).start + node as usize;
                        let used = numbers.iter().zip(shares).filter(|&(_, &share)| share > 0.0);
                        used.for_each(|(&vertex, &share)| {
                            matrix.push(row, place * vertices + vertex as usize, share)
                        });
                    }
                }
            }
        }
        Some(CsrMatrix::from(&matrix))
    }
}
