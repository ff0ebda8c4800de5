//! Real and complex numbers behind one trait. A complex number fills one SIMD register.

use std::ops::{Add, Mul, Sub};
use wide::f64x2;

pub trait Scalar:
    Copy + Default + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> + Mul<f64, Output = Self>
{
    /// How many `f64` it takes.
    const REALS: usize = size_of::<Self>() / size_of::<f64>();

    /// A real type keeps the real part.
    fn from_complex(value: Complex) -> Self;
    #[inline(always)]
    fn from_real(value: f64) -> Self {
        Self::from_complex(Complex::new(value, 0.0))
    }
    fn real(&self) -> f64;
    fn set_real(&mut self, value: f64);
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
        value.real()
    }
    fn real(&self) -> f64 {
        *self
    }
    fn set_real(&mut self, value: f64) {
        *self = value;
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

/// The arithmetic names its SIMD operations, because the compiler finds none by itself for WebAssembly.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(transparent)]
pub struct Complex([f64; 2]);

impl Complex {
    #[inline(always)]
    pub const fn new(real: f64, imaginary: f64) -> Self {
        Self([real, imaginary])
    }

    #[inline(always)]
    pub fn imaginary(self) -> f64 {
        self.0[1]
    }

    #[inline(always)]
    fn lanes(self) -> f64x2 {
        f64x2::from(self.0)
    }

    #[inline(always)]
    fn swapped(self) -> f64x2 {
        f64x2::from([self.0[1], self.0[0]])
    }
}

impl Scalar for Complex {
    #[inline(always)]
    fn from_complex(value: Complex) -> Self {
        value
    }
    #[inline(always)]
    fn real(&self) -> f64 {
        self.0[0]
    }
    #[inline(always)]
    fn set_real(&mut self, value: f64) {
        self.0[0] = value;
    }
    #[inline(always)]
    fn size(self) -> f64 {
        let [real, imaginary] = self.lanes().abs().to_array();
        real + imaginary
    }
    #[inline(always)]
    fn reciprocal(self) -> Self {
        let scale = 1.0 / self.size();
        let [real, imaginary] = (self * scale).0;
        Self::new(real, -imaginary) * (scale / (real * real + imaginary * imaginary))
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
        let (straight, crossed) = pairs.fold((f64x2::ZERO, f64x2::ZERO), |sums, (a, b)| {
            (sums.0 + a.lanes() * b.lanes(), sums.1 + a.swapped() * b.lanes())
        });
        let (straight, crossed) = (straight.to_array(), crossed.to_array());
        Self::new(straight[0], crossed[0]) + Self::new(-straight[1], crossed[1])
    }
}

impl Add for Complex {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self((self.lanes() + other.lanes()).to_array())
    }
}

impl Sub for Complex {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self((self.lanes() - other.lanes()).to_array())
    }
}

impl Mul<f64> for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self((self.lanes() * factor).to_array())
    }
}

impl Mul for Complex {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let [real, imaginary] = other.0;
        Self((self.lanes() * real + self.swapped() * f64x2::from([-imaginary, imaginary])).to_array())
    }
}
