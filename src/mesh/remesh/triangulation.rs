//! A triangle mesh that can be edited in place. It knows how to split, swap and collapse, but not when.
//!
//! Corner 3 t + i is vertex i of triangle t; the same number stands for the edge opposite that corner.

use super::{Constraints, Metric};
use crate::mesh::walk::twice_area;
use crate::mesh::{INTERIOR, Label, Mesh, NO_NEIGHBOUR, Point, distance_squared, dot, padded};
use crate::sort::sort_by;

const REMOVED: u32 = u32::MAX;

/// The label of an inner edge that is kept like the boundary.
const SEAM: Label = Label::MAX;
/// The label of a periodic side that has been cut open. Only a box has them, and its own labels are small.
pub const JOINED: Label = Label::MAX - 2;

#[derive(Clone, Copy, PartialEq)]
pub enum Freedom {
    Free,
    /// Within a straight seam, or a straight part of the boundary that has one label.
    Slides,
    Fixed,
}

#[derive(Clone, Copy)]
pub struct Vertex {
    pub point: Point<2>,
    pub metric: Metric,
    pub freedom: Freedom,
    /// A cell of the original mesh at or near the point.
    pub near: u32,
    /// The last pass in which a cell at this vertex changed.
    pub changed: u8,
}

/// What lies across an edge: the same edge in the next triangle, if there is one.
#[derive(Clone, Copy)]
struct Across {
    twin: u32,
    label: Label,
}

/// All triangles run anticlockwise.
pub struct Triangulation {
    pub vertices: Vec<Vertex>,
    /// One of the corners at each vertex.
    corner_at: Vec<u32>,
    corners: Vec<u32>,
    across: Vec<Across>,
    /// One for each triangle, or none.
    patches: Vec<u32>,
    pub pass: u8,
}

#[inline]
pub fn next(corner: usize) -> usize {
    if corner % 3 == 2 { corner - 2 } else { corner + 1 }
}

#[inline]
pub fn previous(corner: usize) -> usize {
    if corner.is_multiple_of(3) { corner + 2 } else { corner - 1 }
}

impl Triangulation {
    pub fn new(mesh: &Mesh, metrics: &[Metric], constraints: &Constraints) -> Self {
        let mut turned = mesh.clone();
        constraints.seams.iter().for_each(|&facet| turned.labels[facet as usize] = SEAM);
        for (corners, labels) in turned.cells.chunks_exact_mut(3).zip(turned.labels.chunks_exact_mut(3)) {
            let [a, b, c] = [0, 1, 2].map(|i| mesh.plane_vertex(corners[i] as usize));
            if twice_area(&a, &b, &c) < 0.0 {
                corners.swap(1, 2);
                labels.swap(1, 2);
            }
        }
        let neighbours = turned.neighbours();
        for (edge, &twin) in neighbours.iter().enumerate().filter(|(_, twin)| **twin != NO_NEIGHBOUR) {
            if mesh.patch(edge / 3) != mesh.patch(twin as usize / 3) {
                turned.labels[edge] = SEAM;
            }
        }
        let across = neighbours.into_iter().zip(&turned.labels);
        let across = across.map(|(twin, &label)| Across { twin, label }).collect();
        let mut corner_at = vec![REMOVED; mesh.vertices.len()];
        turned.cells.iter().zip(0..).for_each(|(&vertex, corner)| corner_at[vertex as usize] = corner);
        let freedoms = freedoms(&turned, &constraints.vertices);
        let vertices = (0..mesh.vertices.len()).map(|i| Vertex {
            point: mesh.plane_vertex(i),
            metric: metrics[i],
            freedom: freedoms[i],
            near: corner_at[i] / 3,
            changed: 0,
        });
        Self {
            vertices: vertices.collect(),
            corner_at,
            corners: turned.cells,
            across,
            patches: turned.patches,
            pass: 0,
        }
    }

    /// Counts the corners of removed triangles too.
    pub fn corner_count(&self) -> usize {
        self.corners.len()
    }

