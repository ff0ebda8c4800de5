//! LU factors by dense fronts (Duff and Reid 1983), kept in single precision to serve as a preconditioner.

use super::dense::add_scaled;
use super::elimination::Front;
use crate::Result;
use crate::budget::Budget;
use nalgebra_sparse::CsrMatrix;

/// Rows are exchanged within a front only. A pivot that is still below this share of its expected size is raised
/// to it, which changes the matrix by a low rank, and so costs the Krylov method an iteration.
const LEAST_PIVOT: f64 = 1e-7;

const NONE: u32 = u32::MAX;

#[derive(Default)]
pub struct FrontalFactors {
    /// Rows and columns are multiplied by these.
    scales: Vec<f64>,
    /// The equation that each pivot was taken from.
    rows: Vec<u32>,
    /// For each front: its pivot rows in full, and then the first columns of its other rows.
    values: Vec<f32>,
}

pub fn entry_count(fronts: &[Front]) -> usize {
    fronts.iter().map(|front| front.pivots * (2 * front.unknowns.len() - front.pivots)).sum()
}

/// A matrix with the pattern of another, which is symmetric, and values of its own.
#[derive(Clone, Copy)]
pub struct Entries<'a> {
    pub pattern: &'a CsrMatrix<f64>,
    pub values: &'a [f64],
}

impl Entries<'_> {
    pub fn row(&self, row: usize) -> impl Iterator<Item = (usize, f64)> {
        let places = self.pattern.row_offsets()[row]..self.pattern.row_offsets()[row + 1];
        self.pattern.col_indices()[places.clone()].iter().copied().zip(self.values[places].iter().copied())
    }

    fn diagonal(&self, row: usize) -> f64 {
        let found = self.pattern.pattern().lane(row).binary_search(&row);
        found.map_or(0.0, |place| self.values[self.pattern.row_offsets()[row] + place])
    }

    /// The values of the scaled transpose. Going through the rows in order meets each column's entries in order.
    fn transposed(&self, scales: &[f64]) -> Vec<f32> {
        let (mut next, mut values) = (self.pattern.row_offsets().to_vec(), vec![0.0; self.values.len()]);
        for (row, scale) in scales.iter().enumerate() {
            for (column, value) in self.row(row) {
                values[next[column]] = (scale * value * scales[column]) as f32;
                next[column] += 1;
            }
        }
        values
    }

    /// Scales that bring the diagonal to size 1 or, where it is zero, that of the Schur complement.
    fn scales(&self) -> Vec<f64> {
        let diagonal: Vec<f64> = (0..self.pattern.nrows()).map(|row| self.diagonal(row).abs()).collect();
        let of_constraint = |row: usize| -> f64 {
            let coupled = self.row(row).filter(|&(column, _)| diagonal[column] > 0.0);
            coupled.map(|(column, value)| value * value / diagonal[column]).sum()
        };
        let sizes =
            diagonal.iter().enumerate().map(|(row, &own)| if own > 0.0 { own } else { of_constraint(row) });
        sizes.map(|size| if size > 0.0 { 1.0 / size.sqrt() } else { 1.0 }).collect()
    }
}

impl FrontalFactors {
    pub fn factor(&mut self, matrix: Entries, fronts: &[Front], budget: &Budget) -> Result<()> {
        self.scales = matrix.scales();
        let transposed = matrix.transposed(&self.scales);
        self.rows.clear();
        self.values.clear();
        self.values.reserve_exact(entry_count(fronts));
        let (mut places, mut dense) = (vec![NONE; self.scales.len()], Vec::new());
        // The remainders that wait for their parents: their unknowns, and their entries one after the other.
        let (mut waiting, mut remainders): (Vec<&[u32]>, Vec<f64>) = Default::default();
        for Front { unknowns, pivots, children } in fronts {
            let (size, pivots) = (unknowns.len(), *pivots);
            budget.spend(size * size * pivots / 64)?;
            unknowns.iter().zip(0..).for_each(|(&unknown, place)| places[unknown as usize] = place);
            dense.clear();
            dense.resize(size * size, 0.0);
            for (place, row) in unknowns[..pivots].iter().map(|&own| own as usize).enumerate() {
                let entries = matrix.row(row).zip(&transposed[matrix.pattern.row_offsets()[row]..]);
                for ((column, value), &mirrored) in entries.filter(|entry| places[entry.0.0] != NONE) {
                    let (other, scale) = (places[column] as usize, self.scales[row] * self.scales[column]);
                    dense[place * size + other] = scale * value;
                    if other >= pivots {
                        dense[other * size + place] = f64::from(mirrored);
                    }
                }
            }
            for child in waiting.drain(waiting.len() - children..).rev().filter(|child| !child.is_empty()) {
                let own: Vec<usize> =
                    child.iter().map(|&unknown| places[unknown as usize] as usize).collect();
                let start = remainders.len() - own.len() * own.len();
                for (row, values) in own.iter().zip(remainders[start..].chunks_exact(own.len())) {
                    let row = &mut dense[row * size..][..size];
                    own.iter().zip(values).for_each(|(&column, value)| row[column] += value);
                }
                remainders.truncate(start);
            }
            let first = self.rows.len();
            self.rows.extend(&unknowns[..pivots]);
            eliminate(&mut dense, size, &mut self.rows[first..]);
            self.values.extend(dense[..pivots * size].iter().map(|&value| value as f32));
            for row in dense.chunks_exact(size).skip(pivots) {
                self.values.extend(row[..pivots].iter().map(|&value| value as f32));
                remainders.extend(&row[pivots..]);
            }
            waiting.push(&unknowns[pivots..]);
            unknowns.iter().for_each(|&unknown| places[unknown as usize] = NONE);
        }
        Ok(())
    }

