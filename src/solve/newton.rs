//! Solving one slab: a single linear solve, or damped Newton steps with shock capturing settling alongside.

use super::shock::crosswind_diffusion;
use super::{Formulation, Group, Model, SlabProblem, Solution, Stabilization, System, units};
use crate::calibration::RAMP_SHARE;
use crate::error::Halt;
use crate::fem::{Broken, Numbering, largest, spread};
use crate::linalg::dense::add_scaled;
use crate::{Error, Result};

const MAX_NEWTON_STEPS: usize = 100;
const MAX_BACK_OFFS: usize = 150;
const LEAST_DAMPING: f64 = 1e-6;

/// τ moves this share of the way to its new value in each step; the undamped iteration stalls.
const CROSSWIND_RELAXATION: f64 = 0.5;

/// τ is frozen once a step changes the solution by less than this share of its range, or after so many steps.
/// The equations are then solved for that τ, and the estimate holds for any τ.
const CROSSWIND_SETTLED: f64 = 2e-3;
const MAX_CROSSWIND_STEPS: usize = 30;

/// A jump in a field is first spread over this share of the field's size. The ramp then narrows by the second factor
/// each time that the residual has fallen by the third.
const RAMPS: (f64, f64, f64) = (0.05, 0.15, 1e-2);

/// On a ramp the residual may leap although the step was good, so this many steps are taken in full.
const FULL_STEPS: usize = 30;

/// The residuals of a viscous flow have several units, and their norm may grow in this many good steps.
const FULL_FLOW_STEPS: usize = 8;

/// A viscous flow whose steps have been halved this often is found sooner by continuation.
const MAX_FLOW_BACK_OFFS: usize = 8;

/// The first step from rest cuts its residual this far. Where a pressure bears nearly all of the force, as in still
/// water, what a looser solve leaves of that force would drive a fast flow.
const FORCING_FROM_REST: f64 = 1e-13;

/// A change of this share of the solution's size is rounding.
const ROUNDING: f64 = 1e-13;

/// A good step along the equilibrium of a fast reaction between fields raises the residual too, until the next one.
const EXCHANGE_STEPS: usize = 6;

pub struct Newton {
    /// The solution at each stage, one after the other.
    pub stages: Vec<f64>,
    /// τ_K, or empty without shock capturing.
    pub crosswind: Vec<f32>,
    pub(super) is_from_rest: bool,
    reduction: f64,
    /// Whether the law is linearised anew at each iterate.
    nonlinear: bool,
    /// Whether a step that passes over a growing mode is refused.
    watches_growth: bool,
    /// The first guess, while growth is watched.
    guess: Vec<f64>,
    smoothing: f64,
    crosswind_steps: usize,
    crosswind_settled: bool,
    newton_steps: usize,
    back_offs: usize,
    scales: Vec<f64>,
    /// For each unknown of a stage, the size of its field; empty for a single field.
    sizes: Vec<f64>,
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
    pub fn new(model: &Model, slab: &SlabProblem, guess: Vec<f64>, reduction: f64) -> Self {
        let nonlinear = slab.group.nonlinear;
        let smoothing = if nonlinear && model.ramp > 0.0 { RAMPS.0 } else { 0.0 };
        Self { nonlinear, watches_growth: !slab.is_steady(), smoothing, ..Self::linear(guess, reduction) }
    }

    /// The same for the equations as they are linearised at the slab's state.
    pub fn linear(guess: Vec<f64>, reduction: f64) -> Self {
        Self {
            nonlinear: false,
            stages: guess,
            crosswind: Vec::new(),
            is_from_rest: false,
            reduction,
            watches_growth: false,
            guess: Vec::new(),
            smoothing: 0.0,
            crosswind_steps: 0,
            crosswind_settled: false,
            newton_steps: 0,
            back_offs: 0,
            scales: Vec::new(),
            sizes: Vec::new(),
            first_norm: 0.0,
            trial: None,
        }
    }

    /// Does at most one linear solve, and says whether the slab is solved.
    pub fn advance(&mut self, model: &Model, system: &mut System, slab: SlabProblem) -> Result<bool> {
        let settling = model.dimension() > 1
            && slab.form.stabilization == Stabilization::ShockCapturing
            && !self.crosswind_settled;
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
        let form = Formulation { smoothing: self.smoothing, ..slab.form };
        let slab = SlabProblem { crosswind: &crosswind, form, ..slab };
        let solved = match system.assemble(model, &slab) {
            // A step that leaves the reaction's domain was too long.
            Err(error @ Error::Input { .. }) if self.trial.is_some() => {
                self.back_off().map_err(|diverged| if self.is_at_edge() { error } else { diverged })
            }
            Err(error) => Err(error),
            Ok(()) => self.step(model, system, &slab, settling.then_some(range)),
        };
        self.crosswind = crosswind;
        solved
    }

