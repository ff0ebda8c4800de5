//! What can be told of a problem from its first mesh, before anything is solved.

mod data;
mod places;
mod samples;
mod selection;
mod uniqueness;

use super::{Compiled, NamedExpr};
use crate::Result;

/// Refuses a problem or adds warnings to it. May refine the mesh, so that each part of the boundary has a facet.
pub fn check<const D: usize>(problem: &mut Compiled<D>, goal_where: Option<&NamedExpr>) -> Result<()> {
    places::check(problem)?;
    selection::resolve_boundary(problem)?;
    let facets = samples::facets(&problem.mesh, &problem.boundary);
    data::check_interior(problem)?;
    data::check_boundary(problem, &facets)?;
    goal_where.map_or(Ok(()), |condition| selection::check_region(problem, &facets, condition))?;
    uniqueness::check(problem, &facets)
}
