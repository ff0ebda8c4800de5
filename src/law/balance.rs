//! The statement of a model: a balance for each field, with its initial and boundary conditions.

use super::{BoundaryLaw, FlowFields, Vector};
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
    pub processes: Processes,
    /// The least and the greatest value that the author says it can take; infinite if none is given.
    pub bounds: [f64; 2],
    pub point_sources: Vec<PointSource>,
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

/// The parts of a balance that fluxes and the mass balance are reported by.
#[derive(Debug, Clone, Default)]
pub struct Processes {
    /// bu, what a flow carries.
    pub carried: Option<Vector>,
    /// Whether that is part of the balance's flux. Otherwise its source holds −b·∇u.
    pub conservative: bool,
    /// Whether the balance's flux holds it, and b is a computed Darcy flow.
    pub holds_seepage: bool,
    /// b·∇u, if the source holds it.
    pub advection: Option<Expr>,
    /// What sources bring, and what reactions take away.
    pub supply: Option<Expr>,
    pub sink: Option<Expr>,
}

/// rate · δ(x − at), as a part of the source.
#[derive(Debug, Clone)]
pub struct PointSource {
    /// Where it stands in the file.
    pub path: String,
    /// Coordinates beyond the dimension are zero.
    pub at: [f64; 3],
    /// Depends on t alone.
    pub rate: NamedExpr,
}

pub const UNBOUNDED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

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
    /// The factor of every integral: 1, or that of a symmetry. The balances and influxes already carry it.
    pub weight: Expr,
    pub flow: Option<FlowFields>,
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

    /// What is to be added to −F·n to get the total flux into the domain, or else the diffusive one.
    pub fn influx_beyond_balance(&self, total: bool) -> Expr {
        match &self.processes.carried {
            Some(carried) if total != self.processes.conservative => {
                let outwards = carried.dot(&Vector::normal(carried.0.len()));
                if total { -outwards } else { outwards }
            }
            _ => Expr::zero(),
        }
    }

    /// The expressions of its balance and its boundary laws that may use fields.
    pub fn expressions(&self) -> impl Iterator<Item = &Expr> {
        let influxes = self.boundary.iter().filter_map(|entry| Some(&entry.influx()?.expr));
        self.balance.expressions().chain(influxes)
    }
}

impl Law {
    pub fn new(dimension: usize, fields: Vec<Field>) -> Self {
        Self { dimension, fields, weight: Expr::constant(1.0), flow: None }
    }

    /// What is integrated over the domain to get the integral of a formula over the whole body.
    pub fn weighted(&self, formula: &NamedExpr) -> NamedExpr {
        formula.with(&self.weight * &formula.expr)
    }

    /// An expression with each field held within its bounds.
    pub fn within_bounds(&self, expr: &Expr) -> Expr {
        expr.substitute_all(&|variable| {
            let Variable::Field(field, Derivative::Value) = variable else { return None };
            let [low, high] =
                self.fields[field].bounds.map(|end| end.is_finite().then(|| Expr::constant(end)));
            let raised = low.iter().fold(Expr::variable(variable), |own, low| own.max(low));
            Some(high.iter().fold(raised, |own, high| own.min(high)))
        })
    }

    /// Whether every balance and boundary law is affine in all fields together.
    pub fn is_linear(&self) -> bool {
        self.fields.iter().flat_map(Field::expressions).all(Expr::is_affine_in_fields)
    }

    /// All of its coefficients and data that depend on t.
    pub fn formulas_in_time(&self) -> Vec<NamedExpr> {
        let of_field = |field: &Field| -> Vec<NamedExpr> {
            let on_boundary = field.boundary.iter().filter_map(|entry| entry.value().or(entry.influx()));
            let given = on_boundary.chain(field.point_sources.iter().map(|source| &source.rate)).cloned();
            field.balance.expressions().map(|expr| field.named(expr.clone())).chain(given).collect()
        };
        self.fields.iter().flat_map(of_field).filter(|own| own.expr.depends_on(Variable::Time)).collect()
    }

    /// An expression at the exact solution, if that is known for every field.
    pub fn at_exact(&self, expr: &Expr) -> Option<Expr> {
        let exact: Option<Vec<Expr>> =
            self.fields.iter().map(|field| Some(field.exact.as_ref()?.expr.clone())).collect();
        Some(with_fields(expr, &exact?))
    }

    /// An expression at the initial values.
    pub fn at_initial(&self, expr: &Expr) -> Expr {
        with_fields(expr, &self.fields.iter().map(|field| field.initial.expr.clone()).collect::<Vec<_>>())
    }

    /// What is stored of a field at t = 0.
    pub fn initial_storage(&self, field: usize) -> NamedExpr {
        self.fields[field].initial.with(self.at_initial(&self.fields[field].balance.storage))
    }
}

/// The expression with formulas in place of the fields.
pub fn with_fields(expr: &Expr, fields: &[Expr]) -> Expr {
    let by = |expr: &Expr, axis: u8| expr.derivative(Variable::Space(axis.into()));
    expr.substitute_all(&|variable| match variable {
        Variable::Field(field, Derivative::Value) => Some(fields[field].clone()),
        Variable::Field(field, Derivative::First(axis)) => Some(by(&fields[field], axis)),
        Variable::Field(field, Derivative::Second(a, b)) => Some(by(&by(&fields[field], a), b)),
        _ => None,
    })
}
