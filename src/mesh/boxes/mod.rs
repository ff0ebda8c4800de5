//! Meshes of blocks in an interval, a rectangle or a cuboid.

use super::{INTERIOR, Label, Mesh, Point};

/// The side with label i + 1.
pub const SIDE_NAMES: [&str; 6] = ["left", "right", "bottom", "top", "back", "front"];

/// Simplices per grid cell, by dimension.
pub const SIMPLICES_PER_BLOCK: [usize; 4] = [0, 1, 4, 6];

/// Planes closer than this share of the box are one.
const SAME_LINE: f64 = 1e-10;

/// The orders in which the axes are walked from a cube's lowest corner to its highest.
const KUHN_PATHS: [[usize; 3]; 6] = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

/// The planes that cut a box into blocks: for each axis, rising coordinates from side to side.
pub struct GridLines(Vec<Vec<f64>>);

impl GridLines {
    /// About `counts` equal blocks, moved or added to so that the sides of the `inner` boxes lie between blocks.
    /// A box is its lowest and its highest corner.
    pub fn new([low, high]: [&[f64]; 2], counts: &[usize], inner: &[[&[f64]; 2]]) -> Self {
        let along = |axis: usize| {
            let length = high[axis] - low[axis];
            let rounding = SAME_LINE * length;
            let mut stops: Vec<f64> = inner.iter().flatten().map(|corner| corner[axis]).collect();
            stops.retain(|stop| (low[axis] + rounding..high[axis] - rounding).contains(stop));
            stops.sort_unstable_by(f64::total_cmp);
            stops.dedup_by(|later, earlier| *later - *earlier <= rounding);
            let (mut lines, mut from) = (vec![low[axis]], low[axis]);
            for to in stops.into_iter().chain([high[axis]]) {
                // Rounding up keeps every block within the size that was asked for.
                let parts = ((to - from) / length * counts[axis] as f64 * (1.0 - 1e-9)).ceil();
                lines.extend((1..parts as usize).map(|part| from + part as f64 / parts * (to - from)));
                lines.push(to);
                from = to;
            }
            lines
        };
        Self((0..low.len()).map(along).collect())
    }

    pub fn cell_count(&self) -> usize {
        let per_block = SIMPLICES_PER_BLOCK[self.0.len()];
        self.0.iter().fold(per_block, |total, lines| total.saturating_mul(lines.len() - 1))
    }

    /// The mesh of the blocks. `region_at` is asked for the centre of each.
    pub fn mesh(&self, region_at: &dyn Fn(&[f64]) -> u16) -> Mesh {
        block_mesh(&self.0, region_at)
    }
}

/// Meshes the box between the lowest and the highest corner with equal blocks.
#[cfg(test)]
pub fn box_mesh<const N: usize>([low, high]: [Point<N>; 2], cells: [usize; N]) -> Mesh {
    GridLines::new([&low, &high], &cells, &[]).mesh(&|_| 0)
}

/// Squares are cut along both diagonals, with the centre as each triangle's last vertex. Cubes are cut into
/// Kuhn's six tetrahedra, whose vertices follow a path along the cube's edges.
fn block_mesh(lines: &[Vec<f64>], region_at: &dyn Fn(&[f64]) -> u16) -> Mesh {
    let cells: [usize; 3] = std::array::from_fn(|axis| lines.get(axis).map_or(1, |own| own.len() - 1));
    let counts: [usize; 3] = std::array::from_fn(|axis| lines.get(axis).map_or(1, Vec::len));
    let coordinate = |axis: usize, index: usize| lines.get(axis).map_or(0.0, |own| own[index]);
    let corner = |index: [usize; 3]| std::array::from_fn(|axis| coordinate(axis, index[axis]));
    let strides = [1, counts[0], counts[0] * counts[1]];
    let vertices = grid(counts).map(corner).collect();
    let mut mesh = Mesh { dimension: lines.len(), vertices, ..Mesh::default() };
    let mut regions = Vec::new();

    for index in grid(cells) {
        let lowest: usize = (0..3).map(|axis| index[axis] * strides[axis]).sum();
        let low = |axis: usize| if index[axis] == 0 { 2 * axis as Label + 1 } else { INTERIOR };
        let high =
            |axis: usize| if index[axis] + 1 == cells[axis] { 2 * axis as Label + 2 } else { INTERIOR };
        let middle: Point = std::array::from_fn(|axis| {
            coordinate(axis, index[axis]).midpoint(coordinate(axis, index[axis] + 1))
        });
        let region = region_at(&middle);
        let mut add = |vertices: &[usize], labels: &[Label]| {
            regions.push(region);
            mesh.cells.extend(vertices.iter().map(|&vertex| vertex as u32));
            mesh.labels.extend(labels);
        };
        match lines.len() {
            1 => add(&[lowest, lowest + 1], &[high(0), low(0)]),
            2 => {
                let centre = mesh.vertices.len();
                mesh.vertices.push(middle);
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
    mesh.set_patches(&regions, Vec::new());
    mesh
}

/// All indices below `counts`, the first axis running fastest.
fn grid(counts: [usize; 3]) -> impl Iterator<Item = [usize; 3]> {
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
