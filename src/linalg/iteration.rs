//! Restarts GMRES, and judges by the true residual whether it has converged or is too slow.

use super::gmres::{Gmres, Preconditioned, norm};
use super::operator::scale_rows;
use super::scalar::Scalar;
use super::{bytes_of, refill};
use crate::Result;
use crate::budget::Budget;
use crate::error::Halt;

/// With rows of size 1, rounding alone leaves a residual of about this share of the solution.
const ROUNDING: f64 = 2.0 * f64::EPSILON;
/// A singular system has a huge "solution" with a residual at rounding level, so it must also fall this far.
const LEAST_REDUCTION: f64 = 1e-3;

#[derive(Clone, Copy)]
pub struct Patience {
    pub restart: usize,
    /// Gives up when more iterations than this seem to be left, or thrice as many have been spent.
    pub patience: f64,
}

pub enum Outcome {
    Converged,
    /// `rate` is the logarithm of the factor by which one iteration changes the residual.
    Slow {
        rate: f64,
    },
}

#[derive(Default)]
pub struct Krylov {
    pub rhs: Vec<f64>,
    pub solution: Vec<f64>,
    pub count: usize,
    residual: Vec<f64>,
    gmres: Gmres,
    /// The right-hand side is divided by this, so that no square overflows in any units.
    unit: f64,
    start: f64,
    target: f64,
}

impl Krylov {
    /// Scales the right-hand side, and starts from zero.
    pub fn start<T: Scalar>(&mut self, row_sizes: &[f64], reduction: f64) -> Result<()> {
        scale_rows(T::view_mut(&mut self.rhs), row_sizes);
        let largest =
            self.rhs.iter().fold(f64::MIN_POSITIVE, |most, b| if b.abs() > most { b.abs() } else { most });
        let scale = 1.0 / largest;
        self.rhs.iter_mut().for_each(|entry| *entry *= scale);
        (self.unit, self.start) = (largest, norm(&self.rhs));
        self.target = reduction * self.start;
        self.clear();
        if self.start.is_finite() { Ok(()) } else { Err(Halt::Unbounded.into()) }
    }

    /// Undoes the scaling of the right-hand side.
    pub fn restore<T: Scalar>(&mut self, row_sizes: &[f64]) {
        for (entry, size) in T::view_mut(&mut self.rhs).iter_mut().zip(row_sizes.iter().cycle()) {
            *entry = *entry * (self.unit * size);
        }
    }

    fn clear(&mut self) {
        refill(&mut self.solution, self.rhs.len());
        refill(&mut self.residual, self.rhs.len());
        self.residual.copy_from_slice(&self.rhs);
    }

    /// Goes on from the solution so far.
    pub fn run(
        &mut self,
        system: &mut dyn Preconditioned,
        effort: Patience,
        budget: &Budget,
    ) -> Result<Outcome> {
        budget.reserve((8 * effort.restart * self.rhs.len()).saturating_sub(self.gmres.bytes()))?;
        let mut previous = norm(&self.residual);
        let mut spent = 0.0;
        loop {
            let steps =
                self.gmres.cycle(system, &self.residual, &mut self.solution, self.target, effort.restart);
            budget.spend(steps * self.rhs.len())?;
            self.count += steps;
            spent += steps as f64;
            system.multiply(&self.solution, &mut self.residual);
            self.residual.iter_mut().zip(&self.rhs).for_each(|(entry, rhs)| *entry = rhs - *entry);
            let remaining = norm(&self.residual);
            let goal = self.target.max((ROUNDING * norm(&self.solution)).min(LEAST_REDUCTION * self.start));
            if remaining <= goal {
                self.solution.iter_mut().for_each(|entry| *entry *= self.unit);
                return Ok(Outcome::Converged);
            }
            let rate = (remaining / previous).ln() / steps as f64;
            let promising = rate < 0.0 && (goal / remaining).ln() / rate <= effort.patience;
            if !promising || spent > 3.0 * effort.patience {
                // An unstable preconditioner may have left a huge solution, or none.
                if !(0.0..0.1 * self.start).contains(&remaining) {
                    self.clear();
                }
                return Ok(Outcome::Slow { rate });
            }
            previous = remaining;
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.rhs) + bytes_of(&self.solution) + bytes_of(&self.residual) + self.gmres.bytes()
    }
}
