//! What can be told of a problem from its first mesh, before anything is solved.

mod crossing;
mod data;
mod exact;
mod flow;
mod jumps;
mod narrow_values;
mod places;
mod samples;
mod selection;
mod uniqueness;

pub use data::check_not_zero;
pub use flow::{pressure_floats, slip_sides};
pub use selection::resolve_parts;

use super::Compiled;
use super::species::Species;
use crate::Result;

/// Refuses a problem or adds warnings to it. May refine the mesh, so that each part of the boundary has a facet.
pub fn check(problem: &mut Compiled, species: &[Species]) -> Result<()> {
    places::check(&problem.task)?;
    for (field, own) in species.iter().enumerate() {
        let Compiled { task, equations, warnings, .. } = problem;
        resolve_parts(&mut task.mesh, &equations[field].boundary, &own.path("boundary"), warnings)?;
    }
    selection::resolve_goals(&mut problem.task)?;
    data::check_interior(&problem.task)?;
    narrow_values::resolve(&mut problem.task)?;
    flow::check(&problem.task)?;
    problem.notes.extend(jumps::note(&problem.task));
    let facets = samples::facets(&problem.task.mesh, &[]);
    problem.task.goals.iter().try_for_each(|goal| selection::check_region(&problem.task, goal, &facets))?;
    for (field, own) in species.iter().enumerate() {
        let facets = samples::facets(&problem.task.mesh, &problem.equations[field].boundary);
        data::check_capacity(&problem.task.mesh, &problem.equations[field])?;
        data::check_boundary(problem, field, &facets)?;
        problem.warnings.extend(exact::warning(&problem.task, field, &facets));
        crossing::warn(problem, field, &facets);
        uniqueness::check(problem, field, own, &facets)?;
    }
    Ok(())
}
