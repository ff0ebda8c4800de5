//! Real and complex numbers behind one trait. A complex number fills one SIMD register.

use std::ops::{Add, Mul, Sub};

pub trait Scalar:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self>
{
    /// A real type keeps the real part.
    fn from_complex(value: Complex) -> Self;
    fn real(value: f64) -> Self {
        Self::from_complex(Complex(value, 0.0))
    }
    fn real_part(self) -> f64;
    fn with_real_part(self, value: f64) -> Self;
    /// |Re| + |Im|: within √2 of the modulus, and free of overflow.
    fn size(self) -> f64;
    fn reciprocal(self) -> Self;
    /// The numbers that a vector of reals holds.
    fn view(reals: &[f64]) -> &[Self];
    fn view_mut(reals: &mut [f64]) -> &mut [Self];
    /// Σ a b
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self;
}

impl Scalar for f64 {
    fn from_complex(value: Complex) -> Self {
        value.0
    }
    fn real_part(self) -> f64 {
        self
    }
    fn with_real_part(self, value: f64) -> Self {
        value
    }
    fn size(self) -> f64 {
        self.abs()
    }
    fn reciprocal(self) -> Self {
        1.0 / self
    }
    fn view(reals: &[f64]) -> &[Self] {
        reals
    }
    fn view_mut(reals: &mut [f64]) -> &mut [Self] {
        reals
    }
    #[inline(always)]
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self {
        pairs.fold(0.0, |sum, (a, b)| sum + a * b)
    }
}

/// The real and the imaginary part.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(C)]
pub struct Complex(pub f64, pub f64);

impl Scalar for Complex {
    fn from_complex(value: Complex) -> Self {
        value
    }
    fn real_part(self) -> f64 {
        self.0
    }
    fn with_real_part(self, value: f64) -> Self {
        Self(value, self.1)
    }
    fn size(self) -> f64 {
        self.0.abs() + self.1.abs()
    }
    fn reciprocal(self) -> Self {
        let scale = 1.0 / self.size();
        let Self(real, imaginary) = self * scale;
        Self(real, -imaginary) * (scale / (real * real + imaginary * imaginary))
    }
    fn view(reals: &[f64]) -> &[Self] {
        // SAFETY: `Complex` is laid out as two `f64`.
        unsafe { std::slice::from_raw_parts(reals.as_ptr().cast(), reals.len() / 2) }
    }
    fn view_mut(reals: &mut [f64]) -> &mut [Self] {
        // SAFETY: as in `view`.
        unsafe { std::slice::from_raw_parts_mut(reals.as_mut_ptr().cast(), reals.len() / 2) }
    }
    #[inline(always)]
    fn sum_of_products(pairs: impl Iterator<Item = (Self, Self)>) -> Self {
        // Σ Re a · b + i Σ Im a · b swaps the lanes once, not once per term.
        let (by_real, by_imaginary) = pairs
            .fold((Self::default(), Self::default()), |sums, (a, b)| (sums.0 + b * a.0, sums.1 + b * a.1));
        by_real + Self(-by_imaginary.1, by_imaginary.0)
    }
}

impl Add for Complex {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0, self.1 + other.1)
    }
}

impl Sub for Complex {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0, self.1 - other.1)
    }
}

impl Mul<f64> for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self(self.0 * factor, self.1 * factor)
    }
}

impl Mul for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self * other.0 + Self(-self.1, self.0) * other.1
    }
}
