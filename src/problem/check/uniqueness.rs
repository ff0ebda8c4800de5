//! A steady problem needs something that fixes the level of u, and pure transport needs inflow data.

use super::samples::{BoundaryFacet, values};
use crate::adapt::Task;
use crate::formula::Variable;
use crate::mesh::{Mesh, Point, dot, point_text};
use crate::physics::Condition;
use crate::problem::Compiled;
use crate::{Error, Result};

pub fn check<const D: usize>(problem: &mut Compiled<D>, facets: &[BoundaryFacet<D>]) -> Result<()> {
    let Compiled { task: Task { mesh, time, .. }, equation, warnings, .. } = problem;
    let boundary = &equation.boundary;
    let fixes_level = |facet: &BoundaryFacet<D>| match facet.entry.map(|entry| &boundary[entry].condition) {
        Some(Condition::Value(_)) => true,
        Some(Condition::Transfer { transfer, .. }) => !transfer.expr.is_zero(),
        Some(Condition::Flux(_)) | None => false,
    };
    let floats =
        time.is_none() && equation.decay.expr.is_zero() && !equation.reaction.expr.depends_on(Variable::U);
    let is_pure_transport = equation.diffusion.expr.is_zero();
    if floats && is_pure_transport && equation.velocity.iter().all(|component| component.expr.is_zero()) {
        let message =
            "with no diffusion, velocity, decay, reaction or time, the equation says nothing of u; add one";
        return Err(Error::input("diffusion", message));
    }

    // Without diffusion, data reaches the inside only from where the flow enters.
    let mut open: Vec<&BoundaryFacet<D>> = facets.iter().collect();
    if is_pure_transport {
        let midpoints: Vec<Point<D>> = facets.iter().map(|facet| facet.midpoint).collect();
        let now = time.map_or(0.0, |time| 0.3271 * time.end);
        let velocity = equation.velocity.iter().map(|component| values(component, &midpoints, now));
        // A velocity that is singular at a midpoint may be sound everywhere else.
        let Ok(velocity) = velocity.collect::<Result<Vec<_>>>() else { return Ok(()) };
        let top_speed = velocity.iter().flatten().fold(0.0, |top: f64, component| top.max(component.abs()));
        let enters = |index: &usize| {
            let inward = mesh.simplex(facets[*index].cell).gradients[facets[*index].opposite];
            dot(&inward, &std::array::from_fn(|axis| velocity[axis][*index]))
                > 1e-8 * top_speed * dot(&inward, &inward).sqrt()
        };
        open = (0..facets.len()).filter(enters).map(|index| &facets[index]).collect();
        warnings.extend(open.iter().find(|facet| !fixes_level(facet)).map(|facet| {
            let place = point_text(&facet.midpoint);
            format!("The flow enters at {place}, where no value is given. Without diffusion, nothing tells what it carries in.")
        }));
    }
    if !floats {
        return Ok(());
    }

    let pieces = pieces(mesh);
    let piece = |facet: &BoundaryFacet<D>| pieces[mesh.cell(facet.cell)[0] as usize] as usize;
    let mut is_fixed = vec![false; pieces.len()];
    open.iter().filter(|facet| fixes_level(facet)).for_each(|facet| is_fixed[piece(facet)] = true);
    let Some(loose) = facets.iter().find(|facet| !is_fixed[piece(facet)]) else { return Ok(()) };
    let place = if is_fixed.contains(&true) {
        format!(" on the separate piece of the mesh at {}", point_text(&loose.midpoint))
    } else {
        String::new()
    };
    let condition = if is_pure_transport {
        "a `value` where the flow enters"
    } else {
        "a `value` or `transfer` condition"
    };
    let message = format!(
        "the problem has no unique solution, since any constant can be added to u{place}; add {condition}, `decay` or `time`"
    );
    Err(Error::input("boundary", message))
}

/// For each vertex, the lowest vertex that cells connect it with.
fn pieces<const D: usize>(mesh: &Mesh<D>) -> Vec<u32> {
    let mut parents: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
    let root = |parents: &mut [u32], mut vertex: u32| {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex
    };
    for edge in mesh.cells.chunks_exact(D + 1).flat_map(|cell| cell.windows(2)) {
        let [a, b] = [edge[0], edge[1]].map(|vertex| root(&mut parents, vertex));
        parents[a.max(b) as usize] = a.min(b);
    }
    (0..parents.len() as u32).map(|vertex| root(&mut parents, vertex)).collect()
}
