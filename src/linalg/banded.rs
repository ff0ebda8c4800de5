//! Gaussian elimination with pivoting on all stages at once, for a small system that defeats every preconditioner.

use super::system::StageSystem;
use crate::Result;
use crate::budget::Budget;
use nalgebra_sparse::CsrMatrix;

/// The band may take 64 MB.
const MAX_ENTRIES: usize = 8_000_000;

/// With rows of size 1, a pivot below this is rounding, and the system is singular.
const LEAST_PIVOT: f64 = 1e-13;

/// Solves the system, or says that it is singular or too large.
pub fn solve(system: &StageSystem, rhs: &[f64], x: &mut [f64], budget: &Budget) -> Result<bool> {
    let (size, stages, pattern) = (system.size(), system.stages(), &system.stiffness[0]);
    let rank = narrow_order(pattern);
    let reach = pattern.triplet_iter().map(|(i, j, _)| rank[i].abs_diff(rank[j])).max().unwrap_or(0);
    // A row has `half` entries on each side of the diagonal, and pivoting adds as many on the right.
    let (count, half) = (size * stages, (reach + 1) * stages - 1);
    let width = 3 * half + 1;
    if count.saturating_mul(width) > MAX_ENTRIES {
        return Ok(false);
    }
    budget.reserve(8 * count * width)?;
    let place = |stage: usize, node: usize| rank[node] * stages + stage;
    let at = |row: usize, column: usize| row * width + half + column - row;
    let (mut band, mut y) = (vec![0.0; count * width], vec![0.0; count]);
    for j in 0..stages {
        let mut add = |matrix: &CsrMatrix<f64>, l: usize, factor: f64| {
            matrix
                .triplet_iter()
                .for_each(|(row, column, value)| band[at(place(j, row), place(l, column))] += factor * value);
        };
        add(&system.stiffness[j % system.stiffness.len()], j, 1.0);
        for l in (0..stages).filter(|_| !system.mass.is_empty()) {
            let mass = &system.mass[if system.mass_by_column { l } else { j } % system.mass.len()];
            add(mass, l, system.coupling[j * stages + l]);
        }
        (0..size).for_each(|node| y[place(j, node)] = rhs[j * size + node]);
    }
    for (row, y) in band.chunks_exact_mut(width).zip(&mut y) {
        let size = row.iter().map(|value| value.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        row.iter_mut().chain([y]).for_each(|value| *value /= size);
    }
    for k in 0..count {
        let (rows, columns) = (k..count.min(k + half + 1), k..count.min(k + 2 * half + 1));
        budget.spend(rows.len() * columns.len() / 64)?;
        let best =
            rows.clone().max_by(|&a, &b| band[at(a, k)].abs().total_cmp(&band[at(b, k)].abs())).unwrap_or(k);
        // A time step has a solution, even if rounding hides the mass term that fixes its level.
        if !system.mass.is_empty() && band[at(best, k)].abs() < LEAST_PIVOT {
            band[at(best, k)] = LEAST_PIVOT;
        }
        if !(LEAST_PIVOT..f64::INFINITY).contains(&band[at(best, k)].abs()) {
            return Ok(false);
        }
        columns.clone().for_each(|column| band.swap(at(k, column), at(best, column)));
        y.swap(k, best);
        for row in rows.skip(1) {
            let factor = band[at(row, k)] / band[at(k, k)];
            columns.clone().for_each(|column| band[at(row, column)] -= factor * band[at(k, column)]);
            y[row] -= factor * y[k];
        }
    }
    for k in (0..count).rev() {
        let known: f64 =
            (k + 1..count.min(k + 2 * half + 1)).map(|column| band[at(k, column)] * y[column]).sum();
        y[k] = (y[k] - known) / band[at(k, k)];
    }
    x.iter_mut().enumerate().for_each(|(index, x)| *x = y[place(index / size, index % size)]);
    Ok(true)
}

/// The rank of each unknown in a search by breadth (Cuthill and McKee 1969), from the far end of a first search.
fn narrow_order(matrix: &CsrMatrix<f64>) -> Vec<usize> {
    let search = |first: usize| {
        let (mut rank, mut order) = (vec![usize::MAX; matrix.nrows()], Vec::new());
        let mut roots = [first].into_iter().chain(0..matrix.nrows());
        for next in 0..matrix.nrows() {
            let root = if next == order.len() { roots.find(|&root| rank[root] == usize::MAX) } else { None };
            let neighbours = order.get(next).map_or(&[][..], |&node| matrix.pattern().lane(node));
            for &node in root.iter().chain(neighbours) {
                if rank[node] == usize::MAX {
                    rank[node] = order.len();
                    order.push(node);
                }
            }
        }
        (rank, order.last().copied().unwrap_or(0))
    };
    search(search(0).1).0
}
