//! Whether the linearised equations have a mode that grows faster than some rate.
//!
//! An implicit step that is long beside such a mode damps it, and the dual solution agrees with the wrong answer.
//! A local rate proves nothing, since diffusion or a flow may carry the growth away. But if no mode grows faster
//! than σ, then (σM + A) w = M g has a positive solution for every positive g, by the maximum principle.

use super::layout::SlabLayout;
use super::{CellForm, Model, SlabProblem, System};
use crate::error::Halt;
use crate::fem::{largest, spread};
use crate::linalg::{Solver, StageSystem};
use crate::{Error, Result};

/// Elements of higher degree undershoot a positive solution by less than this share of its greatest value.
const UNDERSHOOT: f64 = 0.25;

/// Where it grows faster than the step can follow, a field may change by this share of its spread in that step.
const GREATEST_CHANGE: f64 = 0.15;

/// The greatest rate of growth that a slab's scheme follows.
fn limit(slab: &SlabProblem) -> f64 {
    if slab.is_steady() { 0.0 } else { slab.scheme.stage_count() as f64 / slab.interval.length() }
}

impl CellForm<'_> {
    /// The greatest rate at which a field would grow by its own reaction on the cell, or 0.
    fn growth(&self) -> f64 {
        let mut most = 0.0_f64;
        for block in self.kernel.rows.iter().map(|row| &row.blocks[0]) {
            let reactions = self.coefficients.values(block.reaction).iter().enumerate();
            for (point, reaction) in reactions.filter(|own| *own.1 < 0.0) {
                let capacity = self.coefficients.get(block.capacity, point);
                most = if capacity > 0.0 { most.max(-reaction / capacity) } else { most };
            }
        }
        most
    }
}

impl System {
    pub(super) fn note_growth(&mut self, form: &CellForm) {
        let (rate, cell) = (form.growth() as f32, form.cell.cell);
        if rate > 0.0 {
            self.growth.resize(form.slab.handler.cell_count(), 0.0);
            self.growth[cell] = self.growth[cell].max(rate);
        }
    }

    /// Whether a reaction front moves by a good part of its width in a long step. Such a step holds it back.
    pub(super) fn is_outrun(&self, slab: &SlabProblem, guess: &[f64], stages: &[f64]) -> bool {
        let (numbering, limit) = (slab.numbering(), limit(slab));
        let end = stages.len() - numbering.count();
        let fast = || self.growth.iter().enumerate().filter(|own| f64::from(*own.1) > limit).map(|own| own.0);
        fast().next().is_some()
            && numbering.spaces.iter().enumerate().any(|(place, space)| {
                let [before, after] = [guess, stages].map(|own| &own[end..][numbering.range(place)]);
                let most = GREATEST_CHANGE * spread(before).max(spread(after)).max(1e-6 * largest(after));
                fast()
                    .flat_map(|cell| space.cell(cell))
                    .any(|&node| (after[node as usize] - before[node as usize]).abs() > most)
            })
    }

    /// Whether a mode of the assembled system grows faster than the slab's scheme can follow. For a steady
    /// problem, that is whether the state is unstable. Several fields are judged by their local rates alone.
    pub fn is_outgrown(&self, model: &Model, slab: &SlabProblem) -> Result<bool> {
        let limit = limit(slab);
        if self.growth.iter().all(|&rate| f64::from(rate) <= limit) {
            return Ok(false);
        }
        let numbering = slab.numbering();
        let [space] = numbering.spaces[..] else { return Ok(!slab.is_steady()) };
        let (mut load, mut response) = (vec![0.0; space.count], vec![0.0; space.count]);
        let shares: Vec<f64> =
            space.element.mass.chunks_exact(space.element.node_count()).map(|row| row.iter().sum()).collect();
        for (cell, &rate) in self.growth.iter().enumerate().filter(|own| f64::from(*own.1) > limit) {
            let amount = f64::from(rate) * slab.handler.mesh().simplex(cell).volume;
            space
                .cell(cell)
                .iter()
                .zip(&shares)
                .for_each(|(&node, share)| load[node as usize] += amount * share);
        }
        self.zero_fixed(&mut load);
        let (all, coupling) = (self.stage_system(), [limit]);
        let last = all.stiffness.len() - 1;
        let (mass, coupling) =
            if slab.is_steady() { (all.mass, &[][..]) } else { (&all.mass[last..], &coupling[..]) };
        let system = StageSystem { mass, stiffness: &all.stiffness[last..], coupling, mass_by_column: false };
        let (mut solver, layout) =
            (Solver::default(), SlabLayout { slab, wind: self.wind, budget: &model.budget });
        solver.prepare(&system);
        match solver.solve(&system, &layout, &load, &mut response, model.reduction(1e-5)) {
            Err(Error::Halted(Halt::Singular(_))) => return Ok(true),
            solved => solved?,
        };
        let highest = response.iter().copied().fold(0.0, f64::max);
        Ok(response.iter().any(|&value| value < -UNDERSHOOT * highest))
    }
}
