//! A start for Newton's method on a steady problem, by marching in pseudo-time with growing steps.

use super::{Model, Newton, SlabProblem, Stabilization, System};
use crate::error::Halt;
use crate::fem::{Broken, Collocation, Interval, largest};
use crate::{Error, Result};

const MAX_STEPS: usize = 150;
const MAX_FAILURES_IN_A_ROW: usize = 12;

/// A step that needs more linear solves than this was too long, unless a ramp is being narrowed.
const MAX_SOLVES: usize = 25;

/// A solution blows up if the steps have to become this much shorter than they have been.
const COLLAPSE: f64 = 1e-4;

/// The march ends when this many steps in a row, each longer than the last, change the solution ever less,
/// and the last by less than this share of its size.
const SETTLED: (usize, f64) = (3, 1e-6);

/// Buoyancy grows by a coupling of fields, which no local rate shows. So a march with a viscous flow starts from this
/// share of the viscous time, and lets a change that speeds up do so by no more than e to the second number in a step.
const BUOYANT_MARCH: (f64, f64) = (1e-6, 0.5);

/// Where implicit Euler steps lead from `guess`. A step grows after a success and shrinks after a failure,
/// so the problem's time scale need not be known. No step passes over a growing mode, so the end is stable.
pub fn relax(model: &Model, steady: SlabProblem, mut guess: Vec<f64>) -> Result<Vec<f64>> {
    let (euler, mut system, mut step) = (Collocation::discontinuous(0, false), System::default(), 1.0_f64);
    let fluid = model.law.flow.as_ref().and_then(|flow| flow.fluid).filter(|_| steady.group.is_viscous);
    if let Some(fluid) = fluid {
        step = BUOYANT_MARCH.0 * model.least_width().powi(2) * fluid.density / fluid.viscosity;
    }
    let (mut form, mut last_rate) = (steady.form, f64::INFINITY);
    if form.stabilization == Stabilization::ShockCapturing {
        form.stabilization = Stabilization::Supg;
    }
    let (mut failures, mut calm_steps, mut last_change, mut longest) = (0, 0, 0.0, 0.0_f64);
    for _ in 0..MAX_STEPS {
        let (numbering, mut start) =
            (steady.numbering(), vec![Broken::none(model.data); model.field_count()]);
        let modes = |(place, &field): (usize, &usize)| {
            model.broken(steady.handler, field, form.degree, &euler, &numbering.extract(place, &guess))
        };
        let (own, mut state): (Vec<Broken>, _) =
            (steady.group.fields.iter().enumerate().map(modes).collect(), steady.state.to_vec());
        steady.group.fields.iter().zip(&own).for_each(|(&field, modes)| state[field] = modes);
        for &field in &steady.group.fields {
            start[field] = model.stored_at(&SlabProblem { state: &state, ..steady }, field, 0.0)?;
        }
        let slab = SlabProblem {
            form,
            scheme: &euler,
            interval: Interval { start: 0.0, end: step },
            start: &start,
            ..steady
        };
        let mut newton = Newton::new(model, &slab, guess.clone(), 1e-3);
        let mut solves = (0..if model.ramp > 0.0 { usize::MAX } else { MAX_SOLVES })
            .map(|_| newton.advance(model, &mut system, slab));
        match solves
            .find(|solved| *solved != Ok(false))
            .unwrap_or(Err(Halt::NewtonDiverged.into()))
            .map(|_| newton)
        {
            Ok(solved) => {
                longest = step.max(longest);
                let change =
                    solved.stages.iter().zip(&guess).fold(0.0, |most: f64, (a, b)| most.max((a - b).abs()));
                calm_steps = if change <= last_change { calm_steps + 1 } else { 0 };
                let speed_up = (change / step / std::mem::replace(&mut last_rate, change / step)).ln();
                let factor = if fluid.is_some() && speed_up > 0.0 {
                    (BUOYANT_MARCH.1 / speed_up).clamp(0.5, 3.0)
                } else {
                    3.0
                };
                (guess, step, failures, last_change) = (solved.stages, factor * step, 0, change);
                if calm_steps >= SETTLED.0 && 0.0 < change && change <= SETTLED.1 * largest(&guess) {
                    break;
                }
            }
            Err(Error::Halted(halt)) if !halt.is_divergence() => return Err(halt.into()),
            Err(_) if failures == MAX_FAILURES_IN_A_ROW || step < COLLAPSE * longest => break,
            Err(_) => {
                (failures, calm_steps, step) = (failures + 1, 0, step / f64::from(2 << failures.min(5)))
            }
        }
    }
    Ok(guess)
}
