//! Incomplete LU factorisation by threshold (Saad 1994), in a given order of the unknowns.

use super::bytes_of;
use super::scalar::Scalar;
use super::sparse::{Matrix, Sparse};

/// A pivot is at least this share of the rest of its row, which bounds the growth of rounding errors.
const LEAST_PIVOT: f64 = 1e-6;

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
    pub fn factor(&mut self, matrix: &impl Matrix<T>, order: Vec<u32>, mut dropping: Dropping) {
        let mut rank = vec![0; order.len()];
        order.iter().enumerate().for_each(|(k, &unknown)| rank[unknown as usize] = k as u32);
        self.order = order;
        while !self.try_factor(matrix, &rank, dropping) {
            dropping.tolerance = (dropping.tolerance * 4.0).max(dropping.tolerance.powf(0.75));
        }
        self.lower.trim();
        self.upper.trim();
    }

    /// Gives up as soon as the factors outgrow their capacity, or are well on the way.
    fn try_factor(&mut self, matrix: &impl Matrix<T>, rank: &[u32], dropping: Dropping) -> bool {
        let size = rank.len();
        self.lower.reset(size, size, matrix.entry_count() / 2);
        self.upper.reset(size, size, matrix.entry_count() / 2);
        super::refill(&mut self.inverse_pivots, size);
        super::refill(&mut self.row_sizes, size);
        super::refill(&mut self.dense, size);
        let dense = &mut self.dense[..size];
        // One bit per column of the row: scanning them finds the entries in rising order, fill included.
        let mut present = vec![0u64; size.div_ceil(64)];
        let mut kept: Vec<(u32, T)> = Vec::new();
        let allowance_per_row = dropping.capacity / size + 1;
        for (row, &unknown) in self.order.iter().enumerate() {
            let (mut first, mut last, mut row_size) = (row, row, 0.0);
            matrix.for_row(unknown as usize, |column, value| {
                let column = rank[column] as usize;
                dense[column] = value;
                present[column / 64] |= 1 << (column % 64);
                (first, last) = (first.min(column), last.max(column));
                row_size += value.size();
            });
            let row_size = if row_size == 0.0 { 1.0 } else { row_size };
            self.row_sizes[unknown as usize] = row_size;
            present[row / 64] |= 1 << (row % 64);

            let (mut word, mut dropped, threshold) = (first / 64, 0.0, dropping.tolerance * row_size);
            kept.clear();
            let mut pivot = loop {
                while present[word] == 0 {
                    word += 1;
                }
                let column = word * 64 + present[word].trailing_zeros() as usize;
                present[word] &= present[word] - 1;
                let value = std::mem::take(&mut dense[column]);
                if column == row {
                    break value;
                }
                if value.size() > threshold {
                    kept.push((column as u32, value));
                    for (target, entry) in self.upper.row(column) {
                        // SAFETY: the columns of `upper` are less than `size`.
                        let (sum, bits) = unsafe {
                            (dense.get_unchecked_mut(target), present.get_unchecked_mut(target / 64))
                        };
                        *sum = *sum - entry * value;
                        *bits |= 1 << (target % 64);
                        last = last.max(target);
                    }
                } else {
                    dropped += value.real_part();
                }
            };
            self.lower.push_row(&kept);

            // Where elimination has cancelled most of the row, what is left sets the scale.
            let threshold = threshold.min(2.0 * dropping.tolerance * pivot.size());
            let mut rest = 0.0;
            kept.clear();
            for word in word..=last / 64 {
                let mut bits = std::mem::take(&mut present[word]);
                while bits != 0 {
                    let column = word * 64 + bits.trailing_zeros() as usize;
                    bits &= bits - 1;
                    let value = std::mem::take(&mut dense[column]);
                    if value.size() > threshold {
                        kept.push((column as u32, value));
                        rest += value.size();
                    } else {
                        dropped += value.real_part();
                    }
                }
            }
            if dropping.compensate && dropped > 0.0 && pivot.real_part() > 0.0 {
                pivot = pivot + T::real(dropped);
            }
            let least = LEAST_PIVOT * rest + f64::EPSILON * row_size;
            let inverse = if pivot.size() > least { pivot } else { T::real(least) }.reciprocal();
            self.inverse_pivots[row] = inverse;
            kept.iter_mut().for_each(|entry| entry.1 = entry.1 * inverse);
            self.upper.push_row(&kept);
            let allowed = (allowance_per_row * (row + size / 4 + 1)).min(dropping.capacity);
            if self.lower.entry_count() + self.upper.entry_count() > allowed {
                return false;
            }
        }
        true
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
