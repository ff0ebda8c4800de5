//! The preconditioner's own compressed rows, real or complex.
//!
//! A preconditioner does not need the last digits of its entries, so each entry carries its column in the lowest
//! bits of its mantissa. That saves a third of the memory and leaves ten digits at 200,000 columns.

use super::bytes_of;
use super::scalar::Scalar;

/// A matrix that can be read row by row.
pub trait Matrix<T> {
    fn height(&self) -> usize;
    fn entry_count(&self) -> usize;
    /// Visits (column, value) along one row.
    fn for_row(&self, row: usize, visit: impl FnMut(usize, T));
    fn multiply(&self, x: &[T], y: &mut [T]);
    /// Brings scattered rows into the cache together, which is faster than waiting for each.
    fn fetch(&self, _rows: &[u32]) {}
}

/// Every column is less than `width`, which lets products skip their bounds checks.
#[derive(Default)]
pub struct Sparse<T> {
    width: usize,
    /// The bits that hold the column.
    mask: u32,
    offsets: Vec<u32>,
    entries: Vec<T>,
}

impl<T: Scalar> Sparse<T> {
    /// Removes all rows, and makes room for a matrix of this shape.
    pub fn reset(&mut self, height: usize, width: usize, entry_count: usize) {
        self.width = width;
        self.mask = width.next_power_of_two() as u32 - 1;
        self.offsets.clear();
        self.offsets.reserve_exact(height + 1);
        self.offsets.push(0);
        self.entries.clear();
        self.entries.reserve_exact(entry_count);
    }

    pub fn width(&self) -> usize {
        self.width
    }

    #[inline(always)]
    pub fn push_row(&mut self, entries: impl ExactSizeIterator<Item = (u32, T)>) {
        if self.entries.capacity() - self.entries.len() < entries.len() {
            self.entries.reserve_exact(self.entries.len() / 4 + entries.len());
        }
        let (width, mask) = (self.width, self.mask);
        self.entries.extend(entries.map(|(column, value)| {
            assert!((column as usize) < width);
            pack(column, value, mask)
        }));
        self.offsets.push(self.entries.len() as u32);
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = (usize, T)> {
        let entries = &self.entries[self.offsets[row] as usize..self.offsets[row + 1] as usize];
        let mask = self.mask;
        entries.iter().map(move |entry| (column_of(entry, mask), *entry))
    }

    /// (value, x at its column) along one row.
    #[inline(always)]
    pub fn terms<X: Copy>(&self, row: usize, x: &[X]) -> impl DoubleEndedIterator<Item = (T, X)> {
        assert!(self.width <= x.len());
        // SAFETY: no column reaches the width.
        self.row(row).map(|(column, value)| (value, unsafe { *x.get_unchecked(column) }))
    }

    #[inline(always)]
    pub fn row_times(&self, row: usize, x: &[T]) -> T {
        T::sum_of_products(self.terms(row, x))
    }

    pub fn transpose(&self) -> Self {
        let (width, mask) = (self.height(), self.height().next_power_of_two() as u32 - 1);
        let mut offsets = vec![0; self.width + 2];
        (0..width).for_each(|row| self.row(row).for_each(|(column, _)| offsets[column + 2] += 1));
        (2..offsets.len()).for_each(|i| offsets[i] += offsets[i - 1]);
        let mut entries = vec![T::default(); self.entries.len()];
        for row in 0..width {
            for (column, value) in self.row(row) {
                entries[offsets[column + 1] as usize] = pack(row as u32, value, mask);
                offsets[column + 1] += 1;
            }
        }
        offsets.pop();
        Self { width, mask, offsets, entries }
    }

    /// Builds a matrix row by row, from terms that are summed where they share a column.
    pub fn summed(height: usize, width: usize, terms: &mut dyn FnMut(usize, &mut RowSum<T>)) -> Self {
        let mut matrix = Self::default();
        matrix.reset(height, width, 4 * height);
        let mut sum = RowSum { terms: Vec::new(), places: vec![0; width] };
        for row in 0..height {
            terms(row, &mut sum);
            sum.terms.retain(|&(column, value)| {
                sum.places[column as usize] = 0;
                value.size() != 0.0
            });
            matrix.push_row(sum.terms.iter().copied());
            sum.terms.clear();
        }
        matrix.entries.shrink_to_fit();
        matrix
    }

    /// Gives back unused memory, unless it is little.
    pub fn trim(&mut self) {
        self.entries.shrink_to(self.entries.len() + (1 << 16));
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.entries)
    }
}

#[inline(always)]
fn pack<T: Scalar>(column: u32, mut value: T, mask: u32) -> T {
    value.set_real(f64::from_bits(value.real().to_bits() & !u64::from(mask) | u64::from(column)));
    value
}

#[inline(always)]
fn column_of<T: Scalar>(entry: &T, mask: u32) -> usize {
    const { assert!(cfg!(target_endian = "little")) };
    // SAFETY: a scalar starts with its real part. Volatile, since a second load is faster than a move out of a
    // floating-point register.
    (unsafe { std::ptr::from_ref(entry).cast::<u32>().read_volatile() } & mask) as usize
}

impl<T: Scalar> Matrix<T> for Sparse<T> {
    fn height(&self) -> usize {
        self.offsets.len() - 1
    }

    fn entry_count(&self) -> usize {
        self.entries.len()
    }

    #[inline(always)]
    fn for_row(&self, row: usize, mut visit: impl FnMut(usize, T)) {
        self.row(row).for_each(|(column, value)| visit(column, value));
    }

    fn multiply(&self, x: &[T], y: &mut [T]) {
        y.iter_mut().enumerate().for_each(|(row, y)| *y = self.row_times(row, x));
    }
}

/// The row that `Sparse::summed` is building.
pub struct RowSum<T> {
    terms: Vec<(u32, T)>,
    /// For each column, its place in `terms` counted from 1, or 0.
    places: Vec<u32>,
}

impl<T: Scalar> RowSum<T> {
    #[inline(always)]
    pub fn add(&mut self, column: usize, value: T) {
        let place = &mut self.places[column];
        if *place == 0 {
            self.terms.push((column as u32, value));
            *place = self.terms.len() as u32;
        } else {
            let sum = &mut self.terms[*place as usize - 1].1;
            *sum = *sum + value;
        }
    }
}
