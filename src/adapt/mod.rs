//! The adaptive cycle: solve, solve the dual, estimate, and refine mesh and time steps.

mod assessment;
mod cycle;
mod packed;
mod primal;
pub mod refiners;
mod slab;
mod stopping;
mod task;
mod timeline;

pub use assessment::Summary;
pub use cycle::{Adaptation, Stage};
pub use slab::Slab;
pub use task::{Stop, Task, Time};
