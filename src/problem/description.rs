//! The problem as it was understood, for showing it back to its author.

use serde::Serialize;

use super::boundary::usable_names;
use super::compile::Origin;
use super::context::Uses;
use super::equation::typeset;
use super::file::GoalSpec;
use super::species::Species;
use super::{Compiled, Slider, flow, goal};
use crate::adapt::Stop;
use crate::formula;
use crate::physics::Transport;
use crate::solve::Method;

/// The problem as it was understood. Only `equation` and each field's `mathml` are markup; all else is plain text.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Description {
    pub title: Option<String>,
    /// The file's own `notes`.
    pub about: Option<String>,
    pub dimension: usize,
    pub steady: bool,
    pub end_time: Option<f64>,
    /// The lowest and the highest corner of the domain's bounding box.
    pub bounds: [Vec<f64>; 2],
    /// Cells of the first mesh.
    pub cells: usize,
    pub has_exact: bool,
    /// A `<math>` element with the terms that are present.
    pub equation: String,
    pub fields: Vec<DescribedField>,
    pub sliders: Vec<Slider>,
    /// The names that `on` accepts.
    pub boundary_names: Vec<String>,
    /// A phrase such as "the value of u at (0.5, 0)".
    pub goal: String,
    /// Every goal; `goal` and `goalPoint` are those of the first.
    pub goals: Vec<Quantity>,
    /// The species, or else u alone. `equation` is that of the first.
    pub species: Vec<Quantity>,
    /// The point of a point goal.
    pub goal_point: Option<Vec<f64>>,
    pub method: Method,
    pub stop: Stop,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
}

/// A goal or an unknown, with the author's text for it.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[non_exhaustive]
pub struct Quantity {
    pub name: String,
    /// What it is, as it was understood.
    pub words: String,
    pub label: Option<String>,
    pub unit: Option<String>,
}

/// One formula of the problem.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct DescribedField {
    /// As in errors: `diffusion`, `velocity[0]`, `boundary[1].value`, `parameters.eps`.
    pub path: String,
    /// A `<math>` element.
    pub mathml: String,
    /// The file leaves it out, and it follows from the exact solution.
    pub derived: bool,
}

pub fn describe(compiled: &Compiled, origin: &Origin) -> Description {
    let dimension = compiled.task.mesh.dimension;
    let Origin { file, species, context, names, sliders } = origin;
    let specs = goal::specs(file).unwrap_or_default();
    let of_goal = |((name, spec), words): ((Option<String>, GoalSpec), &String)| Quantity {
        name: name.unwrap_or("goal".into()),
        words: words.clone(),
        label: spec.label,
        unit: spec.unit,
    };
    let of_species = |own: &Species| {
        let name = if !own.name.is_empty() {
            &own.name
        } else if context.has_u {
            "u"
        } else {
            "speed"
        };
        Quantity {
            name: name.into(),
            words: name.into(),
            label: own.spec.label.clone(),
            unit: own.spec.unit.clone(),
        }
    };
    Description {
        title: file.title.clone(),
        about: file.notes.clone(),
        dimension,
        steady: context.steady,
        end_time: compiled.task.time.map(|time| time.end),
        bounds: compiled.task.mesh.true_bounds().map(|corner| corner[..dimension].to_vec()),
        cells: compiled.task.mesh.cell_count(),
        has_exact: species[0].spec.exact.is_some(),
        equation: math(&file.flow.as_ref().filter(|_| !context.has_u).map(flow::typeset).unwrap_or_else(
            || {
                format!(
                    "{}<mo>=</mo>{}",
                    typeset(&compiled.equations[0], context.steady, "<mi>u</mi>"),
                    if compiled.equations[0].source.expr.is_zero()
                        && compiled.equations[0].point_sources.is_empty()
                    {
                        "<mn>0</mn>"
                    } else {
                        "<mi>f</mi>"
                    }
                )
            },
        )),
        fields: fields(origin, &compiled.equations[0]),
        sliders: sliders.clone(),
        boundary_names: usable_names(names).into_iter().map(String::from).collect(),
        goal: compiled.goals_in_words[0].clone(),
        goals: specs.into_iter().zip(&compiled.goals_in_words).map(of_goal).collect(),
        species: species.iter().map(of_species).collect(),
        goal_point: compiled.task.goals[0].at.map(|at| at[..dimension].to_vec()),
        method: compiled.task.method,
        stop: compiled.task.stop,
        notes: compiled.notes.clone(),
        warnings: compiled.warnings.clone(),
    }
}

fn math(content: &str) -> String {
    format!("<math>{content}</math>")
}

fn fields(Origin { file, context, .. }: &Origin, equation: &Transport) -> Vec<DescribedField> {
    // Every formula has been read once already, so none fails here.
    let typeset_formula = |(path, text): &(String, String)| {
        let mathml = formula::mathml(path, text, &context.scope(Uses::Solution)).ok()?;
        Some(DescribedField { path: path.clone(), mathml, derived: false })
    };
    let mut fields: Vec<DescribedField> =
        context.formulas_read().iter().filter_map(typeset_formula).collect();

    const EXACT: &str = "<msub><mi>u</mi><mtext>exact</mtext></msub>";
    let at_start = format!("{EXACT}<mrow><mo>(</mo><mi>t</mi><mo>=</mo><mn>0</mn><mo>)</mo></mrow>");
    let derived = [
        ("source", file.source.is_none(), typeset(equation, context.steady, EXACT)),
        ("initial", file.initial.is_none() && !context.steady, at_start),
        ("boundary", file.boundary.is_none(), EXACT.into()),
    ];
    for (path, _, content) in derived.into_iter().filter(|field| field.1 && file.exact.is_some()) {
        fields.push(DescribedField { path: path.into(), mathml: math(&content), derived: true });
    }
    fields
}
