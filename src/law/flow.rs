//! Which fields of a law are those of a computed flow.

use super::{Law, Vector};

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

    /// Whether a field is the velocity or the pressure of a viscous flow.
    pub fn is_viscous(&self, field: usize) -> bool {
        self.is_flow(field) && self.flow.as_ref().is_some_and(|flow| flow.fluid.is_some())
    }
}
