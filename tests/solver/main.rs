//! Tests of the solver as a whole, in one binary.

#![cfg(not(target_arch = "wasm32"))]
#![allow(clippy::needless_range_loop)]

mod equation;
mod flow;
mod geometry;
mod goals;
mod hard_cases;
mod identity;
mod known_answers;
mod orders;
mod results;
mod runs;
mod species;
mod stretched;
mod support;
