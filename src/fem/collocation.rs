//! Galerkin methods in time, written as collocation.
//!
//! dG(r) is collocation at the r + 1 Radau points and cG(r + 1) at the r + 1 Gauss points, once the source is
//! replaced by its projection onto degree r. Either reads, at each stage j,
//! Σ_l coupling[j][l] (U_l − U_start) / k + L U_j = f_j.
//! Positions run from 0 to 1 through the slab, forwards in time, and *modes* are Legendre coefficients.

use super::{gauss_legendre, legendre};
use crate::linalg::dense::{add_scaled, inverse};

/// dG(2) has three modes, and its dual and enriched solutions have four.
pub const MAX_MODES: usize = 4;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Interval {
    pub start: f64,
    pub end: f64,
}

impl Interval {
    /// The one slab of a steady problem; its length leaves integrals unchanged.
    pub const STEADY: Self = Self { start: 0.0, end: 1.0 };

    pub fn length(&self) -> f64 {
        self.end - self.start
    }

    pub fn time(&self, position: f64) -> f64 {
        (1.0 - position) * self.start + position * self.end
    }

    pub fn halves(&self) -> [Self; 2] {
        let middle = self.time(0.5);
        [Self { start: self.start, end: middle }, Self { start: middle, end: self.end }]
    }

    /// (position, weight) of a Gauss rule with `count` points on each panel between the `breaks`; the weights sum to 1.
    pub fn gauss_rule(&self, breaks: &[f64], count: usize) -> Vec<(f64, f64)> {
        let inner = breaks.iter().map(|time| (time - self.start) / self.length());
        let ends: Vec<f64> = [0.0].into_iter().chain(inner).chain([1.0]).collect();
        let rule = gauss_legendre(count);
        let panel = |ends: &[f64]| {
            let (start, length) = (ends[0], ends[1] - ends[0]);
            rule.iter().map(move |(at, weight)| (start + at * length, weight * length))
        };
        ends.windows(2).flat_map(panel).collect()
    }
}

/// The Legendre polynomials at the start of a slab.
pub const MODES_AT_START: [f64; MAX_MODES] = [1.0, -1.0, 1.0, -1.0];

/// The Legendre polynomials at a position.
pub fn modes_at(position: f64) -> [f64; MAX_MODES] {
    std::array::from_fn(|mode| legendre(mode, position))
}

/// What a sample with this quadrature weight adds to each mode.
pub fn mode_weights(position: f64, weight: f64) -> [f64; MAX_MODES] {
    std::array::from_fn(|mode| (2 * mode + 1) as f64 * weight * legendre(mode, position))
}

#[derive(Debug, Clone)]
pub struct Collocation {
    /// The position of each stage.
    pub positions: Vec<f64>,
    pub weights: Vec<f64>,
    /// Empty for a steady problem.
    pub coupling: Vec<f64>,
    /// Where the march enters the slab: 0, or 1 for a dual problem.
    pub entry: f64,
    /// The Legendre polynomials at each stage.
    pub legendre: Vec<[f64; MAX_MODES]>,
}

impl Collocation {
    pub fn steady() -> Self {
        Self {
            positions: vec![0.0],
            weights: vec![1.0],
            coupling: Vec::new(),
            entry: 0.0,
            legendre: vec![modes_at(0.0)],
        }
    }

    /// dG(degree), forwards or backwards in time.
    pub fn discontinuous(degree: usize, backwards: bool) -> Self {
        // The Radau points are the roots of P_{r+1} − P_r: the end, and one between each two Gauss points.
        let radau = |at: f64| legendre(degree + 1, at) - legendre(degree, at);
        let root = |bracket: &[(f64, f64)]| {
            let (mut low, mut high) = (bracket[0].0, bracket[1].0);
            for _ in 0..60 {
                let middle = 0.5 * (low + high);
                *if (radau(middle) > 0.0) == (radau(low) > 0.0) { &mut low } else { &mut high } = middle;
            }
            low
        };
        Self::new(gauss_legendre(degree + 1).windows(2).map(root).chain([1.0]).collect(), backwards)
    }

