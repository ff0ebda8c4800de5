//! All that a run is given: the law on its first mesh, the goals, the method and the limits.

use crate::goal::Request;
use crate::law::Law;
use crate::mesh::{Mesh, Point};
use crate::solve::Method;
use serde::Serialize;

#[derive(Debug, Clone)]
pub struct Task {
    pub mesh: Mesh,
    pub law: Law,
    pub time: Option<Time>,
    /// At least one.
    pub goals: Vec<Request>,
    pub probes: Vec<Point>,
    /// The points of each line along which the fields are wanted at the end time.
    pub lines: Vec<Vec<Point>>,
    /// Whether the equations are to be solved until the mass balance closes, even if no goal needs that.
    pub counts_mass: bool,
    pub method: Method,
    pub stop: Stop,
}

#[derive(Debug, Clone, Copy)]
pub struct Time {
    pub end: f64,
    /// The first, uniform, subdivision.
    pub steps: usize,
}

/// The limits of a run, with every default filled in. The first one that is reached ends it.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Stop {
    pub tolerance: Option<f64>,
    pub relative_tolerance: Option<f64>,
    pub max_dofs: Option<usize>,
    pub max_cycles: Option<usize>,
    pub max_seconds: f64,
    pub max_memory_bytes: usize,
}
