//! The coefficients, and the data that follows from an exact solution.

use super::context::{Context, Uses, check_size};
use super::either::Formula;
use super::file::TimeSpec;
use super::limits::MAX_STEPS;
use super::species::Species;
use super::{boundary, coefficients};
use crate::adapt::Time;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::{Symmetry, Unknown, with_fields};
use crate::mesh::NamedBoundary;
use crate::physics::{Form, Transport};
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

/// One for each species.
pub fn equations(
    all: &[Species],
    symmetry: Option<Symmetry>,
    context: &Context,
    names: &[NamedBoundary],
    notes: &mut Vec<String>,
) -> Result<Vec<Transport>> {
    let read = |(number, species)| equation(species, &context.of_field(number), names, notes);
    let mut equations: Vec<Transport> = all.iter().enumerate().map(read).collect::<Result<_>>()?;
    let exact: Vec<Option<Expr>> =
        equations.iter().map(|own| Some(own.exact.as_ref()?.expr.clone())).collect();
    for (number, (equation, species)) in equations.iter_mut().zip(all).enumerate() {
        if species.spec.source.is_none() && exact[number].is_some() {
            let u = Unknown { number, dimension: context.dimension };
            notes.insert(0, derive_source(equation, species, u, &exact, symmetry)?);
        }
    }
    Ok(equations)
}

fn equation(
    species: &Species,
    context: &Context,
    names: &[NamedBoundary],
    notes: &mut Vec<String>,
) -> Result<Transport> {
    let spec = &species.spec;
    let read = |name: &str, formula: &Option<Formula>, uses| {
        context.field_or_zero(&species.path(name), formula.as_ref(), uses)
    };
    let mut equation = Transport {
        boundary: Vec::new(),
        form: spec.form.unwrap_or(Form::Advective),
        stored: coefficients::stored(species, context)?,
        diffusion: coefficients::diffusion(species, context)?,
        point_sources: coefficients::point_sources(species, context)?,
        bounds: coefficients::bounds(species, context)?,
        velocity: velocity(species, context)?,
        seepage: context.seepage.clone().filter(|_| spec.velocity.is_none()),
        decay: read("decay", &spec.decay, Uses::Time)?,
        reaction: read("reaction", &spec.reaction, Uses::Solution)?,
        source: read("source", &spec.source, Uses::Solution)?,
        initial: read("initial", &spec.initial, Uses::Time)?,
        exact: spec.exact.as_ref().map(|_| read("exact", &spec.exact, Uses::Time)).transpose()?,
    };
    if let Some(exact) = equation.exact.as_ref().filter(|_| spec.initial.is_none() && !context.steady) {
        equation.initial = exact.clone();
        notes.push("The initial value is taken from the exact solution.".into());
    }
    equation.initial.expr = equation.initial.expr.substitute(Variable::Time, &Expr::constant(0.0));
    // Nothing takes a boundary condition to the inside of an immobile species, so it inherits none.
    let is_immobile =
        !equation.is_carried() && equation.diffusion.entries.iter().all(|own| own.expr.is_zero());
    if species.name.is_empty() || !is_immobile || (spec.boundary.is_some() && !species.inherits("boundary")) {
        let (path, exact) = (species.path("boundary"), equation.exact.as_ref());
        equation.boundary = boundary::entries(&path, spec.boundary.as_deref(), exact, context, names, notes)?;
    }
    Ok(equation)
}

