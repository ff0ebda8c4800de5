//! A solution u_H of higher order, which stands in for u: one Newton step from u_h, in the dual's space and dG(r + 1).

use super::SolvedSlab;
use crate::Result;
use crate::fem::{Collocation, average};
use crate::linalg::dense::add_scaled;
use crate::problem::Stabilization;
use crate::transport::{Form, Iteration, Level, Model, Side, SlabProblem, System, Trace};
use std::rc::Rc;

/// The residual of u_h is cut by this much, which leaves u_H − u_h right to a few digits.
const REDUCTION: f64 = 1e-5;

#[derive(Default)]
pub struct EnrichedMarch<const D: usize> {
    pub system: System<D>,
    /// u_H at the end of the slab before.
    before: Option<(Rc<Level<D>>, Vec<f64>)>,
}

impl<const D: usize> EnrichedMarch<D> {
    /// Makes ready for the next march.
    pub fn finish(&mut self) {
        self.before = None;
        self.system.release();
    }

    /// The modes of u_H on the next slab.
    pub fn step(&mut self, model: &Model<D>, primal: &SolvedSlab<D>) -> Result<Vec<f64>> {
        let (level, degree) = (primal.level, model.data.degree);
        let scheme = match model.is_steady() {
            true => Collocation::steady(),
            false => Collocation::discontinuous(model.method.time_degree + 1, false),
        };
        let before = self.before.as_ref().map(|(level, values)| Trace { level, degree, values });
        let start = model.start(level, before, true)?;
        let solution = model.broken(level, model.method.degree, &model.scheme, primal.stages);
        let stabilization = if model.method.stabilization == Stabilization::None {
            Stabilization::None
        } else {
            Stabilization::Supg
        };
        let slab = SlabProblem {
            level,
            form: Form { side: Side::Primal, stabilization, degree },
            scheme: &scheme,
            interval: primal.interval,
            start: start.as_ref(),
            loads: &model.loads(level, primal.interval, [true; 2])?,
            state: Some(&solution),
            crosswind: &[],
            outflow: None,
        };
        let space = &level.nodes(degree).space;
        let mut guess: Vec<f64> =
            scheme.positions.iter().flat_map(|&position| average(space, &solution.at(position))).collect();
        model.impose(&slab, &mut guess)?;
        let modes = scheme.modes(
            &Iteration::new(guess, model.reduction(REDUCTION)).finish(model, &mut self.system, slab)?.stages,
        );
        let mut end = vec![0.0; space.count];
        modes.chunks_exact(space.count).for_each(|mode| add_scaled(&mut end, 1.0, mode));
        self.before = Some((level.clone(), end));
        Ok(modes)
    }
}
