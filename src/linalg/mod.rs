//! Preconditioned Krylov solvers on sparse matrices.

pub mod dense;
