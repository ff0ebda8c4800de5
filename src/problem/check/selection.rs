//! Each `where` must select something.

use super::samples::{BoundaryFacet, Place, affordable, blend, facets, place, scattered, spread};
use crate::adapt::Task;
use crate::fem::{Integrator, Placement};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::goal::{Request, When};
use crate::law::BoundaryPart;
use crate::mesh::{Forest, Mesh, Point, locate};
use crate::physics::{BoundaryEntry, Condition};
use crate::{Error, Result};

/// Halvings of the facets that hide a narrow part.
const MOST_HALVINGS: usize = 24;
const NO_BOUNDARY: &str = "the domain has no boundary, since its sides are periodic";
const NAMED_BOUNDARY: &str = "on the boundary that `on` names";

/// A part that is narrower than the facets matches no midpoint. The solver would never learn of it, and so would not
/// refine there; the first mesh is therefore refined until the part has a facet.
pub fn resolve_parts(
    mesh: &mut Mesh,
    boundary: &[BoundaryEntry],
    path: &str,
    warnings: &mut Vec<String>,
) -> Result<()> {
    let entries: Vec<&BoundaryPart> = boundary.iter().map(|entry| &entry.part).collect();
    let mut on_mesh = facets(mesh, boundary);
    if on_mesh.is_empty() {
        if !boundary
            .iter()
            .all(|entry| matches!(&entry.condition, Condition::Value(own) if own.path.ends_with("exact")))
        {
            warnings.push(format!("`{path}` has no effect: {NO_BOUNDARY}."));
        }
        return Ok(());
    }
    for (index, part) in entries.iter().enumerate() {
        if on_mesh.iter().any(|facet| facet.entry == Some(index)) {
            continue;
        }
        if resolve(mesh, &on_mesh, part, &entries[..index])? {
            on_mesh = facets(mesh, boundary);
        } else if part.labels.is_some() || part.condition.is_some() {
            warnings.push(format!(
                "{path}[{index}] never applies, because the first entry that matches wins. Move it up."
            ));
        }
    }
    Ok(())
}

/// The same for the parts on which goals lie.
pub fn resolve_goals(Task { mesh, goals, .. }: &mut Task) -> Result<()> {
    for (goal, on) in goals.iter().filter_map(|goal| Some((goal, goal.part.as_ref()?))) {
        let on_mesh = facets(mesh, &[]);
        if on_mesh.is_empty() {
            return Err(Error::input(&goal.path, format!("{NO_BOUNDARY}; choose a goal inside it")));
        }
        if !on_mesh.iter().any(|facet| on.has_facet(mesh, facet.cell, facet.opposite)) {
            resolve(mesh, &on_mesh, on, &[])?;
        }
    }
    Ok(())
}

/// Refines until a midpoint is in `part` and in none of `earlier`. False if `earlier` leaves nothing of the part.
fn resolve(
    mesh: &mut Mesh,
    facets: &[BoundaryFacet],
    part: &BoundaryPart,
    earlier: &[&BoundaryPart],
) -> Result<bool> {
    let applies = |label, (point, region): &Place| {
        part.contains(label, *region, point)
            && !earlier.iter().any(|part| part.contains(label, *region, point))
    };
    let (labels, simplices): (Vec<_>, Vec<_>) =
        labelled(facets, part).map(|facet| (facet.label, (facet.cell, facet.vertices(mesh)))).unzip();
    let condition = part.condition.clone().unwrap_or_else(|| NamedExpr::new("", Expr::constant(1.0)));
    let found = search(mesh, &simplices, &condition, 0.0, affordable(&condition).min(4000))?;
    if found.is_empty() {
        let place = if part.labels.is_some() { NAMED_BOUNDARY } else { "on the boundary" };
        return Err(holds_nowhere(&condition.path, place, mesh));
    }
    let mut candidates = spread(found.len(), 500).map(|index| (labels[found[index].0], found[index].1));
    let Some((_, (witness, _))) = candidates.find(|(label, point)| applies(*label, point)) else {
        return Ok(false);
    };

    let mut forest = Forest::new(mesh);
    let (mut leaves, mut finer) = (forest.roots(), mesh.clone());
    for _ in 0..MOST_HALVINGS {
        let Some((cell, _)) = locate(&finer, &witness) else { break };
        let mut changes = vec![0; finer.cell_count()];
        changes[cell] = mesh.dimension as i8;
        leaves = forest.adapt(&leaves, &changes);
        finer = forest.grid(&leaves).mesh;
        if finer.boundary_facets().any(|(cell, facet, label)| {
            applies(label, &(finer.facet_midpoint(cell, facet), finer.region(cell)))
        }) {
            *mesh = finer;
            return Ok(true);
        }
    }
    Ok(false)
}

