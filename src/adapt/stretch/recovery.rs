//! The derivatives of order p + 1 of a function of degree p, from a least-squares fit around each vertex.

use super::form::{Form, MAX_ORDER};
use crate::fem::Space;
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{Mesh, Point};

/// The monomials up to `MAX_ORDER`.
const MAX_TERMS: usize = (MAX_ORDER + 1) * (MAX_ORDER + 2) / 2;

pub struct Recovery<'a> {
    mesh: &'a Mesh<2>,
    space: &'a Space,
    points: Vec<Point<2>>,
    pub stars: Stars,
    /// The last vertex whose patch held each node.
    seen_from: Vec<u32>,
    patch: Vec<u32>,
    /// For each monomial its weighted values on the patch, made orthonormal.
    columns: Vec<f64>,
    weights: Vec<f64>,
    values: Vec<f64>,
    /// The triangular factor that the orthonormalisation leaves.
    factor: [[f64; MAX_TERMS]; MAX_TERMS],
}

const NONE: u32 = u32::MAX;

/// The corners at each vertex, as linked lists.
pub struct Stars {
    first: Vec<u32>,
    next: Vec<u32>,
}

impl Stars {
    fn new(mesh: &Mesh<2>) -> Self {
        let mut first = vec![NONE; mesh.vertices.len()];
        let link = |(&vertex, corner): (&u32, u32)| std::mem::replace(&mut first[vertex as usize], corner);
        let next = mesh.cells.iter().zip(0..).map(link).collect();
        Self { first, next }
    }

    /// None for a node that is not a vertex.
    pub fn cells_at(&self, node: usize) -> impl Iterator<Item = usize> {
        let following = |&corner: &u32| Some(self.next[corner as usize]).filter(|&next| next != NONE);
        std::iter::successors(self.first.get(node).copied(), following).map(|corner| corner as usize / 3)
    }
}

impl<'a> Recovery<'a> {
    pub fn new(mesh: &'a Mesh<2>, space: &'a Space) -> Self {
        Self {
            mesh,
            space,
            points: space.points(mesh),
            stars: Stars::new(mesh),
            seen_from: vec![NONE; space.count],
            patch: Vec::new(),
            columns: Vec::new(),
            weights: Vec::new(),
            values: Vec::new(),
            factor: [[0.0; MAX_TERMS]; MAX_TERMS],
        }
    }

    fn order(&self) -> usize {
        self.space.element.degree + 1
    }

    fn term_count(&self) -> usize {
        (self.order() + 1) * (self.order() + 2) / 2
    }

    /// Takes in rings of cells until there are clearly more nodes than terms, and more than one cell's depth.
    fn gather_patch(&mut self, vertex: usize) {
        self.patch.clear();
        self.patch.push(vertex as u32);
        self.seen_from[vertex] = vertex as u32;
        let mut done = 0;
        while done < self.patch.len() && 5 * self.patch.len() < 8 * self.term_count() {
            let ring = done..self.patch.len();
            done = ring.end;
            for index in ring {
                for cell in self.stars.cells_at(self.patch[index] as usize) {
                    for &node in self.space.cell(cell) {
                        if std::mem::replace(&mut self.seen_from[node as usize], vertex as u32)
                            != vertex as u32
                        {
                            self.patch.push(node);
                        }
                    }
                }
            }
        }
    }

    /// Prepares the fit around a vertex, in the coordinates `axes[i] · (x − vertex)`. Once for each vertex.
    pub fn centre_on(&mut self, vertex: usize, axes: &[Point<2>; 2]) {
        self.gather_patch(vertex);
        let (count, centre) = (self.patch.len(), self.mesh.vertices[vertex]);
        self.columns.resize(self.term_count() * count, 0.0);
        self.weights.resize(count, 0.0);
        for (row, &node) in self.patch.iter().enumerate() {
            let offset = [0, 1].map(|axis| self.points[node as usize][axis] - centre[axis]);
            let [x, y] = axes.map(|axis| dot(&axis, &offset));
            self.weights[row] = 1.0 / (1.0 + x * x + y * y);
            self.columns[row] = self.weights[row];
            // The monomials of each degree are x times those of the degree before, and y times its last.
            let mut term = 1;
            for degree in 1..=self.space.element.degree + 1 {
                for k in 0..=degree {
                    let (lower, variable) =
                        if k < degree { (term - degree, x) } else { (term - degree - 1, y) };
                    self.columns[term * count + row] = variable * self.columns[lower * count + row];
                    term += 1;
                }
            }
        }
        for term in 0..self.term_count() {
            let (earlier, rest) = self.columns.split_at_mut(term * count);
            let column = &mut rest[..count];
            // Damps a term that the patch can hardly tell from the earlier ones.
            let ridge = 1e-7 * dot(column, column) + f64::MIN_POSITIVE;
            for (index, other) in earlier.chunks_exact(count).enumerate() {
                self.factor[index][term] = dot(other, column);
                add_scaled(column, -self.factor[index][term], other);
            }
            let square = dot(column, column);
            self.factor[term][term] = square.max(ridge).sqrt();
            let inverse = 1.0 / self.factor[term][term];
            column.iter_mut().for_each(|value| *value *= inverse);
        }
    }

    /// The highest terms of the polynomial that fits these nodal values best, and their spread on the patch.
    pub fn leading_form(&mut self, function: &dyn Fn(usize) -> f64) -> (Form, f64) {
        let (order, count) = (self.order(), self.patch.len());
        let (first, base) = (self.term_count() - order - 1, function(self.patch[0] as usize));
        self.values.clear();
        let (mut low, mut high) = (0.0f64, 0.0f64);
        for (&node, weight) in self.patch.iter().zip(&self.weights) {
            let value = function(node as usize) - base;
            (low, high) = (low.min(value), high.max(value));
            self.values.push(weight * value);
        }
        let mut coefficients = [0.0; MAX_ORDER + 1];
        for k in (0..=order).rev() {
            let row = &self.factor[first + k][first..];
            let moment = dot(&self.columns[(first + k) * count..][..count], &self.values);
            coefficients[k] = (moment - dot(&row[k + 1..=order], &coefficients[k + 1..])) / row[k];
        }
        (Form { order, coefficients }, high - low)
    }
}
