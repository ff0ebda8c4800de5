//! The solver: restarted GMRES, with a preconditioner that is strengthened when it stalls.

use super::bytes_of;
use super::gmres::{Gmres, Preconditioned, norm};
use super::ilu::{Fill, Ilu};
use super::modes::{Mode, decompose, to_modes, to_stages};
use super::operator::{Operator, scale_rows};
use super::pencil::Pencil;
use super::scalar::{Complex, Scalar};
use super::system::{Layout, StageSystem};
use crate::{Error, Result};

const LADDER: [Fill; 4] = [
    Fill::Pattern,
    Fill::Threshold { tolerance: 1e-3, cap: 30 },
    Fill::Threshold { tolerance: 1e-5, cap: 80 },
    Fill::Threshold { tolerance: 1e-9, cap: 250 },
];
const RESTART: usize = 20;

/// Owns the preconditioner and the workspace, which are reused from system to system.
#[derive(Default)]
pub struct Solver {
    real: Ilu<f64>,
    complex: Ilu<Complex>,
    state: State,
}

#[derive(Default)]
struct State {
    rung: usize,
    factored: bool,
    modes: Vec<Mode>,
    row_sizes: Vec<f64>,
    gmres: Gmres,
    rhs: Vec<f64>,
    solution: Vec<f64>,
    residual: Vec<f64>,
    scratch: Vec<f64>,
}

impl Solver {
    /// To be called after the matrices or the coupling changed.
    pub fn prepare(&mut self, system: &StageSystem, _layout: &dyn Layout) {
        let stages = system.stages();
        self.state.modes = if stages > 1 { decompose(system.coupling, stages) } else { Vec::new() };
        self.state.factored = false;
    }

    /// Iterates from x = 0 until the row-scaled residual has fallen by `reduction`, or to rounding level.
    /// Returns the number of iterations.
    pub fn solve(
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
        if state.modes.is_empty() {
            rhs.clone_into(&mut state.rhs);
            let shift = system.coupling.first().copied().unwrap_or(0.0);
            let iterations = state.iterate(&mut self.real, shift, system, layout, reduction)?;
            x.copy_from_slice(&state.solution);
            return Ok(iterations);
        }
        state.rhs.resize(2 * state.modes.len() * system.size(), 0.0);
        to_modes(&state.modes, rhs, Complex::view_mut(&mut state.rhs));
        let sum = state.modes.iter().fold(Complex::default(), |sum, mode| sum + mode.eigenvalue);
        let shift = sum * (1.0 / state.modes.len() as f64);
        let iterations = state.iterate(&mut self.complex, shift, system, layout, reduction)?;
        to_stages(&state.modes, Complex::view(&state.solution), x);
        Ok(iterations)
    }

    /// Heap memory of the preconditioner and the workspace.
    pub fn bytes(&self) -> usize {
        let State { row_sizes, gmres, rhs, solution, residual, scratch, .. } = &self.state;
        let vectors: usize = [row_sizes, rhs, solution, residual, scratch].map(bytes_of).iter().sum();
        self.real.bytes() + self.complex.bytes() + gmres.bytes() + vectors
    }
}

impl State {
    fn iterate<T: Scalar>(
        &mut self,
        preconditioner: &mut Ilu<T>,
        shift: T,
        system: &StageSystem,
        layout: &dyn Layout,
        reduction: f64,
    ) -> Result<usize> {
        let stiffness = &system.stiffness[system.stiffness.len() / 2];
        let pencil = Pencil { mass: system.mass.get(system.mass.len() / 2), stiffness, shift };
        if !self.factored {
            pencil.row_sizes(&mut self.row_sizes);
        }
        scale_rows(T::view_mut(&mut self.rhs), &self.row_sizes);
        let unit = self.rhs.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        self.rhs.iter_mut().for_each(|entry| *entry /= unit);
        let start = norm(&self.rhs);
        let mut iterations = 0;
        for rung in self.rung..LADDER.len() {
            if !self.factored {
                let key = layout.downwind_key();
                let mut order: Vec<u32> = (0..system.size() as u32).collect();
                order.sort_unstable_by(|&a, &b| key[a as usize].total_cmp(&key[b as usize]));
                preconditioner.factor(&pencil, &order, LADDER[rung]);
                self.factored = true;
            }
            let (modes, row_sizes, scratch) = (&self.modes, &self.row_sizes, &mut self.scratch);
            let mut operator = Operator { system, modes, pencil, row_sizes, preconditioner, scratch };
            self.solution.clear();
            self.solution.resize(self.rhs.len(), 0.0);
            self.residual.clone_from(&self.rhs);
            let mut previous = start;
            loop {
                let target = reduction * start;
                iterations +=
                    self.gmres.cycle(&mut operator, &self.residual, &mut self.solution, target, RESTART);
                operator.multiply(&self.solution, &mut self.residual);
                self.residual.iter_mut().zip(&self.rhs).for_each(|(entry, rhs)| *entry = rhs - *entry);
                let remaining = norm(&self.residual);
                let rounding = (4.0 * f64::EPSILON * norm(&self.solution)).min(1e-4 * start);
                if remaining <= target.max(rounding) {
                    self.rung = rung;
                    self.solution.iter_mut().for_each(|entry| *entry *= unit);
                    return Ok(iterations);
                }
                let progress = remaining < previous * if rung + 1 < LADDER.len() { 0.1 } else { 0.7 };
                if !progress {
                    break;
                }
                previous = remaining;
            }
            self.factored = false;
        }
        Err(Error::Failed(format!(
            "The linear solver did not converge on {} unknowns. Check that the boundary conditions determine \
             the solution, or try SUPG stabilization, more diffusion or a lower degree.",
            system.size()
        )))
    }
}
