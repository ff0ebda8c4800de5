//! Lagrange elements with evenly spaced nodes, on simplices of dimension 0 to 3.

use super::{MAX_NODES, Rule, combine, transpose};
use crate::linalg::dense;
use crate::mesh::Barycentric;
use crate::sort::sort_by;
use std::sync::OnceLock;

pub const MAX_DEGREE: usize = 6;

/// φ_α = Π_i ℓ_{αᵢ}(λᵢ), with ℓ_k(λ) = Π_{j<k} (pλ − j) / (j + 1), is 1 at λ = α / p and 0 at the other nodes.
#[derive(Debug)]
pub struct Lagrange {
    pub dimension: usize,
    pub degree: usize,
    /// The multi-index α of each node; the vertices come first, in order.
    pub nodes: Vec<[u8; 4]>,
    /// The mean of φᵢ φⱼ over the simplex, by rows.
    pub mass: Vec<f64>,
    pub inverse_mass: Vec<f64>,
    /// The mean of each φᵢ.
    means: Vec<f64>,
    /// By the degree of the other element.
    interpolations: [OnceLock<Vec<f64>>; MAX_DEGREE],
}

/// ℓ_k(λᵢ) or one of its derivatives, at `[i][k]`.
type Factors = [[f64; MAX_DEGREE + 1]; 4];

