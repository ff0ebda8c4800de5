//! The goal, the dual problem, and the signed indicators that weigh the residual with the dual solution.

mod dirichlet;
mod doubt;
mod dual;
mod enriched;
mod exact;
mod facets;
mod goal;
mod indicators;
mod integral;
mod losses;
mod mixing;
mod primal;
mod reference;
mod standard;
mod sweep;

pub use enriched::EnrichedMarch;
pub use goal::Goal;
pub use indicators::Indicators;
pub use reference::reference_value;
pub use sweep::{SlabEstimate, SolvedSlab, Sweep};
