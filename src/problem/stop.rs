//! When a run ends.

use super::file::StopSpec;
use super::limits::MAX_MEMORY_MB;
use crate::adapt::Stop;
use crate::{Error, Result};

const QUICK_LOOK: StopSpec = StopSpec {
    tolerance: None,
    relative_tolerance: Some(1e-3),
    max_dofs: Some(50_000),
    max_cycles: Some(40),
    max_seconds: Some(8.0),
    max_memory_mb: None,
};

impl Stop {
    pub(super) fn resolve(spec: &StopSpec) -> Result<Self> {
        let spec = if *spec == StopSpec::default() { &QUICK_LOOK } else { spec };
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
