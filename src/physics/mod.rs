//! The models, one file each. A model states its balance, and the solver derives the rest from that.

mod transport;

pub use transport::{BoundaryEntry, Condition, Transport};
