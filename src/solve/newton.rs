//! Solving one slab: a single linear solve, or damped Newton steps with shock capturing settling alongside.

use super::shock::crosswind_diffusion;
use super::{Group, Model, SlabProblem, Solution, Stabilization, System};
use crate::error::Halt;
use crate::fem::{Broken, Numbering, largest, spread};
use crate::linalg::dense::add_scaled;
use crate::{Error, Result};

const MAX_NEWTON_STEPS: usize = 100;
const LEAST_DAMPING: f64 = 1e-6;

/// τ moves this share of the way to its new value in each step; the undamped iteration stalls.
const CROSSWIND_RELAXATION: f64 = 0.5;

/// τ is frozen once a step changes the solution by less than this share of its range, or after so many steps.
/// The equations are then solved for that τ, and the estimate holds for any τ.
const CROSSWIND_SETTLED: f64 = 2e-3;
const MAX_CROSSWIND_STEPS: usize = 30;

/// A change of this share of the solution's size is rounding.
const ROUNDING: f64 = 1e-13;

pub struct Newton {
    /// The solution at each stage, one after the other.
    pub stages: Vec<f64>,
    /// τ_K, or empty without shock capturing.
    pub crosswind: Vec<f32>,
    reduction: f64,
    /// Whether the law is linearised anew at each iterate.
    nonlinear: bool,
    crosswind_steps: usize,
    crosswind_settled: bool,
    newton_steps: usize,
    scales: Vec<f64>,
    first_norm: f64,
    /// The last Newton step, until its residual shows that it helped.
    trial: Option<Trial>,
}

struct Trial {
    direction: Vec<f64>,
    damping: f64,
    norm_before: f64,
}

impl Newton {
    /// Solves the equations of a slab, from a guess that holds the boundary values, until `reduction` is left of
    /// its residual.
    pub fn new<const D: usize>(slab: &SlabProblem<D>, guess: Vec<f64>, reduction: f64) -> Self {
        Self { nonlinear: slab.group.nonlinear, ..Self::linear(guess, reduction) }
    }

    /// The same for the equations as they are linearised at the slab's state.
    pub fn linear(guess: Vec<f64>, reduction: f64) -> Self {
        Self {
            nonlinear: false,
            stages: guess,
            crosswind: Vec::new(),
            reduction,
            crosswind_steps: 0,
            crosswind_settled: false,
            newton_steps: 0,
            scales: Vec::new(),
            first_norm: 0.0,
            trial: None,
        }
    }

    /// Does at most one linear solve, and says whether the slab is solved.
    pub fn advance<const D: usize>(
        &mut self,
        model: &Model<D>,
        system: &mut System<D>,
        slab: SlabProblem<D>,
    ) -> Result<bool> {
        let settling =
            D > 1 && slab.form.stabilization == Stabilization::ShockCapturing && !self.crosswind_settled;
        let (numbering, mut state) = (slab.numbering(), slab.state.to_vec());
        let (mut iterate, mut ranges): (Vec<Broken>, Vec<f64>) = Default::default();
        for (place, &field) in slab.group.fields.iter().enumerate().take_while(|_| self.nonlinear || settling)
        {
            let stages = numbering.extract(place, &self.stages);
            iterate.push(model.broken(slab.handler, field, slab.form.degree, slab.scheme, &stages));
            ranges.push(spread(&stages));
        }
        iterate.iter().enumerate().for_each(|(place, modes)| state[slab.state_index(place)] = modes);
        let (slab, range) = (SlabProblem { state: &state, ..slab }, largest(&ranges));
        if settling {
            let wanted = crosswind_diffusion(model, slab.with_strong_form(), &ranges)?;
            let share = if self.crosswind.is_empty() { 1.0 } else { CROSSWIND_RELAXATION as f32 };
            self.crosswind.resize(wanted.len(), 0.0);
            self.crosswind.iter_mut().zip(wanted).for_each(|(tau, wanted)| *tau += share * (wanted - *tau));
        }
        let crosswind = std::mem::take(&mut self.crosswind);
        let slab = SlabProblem { crosswind: &crosswind, ..slab };
        let solved = match system.assemble(model, &slab) {
            // A step that leaves the reaction's domain was too long.
            Err(error @ Error::Input { .. }) if self.trial.is_some() => self.back_off().map_err(|_| error),
            Err(error) => Err(error),
            Ok(()) if settling => self.settle(model, system, &slab, range),
            Ok(()) if self.nonlinear => self.newton_step(model, system, &slab),
            Ok(()) => self.correct(model, system, &slab, self.reduction).map(|_| true),
        };
        self.crosswind = crosswind;
        solved
    }

