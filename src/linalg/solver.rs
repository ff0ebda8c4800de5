//! The solver: restarted GMRES, with a preconditioner that is strengthened when it stalls.

use super::iteration::{Krylov, Outcome, Patience};
use super::ladder::{Ladder, Rung};
use super::modes::{Mode, add_to_stages, common_shift, decompose, to_modes};
use super::multigrid::Multigrid;
use super::operator::Operator;
use super::pencil::Pencil;
use super::scalar::{Complex, Scalar};
use super::system::{Layout, StageSystem};
use super::{banded, bytes_of, refill};
use crate::budget::Budget;
use crate::error::Halt;
use crate::{Error, Result};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

const RESTART: usize = 8;
/// When no rung converges quickly, the best one gets longer cycles and this many iterations.
const PATIENT: Patience = Patience { restart: 50, patience: 1000.0 };
/// A loose solve first tries the preconditioner of the last system on the same mesh, for this long.
const SECOND_HAND: Patience = Patience { restart: 4, patience: 1.0 };
const LOOSE_REDUCTION: f64 = 1e-3;

/// Owns the preconditioners and the workspace, which are reused from system to system.
#[derive(Default)]
pub struct Solver {
    /// Whether each system is solved only once. All modes then share a preconditioner, since a second would not pay.
    pub solves_once: bool,
    /// For a real mode that depends on no other.
    real: ModeSolver<f64>,
    /// For all other modes.
    complex: ModeSolver<Complex>,
}

/// Solves for some modes together, with one preconditioner.
#[derive(Default)]
struct ModeSolver<T> {
    modes: Vec<Mode>,
    preconditioner: Multigrid<T>,
    ladder: Ladder,
    /// What has been built for the present system.
    built: Option<Rung>,
    /// A hash of the present system's shape, and of the one for which the preconditioner was built.
    shape: u64,
    built_shape: Option<u64>,
    iteration: Krylov,
    scratch: Vec<f64>,
}

impl Solver {
    /// To be called after the matrices or the coupling changed.
    pub fn prepare(&mut self, system: &StageSystem) {
        let modes = decompose(system.coupling, system.stages());
        let apart = system.stages() == 1 || (system.separates() && !self.solves_once);
        let (real, complex) = modes.into_iter().partition(|mode| mode.is_real() && apart);
        let shape = FxBuildHasher.hash_one((system.stages(), system.stiffness[0].row_offsets()));
        self.real.prepare(real, shape);
        self.complex.prepare(complex, shape);
    }

    /// Iterates from x = 0 until the row-scaled residual has fallen by `reduction`, or to rounding level.
    /// Returns the number of iterations. If they stall on a small system, it is solved directly.
    pub fn solve(
        &mut self,
        system: &StageSystem,
        layout: &dyn Layout,
        rhs: &[f64],
        x: &mut [f64],
        reduction: f64,
    ) -> Result<usize> {
        x.fill(0.0);
        if rhs.iter().all(|&entry| entry == 0.0) {
            return Ok(0);
        }
        (self.real.iteration.count, self.complex.iteration.count) = (0, 0);
        let outcome = (self.real.add_solution(system, layout, rhs, x, reduction))
            .and_then(|()| self.complex.add_solution(system, layout, rhs, x, reduction));
        match outcome {
            Err(Error::Halted(Halt::Singular(_))) if banded::solve(system, rhs, x, layout.budget())? => {}
            outcome => outcome?,
        }
        Ok(self.real.iteration.count.max(self.complex.iteration.count))
    }

    /// Frees the preconditioners and the workspace, and remembers only which preconditioners worked.
    pub fn release(&mut self) {
        self.real.release();
        self.complex.release();
    }

    /// Heap memory of the preconditioners and the workspace.
    pub fn bytes(&self) -> usize {
        self.real.bytes() + self.complex.bytes()
    }
}

