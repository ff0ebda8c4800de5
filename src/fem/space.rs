//! The numbering of the nodes of continuous Lagrange elements on a mesh.

use super::{Lagrange, combine};
use crate::mesh::{Mesh, Point};

/// The mesh's vertices come first. They keep their numbers, unless periodic sides are joined.
pub struct Space {
    pub element: &'static Lagrange,
    pub count: usize,
    pub vertex_count: usize,
    /// The nodes of each cell, in the element's order.
    pub nodes: Vec<u32>,
}

/// An edge, a face or the cell itself, with the element's nodes that lie inside it.
struct Entity {
    corners: Vec<usize>,
    nodes: Vec<usize>,
}

const NONE: u32 = u32::MAX;

impl Space {
    pub fn new(mesh: &Mesh, degree: usize) -> Self {
        let (cells, vertex_count) = mesh.joined_cells();
        Self::from_cells(Lagrange::get(mesh.dimension, degree), &cells, vertex_count)
    }

    /// The space in which periodic sides are not joined, so that every node has one place.
    pub fn cut_open(mesh: &Mesh, degree: usize) -> Self {
        Self::from_cells(Lagrange::get(mesh.dimension, degree), &mesh.cells, mesh.vertices.len())
    }

    /// A function of another space on the same mesh, at the nodes of this one.
    pub fn interpolate(&self, from: &Self, function: &[f64]) -> Vec<f64> {
        let (interpolation, mut values) = (from.element.interpolation(self.element), vec![0.0; self.count]);
        let (mut old, mut new) = (vec![0.0; from.element.node_count()], vec![0.0; self.element.node_count()]);
        for cell in 0..self.cell_count() {
            from.gather(function, cell, &mut old);
            let local = if old.len() == new.len() {
                &old
            } else {
                combine(&mut new, &old, interpolation);
                &new
            };
            self.cell(cell).iter().zip(local).for_each(|(&node, &value)| values[node as usize] = value);
        }
        values
    }

    fn from_cells(element: &'static Lagrange, cells: &[u32], vertex_count: usize) -> Self {
        let (corner_count, node_count) = (element.dimension + 1, element.node_count());
        let entities = entities(element);
        let mut nodes = vec![0; cells.len() / corner_count * node_count];
        let mut count = vertex_count as u32;
        // Shared entities hang in a linked list at their highest vertex: (lower vertices, first node, next).
        let mut first = vec![NONE; vertex_count];
        let mut shared: Vec<([u32; 2], u32, u32)> = Vec::new();
        for (corners, nodes) in cells.chunks_exact(corner_count).zip(nodes.chunks_exact_mut(node_count)) {
            nodes[..corner_count].copy_from_slice(corners);
            for entity in &entities {
                if entity.corners.len() == corner_count {
                    entity.nodes.iter().zip(count..).for_each(|(&node, number)| nodes[node] = number);
                    count += entity.nodes.len() as u32;
                    continue;
                }
                let [low, middle, high] = by_rising_vertex(&entity.corners, corners);
                let (key, head) = ([corners[low], corners[middle]], &mut first[corners[high] as usize]);
                let mut link = *head;
                while link != NONE && shared[link as usize].0 != key {
                    link = shared[link as usize].2;
                }
                if link == NONE {
                    link = shared.len() as u32;
                    shared.push((key, count, *head));
                    (*head, count) = (link, count + entity.nodes.len() as u32);
                }
                // Ordering the nodes by the vertices' numbers makes all cells agree on them.
                for &node in &entity.nodes {
                    let [row, column] =
                        [middle, low].map(|corner| u32::from(element.nodes[node][corner]) - 1);
                    let row = if middle == low { 0 } else { row };
                    let offset = row * (2 * element.degree as u32 - 3 - row) / 2 + column;
                    nodes[node] = shared[link as usize].1 + offset;
                }
            }
        }
        Self { element, count: count as usize, vertex_count, nodes }
    }

