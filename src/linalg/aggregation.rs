//! Algebraic coarsening by smoothed aggregation (Vaněk, Mandel and Brezina 1996).
//!
//! Strength is read from the symmetric part of the matrix. That is the diffusion, streamline diffusion included, so
//! aggregates lie along the flow and across stretched cells, and end where the diffusion jumps.

use super::scalar::Scalar;
use super::sparse::{Matrix, Sparse};

const NONE: u32 = u32::MAX;
/// A coupling is strong above this share of the strongest ones at its two ends.
const STRENGTH: f64 = 0.25;
const DAMPING: f64 = 2.0 / 3.0;
/// A row whose diagonal is this many times the rest needs no coarse level.
const DOMINANCE: f64 = 5.0;

/// Interpolation from aggregates, which are formed in the given order.
pub fn prolongation<T: Scalar>(matrix: &impl Matrix<T>, order: &[u32]) -> Sparse<f64> {
    let size = matrix.height();
    let real = Sparse::summed(size, size, &mut |row, sum| {
        matrix.for_row(row, |column, value| sum.add(column, value.real()));
    });
    let strong = strong_couplings(&real);
    let (aggregates, count) = aggregate(&strong, order);
    // One damped Jacobi step on the strong couplings smooths the piecewise constants.
    Sparse::summed(size, count, &mut |row, sum| {
        if aggregates[row] == NONE {
            return;
        }
        let row_sum: f64 = real.row(row).map(|(_, value)| value).sum();
        let diagonal = row_sum.max(0.0) + strong.row(row).map(|(_, strength)| strength).sum::<f64>();
        sum.add(aggregates[row] as usize, 1.0 - DAMPING);
        for (column, strength) in strong.row(row).filter(|&(column, _)| aggregates[column] != NONE) {
            sum.add(aggregates[column] as usize, DAMPING * strength / diagonal);
        }
    })
}

/// −(a_ij + a_ji) where that is large.
fn strong_couplings(matrix: &Sparse<f64>) -> Sparse<f64> {
    let size = matrix.height();
    let excess = |row: usize| -> f64 {
        matrix.row(row).map(|(column, a)| if column == row { a } else { -DOMINANCE * a.abs() }).sum()
    };
    let dominant: Vec<bool> = (0..size).map(|row| excess(row) >= 0.0).collect();
    let transposed = matrix.transpose();
    let couplings = Sparse::summed(size, size, &mut |row, sum| {
        for (column, value) in matrix.row(row).chain(transposed.row(row)) {
            if column != row && !dominant[row] && !dominant[column] {
                sum.add(column, -value / 2.0);
            }
        }
    });
    let scales: Vec<f64> =
        (0..size).map(|row| couplings.row(row).fold(0.0, |most, entry| entry.1.max(most)).sqrt()).collect();
    Sparse::summed(size, size, &mut |row, sum| {
        for (column, strength) in couplings.row(row) {
            // Next to a jump in the diffusion, the weak side still follows its strongest neighbour.
            if strength > STRENGTH * scales[row] * scales[column].min(3.0 * scales[row]) {
                sum.add(column, strength);
            }
        }
    })
}

/// The aggregate of each unknown, and their number.
fn aggregate(strong: &Sparse<f64>, order: &[u32]) -> (Vec<u32>, usize) {
    let mut cores = vec![NONE; order.len()];
    let mut count = 0;
    for root in order.iter().map(|&root| root as usize) {
        let free = cores[root] == NONE && strong.row(root).all(|(neighbour, _)| cores[neighbour] == NONE);
        if free && strong.row(root).next().is_some() {
            cores[root] = count;
            strong.row(root).for_each(|(neighbour, _)| cores[neighbour] = count);
            count += 1;
        }
    }
    let join = |(row, &core): (usize, &u32)| {
        if core != NONE {
            return core;
        }
        let taken = strong.row(row).filter(|&(neighbour, _)| cores[neighbour] != NONE);
        taken.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(NONE, |(neighbour, _)| cores[neighbour])
    };
    (cores.iter().enumerate().map(join).collect(), count as usize)
}
