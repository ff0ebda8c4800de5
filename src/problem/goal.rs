//! The goal's fields, read alike for every type of goal.

use super::boundary;
use super::context::{Context, Uses};
use super::either::{Formula, Names};
use super::file::GoalSpec;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::goal::{Definition, GoalType, GoalWording, Request, When};
use crate::law::Law;
use crate::mesh::NamedBoundary;
use crate::{Error, Result};

impl GoalSpec {
    pub fn kind(&self) -> GoalType {
        self.kind.unwrap_or(if self.at.is_some() { GoalType::Point } else { GoalType::Integral })
    }
}

pub fn request<const D: usize>(
    spec: &GoalSpec,
    context: &Context,
    names: &[NamedBoundary],
) -> Result<Request<D>> {
    let (path, definition) = ("goal", spec.kind().definition::<D>());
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
        of: formula("of", spec.of.as_ref())?
            .unwrap_or_else(|| NamedExpr::new(format!("{path}.of"), Expr::variable(Variable::U))),
        condition: formula("where", of_points)?,
        part: on_boundary
            .then(|| boundary::part(path, spec.on.as_ref(), of_facets, context, names))
            .transpose()?,
        at: spec.at.as_ref().map(|at| context.point(&format!("{path}.at"), at)).transpose()?,
        radius,
        from: spec.from,
        when: spec.when.unwrap_or(When::End),
        reference: formula("reference", spec.reference.as_ref()).and(number("reference", &spec.reference))?,
        wording: GoalWording {
            of: spec.of.as_ref().map_or("u".into(), Formula::text),
            place: place_in_words(spec, on_boundary),
        },
    })
}

/// Making the goal, to ask it for its words, also checks what only its type knows.
pub fn in_words<const D: usize>(
    kind: GoalType,
    request: &Request<D>,
    law: &Law,
    steady: bool,
) -> Result<String> {
    let quantity = (kind.definition().build)(request, law)?.words(request);
    Ok(match request.when {
        _ if steady => quantity,
        When::End => quantity + " at the end time",
        When::All => quantity + ", integrated over time",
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
fn check_fields<const D: usize>(
    path: &str,
    spec: &GoalSpec,
    Definition { name, fields, .. }: &Definition<D>,
    steady: bool,
) -> Result<()> {
    let given = [
        ("of", spec.of.is_some()),
        ("where", spec.condition.is_some()),
        ("on", spec.on.is_some()),
        ("at", spec.at.is_some()),
        ("radius", spec.radius.is_some()),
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
    Ok(())
}
