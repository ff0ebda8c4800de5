//! What can be told of a problem from its first mesh, before anything is solved.

mod crossing;
mod data;
mod jumps;
mod places;
mod samples;
mod selection;
mod uniqueness;

use super::Compiled;
use super::species::Species;
use crate::Result;

/// Refuses a problem or adds warnings to it. May refine the mesh, so that each part of the boundary has a facet.
pub fn check<const D: usize>(problem: &mut Compiled<D>, species: &[Species]) -> Result<()> {
    places::check(&problem.task)?;
    for (field, own) in species.iter().enumerate() {
        selection::resolve_boundary(problem, field, &own.path("boundary"))?;
    }
    selection::resolve_goals(&mut problem.task)?;
    data::check_interior(&problem.task)?;
    problem.notes.extend(jumps::note(&problem.task));
    for (field, own) in species.iter().enumerate() {
        let facets = samples::facets(&problem.task.mesh, &problem.equations[field].boundary);
        data::check_capacity(&problem.task.mesh, &problem.equations[field])?;
        data::check_boundary(problem, field, &facets)?;
        for goal in problem.task.goals.iter().filter(|_| field == 0) {
            selection::check_region(&problem.task, goal, &facets)?;
        }
        crossing::warn(problem, field, &facets);
        uniqueness::check(problem, field, own, &facets)?;
    }
    Ok(())
}
