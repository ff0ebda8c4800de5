//! Boundary conditions, and the names of boundaries.

use super::context::{Context, Uses, add_size};
use super::either::{Formula, Names};
use super::file::BoundarySpec;
use super::limits::MAX_BOUNDARY_ENTRIES;
use super::spelling::{quoted, suggest};
use crate::formula::NamedExpr;
use crate::law::BoundaryPart;
use crate::mesh::{Label, NamedBoundary};
use crate::physics::{BoundaryEntry, Condition};
use crate::sort::sort_by;
use crate::{Error, Result};

pub fn entries(
    list: &str,
    specs: Option<&[BoundarySpec]>,
    exact: Option<&NamedExpr>,
    context: &Context,
    names: &[NamedBoundary],
    notes: &mut Vec<String>,
) -> Result<Vec<BoundaryEntry>> {
    if let (None, Some(exact)) = (specs, exact) {
        notes.push("The boundary values are taken from the exact solution.".into());
        return Ok(vec![BoundaryEntry {
            part: BoundaryPart::default(),
            condition: Condition::Value(exact.clone()),
        }]);
    }
    let specs = specs.unwrap_or_default();
    if specs.len() > MAX_BOUNDARY_ENTRIES {
        return Err(Error::input(list, format!("may have at most {MAX_BOUNDARY_ENTRIES} entries")));
    }
    let mut total = 0;
    let entry = |(index, spec): (usize, &BoundarySpec)| {
        let path = format!("{list}[{index}]");
        let part = part(&path, spec.on.as_ref(), spec.condition.as_ref(), context, names)?;
        part.condition.iter().try_for_each(|field| add_size("boundary", field, &mut total))?;
        Ok(BoundaryEntry { part, condition: condition(&path, spec, context, &mut total)? })
    };
    specs.iter().enumerate().map(entry).collect()
}

fn condition(path: &str, spec: &BoundarySpec, context: &Context, total: &mut usize) -> Result<Condition> {
    let mut field = |name: &str, formula: &Option<Formula>, uses| {
        let field = context.field_or_zero(&format!("{path}.{name}"), formula.as_ref(), uses)?;
        add_size("boundary", &field, total).map(|()| field)
    };
    if spec.ambient.is_some() && spec.transfer.is_none() {
        let message =
            "belongs with `transfer`: ε ∂u/∂n = transfer · (ambient − u); add `transfer`, or remove this";
        return Err(Error::input(format!("{path}.ambient"), message));
    }
    match [&spec.value, &spec.flux, &spec.total_flux, &spec.inflow, &spec.transfer] {
        [own @ Some(_), None, None, None, None] => field("value", own, Uses::Time).map(Condition::Value),
        [None, own @ Some(_), None, None, None] => field("flux", own, Uses::Solution).map(Condition::Flux),
        [None, None, own @ Some(_), None, None] => {
            field("totalFlux", own, Uses::Solution).map(Condition::TotalFlux)
        }
        [None, None, None, own @ Some(_), None] => field("inflow", own, Uses::Time).map(Condition::Inflow),
        [None, None, None, None, own @ Some(_)] => Ok(Condition::Transfer {
            transfer: field("transfer", own, Uses::Solution)?,
            ambient: field("ambient", &spec.ambient, Uses::Time)?,
        }),
        _ => Err(Error::input(
            path,
            "needs exactly one of `value`, `flux`, `totalFlux`, `inflow` and `transfer`",
        )),
    }
}

/// The part that the fields `on` and `where` of the object at `path` pick.
pub fn part(
    path: &str,
    on: Option<&Names>,
    condition: Option<&Formula>,
    context: &Context,
    names: &[NamedBoundary],
) -> Result<BoundaryPart> {
    let labels = on.map(|on| labels(&format!("{path}.on"), on, names)).transpose()?;
    let condition = condition.map(|formula| context.field(&format!("{path}.where"), formula, Uses::Space));
    Ok(BoundaryPart { labels, condition: condition.transpose()? })
}

fn labels(path: &str, on: &Names, names: &[NamedBoundary]) -> Result<Vec<Label>> {
    let wanted = on.list();
    if !(1..=MAX_BOUNDARY_ENTRIES).contains(&wanted.len()) {
        return Err(Error::input(path, format!("must list from 1 to {MAX_BOUNDARY_ENTRIES} names")));
    }
    let mut labels = Vec::new();
    for name in &wanted {
        labels.extend(find(path, name, names)?.iter().flat_map(|found| &found.labels));
        sort_by(&mut labels, Ord::cmp);
        labels.dedup();
    }
    Ok(labels)
}

/// The boundaries with a name, which is looked up exactly, then as a group's number, then in any letter case.
pub fn find<'a>(path: &str, name: &str, names: &'a [NamedBoundary]) -> Result<Vec<&'a NamedBoundary>> {
    let (number, lower) = (name.parse().ok(), name.to_lowercase());
    let tests: [&dyn Fn(&NamedBoundary) -> bool; 3] =
        [&|known| known.name == name, &|known| number.is_some() && known.number == number, &|known| {
            known.name.to_lowercase() == lower
        }];
    let mut matches = tests.iter().map(|test| names.iter().filter(|known| test(known)).collect::<Vec<_>>());
    let (fault, misspelt) = match matches.find(|found| !found.is_empty()) {
        None => (format!("there is no boundary {}", quoted(name)), name),
        Some(found) if found.iter().any(|known| known.name != found[0].name) => {
            (format!("{} could be several boundaries; match the letter case", quoted(name)), "")
        }
        Some(found) if found.iter().all(|known| known.labels.is_empty()) => match found[0].retired {
            Some(reason) => return Err(Error::input(path, format!("{} {reason}", quoted(name)))),
            None => (format!("the group {} lies inside the mesh, not on its boundary", quoted(name)), ""),
        },
        Some(found) => return Ok(found),
    };
    let remedy = match usable_names(names).as_slice() {
        [] => "This domain names no boundary: give one a name, or pick a part with `where`.".into(),
        usable => suggest(misspelt, usable, "The boundaries are"),
    };
    Err(Error::input(path, format!("{fault}. {remedy}")))
}

/// The names that `on` accepts, each once.
pub fn usable_names(names: &[NamedBoundary]) -> Vec<&str> {
    let mut seen = rustc_hash::FxHashSet::default();
    let usable = names.iter().filter(|known| !known.labels.is_empty());
    usable.map(|known| known.name.as_str()).filter(|name| seen.insert(*name)).collect()
}
