//! Goal-oriented adaptive finite elements for convection-dominated transport.

// Index loops mirror the sums of the formulas they implement.
#![allow(clippy::needless_range_loop)]

mod encoding;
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
pub mod transport;

#[doc(hidden)]
pub mod estimate;

#[doc(hidden)]
pub mod adapt;

#[doc(hidden)]
pub mod output;

mod run;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

pub use error::{Error, Result};
pub use output::{Cycle, Frame, Phase, Progress, Report, SlabSummary, Stopped};
pub use problem::Problem;
pub use run::{Run, Step, solve};
