//! Which fields of a law are those of a computed flow.

use super::{Field, Law, Vector};
use crate::formula::Expr;

/// The flow's fields follow those of the species, and the pressure is the last. They store nothing.
#[derive(Debug, Clone)]
pub struct FlowFields {
    pub first: usize,
    pub pressure: usize,
    pub velocity: Vector,
    /// For a viscous flow, whose other fields are the components of the velocity.
    pub fluid: Option<Fluid>,
    /// Whether no boundary gives the pressure, which then has mean zero.
    pub floats: bool,
}

#[derive(Debug, Clone, Copy)]
pub struct Fluid {
    pub viscosity: f64,
    pub density: f64,
}

impl Law {
    /// The number of fields that are not the flow's.
    pub fn species_count(&self) -> usize {
        self.flow.as_ref().map_or(self.fields.len(), |flow| flow.first)
    }

    pub fn is_flow(&self, field: usize) -> bool {
        (self.species_count()..self.fields.len()).contains(&field)
    }

    /// Whether the law is nonlinear only through a viscous flow's velocity, as a factor. The remainder of its
    /// linearisation then has that velocity's error, and not its gradient's, and so is of higher order than the estimate.
    pub fn is_linear_but_for_convection(&self) -> bool {
        let is_linear = |expr: &Expr| expr.summands(&|field| !self.is_flow(field)).nonlinear.is_zero();
        self.is_viscous(self.species_count())
            && self.fields.iter().flat_map(Field::expressions).all(is_linear)
    }

    /// The law with a viscous flow's sources reduced to their forces, for finding what a rule has to follow. Its other
    /// terms are smooth: v_r / r has no pole, since v_r vanishes on the axis.
    pub fn with_forces_alone(&self) -> Self {
        let mut law = self.clone();
        for (_, field) in law.fields.iter_mut().enumerate().filter(|own| self.is_viscous(own.0)) {
            field.balance.source = field.coefficients.iter().map(|force| force.expr.clone()).sum();
        }
        law
    }

    /// Whether a field is the velocity or the pressure of a viscous flow.
    pub fn is_viscous(&self, field: usize) -> bool {
        self.is_flow(field) && self.flow.as_ref().is_some_and(|flow| flow.fluid.is_some())
    }
}
