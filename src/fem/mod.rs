//! Quadrature, Lagrange elements, numbering, and functions on meshes.

mod lagrange;
mod quadrature;

pub use lagrange::{Lagrange, MAX_DEGREE};
pub use quadrature::{Rule, gauss_legendre, legendre};
