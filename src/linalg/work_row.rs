//! The row that a factorisation is eliminating: dense values, and a bit for each column in use.
//!
//! Scanning the bits yields the entries in rising order, fill included, without any sorting.

use super::scalar::Scalar;
use super::sparse::Sparse;

/// Between rows, all values and bits are zero.
pub struct WorkRow<'a, T> {
    values: &'a mut [T],
    bits: &'a mut [u64],
    /// No column outside of `first..=last` is in use.
    first: usize,
    last: usize,
}

impl<'a, T: Scalar> WorkRow<'a, T> {
    /// A row with only its diagonal, which is zero.
    #[inline(always)]
    pub fn new(values: &'a mut [T], bits: &'a mut [u64], diagonal: usize) -> Self {
        assert!(diagonal < values.len() && values.len().div_ceil(64) <= bits.len());
        bits[diagonal / 64] |= 1 << (diagonal % 64);
        Self { values, bits, first: diagonal, last: diagonal }
    }

    #[inline(always)]
    pub fn set(&mut self, column: usize, value: T) {
        self.values[column] = value;
        // SAFETY: each value has a bit.
        unsafe { *self.bits.get_unchecked_mut(column / 64) |= 1 << (column % 64) };
        (self.first, self.last) = (self.first.min(column), self.last.max(column));
    }

    /// Removes the entry of the least column.
    #[inline(always)]
    pub fn take_first(&mut self) -> (usize, T) {
        let mut word = self.first / 64;
        while self.bits[word] == 0 {
            word += 1;
        }
        let column = word * 64 + self.bits[word].trailing_zeros() as usize;
        self.bits[word] &= self.bits[word] - 1;
        self.first = word * 64;
        (column, std::mem::take(&mut self.values[column]))
    }

    /// Subtracts a multiple of a row whose columns rise, and lie beyond those taken.
    #[inline(always)]
    pub fn subtract(&mut self, factor: T, matrix: &Sparse<T>, row: usize) {
        assert!(matrix.width() <= self.values.len());
        let mut last = 0;
        for (column, entry) in matrix.row(row) {
            // SAFETY: the column is less than the width, and each value has a bit.
            let (value, bits) =
                unsafe { (self.values.get_unchecked_mut(column), self.bits.get_unchecked_mut(column / 64)) };
            *value = *value - entry * factor;
            *bits |= 1 << (column % 64);
            last = column;
        }
        self.last = self.last.max(last);
    }

    /// Removes the remaining entries, in rising order.
    #[inline(always)]
    pub fn drain(self, mut visit: impl FnMut(usize, T)) {
        for word in self.first / 64..self.last / 64 + 1 {
            let mut bits = std::mem::take(&mut self.bits[word]);
            while bits != 0 {
                let column = word * 64 + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                visit(column, std::mem::take(&mut self.values[column]));
            }
        }
    }
}
