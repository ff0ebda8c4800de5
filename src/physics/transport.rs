//! A quantity that is carried by a flow, diffuses and reacts.

use crate::formula::{Expr, NamedExpr};
use crate::law::{
    Balance, BoundaryCondition, BoundaryLaw, BoundaryPart, Field, Requirement, Unknown, Vector,
};

#[derive(Debug, Clone)]
pub struct Transport {
    /// ε
    pub diffusion: NamedExpr,
    /// b, one component for each axis.
    pub velocity: Vec<NamedExpr>,
    /// α
    pub decay: NamedExpr,
    /// r
    pub reaction: NamedExpr,
    /// f
    pub source: NamedExpr,
    pub initial: NamedExpr,
    pub exact: Option<NamedExpr>,
    /// The first entry that matches a facet wins. Where none does, the diffusive flux is zero.
    pub boundary: Vec<BoundaryEntry>,
}

#[derive(Debug, Clone)]
pub struct BoundaryEntry {
    pub part: BoundaryPart,
    pub condition: Condition,
}

#[derive(Debug, Clone)]
pub enum Condition {
    /// u = value
    Value(NamedExpr),
    /// ε ∂u/∂n = flux
    Flux(NamedExpr),
    /// ε ∂u/∂n = transfer · (ambient − u)
    Transfer { transfer: NamedExpr, ambient: NamedExpr },
}

impl Transport {
    /// ∂u/∂t − ∇·(ε∇u) = f − b·∇u − αu − r
    pub fn balance(&self, u: Unknown) -> Balance {
        let velocity = Vector(self.velocity.iter().map(|component| component.expr.clone()).collect());
        Balance {
            storage: u.value(),
            flux: -(&self.diffusion.expr * u.grad()),
            source: &self.source.expr
                - velocity.dot(&u.grad())
                - &self.decay.expr * u.value()
                - &self.reaction.expr,
        }
    }

    fn boundary_condition(condition: &Condition, u: &Expr) -> BoundaryCondition {
        match condition {
            Condition::Value(value) => BoundaryCondition::Value(value.clone()),
            Condition::Flux(flux) => BoundaryCondition::Influx(flux.clone()),
            Condition::Transfer { transfer, ambient } => {
                let origins = [transfer.clone(), ambient.clone()].into();
                BoundaryCondition::Influx(NamedExpr::derived(&origins, &transfer.expr * (&ambient.expr - u)))
            }
        }
    }

    pub fn field(&self, u: Unknown) -> Field {
        let boundary_law = |entry: &BoundaryEntry| BoundaryLaw {
            part: entry.part.clone(),
            condition: Self::boundary_condition(&entry.condition, &u.value()),
        };
        let coefficients = [&self.diffusion].into_iter().chain(&self.velocity);
        Field {
            balance: self.balance(u),
            boundary: self.boundary.iter().map(boundary_law).collect(),
            initial: self.initial.clone(),
            exact: self.exact.clone(),
            coefficients: coefficients.chain([&self.decay, &self.reaction, &self.source]).cloned().collect(),
            requirements: vec![Requirement {
                formula: self.diffusion.clone(),
                complaint: "must not be negative, but is",
            }],
            degree_reduction: 0,
        }
    }
}
