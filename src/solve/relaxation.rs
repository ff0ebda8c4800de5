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

/// Where implicit Euler steps lead from `guess`. A step grows after a success and shrinks after a failure,
/// so the problem's time scale need not be known. No step passes over a growing mode, so the end is stable.
pub fn relax<const D: usize>(
    model: &Model<D>,
    steady: SlabProblem<D>,
    mut guess: Vec<f64>,
) -> Result<Vec<f64>> {
    let (euler, mut system, mut step) = (Collocation::discontinuous(0, false), System::default(), 1.0_f64);
    let mut form = steady.form;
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
                (guess, step, failures, last_change) = (solved.stages, 3.0 * step, 0, change);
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
