//! Incomplete LU factorisation, in a given order of the unknowns.

use super::bytes_of;
use super::pencil::Pencil;
use super::scalar::Scalar;

/// Which entries the factors keep.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Fill {
    /// Those in the pattern of the matrix: ILU(0).
    Pattern,
    /// Those above `tolerance` times the size of their row, and at most `cap` in a row of each factor.
    Threshold { tolerance: f64, cap: usize },
}

/// The entries on one side of the diagonal. Every column is less than the number of rows.
#[derive(Default)]
struct Triangle<T> {
    offsets: Vec<u32>,
    columns: Vec<u32>,
    values: Vec<T>,
}

impl<T: Scalar> Triangle<T> {
    fn clear(&mut self) {
        self.offsets.clear();
        self.offsets.push(0);
        self.columns.clear();
        self.values.clear();
    }

    fn push_row(&mut self, columns: &[u32], dense: &[T]) {
        self.columns.extend_from_slice(columns);
        self.values.extend(columns.iter().map(|&column| dense[column as usize]));
        self.offsets.push(self.columns.len() as u32);
    }

    #[inline(always)]
    fn row(&self, row: usize) -> impl Iterator<Item = (usize, T)> {
        let range = self.offsets[row] as usize..self.offsets[row + 1] as usize;
        self.columns[range.clone()]
            .iter()
            .zip(&self.values[range])
            .map(|(&column, &value)| (column as usize, value))
    }

    #[inline(always)]
    fn row_times(&self, row: usize, x: &[T]) -> T {
        T::sum_of_products(self.row(row).map(|(column, value)| (value, x[column])))
    }

    fn bytes(&self) -> usize {
        bytes_of(&self.offsets) + bytes_of(&self.columns) + bytes_of(&self.values)
    }
}

/// (D + L)(I + U), with rows and columns in the order of elimination.
#[derive(Default)]
pub struct Ilu<T> {
    order: Vec<u32>,
    lower: Triangle<T>,
    upper: Triangle<T>,
    inverse_pivots: Vec<T>,
    /// The row being eliminated, or the vector being solved for.
    dense: Vec<T>,
}

impl<T: Scalar> Ilu<T> {
    pub fn factor(&mut self, matrix: &Pencil<T>, order: &[u32], fill: Fill) {
        let size = matrix.size();
        order.clone_into(&mut self.order);
        self.lower.clear();
        self.upper.clear();
        self.inverse_pivots.clear();
        self.dense.clear();
        self.dense.resize(size, T::default());
        let mut rank = vec![0; size];
        (0..size).for_each(|k| rank[order[k] as usize] = k as u32);
        let mut present = vec![0u64; size.div_ceil(64)];
        let (mut before, mut after) = (Vec::new(), Vec::new());
        let (tolerance, cap) = match fill {
            Fill::Pattern => (0.0, usize::MAX),
            Fill::Threshold { tolerance, cap } => (tolerance, cap),
        };
        for row in 0..size {
            let dense = &mut self.dense[..];
            let (mut first, mut last, mut row_size) = (row, row, 0.0);
            matrix.for_row(order[row] as usize, |column, value| {
                let column = rank[column] as usize;
                dense[column] = value;
                present[column / 64] |= 1 << (column % 64);
                (first, last) = (first.min(column), last.max(column));
                row_size += value.size();
            });
            before.clear();
            after.clear();
            let mut pivot = T::default();
            let mut word = first / 64;
            while word <= last / 64 {
                if present[word] == 0 {
                    word += 1;
                    continue;
                }
                let column = word * 64 + present[word].trailing_zeros() as usize;
                present[word] &= present[word] - 1;
                let value = dense[column];
                if column == row {
                    pivot = value;
                } else if value.size() <= tolerance * row_size {
                    dense[column] = T::default();
                } else if column > row {
                    after.push(column as u32);
                } else {
                    before.push(column as u32);
                    for (target, entry) in self.upper.row(column) {
                        dense[target] = dense[target] - value * entry;
                        if fill != Fill::Pattern {
                            present[target / 64] |= 1 << (target % 64);
                            last = last.max(target);
                        }
                    }
                }
            }
            let least = tolerance.max(1e-12) * row_size;
            let inverse = if pivot.size() > least { pivot } else { T::real(least) }.reciprocal();
            self.inverse_pivots.push(inverse);
            after.iter().for_each(|&column| dense[column as usize] = dense[column as usize] * inverse);
            for (columns, triangle) in [(&mut before, &mut self.lower), (&mut after, &mut self.upper)] {
                if columns.len() > cap {
                    let size_at = |column: &u32| dense[*column as usize].size();
                    columns.select_nth_unstable_by(cap, |a, b| size_at(b).total_cmp(&size_at(a)));
                }
                triangle.push_row(&columns[..cap.min(columns.len())], dense);
                columns.iter().for_each(|&column| dense[column as usize] = T::default());
            }
            dense[row] = T::default();
        }
    }

    /// x ← (LU)⁻¹ x
    pub fn solve(&mut self, x: &mut [T]) {
        let dense = &mut self.dense[..];
        for (row, (&unknown, &inverse)) in self.order.iter().zip(&self.inverse_pivots).enumerate() {
            dense[row] = inverse * (x[unknown as usize] - self.lower.row_times(row, dense));
        }
        for (row, &unknown) in self.order.iter().enumerate().rev() {
            dense[row] = dense[row] - self.upper.row_times(row, dense);
            x[unknown as usize] = dense[row];
        }
    }

    pub fn bytes(&self) -> usize {
        let vectors = bytes_of(&self.order) + bytes_of(&self.inverse_pivots) + bytes_of(&self.dense);
        vectors + self.lower.bytes() + self.upper.bytes()
    }
}