    /// cG(degree), forwards or backwards in time.
    pub fn continuous(degree: usize, backwards: bool) -> Self {
        Self::new(gauss_legendre(degree).iter().map(|&(at, _)| at).collect(), backwards)
    }

    fn new(points: Vec<f64>, backwards: bool) -> Self {
        let count = points.len();
        // The Butcher matrix integrates the Lagrange basis of the points from 0 to each point.
        let basis = |l: usize, at: f64| -> f64 {
            (0..count).filter(|&m| m != l).map(|m| (at - points[m]) / (points[l] - points[m])).product()
        };
        let rule = gauss_legendre(count);
        let integral =
            |l: usize, end: f64| rule.iter().map(|(at, weight)| end * weight * basis(l, end * at)).sum();
        let butcher: Vec<f64> = (0..count * count).map(|i| integral(i % count, points[i / count])).collect();
        let positions: Vec<f64> = points.iter().map(|&at| if backwards { 1.0 - at } else { at }).collect();
        Self {
            weights: (0..count).map(|l| integral(l, 1.0)).collect(),
            coupling: inverse(&butcher, count),
            entry: f64::from(backwards),
            legendre: positions.iter().map(|&at| modes_at(at)).collect(),
            positions,
        }
    }

    pub fn stage_count(&self) -> usize {
        self.positions.len()
    }

    /// The Legendre polynomials at a stage, as far as the test functions go.
    #[inline]
    pub fn tested(&self, stage: usize) -> &[f64] {
        &self.legendre[stage][..self.stage_count()]
    }

    /// The factor of −U_start / k in the rate of change at a stage.
    #[inline]
    pub fn start_factor(&self, stage: usize) -> f64 {
        self.coupling[stage * self.stage_count()..][..self.stage_count()].iter().sum()
    }

    /// What each mode of the solution adds to k times the rate of change at a stage.
    #[inline]
    pub fn rate_factors(&self, stage: usize) -> [f64; MAX_MODES] {
        let coupling = &self.coupling[stage * self.stage_count()..][..self.stage_count()];
        std::array::from_fn(|mode| {
            coupling.iter().zip(&self.legendre).map(|(factor, at)| factor * at[mode]).sum()
        })
    }

    /// The modes of the polynomial through the stages: the solution of dG. Vectors lie one after the other.
    pub fn modes(&self, stages: &[f64]) -> Vec<f64> {
        let size = stages.len() / self.stage_count();
        interpolate(&self.positions, &stages.chunks_exact(size).collect::<Vec<_>>())
    }

    /// The modes of the polynomial through the start and the stages: the solution of cG.
    pub fn modes_with_start(&self, start: &[f64], stages: &[f64]) -> Vec<f64> {
        let positions: Vec<f64> = [self.entry].iter().chain(&self.positions).copied().collect();
        interpolate(
            &positions,
            &[start].into_iter().chain(stages.chunks_exact(start.len())).collect::<Vec<_>>(),
        )
    }

    /// (position, weight) of each stage.
    pub fn rule(&self) -> Vec<(f64, f64)> {
        self.positions.iter().copied().zip(self.weights.iter().copied()).collect()
    }
}

fn interpolate(positions: &[f64], vectors: &[&[f64]]) -> Vec<f64> {
    let (count, size) = (positions.len(), vectors[0].len());
    let vandermonde: Vec<f64> =
        (0..count * count).map(|i| legendre(i % count, positions[i / count])).collect();
    let mut modes = vec![0.0; count * size];
    for (mode, factors) in modes.chunks_exact_mut(size).zip(inverse(&vandermonde, count).chunks_exact(count))
    {
        factors.iter().zip(vectors).for_each(|(&factor, vector)| add_scaled(mode, factor, vector));
    }
    modes
}
