//! Each `where` must select something.

use super::samples::{Facet, affordable, facets, scattered, spread, values};
use crate::mesh::{Forest, Label, Mesh, Point, locate};
use crate::problem::{BoundaryPart, Compiled, Quantity};
use crate::{Error, Result};

/// Halvings of the facets that hide a narrow part.
const MOST_HALVINGS: usize = 24;

/// A part that is narrower than the facets matches no midpoint. The solver would never learn of it, and so would not
/// refine there; the first mesh is therefore refined until the part has a facet.
pub fn resolve_boundary<const D: usize>(problem: &mut Compiled<D>) -> Result<()> {
    let Compiled { mesh, boundary, goal, warnings, .. } = problem;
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
    if let Quantity::Flux { on } = &goal.quantity
        && !on_mesh.iter().any(|facet| on.contains(facet.label, &facet.midpoint))
    {
        resolve(mesh, &on_mesh, on, &[])?;
    }
    Ok(())
}

/// Refines until a midpoint is in `part` and in none of `earlier`. False if `earlier` leaves nothing of the part.
fn resolve<const D: usize>(
    mesh: &mut Mesh<D>,
    facets: &[Facet<D>],
    part: &BoundaryPart,
    earlier: &[&BoundaryPart],
) -> Result<bool> {
    let applies = |label, point: &Point<D>| {
        part.contains(label, point) && !earlier.iter().any(|part| part.contains(label, point))
    };
    let found = search(mesh, facets, part, earlier.len() + 1)?;
    if let Some(condition) = part.condition.as_ref().filter(|_| found.is_empty()) {
        let place = if part.labels.is_some() { "the boundary that `on` names" } else { "the boundary" };
        return Err(holds_nowhere(&condition.path, place, mesh));
    }
    let mut candidates = spread(found.len(), 200).map(|index| found[index]);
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

/// The points of a dense sample that lie in a part. Only one `share`-th of the usual work is spent.
fn search<const D: usize>(
    mesh: &Mesh<D>,
    facets: &[Facet<D>],
    part: &BoundaryPart,
    share: usize,
) -> Result<Vec<(Label, Point<D>)>> {
    let has_label =
        |facet: &&Facet<D>| part.labels.as_ref().is_none_or(|labels| labels.contains(&facet.label));
    let facets: Vec<&Facet<D>> = facets.iter().filter(has_label).collect();
    let most = part.condition.as_ref().filter(|_| D > 1).map_or(0, affordable) / share;
    let per_facet = (most / facets.len().max(1)).max(8);
    let (mut labels, mut points) = (Vec::new(), Vec::new());
    for facet in facets {
        let vertices = facet.vertices(mesh);
        points.extend((0..per_facet).map(|index| scattered(&vertices, index)));
        labels.resize(points.len(), facet.label);
    }
    let truths =
        part.condition.as_ref().map_or(Ok(vec![1.0; points.len()]), |field| values(field, &points, 0.0))?;
    Ok(labels.into_iter().zip(points).zip(truths).filter(|pair| pair.1 != 0.0).map(|pair| pair.0).collect())
}

fn holds_nowhere<const D: usize>(path: &str, place: &str, mesh: &Mesh<D>) -> Error {
    let [low, high] = mesh.bounds().map(|corner| crate::mesh::point_text(&corner));
    Error::input(
        path,
        format!(
            "holds nowhere on {place}; the domain reaches from {low} to {high}. Widen the condition, or remove it"
        ),
    )
}
