//! What can be told of a problem from its first mesh, before anything is solved.

mod data;
mod places;
mod samples;
mod selection;
mod uniqueness;

use super::Compiled;
use crate::Result;

/// Refuses a problem or adds warnings to it. May refine the mesh, so that each part of the boundary has a facet.
pub fn check<const D: usize>(problem: &mut Compiled<D>) -> Result<()> {
    places::check(problem)?;
    selection::resolve_boundary(problem)?;
    let facets = samples::facets(&problem.task.mesh, &problem.equation.boundary);
    data::check_interior(&problem.task)?;
    data::check_boundary(problem, &facets)?;
    selection::check_region(&problem.task, &facets)?;
    uniqueness::check(problem, &facets)
}
