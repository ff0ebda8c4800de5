//! Quadrature rules with positive weights and interior points.

use crate::mesh::Barycentric;
use std::sync::OnceLock;

const MAX_EXACTNESS: usize = 24;

/// A rule for the mean over a simplex: its weights sum to 1.
#[derive(Debug, Clone, Default)]
pub struct Rule {
    pub points: Vec<Barycentric>,
    pub weights: Vec<f64>,
}

impl Rule {
    /// A small rule that is exact for polynomials up to the degree `exactness`, in dimension 0 to 3.
    pub fn get(dimension: usize, exactness: usize) -> &'static Self {
        static RULES: [[OnceLock<Rule>; MAX_EXACTNESS + 1]; 4] =
            [const { [const { OnceLock::new() }; MAX_EXACTNESS + 1] }; 4];
        RULES[dimension][exactness].get_or_init(|| {
            Self::symmetric(dimension, exactness)
                .unwrap_or_else(|| Self::collapsed(dimension, exactness / 2 + 1))
        })
    }

    /// This rule of a facet, in the coordinates of the cell in which the facet lies opposite vertex `facet`.
    pub fn on_facet(&self, facet: usize) -> Self {
        let lift = |at: &Barycentric| {
            std::array::from_fn(|i| if i == facet { 0.0 } else { at[i - usize::from(i > facet)] })
        };
        Self { points: self.points.iter().map(lift).collect(), weights: self.weights.clone() }
    }

    /// The rules of Witherden and Vincent, whose simplex spans −1…1.
    fn symmetric(dimension: usize, exactness: usize) -> Option<Self> {
        fn convert<const N: usize>((weights, points): (Vec<f64>, Vec<[f64; N]>)) -> Rule {
            let total: f64 = weights.iter().sum();
            let barycentric = |point: &[f64; N]| {
                let mut at = [1.0, 0.0, 0.0, 0.0];
                for axis in 0..N {
                    at[axis + 1] = (point[axis] + 1.0) / 2.0;
                    at[0] -= at[axis + 1];
                }
                at
            };
            Rule {
                points: points.iter().map(barycentric).collect(),
                weights: weights.iter().map(|weight| weight / total).collect(),
            }
        }
        // These two have points on the boundary, or 6e-10 from it, where data may jump.
        let exactness = exactness + usize::from(matches!((dimension, exactness), (2, 16) | (3, 9)));
        match dimension {
            2 => fenris_quadrature::polyquad::triangle(exactness).ok().map(convert),
            3 => fenris_quadrature::polyquad::tetrahedron(exactness).ok().map(convert),
            _ => None,
        }
    }

    /// Gauss rules along the edges of a cube that is collapsed onto the simplex; exact to degree 2 `count` − 1.
    fn collapsed(dimension: usize, count: usize) -> Self {
        let mut rule = Self { points: vec![[1.0, 0.0, 0.0, 0.0]], weights: vec![1.0] };
        for level in 1..=dimension {
            let mut cone = Self::default();
            for (height, factor) in gauss_legendre(count + level / 2) {
                for (base, weight) in rule.points.iter().zip(&rule.weights) {
                    let mut at = base.map(|coordinate| coordinate * (1.0 - height));
                    at[level] = height;
                    cone.points.push(at);
                    cone.weights.push(weight * factor * level as f64 * (1.0 - height).powi(level as i32 - 1));
                }
            }
            rule = cone;
        }
        rule
    }
}

/// The Legendre polynomial of this degree, shifted to 0…1, where it ends at 1.
pub fn legendre(degree: usize, at: f64) -> f64 {
    let (mut previous, mut current) = (0.0, 1.0);
    for n in (0..degree).map(|n| n as f64) {
        (previous, current) =
            (current, ((2.0 * n + 1.0) * (2.0 * at - 1.0) * current - n * previous) / (n + 1.0));
    }
    current
}

/// (point, weight) of the Gauss rule on 0…1, in rising order.
pub fn gauss_legendre(count: usize) -> Vec<(f64, f64)> {
    let (weights, points) = fenris_quadrature::univariate::gauss(count);
    let mut rule: Vec<_> = points.iter().zip(weights).map(|([x], w)| ((x + 1.0) / 2.0, w / 2.0)).collect();
    if rule[0].0 > 0.5 {
        rule.reverse();
    }
    rule
}
