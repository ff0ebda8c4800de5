//! Goal-oriented adaptive finite elements for convection-dominated transport.
//!
//! A [`Problem`] is read from the same JSON as on the page and the command line. [`solve`] runs it to the end, and
//! a [`Run`] does so in short steps, with the fields of each cycle in view.
//!
//! ```
//! use goalmesh::{Problem, Stopped, solve};
//!
//! // A boundary layer of width 0.001; the integral of its solution is 0.499.
//! let problem = Problem::parse(
//!     r#"{
//!         "domain": { "box": [[0], [1]] },
//!         "diffusion": 0.001, "velocity": [1], "source": 1,
//!         "boundary": [{ "value": 0 }],
//!         "goal": { "type": "integral" },
//!         "stop": { "tolerance": 1e-6 }
//!     }"#,
//! )?;
//! let report = solve(problem)?;
//! let last = report.cycles.last().unwrap();
//! assert_eq!(report.stopped, Stopped::Tolerance);
//! assert!((last.goal.unwrap() - 0.499).abs() <= last.error_bar);
//! # Ok::<(), goalmesh::Error>(())
//! ```
//!
//! Modules that this documentation does not list are internal, and may change in any release.

// Index loops mirror the sums of the formulas they implement.
#![allow(clippy::needless_range_loop)]

// A module imports only from those above it.
mod calibration;

mod choice;

mod encoding;

mod sort;

mod error;

mod host;

mod budget;

#[doc(hidden)]
pub mod formula;

mod linalg;

#[doc(hidden)]
pub mod mesh;

mod fem;

mod law;

mod physics;

mod solve;

mod goal;

mod estimate;

mod adapt;

mod problem;

mod output;

mod run;

#[cfg(all(test, not(target_arch = "wasm32")))]
mod testing;

#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub mod wasm;

/// The examples of the manual run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/rust.md")]
struct Manual;

pub use error::{Error, Result};
pub use output::{
    Cycle, Frame, GoalResult, MassBalance, Phase, Profile, Progress, Report, SlabSummary, SpeciesResult,
    Stopped, TimeSeries,
};
pub use problem::Problem;
pub use run::{Run, Step, solve};
