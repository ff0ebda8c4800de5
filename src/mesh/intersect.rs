//! The common refinement of two unrelated triangle meshes of one domain.

use super::walk::{Walker, twice_area};
use super::{Mesh, Point};

/// Calls `visit(from cell, to cell, triangle)` for triangles that tile the overlap of each pair of cells.
/// The cells of `to` come in rising order, and the triangles of one pair follow each other.
pub fn intersect(from: &Mesh, to: &Mesh, visit: &mut dyn FnMut(usize, usize, &[Point<2>; 3])) {
    let mut walker = Walker::new(from);
    for (cell, start) in walker.find_centroids(to).into_iter().enumerate() {
        let mut window: [Point<2>; 3] = std::array::from_fn(|i| to.plane_vertex(to.cell(cell)[i] as usize));
        if twice_area(&window[0], &window[1], &window[2]) < 0.0 {
            window.swap(1, 2);
        }
        // The cells that overlap a convex window are connected through the edges that enter it.
        walker.begin(start as usize);
        while let Some(other) = walker.advance() {
            let corners = walker.corners(other);
            // Bit i: not strictly inside side i of the window.
            let outside = corners.map(|corner| {
                (0..3)
                    .map(|i| u8::from(twice_area(&window[i], &window[(i + 1) % 3], &corner) <= 0.0) << i)
                    .sum::<u8>()
            });
            let mut overlap = Polygon::triangle(corners);
            for side in (0..3).filter(|side| (outside[0] | outside[1] | outside[2]) >> side & 1 == 1) {
                overlap = overlap.left_of(&window[side], &window[(side + 1) % 3]);
            }
            if overlap.count < 3 {
                continue;
            }
            for pair in overlap.corners[1..overlap.count].windows(2) {
                if twice_area(&overlap.corners[0], &pair[0], &pair[1]) != 0.0 {
                    visit(other, cell, &[overlap.corners[0], pair[0], pair[1]]);
                }
            }
            for facet in (0..3).filter(|facet| outside[(facet + 1) % 3] & outside[(facet + 2) % 3] == 0) {
                walker.cross(other, facet);
            }
        }
    }
}

/// Three cuts leave a triangle at most six corners; rounding can make that nine.
struct Polygon {
    corners: [Point<2>; 9],
    count: usize,
}

impl Polygon {
    fn triangle(corners: [Point<2>; 3]) -> Self {
        Self { corners: std::array::from_fn(|i| corners[i.min(2)]), count: 3 }
    }

    /// The part to the left of the line from a to b (Sutherland and Hodgman).
    fn left_of(&self, a: &Point<2>, b: &Point<2>) -> Self {
        let mut part = Self { corners: self.corners, count: 0 };
        let mut push = |corner| {
            part.corners[part.count] = corner;
            part.count += 1;
        };
        let mut previous = self.corners[self.count.max(1) - 1];
        let mut before = twice_area(a, b, &previous);
        for corner in &self.corners[..self.count] {
            let height = twice_area(a, b, corner);
            if (before < 0.0 && height > 0.0) || (before > 0.0 && height < 0.0) {
                let share = before / (before - height);
                push([0, 1].map(|axis| previous[axis] + share * (corner[axis] - previous[axis])));
            }
            if height >= 0.0 {
                push(*corner);
            }
            (previous, before) = (*corner, height);
        }
        part
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// n × n squares of [0, 1]² without those of the middle third, sheared and squeezed to a thin slanted
    /// strip. `warp` moves grid lines without moving the hole; `stride` scatters the numbering.
    fn strip_with_hole(n: usize, warp: f64, stride: usize) -> Mesh {
        let line = |i: usize| (i as f64 + warp * (i % (n / 3)) as f64 / n as f64) / n as f64;
        let place = |x: f64, y: f64| [x + 1e-4 * y, 0.7 * x + 3e-4 * y, 0.0];
        let vertices = (0..=n).flat_map(|j| (0..=n).map(move |i| place(line(i), line(j)))).collect();
        let mut cells = Vec::new();
        for square in (0..n * n).map(|square| square * stride % (n * n)) {
            let (i, j) = (square % n, square / n);
            if (3 * i / n, 3 * j / n) != (1, 1) {
                let [low, high] = [j, j + 1].map(|row| (row * (n + 1) + i) as u32);
                cells.extend([low, low + 1, high + 1, low, high, high + 1]);
            }
        }
        Mesh { dimension: 2, vertices, labels: vec![0; cells.len()], cells, ..Mesh::default() }
    }

    #[test]
    fn overlaps_tile_every_cell_of_both_meshes() {
        let meshes =
            [strip_with_hole(3, 0.0, 1), strip_with_hole(12, 0.0, 35), strip_with_hole(21, 1.3, 100)];
        for (from, to) in meshes.iter().flat_map(|from| meshes.iter().map(move |to| (from, to))) {
            let mut covered = [from, to].map(|mesh| vec![0.0; mesh.cell_count()]);
            let (mut last, mut pieces) = (0, 0);
            intersect(from, to, &mut |source, target, [a, b, c]| {
                assert!(target >= last);
                (last, pieces) = (target, pieces + 1);
                for (side, (mesh, cell)) in [(from, source), (to, target)].into_iter().enumerate() {
                    let simplex = mesh.simplex(cell);
                    assert!(
                        [a, b, c]
                            .iter()
                            .flat_map(|p| simplex.barycentric(&[p[0], p[1], 0.0]))
                            .all(|at| at > -1e-9)
                    );
                    covered[side][cell] += twice_area(a, b, c).abs() / 2.0 / simplex.volume;
                }
            });
            assert!(covered.iter().flatten().all(|share| (share - 1.0).abs() < 1e-9));
            assert!(from != to || pieces == to.cell_count());
        }
    }
}
