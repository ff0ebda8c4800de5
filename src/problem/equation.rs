//! The coefficients, and the data that follows from an exact solution.

use super::context::{Context, Uses, check_size};
use super::file::{ProblemFile, TimeSpec};
use super::limits::MAX_STEPS;
use super::{Equation, Time};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::{Error, Result};

const DEFAULT_STEPS: usize = 8;

pub fn time(spec: &TimeSpec, context: &Context) -> Result<Time> {
    let steps = spec.steps.unwrap_or(DEFAULT_STEPS);
    if !(1..=MAX_STEPS).contains(&steps) {
        let message =
            format!("must be from 1 to {MAX_STEPS}; a few are enough, since the run adds what it needs");
        return Err(Error::input("time.steps", message));
    }
    Ok(Time { end: context.positive("time.end", &spec.end)?, steps })
}

pub fn equation(file: &ProblemFile, context: &Context, notes: &mut Vec<String>) -> Result<Equation> {
    let mut equation = Equation {
        diffusion: context.field("diffusion", &file.diffusion, Uses::Time)?,
        velocity: velocity(file, context)?,
        decay: context.field_or_zero("decay", file.decay.as_ref(), Uses::Time)?,
        reaction: context.field_or_zero("reaction", file.reaction.as_ref(), Uses::Solution)?,
        source: context.field_or_zero("source", file.source.as_ref(), Uses::Time)?,
        initial: context.field_or_zero("initial", file.initial.as_ref(), Uses::Time)?,
        exact: file.exact.as_ref().map(|exact| context.field("exact", exact, Uses::Time)).transpose()?,
    };
    if let Some(exact) = &equation.exact {
        if file.source.is_none() {
            equation.source = NamedExpr::new("exact", manufactured_source(&equation, &exact.expr)?);

            let has_pieces = equation.diffusion.expr.can_jump()
                || exact.expr.can_jump()
                || (0..context.dimension).any(|axis| exact.expr.derivative(Variable::Space(axis)).can_jump());
            let proviso = if has_pieces {
                ", piece by piece: u and its flux must not jump between the pieces"
            } else {
                ""
            };
            notes.push(format!("The source is derived from the exact solution{proviso}."));
        }
        if file.initial.is_none() && !context.steady {
            equation.initial = exact.clone();
            notes.push("The initial value is taken from the exact solution.".into());
        }
    }
    equation.initial.expr = equation.initial.expr.substitute(Variable::Time, &Expr::constant(0.0));
    Ok(equation)
}

fn velocity(file: &ProblemFile, context: &Context) -> Result<Vec<NamedExpr>> {
    use super::either::Formula::Number;
    let dimension = context.dimension;
    let given = file.velocity.as_deref().filter(|components| !matches!(components, [Number(0.0)]));
    if let Some(components) = given.filter(|components| components.len() != dimension) {
        let example = ["[1]", "[1, 0]", "[1, 0, 0]"][dimension - 1];
        let message = format!(
            "needs one component per dimension, such as {example}: the domain has {dimension}, this has {}",
            components.len()
        );
        return Err(Error::input("velocity", message));
    }
    let component = |axis: usize| {
        context.field_or_zero(&format!("velocity[{axis}]"), given.map(|all| &all[axis]), Uses::Time)
    };
    (0..dimension).map(component).collect()
}

/// f = ∂u/∂t + b·∇u − ∇·(ε∇u) + αu + r(u)
fn manufactured_source(equation: &Equation, exact: &Expr) -> Result<Expr> {
    let mut source = exact.derivative(Variable::Time)
        + equation.decay.expr.clone() * exact.clone()
        + equation.reaction.expr.substitute(Variable::U, exact);
    for (axis, velocity) in equation.velocity.iter().enumerate() {
        let slope = exact.derivative(Variable::Space(axis));
        check_size("exact", &slope)?;
        let flux = equation.diffusion.expr.clone() * slope.clone();
        source = source + velocity.expr.clone() * slope - flux.derivative(Variable::Space(axis));
        check_size("exact", &source)?;
    }
    Ok(source)
}
