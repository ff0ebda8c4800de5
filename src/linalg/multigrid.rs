//! The preconditioner: incomplete factors, alone or as the smoother of a V-cycle.
//!
//! The first coarse level is degree 1 on the same mesh; further ones come from aggregation. Coarse matrices are
//! Galerkin products Pᵀ A P.

use super::ilu::{Dropping, Ilu};
use super::scalar::Scalar;
use super::sparse::{Matrix, Sparse};
use super::{aggregation, bytes_of, ordering, refill};
use crate::Result;
use crate::budget::Budget;
use nalgebra_sparse::CsrMatrix;

/// A level of at most this many unknowns is the last, and drops nothing.
const COARSEST: usize = 100;

#[derive(Default)]
pub struct Multigrid<T> {
    smoother: Ilu<T>,
    coarse: Option<Box<Coarse<T>>>,
}

struct Coarse<T> {
    prolongation: Sparse<f64>,
    matrix: Sparse<T>,
    levels: Multigrid<T>,
    /// The restricted residual, and then the coarse solution.
    vector: Vec<T>,
    correction: Vec<T>,
    product: Vec<T>,
}

impl<T: Scalar> Multigrid<T> {
    /// Starts anew with one level.
    pub fn factor(
        &mut self,
        matrix: &impl Matrix<T>,
        order: Vec<u32>,
        dropping: Dropping,
        budget: &Budget,
    ) -> Result<()> {
        self.coarse = None;
        self.smoother.factor(matrix, order, dropping, budget)
    }

    /// Adds the coarse levels. `linear` interpolates from the vertices, which `key` orders downwind.
    pub fn coarsen(
        &mut self,
        matrix: &impl Matrix<T>,
        linear: Option<CsrMatrix<f64>>,
        key: &[f64],
        tolerance: f64,
        budget: &Budget,
    ) -> Result<()> {
        let size = matrix.height();
        let prolongation = match linear {
            Some(linear) => without_constraints(matrix, linear),
            None => aggregation::prolongation(matrix, self.smoother.order()),
        };
        let count = prolongation.width();
        if count == 0 {
            return Ok(());
        }
        let restriction = prolongation.transpose();
        let coarse_matrix = galerkin_product(&restriction, matrix, &prolongation);
        // A coarse unknown takes the key of the one that it carries most of.
        let heaviest =
            |row| restriction.row(row).max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |entry| entry.0);
        let key: Vec<f64> = (0..count).map(|row| key[heaviest(row)]).collect();
        drop(restriction);

        let mut levels = Self::default();
        let dropping = Dropping {
            tolerance: if count <= COARSEST { f64::EPSILON } else { tolerance },
            capacity: 5 * coarse_matrix.entry_count() + COARSEST * COARSEST,
            compensate: true,
        };
        levels.factor(&coarse_matrix, ordering::frontal(&coarse_matrix, &key), dropping, budget)?;
        if count > COARSEST {
            levels.coarsen(&coarse_matrix, None, &key, tolerance, budget)?;
        }
        let [vector, correction, product] = [count, size, size].map(|length| vec![T::default(); length]);
        let coarse = Coarse { prolongation, matrix: coarse_matrix, levels, vector, correction, product };
        self.coarse = Some(Box::new(coarse));
        Ok(())
    }

    /// x ← A⁻¹ x approximately: the coarse correction, then one smoothing step.
    pub fn solve(&mut self, matrix: &impl Matrix<T>, x: &mut [T]) {
        let Some(coarse) = &mut self.coarse else { return self.smoother.solve(x) };
        let Coarse { prolongation, matrix: coarse_matrix, levels, vector, correction, product } =
            &mut **coarse;
        refill(vector, prolongation.width());
        for (row, &residual) in x.iter().enumerate() {
            prolongation.for_row(row, |column, weight| vector[column] = vector[column] + residual * weight);
        }
        levels.solve(coarse_matrix, vector);
        for (row, entry) in correction.iter_mut().enumerate() {
            *entry = prolongation.terms(row, vector).fold(T::default(), |sum, (weight, x)| sum + x * weight);
        }
        matrix.multiply(correction, product);
        x.iter_mut().zip(product).for_each(|(x, product)| *x = *x - *product);
        self.smoother.solve(x);
        x.iter_mut().zip(correction).for_each(|(x, correction)| *x = *x + *correction);
    }

    /// Σ_j |a_ij| for each row i of the finest matrix.
    pub fn row_sizes(&self) -> &[f64] {
        self.smoother.row_sizes()
    }

    pub fn bytes(&self) -> usize {
        let coarse = self.coarse.as_ref().map_or(0, |coarse| {
            let vectors = bytes_of(&coarse.vector) + bytes_of(&coarse.correction) + bytes_of(&coarse.product);
            coarse.prolongation.bytes() + coarse.matrix.bytes() + coarse.levels.bytes() + vectors
        });
        self.smoother.bytes() + coarse
    }
}

/// Removes the couplings to constrained unknowns, whose rows have nothing but a diagonal.
fn without_constraints<T: Scalar>(matrix: &impl Matrix<T>, linear: CsrMatrix<f64>) -> Sparse<f64> {
    let mut free = vec![false; matrix.height()];
    for (row, free) in free.iter_mut().enumerate() {
        matrix.for_row(row, |column, value| *free |= column != row && value.size() != 0.0);
    }
    let (offsets, columns, weights) = linear.csr_data();
    // A vertex is the one node that takes all of a coarse unknown.
    let is_vertex = |at: usize| weights[at] > 1.0 - 1e-9;
    let mut is_free_vertex = vec![false; linear.ncols()];
    for row in 0..linear.nrows() {
        (offsets[row]..offsets[row + 1])
            .filter(|&at| is_vertex(at))
            .for_each(|at| is_free_vertex[columns[at]] = free[row]);
    }
    Sparse::summed(linear.nrows(), linear.ncols(), &mut |row, sum| {
        for at in offsets[row]..offsets[row + 1] {
            if is_vertex(at) || free[row] && is_free_vertex[columns[at]] {
                sum.add(columns[at], weights[at]);
            }
        }
    })
}

fn galerkin_product<T: Scalar>(
    left: &Sparse<f64>,
    matrix: &impl Matrix<T>,
    right: &Sparse<f64>,
) -> Sparse<T> {
    let half = Sparse::summed(matrix.height(), right.width(), &mut |row, sum| {
        matrix.for_row(row, |middle, value| {
            right.for_row(middle, |column, weight| sum.add(column, value * weight))
        });
    });
    Sparse::summed(left.height(), right.width(), &mut |row, sum| {
        left.for_row(row, |middle, weight| {
            half.for_row(middle, |column, value| sum.add(column, value * weight))
        });
    })
}
