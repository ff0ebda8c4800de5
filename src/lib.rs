//! Goal-oriented adaptive finite elements for convection-dominated transport.

// Index loops mirror the sums of the formulas they implement.
#![allow(clippy::needless_range_loop)]

mod error;

#[doc(hidden)]
pub mod formula;

#[doc(hidden)]
pub mod linalg;

#[doc(hidden)]
pub mod mesh;

#[doc(hidden)]
pub mod fem;

#[doc(hidden)]
pub mod problem;

#[doc(hidden)]
pub mod output;

pub use error::{Error, Result};
pub use problem::Problem;
