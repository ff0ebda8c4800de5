//! Homogeneous polynomials in two variables: the leading term of an interpolation error.

use crate::mesh::Point;
use crate::mesh::remesh::SymmetricTensor;

/// One more than the highest degree of the primal solution.
pub const MAX_ORDER: usize = 5;

const BINOMIALS: [[f64; MAX_ORDER + 1]; MAX_ORDER + 1] = [
    [1.0, 0.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, 1.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, 2.0, 1.0, 0.0, 0.0, 0.0],
    [1.0, 3.0, 3.0, 1.0, 0.0, 0.0],
    [1.0, 4.0, 6.0, 4.0, 1.0, 0.0],
    [1.0, 5.0, 10.0, 10.0, 5.0, 1.0],
];

/// Σ_k coefficients[k] x^(order − k) y^k
#[derive(Debug, Clone, Copy)]
pub struct Homogeneous {
    pub order: usize,
    pub coefficients: [f64; MAX_ORDER + 1],
}

impl Homogeneous {
    pub fn scaled(&self, factor: f64) -> Self {
        Self { coefficients: self.coefficients.map(|coefficient| factor * coefficient), ..*self }
    }

    /// The form of `map · (x, y)`, by Horner's rule.
    pub fn mapped(&self, map: &[[f64; 2]; 2]) -> Self {
        let times = |factor: &[f64; MAX_ORDER + 1], [x, y]: [f64; 2]| -> [f64; MAX_ORDER + 1] {
            std::array::from_fn(|k| x * factor[k] + if k > 0 { y * factor[k - 1] } else { 0.0 })
        };
        let (mut sum, mut power) = ([0.0; MAX_ORDER + 1], [0.0; MAX_ORDER + 1]);
        (sum[0], power[0]) = (self.coefficients[0], 1.0);
        for coefficient in &self.coefficients[1..=self.order] {
            (sum, power) = (times(&sum, map[0]), times(&power, map[1]));
            sum = std::array::from_fn(|k| sum[k] + coefficient * power[k]);
        }
        Self { coefficients: sum, ..*self }
    }

    /// With T the symmetric tensor of the form, the matrix Σ T_{i…} T_{j…}. It says along which directions the
    /// form varies, and its trace ‖T‖² does not change under rotation.
    pub fn moments(&self) -> SymmetricTensor {
        let entry = |k: usize| self.coefficients[k] / BINOMIALS[self.order][k];
        (0..self.order).fold(SymmetricTensor::default(), |sum, k| {
            sum + SymmetricTensor::outer(&[entry(k), entry(k + 1)]) * BINOMIALS[self.order - 1][k]
        })
    }
}

/// The change of shape that makes an interpolation error least, at equal area.
#[derive(Clone, Copy)]
pub struct Stretch {
    /// The factor on lengths along `axis`, at most 1. Lengths across it are divided by it.
    pub squeeze: f64,
    pub axis: Point<2>,
    /// The factor on the squared error.
    pub gain: f64,
}

/// Minimises Σ ‖T‖² over the maps of determinant 1, whose aspect ratio is at most `most`.
///
/// At the minimum the summed moments are a multiple of the identity; for Hessians that gives the metric |H|.
/// Each step would balance the moments of a x^m + b y^m exactly, and falls short for other forms.
pub fn best_stretch(forms: &[Homogeneous], most: f64) -> Stretch {
    const STEPS: usize = 3;
    let moments = |squeeze: f64, [x, y]: Point<2>| {
        let map = [[x * squeeze, -y / squeeze], [y * squeeze, x / squeeze]];
        forms.iter().fold(SymmetricTensor::default(), |sum, form| sum + form.mapped(&map).moments())
    };
    let mut stretch = Stretch { squeeze: 1.0, axis: [1.0, 0.0], gain: 1.0 };
    let mut current = forms.iter().fold(SymmetricTensor::default(), |sum, form| sum + form.moments());
    let first = current.trace();
    for _ in 0..STEPS {
        if !current.trace().is_normal() {
            break;
        }
        let ([high, low], [along, across]) = (current * (1.0 / current.trace())).principal();
        if low > 0.8 * high {
            break;
        }
        let step = (low / high).max(1e-8).powf(0.25 / forms[0].order as f64);
        // The step's axes, as the present map carries them, span the new cell.
        let Stretch { squeeze, axis: [x, y], .. } = stretch;
        let image = |[p, q]: Point<2>| {
            SymmetricTensor::outer(&[x * squeeze * p - y * q / squeeze, y * squeeze * p + x * q / squeeze])
        };
        let cell = image([along, across]) * (step * step) + image([-across, along]) * (1.0 / (step * step));
        let ([aspect, _], axis) = cell.adjugate().principal();
        let squeeze = 1.0 / aspect.min(most).sqrt();
        current = moments(squeeze, axis);
        stretch = Stretch { squeeze, axis, gain: current.trace() / first };
    }
    stretch
}
