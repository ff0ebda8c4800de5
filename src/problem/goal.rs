//! The goal's fields, read alike for every type of goal.

use super::boundary;
use super::context::{Context, Uses};
use super::either::{Formula, Names};
use super::file::{GoalSpec, ProblemFile};
use super::limits::MAX_GOALS;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::goal::{Definition, GoalType, GoalWording, Request, When};
use crate::law::Law;
use crate::mesh::{NamedBoundary, number_text};
use crate::{Error, Result};

impl GoalSpec {
    pub fn kind(&self) -> GoalType {
        self.kind.unwrap_or(if self.at.is_some() { GoalType::Point } else { GoalType::Integral })
    }
}

/// The file's goals, each with its name if it has one.
pub fn specs(file: &ProblemFile) -> Result<Vec<(Option<String>, GoalSpec)>> {
    let Some(goals) = &file.goals else { return Ok(vec![(None, file.goal.clone().unwrap_or_default())]) };
    if file.goal.is_some() {
        return Err(Error::input("goal", "cannot stand beside `goals`; give it a name there"));
    }
    if !(1..=MAX_GOALS).contains(&goals.0.len()) {
        return Err(Error::input("goals", format!("must name from 1 to {MAX_GOALS} goals")));
    }
    if goals
        .0
        .iter()
        .any(|(name, _)| name.is_empty() || name == "__proto__" || name.contains(char::is_control))
    {
        return Err(Error::input("goals", "each name must be a line of plain text, such as \"peak\""));
    }
    Ok(goals.0.iter().map(|(name, spec)| (Some(name.clone()), spec.clone())).collect())
}

pub fn request(
    (name, spec): &(Option<String>, GoalSpec),
    first_field: &str,
    context: &Context,
    names: &[NamedBoundary],
) -> Result<Request> {
    let path = &name.as_ref().map_or("goal".into(), |name| format!("goals.{name}"));
    let definition = spec.kind().definition();
    check_fields(path, spec, &definition, context.steady)?;
    let formula = |name: &str, formula: Option<&Formula>| {
        formula.map(|own| context.field(&format!("{path}.{name}"), own, Uses::Solution)).transpose()
    };
    let number = |name: &str, formula: &Option<Formula>| {
        formula.as_ref().map(|own| context.number(&format!("{path}.{name}"), own)).transpose()
    };
    let [of_facets, of_points] =
        [true, false].map(|picks| spec.condition.as_ref().filter(|_| definition.picks_facets == picks));
    let on_boundary = definition.picks_facets || spec.on.is_some();
    let radius = number("radius", &spec.radius)?.unwrap_or(0.0);
    if radius < 0.0 {
        return Err(Error::input(format!("{path}.radius"), "must not be negative"));
    }
    Ok(Request {
        path: path.into(),
        name: name.clone(),
        kind: spec.kind(),
        reaches: number("reaches", &spec.reaches)?,
        tolerances: [spec.tolerance, spec.relative_tolerance],
        of: formula("of", spec.of.as_ref())?
            .unwrap_or_else(|| NamedExpr::new(format!("{path}.of"), Expr::variable(Variable::U))),
        condition: formula("where", of_points)?,
        part: on_boundary
            .then(|| boundary::part(path, spec.on.as_ref(), of_facets, context, names))
            .transpose()?,
        at: spec.at.as_ref().map(|at| context.point(&format!("{path}.at"), at)).transpose()?,
        radius,
        direction: spec
            .direction
            .as_ref()
            .map(|own| context.point(&format!("{path}.direction"), own))
            .transpose()?,
        total: spec.total,
        from: spec.from,
        when: spec.when.unwrap_or(When::End),
        reference: formula("reference", spec.reference.as_ref()).and(number("reference", &spec.reference))?,
        wording: GoalWording {
            of: spec.of.as_ref().map_or(first_field.into(), Formula::text),
            place: place_in_words(spec, on_boundary),
        },
    })
}

/// Making the goal, to ask it for its words, also checks what only its type knows.
pub fn in_words(request: &Request, law: &Law, steady: bool) -> Result<String> {
    let quantity = request.build(law)?.words(request);
    Ok(match request.when {
        _ if steady => quantity,
        When::End => quantity + " at the end time",
        When::All => quantity + ", integrated over time",
        When::Max => format!("the peak over time of {quantity}"),
        When::First => format!(
            "the time at which {quantity} first reaches {}",
            number_text(request.reaches.unwrap_or(0.0))
        ),
    })
}

fn place_in_words(spec: &GoalSpec, on_boundary: bool) -> String {
    let whole = match spec.on.as_ref().map(Names::list).as_deref() {
        Some([name]) => format!("the boundary “{name}”"),
        Some([names @ .., last]) => format!("the boundaries “{}” and “{last}”", names.join("”, “")),
        _ if !on_boundary => "the domain".into(),
        _ if spec.condition.is_some() => "the boundary".into(),
        _ => "the whole boundary".into(),
    };
    spec.condition
        .iter()
        .fold(whole, |whole, condition| format!("the part of {whole} where {}", condition.text()))
}

/// A field of another type of goal would be ignored, and the answer would not be the one that was meant.
fn check_fields(
    path: &str,
    spec: &GoalSpec,
    Definition { name, fields, .. }: &Definition,
    steady: bool,
) -> Result<()> {
    let given = [
        ("of", spec.of.is_some()),
        ("where", spec.condition.is_some()),
        ("on", spec.on.is_some()),
        ("at", spec.at.is_some()),
        ("radius", spec.radius.is_some()),
        ("direction", spec.direction.is_some()),
        ("total", spec.total.is_some()),
        ("from", spec.from.is_some()),
        ("reference", spec.reference.is_some()),
    ];
    if let Some((field, _)) = given.iter().find(|(field, given)| *given && !fields.contains(field)) {
        let message = format!(
            "has no meaning for the type \"{name}\", which takes `{}`; remove it, or change `type`",
            fields.join("`, `")
        );
        return Err(Error::input(format!("{path}.{field}"), message));
    }
    if steady && spec.when == Some(When::All) {
        return Err(Error::input(
            format!("{path}.when"),
            "a steady problem has no time to integrate over; remove it, or add `time`",
        ));
    }
    let refuse = |field: &str, message: &str| Err(Error::input(format!("{path}.{field}"), message));
    match (spec.when, &spec.reaches) {
        (Some(When::Max | When::First), _) if steady => {
            refuse("when", "a steady problem has no time; remove it, or add `time`")
        }
        (Some(When::First), None) => {
            refuse("reaches", "is missing; give the level whose first time is wanted")
        }
        (when, Some(_)) if when != Some(When::First) => {
            refuse("reaches", "belongs with \"when\": \"first\"; add that, or remove this")
        }
        _ if spec.tolerance.is_some_and(|own| own <= 0.0) => refuse("tolerance", "must be above 0"),
        _ if spec.relative_tolerance.is_some_and(|own| own <= 0.0) => {
            refuse("relativeTolerance", "must be above 0")
        }
        _ => Ok(()),
    }
}
