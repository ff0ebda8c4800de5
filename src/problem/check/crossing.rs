//! Where the flow crosses the boundary, and the file does not seem to reckon with it.

use super::samples::{BoundaryFacet, outward_speeds};
use crate::formula::{Derivative, Variable};
use crate::goal::{GoalType, Request};
use crate::physics::{Condition, Transport};
use crate::problem::Compiled;

pub fn warn(problem: &mut Compiled, field: usize, facets: &[BoundaryFacet]) {
    let Compiled { task, equations, warnings, .. } = problem;
    let equation = &equations[field];
    let Some(speeds) = outward_speeds(task, equation, facets) else { return };
    let crossed = || {
        facets.iter().zip(&speeds).filter(|(facet, speed)| **speed != 0.0 && is_insulated(equation, facet))
    };

    // An obstacle or a wall has flow both in and out, and an outlet has not.
    let leaves_by = |label| crossed().any(|(facet, speed)| facet.label == label && *speed > 0.0);
    if let Some((facet, _)) = crossed().find(|(facet, speed)| **speed < 0.0 && leaves_by(facet.label)) {
        warnings.push(format!(
            "The flow passes in and out through the boundary near {}, and carries u across it, since zero flux means \
             zero diffusive flux. To close a wall, give it \"totalFlux\": 0 and set \"form\": \"conservative\".",
            task.mesh.point_text(&facet.midpoint)
        ));
    }

    let is_blind = |goal: &&Request| {
        let is_measured = |facet: &BoundaryFacet| {
            goal.part.iter().any(|on| on.has_facet(&task.mesh, facet.cell, facet.opposite))
        };
        goal.kind == GoalType::Flux
            && goal.total.is_none()
            && goal.of.expr.depends_on(Variable::Field(field, Derivative::Value))
            && crossed().any(|pair| is_measured(pair.0))
    };
    for goal in task.goals.iter().filter(is_blind) {
        warnings.push(format!(
            "`{}` is the diffusive flux alone, which is zero where the flow crosses an open boundary. \
             Add \"total\": true to count what the flow carries.",
            goal.path
        ));
    }
}

fn is_insulated(equation: &Transport, facet: &BoundaryFacet) -> bool {
    facet.entry.is_none_or(
        |entry| matches!(&equation.boundary[entry].condition, Condition::Flux(flux) if flux.expr.is_zero()),
    )
}
