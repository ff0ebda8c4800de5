//! Preconditioned Krylov solvers on sparse matrices.

mod aggregation;
pub mod dense;
mod gmres;
mod ilu;
mod iteration;
mod ladder;
mod modes;
mod multigrid;
mod operator;
mod ordering;
mod pencil;
mod scalar;
mod solver;
mod sparse;
mod system;
mod work_row;

pub use ilu::{Dropping, Ilu};
pub use ordering::frontal;
pub use pencil::Pencil;
pub use solver::Solver;
pub use sparse::Matrix;
pub use system::{Layout, StageSystem};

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
