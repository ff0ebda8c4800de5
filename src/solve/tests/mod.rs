//! The assembly and the linear solver on single slabs.

mod assembly;
mod linear;
mod linear_benchmark;
mod slab;
mod systems;
