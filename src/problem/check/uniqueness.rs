//! A steady problem needs something that fixes the level of u, and pure transport needs inflow data.

use super::samples::{BoundaryFacet, outward_speeds};
use crate::formula::{Expr, Variable};
use crate::mesh::Mesh;
use crate::physics::{Condition, Form};
use crate::problem::Compiled;
use crate::problem::species::Species;
use crate::{Error, Result};

pub fn check(
    problem: &mut Compiled,
    field: usize,
    species: &Species,
    facets: &[BoundaryFacet],
) -> Result<()> {
    let Compiled { task, equations, warnings, .. } = problem;
    let equation = &equations[field];
    // A term fixes the level if it uses the field, or another on which that acts back.
    let group = task.law.groups().into_iter().find(|group| group.contains(&field)).unwrap_or_default();
    let responds =
        |own: &Expr| own.field_variables().filter_map(Variable::field).any(|used| group.contains(&used));
    let (mesh, speeds) = (&task.mesh, outward_speeds(task, equation, facets));
    let may_cross = |index: usize, sign: f64| speeds.as_ref().is_none_or(|speeds| sign * speeds[index] > 0.0);
    let condition = |index: usize| facets[index].entry.map(|entry| &equation.boundary[entry].condition);
    let is_total = |index: usize| matches!(condition(index), Some(Condition::TotalFlux(_)));
    let crosses = |index: usize| may_cross(index, 1.0) || may_cross(index, -1.0);
    let is_open = (0..facets.len()).any(|index| !is_total(index) && crosses(index));
    // Where ∇·b is not zero, a constant does not solve the conservative form, and b·∇u does not keep the mass.
    let diverges = !equation.flow().div().is_zero();
    let fixes_level = |index: usize| match condition(index) {
        Some(Condition::Value(_)) => true,
        Some(Condition::Transfer { transfer, .. }) => !transfer.expr.is_zero(),
        Some(Condition::Inflow(_)) => may_cross(index, -1.0),
        Some(Condition::Flux(flux) | Condition::TotalFlux(flux)) if responds(&flux.expr) => true,
        Some(Condition::TotalFlux(_)) => {
            crosses(index) && (is_open || diverges && equation.form == Form::Advective)
        }
        Some(Condition::Flux(_)) | None => false,
    };
    let floats = task.time.is_none() && !responds(&equation.gain(field));
    let is_pure_transport = equation.diffusion.is_zero();
    if floats && is_pure_transport && !equation.is_carried() {
        let message =
            "with no diffusion, velocity, decay, reaction or time, the equation says nothing of u; add one";
        return Err(Error::input(species.path("diffusion"), message));
    }

    // Without diffusion, data reaches the inside only from where the flow enters.
    let open: Vec<usize> =
        (0..facets.len()).filter(|&index| !is_pure_transport || may_cross(index, -1.0)).collect();
    if is_pure_transport && speeds.is_some() {
        warnings.extend(open.iter().find(|&&index| !fixes_level(index) && !is_total(index)).map(|&index| {
            let place = mesh.point_text(&facets[index].midpoint);
            format!("The flow enters at {place}, where no value is given. Without diffusion, nothing tells what it carries in.")
        }));
    }
    if !floats {
        return Ok(());
    }

    let pieces = pieces(mesh);
    let piece = |cell: usize| pieces[mesh.cell(cell)[0] as usize] as usize;
    let mut is_fixed = vec![false; pieces.len()];
    open.iter()
        .filter(|&&index| fixes_level(index))
        .for_each(|&index| is_fixed[piece(facets[index].cell)] = true);
    let Some(loose) = (0..mesh.cell_count()).find(|&cell| !is_fixed[piece(cell)]) else { return Ok(()) };
    let place = if is_fixed.contains(&true) {
        let on_rim =
            facets.iter().find(|facet| piece(facet.cell) == piece(loose)).map(|facet| facet.midpoint);
        format!(
            " on the separate piece of the mesh at {}",
            mesh.point_text(&on_rim.unwrap_or(mesh.simplex(loose).centroid()))
        )
    } else {
        String::new()
    };
    let condition = if is_pure_transport {
        "a `value` where the flow enters"
    } else {
        "a `value` or `transfer` condition"
    };
    let reason = if (0..facets.len()).any(is_total) {
        "nothing fixes the amount of u"
    } else {
        "any constant can be added to u"
    };
    let message = format!(
        "the problem has no unique solution, since {reason}{place}; add {condition}, `decay` or `time`"
    );
    Err(Error::input(species.path("boundary"), message))
}

/// For each vertex, the lowest vertex that cells connect it with.
pub fn pieces(mesh: &Mesh) -> Vec<u32> {
    let mut parents: Vec<u32> = (0..mesh.vertices.len() as u32).collect();
    let root = |parents: &mut [u32], mut vertex: u32| {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex
    };
    for edge in mesh.cells.chunks_exact(mesh.dimension + 1).flat_map(|cell| cell.windows(2)) {
        let [a, b] = [edge[0], edge[1]].map(|vertex| root(&mut parents, vertex));
        parents[a.max(b) as usize] = a.min(b);
    }
    (0..parents.len() as u32).map(|vertex| root(&mut parents, vertex)).collect()
}
