//! The degrees of a problem that names none, from how smooth its data lets the solution be.

use super::file::MethodSpec;
use crate::formula::Expr;
use crate::law::{Field, Law, UNBOUNDED};
use crate::solve::Stabilization;

/// What the choice depends on besides the law.
#[derive(Clone, Copy)]
pub struct Purpose {
    pub steady: bool,
    /// The error in a norm falls with the power p + 1, and that of other goals with 2p + 1, so it gains less from p.
    pub goal_is_norm: bool,
}

/// In space and in time.
pub fn degrees(spec: &MethodSpec, law: &Law, Purpose { steady, goal_is_norm }: Purpose) -> [usize; 2] {
    let is_high = (!goal_is_norm || only_drifts(&law.fields[0]))
        && spec.stabilization != Some(Stabilization::ShockCapturing)
        && (law.dimension == 1 || !law.fields.iter().any(carries_a_jump));
    // Long marches in the plane gain most. A steady run is soon over at either degree, and P3 is dear in 3D.
    let is_cubic = is_high && !steady && law.dimension == 2 && is_smooth(law);
    let degree = spec.degree.unwrap_or(match spec.dual_degree {
        Some(2) => 1,
        // A viscous flow is smooth but for its corners.
        None if law.is_viscous(law.species_count()) => 3,
        None if is_cubic && spec.refine.is_none() => 3,
        _ => 2,
    });
    [degree, spec.time_degree.unwrap_or(if is_high && degree > 1 { 2 } else { 1 })]
}

/// With no source to renew it, the solution keeps every error in phase, and high degrees make those far smaller.
fn only_drifts(field: &Field) -> bool {
    is_carried(field) && field.processes.supply.iter().all(Expr::is_zero)
}

fn is_carried(field: &Field) -> bool {
    field.processes.carried.iter().flat_map(|flux| &flux.0).any(|part| !part.is_zero())
}

/// A front that a flow takes across a plane or a volume needs short steps of any degree.
fn carries_a_jump(field: &Field) -> bool {
    field.initial.expr.can_jump() && is_carried(field)
}

/// One species, with no jump in its data and no reaction that could steepen it.
fn is_smooth(law: &Law) -> bool {
    let field = &law.fields[0];
    let values = field.boundary.iter().filter_map(|entry| entry.value());
    let is_linear = field.expressions().all(|expr| expr.summands(&|own| own == 0).nonlinear.is_zero());
    let mut data = field.coefficients.iter().chain(values).chain([&field.initial]);
    law.species_count() == 1
        && is_linear
        && field.bounds == UNBOUNDED
        && field.point_sources.is_empty()
        && !data.any(|own| own.expr.can_jump())
}
