//! When a run ends.

use super::file::StopSpec;
use super::limits::MAX_MEMORY_MB;
use crate::adapt::Stop;
use crate::mesh::MAX_CELLS;
use crate::{Error, Result};

const QUICK_LOOK: StopSpec = StopSpec {
    tolerance: None,
    relative_tolerance: Some(1e-3),
    max_dofs: Some(50_000),
    max_cycles: Some(40),
    max_seconds: Some(8.0),
    max_memory_mb: None,
};

/// A cycle takes at least this much memory and time for each cell of a plane mesh, and so does the meshing.
const BYTES_PER_CELL: usize = 500;
const SECONDS_PER_CELL: f64 = 5e-6;

/// A mesh of this many cells is made at once, whatever the limits.
const FEW_CELLS: usize = 100_000;

impl Stop {
    /// A first mesh with more cells would pass the limits before the run could begin.
    pub(super) fn most_cells(&self) -> usize {
        let within =
            (self.max_memory_bytes / BYTES_PER_CELL).min((self.max_seconds / SECONDS_PER_CELL) as usize);
        within.clamp(FEW_CELLS, MAX_CELLS)
    }

    /// A goal's own tolerance counts as a limit that is given.
    pub(super) fn resolve(spec: &StopSpec, goal_has_tolerance: bool) -> Result<Self> {
        let spec = if *spec == StopSpec::default() && !goal_has_tolerance { &QUICK_LOOK } else { spec };
        let limits = [
            ("tolerance", spec.tolerance),
            ("relativeTolerance", spec.relative_tolerance),
            ("maxDofs", spec.max_dofs.map(|count| count as f64)),
            ("maxCycles", spec.max_cycles.map(|count| count as f64)),
            ("maxSeconds", spec.max_seconds),
            ("maxMemoryMB", spec.max_memory_mb),
        ];
        if let Some((name, _)) = limits.iter().find(|(_, limit)| limit.is_some_and(|limit| limit <= 0.0)) {
            return Err(Error::input(
                format!("stop.{name}"),
                "must be above 0; remove it if it should not apply",
            ));
        }
        let megabytes = spec.max_memory_mb.unwrap_or(1000.0);
        if megabytes > MAX_MEMORY_MB {
            let message =
                format!("must be at most {MAX_MEMORY_MB}, which is all that WebAssembly can address");
            return Err(Error::input("stop.maxMemoryMB", message));
        }
        Ok(Self {
            tolerance: spec.tolerance,
            relative_tolerance: spec.relative_tolerance,
            max_dofs: spec.max_dofs,
            max_cycles: spec.max_cycles,
            max_seconds: spec.max_seconds.unwrap_or(120.0),
            max_memory_bytes: (megabytes * 1e6) as usize,
        })
    }
}
