//! Preconditioned Krylov solvers on sparse matrices.

mod aggregation;
mod banded;
mod cell_matrices;
pub mod dense;
mod elimination;
mod front;
mod gmres;
mod ilu;
mod iteration;
mod ladder;
mod modes;
mod multifrontal;
mod multigrid;
mod operator;
mod ordering;
mod pencil;
mod saddle;
mod scalar;
mod solver;
mod sparse;
mod system;
mod work_row;

pub use cell_matrices::CellMatrices;
pub use saddle::SaddleSolver;
pub use solver::Solver;
pub use system::{Layout, StageSystem};

// For the benchmark.
#[cfg(test)]
pub use {ilu::Dropping, ilu::Ilu, ordering::frontal, pencil::Pencil, sparse::Matrix};

/// Heap memory of a vector.
fn bytes_of<T>(vector: &Vec<T>) -> usize {
    vector.capacity() * size_of::<T>()
}

/// Makes a vector `length` zeros, without the spare capacity that `resize` takes.
fn refill<T: Clone + Default>(vector: &mut Vec<T>, length: usize) {
    vector.clear();
    vector.reserve_exact(length);
    vector.resize(length, T::default());
}