    #[inline]
    pub fn exists(&self, corner: usize) -> bool {
        self.corners[corner] != REMOVED
    }

    #[inline]
    pub fn number(&self, corner: usize) -> usize {
        self.corners[corner] as usize
    }

    #[inline]
    pub fn vertex(&self, corner: usize) -> &Vertex {
        &self.vertices[self.number(corner)]
    }

    /// The two ends of an edge, with its triangle on the left.
    #[inline]
    pub fn ends(&self, edge: usize) -> [&Vertex; 2] {
        [self.vertex(next(edge)), self.vertex(previous(edge))]
    }

    #[inline]
    pub fn twin(&self, edge: usize) -> Option<usize> {
        Some(self.across[edge].twin).filter(|&twin| twin != NO_NEIGHBOUR).map(|twin| twin as usize)
    }

    /// Whether an edge is part of the boundary or of a seam.
    #[inline]
    pub fn is_constrained(&self, edge: usize) -> bool {
        self.across[edge].label != INTERIOR
    }

    #[inline]
    pub fn is_joined(&self, edge: usize) -> bool {
        self.across[edge].label == JOINED
    }

    /// The corners at a vertex, anticlockwise, and from boundary to boundary if it is on one. Empty if the
    /// vertex was removed. Of a vertex where the domain touches itself, only one fan.
    pub fn fan(&self, vertex: usize, fan: &mut Vec<usize>) {
        fan.clear();
        if self.corner_at[vertex] == REMOVED {
            return;
        }
        let mut first = self.corner_at[vertex] as usize;
        if self.vertices[vertex].freedom != Freedom::Free {
            let start = first;
            while let Some(corner) = self.twin(previous(first)).map(previous).filter(|&c| c != start) {
                first = corner;
            }
        }
        let mut corner = Some(first);
        while let Some(current) = corner {
            fan.push(current);
            corner = self.twin(next(current)).map(next).filter(|&corner| corner != first);
        }
    }

    /// Notes that the triangle of a corner has changed.
    #[inline]
    pub fn touch(&mut self, corner: usize) {
        for corner in [corner, next(corner), previous(corner)] {
            let vertex = self.number(corner);
            (self.vertices[vertex].changed, self.corner_at[vertex]) = (self.pass, corner as u32);
        }
    }

    fn join(&mut self, edge: usize, across: Across) {
        self.across[edge] = across;
        if across.twin != NO_NEIGHBOUR {
            self.across[across.twin as usize] = Across { twin: edge as u32, ..across };
        }
    }

    /// Puts a vertex on an edge, and returns its number.
    pub fn split(&mut self, edge: usize, vertex: Vertex) -> usize {
        let number = self.vertices.len();
        self.vertices.push(vertex);
        self.corner_at.push(REMOVED);
        let twin = self.twin(edge);
        let half = self.halve(edge, number as u32);
        if let Some(twin) = twin {
            let twin_half = self.halve(twin, number as u32);
            self.join(edge, Across { twin: twin_half as u32, ..self.across[edge] });
            self.join(twin, Across { twin: half as u32, ..self.across[edge] });
        }
        number
    }

    /// Cuts the triangle of an edge in two. `edge` remains as the first half; the second is returned.
    fn halve(&mut self, edge: usize, middle: u32) -> usize {
        let half = self.corners.len();
        self.corners.extend([self.corners[edge], middle, self.corners[previous(edge)]]);
        self.across.extend([self.across[edge]; 3]);
        self.patches.extend(self.patches.get(edge / 3).copied());
        self.corners[previous(edge)] = middle;
        self.join(half + 1, self.across[next(edge)]);
        self.join(half + 2, inner(next(edge)));
        self.touch(edge);
        self.touch(half);
        half
    }

    /// Replaces an inner edge by the other diagonal of its two triangles. The corners `edge` and `twin`
    /// keep their vertices.
    pub fn swap(&mut self, edge: usize, twin: usize) {
        let outer = [self.across[next(twin)], self.across[next(edge)]];
        self.corners[previous(edge)] = self.corners[twin];
        self.corners[previous(twin)] = self.corners[edge];
        self.join(edge, outer[0]);
        self.join(twin, outer[1]);
        self.join(next(edge), inner(next(twin)));
        self.touch(edge);
        self.touch(twin);
    }

