//! What callers hand to the solver.

use super::dense::add_scaled;
use super::pencil::Pencil;
use super::sparse::Matrix;
use crate::budget::Budget;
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
    /// Whether the sum has M_l in place of M_j, as the Jacobian of ∂s(u)/∂t has.
    pub mass_by_column: bool,
}

impl StageSystem<'_> {
    pub fn stages(&self) -> usize {
        if self.mass.is_empty() { 1 } else { self.coupling.len().isqrt() }
    }

    /// Whether all stages have the same matrices, so that their modes do not depend on each other.
    pub fn separates(&self) -> bool {
        self.stages() == 1 || (self.mass.len() == 1 && self.stiffness.len() == 1)
    }

    /// Adds `factor` times the terms with M to `y`. `scratch` has room for two stages.
    pub fn add_inertia(&self, factor: f64, x: &[f64], y: &mut [f64], scratch: &mut [f64]) {
        let (size, stages) = (self.size(), self.stages());
        for (stage, mass) in self.mass.iter().cycle().take(stages).enumerate() {
            let (rate, product) = scratch[..2 * size].split_at_mut(size);
            if self.mass_by_column {
                multiply(mass, &x[stage * size..][..size], product);
                for (other, y) in y.chunks_exact_mut(size).enumerate() {
                    add_scaled(y, factor * self.coupling[other * stages + stage], product);
                }
            } else {
                rate.fill(0.0);
                for (other, x) in x.chunks_exact(size).enumerate() {
                    add_scaled(rate, self.coupling[stage * stages + other], x);
                }
                multiply(mass, rate, product);
                add_scaled(&mut y[stage * size..][..size], factor, product);
            }
        }
    }

    /// y = the left-hand side at x. `scratch` has room for two stages.
    pub fn multiply(&self, x: &[f64], y: &mut [f64], scratch: &mut [f64]) {
        let stages = x.chunks_exact(self.size()).zip(y.chunks_exact_mut(self.size()));
        stages.zip(self.stiffness.iter().cycle()).for_each(|((x, y), stiffness)| multiply(stiffness, x, y));
        self.add_inertia(1.0, x, y, scratch);
    }

    /// Unknowns of one stage.
    pub fn size(&self) -> usize {
        self.stiffness[0].nrows()
    }
}

fn multiply(matrix: &CsrMatrix<f64>, x: &[f64], y: &mut [f64]) {
    Pencil { mass: None, stiffness: matrix, shift: 0.0 }.multiply(x, y);
}

/// What the matrices do not tell about the unknowns. The solver asks only when it needs to know.
pub trait Layout {
    fn budget(&self) -> &Budget;
    /// Of the domain.
    fn dimension(&self) -> usize;
    /// For the first unknowns, which include all vertices, a number that grows in the direction in which
    /// information travels. It is constant without flow.
    fn downwind_key(&self) -> Vec<f64>;
    /// Interpolation from the vertices to all nodes; `None` for degree 1.
    fn linear_prolongation(&self) -> Option<CsrMatrix<f64>>;
}
