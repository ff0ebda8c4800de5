//! What a run hands out: reports, frames for drawing, and files.

#[cfg(any(test, target_arch = "wasm32"))]
pub mod csv;
mod frame;
mod report;
mod results;
mod scene;
#[cfg(any(test, target_arch = "wasm32"))]
pub mod vtk;

pub use frame::{Frame, SlabSummary};
pub use report::{Cycle, Phase, Progress, Report, Stopped};
pub use results::{GoalResult, MassBalance, Profile, SpeciesResult, TimeSeries};