    /// x ← (LU)⁻¹ x
    pub fn solve(&self, fronts: &[Front], x: &mut [f64]) {
        let product = |row: &[f32], x: &[f64]| row.iter().zip(x).map(|(&a, b)| f64::from(a) * b).sum::<f64>();
        x.iter_mut().zip(&self.scales).for_each(|(x, scale)| *x *= scale);
        let (mut done, mut start, mut local) = (0, 0, Vec::new());
        for Front { unknowns, pivots, .. } in fronts {
            let (size, pivots) = (unknowns.len(), *pivots);
            local.clear();
            for (place, &row) in self.rows[done..][..pivots].iter().enumerate() {
                local.push(x[row as usize] - product(&self.values[start + place * size..][..place], &local));
            }
            unknowns.iter().zip(&local).for_each(|(&unknown, &value)| x[unknown as usize] = value);
            let lower = self.values[start + pivots * size..].chunks_exact(pivots);
            unknowns[pivots..]
                .iter()
                .zip(lower)
                .for_each(|(&own, row)| x[own as usize] -= product(row, &local));
            (done, start) = (done + pivots, start + pivots * (2 * size - pivots));
        }
        for Front { unknowns, pivots, .. } in fronts.iter().rev() {
            let size = unknowns.len();
            start -= pivots * (2 * size - pivots);
            local.clear();
            local.extend(unknowns.iter().map(|&unknown| x[unknown as usize]));
            for place in (0..*pivots).rev() {
                let row = &self.values[start + place * size..][place..size];
                local[place] = (local[place] - product(&row[1..], &local[place + 1..])) / f64::from(row[0]);
                x[unknowns[place] as usize] = local[place];
            }
        }
        x.iter_mut().zip(&self.scales).for_each(|(x, scale)| *x *= scale);
    }

    pub fn bytes(&self) -> usize {
        8 * self.scales.capacity() + 4 * (self.rows.capacity() + self.values.capacity())
    }
}

/// Eliminates as many unknowns of a dense matrix as `rows` has entries, and exchanges those as it does the rows.
fn eliminate(dense: &mut [f64], size: usize, rows: &mut [u32]) {
    let pivots = rows.len();
    for k in 0..pivots {
        let magnitude = |row: usize| dense[row * size + k].abs();
        let best = (k..pivots).fold(k, |best, row| if magnitude(row) > magnitude(best) { row } else { best });
        if best != k {
            rows.swap(k, best);
            (0..size).for_each(|column| dense.swap(k * size + column, best * size + column));
        }
        let (above, below) = dense[..pivots * size].split_at_mut((k + 1) * size);
        let pivot_row = &mut above[k * size..][k..pivots];
        if pivot_row[0].abs() < LEAST_PIVOT {
            pivot_row[0] = LEAST_PIVOT.copysign(pivot_row[0]);
        }
        for row in below.chunks_exact_mut(size) {
            let factor = row[k] / pivot_row[0];
            row[k] = factor;
            add_scaled(&mut row[k + 1..pivots], -factor, &pivot_row[1..]);
        }
    }
    // The square of the pivots is done. Each row now takes the pivot rows above it, four in one pass.
    for index in 1..size {
        let (above, row) = dense.split_at_mut(index * size);
        let (row, count) = (&mut row[..size], index.min(pivots));
        for first in (0..count).step_by(4) {
            let end = count.min(first + 4);
            let mut factors = [0.0; 4];
            for k in first..end {
                if index >= pivots {
                    let taken: f64 = (first..k).map(|other| row[other] * above[other * size + k]).sum();
                    row[k] = (row[k] - taken) / above[k * size + k];
                }
                factors[k - first] = row[k];
            }
            let start = if index >= pivots { end } else { pivots };
            let upper = |k: usize| &above[(first + k).min(end - 1) * size..][start..size];
            subtract_four(&mut row[start..], factors, [upper(0), upper(1), upper(2), upper(3)]);
        }
    }
}

/// row −= Σ factors[k] · others[k]
#[inline]
fn subtract_four(row: &mut [f64], [a, b, c, d]: [f64; 4], others: [&[f64]; 4]) {
    let [p, q, r, s] = others;
    for ((((own, p), q), r), s) in row.iter_mut().zip(p).zip(q).zip(r).zip(s) {
        *own -= (a * p + b * q) + (c * r + d * s);
    }
}
