//! Quadrature, Lagrange elements, numbering, and functions on meshes.

mod broken;
mod collocation;
mod combine;
mod continuous;
mod lagrange;
mod lift;
mod pattern;
mod projection;
mod quadrature;
mod space;
mod table;
mod transfer;

pub use broken::{Broken, MAX_NODES};
pub use collocation::{Collocation, Interval, MAX_MODES, mode_weights, modes_at};
pub use combine::{combine, combine_strided, largest, spread, transpose};
pub use continuous::{approach_projection, average};
pub use lagrange::{Lagrange, MAX_DEGREE};
pub use lift::lift;
pub use pattern::Places;
pub use projection::{Integrator, Quality};
pub use quadrature::{Rule, gauss_legendre, legendre};
pub use space::Space;
pub use table::{Integrand, MAX_JET, Table};
pub use transfer::{compose, interpolate, transfer};
