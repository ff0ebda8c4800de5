//! The adaptive cycle: solve, solve the dual, estimate, and refine mesh and time steps.

mod bisect;
mod cycle;
mod marking;
mod packed;
mod primal;
mod slab;
mod stopping;
mod stretch;

pub use cycle::{Adaptation, Stage, Summary};
pub use slab::{Slab, SlabMesh};
