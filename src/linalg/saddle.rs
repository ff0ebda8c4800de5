//! GMRES for a system with constraints, such as a viscous flow's, whose zero diagonal defeats incomplete factors.

use super::cell_matrices::CellMatrices;
use super::gmres::Preconditioned;
use super::iteration::{Krylov, Outcome, Patience};
use super::multifrontal::FrontalFactors;
use crate::Result;
use crate::budget::Budget;
use crate::error::Halt;

/// The factors of an earlier matrix, such as the last Newton step's, are tried for this long.
const SECOND_HAND: Patience = Patience { restart: 3, patience: 4.0 };
const FRESH: Patience = Patience { restart: 20, patience: 60.0 };

/// For the systems of one mesh, which have the same fixed unknowns.
pub struct SaddleSolver {
    pub matrix: CellMatrices,
    factors: Option<FrontalFactors>,
    iteration: Krylov,
}

struct ScaledSaddle<'a> {
    matrix: &'a CellMatrices,
    fixed: &'a [u32],
    row_sizes: &'a [f64],
    factors: &'a FrontalFactors,
}

impl Preconditioned for ScaledSaddle<'_> {
    fn multiply(&mut self, x: &[f64], y: &mut [f64]) {
        self.matrix.multiply(x, y);
        y.iter_mut().zip(self.row_sizes).for_each(|(y, size)| *y /= size);
        self.fixed.iter().for_each(|&row| y[row as usize] = 0.0);
    }

    fn precondition(&mut self, residual: &[f64], x: &mut [f64]) {
        x.iter_mut().zip(residual).zip(self.row_sizes).for_each(|((x, entry), size)| *x = entry * size);
        self.factors.solve(x);
    }

    fn is_linear(&self) -> bool {
        false
    }
}

impl SaddleSolver {
    pub fn new(matrix: CellMatrices) -> Self {
        Self { matrix, factors: None, iteration: Krylov::default() }
    }

    /// Iterates from x = 0 until the row-scaled residual has fallen by `reduction`, or to rounding level.
    /// `rhs` is zero at the `fixed` unknowns, and x stays so.
    pub fn solve(
        &mut self,
        fixed: &[u32],
        budget: &Budget,
        rhs: &[f64],
        x: &mut [f64],
        reduction: f64,
    ) -> Result<()> {
        if rhs.iter().all(|&entry| entry == 0.0) {
            x.fill(0.0);
            return Ok(());
        }
        let (matrix, iteration) = (&self.matrix, &mut self.iteration);
        let factors = self.factors.get_or_insert_with(|| FrontalFactors::new(matrix, fixed));
        let mut row_sizes = matrix.row_sums(&vec![1.0; matrix.size]);
        row_sizes.iter_mut().for_each(|size| *size = size.max(f64::MIN_POSITIVE));
        for (builds, effort) in [(false, SECOND_HAND), (true, FRESH)] {
            if builds {
                factors.factor(matrix, budget)?;
            } else if factors.is_empty() {
                continue;
            }
            iteration.rhs = rhs.to_vec();
            iteration.start::<f64>(&row_sizes, reduction)?;
            let mut scaled = ScaledSaddle { matrix, fixed, row_sizes: &row_sizes, factors };
            if let Outcome::Converged = iteration.run(&mut scaled, effort, budget)? {
                x.copy_from_slice(&iteration.solution);
                return Ok(());
            }
        }
        Err(Halt::Singular(rhs.len()).into())
    }

    pub fn bytes(&self) -> usize {
        self.matrix.bytes() + self.factors.as_ref().map_or(0, FrontalFactors::bytes) + self.iteration.bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A grid of square cells. Each vertex has two velocities and a pressure, and each edge has two velocities.
    fn grid(side: usize) -> CellMatrices {
        let (width, per_cell) = (side + 1, 20);
        let mut unknowns = Vec::new();
        for first in (0..side * side).map(|cell| cell / side * width + cell % side) {
            let vertices = [first, first + 1, first + width, first + width + 1];
            let edges = [(0, first), (0, first + width), (1, first), (1, first + 1)];
            for component in [0, 3] {
                let nodes = edges.map(|(axis, vertex)| (1 + axis) * width * width + vertex);
                unknowns.extend(vertices.iter().chain(&nodes).map(|node| node + component * width * width));
            }
            unknowns.extend(vertices.map(|vertex| 6 * width * width + vertex));
        }
        let mut matrix =
            CellMatrices::zero(7 * width * width, unknowns.iter().map(|&own| own as u32).collect(), per_cell);
        for cell in 0..side * side {
            let noise =
                |row: usize, column: usize| ((cell + 7 * row * row + 3 * column * row + column) as f64).sin();
            let entry = |index: usize| match (index / per_cell, index % per_cell) {
                (16.., 16..) => 0.0,
                (row @ 16.., column) => 1e3 * noise(row, column),
                (row, column @ 16..) => 1e3 * noise(column, row),
                (row, column) => noise(row, column) + if row == column { 16.0 } else { 0.0 },
            };
            let block: Vec<f64> = (0..per_cell * per_cell).map(entry).collect();
            matrix.add(cell, [0..per_cell, 0..per_cell], 1.0, &block);
        }
        matrix
    }

    #[test]
    fn a_saddle_point_takes_as_few_iterations_at_any_size() {
        for side in [1, 5, 30] {
            let matrix = grid(side);
            // Some numbers belong to no edge.
            let mut is_free = vec![false; matrix.size];
            matrix.unknowns.iter().for_each(|&own| is_free[own as usize] = own % 11 > 0);
            let fixed: Vec<u32> = (0..matrix.size as u32).filter(|&own| !is_free[own as usize]).collect();
            let exact: Vec<f64> =
                (0..matrix.size).map(|own| f64::from(is_free[own]) * (own as f64).cos()).collect();
            let (mut rhs, mut x) = (exact.clone(), exact.clone());
            matrix.multiply(&exact, &mut rhs);
            fixed.iter().for_each(|&own| rhs[own as usize] = 0.0);
            let mut solver = SaddleSolver::new(matrix);
            solver.solve(&fixed, &Budget::unlimited(), &rhs, &mut x, 1e-12).unwrap();
            assert!(x.iter().zip(&exact).all(|(a, b)| (a - b).abs() < 1e-7), "{side}");
            assert!(solver.iteration.count <= 4, "{side}: {}", solver.iteration.count);
        }
    }
}
