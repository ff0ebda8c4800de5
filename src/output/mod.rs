//! What a run hands out: reports, frames for drawing, and files.

mod csv;
mod frame;
mod report;
mod scene;
mod vtk;

pub use csv::csv;
pub use frame::{Frame, SlabSummary};
pub use report::{Cycle, Phase, Progress, Report, Stopped};
pub use scene::{BoundaryMark, ConditionKind, GoalMark, Scene};
pub use vtk::{pvd, vtu};