impl Lagrange {
    /// The element of a degree from 1 to `MAX_DEGREE`.
    pub fn get(dimension: usize, degree: usize) -> &'static Self {
        static ELEMENTS: [[OnceLock<Lagrange>; MAX_DEGREE]; 4] =
            [const { [const { OnceLock::new() }; MAX_DEGREE] }; 4];
        ELEMENTS[dimension][degree - 1].get_or_init(|| Self::new(dimension, degree))
    }

    fn new(dimension: usize, degree: usize) -> Self {
        let base = degree + 1;
        let digits = |code: usize| std::array::from_fn(|i| (code / base.pow(i as u32) % base) as u8);
        let mut nodes: Vec<[u8; 4]> = (0..base.pow(dimension as u32 + 1))
            .map(digits)
            .filter(|node: &[u8; 4]| node.iter().sum::<u8>() == degree as u8)
            .collect();
        let span = |node: &[u8; 4]| node.iter().filter(|&&index| index > 0).count();
        sort_by(&mut nodes, |a, b| span(a).cmp(&span(b)));
        let count = nodes.len();
        let ([mass, inverse_mass, means], interpolations) = Default::default();
        let mut element = Self { dimension, degree, nodes, mass, inverse_mass, means, interpolations };
        let (mut mass, mut values) = (vec![0.0; count * count], vec![0.0; count]);
        let rule = Rule::get(dimension, 2 * degree);
        for (at, weight) in rule.points.iter().zip(&rule.weights) {
            element.values(at, &mut values);
            for (row, value) in mass.chunks_exact_mut(count).zip(&values) {
                dense::add_scaled(row, weight * value, &values);
            }
        }
        element.inverse_mass = dense::inverse(&mass, count);
        element.means = mass.chunks_exact(count).map(|row| row.iter().sum()).collect();
        element.mass = mass;
        element
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    pub fn node(&self, node: usize) -> Barycentric {
        self.nodes[node].map(|index| f64::from(index) / self.degree as f64)
    }

    /// The nodes on a facet, in the order of the facet's own element.
    pub fn facet_nodes(&self, facet: usize) -> Vec<usize> {
        let lift = |node: &[u8; 4]| -> [u8; 4] {
            std::array::from_fn(|i| if i == facet { 0 } else { node[i - usize::from(i > facet)] })
        };
        let own = &Self::get(self.dimension - 1, self.degree).nodes;
        own.iter().filter_map(|node| self.nodes.iter().position(|other| *other == lift(node))).collect()
    }

    /// Every basis function at one point.
    #[inline]
    pub fn values(&self, at: &Barycentric, values: &mut [f64]) {
        values.iter_mut().zip(self.basis(at)).for_each(|(value, own)| *value = own);
    }

    #[inline(always)]
    fn basis(&self, at: &Barycentric) -> impl Iterator<Item = f64> {
        const RECIPROCALS: [f64; MAX_DEGREE] = [1.0, 0.5, 1.0 / 3.0, 0.25, 0.2, 1.0 / 6.0];
        // Eight to a row, so that a masked index needs no check.
        let mut factors = [[1.0; 8]; 4];
        for i in 0..self.dimension + 1 {
            let scaled = self.degree as f64 * at[i];
            for k in 0..self.degree {
                factors[i][k + 1] = factors[i][k] * (scaled - k as f64) * RECIPROCALS[k];
            }
        }
        self.nodes.iter().map(move |node| {
            let factor = |i: usize| factors[i][usize::from(node[i] & 7)];
            factor(0) * factor(1) * (factor(2) * factor(3))
        })
    }

    /// The factors of the basis functions at one point, and their first and second derivatives.
    fn differentiated_factors(&self, at: &Barycentric) -> [Factors; 3] {
        let p = self.degree as f64;
        let mut tables: [Factors; 3] = [1.0, 0.0, 0.0].map(|start| [[start; MAX_DEGREE + 1]; 4]);
        for i in 0..=self.dimension {
            for k in 0..self.degree {
                for order in 0..3 {
                    let lower = if order > 0 { order as f64 * p * tables[order - 1][i][k] } else { 0.0 };
                    tables[order][i][k + 1] =
                        (tables[order][i][k] * (p * at[i] - k as f64) + lower) / (k + 1) as f64;
                }
            }
        }
        tables
    }

    /// Every basis function's jet at one point, entry by entry, for as many entries as `jets` holds:
    /// the value, the derivatives by λ₁…λ_D with λ₀ = 1 − Σ λ_d, and the second derivatives for d ≥ e.
    pub fn jets(&self, at: &Barycentric, jets: &mut [f64]) {
        let tables = self.differentiated_factors(at);
        let count = self.node_count();
        let seconds = jets.len() / count - 1 - self.dimension;
        for (index, node) in self.nodes.iter().enumerate() {
            // The function is a product a b c d of factors in λ₀…λ₃, each with its two derivatives.
            let factor = |i: usize| {
                let k = node[i] as usize;
                [tables[0][i][k], tables[1][i][k], tables[2][i][k]]
            };
            let (a, b, c, d) = (factor(0), factor(1), factor(2), factor(3));
            let by = |i: usize, j: usize, k: usize, l: usize| a[i] * b[j] * c[k] * d[l];
            // Along λ_d, λ₀ falls as λ_d rises.
            let (back, back_twice) = (by(1, 0, 0, 0), by(2, 0, 0, 0));
            let first = [by(0, 1, 0, 0) - back, by(0, 0, 1, 0) - back, by(0, 0, 0, 1) - back];
            let mixed = [by(1, 1, 0, 0), by(1, 0, 1, 0), by(1, 0, 0, 1)];
            let both = |plain: f64, d: usize, e: usize| plain - mixed[d] - mixed[e] + back_twice;
            let second = [
                both(by(0, 2, 0, 0), 0, 0),
                both(by(0, 1, 1, 0), 1, 0),
                both(by(0, 0, 2, 0), 1, 1),
                both(by(0, 1, 0, 1), 2, 0),
                both(by(0, 0, 1, 1), 2, 1),
                both(by(0, 0, 0, 2), 2, 2),
            ];
            jets[index] = by(0, 0, 0, 0);
            (0..self.dimension).for_each(|d| jets[(1 + d) * count + index] = first[d]);
            (0..seconds).for_each(|pair| jets[(1 + self.dimension + pair) * count + index] = second[pair]);
        }
    }

    /// The polynomial with these nodal values, at one point.
    pub fn evaluate(&self, coefficients: &[f64], at: &Barycentric) -> f64 {
        self.basis(at).zip(coefficients).map(|(value, coefficient)| value * coefficient).sum()
    }

    /// One row per basis function, with its values at the nodes of `other`.
    pub fn interpolation(&self, other: &Self) -> &[f64] {
        self.interpolations[other.degree - 1]
            .get_or_init(|| transpose(&self.at_nodes_of(other), self.node_count()))
    }

    pub fn mean(&self, nodal: &[f64]) -> f64 {
        dense::dot(&self.means, nodal)
    }

    /// The mean of the product of two polynomials.
    #[inline]
    pub fn mean_product(&self, a: &[f64], b: &[f64]) -> f64 {
        let mut moments = [0.0; MAX_NODES];
        combine(&mut moments[..a.len()], a, &self.mass);
        dense::dot(&moments[..a.len()], b)
    }

    /// This element's basis at the nodes of `other`, one row per node: the matrix of interpolation.
    pub fn at_nodes_of(&self, other: &Self) -> Vec<f64> {
        let mut matrix = vec![0.0; other.node_count() * self.node_count()];
        for (node, row) in matrix.chunks_exact_mut(self.node_count()).enumerate() {
            self.values(&other.node(node), row);
        }
        matrix
    }
}