    /// Removes the vertex of a fan by merging it into its neighbour `target`.
    pub fn collapse(&mut self, fan: &[usize], target: usize) {
        self.corner_at[self.corners[fan[0]] as usize] = REMOVED;
        for &corner in fan {
            self.corners[corner] = target as u32;
        }
        for &corner in fan {
            let Some(other) =
                [next(corner), previous(corner)].into_iter().find(|&c| self.number(c) == target)
            else {
                self.touch(corner);
                continue;
            };
            // The triangle's other two edges become one. That at the removed vertex is an inner edge.
            let survivor = self.across[other].twin as usize;
            self.join(survivor, self.across[corner]);
            self.corners[corner / 3 * 3..][..3].fill(REMOVED);
        }
    }

    /// The plain mesh, numbered breadth first so that neighbours are close in memory.
    pub fn to_mesh(&self, original: &Mesh) -> Mesh {
        let mut mesh = original.emptied();
        let mut numbers = vec![REMOVED; self.vertices.len()];
        let mut queued = vec![false; self.corners.len() / 3];
        let mut queue = Vec::with_capacity(queued.len());
        for seed in 0..queued.len() {
            if self.exists(3 * seed) && !std::mem::replace(&mut queued[seed], true) {
                queue.push(seed);
            }
            while let Some(&triangle) = queue.get(mesh.cell_count()) {
                mesh.patches.extend(self.patches.get(triangle));
                for corner in 3 * triangle..3 * triangle + 3 {
                    let number = &mut numbers[self.number(corner)];
                    if *number == REMOVED {
                        *number = mesh.vertices.len() as u32;
                        mesh.vertices.push(padded(&self.vertex(corner).point));
                    }
                    mesh.cells.push(*number);
                    let neighbour = self.twin(corner).map(|twin| twin / 3);
                    mesh.labels.push(neighbour.map_or(self.across[corner].label, |_| INTERIOR));
                    queue.extend(neighbour.filter(|&other| !std::mem::replace(&mut queued[other], true)));
                }
            }
        }
        mesh
    }
}

fn inner(twin: usize) -> Across {
    Across { twin: twin as u32, label: INTERIOR }
}

/// A vertex may slide if just two kept edges meet there, with one label, in line up to rounding.
fn freedoms(mesh: &Mesh, pinned: &[u32]) -> Vec<Freedom> {
    let mut freedoms = vec![Freedom::Free; mesh.vertices.len()];
    let mut ends: Vec<(u32, u32, Label)> = Vec::new();
    for (cell, facet, label) in mesh.boundary_facets() {
        let [a, b] = [1, 2].map(|offset| mesh.cell(cell)[(facet + offset) % 3]);
        ends.extend([(a, b, label), (b, a, label)]);
    }
    sort_by(&mut ends, Ord::cmp);
    ends.dedup();
    for edges in ends.chunk_by(|a, b| a.0 == b.0) {
        let slides = matches!(*edges, [(here, a, label), (_, b, other)] if label == other
            && in_line([a, here, b].map(|vertex| mesh.plane_vertex(vertex as usize)).each_ref()));
        freedoms[edges[0].0 as usize] = if slides { Freedom::Slides } else { Freedom::Fixed };
    }
    pinned.iter().for_each(|&vertex| freedoms[vertex as usize] = Freedom::Fixed);
    freedoms
}

fn in_line([a, middle, b]: [&Point<2>; 3]) -> bool {
    let rounding = 32.0 * f64::EPSILON * dot(a, a).max(dot(b, b)).sqrt();
    let [first, second, whole] =
        [(a, middle), (middle, b), (a, b)].map(|(p, q)| distance_squared(p, q).sqrt());
    let offset = twice_area(a, middle, b).abs() / whole;
    whole > first.max(second) && offset <= rounding.min(1e-3 * first.min(second))
}
