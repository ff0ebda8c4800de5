//! The matrix μ M + A, which is never stored.

use super::scalar::Scalar;
use super::sparse::Matrix;
use nalgebra_sparse::CsrMatrix;

#[derive(Clone, Copy)]
pub struct Pencil<'a, T> {
    /// Has the pattern of `stiffness`.
    pub mass: Option<&'a CsrMatrix<f64>>,
    pub stiffness: &'a CsrMatrix<f64>,
    pub shift: T,
}

impl<T: Scalar> Matrix<T> for Pencil<'_, T> {
    fn height(&self) -> usize {
        self.stiffness.nrows()
    }

    fn entry_count(&self) -> usize {
        self.stiffness.nnz()
    }

    #[inline(always)]
    fn for_row(&self, row: usize, mut visit: impl FnMut(usize, T)) {
        let (offsets, columns, values) = self.stiffness.csr_data();
        let range = offsets[row]..offsets[row + 1];
        let entries = columns[range.clone()].iter().zip(&values[range.clone()]);
        match self.mass {
            None => entries.for_each(|(&column, &a)| visit(column, T::from_real(a))),
            Some(mass) => (entries.zip(&mass.values()[range]))
                .for_each(|((&column, &a), &m)| visit(column, self.shift * m + T::from_real(a))),
        }
    }

    #[inline(never)]
    fn fetch(&self, rows: &[u32]) {
        let (offsets, columns, values) = self.stiffness.csr_data();
        let mass = self.mass.map_or(values, CsrMatrix::values);
        let mut sink = 0;
        for &row in rows {
            for at in [offsets[row as usize], offsets[row as usize + 1] - 1] {
                sink ^= columns[at] as u64 ^ values[at].to_bits() ^ mass[at].to_bits();
            }
        }
        std::hint::black_box(sink);
    }

    fn multiply(&self, x: &[T], y: &mut [T]) {
        let (offsets, columns, values) = self.stiffness.csr_data();
        assert_eq!(x.len(), self.stiffness.ncols());
        // SAFETY: a `CsrMatrix` has no column index beyond its width.
        let at = |column: usize| unsafe { *x.get_unchecked(column) };
        let rows = y.iter_mut().zip(offsets.windows(2).map(|ends| ends[0]..ends[1]));
        let Some(mass) = self.mass.map(CsrMatrix::values) else {
            for (y, range) in rows {
                let entries = columns[range.clone()].iter().zip(&values[range]);
                *y = entries.fold(T::default(), |sum, (&column, &a)| sum + at(column) * a);
            }
            return;
        };
        for (y, range) in rows {
            let (mut by_mass, mut by_stiffness) = (T::default(), T::default());
            for ((&column, &a), &m) in
                columns[range.clone()].iter().zip(&values[range.clone()]).zip(&mass[range])
            {
                by_mass = by_mass + at(column) * m;
                by_stiffness = by_stiffness + at(column) * a;
            }
            *y = self.shift * by_mass + by_stiffness;
        }
    }
}
