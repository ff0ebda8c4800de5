//! The models, one file each. A model states its balance, and the solver derives the rest from that.

mod diffusion;
mod transport;

pub use diffusion::Diffusion;
pub use transport::{BoundaryEntry, Condition, Form, Stored, Transport};