    /// With the assembled system. `range` is that of the solution, while shock capturing has not settled.
    fn step(
        &mut self,
        model: &Model,
        system: &mut System,
        slab: &SlabProblem,
        range: Option<f64>,
    ) -> Result<bool> {
        let is_first = self.scales.is_empty() && self.crosswind_steps == 0;
        if self.watches_growth && is_first && self.nonlinear {
            self.guess.clone_from(&self.stages);
        }
        if self.watches_growth && is_first && system.is_outgrown(model, slab)? {
            return Err(Halt::Outgrown.into());
        }
        let solved = match range {
            Some(range) => self.settle(model, system, slab, range)?,
            None if self.nonlinear => self.newton_step(model, system, slab)?,
            None => self.correct(model, system, slab, self.reduction).map(|_| true)?,
        };
        if solved && self.smoothing > 0.0 {
            self.smoothing =
                Some(RAMPS.1 * self.smoothing).filter(|&next| next > 1e-2 * RAMP_SHARE).unwrap_or(0.0);
            (self.newton_steps, self.back_offs, self.trial) = (0, 0, None);
            return Ok(false);
        }
        if solved
            && self.watches_growth
            && self.nonlinear
            && (system.is_outrun(slab, &self.guess, &self.stages) || system.is_outgrown(model, slab)?)
        {
            return Err(Halt::Outgrown.into());
        }
        if let Some(pressure) = system.floating.as_ref().filter(|_| solved) {
            pressure.centre(&mut self.stages);
        }
        if solved && slab.group.fields.len() == 1 {
            system.settle_level(&mut self.stages);
        }
        Ok(solved)
    }

    /// Advances to the end.
    pub fn finish(mut self, model: &Model, system: &mut System, slab: SlabProblem) -> Result<Self> {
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
    fn correct(
        &mut self,
        model: &Model,
        system: &mut System,
        slab: &SlabProblem,
        reduction: f64,
    ) -> Result<f64> {
        let correction = system.solve(model, slab, &system.residual(&self.stages), reduction)?;
        add_scaled(&mut self.stages, 1.0, &correction);
        if self.stages.iter().all(|value| value.abs() < 1e100) {
            return Ok(largest(&correction));
        }
        Err(Halt::Unbounded.into())
    }

    fn settle(&mut self, model: &Model, system: &mut System, slab: &SlabProblem, range: f64) -> Result<bool> {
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

    fn newton_step(&mut self, model: &Model, system: &mut System, slab: &SlabProblem) -> Result<bool> {
        let residual = system.residual(&self.stages);
        if self.newton_steps == 0 {
            if slab.group.fields.len() > 1 && !slab.group.is_viscous {
                self.sizes = units::sizes(&system.summands(), &slab.numbering(), &self.stages, &residual);
            }
            self.scales = system.row_scales(&self.sizes);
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
        let reduction = if self.smoothing > 0.0 { RAMPS.2 } else { self.reduction };
        let target = (reduction * self.first_norm).max(0.1 * ROUNDING * self.largest(&self.stages));
        if norm <= target {
            return Ok(true);
        }
        if slab.group.is_viscous && self.back_offs >= MAX_FLOW_BACK_OFFS {
            return Err(Halt::NewtonDiverged.into());
        }
        if self
            .trial
            .as_ref()
            .filter(|_| self.sizes.is_empty() || self.newton_steps > EXCHANGE_STEPS || !norm.is_finite())
            .filter(|_| model.ramp == 0.0 || self.newton_steps > FULL_STEPS)
            .filter(|_| !slab.group.is_viscous || self.newton_steps > FULL_FLOW_STEPS)
            .is_some_and(|trial| norm.is_nan() || norm > (1.0 - 1e-4 * trial.damping) * trial.norm_before)
        {
            return self.back_off();
        }
        self.newton_steps += 1;
        if self.newton_steps > MAX_NEWTON_STEPS {
            return Err(Halt::NewtonDiverged.into());
        }
        let mut forcing = (0.3 * target / norm).max((1e-2 * norm / self.first_norm).min(1e-2));
        if std::mem::take(&mut self.is_from_rest) {
            forcing = FORCING_FROM_REST;
        }
        // Inertia is quadratic, so the residual that a step leaves goes with the square of the one that it starts from.
        // Where that is well below the target, the assembly that would confirm it is saved.
        let predicted = |last: &Trial| norm * forcing.max((norm / last.norm_before).powi(2));
        let suffices =
            slab.group.is_viscous && self.trial.as_ref().is_some_and(|last| predicted(last) <= 0.5 * target);
        let direction = system.solve(model, slab, &residual, forcing)?;
        add_scaled(&mut self.stages, 1.0, &direction);
        let negligible = self.largest(&direction) <= 100.0 * ROUNDING * self.largest(&self.stages);
        self.trial = Some(Trial { direction, damping: 1.0, norm_before: norm });
        Ok(negligible || suffices)
    }

    /// Each value counts as a share of its field's size.
    fn largest(&self, values: &[f64]) -> f64 {
        let shares = values.iter().zip(self.sizes.iter().cycle()).map(|(value, size)| (value / size).abs());
        shares.reduce(f64::max).unwrap_or_else(|| largest(values))
    }

    /// Whether even a step that is small beside the solution was too long, so that the formula is at fault.
    fn is_at_edge(&self) -> bool {
        self.trial
            .as_ref()
            .is_some_and(|trial| trial.damping * largest(&trial.direction) <= 1e-3 * largest(&self.stages))
    }

    fn back_off(&mut self) -> Result<bool> {
        self.back_offs += 1;
        let trial = self
            .trial
            .as_mut()
            .filter(|trial| trial.damping > LEAST_DAMPING && self.back_offs <= MAX_BACK_OFFS)
            .ok_or(Halt::NewtonDiverged)?;
        trial.damping /= 2.0;
        add_scaled(&mut self.stages, -trial.damping, &trial.direction);
        Ok(false)
    }
}
