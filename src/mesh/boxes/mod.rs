//! Regular meshes of an interval, a rectangle or a cuboid.

use super::{INTERIOR, Label, Mesh, Point};

/// The side with label i + 1.
pub const SIDE_NAMES: [&str; 6] = ["left", "right", "bottom", "top", "back", "front"];

/// Simplices per grid cell, by dimension.
pub const SIMPLICES_PER_BLOCK: [usize; 4] = [0, 1, 4, 6];

/// The orders in which the axes are walked from a cube's lowest corner to its highest.
const KUHN_PATHS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// Meshes the box between the lowest and the highest corner.
///
/// Squares are cut along both diagonals, with the centre as each triangle's last vertex. Cubes are cut into
/// Kuhn's six tetrahedra, whose vertices follow a path along the cube's edges.
pub fn box_mesh<const D: usize>(corners: [Point<D>; 2], cells: [usize; D]) -> Mesh<D> {
    let position = |index: [usize; D], shift: f64| -> Point<D> {
        std::array::from_fn(|axis| {
            let [low, high] = corners.map(|corner| corner[axis]);
            let share = (index[axis] as f64 + shift) / cells[axis] as f64;
            if share == 1.0 { high } else { low + share * (high - low) }
        })
    };
    let strides: [usize; D] = std::array::from_fn(|axis| cells[..axis].iter().map(|n| n + 1).product());
    let vertices = grid(cells.map(|n| n + 1)).map(|index| position(index, 0.0)).collect();
    let mut mesh = Mesh { vertices, cells: Vec::new(), labels: Vec::new() };

    for index in grid(cells) {
        let lowest: usize = (0..D).map(|axis| index[axis] * strides[axis]).sum();
        let low = |axis: usize| if index[axis] == 0 { 2 * axis as Label + 1 } else { INTERIOR };
        let high =
            |axis: usize| if index[axis] + 1 == cells[axis] { 2 * axis as Label + 2 } else { INTERIOR };
        let mut add = |vertices: &[usize], labels: &[Label]| {
            mesh.cells.extend(vertices.iter().map(|&vertex| vertex as u32));
            mesh.labels.extend(labels);
        };
        match D {
            1 => add(&[lowest, lowest + 1], &[high(0), low(0)]),
            2 => {
                let centre = mesh.vertices.len();
                mesh.vertices.push(position(index, 0.5));
                let ring = [lowest, lowest + 1, lowest + 1 + strides[1], lowest + strides[1]];
                for (side, label) in [low(1), high(0), high(1), low(0)].into_iter().enumerate() {
                    add(&[ring[side], ring[(side + 1) % 4], centre], &[INTERIOR, INTERIOR, label]);
                }
            }
            _ => {
                for path in KUHN_PATHS {
                    let after = |steps: usize| {
                        lowest + path[..steps].iter().map(|&axis| strides[axis]).sum::<usize>()
                    };
                    add(&[0, 1, 2, 3].map(after), &[high(path[0]), INTERIOR, INTERIOR, low(path[2])]);
                }
            }
        }
    }
    mesh
}

/// All indices below `counts`, the first axis running fastest.
fn grid<const D: usize>(counts: [usize; D]) -> impl Iterator<Item = [usize; D]> {
    (0..counts.iter().product()).map(move |mut rest: usize| {
        counts.map(|count| {
            let index = rest % count;
            rest /= count;
            index
        })
    })
}

#[cfg(test)]
mod tests;
