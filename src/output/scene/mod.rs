//! The picture of a problem before it is solved: its domain, conditions, flow and goal.
//!
//! Points here have three coordinates in every dimension, the spare ones 0, so that one copy of the code serves all.

mod boundary;
mod bounds;
mod flow;
mod region;
mod segments;
#[cfg(test)]
mod tests;

use crate::formula::{Expr, Site, Variable};
use crate::mesh::{AXIS, Locator, Mesh, Point, padded, plane};
use crate::physics::{BoundaryEntry, Transport};
use crate::problem::{Compiled, Problem};
use boundary::DrawnFacet;
use serde::Serialize;

/// Coordinates come `dimension` to a point, and segments as pairs of points.
/// In 1D an end of the domain is a segment from that place to itself.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Scene {
    pub dimension: usize,
    /// The vertices of the first mesh.
    pub points: Vec<f64>,
    pub cells: Vec<u32>,
    /// If the mesh is curved: for each cell, the middles of the edges that face its three vertices.
    pub midpoints: Vec<f64>,
    /// In 2D, the borders between regions.
    pub interfaces: Vec<f64>,
    pub boundary: Vec<BoundaryMark>,
    pub goal: GoalMark,
    /// Points along each line, downstream.
    pub flow_lines: Vec<Vec<f64>>,
    /// The time at which the flow is shown, if it changes.
    pub flow_time: Option<f64>,
    /// Bounds on the true solution, where the data implies them; found by sampling.
    pub least: Option<f64>,
    pub greatest: Option<f64>,
    pub unsteady: bool,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct BoundaryMark {
    pub kind: ConditionKind,
    /// In 3D, the part's rim and creases.
    pub segments: Vec<f64>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ConditionKind {
    Value,
    Flux,
    Transfer,
    Insulated,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
#[serde(tag = "type", rename_all = "lowercase")]
pub enum GoalMark {
    Point {
        at: Vec<f64>,
        radius: f64,
    },
    Boundary {
        segments: Vec<f64>,
    },
    /// Intervals in 1D, an outline in 2D, and outlines in three planes in 3D.
    Region {
        segments: Vec<f64>,
    },
    Domain,
}

/// What the parts of a scene need to know of the problem.
struct Setting<'a> {
    dimension: usize,
    low: Point,
    size: Point,
    /// None outside the domain.
    region_at: &'a dyn Fn(&Point) -> Option<u16>,
    /// 0 for a steady problem.
    end: f64,
    equation: &'a Transport,
    entries: &'a [BoundaryEntry],
}

impl Setting<'_> {
    /// The point at these shares of the bounding box.
    fn point(&self, shares: Point) -> Point {
        std::array::from_fn(|axis| self.low[axis] + shares[axis] * self.size[axis])
    }

    fn contains(&self, point: &Point) -> bool {
        (self.region_at)(point).is_some()
    }

    /// A formula that is asked for just beyond the boundary gets the first region there.
    fn site(&self, expr: &Expr, point: &Point, time: f64) -> Site {
        let region = if expr.depends_on(Variable::Region) { (self.region_at)(point) } else { None };
        Site { dimension: self.dimension, ..Site::in_region(region.unwrap_or(0), time) }
    }

    fn coordinates(&self, points: &[Point]) -> Vec<f64> {
        points.iter().flat_map(|point| &point[..self.dimension]).copied().collect()
    }
}

fn between(from: &Point, to: &Point, share: f64) -> Point {
    std::array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The last point on the way from `inside` to `outside` that passes the test, by bisection.
fn frontier(mut inside: Point, mut outside: Point, test: &dyn Fn(&Point) -> bool) -> Point {
    for _ in 0..24 {
        let middle = between(&inside, &outside, 0.5);
        *(if test(&middle) { &mut inside } else { &mut outside }) = middle;
    }
    inside
}

fn region_in(mesh: &Mesh, locator: &Locator, point: &Point) -> Option<u16> {
    locator.locate(mesh, point).map(|(cell, _)| mesh.region(cell))
}

/// The exact solution at points, each in its own region.
fn sample_exact(problem: &Compiled, points: &[f64], time: f64) -> Option<Vec<f64>> {
    let dimension = problem.task.mesh.dimension;
    let (mesh, exact) = (&problem.task.mesh, &problem.equations[0].exact.as_ref()?.expr);
    let locator = exact.depends_on(Variable::Region).then(|| Locator::new(mesh));
    let place =
        |point: Point| (point, locator.as_ref().and_then(|own| region_in(mesh, own, &point)).unwrap_or(0));
    let places: Vec<_> = points.chunks_exact(dimension).map(padded).map(place).collect();
    bounds::program(exact).evaluate_places(&places, dimension, time).ok()
}

fn scene(problem: &Compiled) -> Scene {
    let dimension = problem.task.mesh.dimension;
    let mesh = &problem.task.mesh;
    let [low, high] = mesh.true_bounds();
    let size: Point = std::array::from_fn(|axis| high[axis] - low[axis]);
    let is_box =
        mesh.patches.is_empty() && mesh.volume() > (1.0 - 1e-10) * size[..dimension].iter().product::<f64>();
    let locator = (!is_box).then(|| Locator::new(mesh));
    let region_at = |point: &Point| match &locator {
        Some(locator) => region_in(mesh, locator, point),
        None => (0..dimension)
            .all(|axis| (0.0..=1.0 + 1e-12).contains(&((point[axis] - low[axis]) / size[axis])))
            .then_some(0),
    };
    let setting = Setting {
        dimension,
        low,
        size,
        region_at: &region_at,
        end: problem.task.time.map_or(0.0, |time| time.end),
        equation: &problem.equations[0],
        entries: &problem.equations[0].boundary,
    };
    let facets = mesh.boundary_facets().filter(|facet| facet.2 != AXIS);
    let facets = facets.flat_map(|(cell, facet, _)| DrawnFacet::along(mesh, cell, facet));
    let (goal, integrand) = (&problem.task.goals[0], problem.task.goals[0].integrand().expr);
    let facets = boundary::divided(&setting, facets.collect(), goal.part.as_ref());
    let goal = match (goal.at, &goal.part) {
        (Some(at), _) => GoalMark::Point { at: setting.coordinates(&[at]), radius: goal.radius },
        (None, Some(part)) => boundary::goal(&setting, &facets, part, &integrand),
        (None, None) => region::mark(&setting, &integrand),
    };
    let (flow_lines, flow_time) = flow::lines(&setting);
    let has_u = problem.task.law.species_count() > 0;
    let [least, greatest] = if has_u { bounds::implied(&setting, &facets) } else { [None; 2] };
    Scene {
        dimension,
        points: setting.coordinates(&mesh.vertices),
        cells: mesh.cells.clone(),
        midpoints: (0..if mesh.charts.is_empty() { 0 } else { mesh.cells.len() })
            .flat_map(|index| plane(&mesh.facet_midpoint(index / 3, index % 3)))
            .collect(),
        interfaces: boundary::interfaces(&setting, mesh),
        boundary: boundary::marks(&setting, &facets),
        goal,
        flow_lines,
        flow_time,
        least,
        greatest,
        unsteady: problem.task.time.is_some(),
    }
}

impl Problem {
    /// What can be drawn of the problem before it is solved.
    pub fn scene(&self) -> Scene {
        scene(&self.0)
    }

    /// The exact solution at points with one coordinate per dimension; `None` if it is unknown, or not finite at one.
    pub fn sample_exact(&self, points: &[f64], time: f64) -> Option<Vec<f64>> {
        sample_exact(&self.0, points, time)
    }
}
