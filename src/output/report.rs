//! The result of a run. What cannot be known is `None`; no number is NaN or infinite.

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
    /// J(u_h); unknown for the L² error.
    pub goal: Option<f64>,
    /// Estimate of J(u) − J(u_h), signed.
    pub estimate: f64,
    /// The part of the estimate that is due to the mesh.
    pub estimate_space: f64,
    /// The part of the estimate that is due to the time steps.
    pub estimate_time: f64,
    /// |estimate| plus the doubt about the estimate itself: what is held against the tolerance.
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
