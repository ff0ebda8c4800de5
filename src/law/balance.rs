//! The statement of a model: a balance for each field, with its initial and boundary conditions.

use super::{BoundaryLaw, Vector};
use crate::formula::{Derivative, Expr, NamedExpr, Variable};
use std::sync::Arc;

/// ∂storage/∂t + ∇·flux = source
///
/// The storage may use the values of the fields, and the flux and the source their gradients too.
#[derive(Debug, Clone)]
pub struct Balance {
    pub storage: Expr,
    pub flux: Vector,
    pub source: Expr,
}

/// A field, with all that determines it.
#[derive(Debug, Clone)]
pub struct Field {
    pub balance: Balance,
    /// The first entry that matches a facet holds there. Where none does, no flux passes.
    pub boundary: Vec<BoundaryLaw>,
    /// Does not depend on t.
    pub initial: NamedExpr,
    pub exact: Option<NamedExpr>,
    /// The user's formulas that the balance is made of. They are checked, and named in messages.
    pub coefficients: Arc<[NamedExpr]>,
    pub requirements: Vec<Requirement>,
    /// By how much its degree lies below that of the method, as a pressure's does.
    pub degree_reduction: usize,
}

/// A formula that must not be negative anywhere, such as a diffusion coefficient.
#[derive(Debug, Clone)]
pub struct Requirement {
    pub formula: NamedExpr,
    /// What the message says before it gives the value and the place, such as "must not be negative, but is".
    pub complaint: &'static str,
}

#[derive(Debug, Clone)]
pub struct Law {
    pub dimension: usize,
    pub fields: Vec<Field>,
}

impl Balance {
    /// ∂storage/∂t + ∇·flux − source at a known solution: the source that is missing for it to solve the balance.
    pub fn defect(&self, solution: &[Expr]) -> Expr {
        let at_solution = |expr: &Expr| with_fields(expr, solution);
        at_solution(&self.storage).derivative(Variable::Time) - at_solution(&self.source)
            + self.flux.map(at_solution).div()
    }

    /// Its storage, the components of its flux, and its source.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        [&self.storage, &self.source].into_iter().chain(&self.flux.0)
    }
}

impl Field {
    /// An expression that is derived from the balance, named for messages.
    pub fn named(&self, expr: Expr) -> NamedExpr {
        NamedExpr::derived(&self.coefficients, expr)
    }

    /// The part of the source that depends on no field. It is integrated as data, however sharp it is.
    pub fn load(&self) -> NamedExpr {
        self.named(self.balance.source.summands(&|_| true).free)
    }

    /// The expressions of its balance and its boundary laws that may use fields.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let influxes = self.boundary.iter().filter_map(|entry| Some(&entry.influx()?.expr));
        self.balance.expressions().chain(influxes)
    }
}

impl Law {
    /// Whether every balance and boundary law is affine in all fields together.
    pub fn is_linear(&self) -> bool {
        self.fields.iter().flat_map(Field::expressions).all(Expr::is_affine_in_fields)
    }

    /// An expression at the exact solution, if that is known for every field.
    pub fn at_exact(&self, expr: &Expr) -> Option<Expr> {
        let exact: Option<Vec<Expr>> =
            self.fields.iter().map(|field| Some(field.exact.as_ref()?.expr.clone())).collect();
        Some(with_fields(expr, &exact?))
    }

    /// What is stored of a field at t = 0.
    pub fn initial_storage(&self, field: usize) -> NamedExpr {
        let initial: Vec<Expr> = self.fields.iter().map(|field| field.initial.expr.clone()).collect();
        self.fields[field].initial.with(with_fields(&self.fields[field].balance.storage, &initial))
    }
}

/// The expression with formulas in place of the fields.
fn with_fields(expr: &Expr, fields: &[Expr]) -> Expr {
    let by = |expr: &Expr, axis: u8| expr.derivative(Variable::Space(axis.into()));
    expr.substitute_all(&|variable| match variable {
        Variable::Field(field, Derivative::Value) => Some(fields[field].clone()),
        Variable::Field(field, Derivative::First(axis)) => Some(by(&fields[field], axis)),
        Variable::Field(field, Derivative::Second(a, b)) => Some(by(&by(&fields[field], a), b)),
        _ => None,
    })
}
