//! The partial LU factorisation of a dense matrix in single precision, four numbers to a register.
//!
//! No rows are exchanged. Velocities go before pressures, so a pressure's pivot holds its Schur complement.

use super::refill;
use wide::f32x4;

/// The matrix is scaled for pivots of size 1. One below the first number is rounding, and is replaced by the second.
/// That changes the matrix by rank one, and so costs the Krylov method at most an iteration.
const VOID_PIVOT: (f32, f32) = (2e-6, 1e-3);

/// Four rows or columns.
pub type Quad = [f32; 4];

/// The columns of L and the rows of U, pivot after pivot. Each runs from the quad of its pivot to the end of the
/// front, and is zero up to the diagonal.
#[derive(Default)]
pub struct TriangularFactors {
    pub lower: Vec<Quad>,
    pub upper: Vec<Quad>,
    pub inverse_pivots: Vec<f32>,
}

/// How many quads a front adds to each triangle before this pivot.
pub fn quads_before(pivot: usize, size: usize) -> usize {
    let whole = pivot / 4;
    pivot * size.div_ceil(4) + 2 * whole * (whole + 1) - whole * pivot
}

#[derive(Default)]
pub struct DenseFront {
    size: usize,
    /// Rows are padded to a multiple of 8.
    pub stride: usize,
    pub entries: Vec<f32>,
    /// The finished rows of U, by [eight columns][pivot].
    panels: Vec<[f32x4; 2]>,
    /// L in the four rows that are being worked on, by pivot.
    multipliers: Vec<Quad>,
}

impl DenseFront {
    pub fn reset(&mut self, size: usize) {
        (self.size, self.stride) = (size, size.next_multiple_of(8));
        refill(&mut self.entries, size.next_multiple_of(4) * self.stride);
    }

    /// Appends the factors of the first unknowns, and leaves the Schur complement in the others' rows and columns.
    pub fn eliminate(&mut self, pivots: usize, factors: &mut TriangularFactors) {
        let Self { size, stride, .. } = *self;
        let (start, first) = (factors.lower.len(), factors.inverse_pivots.len());
        factors.lower.resize(start + quads_before(pivots, size), [0.0; 4]);
        self.panels.resize(pivots * stride / 8, [f32x4::ZERO; 2]);
        for (quad, rows) in self.entries.chunks_exact_mut(4 * stride.max(1)).enumerate() {
            let inverses = &factors.inverse_pivots[first..];
            self.multipliers.clear();
            for (eight, panel) in self.panels.chunks_exact(pivots.max(1)).enumerate() {
                reduce(
                    &mut rows[8 * eight..],
                    stride,
                    &panel[..inverses.len()],
                    inverses,
                    &mut self.multipliers,
                );
            }
            for pivot in 4 * quad..pivots.min(4 * quad + 4) {
                let (row, below) = rows[pivot % 4 * stride..].split_at_mut(stride);
                let inverse = 1.0 / if row[pivot].abs() < VOID_PIVOT.0 { VOID_PIVOT.1 } else { row[pivot] };
                row[..=pivot].fill(0.0);
                let mut column = [0.0; 4];
                for (other, multiplier) in below.chunks_exact_mut(stride).zip(&mut column[pivot % 4 + 1..]) {
                    *multiplier = other[pivot] * inverse;
                    subtract(&mut other.as_chunks_mut().0[quad..], *multiplier, &row.as_chunks().0[quad..]);
                }
                self.multipliers.push(column);
                factors.inverse_pivots.push(inverse);
                factors.upper.extend(&row.as_chunks().0[quad..size.div_ceil(4)]);
                for (eight, &own) in row.as_chunks::<4>().0.as_chunks::<2>().0.iter().enumerate() {
                    self.panels[eight * pivots + pivot] = [own[0].into(), own[1].into()];
                }
            }
            let mut place = start + quad;
            for (pivot, &own) in self.multipliers.iter().enumerate() {
                factors.lower[place - pivot / 4] = own;
                place += size.div_ceil(4) - pivot / 4;
            }
        }
    }
}

/// Takes the finished rows of U from eight columns of four rows, and finds the multipliers that lie in those columns.
#[inline]
fn reduce(
    rows: &mut [f32],
    stride: usize,
    panel: &[[f32x4; 2]],
    inverses: &[f32],
    multipliers: &mut Vec<Quad>,
) {
    let mut sums = [[f32x4::ZERO; 2]; 4];
    for (row, sums) in sums.iter_mut().enumerate() {
        let quads = rows[row * stride..][..8].as_chunks::<4>().0;
        *sums = [quads[0].into(), quads[1].into()];
    }
    let take = |sums: &mut [[f32x4; 2]; 4], column: &Quad, upper: &[f32x4; 2]| {
        for row in 0..4 {
            sums[row][0] -= f32x4::splat(column[row]) * upper[0];
            sums[row][1] -= f32x4::splat(column[row]) * upper[1];
        }
    };
    let store = |sums: &[[f32x4; 2]; 4], rows: &mut [f32]| {
        for (row, sums) in sums.iter().enumerate() {
            let quads = rows[row * stride..][..8].as_chunks_mut::<4>().0;
            (quads[0], quads[1]) = (sums[0].to_array(), sums[1].to_array());
        }
    };
    for (column, upper) in multipliers.iter().zip(panel) {
        take(&mut sums, column, upper);
    }
    store(&sums, rows);
    for (place, (upper, inverse)) in panel.iter().zip(inverses).skip(multipliers.len()).take(8).enumerate() {
        let entry = |row: usize| rows[row * stride + place] * inverse;
        let column = [entry(0), entry(1), entry(2), entry(3)];
        take(&mut sums, &column, upper);
        store(&sums, rows);
        multipliers.push(column);
    }
}

/// y −= a x
#[inline]
pub fn subtract(y: &mut [Quad], a: f32, x: &[Quad]) {
    for (y, &x) in y.iter_mut().zip(x) {
        *y = (f32x4::from(*y) - f32x4::splat(a) * f32x4::from(x)).to_array();
    }
}

#[inline]
pub fn product(a: &[Quad], b: &[Quad]) -> f32 {
    let sums = a.iter().zip(b).fold(f32x4::ZERO, |sums, (&a, &b)| sums + f32x4::from(a) * f32x4::from(b));
    let [p, q, r, s] = sums.to_array();
    (p + q) + (r + s)
}
