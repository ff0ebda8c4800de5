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

use crate::mesh::{Locator, Point};
use crate::physics::{BoundaryEntry, Transport};
use crate::problem::{AnyDimension, Compiled, Problem};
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
    low: Point<3>,
    size: Point<3>,
    contains: &'a dyn Fn(&Point<3>) -> bool,
    /// 0 for a steady problem.
    end: f64,
    equation: &'a Transport,
    entries: &'a [BoundaryEntry],
}

impl Setting<'_> {
    /// The point at these shares of the bounding box.
    fn point(&self, shares: Point<3>) -> Point<3> {
        std::array::from_fn(|axis| self.low[axis] + shares[axis] * self.size[axis])
    }

    fn coordinates(&self, points: &[Point<3>]) -> Vec<f64> {
        points.iter().flat_map(|point| &point[..self.dimension]).copied().collect()
    }
}

fn padded(point: &[f64]) -> Point<3> {
    std::array::from_fn(|axis| point.get(axis).copied().unwrap_or(0.0))
}

fn between(from: &Point<3>, to: &Point<3>, share: f64) -> Point<3> {
    std::array::from_fn(|axis| from[axis] + share * (to[axis] - from[axis]))
}

/// The last point on the way from `inside` to `outside` that passes the test, by bisection.
fn frontier(mut inside: Point<3>, mut outside: Point<3>, test: &dyn Fn(&Point<3>) -> bool) -> Point<3> {
    for _ in 0..24 {
        let middle = between(&inside, &outside, 0.5);
        *(if test(&middle) { &mut inside } else { &mut outside }) = middle;
    }
    inside
}

fn scene<const D: usize>(problem: &Compiled<D>) -> Scene {
    let mesh = &problem.task.mesh;
    let [low, high] = mesh.bounds().map(|corner| padded(&corner));
    let size: Point<3> = std::array::from_fn(|axis| high[axis] - low[axis]);
    let is_box = mesh.volume() > (1.0 - 1e-10) * size[..D].iter().product::<f64>();
    let locator = (!is_box).then(|| Locator::new(mesh));
    let contains = |point: &Point<3>| match &locator {
        Some(locator) => locator.locate(mesh, &std::array::from_fn(|axis| point[axis])).is_some(),
        None => (0..D).all(|axis| (0.0..=1.0 + 1e-12).contains(&((point[axis] - low[axis]) / size[axis]))),
    };
    let setting = Setting {
        dimension: D,
        low,
        size,
        contains: &contains,
        end: problem.task.time.map_or(0.0, |time| time.end),
        equation: &problem.equation,
        entries: &problem.equation.boundary,
    };
    let facets = mesh.boundary_facets().map(|(cell, facet, label)| DrawnFacet {
        corners: mesh.simplex(cell).facet_vertices(facet).map(|corner| padded(&corner)),
        label,
    });
    let (goal, integrand) = (&problem.task.goal, problem.task.goal.integrand().expr);
    let facets = boundary::divided(&setting, facets.collect(), goal.part.as_ref());
    let goal = match (goal.at, &goal.part) {
        (Some(at), _) => GoalMark::Point { at: at.to_vec(), radius: goal.radius },
        (None, Some(part)) => boundary::goal(&setting, &facets, part, &integrand),
        (None, None) => region::mark(&setting, &integrand),
    };
    let (flow_lines, flow_time) = flow::lines(&setting);
    let [least, greatest] = bounds::implied(&setting, &facets);
    Scene {
        dimension: D,
        points: mesh.vertices.as_flattened().to_vec(),
        cells: mesh.cells.clone(),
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
        match &self.0 {
            AnyDimension::One(problem) => scene(problem),
            AnyDimension::Two(problem) => scene(problem),
            AnyDimension::Three(problem) => scene(problem),
        }
    }

    /// The exact solution at points with one coordinate per dimension; `None` if it is unknown, or not finite at one.
    pub fn sample_exact(&self, points: &[f64], time: f64) -> Option<Vec<f64>> {
        let (dimension, equation) = match &self.0 {
            AnyDimension::One(problem) => (1, &problem.equation),
            AnyDimension::Two(problem) => (2, &problem.equation),
            AnyDimension::Three(problem) => (3, &problem.equation),
        };
        let points: Vec<_> = points.chunks_exact(dimension).map(padded).collect();
        bounds::values(&bounds::program(&equation.exact.as_ref()?.expr), &points, time)
    }
}
