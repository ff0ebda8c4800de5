//! The solver: restarted GMRES, with a preconditioner that is strengthened when it stalls.

use super::iteration::{Krylov, Outcome, Patience};
use super::ladder::{Ladder, Rung};
use super::modes::{Mode, common_shift, decompose, to_modes, to_stages};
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

/// Owns the preconditioner and the workspace, which are reused from system to system.
#[derive(Default)]
pub struct Solver {
    real: Multigrid<f64>,
    complex: Multigrid<Complex>,
    state: State,
}

#[derive(Default)]
struct State {
    ladder: Ladder,
    /// What has been built for the present system.
    built: Option<Rung>,
    /// A hash of the present system's shape, and of the one for which the preconditioner was built.
    shape: u64,
    built_shape: Option<u64>,
    modes: Vec<Mode>,
    iteration: Krylov,
    scratch: Vec<f64>,
}

impl Solver {
    /// To be called after the matrices or the coupling changed.
    pub fn prepare(&mut self, system: &StageSystem) {
        let stages = system.stages();
        if self.state.modes.len() != if stages > 1 { stages.div_ceil(2) } else { 0 } {
            // Another scheme has no use for the old factors or for vectors of the old length.
            self.release();
        }
        self.state.modes = if stages > 1 { decompose(system.coupling, stages) } else { Vec::new() };
        self.state.built = None;
        self.state.shape = FxBuildHasher.hash_one((stages, system.stiffness[0].row_offsets()));
        self.state.ladder.next_system();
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
        match self.iterate(system, layout, rhs, x, reduction) {
            Err(Error::Halted(Halt::Singular(_))) if banded::solve(system, rhs, x, layout.budget())? => {
                Ok(self.state.iteration.count)
            }
            outcome => outcome,
        }
    }

    fn iterate(
        &mut self,
        system: &StageSystem,
        layout: &dyn Layout,
        rhs: &[f64],
        x: &mut [f64],
        reduction: f64,
    ) -> Result<usize> {
        let state = &mut self.state;
        if rhs.iter().all(|&entry| entry == 0.0) {
            x.fill(0.0);
            return Ok(0);
        }
        state.iteration.count = 0;
        if state.modes.is_empty() {
            refill(&mut state.iteration.rhs, rhs.len());
            state.iteration.rhs.copy_from_slice(rhs);
            let shift = system.coupling.first().copied().unwrap_or(0.0);
            state.climb(&mut self.real, shift, system, layout, reduction)?;
            x.copy_from_slice(&state.iteration.solution);
        } else {
            refill(&mut state.iteration.rhs, 2 * state.modes.len() * system.size());
            to_modes(&state.modes, rhs, Complex::view_mut(&mut state.iteration.rhs));
            let shift = common_shift(&state.modes);
            state.climb(&mut self.complex, shift, system, layout, reduction)?;
            to_stages(&state.modes, Complex::view(&state.iteration.solution), x);
        }
        Ok(state.iteration.count)
    }

    /// Frees the preconditioner and the workspace, and remembers only which preconditioner worked.
    pub fn release(&mut self) {
        let ladder = std::mem::take(&mut self.state.ladder);
        *self = Self { state: State { ladder, ..State::default() }, ..Self::default() };
    }

    /// Heap memory of the preconditioner and the workspace.
    pub fn bytes(&self) -> usize {
        self.real.bytes()
            + self.complex.bytes()
            + self.state.iteration.bytes()
            + bytes_of(&self.state.scratch)
    }
}

impl State {
    fn iterate<T: Scalar>(
        &mut self,
        preconditioner: &mut Multigrid<T>,
        pencil: Pencil<T>,
        system: &StageSystem,
        effort: Patience,
        budget: &Budget,
    ) -> Result<Outcome> {
        let Self { modes, scratch, iteration, .. } = self;
        iteration.run(&mut Operator { system, modes, pencil, preconditioner, scratch }, effort, budget)
    }

    /// Tries every rung, upwards from the one remembered, and at last the most promising one with patience.
    fn climb<T: Scalar>(
        &mut self,
        preconditioner: &mut Multigrid<T>,
        shift: T,
        system: &StageSystem,
        layout: &dyn Layout,
        reduction: f64,
    ) -> Result<()> {
        let stiffness = &system.stiffness[system.stiffness.len() / 2];
        let pencil = Pencil { mass: system.mass.get(system.mass.len() / 2), stiffness, shift };
        if self.built.is_none() && self.built_shape == Some(self.shape) && reduction >= LOOSE_REDUCTION {
            self.iteration.start::<T>(preconditioner.row_sizes(), reduction)?;
            if let Outcome::Converged =
                self.iterate(preconditioner, pencil, system, SECOND_HAND, layout.budget())?
            {
                return Ok(());
            }
            self.iteration.restore::<T>(preconditioner.row_sizes());
        }
        self.built_shape = Some(self.shape);
        // One preconditioner for several matrices converges more slowly on every rung, so more iterations are allowed.
        let slack = if self.modes.len() > 1 || system.stiffness.len() > 1 { 3.0 } else { 1.0 };
        // The basis is the largest part of the workspace, so it is halved where its vectors are complex.
        let restart = if self.modes.is_empty() { RESTART } else { RESTART / 2 };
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
                rung.build(preconditioner, &pencil, layout)?;
            }
            if attempt == 0 {
                self.iteration.start::<T>(preconditioner.row_sizes(), reduction)?;
            }
            match self.iterate(preconditioner, pencil, system, effort, layout.budget())? {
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
