//! An element's basis at the points of a rule, and the integrals of forms over one cell.
//!
//! A *jet* is a function's value, its derivatives by λ₁…λ_D, and then its second derivatives by pairs d ≥ e.
//! A form is an `Integrand` that pairs the jets of the test and the trial function.

use super::combine::combine_strided;
use super::{Lagrange, MAX_DEGREE, MAX_NODES, Rule, combine, transpose};
use crate::linalg::dense::add_scaled;
use std::cell::OnceCell;
use std::rc::Rc;

pub const MAX_JET: usize = 10;

/// Σ_ab integrand[a][b] · (test jet)_a · (trial jet)_b; test functions have no second derivatives, and their
/// values do not meet those of the trial function.
pub type Integrand = [[f64; MAX_JET]; 4];

/// Each layout is made when it is first used: a rule that is fitted to one cell is large, and needs only a few.
type LazyArray = OnceCell<Vec<f64>>;

pub struct Table {
    pub element: &'static Lagrange,
    pub rule: Rc<Rule>,
    /// Entries of a jet; linear elements have no second derivatives.
    pub jet: usize,
    /// [node][point]
    values: LazyArray,
    /// [point][entry of the jet][node]
    jets: LazyArray,
    /// [node][point][entry of the jet]
    jets_by_node: LazyArray,
    /// Weight × value and first derivatives: [point][entry][node].
    tests: LazyArray,
    /// [node][point][entry]
    tests_by_node: LazyArray,
    /// [entry][node][point]
    tests_by_entry: LazyArray,
    /// Weight × value: [point][node].
    weighted_values: LazyArray,
    /// By the trial function's degree, the means of the products of jets: [trial entry][test entry][test node][trial node].
    tensors: [LazyArray; MAX_DEGREE],
}

impl Table {
    pub fn new(element: &'static Lagrange, rule: Rc<Rule>) -> Self {
        let dimension = element.dimension;
        let jet = 1 + dimension + if element.degree > 1 { dimension * (dimension + 1) / 2 } else { 0 };
        let [values, jets, jets_by_node, tests, tests_by_node, tests_by_entry, weighted_values] =
            Default::default();
        let tensors = Default::default();
        Self {
            element,
            rule,
            jet,
            values,
            jets,
            jets_by_node,
            tests,
            tests_by_node,
            tests_by_entry,
            weighted_values,
            tensors,
        }
    }

    /// A row of `width` numbers for each point.
    fn tabulate(&self, width: usize, fill: &dyn Fn(usize, &mut [f64])) -> Vec<f64> {
        let mut table = vec![0.0; self.point_count() * width];
        table.chunks_exact_mut(width).enumerate().for_each(|(point, row)| fill(point, row));
        table
    }

    fn values_by_node(&self) -> Vec<f64> {
        let nodes = self.element.node_count();
        transpose(
            &self.tabulate(nodes, &|point, row| self.element.values(&self.rule.points[point], row)),
            nodes,
        )
    }

    #[inline]
    fn jets_by_point(&self) -> &[f64] {
        self.jets.get_or_init(|| {
            let fill = |point: usize, row: &mut [f64]| self.element.jets(&self.rule.points[point], row);
            self.tabulate(self.jet * self.element.node_count(), &fill)
        })
    }

    #[inline]
    fn tests_by_point(&self) -> &[f64] {
        self.tests.get_or_init(|| {
            let (jets, nodes) = (self.jets_by_point(), self.element.node_count());
            self.tabulate((self.element.dimension + 1) * nodes, &|point, row| {
                add_scaled(row, self.rule.weights[point], &jets[point * self.jet * nodes..][..row.len()]);
            })
        })
    }

    pub fn point_count(&self) -> usize {
        self.rule.weights.len()
    }

    /// The function with these nodal values, at each point.
    #[inline]
    pub fn values(&self, nodal: &[f64], values: &mut Vec<f64>) {
        values.resize(self.point_count(), 0.0);
        combine(values, nodal, self.values.get_or_init(|| self.values_by_node()));
    }

    /// Its jet at each point.
    #[inline]
    pub fn jets(&self, nodal: &[f64], jets: &mut Vec<f64>) {
        jets.resize(self.point_count() * self.jet, 0.0);
        let by_node = || transpose(self.jets_by_point(), self.element.node_count());
        combine(jets, nodal, self.jets_by_node.get_or_init(by_node));
    }

    /// For each basis function, the mean of its value and first derivatives times the D + 1 `factors` at each point.
    #[inline]
    pub fn test(&self, factors: &[f64], means: &mut [f64]) {
        combine(means, factors, self.tests_by_point());
    }

    /// For each basis function, the mean of its value times a function that is given at each point.
    #[inline]
    pub fn moments(&self, values: &[f64], means: &mut [f64]) {
        let weighted = || {
            self.tabulate(self.element.node_count(), &|point, row| {
                self.element.values(&self.rule.points[point], row);
                row.iter_mut().for_each(|value| *value *= self.rule.weights[point]);
            })
        };
        combine(means, values, self.weighted_values.get_or_init(weighted));
    }

