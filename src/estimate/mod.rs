//! The dual problem, and the signed indicators that weigh the residual with the dual solution.

mod dual;
mod enriched;
mod indicators;
mod slab;
mod sweep;
mod terms;
mod variants;

pub use enriched::EnrichedMarch;
pub use indicators::Indicators;
pub use slab::{Deferred, SlabEstimate, SolvedSlab};
pub use sweep::Sweep;
