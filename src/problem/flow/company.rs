//! What the rest of a file may say beside a computed flow.

use super::file::{FlowModel, FlowSpec};
use crate::adapt::Task;
use crate::formula::Variable;
use crate::goal::GoalType;
use crate::problem::file::ProblemFile;
use crate::problem::goal;
use crate::problem::species::Species;
use crate::solve::Stabilization;
use crate::{Error, Result};

const NAMES: [&str; 4] = ["vx", "vy", "vz", "p"];
const NO_U: &str = "there is no u without `diffusion`, `dispersivity` or `species`";

/// Whether the file has an unknown besides the flow.
pub fn carries(file: &ProblemFile) -> bool {
    file.flow.is_none() || file.diffusion.is_some() || file.dispersivity.is_some() || file.species.is_some()
}

/// The names that the flow adds to formulas: its components, and then p. Refuses a file that does not fit its flow.
pub fn names(file: &ProblemFile, species: &[Species], dimension: usize) -> Result<Vec<String>> {
    if file.flow.is_none() {
        return Ok(Vec::new());
    }
    if file.velocity.is_some() {
        return Err(Error::input(
            "velocity",
            "gives the flow twice, since `flow` computes it; remove one of the two",
        ));
    }
    let parameters = file.parameters.iter().flat_map(|all| &all.0).map(|own| ("parameters", &own.0));
    let tables = file.tables.iter().flat_map(|all| &all.0).map(|own| ("tables", &own.0));
    for (list, name) in parameters.chain(tables).chain(species.iter().map(|own| ("species", &own.name))) {
        if NAMES.contains(&name.as_str())
            || (list == "species" && ["velocity", "pressure"].contains(&name.as_str()))
        {
            return Err(Error::input(
                format!("{list}.{name}"),
                "is a name of the computed flow; choose another",
            ));
        }
    }
    if let Some(own) = species.iter().find(|own| own.spec.exact.is_some()) {
        let message =
            "cannot stand beside `flow`, which is not known exactly; give the goal a `reference` instead";
        return Err(Error::input(own.path("exact"), message));
    }
    if !carries(file) {
        check_flow_alone(file)?;
    }
    Ok(NAMES[..dimension].iter().chain(&NAMES[3..]).map(|&name| name.into()).collect())
}

fn check_flow_alone(file: &ProblemFile) -> Result<()> {
    let given = [
        ("form", file.form.is_some()),
        ("capacity", file.capacity.is_some()),
        ("storage", file.storage.is_some()),
        ("decay", file.decay.is_some()),
        ("reaction", file.reaction.is_some()),
        ("source", file.source.is_some()),
        ("pointSources", file.point_sources.is_some()),
        ("time", file.time.is_some()),
        ("initial", file.initial.is_some()),
        ("boundary", file.boundary.is_some()),
        ("bounds", file.bounds.is_some()),
        ("probes", file.probes.is_some()),
        ("lines", file.lines.is_some()),
    ];
    if let Some((name, _)) = given.iter().find(|field| field.1) {
        return Err(Error::input(
            *name,
            format!("belongs to u, but {NO_U}; add one of those, or remove this"),
        ));
    }
    for (name, spec) in goal::specs(file)? {
        if spec.of.is_none() && !matches!(spec.kind(), GoalType::Discharge | GoalType::Force) {
            let message = format!(
                "must be a goal of the flow, since {NO_U}: give it the type \"discharge\" or \"force\", or an `of` such as \"p\""
            );
            return Err(Error::input(name.map_or("goal".into(), |name| format!("goals.{name}")), message));
        }
    }
    Ok(())
}

/// A viscous flow has several times the unknowns on each cell, and so starts from fewer cells.
pub fn cell_share(file: &ProblemFile) -> f64 {
    if file.flow.as_ref().is_some_and(|flow| flow.model != FlowModel::Darcy) { 0.25 } else { 1.0 }
}

/// Refuses the goals and the methods that give no true error bar with a flow.
pub fn check_law(Task { law, goals, method, .. }: &Task) -> Result<()> {
    let Some(flow) = &law.flow else { return Ok(()) };
    for goal in goals {
        if goal.kind == GoalType::L2Error {
            return Err(Error::input(
                format!("{}.type", goal.path),
                "is not available with `flow`; choose another",
            ));
        }
        let mut used = goal.of.expr.field_variables().filter_map(Variable::field);
        if goal.kind == GoalType::Flux && used.any(|field| law.is_flow(field)) {
            let message = "must be u or a species; for the flow, use the type \"discharge\" or \"force\"";
            return Err(Error::input(&goal.of.path, message));
        }
    }
    if flow.fluid.is_none() {
        return Ok(());
    }
    if method.degree < 2 {
        return Err(Error::input(
            "method.degree",
            "must be at least 2 for a viscous flow, whose pressure has one less",
        ));
    }
    for (name, own) in
        [("stabilization", method.stabilization), ("dualStabilization", method.dual_stabilization)]
    {
        if own == Stabilization::ShockCapturing {
            return Err(Error::input(format!("method.{name}"), "a viscous flow takes \"supg\" or \"none\""));
        }
    }
    let group = law.groups().into_iter().find(|group| group.contains(&flow.pressure)).unwrap_or_default();
    let coupled =
        group.iter().filter(|&&field| !law.is_flow(field)).flat_map(|&own| law.fields[own].expressions());
    if flow.floats
        && coupled.flat_map(|own| own.field_variables()).any(|own| own.field() == Some(flow.pressure))
    {
        let message = "needs a `pressure` entry, since what drives the flow depends on p; add one";
        return Err(Error::input("flow.boundary", message));
    }
    Ok(())
}

/// The flow's equation, as the content of a `<math>` element.
pub fn typeset(spec: &FlowSpec) -> String {
    let text = match spec.model {
        FlowModel::Darcy => "−∇·(K∇p)=q",
        FlowModel::Stokes => "−μΔv+∇p=f",
        FlowModel::NavierStokes => "ρ(v·∇)v−μΔv+∇p=f",
    };
    let symbol = |own: char| match own {
        '∇' | 'Δ' => format!("<mi mathvariant=\"normal\">{own}</mi>"),
        _ if own.is_alphabetic() => format!("<mi>{own}</mi>"),
        _ => format!("<mo>{own}</mo>"),
    };
    text.chars().map(symbol).collect()
}
