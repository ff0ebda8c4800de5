//! The linear system of a group of fields on a slab: its residual and its solution.

use super::floating::FloatingPressure;
use super::layout::SlabLayout;
use super::units;
use super::{DofHandler, Model, SlabProblem};
use crate::Result;
use crate::fem::Places;
use crate::linalg::{SaddleSolver, Solver, StageSystem};
use nalgebra_sparse::CsrMatrix;
use std::rc::Weak;

/// Matrices and a solver for one form. They are kept for as long as the mesh and the coefficients stay the same.
#[derive(Default)]
pub struct System {
    pub(super) handler: Weak<DofHandler>,
    pub(super) places: Places,
    pub(super) mass: Vec<CsrMatrix<f64>>,
    pub(super) stiffness: Vec<CsrMatrix<f64>>,
    pub(super) coupling: Vec<f64>,
    pub(super) mass_by_column: bool,
    pub(super) rhs: Vec<f64>,
    pub(super) fixed: Vec<u32>,
    /// The sum of the cells' velocities, which orders the unknowns for the solver.
    pub(super) wind: [f64; 3],
    /// For each cell of a primal problem, the greatest rate at which a field grows there; empty if none does.
    pub(super) growth: Vec<f32>,
    /// For each unknown of a stage, the unit in which the solver sees it; empty if all are 1.
    units: Vec<f64>,
    solver: Solver,
    /// Takes its place for a viscous flow, and that of the matrices.
    pub(super) saddle: Option<SaddleSolver>,
    pub(super) floating: Option<FloatingPressure>,
    /// Whether the matrices hold for any slab on this mesh.
    pub(super) reusable: bool,
    pub(super) prepared: bool,
}

impl System {
    pub fn bytes(&self) -> usize {
        let entries: usize = self.mass.iter().chain(&self.stiffness).map(CsrMatrix::nnz).sum();
        entries * (8 + size_of::<usize>())
            + self.places.bytes()
            + 8 * self.rhs.capacity()
            + self.solver.bytes()
            + self.saddle.as_ref().map_or(0, SaddleSolver::bytes)
    }

    /// Frees all memory, for another system to use.
    pub fn release(&mut self) {
        self.solver.release();
        *self = Self { solver: std::mem::take(&mut self.solver), ..Self::default() };
    }

    /// Says whether the next preconditioner will serve only one slab.
    pub fn expect_one_use(&mut self, is_once: bool) {
        self.solver.solves_once = is_once;
    }

    /// Frees the preconditioner and the workspace, and keeps the matrices.
    pub fn release_solver(&mut self) {
        self.solver.release();
        self.prepared = false;
    }

    pub fn stage_system(&self) -> StageSystem<'_> {
        StageSystem {
            mass: &self.mass,
            stiffness: &self.stiffness,
            coupling: &self.coupling,
            mass_by_column: self.mass_by_column,
        }
    }

    /// Unknowns of one stage.
    fn size(&self) -> usize {
        self.saddle.as_ref().map_or_else(|| self.stiffness[0].nrows(), |saddle| saddle.matrix.size)
    }

    pub(super) fn zero_fixed(&self, stages: &mut [f64]) {
        for stage in stages.chunks_exact_mut(self.size()) {
            self.fixed.iter().for_each(|&node| stage[node as usize] = 0.0);
        }
    }

    /// The right-hand side less the system times the stages; zero at fixed unknowns.
    pub fn residual(&self, stages: &[f64]) -> Vec<f64> {
        let (size, mut residual) = (self.size(), vec![0.0; stages.len()]);
        if let Some(saddle) = &self.saddle {
            stages
                .chunks(size)
                .zip(residual.chunks_mut(size))
                .for_each(|(x, y)| saddle.matrix.multiply(x, y));
        } else {
            let scratch = &mut vec![0.0; if self.mass.is_empty() { 0 } else { 2 * size }];
            self.stage_system().multiply(stages, &mut residual, scratch);
        }
        residual.iter_mut().zip(&self.rhs).for_each(|(entry, rhs)| *entry = rhs - *entry);
        self.floating.iter().for_each(|pressure| pressure.balance(&self.rhs, stages, &mut residual));
        self.zero_fixed(&mut residual);
        residual
    }

    /// For each unknown, the reciprocal size of its row: it turns a residual into the units of the solution.
    pub fn row_scales(&self, sizes: &[f64]) -> Vec<f64> {
        let sums = match &self.saddle {
            Some(saddle) => saddle.matrix.row_sums(&vec![1.0; self.size()]),
            None => units::row_sums(&self.summands(), &|_, column| sizes.get(column).copied().unwrap_or(1.0)),
        };
        sums.into_iter().map(|sum| if sum > 0.0 { 1.0 / sum } else { 0.0 }).collect()
    }

    /// The matrices of the first stage.
    pub(super) fn summands(&self) -> Vec<units::Summand<'_>> {
        [(&self.stiffness[0], 1.0)]
            .into_iter()
            .chain(self.mass.first().map(|mass| (mass, self.coupling[0])))
            .collect()
    }

    /// Multiplies each column by its unit or divides it, which is exact since units are powers of two.
    fn scale_columns(&mut self, by: fn(f64) -> f64) {
        for matrix in self.mass.iter_mut().chain(&mut self.stiffness).filter(|_| !self.units.is_empty()) {
            matrix.triplet_iter_mut().for_each(|(_, column, value)| *value *= by(self.units[column]));
        }
    }

    /// The correction that cuts a residual by `reduction`.
    pub fn solve(
        &mut self,
        model: &Model,
        slab: &SlabProblem,
        residual: &[f64],
        reduction: f64,
    ) -> Result<Vec<f64>> {
        let (size, mut correction) = (self.size(), vec![0.0; residual.len()]);
        if let Some(saddle) = &mut self.saddle {
            for (rhs, x) in residual.chunks(size).zip(correction.chunks_mut(size)) {
                saddle.solve(&self.fixed, &model.budget, rhs, x, reduction)?;
            }
            return Ok(correction);
        }
        let (mut solver, is_prepared) =
            (std::mem::take(&mut self.solver), std::mem::replace(&mut self.prepared, true));
        if !is_prepared && slab.group.fields.len() > 1 {
            self.units = units::balancing(&self.summands(), &slab.numbering());
        }
        self.scale_columns(|unit| unit);
        let (system, layout) =
            (self.stage_system(), SlabLayout { slab, wind: self.wind, budget: &model.budget });
        if !is_prepared {
            solver.prepare(&system);
        }
        // Stages that store nothing do not depend on each other.
        let length = system.stages() * system.size();
        let solved = residual
            .chunks(length)
            .zip(correction.chunks_mut(length))
            .try_for_each(|(rhs, x)| solver.solve(&system, &layout, rhs, x, reduction).map(drop));
        self.solver = solver;
        self.scale_columns(f64::recip);
        correction.iter_mut().zip(self.units.iter().cycle()).for_each(|(value, unit)| *value *= unit);
        self.zero_fixed(&mut correction);
        solved.map(|()| correction)
    }
}
