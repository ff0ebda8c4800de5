//! The problem as it was understood, for showing it back to its author.

use serde::Serialize;

use super::boundary::usable_names;
use super::compile::Origin;
use super::context::{Uses, parameter_path};
use super::either::{Formula, Names};
use super::file::GoalSpec;
use super::{Compiled, Equation, ErrorFrom, Goal, Method, Quantity, Slider, Stop, When};
use crate::formula::{self, Variable};
use crate::mesh::{number_text, point_text};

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
        end_time: compiled.time.map(|time| time.end),
        bounds: compiled.mesh.bounds().map(Vec::from),
        cells: compiled.mesh.cell_count(),
        has_exact: file.exact.is_some(),
        equation: math(&format!(
            "{}<mo>=</mo>{}",
            operator(&compiled.equation, context.steady, "<mi>u</mi>"),
            if compiled.equation.source.expr.is_zero() { "<mn>0</mn>" } else { "<mi>f</mi>" }
        )),
        fields: fields(origin, &compiled.equation),
        sliders: sliders.clone(),
        boundary_names: usable_names(names).into_iter().map(String::from).collect(),
        goal: goal_in_words(&compiled.goal, &file.goal.clone().unwrap_or_default(), context.steady),
        goal_point: if let Quantity::Point { at, .. } = compiled.goal.quantity {
            Some(at.into())
        } else {
            None
        },
        method: compiled.method,
        stop: compiled.stop,
        notes: compiled.notes.clone(),
        warnings: compiled.warnings.clone(),
    }
}

fn math(content: &str) -> String {
    format!("<math>{content}</math>")
}

/// The left side of the equation, applied to `u`.
fn operator(equation: &Equation, steady: bool, u: &str) -> String {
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

fn fields(Origin { file, context, .. }: &Origin, equation: &Equation) -> Vec<DescribedField> {
    let mut fields = Vec::new();
    let mut add = |path: String, formula: Option<&Formula>| {
        // Every formula has been read once already, so none fails here.
        let mathml = formula
            .and_then(|formula| formula::mathml(&path, &formula.text(), &context.scope(Uses::Solution)).ok());
        fields.extend(mathml.map(|mathml| DescribedField { path, mathml, derived: false }));
    };
    for parameter in file.parameters.iter().flat_map(|parameters| &parameters.0) {
        add(parameter_path(parameter), Some(parameter.1.formula()));
    }
    add("diffusion".into(), Some(&file.diffusion));
    for (axis, component) in file.velocity.iter().flatten().enumerate() {
        add(format!("velocity[{axis}]"), Some(component));
    }
    let optional = [&file.decay, &file.reaction, &file.exact, &file.source, &file.initial];
    for (path, formula) in ["decay", "reaction", "exact", "source", "initial"].into_iter().zip(optional) {
        add(path.into(), formula.as_ref());
    }
    for (index, entry) in file.boundary.iter().flatten().enumerate() {
        let formulas = [&entry.condition, &entry.value, &entry.flux, &entry.transfer, &entry.ambient];
        for (name, formula) in ["where", "value", "flux", "transfer", "ambient"].into_iter().zip(formulas) {
            add(format!("boundary[{index}].{name}"), formula.as_ref());
        }
    }
    if let Some(goal) = &file.goal {
        add("goal.of".into(), goal.of.as_ref());
        add("goal.where".into(), goal.condition.as_ref());
        add("goal.reference".into(), goal.reference.as_ref());
    }

    const EXACT: &str = "<msub><mi>u</mi><mtext>exact</mtext></msub>";
    let at_start = format!("{EXACT}<mrow><mo>(</mo><mi>t</mi><mo>=</mo><mn>0</mn><mo>)</mo></mrow>");
    let derived = [
        ("source", file.source.is_none(), operator(equation, context.steady, EXACT)),
        ("initial", file.initial.is_none() && !context.steady, at_start),
        ("boundary", file.boundary.is_none(), EXACT.into()),
    ];
    for (path, _, content) in derived.into_iter().filter(|field| field.1 && file.exact.is_some()) {
        fields.push(DescribedField { path: path.into(), mathml: math(&content), derived: true });
    }
    fields
}

fn goal_in_words<const D: usize>(goal: &Goal<D>, spec: &GoalSpec, steady: bool) -> String {
    let boundary = |on: Option<&Names>| match on.map(Names::list).as_deref() {
        Some([name]) => format!("the boundary “{name}”"),
        Some([names @ .., last]) => format!("the boundaries “{}” and “{last}”", names.join("”, “")),
        _ => "the whole boundary".into(),
    };
    let part = |whole: String| match &spec.condition {
        Some(condition) => {
            format!("the part of {} where {}", whole.replacen("the whole ", "the ", 1), condition.text())
        }
        None => whole,
    };
    let quantity = match &goal.quantity {
        Quantity::Integral { on, .. } => format!(
            "the integral of {} over {}",
            spec.of.as_ref().map_or("u".into(), Formula::text),
            part(if on.is_some() { boundary(spec.on.as_ref()) } else { "the domain".into() })
        ),
        Quantity::Point { at, radius: 0.0 } => format!("the value of u at {}", place(at)),
        Quantity::Point { at, radius } => {
            format!("the mean of u within {} of {}", number_text(*radius), place(at))
        }
        Quantity::Flux { .. } => {
            format!("the diffusive flux in through {}", part(boundary(spec.on.as_ref())))
        }
        Quantity::L2Error { from: ErrorFrom::Exact } => "the L² error".into(),
        Quantity::L2Error { from: ErrorFrom::Enriched } => {
            "the L² error against a solution of higher order".into()
        }
    };
    match goal.when {
        _ if steady => quantity,
        When::End => quantity + " at the end time",
        When::All => quantity + ", integrated over time",
    }
}

fn place(point: &[f64]) -> String {
    if let [x] = point { format!("x = {}", number_text(*x)) } else { point_text(point) }
}
