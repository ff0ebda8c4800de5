//! An order of cells that keeps neighbours together.

use super::{Mesh, Point};

impl Mesh {
    /// The same mesh with its cells along a Z-order curve, and its vertices in the order of their first use.
    /// A mesher's own order may be nearly random, which makes a large mesh wait for memory at every cell.
    pub fn along_curve(&self) -> Self {
        let dimension = self.dimension;
        let [low, high] = self.bounds();
        let mut keys: Vec<u64> = (0..self.cell_count())
            .map(|cell| {
                curve_position(&self.simplex(cell).centroid()[..self.dimension], &low, &high) << 32
                    | cell as u64
            })
            .collect();
        keys.sort_unstable();
        let mut sorted = Self {
            vertices: Vec::with_capacity(self.vertices.len()),
            cells: Vec::with_capacity(self.cells.len()),
            labels: Vec::with_capacity(self.labels.len()),
            ..self.emptied()
        };
        let mut numbers = vec![u32::MAX; self.vertices.len()];
        for cell in keys.into_iter().map(|key| key as u32 as usize) {
            for &corner in self.cell(cell) {
                let number = &mut numbers[corner as usize];
                if *number == u32::MAX {
                    *number = sorted.vertices.len() as u32;
                    sorted.vertices.push(self.vertices[corner as usize]);
                }
                sorted.cells.push(*number);
            }
            sorted.labels.extend_from_slice(&self.labels[cell * (dimension + 1)..][..=dimension]);
            sorted.patches.extend(self.patches.get(cell));
        }
        sorted
    }
}

/// The leading bits of a point's place in a box, interleaved into at most 32.
fn curve_position(point: &[f64], low: &Point, high: &Point) -> u64 {
    let bits = 32 / point.len();
    let mut steps = [0; 3];
    for (axis, coordinate) in point.iter().enumerate() {
        steps[axis] =
            ((coordinate - low[axis]) / (high[axis] - low[axis]) * ((1u64 << bits) - 1) as f64) as u64;
    }
    let steps = &steps[..point.len()];
    (0..bits).rev().fold(0, |code, bit| steps.iter().fold(code, |code, step| code << 1 | step >> bit & 1))
}

#[cfg(test)]
mod tests {
    use crate::mesh::testing::{assert_close, assert_conforming, boundary_measure};
    use crate::mesh::{Mesh, box_mesh, distance_squared};

    fn path_length(mesh: &Mesh) -> f64 {
        let centre = |cell| mesh.simplex(cell).centroid();
        (1..mesh.cell_count()).map(|cell| distance_squared(&centre(cell - 1), &centre(cell)).sqrt()).sum()
    }

    #[test]
    fn scattered_cells_come_together_and_keep_their_labels() {
        let plain = box_mesh([[0.0, 0.0], [2.0, 1.0]], [32, 32]);
        let count = plain.cell_count();
        let scatter = |corner: usize| corner / 3 * 1237 % count * 3 + corner % 3;
        let scattered = Mesh {
            cells: (0..3 * count).map(|corner| plain.cells[scatter(corner)]).collect(),
            labels: (0..3 * count).map(|corner| plain.labels[scatter(corner)]).collect(),
            ..plain.clone()
        };
        let sorted = scattered.along_curve();
        assert_conforming(&sorted);
        assert_close(sorted.volume(), 2.0);
        for (_, _, side) in plain.boundary_facets() {
            let length = |mesh| boundary_measure(mesh, |label| label == side);
            assert_close(length(&sorted), length(&plain));
        }
        assert!(path_length(&sorted) < 0.1 * path_length(&scattered));
    }
}
