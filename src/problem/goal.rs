//! The goal.

use super::context::{Context, Uses};
use super::file::GoalSpec;
use super::{ErrorFrom, Goal, GoalType, Quantity, When, boundary};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::mesh::NamedBoundary;
use crate::{Error, Result};

impl GoalSpec {
    pub fn kind(&self) -> GoalType {
        self.kind.unwrap_or(if self.at.is_some() { GoalType::Point } else { GoalType::Integral })
    }
}

pub fn goal<const D: usize>(
    spec: &GoalSpec,
    has_exact: bool,
    context: &Context,
    names: &[NamedBoundary],
) -> Result<Goal<D>> {
    check_fields(spec, context.steady)?;
    let part = |condition| boundary::part("goal", spec.on.as_ref(), condition, context, names);
    let quantity = match spec.kind() {
        GoalType::Integral => Quantity::Integral {
            of: integrand(spec, context)?,
            on: spec.on.as_ref().map(|_| part(None)).transpose()?,
        },
        GoalType::Point => {
            let missing = || Error::input("goal.at", "is missing; give the point's coordinates in a list");
            let at = context.point("goal.at", spec.at.as_ref().ok_or_else(missing)?)?;
            Quantity::Point { at, radius: radius(spec, context)? }
        }
        GoalType::Flux => Quantity::Flux { on: part(spec.condition.as_ref())? },
        GoalType::L2Error => Quantity::L2Error { from: error_from(spec, has_exact)? },
    };
    let reference = spec.reference.as_ref().map(|formula| context.number("goal.reference", formula));
    Ok(Goal { quantity, when: spec.when.unwrap_or(When::End), reference: reference.transpose()? })
}

/// A field of another type of goal would be ignored, and the answer would not be the one that was meant.
fn check_fields(spec: &GoalSpec, steady: bool) -> Result<()> {
    let (name, own): (&str, &[&str]) = match spec.kind() {
        GoalType::Integral => ("integral", &["of", "where", "on", "reference"]),
        GoalType::Point => ("point", &["at", "radius", "reference"]),
        GoalType::Flux => ("flux", &["on", "where", "reference"]),
        GoalType::L2Error => ("l2-error", &["from"]),
    };
    let given = [
        ("of", spec.of.is_some()),
        ("where", spec.condition.is_some()),
        ("on", spec.on.is_some()),
        ("at", spec.at.is_some()),
        ("radius", spec.radius.is_some()),
        ("from", spec.from.is_some()),
        ("reference", spec.reference.is_some()),
    ];
    if let Some((field, _)) = given.iter().find(|(field, given)| *given && !own.contains(field)) {
        let message = format!(
            "has no meaning for the type \"{name}\", which takes `{}`; remove it, or change `type`",
            own.join("`, `")
        );
        return Err(Error::input(format!("goal.{field}"), message));
    }
    if steady && spec.when == Some(When::All) {
        return Err(Error::input(
            "goal.when",
            "a steady problem has no time to integrate over; remove it, or add `time`",
        ));
    }
    Ok(())
}

fn integrand(spec: &GoalSpec, context: &Context) -> Result<NamedExpr> {
    let mut of = match &spec.of {
        Some(formula) => context.field("goal.of", formula, Uses::Solution)?,
        None => NamedExpr::new("goal.of", Expr::variable(Variable::U)),
    };
    if let Some(condition) = &spec.condition {
        let condition = context.field("goal.where", condition, Uses::Solution)?;
        of.expr = Expr::select(condition.expr, of.expr, Expr::constant(0.0));
    }
    Ok(of)
}

fn radius(spec: &GoalSpec, context: &Context) -> Result<f64> {
    let radius = spec.radius.as_ref().map_or(Ok(0.0), |formula| context.number("goal.radius", formula))?;
    if radius < 0.0 { Err(Error::input("goal.radius", "must not be negative")) } else { Ok(radius) }
}

fn error_from(spec: &GoalSpec, has_exact: bool) -> Result<ErrorFrom> {
    match spec.from {
        Some(ErrorFrom::Exact) if !has_exact => {
            Err(Error::input("goal.from", "there is no exact solution; add `exact`, or use \"enriched\""))
        }
        from => Ok(from.unwrap_or(if has_exact { ErrorFrom::Exact } else { ErrorFrom::Enriched })),
    }
}
