//! Each `where` must select something.

use super::samples::{BoundaryFacet, affordable, blend, facets, scattered, spread};
use crate::adapt::Task;
use crate::fem::Integrator;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::goal::When;
use crate::law::BoundaryPart;
use crate::mesh::{Forest, Mesh, Point, locate, point_text};
use crate::problem::Compiled;
use crate::{Error, Result};

/// Halvings of the facets that hide a narrow part.
const MOST_HALVINGS: usize = 24;
const NAMED_BOUNDARY: &str = "on the boundary that `on` names";

/// A part that is narrower than the facets matches no midpoint. The solver would never learn of it, and so would not
/// refine there; the first mesh is therefore refined until the part has a facet.
pub fn resolve_boundary<const D: usize>(problem: &mut Compiled<D>) -> Result<()> {
    let Compiled { task: Task { mesh, goal, .. }, equation, warnings, .. } = problem;
    let boundary = &equation.boundary;
    let entries: Vec<&BoundaryPart> = boundary.iter().map(|entry| &entry.part).collect();
    let mut on_mesh = facets(mesh, boundary);
    for (index, part) in entries.iter().enumerate() {
        if on_mesh.iter().any(|facet| facet.entry == Some(index)) {
            continue;
        }
        if resolve(mesh, &on_mesh, part, &entries[..index])? {
            on_mesh = facets(mesh, boundary);
        } else if part.labels.is_some() || part.condition.is_some() {
            warnings.push(format!(
                "boundary[{index}] never applies, because the first entry that matches wins. Move it up."
            ));
        }
    }
    if let Some(on) = &goal.part
        && !on_mesh.iter().any(|facet| on.contains(facet.label, &facet.midpoint))
    {
        resolve(mesh, &on_mesh, on, &[])?;
    }
    Ok(())
}

/// Refines until a midpoint is in `part` and in none of `earlier`. False if `earlier` leaves nothing of the part.
fn resolve<const D: usize>(
    mesh: &mut Mesh<D>,
    facets: &[BoundaryFacet<D>],
    part: &BoundaryPart,
    earlier: &[&BoundaryPart],
) -> Result<bool> {
    let applies = |label, point: &Point<D>| {
        part.contains(label, point) && !earlier.iter().any(|part| part.contains(label, point))
    };
    let (labels, simplices): (Vec<_>, Vec<_>) =
        labelled(facets, part).map(|facet| (facet.label, facet.vertices(mesh).into())).unzip();
    let condition = part.condition.clone().unwrap_or_else(|| NamedExpr::new("", Expr::constant(1.0)));
    let found = search(&simplices, &condition, 0.0, affordable(&condition).min(4000))?;
    if found.is_empty() {
        let place = if part.labels.is_some() { NAMED_BOUNDARY } else { "on the boundary" };
        return Err(holds_nowhere(&condition.path, place, mesh));
    }
    let mut candidates = spread(found.len(), 500).map(|index| (labels[found[index].0], found[index].1));
    let Some((_, witness)) = candidates.find(|(label, point)| applies(*label, point)) else {
        return Ok(false);
    };

    let mut forest = Forest::new(mesh);
    let (mut leaves, mut finer) = (forest.roots(), mesh.clone());
    for _ in 0..MOST_HALVINGS {
        let Some((cell, _)) = locate(&finer, &witness) else { break };
        let mut changes = vec![0; finer.cell_count()];
        changes[cell] = D as i8;
        leaves = forest.adapt(&leaves, &changes);
        finer = forest.grid(&leaves).mesh;
        if finer
            .boundary_facets()
            .any(|(cell, facet, label)| applies(label, &finer.simplex(cell).facet_centroid(facet)))
        {
            *mesh = finer;
            return Ok(true);
        }
    }
    Ok(false)
}

/// An integral over nothing would be reported as exactly zero.
pub fn check_region<const D: usize>(
    Task { mesh, goal, time, .. }: &Task<D>,
    facets: &[BoundaryFacet<D>],
) -> Result<()> {
    let Some(condition) = &goal.condition else { return Ok(()) };
    let moves = goal.when == When::All && condition.expr.depends_on(Variable::Time);
    if moves || condition.expr.depends_on_fields() {
        return Ok(());
    }
    let (place, simplices): (_, Vec<Vec<Point<D>>>) = match &goal.part {
        Some(part) => {
            (NAMED_BOUNDARY, labelled(facets, part).map(|facet| facet.vertices(mesh).into()).collect())
        }
        None => (
            "in the domain",
            (0..mesh.cell_count()).map(|cell| mesh.simplex(cell).vertices[..=D].into()).collect(),
        ),
    };
    let found = search(&simplices, condition, time.map_or(0.0, |time| time.end), 1000)?;
    if found.is_empty() { Err(holds_nowhere(&condition.path, place, mesh)) } else { Ok(()) }
}

fn labelled<'a, const D: usize>(
    facets: &'a [BoundaryFacet<D>],
    part: &BoundaryPart,
) -> impl Iterator<Item = &'a BoundaryFacet<D>> {
    facets.iter().filter(|facet| part.has_label(facet.label))
}

/// Points at which a condition holds, each with the index of its simplex. If about `samples` scattered points find
/// none, the search follows the condition's own edges, as the integration does.
fn search<const D: usize>(
    simplices: &[Vec<Point<D>>],
    condition: &NamedExpr,
    time: f64,
    samples: usize,
) -> Result<Vec<(usize, Point<D>)>> {
    let indicator =
        condition.with(Expr::select(condition.expr.clone(), Expr::constant(1.0), Expr::constant(0.0)));
    let integrator = Integrator::new(&[indicator]);
    let mut found = Vec::new();
    for follows_edges in [false, true] {
        for (index, vertices) in simplices.iter().enumerate() {
            let points: Vec<Point<D>> = if follows_edges && vertices.len() > 1 {
                let rule = integrator.composite_rule(vertices, time, 1).unwrap_or_default();
                rule.points.iter().map(|at| blend(vertices, [at[1], at[2], at[3]])).collect()
            } else {
                (0..samples.div_ceil(simplices.len())).map(|sample| scattered(vertices, sample)).collect()
            };
            let mut truths = vec![0.0; points.len()];
            integrator.program().evaluate(&points, time, &[], &mut truths)?;
            found.extend(
                points.into_iter().zip(truths).filter(|pair| pair.1 != 0.0).map(|pair| (index, pair.0)),
            );
        }
        if !found.is_empty() {
            break;
        }
    }
    Ok(found)
}

fn holds_nowhere<const D: usize>(path: &str, place: &str, mesh: &Mesh<D>) -> Error {
    let [low, high] = mesh.bounds().map(|corner| point_text(&corner));
    Error::input(
        path,
        format!(
            "holds nowhere {place}; the domain reaches from {low} to {high}. Widen the condition, or remove it"
        ),
    )
}
