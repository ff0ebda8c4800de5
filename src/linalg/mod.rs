//! Preconditioned Krylov solvers on sparse matrices.

pub mod dense;
mod gmres;
mod ilu;
mod modes;
mod operator;
mod pencil;
mod scalar;
mod solver;
mod system;

pub use solver::Solver;
pub use system::{Layout, StageSystem};

#[cfg(test)]
mod tests;

/// Heap memory of a vector.
fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}