/// An integral over nothing would be reported as exactly zero.
pub fn check_region(Task { mesh, time, .. }: &Task, goal: &Request, facets: &[BoundaryFacet]) -> Result<()> {
    let Some(condition) = &goal.condition else { return Ok(()) };
    let moves = goal.when != When::End && condition.expr.depends_on(Variable::Time);
    if moves || condition.expr.depends_on_fields() {
        return Ok(());
    }
    let (place, simplices): (_, Vec<(usize, Vec<Point>)>) = match &goal.part {
        Some(part) => {
            (NAMED_BOUNDARY, labelled(facets, part).map(|facet| (facet.cell, facet.vertices(mesh))).collect())
        }
        None => (
            "in the domain",
            (0..mesh.cell_count()).map(|cell| (cell, mesh.simplex(cell).corners().into())).collect(),
        ),
    };
    let found = search(mesh, &simplices, condition, time.map_or(0.0, |time| time.end), 1000)?;
    if found.is_empty() { Err(holds_nowhere(&condition.path, place, mesh)) } else { Ok(()) }
}

fn labelled<'a>(facets: &'a [BoundaryFacet], part: &BoundaryPart) -> impl Iterator<Item = &'a BoundaryFacet> {
    facets.iter().filter(|facet| part.has_label(facet.label))
}

/// Points at which a condition holds, each with the index of its simplex, which comes with its cell. If about `samples` scattered points find
/// none, the search follows the condition's own edges, as the integration does.
fn search(
    mesh: &Mesh,
    simplices: &[(usize, Vec<Point>)],
    condition: &NamedExpr,
    time: f64,
    samples: usize,
) -> Result<Vec<(usize, Place)>> {
    let indicator =
        condition.with(Expr::select(condition.expr.clone(), Expr::constant(1.0), Expr::constant(0.0)));
    let integrator = Integrator::new(&[indicator]);
    let mut found = Vec::new();
    for follows_edges in [false, true] {
        for (index, (cell, vertices)) in simplices.iter().enumerate() {
            let points: Vec<Point> = if follows_edges && vertices.len() > 1 {
                let rule = integrator
                    .composite_rule(vertices, Placement::of_cell(mesh, *cell).at_time(time), 1)
                    .unwrap_or_default();
                rule.points.iter().map(|at| blend(vertices, [at[1], at[2], at[3]])).collect()
            } else {
                (0..samples.div_ceil(simplices.len())).map(|sample| scattered(vertices, sample)).collect()
            };
            let places: Vec<_> = points.iter().map(|point| place(mesh, *cell, point)).collect();
            let truths = integrator.program().evaluate_places(&places, mesh.dimension, time)?;
            found.extend(
                places.into_iter().zip(truths).filter(|pair| pair.1 != 0.0).map(|pair| (index, pair.0)),
            );
        }
        if !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

fn holds_nowhere(path: &str, place: &str, mesh: &Mesh) -> Error {
    let [low, high] = mesh.true_bounds().map(|corner| mesh.point_text(&corner));
    Error::input(
        path,
        format!(
            "holds nowhere {place}; the domain reaches from {low} to {high}. Widen the condition, or remove it"
        ),
    )
}
