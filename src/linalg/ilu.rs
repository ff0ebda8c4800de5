//! Incomplete LU factorisation by threshold (Saad 1994), in a given order of the unknowns.

use super::bytes_of;
use super::scalar::Scalar;
use super::sparse::{Matrix, Sparse};
use super::work_row::WorkRow;
use crate::Result;
use crate::budget::Budget;

/// A pivot is at least this share of the rest of its row, which bounds the growth of rounding errors.
const LEAST_PIVOT: f64 = 1e-6;
/// The most entries in a row of one factor.
const LONGEST_ROW: usize = 4000;

/// Which entries the factors keep.
#[derive(Debug, Clone, Copy)]
pub struct Dropping {
    /// Entries below this share of their row's size are dropped.
    pub tolerance: f64,
    /// The most entries in both factors. The tolerance rises until they fit.
    pub capacity: usize,
    /// A positive sum of dropped entries joins the diagonal. Otherwise the row sum falls, which acts as a
    /// negative reaction, and along closed streamlines or stretched cells that is enough to blow up.
    pub compensate: bool,
}

/// (D + L)(I + U), with rows and columns in the order of elimination.
#[derive(Default)]
pub struct Ilu<T> {
    order: Vec<u32>,
    lower: Sparse<T>,
    upper: Sparse<T>,
    inverse_pivots: Vec<T>,
    row_sizes: Vec<f64>,
    /// The row being eliminated, or the vector being solved for.
    dense: Vec<T>,
}

impl<T: Scalar> Ilu<T> {
    pub fn factor(
        &mut self,
        matrix: &impl Matrix<T>,
        order: Vec<u32>,
        mut dropping: Dropping,
        budget: &Budget,
    ) -> Result<()> {
        let mut rank = vec![0; order.len()];
        order.iter().enumerate().for_each(|(k, &unknown)| rank[unknown as usize] = k as u32);
        self.order = order;
        while !self.try_factor(matrix, &rank, dropping, budget)? {
            dropping.tolerance = (dropping.tolerance * 4.0).max(dropping.tolerance.powf(0.75));
        }
        self.lower.trim();
        self.upper.trim();
        Ok(())
    }

    /// Gives up as soon as the factors outgrow their capacity, or are well on the way.
    fn try_factor(
        &mut self,
        matrix: &impl Matrix<T>,
        rank: &[u32],
        dropping: Dropping,
        budget: &Budget,
    ) -> Result<bool> {
        let size = rank.len();
        budget.reserve(
            (matrix.entry_count() * size_of::<T>()).saturating_sub(self.lower.bytes() + self.upper.bytes()),
        )?;
        self.lower.reset(size, size, matrix.entry_count() / 2);
        self.upper.reset(size, size, matrix.entry_count() / 2);
        super::refill(&mut self.inverse_pivots, size);
        super::refill(&mut self.row_sizes, size);
        super::refill(&mut self.dense, size);
        let mut bits = vec![0; size.div_ceil(64)];
        let mut retained = vec![(0, T::default()); size.min(LONGEST_ROW) + 1];
        let allowance_per_row = dropping.capacity / size + 1;
        for row in 0..size {
            if row % 32 == 0 {
                matrix.fetch(&self.order[row..size.min(row + 32)]);
                // A factor that outgrows its block moves to a larger one.
                budget.reserve(
                    self.lower.entry_count().max(self.upper.entry_count()) / 4 * 5 * size_of::<T>(),
                )?;
                budget.spend(32 * self.upper.entry_count() / (row + 1))?;
            }
            self.eliminate(matrix, rank, row, dropping, &mut bits, &mut retained);
            let allowed = (allowance_per_row * (row + size / 4 + 1)).min(dropping.capacity);
            if self.lower.entry_count() + self.upper.entry_count() > allowed {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Appends a row to both factors.
    #[inline(always)]
    fn eliminate(
        &mut self,
        matrix: &impl Matrix<T>,
        rank: &[u32],
        row: usize,
        dropping: Dropping,
        bits: &mut [u64],
        retained: &mut [(u32, T)],
    ) {
        let unknown = self.order[row] as usize;
        let mut work = WorkRow::new(&mut self.dense, bits, row);
        let mut row_size = 0.0;
        matrix.for_row(
            unknown,
            #[inline(always)]
            |column, value| {
                work.set(rank[column] as usize, value);
                row_size += value.size();
            },
        );
        let row_size = if row_size == 0.0 { 1.0 } else { row_size };
        self.row_sizes[unknown] = row_size;

        let threshold = dropping.tolerance * row_size;
        let (mut count, mut dropped, room) = (0, 0.0, retained.len() - 1);
        let mut pivot = loop {
            let (column, value) = work.take_first();
            if column == row {
                break value;
            } else if value.size() > threshold && count < room {
                retained[count] = (column as u32, value);
                count += 1;
                work.subtract(value, &self.upper, column);
            } else {
                dropped += value.real();
            }
        };
        self.lower.push_row(retained[..count].iter().copied());

        // If elimination has cancelled most of the row, the threshold is relative to what is left of it.
        let reduced = 2.0 * dropping.tolerance * pivot.size();
        let threshold = if reduced < threshold { reduced } else { threshold };
        count = 0;
        // No branch on the size, since it could not be predicted.
        work.drain(
            #[inline(always)]
            |column, value| {
                retained[count] = (column as u32, value);
                count += usize::from((value.size() > threshold) & (count < room));
                dropped += value.real();
            },
        );
        let retained = &retained[..count];
        let (rest, sum) = retained
            .iter()
            .fold((0.0, 0.0), |sums, (_, value)| (sums.0 + value.size(), sums.1 + value.real()));
        if dropping.compensate && dropped > sum && pivot.real() > 0.0 {
            pivot = pivot + T::from_real(dropped - sum);
        }
        let least = LEAST_PIVOT * rest + f64::EPSILON * row_size;
        let inverse = if pivot.size() > least { pivot } else { T::from_real(least) }.reciprocal();
        self.inverse_pivots[row] = inverse;
        self.upper.push_row(retained.iter().map(|&(column, value)| (column, value * inverse)));
    }

    pub fn order(&self) -> &[u32] {
        &self.order
    }

    /// Σ_j |a_ij| for each row i of the matrix, or 1 for an empty row.
    pub fn row_sizes(&self) -> &[f64] {
        &self.row_sizes
    }

    /// x ← (LU)⁻¹ x
    pub fn solve(&mut self, x: &mut [T]) {
        let dense = &mut self.dense[..];
        for (row, (&unknown, &inverse)) in self.order.iter().zip(&self.inverse_pivots).enumerate() {
            dense[row] = inverse * (x[unknown as usize] - self.lower.row_times(row, dense));
        }
        for (row, &unknown) in self.order.iter().enumerate().rev() {
            // The nearest column comes last, because its value is the last to be ready.
            dense[row] = dense[row] - T::sum_of_products(self.upper.terms(row, dense).rev());
            x[unknown as usize] = dense[row];
        }
    }

    pub fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.inverse_pivots) + bytes_of(&self.row_sizes) + bytes_of(&self.dense);
        bytes_of(&self.order) + vectors + self.lower.bytes() + self.upper.bytes()
    }
}
