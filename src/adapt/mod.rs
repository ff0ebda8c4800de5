//! The adaptive cycle: solve, solve the dual, estimate, and refine mesh and time steps.

mod assessment;
mod cycle;
mod goals;
mod packed;
mod primal;
mod priorities;
mod readings;
pub mod refiners;
mod rescue;
mod slab;
mod stopping;
mod task;
mod timeline;
mod watch;

pub use assessment::Summary;
pub use cycle::{Adaptation, Stage};
pub use goals::Verdict;
pub use readings::{MOST_TRACED_PROBES, Readings};
pub use slab::Slab;
pub use task::{Stop, Task, Time};
