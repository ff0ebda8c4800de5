//! The result of a run. What cannot be known is `None`; no number is NaN or infinite.

use super::results::{GoalResult, MassBalance, Profile, SpeciesResult, TimeSeries, by_name};
use serde::Serialize;

/// One pass of solve, dual solve and estimate.
#[derive(Debug, Clone, Default, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Cycle {
    /// Counts from 0.
    pub cycle: usize,
    /// Primal nodes, boundary included, on the mesh at the end time.
    pub dofs: usize,
    /// Primal unknowns over all time steps.
    pub total_dofs: usize,
    /// Time steps; 0 for a steady problem.
    pub steps: usize,
    /// J(u_h); unknown for the L² error, and for a level that is not reached.
    pub goal: Option<f64>,
    /// Estimate of J(u) − J(u_h), signed.
    pub estimate: f64,
    /// The part of the estimate that is due to the mesh.
    pub estimate_space: f64,
    /// The part of the estimate that is due to the time steps.
    pub estimate_time: f64,
    /// The part of `estimate_space` that is due to a computed flow, if there is one.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub estimate_flow: Option<f64>,
    /// |estimate| plus the uncertainty of the estimate itself: what is held against the tolerance.
    pub error_bar: f64,
    /// J(u) − J(u_h), where J(u) is known; the norm for the L² error.
    pub error: Option<f64>,
    /// |estimate / error|.
    pub effectivity: Option<f64>,
    /// ‖u − u_h‖ at the end time, where u is known.
    pub l2_error: Option<f64>,
    /// Least vertex value at the end time.
    pub min: f64,
    /// Greatest vertex value at the end time.
    pub max: f64,
    /// Time since the run began.
    pub seconds: f64,
    /// Size of the WebAssembly memory; in a native build, the solver's own count of its storage.
    pub memory_bytes: usize,
    /// The time of a peak, or of the nearest approach to a level.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub time: Option<f64>,
    /// The value that comes nearest to a level that is not reached. The estimate and the bar are then its own.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional))]
    pub nearest: Option<f64>,
    /// The problem's `goals` by name. The fields above repeat the first.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "Record<string, GoalResult>"))]
    pub goals: Vec<(String, GoalResult)>,
}

/// Why a run ended.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Stopped {
    Tolerance,
    MaxDofs,
    MaxCycles,
    MaxSeconds,
    MaxMemory,
    Cancelled,
    Failed,
    /// The quantity, with its error bar, stays short of the level that a goal waits for.
    NotReached,
    /// The precision of the numbers allows no further gain. The last bar holds, but is above the tolerance.
    Rounding,
}

/// The result of a run.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify), tsify(missing_as_null))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Report {
    pub stopped: Stopped,
    /// Why the run ended short of its tolerance, and what to change.
    pub message: Option<String>,
    pub cycles: Vec<Cycle>,
    /// u_h at the problem's probes, at the end time of the last cycle.
    pub probes: Vec<f64>,
    pub warnings: Vec<String>,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
    /// The curves over time of an unsteady problem.
    pub history: Option<TimeSeries>,
    /// u_h along the problem's lines, at the end time.
    pub lines: Vec<Profile>,
    pub balance: Option<MassBalance>,
    /// The problem's `species` by name. The fields above repeat the first.
    #[serde(skip_serializing_if = "Vec::is_empty", serialize_with = "by_name")]
    #[cfg_attr(target_arch = "wasm32", tsify(optional, type = "Record<string, SpeciesResult>"))]
    pub species: Vec<(String, SpeciesResult)>,
    /// As in a cycle, when the run ended.
    pub memory_bytes: usize,
}

/// The part of a cycle that is under way.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Phase {
    /// The mesh and the time steps are being adapted.
    Refine,
    Primal,
    /// A solution of higher order, for a nonlinear problem or an estimate that needs one.
    Enriched,
    /// The dual problem, and with it the estimate.
    Dual,
}

/// How far the current cycle has come.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Progress {
    pub cycle: usize,
    pub phase: Phase,
    /// Share of the whole cycle that is done, from 0 to 1.
    pub fraction: f64,
}
