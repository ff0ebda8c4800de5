//! Seepage through a porous body, or a potential flow: v = −K∇p and ∇·v = q.

use super::Diffusion;
use super::flow::steady_field;
use crate::formula::{Expr, NamedExpr};
use crate::law::{BoundaryLaw, Field, Unknown, Vector};

pub struct Darcy {
    /// K
    pub conductivity: Diffusion,
    /// q
    pub source: NamedExpr,
    /// Values of p, and influxes −v·n.
    pub boundary: Vec<BoundaryLaw>,
}

impl Darcy {
    pub fn velocity(&self, p: Unknown) -> Vector {
        -self.conductivity.times(&p.grad(), &Vector::from_fn(p.dimension, |_| Expr::zero()))
    }

    pub fn field(&self, p: Unknown) -> Field {
        let formulas: Vec<_> = self.conductivity.formulas().chain([&self.source]).cloned().collect();
        Field {
            requirements: self.conductivity.requirements(p.dimension),
            ..steady_field(self.velocity(p), self.source.expr.clone(), self.boundary.clone(), &formulas)
        }
    }
}
