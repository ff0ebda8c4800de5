//! Vector notation, so that a balance reads as it does in a textbook.

use crate::formula::{Derivative, Expr, Variable};
use std::ops::{Add, Mul, Neg, Sub};

/// A field that is solved for.
#[derive(Debug, Clone, Copy)]
pub struct Unknown {
    pub number: usize,
    pub dimension: usize,
}

impl Unknown {
    pub fn value(self) -> Expr {
        Expr::variable(Variable::Field(self.number, Derivative::Value))
    }

    pub fn grad(self) -> Vector {
        Vector::from_fn(self.dimension, |axis| {
            Expr::variable(Variable::Field(self.number, Derivative::First(axis as u8)))
        })
    }
}

/// One expression for each axis.
#[derive(Debug, Clone)]
pub struct Vector(pub Vec<Expr>);

impl Vector {
    pub fn from_fn(dimension: usize, component: impl Fn(usize) -> Expr) -> Self {
        Self((0..dimension).map(component).collect())
    }

    /// The outward unit normal of the boundary.
    pub fn normal(dimension: usize) -> Self {
        Self::from_fn(dimension, |axis| Expr::variable(Variable::Normal(axis)))
    }

    pub fn map(&self, change: impl Fn(&Expr) -> Expr) -> Self {
        Self(self.0.iter().map(change).collect())
    }

    pub fn dot(&self, other: &Self) -> Expr {
        self.0.iter().zip(&other.0).map(|(a, b)| a * b).sum()
    }

    pub fn div(&self) -> Expr {
        self.0.iter().enumerate().map(|(axis, component)| component.total_derivative(axis)).sum()
    }
}

impl Add for Vector {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(a, b)| a + b).collect())
    }
}

impl Sub for Vector {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Vector {
    type Output = Self;

    fn neg(self) -> Self {
        self.map(|component| -component)
    }
}

impl Mul<Vector> for &Expr {
    type Output = Vector;

    fn mul(self, vector: Vector) -> Vector {
        vector.map(|component| self * component)
    }
}
