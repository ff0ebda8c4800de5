//! GMRES for a system with constraints, such as a viscous flow's, whose zero diagonal defeats incomplete factors.

use super::elimination::{Front, fronts};
use super::gmres::Preconditioned;
use super::iteration::{Krylov, Outcome, Patience};
use super::multifrontal::{Entries, FrontalFactors, entry_count};
use super::system::StageSystem;
use crate::Result;
use crate::budget::Budget;
use crate::error::Halt;
use std::borrow::Cow;

/// The factors of an earlier matrix, such as the last Newton step's, are tried for this long.
const SECOND_HAND: Patience = Patience { restart: 5, patience: 5.0 };
const FRESH: Patience = Patience { restart: 20, patience: 60.0 };

/// Fresh factors aim at this reduction, which costs little. Where a pressure bears nearly all of the force, as in
/// water at rest, what a looser solve leaves of that force would drive a fast flow.
const TIGHT: f64 = 1e-13;

/// For the systems of one mesh, each with one stage.
pub struct SaddleSolver {
    fronts: Vec<Front>,
    factors: Option<FrontalFactors>,
    iteration: Krylov,
}

struct ScaledSaddle<'a> {
    matrix: Entries<'a>,
    row_sizes: &'a [f64],
    fronts: &'a [Front],
    factors: &'a FrontalFactors,
}

impl Preconditioned for ScaledSaddle<'_> {
    fn multiply(&mut self, x: &[f64], y: &mut [f64]) {
        for (row, (y, size)) in y.iter_mut().zip(self.row_sizes).enumerate() {
            *y = self.matrix.row(row).map(|(column, value)| value * x[column]).sum::<f64>() / size;
        }
    }

    fn precondition(&mut self, residual: &[f64], x: &mut [f64]) {
        x.iter_mut().zip(residual).zip(self.row_sizes).for_each(|((x, entry), size)| *x = entry * size);
        self.factors.solve(self.fronts, x);
    }
}

impl SaddleSolver {
    /// `cells` has the `per_cell` unknowns of each cell.
    pub fn new(size: usize, cells: &[u32], per_cell: usize) -> Self {
        Self { fronts: fronts(size, cells, per_cell), factors: None, iteration: Krylov::default() }
    }

    /// Iterates from x = 0 until the row-scaled residual has fallen by `reduction`, or to rounding level.
    pub fn solve(
        &mut self,
        system: &StageSystem,
        budget: &Budget,
        rhs: &[f64],
        x: &mut [f64],
        reduction: f64,
    ) -> Result<()> {
        if rhs.iter().all(|&entry| entry == 0.0) {
            x.fill(0.0);
            return Ok(());
        }
        let mut values = Cow::Borrowed(system.stiffness[0].values());
        if let Some(mass) = system.mass.first() {
            super::dense::add_scaled(values.to_mut(), system.coupling[0], mass.values());
        }
        let matrix = Entries { pattern: &system.stiffness[0], values: &values };
        let size = |row| matrix.row(row).map(|entry| entry.1.abs()).sum::<f64>().max(f64::MIN_POSITIVE);
        let row_sizes: Vec<f64> = (0..rhs.len()).map(size).collect();
        for (builds, effort, reduction) in
            [(false, SECOND_HAND, reduction), (true, FRESH, reduction.min(TIGHT)), (false, FRESH, reduction)]
        {
            if builds {
                budget.check(4 * entry_count(&self.fronts) + 16 * values.len())?;
                self.factors.get_or_insert_default().factor(matrix, &self.fronts, budget)?;
            }
            let Some(factors) = &self.factors else { continue };
            self.iteration.rhs = rhs.to_vec();
            self.iteration.start::<f64>(&row_sizes, reduction)?;
            let mut scaled = ScaledSaddle { matrix, row_sizes: &row_sizes, fronts: &self.fronts, factors };
            if let Outcome::Converged = self.iteration.run(&mut scaled, effort, budget)? {
                x.copy_from_slice(&self.iteration.solution);
                return Ok(());
            }
        }
        Err(Halt::Singular(rhs.len()).into())
    }

    pub fn bytes(&self) -> usize {
        let fronts: usize = self.fronts.iter().map(|own| size_of::<Front>() + 4 * own.unknowns.len()).sum();
        fronts + self.factors.as_ref().map_or(0, FrontalFactors::bytes) + self.iteration.bytes()
    }
}
