//! A start for Newton's method on a steady problem, by marching in pseudo-time with growing steps.

use super::{Iteration, Model, SlabProblem, System};
use crate::fem::{Collocation, Interval};
use crate::problem::Stabilization;

const STEPS: usize = 40;

/// Where implicit Euler steps lead from `guess`. A step grows after a success and shrinks after a failure,
/// so the problem's time scale need not be known.
pub fn relax<const D: usize>(model: &Model<D>, steady: SlabProblem<D>, mut guess: Vec<f64>) -> Vec<f64> {
    let (euler, mut system, mut step) = (Collocation::discontinuous(0, false), System::default(), 1.0);
    let mut form = steady.form;
    if form.stabilization == Stabilization::ShockCapturing {
        form.stabilization = Stabilization::Supg;
    }
    for _ in 0..STEPS {
        let start = model.broken(steady.level, form.degree, &euler, &guess);
        let slab = SlabProblem {
            form,
            scheme: &euler,
            interval: Interval { start: 0.0, end: step },
            start: Some(&start),
            ..steady
        };
        match Iteration::new(guess.clone(), 1e-3).finish(model, &mut system, slab) {
            Ok(solved) => (guess, step) = (solved.stages, 4.0 * step),
            Err(_) => step /= 16.0,
        }
    }
    guess
}
