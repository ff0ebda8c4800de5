//! Tests of the solver as a whole, in one binary.

#![cfg(not(target_arch = "wasm32"))]
#![allow(clippy::needless_range_loop)]

mod bisection;
mod identity;
mod known_answers;
mod linear;
mod orders;
mod runs;
mod stretched;
mod support;
