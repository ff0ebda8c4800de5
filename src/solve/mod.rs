//! The discrete problem on one time slab: one assembly for any law and its adjoint, stabilisation, and Newton's method.

mod assembly;
mod data;
mod exact;
mod form;
mod group;
mod handler;
mod layout;
mod method;
mod model;
mod newton;
mod outflow;
mod relaxation;
mod residual;
mod shock;
mod slab;
mod storage;
mod supg;
mod system;

pub use data::Accuracy;
pub use exact::Difference;
pub use form::CellForm;
pub use group::Group;
pub use handler::{DofHandler, Facet};
pub use method::{Dual, Estimate, Method, Quadrature, Refine, Stabilization, Weights};
pub use model::Model;
pub use newton::Newton;
pub use outflow::Outflow;
pub use relaxation::relax;
pub use residual::Residual;
pub use slab::{Formulation, Loads, Side, SlabProblem, Solution, Trace};
pub use system::System;
