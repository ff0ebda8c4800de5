//! A start for Newton's method on a steady problem, by marching in pseudo-time with growing steps.

use super::{Model, Newton, SlabProblem, Stabilization, System};
use crate::fem::{Broken, Collocation, Interval};
use crate::{Error, Result};

const STEPS: usize = 40;

/// Where implicit Euler steps lead from `guess`. A step grows after a success and shrinks after a failure,
/// so the problem's time scale need not be known.
pub fn relax<const D: usize>(
    model: &Model<D>,
    steady: SlabProblem<D>,
    mut guess: Vec<f64>,
) -> Result<Vec<f64>> {
    let (euler, mut system, mut step) = (Collocation::discontinuous(0, false), System::default(), 1.0);
    let mut form = steady.form;
    if form.stabilization == Stabilization::ShockCapturing {
        form.stabilization = Stabilization::Supg;
    }
    for _ in 0..STEPS {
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
        match Newton::new(&slab, guess.clone(), 1e-3).finish(model, &mut system, slab) {
            Ok(solved) => (guess, step) = (solved.stages, 4.0 * step),
            Err(Error::Halted(halt)) if !halt.is_divergence() => return Err(halt.into()),
            Err(_) => step /= 16.0,
        }
    }
    Ok(guess)
}
