//! The ways in which a function is hard to integrate, and the polynomial degree that each demands.

use super::enclosure::{Enclosure, greater, lesser};
use super::lookup::TableSlot;
use std::f64::consts::{FRAC_PI_2, LN_2};

/// A demanded degree approximates to e^−DIGITS, about 10⁻⁷.
pub const DIGITS: f64 = 16.0;

/// A tail below e^−FADED of its peak is ignored.
pub const FADED: f64 = 20.0;

/// More radians than this on one cell are not worth the work: the cell has to be refined anyway.
const HOPELESS: f64 = 1000.0;

/// How a function depends on its argument a.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    /// A jump or a kink at this value.
    Jump(f64),
    /// A jump at every whole number.
    Steps,
    /// A jump or a kink at each knot of this table. On a given range it is replaced by one `Jump`.
    Knots(TableSlot),
    /// Analytic but for a pair of complex points, like atan a.
    Pole { real: f64, imaginary: f64 },
    /// Singular at a real point, like √a. Parts narrower than `negligible`, relative to the cell, are left alone.
    Singular { at: f64, negligible: f64 },
    /// e^(rate a)
    Decay { rate: f64 },
    /// tanh(rate a)
    Saturation { rate: f64 },
    /// sin(rate a)
    Wave { rate: f64 },
}

/// What it takes to integrate a function over a region.
#[derive(Debug, Clone, Copy, Default)]
pub struct Demand {
    /// Of a polynomial that approximates it; infinite across a jump.
    pub degree: f64,
    /// The same for an error relative to its size in this region, where it may have faded.
    pub relative_degree: f64,
    /// The error that is accepted without a try, relative to its variation in this region.
    pub uncertainty: f64,
}

impl Demand {
    pub const UNRESOLVED: f64 = 0.2;

    fn of(degree: f64) -> Self {
        Self { degree, relative_degree: degree, uncertainty: 0.0 }
    }

    /// For a function that has fallen by e^−`fall` from its peak, and so needs fewer digits.
    fn faded(degree: f64, fall: f64) -> Self {
        Self {
            degree: if fall < FADED { degree * (1.0 - fall / FADED).sqrt() } else { 0.0 },
            ..Self::of(degree)
        }
    }

    fn waived(uncertainty: f64) -> Self {
        Self { uncertainty, ..Self::default() }
    }

    pub fn max(self, other: Self) -> Self {
        Self {
            degree: greater(self.degree, other.degree),
            relative_degree: greater(self.relative_degree, other.relative_degree),
            uncertainty: greater(self.uncertainty, other.uncertainty),
        }
    }

    /// For a product of two functions, whose degrees add in part.
    pub fn and(self, other: Self) -> Self {
        let both = self.max(other);
        Self { degree: both.degree + 0.3 * greater(lesser(self.degree, other.degree) - 3.0, 0.0), ..both }
    }
}

/// ln a for a ≥ 1, at most 0.06 too small: the bits of a float are piecewise linear in its logarithm.
fn rough_ln(a: f64) -> f64 {
    LN_2 * ((a.to_bits() >> 32) as f64 / f64::from(1 << 20) - 1023.0)
}

/// Polynomials converge like ρ⁻ⁿ, with ρ the size of the Bernstein ellipse that passes through the singularity.
fn degree_near(argument: &Enclosure, real: f64, imaginary: f64) -> f64 {
    let distance = |end: f64| ((end - real) * (end - real) + imaginary * imaginary).sqrt();
    let sum = distance(argument.low) + distance(argument.high);
    let axis = sum / argument.width();
    let mut size = axis + (axis * axis - 1.0).sqrt();
    if argument.slack > 0.0 {
        // What is not affine in the argument is at best quadratic, and so converges half as fast.
        size = lesser((sum / argument.slack).sqrt(), size);
    }
    if size > 1.001 { DIGITS / rough_ln(size) - 1.0 } else { f64::INFINITY }
}

/// Fits to the decay of the Chebyshev coefficients of e^(w s) and sin(w s) on −1 ≤ s ≤ 1.
fn entire_degree(argument: &Enclosure, rate: f64, oscillates: bool) -> f64 {
    let degree = |w: f64| 2.3 + 5.2 * w.sqrt() + if oscillates { 0.7 * w } else { 0.0 };
    let curved = if argument.slack > 0.0 { 2.0 * degree(rate * argument.slack) - 2.3 } else { 0.0 };
    greater(degree(0.5 * rate * argument.width()), curved)
}

impl Shape {
    /// `cell_width` is the width of the argument's range on the whole cell.
    #[inline]
    pub fn demand(self, argument: &Enclosure, cell_width: f64) -> Demand {
        let width = argument.width();
        if width <= 2.0 * argument.noise || width.is_nan() {
            return Demand::default();
        }
        match self {
            Self::Steps | Self::Wave { .. } if width > HOPELESS => Demand::waived(Demand::UNRESOLVED),
            _ if self.cut(argument).is_some() => Demand::of(f64::INFINITY),
            Self::Jump(_) | Self::Steps | Self::Knots(_) => Demand::default(),
            Self::Pole { real, imaginary } => Demand::of(degree_near(argument, real, imaginary)),
            Self::Singular { at, negligible } => match degree_near(argument, at, 0.0) {
                degree if degree > DIGITS && width < negligible * cell_width && cell_width.is_finite() => {
                    // The milder the singularity, the wider the part and the smaller its error.
                    Demand::waived(5e-7 / negligible.sqrt())
                }
                degree => Demand::of(degree),
            },
            // Beyond 710, eᵃ overflows.
            Self::Decay { .. } if argument.low > 710.0 => Demand::default(),
            Self::Decay { rate } => {
                Demand::faded(entire_degree(argument, rate, false), greater(-argument.high, 0.0))
            }
            Self::Saturation { rate } => {
                let nearest = greater(greater(argument.low, -argument.high), 0.0);
                Demand::faded(degree_near(argument, 0.0, FRAC_PI_2 / rate), 2.0 * rate * nearest)
            }
            Self::Wave { rate } => Demand::of(entire_degree(argument, rate, true)),
        }
    }

    /// A value inside the argument's range at which the function is not smooth.
    #[inline]
    pub fn cut(self, argument: &Enclosure) -> Option<f64> {
        let level = match self {
            Self::Jump(at) | Self::Singular { at, .. } => at,
            Self::Steps => (0.5 * (argument.low + argument.high) + 0.5).floor(),
            _ => return None,
        };
        argument.straddles(level).then_some(level)
    }
}
