//! What callers hand to the solver.

use nalgebra_sparse::CsrMatrix;

pub const MAX_STAGES: usize = 4;

/// Σ_l `coupling[j s + l]` M_j x_l + A_j x_j = b_j for the stages j < s. Vectors go stage after stage.
///
/// All matrices share one pattern, which holds the diagonal. A constrained row is zero in M and has only its
/// diagonal in A, and its right-hand side is zero. Other rows keep their entries in constrained columns.
#[derive(Clone, Copy)]
pub struct StageSystem<'a> {
    /// One matrix for all stages, or one for each. A steady system has none, and one stage.
    pub mass: &'a [CsrMatrix<f64>],
    /// One matrix for all stages, or one for each.
    pub stiffness: &'a [CsrMatrix<f64>],
    /// The inverse of the Butcher matrix over the step length, by rows. Its eigenvalues are distinct.
    pub coupling: &'a [f64],
}

impl StageSystem<'_> {
    pub fn stages(&self) -> usize {
        if self.mass.is_empty() { 1 } else { self.coupling.len().isqrt() }
    }

    /// Unknowns of one stage.
    pub fn size(&self) -> usize {
        self.stiffness[0].nrows()
    }
}

/// What the matrices do not tell about the unknowns. The solver asks only when it needs to know.
pub trait Layout {
    /// Of the domain.
    fn dimension(&self) -> usize;
    /// For each vertex, a number that grows in the direction in which information travels; constant without flow.
    fn downwind_key(&self) -> Vec<f64>;
    /// Interpolation from the vertices, which are the first unknowns, to all nodes; `None` for degree 1.
    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>>;
}
