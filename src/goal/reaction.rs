//! What holds a field at its boundary value, read from the residual of the discrete equations.
//!
//! Tested with a function that is −1 on a part of that boundary, the residual is the flux into the domain there. It
//! converges like the square of the energy error. The dual solution takes the same boundary values.

use crate::fem::Integrator;
use crate::law::BoundaryPart;
use crate::solve::{DofHandler, Facet};

pub struct Reaction {
    pub part: BoundaryPart,
    /// The fields whose fluxes are summed, each with its factor.
    pub factors: Vec<(usize, f64)>,
    /// 1 where the part's condition holds, if it has one.
    pub indicator: Option<Integrator>,
}

impl Reaction {
    pub fn new(part: BoundaryPart, factors: Vec<(usize, f64)>) -> Self {
        Self { indicator: part.indicator().map(|indicator| Integrator::new(&[indicator])), part, factors }
    }

    pub fn factor(&self, field: usize) -> f64 {
        self.factors.iter().find(|pair| pair.0 == field).map_or(0.0, |pair| pair.1)
    }

    /// Whether it has the flux of a field through a facet.
    pub fn covers(&self, handler: &DofHandler, field: usize, facet: &Facet) -> bool {
        self.factor(field) != 0.0 && handler.has_value(field, facet) && handler.is_on(facet, &self.part)
    }

    /// The nodes of those facets.
    pub fn nodes(&self, handler: &DofHandler, field: usize, degree: usize) -> Vec<u32> {
        let (space, covered) = (
            handler.space(field, degree),
            handler.facets.iter().filter(|facet| self.covers(handler, field, facet)),
        );
        covered.flat_map(|facet| space.on_facet(facet.cell, facet.index)).collect()
    }
}
