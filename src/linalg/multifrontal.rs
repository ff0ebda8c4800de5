//! LU factors by dense fronts (Duff and Reid 1983), in single precision to serve as a preconditioner.

use super::cell_matrices::CellMatrices;
use super::elimination::{Front, fronts};
use super::front::{DenseFront, Quad, TriangularFactors, product, quads_before, subtract};
use super::{bytes_of, refill};
use crate::Result;
use crate::budget::Budget;

/// Smaller entries of the scaled matrix are dropped, since their products would be subnormal, which is slow.
const NEGLIGIBLE: f64 = 1e-12;

pub struct FrontalFactors {
    fronts: Vec<Front>,
    /// Rows and columns are multiplied by these. It is empty while there are no factors.
    scales: Vec<f64>,
    triangles: TriangularFactors,
}

impl FrontalFactors {
    /// Plans the factors of such a matrix without the rows and columns of its `fixed` unknowns.
    pub fn new(matrix: &CellMatrices, fixed: &[u32]) -> Self {
        Self { fronts: fronts(matrix, fixed), scales: Vec::new(), triangles: TriangularFactors::default() }
    }

    pub fn is_empty(&self) -> bool {
        self.scales.is_empty()
    }

    pub fn factor(&mut self, matrix: &CellMatrices, budget: &Budget) -> Result<()> {
        let quads: usize = self.fronts.iter().map(|own| quads_before(own.pivots, own.unknowns.len())).sum();
        let needed = quads.saturating_mul(2 * size_of::<Quad>());
        budget.check(needed.saturating_add(matrix.bytes()))?;
        budget.reserve(if self.triangles.lower.capacity() == 0 { needed } else { 0 })?;
        self.scales.clear();
        self.triangles.inverse_pivots.clear();
        for triangle in [&mut self.triangles.lower, &mut self.triangles.upper] {
            triangle.clear();
            triangle.reserve_exact(quads);
        }
        let (scales, mut places, mut dense) =
            (matrix.scales(), vec![u32::MAX; matrix.size], DenseFront::default());
        // The borders that wait for their cluster, and their Schur complements one after the other.
        let (mut waiting, mut remainders): (Vec<&[u32]>, Vec<f32>) = Default::default();
        let (mut given, mut own) = (Vec::new(), Vec::new());
        for &Front { ref unknowns, pivots, cell } in &self.fronts {
            let size = unknowns.len();
            budget.spend(size * size / 64 * (pivots / 4 + 1))?;
            unknowns.iter().zip(0..).for_each(|(&unknown, place)| places[unknown as usize] = place);
            dense.reset(size);
            if let Some((unknowns, values)) = cell.map(|cell| matrix.cell(cell)) {
                given.clear();
                let free = unknowns
                    .iter()
                    .map(|&own| own as usize)
                    .enumerate()
                    .filter(|own| places[own.1] != u32::MAX);
                given.extend(free.map(|(local, own)| (local, places[own] as usize, scales[own])));
                add_cell(&mut dense, &given, values, matrix.per_cell);
            } else {
                for border in waiting.drain(waiting.len() - 2..).rev().filter(|border| !border.is_empty()) {
                    own.clear();
                    own.extend(border.iter().map(|&unknown| places[unknown as usize] as usize));
                    let start = remainders.len() - own.len() * own.len();
                    add_remainder(&mut dense, &own, &remainders[start..]);
                    remainders.truncate(start);
                }
            }
            dense.eliminate(pivots, &mut self.triangles);
            for row in pivots..size {
                remainders.extend_from_slice(&dense.entries[row * dense.stride..][pivots..size]);
            }
            waiting.push(&unknowns[pivots..]);
        }
        self.scales = scales;
        Ok(())
    }

    /// x ← (LU)⁻¹ x
    pub fn solve(&self, x: &mut [f64]) {
        x.iter_mut().zip(&self.scales).for_each(|(x, scale)| *x *= scale);
        // Single precision has a short range.
        let unit = x.iter().fold(f64::MIN_POSITIVE, |most, own| super::dense::larger(most, own.abs()));
        let mut single: Vec<f32> = x.iter().map(|own| (own / unit) as f32).collect();
        let (TriangularFactors { lower, upper, inverse_pivots }, mut local) = (&self.triangles, Vec::new());
        let (mut start, mut done) = (0, inverse_pivots.len());
        for backwards in [false, true] {
            for index in 0..self.fronts.len() {
                let front = &self.fronts[if backwards { self.fronts.len() - 1 - index } else { index }];
                if front.pivots == 0 {
                    continue;
                }
                refill::<Quad>(&mut local, front.unknowns.len().div_ceil(4));
                let entries = local.as_flattened_mut().iter_mut().zip(&front.unknowns);
                entries.for_each(|(entry, &own)| *entry = single[own as usize]);
                if backwards {
                    for pivot in (0..front.pivots).rev() {
                        (start, done) = (start - (local.len() - pivot / 4), done - 1);
                        let known = product(&local[pivot / 4..], &upper[start..]);
                        let entry = &mut local[pivot / 4][pivot % 4];
                        *entry = (*entry - known) * inverse_pivots[done];
                    }
                } else {
                    for pivot in 0..front.pivots {
                        let known = local[pivot / 4][pivot % 4];
                        subtract(&mut local[pivot / 4..], known, &lower[start..]);
                        start += local.len() - pivot / 4;
                    }
                }
                let entries = local.as_flattened().iter().zip(&front.unknowns);
                entries.for_each(|(&entry, &own)| single[own as usize] = entry);
            }
        }
        x.iter_mut()
            .zip(single)
            .zip(&self.scales)
            .for_each(|((x, own), scale)| *x = f64::from(own) * unit * scale);
    }

    pub fn bytes(&self) -> usize {
        let fronts: usize = self.fronts.iter().map(|own| size_of::<Front>() + bytes_of(&own.unknowns)).sum();
        fronts + 12 * self.scales.len() + 2 * bytes_of(&self.triangles.lower)
    }
}

/// `given` has, for each unknown that is not fixed, its place in the cell, its place in the front, and its scale.
fn add_cell(dense: &mut DenseFront, given: &[(usize, usize, f64)], values: &[f64], per_cell: usize) {
    for &(local, place, row_scale) in given {
        let (row, values) = (&mut dense.entries[place * dense.stride..], &values[local * per_cell..]);
        for &(local, place, scale) in given {
            let value = row_scale * values[local] * scale;
            row[place] += if value.abs() < NEGLIGIBLE { 0.0 } else { value as f32 };
        }
    }
}

fn add_remainder(dense: &mut DenseFront, places: &[usize], values: &[f32]) {
    for (place, values) in places.iter().zip(values.chunks_exact(places.len())) {
        let row = &mut dense.entries[place * dense.stride..];
        places.iter().zip(values).for_each(|(&column, value)| row[column] += value);
    }
}
