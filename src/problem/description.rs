//! The problem as it was understood, for showing it back to its author.

use serde::Serialize;

use super::boundary::usable_names;
use super::compile::Origin;
use super::context::Uses;
use super::equation::typeset;
use super::{Compiled, Slider};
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
    /// The point of a point goal.
    pub goal_point: Option<Vec<f64>>,
    pub method: Method,
    pub stop: Stop,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
    pub warnings: Vec<String>,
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

pub fn describe<const D: usize>(compiled: &Compiled<D>, origin: &Origin) -> Description {
    let Origin { file, context, names, sliders } = origin;
    Description {
        title: file.title.clone(),
        about: file.notes.clone(),
        dimension: D,
        steady: context.steady,
        end_time: compiled.task.time.map(|time| time.end),
        bounds: compiled.task.mesh.bounds().map(Vec::from),
        cells: compiled.task.mesh.cell_count(),
        has_exact: file.exact.is_some(),
        equation: math(&format!(
            "{}<mo>=</mo>{}",
            typeset(&compiled.equation, context.steady, "<mi>u</mi>"),
            if compiled.equation.source.expr.is_zero() { "<mn>0</mn>" } else { "<mi>f</mi>" }
        )),
        fields: fields(origin, &compiled.equation),
        sliders: sliders.clone(),
        boundary_names: usable_names(names).into_iter().map(String::from).collect(),
        goal: compiled.goal_in_words.clone(),
        goal_point: compiled.task.goal.at.map(Vec::from),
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
