//! What a run hands out: reports, frames for drawing, and files.

mod frame;
mod report;

pub use frame::{Frame, SlabSummary};
pub use report::{Cycle, Phase, Progress, Report, Stopped};
