//! What the models of a steady flow share.

use crate::formula::{Expr, NamedExpr};
use crate::law::{Balance, BoundaryLaw, Field, Processes, UNBOUNDED, Vector};

/// The field of ∇·flux = source, which stores nothing.
pub(super) fn steady_field(
    flux: Vector,
    source: Expr,
    boundary: Vec<BoundaryLaw>,
    coefficients: &[NamedExpr],
) -> Field {
    Field {
        balance: Balance { storage: Expr::zero(), flux, source },
        processes: Processes::default(),
        bounds: UNBOUNDED,
        point_sources: Vec::new(),
        boundary,
        initial: NamedExpr::new("flow", Expr::zero()),
        exact: None,
        coefficients: coefficients.into(),
        requirements: Vec::new(),
        degree_reduction: 0,
    }
}