    /// The nodal values of the L² projection of a function that is given at each point.
    pub fn project(&self, values: &[f64], nodal: &mut [f64]) {
        let means = &mut [0.0; MAX_NODES][..nodal.len()];
        self.moments(values, means);
        combine(nodal, means, &self.element.inverse_mass);
    }

    /// The mean of an integrand that is the same everywhere and uses the first `used` entries of the trial jet.
    /// This table holds the test functions, which number the matrix's rows.
    pub fn uniform_matrix(&self, trial: &Self, integrand: &Integrand, used: usize, matrix: &mut [f64]) {
        let tested = self.element.dimension + 1;
        let mut factors = [0.0; 4 * MAX_JET];
        for b in 0..used {
            for a in 0..tested {
                factors[b * tested + a] = integrand[a][b];
            }
        }
        let tensors = self.tensors[trial.element.degree - 1].get_or_init(|| self.tensors(trial));
        combine(matrix, &factors[..used * tested], tensors);
    }

    /// The mean of an integrand that is given at each point.
    pub fn matrix(
        &self,
        trial: &Self,
        integrands: &[Integrand],
        used: usize,
        scratch: &mut Vec<f64>,
        matrix: &mut [f64],
    ) {
        let (tested, columns) = (self.element.dimension + 1, trial.element.node_count());
        let rows = integrands.len() * tested;
        scratch.resize(rows * columns, 0.0);
        for (point, integrand) in integrands.iter().enumerate() {
            let jets = &trial.jets_by_point()[point * trial.jet * columns..];
            for a in 0..tested {
                // Second derivatives come only with upwinding, which tests with first derivatives.
                combine(
                    &mut scratch[(point * tested + a) * columns..][..columns],
                    &integrand[a][..if a == 0 { used.min(tested) } else { used }],
                    jets,
                );
            }
        }
        let tests =
            self.tests_by_node.get_or_init(|| transpose(self.tests_by_point(), self.element.node_count()));
        for (row, tests) in matrix.chunks_exact_mut(columns).zip(tests.chunks_exact(rows)) {
            combine(row, tests, scratch);
        }
    }

    /// The mean of (a · the test function's jet) × (b · the trial function's), with a and b given at each point up to
    /// first derivatives. That takes a third of the work of `matrix`.
    pub fn product_matrix(
        &self,
        trial: &Self,
        factors: &dyn Fn(usize) -> [[f64; 4]; 2],
        scratch: &mut Vec<f64>,
        matrix: &mut [f64],
    ) {
        let (tested, nodes, columns) =
            (self.element.dimension + 1, self.element.node_count(), trial.element.node_count());
        let points = self.point_count();
        // The test functions by [node][point], the trial functions by [point][node], and one point's test functions.
        scratch.resize(points * (nodes + columns) + nodes, 0.0);
        let (tests, rest) = scratch.split_at_mut(points * nodes);
        let (trials, own) = rest.split_at_mut(points * columns);
        for (point, trials) in trials.chunks_exact_mut(columns).enumerate() {
            let [a, b] = factors(point);
            combine(own, &a[..tested], &self.tests_by_point()[point * tested * nodes..]);
            own.iter().enumerate().for_each(|(node, &value)| tests[node * points + point] = value);
            combine(trials, &b[..tested], &trial.jets_by_point()[point * trial.jet * columns..]);
        }
        for (row, tests) in matrix.chunks_exact_mut(columns).zip(tests.chunks_exact(points)) {
            combine(row, tests, trials);
        }
    }

    /// Adds the mean of (`test` · the test function's jet) × the trial function × a factor at each point.
    pub fn add_scaled_mass(
        &self,
        trial: &Self,
        test: &[f64; 4],
        factors: &[f64],
        scratch: &mut Vec<f64>,
        matrix: &mut [f64],
    ) {
        let (tested, nodes, points) = (self.element.dimension + 1, self.element.node_count(), factors.len());
        let columns = trial.element.node_count();
        // The factors times the test functions by [node][point], then the trial functions' sums.
        scratch.resize(nodes * (points + columns), 0.0);
        let (weights, sums) = scratch.split_at_mut(nodes * points);
        let by_entry = || transpose(self.tests_by_point(), tested * nodes);
        combine(weights, &test[..tested], self.tests_by_entry.get_or_init(by_entry));
        for (weights, sums) in weights.chunks_exact_mut(points).zip(sums.chunks_exact_mut(columns)) {
            weights.iter_mut().zip(factors).for_each(|(weight, factor)| *weight *= factor);
            combine_strided(sums, weights, trial.jets_by_point(), trial.jet * columns);
        }
        add_scaled(matrix, 1.0, sums);
    }

    fn tensors(&self, trial: &Self) -> Vec<f64> {
        let (tested, size) =
            (self.element.dimension + 1, self.element.node_count() * trial.element.node_count());
        let (mut tensors, mut scratch) = (vec![0.0; trial.jet * tested * size], Vec::new());
        for (index, tensor) in tensors.chunks_exact_mut(size).enumerate() {
            let mut unit = Integrand::default();
            unit[index % tested][index / tested] = 1.0;
            self.matrix(trial, &vec![unit; self.point_count()], trial.jet, &mut scratch, tensor);
        }
        tensors
    }
}
