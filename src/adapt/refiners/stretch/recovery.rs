//! The derivatives of order p + 1 of a function of degree p, from a least-squares fit around each vertex.

use super::homogeneous::{Homogeneous, MAX_ORDER};
use crate::fem::{Space, combine, combine_strided, spread};
use crate::linalg::dense::{add_scaled, dot, larger};
use crate::mesh::{Mesh, Point};

/// The monomials up to `MAX_ORDER`.
const MAX_TERMS: usize = (MAX_ORDER + 1) * (MAX_ORDER + 2) / 2;

pub struct Recovery<'a> {
    mesh: &'a Mesh,
    space: &'a Space,
    /// On a periodic box, `space` is cut open, and this has each node's number in the functions.
    joined: Vec<u32>,
    points: Vec<Point>,
    pub stars: Stars,
    /// The last vertex whose patch held each node.
    seen_from: Vec<u32>,
    patch: Vec<u32>,
    /// For each node of the patch, the weighted monomials.
    rows: Vec<f64>,
    weights: Vec<f64>,
    values: Vec<f64>,
    /// The upper triangular factor of the normal equations.
    factor: [f64; MAX_TERMS * MAX_TERMS],
}

const NONE: u32 = u32::MAX;

/// The corners at each vertex, as linked lists.
pub struct Stars {
    first: Vec<u32>,
    next: Vec<u32>,
}

impl Stars {
    fn new(mesh: &Mesh) -> Self {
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
    pub fn new(mesh: &'a Mesh, space: &'a Space) -> Self {
        Self {
            mesh,
            space,
            joined: Vec::new(),
            points: space.points(mesh),
            stars: Stars::new(mesh),
            seen_from: vec![NONE; space.count],
            patch: Vec::new(),
            rows: Vec::new(),
            weights: Vec::new(),
            values: Vec::new(),
            factor: [0.0; MAX_TERMS * MAX_TERMS],
        }
    }

    /// Takes functions of a space that joins the periodic sides which the own one leaves open.
    pub fn read_from(&mut self, joined: &Space) {
        self.joined = vec![0; self.space.count];
        self.space.nodes.iter().zip(&joined.nodes).for_each(|(&own, &node)| self.joined[own as usize] = node);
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
        let (terms, centre) = (self.term_count(), self.mesh.vertices[vertex]);
        self.rows.resize(self.patch.len() * terms, 0.0);
        self.weights.resize(self.patch.len(), 0.0);
        for ((&node, row), weight) in
            self.patch.iter().zip(self.rows.chunks_exact_mut(terms)).zip(&mut self.weights)
        {
            let offset = [0, 1].map(|axis| self.points[node as usize][axis] - centre[axis]);
            let [x, y] = axes.map(|axis| axis[0] * offset[0] + axis[1] * offset[1]);
            *weight = 1.0 / (1.0 + x * x + y * y);
            row[0] = *weight;
            // The monomials of each degree are x times those of the degree before, and y times its last.
            let mut first = 1;
            for degree in 1..=self.space.element.degree + 1 {
                for term in first..first + degree {
                    row[term] = x * row[term - degree];
                }
                row[first + degree] = y * row[first - 1];
                first += degree + 1;
            }
        }
        self.factor_normal_equations();
    }

    /// Cholesky's method, row by row.
    fn factor_normal_equations(&mut self) {
        let terms = self.term_count();
        let (mut known, mut above) = ([0.0; MAX_TERMS], [0.0; MAX_TERMS]);
        for term in 0..terms {
            let known = &mut known[term..terms];
            (0..term).for_each(|other| above[other] = self.factor[other * MAX_TERMS + term]);
            combine_strided(known, &above[..term], &self.factor[term..], MAX_TERMS);
            self.values.clear();
            self.values.extend(self.rows.chunks_exact(terms).map(|row| row[term]));
            let row = &mut self.factor[term * MAX_TERMS..][term..terms];
            combine_strided(row, &self.values, &self.rows[term..], terms);
            // Damps a term that the patch can hardly tell from the earlier ones.
            let ridge = 1e-7 * row[0] + f64::MIN_POSITIVE;
            let pivot = larger(ridge, row[0] - known[0]).sqrt();
            row.iter_mut().zip(known).for_each(|(entry, known)| *entry = (*entry - *known) / pivot);
            row[0] = pivot;
        }
    }

    /// The highest terms of the polynomial that fits these nodal values best, and their spread on the patch.
    pub fn leading_form(&mut self, function: &dyn Fn(usize) -> f64) -> (Homogeneous, f64) {
        let (order, terms) = (self.order(), self.term_count());
        let function = |node: usize| function(self.joined.get(node).map_or(node, |&node| node as usize));
        let (first, base) = (terms - order - 1, function(self.patch[0] as usize));
        self.values.clear();
        self.values.extend(self.patch.iter().map(|&node| function(node as usize) - base));
        let variation = spread(&self.values);
        self.values.iter_mut().zip(&self.weights).for_each(|(value, weight)| *value *= weight);
        let moments = &mut [0.0; MAX_TERMS][..terms];
        combine(moments, &self.values, &self.rows);
        let row = |term: usize| &self.factor[term * MAX_TERMS..][term..terms];
        for term in 0..terms {
            moments[term] /= row(term)[0];
            let moment = moments[term];
            add_scaled(&mut moments[term + 1..], -moment, &row(term)[1..]);
        }
        let mut coefficients = [0.0; MAX_ORDER + 1];
        for k in (0..=order).rev() {
            let row = row(first + k);
            coefficients[k] = (moments[first + k] - dot(&row[1..], &coefficients[k + 1..])) / row[0];
        }
        (Homogeneous { order, coefficients }, variation)
    }
}
