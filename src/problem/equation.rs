//! The coefficients, and the data that follows from an exact solution.

use super::boundary;
use super::context::{Context, Uses, check_size};
use super::file::{ProblemFile, TimeSpec};
use super::limits::MAX_STEPS;
use crate::adapt::Time;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::Unknown;
use crate::mesh::NamedBoundary;
use crate::physics::Transport;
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

pub fn equation(
    file: &ProblemFile,
    context: &Context,
    names: &[NamedBoundary],
    notes: &mut Vec<String>,
) -> Result<Transport> {
    let mut equation = Transport {
        boundary: Vec::new(),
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
            let balance = equation.balance(Unknown { number: 0, dimension: context.dimension });
            equation.source = NamedExpr::new("exact", balance.defect(std::slice::from_ref(&exact.expr)));
            check_size("exact", &equation.source.expr)?;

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
    equation.boundary =
        boundary::entries(file.boundary.as_deref(), equation.exact.as_ref(), context, names, notes)?;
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
        context.field_or_zero(
            &format!("velocity[{axis}]"),
            file.velocity.iter().flatten().nth(axis),
            Uses::Time,
        )
    };
    (0..dimension).map(component).collect()
}

/// The left side of the equation, applied to `u`.
pub fn typeset(equation: &Transport, steady: bool, u: &str) -> String {
    const NABLA: &str = "<mi mathvariant=\"normal\">∇</mi>";
    const PARTIAL: &str = "<mi mathvariant=\"normal\">∂</mi>";
    let bracket = |content: &str| format!("<mrow><mo>(</mo>{content}<mo>)</mo></mrow>");
    let diffusion = if equation.diffusion.expr.varies_in_space() {
        format!("{NABLA}<mo>·</mo>{}", bracket(&format!("<mi>ε</mi>{NABLA}{u}")))
    } else {
        format!("<mi>ε</mi><mi mathvariant=\"normal\">Δ</mi>{u}")
    };
    let argument = if equation.reaction.expr.depends_on(Variable::U) { bracket(u) } else { String::new() };
    let terms = [
        (!steady, '+', format!("<mfrac><mrow>{PARTIAL}{u}</mrow><mrow>{PARTIAL}<mi>t</mi></mrow></mfrac>")),
        (equation.velocity.iter().any(|b| !b.expr.is_zero()), '+', format!("<mi>b</mi><mo>·</mo>{NABLA}{u}")),
        (!equation.diffusion.expr.is_zero(), '−', diffusion),
        (!equation.decay.expr.is_zero(), '+', format!("<mi>α</mi>{u}")),
        (!equation.reaction.expr.is_zero(), '+', format!("<mi>r</mi>{argument}")),
    ];
    let sum: String =
        terms.iter().filter(|term| term.0).map(|(_, sign, term)| format!("<mo>{sign}</mo>{term}")).collect();
    sum.trim_start_matches("<mo>+</mo>").into()
}