    /// Advances to the end.
    pub fn finish<const D: usize>(
        mut self,
        model: &Model<D>,
        system: &mut System<D>,
        slab: SlabProblem<D>,
    ) -> Result<Self> {
        while !self.advance(model, system, slab)? {}
        Ok(self)
    }

    /// Hands the group's fields over to the solution of the slab.
    pub fn store(self, numbering: &Numbering, group: &Group, solution: &mut Solution) {
        solution.crosswind[group.number] = self.crosswind;
        if let [only] = group.fields[..] {
            solution.stages[only] = self.stages;
            return;
        }
        group
            .fields
            .iter()
            .enumerate()
            .for_each(|(place, &field)| solution.stages[field] = numbering.extract(place, &self.stages));
    }

    /// Adds the correction of the assembled system, and returns its size.
    fn correct<const D: usize>(
        &mut self,
        model: &Model<D>,
        system: &mut System<D>,
        slab: &SlabProblem<D>,
        reduction: f64,
    ) -> Result<f64> {
        let correction = system.solve(model, slab, &system.residual(&self.stages), reduction)?;
        add_scaled(&mut self.stages, 1.0, &correction);
        if self.stages.iter().all(|value| value.abs() < 1e100) {
            return Ok(largest(&correction));
        }
        Err(Halt::Unbounded.into())
    }

    fn settle<const D: usize>(
        &mut self,
        model: &Model<D>,
        system: &mut System<D>,
        slab: &SlabProblem<D>,
        range: f64,
    ) -> Result<bool> {
        let before = self.stages.clone();
        let change = self.correct(model, system, slab, 1e-2)?;
        // Far from the solution of a nonlinear problem, a full step may overshoot wildly.
        if self.nonlinear && range > 0.0 && change > 2.0 * range {
            let share = 2.0 * range / change;
            self.stages
                .iter_mut()
                .zip(before)
                .for_each(|(value, before)| *value = before + share * (*value - before));
        }
        self.crosswind_steps += 1;
        self.crosswind_settled =
            change <= CROSSWIND_SETTLED * range || self.crosswind_steps == MAX_CROSSWIND_STEPS;
        Ok(false)
    }

    fn newton_step<const D: usize>(
        &mut self,
        model: &Model<D>,
        system: &mut System<D>,
        slab: &SlabProblem<D>,
    ) -> Result<bool> {
        let residual = system.residual(&self.stages);
        if self.scales.is_empty() {
            self.scales = system.row_scales();
        }
        let norm = residual
            .iter()
            .zip(self.scales.iter().cycle())
            .map(|(r, scale)| (r * scale).powi(2))
            .sum::<f64>()
            .sqrt();
        if self.newton_steps == 0 {
            self.first_norm = norm;
        }
        let target = (self.reduction * self.first_norm).max(0.1 * ROUNDING * largest(&self.stages));
        if norm <= target {
            return Ok(true);
        }
        if self
            .trial
            .as_ref()
            .is_some_and(|trial| norm.is_nan() || norm > (1.0 - 1e-4 * trial.damping) * trial.norm_before)
        {
            return self.back_off();
        }
        self.newton_steps += 1;
        if self.newton_steps > MAX_NEWTON_STEPS {
            return Err(Halt::NewtonDiverged.into());
        }
        let forcing = (0.3 * target / norm).max((1e-2 * norm / self.first_norm).min(1e-2));
        let direction = system.solve(model, slab, &residual, forcing)?;
        add_scaled(&mut self.stages, 1.0, &direction);
        let negligible = largest(&direction) <= 100.0 * ROUNDING * largest(&self.stages);
        self.trial = Some(Trial { direction, damping: 1.0, norm_before: norm });
        Ok(negligible)
    }

    fn back_off(&mut self) -> Result<bool> {
        let trial =
            self.trial.as_mut().filter(|trial| trial.damping > LEAST_DAMPING).ok_or(Halt::NewtonDiverged)?;
        trial.damping /= 2.0;
        add_scaled(&mut self.stages, -trial.damping, &trial.direction);
        Ok(false)
    }
}
