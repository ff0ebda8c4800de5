//! The models, one file each. A model states its balance, and the solver derives the rest from that.

mod darcy;
mod diffusion;
mod flow;
mod navier_stokes;
mod transport;

pub use darcy::Darcy;
pub use diffusion::Diffusion;
pub use navier_stokes::{FluidCondition, NavierStokes};
pub use transport::{BoundaryEntry, Condition, Form, Stored, Transport};