/// Gives an equation the source for which the exact solutions solve it, and returns a note that says so.
fn derive_source(
    equation: &mut Transport,
    species: &Species,
    u: Unknown,
    exact: &[Option<Expr>],
    symmetry: Option<Symmetry>,
) -> Result<String> {
    let (balance, path) = (equation.balance(u), species.path("exact"));
    if !equation.point_sources.is_empty() {
        let message =
            "no source can be derived from `exact` beside these; give `source` too, even if it is 0";
        return Err(Error::input(species.path("pointSources"), message));
    }
    let Some(exact) = exact.iter().cloned().collect::<Option<Vec<Expr>>>() else {
        let message =
            "a source can only be derived if every species has `exact`; add those, or give `source`";
        return Err(Error::input(path, message));
    };
    let mut source = balance.defect(&exact);
    if let Some(weight) = symmetry.map(Symmetry::weight) {
        // The divergence in the body is ∇·(wF)/w.
        source =
            source + weight.derivative(Variable::Space(0)) / weight * with_fields(&balance.flux.0[0], &exact);
    }
    check_size(&path, &source)?;
    if source.cancels() {
        source = Expr::zero();
    }
    let has_pieces = equation.diffusion.formulas().any(|own| own.expr.can_jump())
        || source.depends_on(Variable::Region)
        || exact[u.number].can_jump()
        || (0..u.dimension).any(|axis| exact[u.number].derivative(Variable::Space(axis)).can_jump());
    equation.source = NamedExpr::new(path, source);
    let proviso =
        if has_pieces { ", piece by piece: u and its flux must not jump between the pieces" } else { "" };
    Ok(format!("The source is derived from the exact solution{proviso}."))
}

fn velocity(species: &Species, context: &Context) -> Result<Vec<NamedExpr>> {
    let (dimension, spec, path) = (context.dimension, &species.spec, species.path("velocity"));
    if spec.velocity.is_none() && !context.flow.is_empty() {
        return Ok(context.flow[..dimension].iter().map(|own| NamedExpr::new("flow", own.clone())).collect());
    }
    let given = spec.velocity.as_deref().filter(|components| !matches!(components, [Formula::Number(0.0)]));
    if let Some(components) = given.filter(|components| components.len() != dimension) {
        let example = ["[1]", "[1, 0]", "[1, 0, 0]"][dimension - 1];
        let message = format!(
            "needs one component per dimension, such as {example}: the domain has {dimension}, this has {}",
            components.len()
        );
        return Err(Error::input(path, message));
    }
    let component = |axis: usize| {
        context.field_or_zero(
            &format!("{path}[{axis}]"),
            spec.velocity.iter().flatten().nth(axis),
            Uses::Solution,
        )
    };
    (0..dimension).map(component).collect()
}

/// The left side of the equation, applied to `u`.
pub fn typeset(equation: &Transport, steady: bool, u: &str) -> String {
    const NABLA: &str = "<mi mathvariant=\"normal\">∇</mi>";
    const PARTIAL: &str = "<mi mathvariant=\"normal\">∂</mi>";
    let bracket = |content: &str| format!("<mrow><mo>(</mo>{content}<mo>)</mo></mrow>");
    let diffusion = if equation.diffusion.scalar().is_none_or(|own| {
        own.varies_in_space() || own.depends_on(Variable::Region) || own.depends_on_fields()
    }) {
        format!("{NABLA}<mo>·</mo>{}", bracket(&format!("<mi>ε</mi>{NABLA}{u}")))
    } else {
        format!("<mi>ε</mi><mi mathvariant=\"normal\">Δ</mi>{u}")
    };
    let argument = if equation.reaction.expr.depends_on_fields() { bracket(u) } else { String::new() };
    let stored =
        if equation.stored.formula().is_some() { format!("<mi>s</mi>{}", bracket(u)) } else { u.into() };
    let advection = match equation.form {
        Form::Advective => format!("<mi>b</mi><mo>·</mo>{NABLA}{u}"),
        Form::Conservative => format!("{NABLA}<mo>·</mo>{}", bracket(&format!("<mi>b</mi>{u}"))),
    };
    let terms = [
        (
            !steady,
            '+',
            format!("<mfrac><mrow>{PARTIAL}{stored}</mrow><mrow>{PARTIAL}<mi>t</mi></mrow></mfrac>"),
        ),
        (equation.is_carried(), '+', advection),
        (!equation.diffusion.is_zero(), '−', diffusion),
        (!equation.decay.expr.is_zero(), '+', format!("<mi>α</mi>{u}")),
        (!equation.reaction.expr.is_zero(), '+', format!("<mi>r</mi>{argument}")),
    ];
    let sum: String =
        terms.iter().filter(|term| term.0).map(|(_, sign, term)| format!("<mo>{sign}</mo>{term}")).collect();
    sum.trim_start_matches("<mo>+</mo>").into()
}
