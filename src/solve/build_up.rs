//! Newton's method on a fast flow, by continuation from rest.
//!
//! All boundary values and loads are scaled by one share, which grows to 1. That raises the Reynolds number of a
//! driven flow and the Rayleigh number of a buoyant one alike.

use super::{Loads, Model, Newton, SlabProblem, System};
use crate::error::Halt;
use crate::fem::largest;
use crate::linalg::dense::{add_scaled, dot};
use crate::{Error, Result};
use std::ops::Range;

/// A share below 1 is reached once a Newton step changes the velocity by less than this part of it.
const NEAR: f64 = 0.1;

/// It was too far off if a step after the second is longer than the one before, or than this part of the velocity.
const FAR: f64 = 0.5;
const MAX_NEWTON_STEPS: usize = 8;
const MAX_ATTEMPTS: usize = 40;

/// The least, the first and the greatest factor from one share to the next.
const FACTORS: [f64; 3] = [1.1, 4.0, 10.0];

/// A mesh with fewer cells is too coarse to tell that there is no flow.
const TELLING_CELLS: usize = 1000;

pub struct BuildUp {
    /// The solution at the share that is reached, divided by that share.
    shape: Vec<f64>,
    reached: f64,
    /// The share that is being tried, and the factor that is to lead to the next.
    share: f64,
    factor: f64,
    attempts: usize,
    /// The lengths of the present attempt's steps in the velocity.
    steps: Vec<f64>,
    is_near: bool,
    reduction: f64,
}

impl BuildUp {
    /// Sets `newton` to the first attempt. The last one cuts its residual by `reduction`.
    pub fn new(model: &Model, steady: &SlabProblem, reduction: f64, newton: &mut Newton) -> Result<Self> {
        let mut shape = vec![0.0; steady.numbering().count()];
        model.impose(steady, &mut shape)?;
        let own = Self {
            shape,
            reached: 0.0,
            share: 1.0,
            factor: FACTORS[1],
            attempts: 0,
            steps: Vec::new(),
            is_near: false,
            reduction,
        };
        *newton = own.attempt(model, steady);
        Ok(own)
    }

    fn attempt(&self, model: &Model, steady: &SlabProblem) -> Newton {
        let guess = self.shape.iter().map(|value| self.share * value).collect();
        let mut newton = Newton::new(model, steady, guess, self.reduction);
        newton.is_from_rest = self.reached == 0.0;
        newton
    }

    /// Takes one Newton step, and says whether the slab is solved.
    pub fn advance(
        &mut self,
        model: &Model,
        system: &mut System,
        steady: SlabProblem,
        newton: &mut Newton,
    ) -> Result<bool> {
        let loads: Vec<Loads> = steady.loads.iter().map(|own| scaled(own, self.share)).collect();
        let mut step = newton.stages[velocity(&steady)].to_vec();
        let solved = match newton.advance(model, system, SlabProblem { loads: &loads, ..steady }) {
            Err(Error::Halted(halt)) if halt.is_divergence() => None,
            outcome => Some(outcome?),
        };
        let now = &newton.stages[velocity(&steady)];
        add_scaled(&mut step, -1.0, now);
        let (length, size, count) = (dot(&step, &step).sqrt(), dot(now, now).sqrt(), self.steps.len() + 1);
        let is_promising =
            count <= 2 || (count < MAX_NEWTON_STEPS && length < self.steps[count - 2].min(FAR * size));
        self.is_near |= count > 1 && length <= NEAR * size;
        self.steps.push(length);
        match solved {
            Some(solved) if self.share == 1.0 && (solved || self.is_near) => return Ok(solved),
            Some(solved) if solved || self.is_near => {
                self.shape = newton.stages.iter().map(|value| value / self.share).collect();
                self.reached = self.share;
                if count <= MAX_NEWTON_STEPS / 2 {
                    self.factor = self.factor.powf(1.5).min(FACTORS[2]);
                }
            }
            Some(_) if is_promising => return Ok(false),
            _ if self.reached == 0.0 => self.share /= FACTORS[2],
            _ => self.factor = (self.share / self.reached).sqrt(),
        }
        self.attempts += 1;
        if self.factor < FACTORS[0] || self.attempts == MAX_ATTEMPTS {
            return Err(self.failure(model, &steady));
        }
        if self.reached > 0.0 {
            self.share = (self.factor * self.reached).min(1.0);
        }
        (self.steps, self.is_near) = Default::default();
        *newton = self.attempt(model, &steady);
        Ok(false)
    }

    fn failure(&self, model: &Model, steady: &SlabProblem) -> Error {
        if steady.handler.cell_count() < TELLING_CELLS {
            return Halt::NewtonDiverged.into();
        }
        if self.reached == 0.0 {
            let message = "no steady flow was found, not even a slow one. Check the sizes of `flow.force` and `flow.viscosity`, \
                           and that the boundary conditions determine the solution";
            return Error::Failed(message.into());
        }
        let speed = self.reached * largest(&self.shape[velocity(steady)]);
        let fluid = model.law.flow.as_ref().and_then(|flow| flow.fluid);
        Error::Failed(format!(
            "no steady flow was found beyond {:.2e} times the given boundary values and forces, where the Reynolds number \
             is {:.0}, by the top speed and the domain's least width. The flow may be unsteady: raise `flow.viscosity`, \
             or try a finer first mesh",
            self.reached,
            fluid.map_or(0.0, |fluid| fluid.density * speed * model.least_width() / fluid.viscosity)
        ))
    }
}

fn scaled(loads: &Loads, share: f64) -> Loads {
    let mut own = Loads { volume: loads.volume.clone(), moments: loads.moments.clone(), ..Loads::default() };
    own.volume.iter_mut().for_each(|volume| volume.scale(share));
    own.moments.values_mut().flatten().for_each(|moment| *moment *= share);
    own
}

/// The unknowns of the two components, which stand before the pressure, the group's last field.
fn velocity(slab: &SlabProblem) -> Range<usize> {
    let (numbering, pressure) = (slab.numbering(), slab.group.fields.len() - 1);
    numbering.range(pressure - 2).start..numbering.range(pressure).start
}