    pub fn cell_count(&self) -> usize {
        self.nodes.len() / self.element.node_count()
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> &[u32] {
        let count = self.element.node_count();
        &self.nodes[cell * count..][..count]
    }

    /// The nodes on a facet of a cell.
    pub fn on_facet(&self, cell: usize, facet: usize) -> impl Iterator<Item = u32> + '_ {
        self.cell(cell)
            .iter()
            .zip(&self.element.nodes)
            .filter(move |(_, at)| at[facet] == 0)
            .map(|(&node, _)| node)
    }

    /// A cell's nodal values of a function.
    #[inline]
    pub fn gather(&self, function: &[f64], cell: usize, local: &mut [f64]) {
        local.iter_mut().zip(self.cell(cell)).for_each(|(value, &node)| *value = function[node as usize]);
    }

    /// Adds a cell's contributions to a vector.
    #[inline]
    pub fn scatter(&self, local: &[f64], cell: usize, vector: &mut [f64]) {
        local.iter().zip(self.cell(cell)).for_each(|(value, &node)| vector[node as usize] += value);
    }

    /// Where a node of a straight cell lies. A coordinate that its neighbouring vertices share is reproduced exactly.
    pub fn point(&self, mesh: &Mesh, cell: usize, node: usize) -> Point {
        let (at, corners) = (self.element.node(node), mesh.cell(cell));
        let vertex = |i: usize| &mesh.vertices[corners[i] as usize];
        let base = vertex(at.iter().position(|&share| share > 0.0).unwrap_or(0));
        std::array::from_fn(|axis| {
            base[axis] + (0..=mesh.dimension).map(|i| at[i] * (vertex(i)[axis] - base[axis])).sum::<f64>()
        })
    }

    /// Where a node of a cell truly lies, and the cell's region.
    pub fn place(&self, mesh: &Mesh, cell: usize, node: usize) -> (Point, u16) {
        (mesh.image(cell, &self.point(mesh, cell, node)), mesh.region(cell))
    }

    /// The same for every node, from one of its cells.
    pub fn places(&self, mesh: &Mesh) -> Vec<(Point, u16)> {
        let mut places: Vec<_> = self.points(mesh).into_iter().map(|point| (point, 0)).collect();
        for cell in (0..mesh.cell_count()).filter(|&cell| mesh.patch(cell) != 0) {
            for (node, &number) in self.cell(cell).iter().enumerate() {
                places[number as usize] = self.place(mesh, cell, node);
            }
        }
        places
    }

    /// The places of the nodes on the straight mesh. A node on joined sides gets one of its places.
    pub fn points(&self, mesh: &Mesh) -> Vec<Point> {
        let known = if self.vertex_count == mesh.vertices.len() { mesh.dimension + 1 } else { 0 };
        let mut points = mesh.vertices.clone();
        points.resize(self.count, [0.0; 3]);
        for cell in 0..mesh.cell_count() {
            for (node, &number) in self.cell(cell).iter().enumerate().skip(known) {
                points[number as usize] = self.point(mesh, cell, node);
            }
        }
        points
    }
}

fn entities(element: &Lagrange) -> Vec<Entity> {
    let mut entities: Vec<Entity> = Vec::new();
    for (index, node) in element.nodes.iter().enumerate().skip(element.dimension + 1) {
        let corners: Vec<usize> = (0..4).filter(|&corner| node[corner] > 0).collect();
        match entities.iter_mut().find(|entity| entity.corners == corners) {
            Some(entity) => entity.nodes.push(index),
            None => entities.push(Entity { corners, nodes: vec![index] }),
        }
    }
    entities
}

/// The corners of a face by rising vertex number; an edge's lower corner is given twice.
#[inline]
fn by_rising_vertex(entity: &[usize], vertices: &[u32]) -> [usize; 3] {
    let order = |a: usize, b: usize| if vertices[a] < vertices[b] { (a, b) } else { (b, a) };
    let (low, high) = order(entity[0], entity[1]);
    let Some(&third) = entity.get(2) else { return [low, low, high] };
    let (middle, high) = order(high, third);
    let (low, middle) = order(low, middle);
    [low, middle, high]
}
