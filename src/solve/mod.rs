//! The discrete problem on one time slab: one assembly for any law and its adjoint, stabilisation, and Newton's method.

mod assembly;
mod build_up;
mod cell_assembly;
mod data;
mod exact;
mod features;
mod floating;
mod form;
mod group;
mod growth;
mod handler;
mod layout;
mod ledger;
mod level;
mod limiter;
mod method;
mod model;
mod newton;
mod outflow;
mod point_source;
mod relaxation;
mod residual;
mod sampled;
mod shock;
mod slab;
mod storage;
mod supg;
mod system;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod units;

pub use build_up::BuildUp;
pub use data::Accuracy;
pub use exact::Difference;
pub use form::CellForm;
pub use group::Group;
pub use handler::{DofHandler, Facet};
pub use ledger::{Gains, Ledger};
pub use method::{Dual, Estimate, Method, Quadrature, Refine, Stabilization, Weights};
pub use model::Model;
pub use newton::Newton;
pub use outflow::Outflow;
pub use relaxation::relax;
pub use residual::{Residual, RowResidual};
pub use slab::{Formulation, Loads, Side, SlabProblem, Solution, Trace};
pub use system::System;