impl<T: Scalar> ModeSolver<T> {
    fn prepare(&mut self, modes: Vec<Mode>, shape: u64) {
        if self.modes.len() != modes.len() {
            // Another scheme has no use for the old factors or for vectors of the old length.
            self.release();
        }
        (self.modes, self.built, self.shape) = (modes, None, shape);
        self.ladder.next_system();
    }

    fn release(&mut self) {
        *self = Self { ladder: std::mem::take(&mut self.ladder), ..Self::default() };
    }

    fn bytes(&self) -> usize {
        self.preconditioner.bytes() + self.iteration.bytes() + bytes_of(&self.scratch)
    }

    /// Adds its modes of the solution to x.
    fn add_solution(
        &mut self,
        system: &StageSystem,
        layout: &dyn Layout,
        rhs: &[f64],
        x: &mut [f64],
        reduction: f64,
    ) -> Result<()> {
        if self.modes.is_empty() {
            return Ok(());
        }
        refill(&mut self.iteration.rhs, T::REALS * self.modes.len() * system.size());
        to_modes(&self.modes, rhs, T::view_mut(&mut self.iteration.rhs));
        if self.iteration.rhs.iter().any(|&entry| entry != 0.0) {
            self.climb(system, layout, reduction)?;
            add_to_stages(&self.modes, T::view(&self.iteration.solution), x);
        }
        Ok(())
    }

    fn iterate(
        &mut self,
        pencil: Pencil<T>,
        system: &StageSystem,
        effort: Patience,
        budget: &Budget,
    ) -> Result<Outcome> {
        let Self { modes, preconditioner, scratch, iteration, .. } = self;
        iteration.run(&mut Operator { system, modes, pencil, preconditioner, scratch }, effort, budget)
    }

    /// Tries every rung, upwards from the one remembered, and at last the most promising one with patience.
    fn climb(&mut self, system: &StageSystem, layout: &dyn Layout, reduction: f64) -> Result<()> {
        let shift = T::from_complex(common_shift(&self.modes));
        let stiffness = &system.stiffness[system.stiffness.len() / 2];
        let pencil = Pencil { mass: system.mass.get(system.mass.len() / 2), stiffness, shift };
        if self.built.is_none() && self.built_shape == Some(self.shape) && reduction >= LOOSE_REDUCTION {
            self.iteration.start::<T>(self.preconditioner.row_sizes(), reduction)?;
            if let Outcome::Converged = self.iterate(pencil, system, SECOND_HAND, layout.budget())? {
                return Ok(());
            }
            self.iteration.restore::<T>(self.preconditioner.row_sizes());
        }
        self.built_shape = Some(self.shape);
        // One preconditioner for several matrices converges more slowly on every rung, so more iterations are allowed.
        let slack = if self.modes.len() > 1 || system.stiffness.len() > 1 { 3.0 } else { 1.0 };
        // The basis is the largest part of the workspace, so it is halved where its vectors are complex.
        let restart = RESTART / T::REALS;
        let first = self.ladder.rung;
        let mut best = (first, f64::INFINITY);
        for attempt in 0..=Rung::ALL.len() {
            let (rung, effort) =
                match Rung::ALL.iter().cycle().skip(first as usize).take(Rung::ALL.len()).nth(attempt) {
                    Some(&rung) => {
                        (rung, Patience { restart, patience: slack * rung.patience(layout.dimension()) })
                    }
                    None => (best.0, PATIENT),
                };
            if self.built.replace(rung) != Some(rung) {
                rung.build(&mut self.preconditioner, &pencil, layout)?;
            }
            if attempt == 0 {
                self.iteration.start::<T>(self.preconditioner.row_sizes(), reduction)?;
            }
            match self.iterate(pencil, system, effort, layout.budget())? {
                Outcome::Converged => {
                    if rung != first {
                        self.ladder.move_to(rung);
                    }
                    return Ok(());
                }
                Outcome::Slow { rate } if rate <= best.1 => best = (rung, rate),
                Outcome::Slow { .. } => {}
            }
        }
        Err(Halt::Singular(system.size()).into())
    }
}
