//! The mean level of an insulated body, after a step that is far longer than its time of diffusion.
//!
//! Only the mass term fixes that level, and it can be smaller than the rounding errors of the stiffness term. But
//! the stiffness term conserves: it drops out of the sum of all equations, which then gives the level exactly.

use super::System;
use crate::linalg::dense::{inverse, multiply};
use nalgebra_sparse::CsrMatrix;

/// The level needs help where the mass term is less than this share of the stiffness term.
const WEAK_MASS: f64 = 1e-6;

/// A column whose sum is less than this share of its entries sums to zero.
const ROUNDING: f64 = 1e-14;

/// The sum of each column, and of the sizes of its entries.
fn column_sums(matrix: &CsrMatrix<f64>) -> Vec<(f64, f64)> {
    let mut sums = vec![(0.0, 0.0); matrix.ncols()];
    for (&column, value) in matrix.col_indices().iter().zip(matrix.values()) {
        sums[column] = (sums[column].0 + value, sums[column].1 + value.abs());
    }
    sums
}

impl System {
    /// Shifts each stage of a single field by the constant that makes the sum of its equations hold.
    pub(super) fn settle_level(&self, stages: &mut [f64]) {
        let system = self.stage_system();
        let size = |matrix: &CsrMatrix<f64>| matrix.values().iter().map(|value| value.abs()).sum::<f64>();
        if !self.fixed.is_empty()
            || system.mass.first().is_none_or(|mass| {
                system.coupling[0].abs() * size(mass) > WEAK_MASS * size(&system.stiffness[0])
            })
        {
            return;
        }
        let (count, nodes) = (system.stages(), system.size());
        let (mut matrix, mut defect) = (vec![0.0; count * count], vec![0.0; count]);
        for row in 0..count {
            defect[row] = self.rhs[row * nodes..][..nodes].iter().sum();
            let mut add = |column: usize, weights: &mut dyn Iterator<Item = f64>| {
                for (weight, value) in weights.zip(&stages[column * nodes..]) {
                    matrix[row * count + column] += weight;
                    defect[row] -= weight * value;
                }
            };
            let losses = column_sums(&system.stiffness[row % system.stiffness.len()]);
            // Where a flow leaves the domain, it fixes the level itself.
            if losses.iter().any(|(sum, size)| sum.abs() > WEAK_MASS * size) {
                return;
            }
            let (net, gross) = losses.iter().fold((0.0, 0.0), |all, own| (all.0 + own.0, all.1 + own.1));
            if net.abs() > ROUNDING * gross {
                add(row, &mut losses.iter().map(|own| own.0));
            }
            for column in 0..count {
                let mass = &system.mass[if system.mass_by_column { column } else { row } % system.mass.len()];
                add(
                    column,
                    &mut column_sums(mass).iter().map(|own| system.coupling[row * count + column] * own.0),
                );
            }
        }
        let mut shifts = vec![0.0; count];
        multiply(&inverse(&matrix, count), &defect, &mut shifts);
        for (stage, shift) in stages.chunks_exact_mut(nodes).zip(shifts).filter(|own| own.1.is_finite()) {
            stage.iter_mut().for_each(|value| *value += shift);
        }
    }
}
