//! Quadrature, Lagrange elements, numbering, and functions on meshes.

mod broken;
mod cell;
mod cell_cache;
mod collocation;
mod combine;
mod continuous;
mod datum;
mod facet_flux;
mod images;
mod lagrange;
mod lift;
mod numbering;
mod pattern;
mod point_map;
mod projection;
mod quadrature;
mod rules;
mod space;
mod table;
#[cfg(test)]
mod tests;
mod transfer;

pub use broken::{Broken, MAX_NODES};
pub use cell::CellValues;
pub use collocation::{Collocation, Interval, MAX_MODES, MODES_AT_START, mode_weights, modes_at};
pub use combine::{combine, combine_strided, largest, spread, transpose};
pub use continuous::{approach_projection, average};
pub use datum::{Datum, Projection, Sampling};
pub use facet_flux::FacetFlux;
pub use lagrange::{Lagrange, MAX_DEGREE};
pub use lift::lift;
pub use numbering::Numbering;
pub use pattern::Places;
pub use projection::{Integrator, Placement, Quality};
pub use quadrature::{Rule, gauss_legendre, legendre};
pub use rules::{Rules, Tabulation};
pub use space::Space;
pub use table::{Integrand, Table};
pub use transfer::{compose, interpolate, transfer};
