//! A matrix that is held as the sum of its cells' dense matrices. Where a cell has many unknowns, that takes half the
//! memory of compressed rows, and a frontal factorisation starts from it as it is.

use super::bytes_of;
use super::dense::add_scaled;
use super::gmres::long_dot;
use std::ops::Range;

pub struct CellMatrices {
    pub size: usize,
    pub per_cell: usize,
    /// Those of each cell, one cell after the other. A periodic cell may have one twice.
    pub unknowns: Vec<u32>,
    /// By [cell][row][column].
    values: Vec<f64>,
}

impl CellMatrices {
    pub fn zero(size: usize, unknowns: Vec<u32>, per_cell: usize) -> Self {
        Self { size, per_cell, values: vec![0.0; unknowns.len() * per_cell], unknowns }
    }

    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Adds `factor` times a block of a cell's matrix.
    pub fn add(&mut self, cell: usize, [rows, columns]: [Range<usize>; 2], factor: f64, block: &[f64]) {
        let own =
            self.values[(cell * self.per_cell + rows.start) * self.per_cell..].chunks_mut(self.per_cell);
        for (row, entries) in own.zip(block.chunks_exact(columns.len())) {
            add_scaled(&mut row[columns.start..], factor, entries);
        }
    }

    /// A cell's unknowns and its matrix.
    pub fn cell(&self, cell: usize) -> (&[u32], &[f64]) {
        let count = self.per_cell;
        (&self.unknowns[cell * count..][..count], &self.values[cell * count * count..][..count * count])
    }

    /// For each unknown, the sum over its rows of `of(row, x)`, where x holds the cell's part of `vector`.
    fn sum_rows(&self, vector: &[f64], sums: &mut [f64], of: fn(&[f64], &[f64]) -> f64) {
        let mut local = vec![0.0; self.per_cell];
        sums.fill(0.0);
        for (unknowns, matrix) in (0..self.unknowns.len() / self.per_cell).map(|cell| self.cell(cell)) {
            local.iter_mut().zip(unknowns).for_each(|(entry, &own)| *entry = vector[own as usize]);
            for (&own, row) in unknowns.iter().zip(matrix.chunks_exact(self.per_cell)) {
                sums[own as usize] += of(row, &local);
            }
        }
    }

    /// y = A x
    pub fn multiply(&self, x: &[f64], y: &mut [f64]) {
        self.sum_rows(x, y, long_dot);
    }

    /// Σ_j |a_ij| w_j for each row i, but for what cancels between cells.
    pub fn row_sums(&self, weights: &[f64]) -> Vec<f64> {
        let mut sums = vec![0.0; self.size];
        self.sum_rows(weights, &mut sums, |row, own| row.iter().zip(own).map(|(a, w)| a.abs() * w).sum());
        sums
    }

    /// Factors on rows and columns that bring the diagonal to size 1 or, where it is zero, that of the Schur complement.
    pub fn scales(&self) -> Vec<f64> {
        let mut diagonal = vec![0.0; self.size];
        for (index, (&own, row)) in
            self.unknowns.iter().zip(self.values.chunks_exact(self.per_cell)).enumerate()
        {
            diagonal[own as usize] += row[index % self.per_cell].abs();
        }
        let inverses: Vec<f64> =
            diagonal.iter().map(|&own| if own > 0.0 { 1.0 / own } else { 0.0 }).collect();
        let mut scales = vec![0.0; self.size];
        self.sum_rows(&inverses, &mut scales, |row, own| row.iter().zip(own).map(|(a, w)| a * a * w).sum());
        for (scale, own) in scales.iter_mut().zip(diagonal) {
            let size = if own > 0.0 { own } else { *scale };
            *scale = if size > 0.0 { 1.0 / size.sqrt() } else { 1.0 };
        }
        scales
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.unknowns) + bytes_of(&self.values)
    }
}
