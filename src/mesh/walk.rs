//! Finds a point in a triangle mesh by walking from a nearby cell. Unlike a search by bounding boxes, this
//! stays quick among long, slanted cells.

use super::{Mesh, NO_NEIGHBOUR, Point};

/// Twice the area of the triangle a, b, c; positive if it runs anticlockwise.
#[inline]
pub fn twice_area(a: &Point<2>, b: &Point<2>, c: &Point<2>) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

pub struct Walker<'a> {
    mesh: &'a Mesh,
    neighbours: Vec<u32>,
    /// How far outside a cell rounding may put a point of its edge.
    slack: f64,
    /// The number of the last walk that reached each cell.
    reached: Vec<u32>,
    walk: u32,
    waiting: Vec<u32>,
}

impl<'a> Walker<'a> {
    pub fn new(mesh: &'a Mesh) -> Self {
        let extent = mesh.vertices.iter().flatten().fold(0.0, |extent: f64, x| extent.max(x.abs()));
        Self {
            mesh,
            neighbours: mesh.neighbours(),
            slack: 16.0 * f64::EPSILON * extent,
            reached: vec![0; mesh.cell_count()],
            walk: 0,
            waiting: Vec::new(),
        }
    }

    #[inline]
    pub fn corners(&self, cell: usize) -> [Point<2>; 3] {
        let corners = self.mesh.cell(cell);
        std::array::from_fn(|i| self.mesh.plane_vertex(corners[i] as usize))
    }

    /// Forgets all cells reached so far and queues `start`.
    pub fn begin(&mut self, start: usize) {
        self.walk += 1;
        self.reached[start] = self.walk;
        self.waiting.clear();
        self.waiting.push(start as u32);
    }

    /// Queues the cell across a facet, unless this walk has reached it before.
    #[inline]
    pub fn cross(&mut self, cell: usize, facet: usize) {
        let other = self.neighbours[3 * cell + facet];
        if other != NO_NEIGHBOUR && self.reached[other as usize / 3] != self.walk {
            self.reached[other as usize / 3] = self.walk;
            self.waiting.push(other / 3);
        }
    }

    /// The cell queued last.
    #[inline]
    pub fn advance(&mut self) -> Option<usize> {
        self.waiting.pop().map(|cell| cell as usize)
    }

    /// The cell that holds the point, and its barycentric coordinates there. For a point outside the mesh,
    /// the cell that it misses by least.
    pub fn find(&mut self, start: usize, point: &Point<2>) -> (usize, [f64; 3]) {
        // Depth first, towards the point: the plain walk where that works, and a way round holes and cycles.
        self.begin(start);
        let mut nearest = (f64::NEG_INFINITY, start, [1.0 / 3.0; 3]);
        let mut unconnected = 0..self.mesh.cell_count();
        while let Some(cell) =
            self.advance().or_else(|| unconnected.find(|&cell| self.reached[cell] != self.walk))
        {
            let corners = self.corners(cell);
            let edge = |i: usize| (&corners[(i + 1) % 3], &corners[(i + 2) % 3]);
            let inverse = 1.0 / twice_area(&corners[0], &corners[1], &corners[2]);
            let at: [f64; 3] = std::array::from_fn(|i| twice_area(edge(i).0, edge(i).1, point) * inverse);
            let inside = |i: usize| {
                let (a, b) = edge(i);
                at[i] >= -self.slack * ((a[0] - b[0]).abs() + (a[1] - b[1]).abs()) * inverse.abs()
            };
            if (0..3).all(inside) {
                return (cell, at);
            }
            let lowest = if at[0] < at[1].min(at[2]) { 0 } else { 1 + usize::from(at[2] < at[1]) };
            if at[lowest] > nearest.0 {
                nearest = (at[lowest], cell, at);
            }
            let (next, last) = ((lowest + 1) % 3, (lowest + 2) % 3);
            for facet in if at[next] < at[last] { [last, next, lowest] } else { [next, last, lowest] } {
                self.cross(cell, facet);
            }
        }
        (nearest.1, nearest.2)
    }

    /// For each cell of another mesh of the same domain, the cell that holds its centroid.
    pub fn find_centroids(&mut self, other: &Mesh) -> Vec<u32> {
        // Each walk starts from the result of a neighbour, so it is short however the cells are numbered.
        let mut order = Walker::new(other);
        let mut holders = vec![NO_NEIGHBOUR; other.cell_count()];
        for first in 0..holders.len() {
            if holders[first] != NO_NEIGHBOUR {
                continue;
            }
            order.begin(first);
            while let Some(cell) = order.advance() {
                let mut start = 0;
                for facet in 0..3 {
                    order.cross(cell, facet);
                    match holders.get(order.neighbours[3 * cell + facet] as usize / 3) {
                        None | Some(&NO_NEIGHBOUR) => {}
                        Some(&holder) => start = holder as usize,
                    }
                }
                let [a, b, c] = order.corners(cell);
                let centroid = [0, 1].map(|axis| (a[axis] + b[axis] + c[axis]) / 3.0);
                holders[cell] = self.find(start, &centroid).0 as u32;
            }
        }
        holders
    }
}
