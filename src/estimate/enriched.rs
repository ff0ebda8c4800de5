//! A solution u_H of higher order, which stands in for u: one Newton step from u_h, in the dual's space and dG(r + 1).

use super::slab::SolvedSlab;
use crate::Result;
use crate::fem::{Broken, Collocation, average};
use crate::solve::{
    Accuracy, DofHandler, Formulation, Model, Newton, Side, SlabProblem, Solution, Stabilization, System,
    Trace,
};
use std::rc::Rc;

/// The residual of u_h is cut by this much, which leaves u_H − u_h right to a few digits.
const REDUCTION: f64 = 1e-5;

#[derive(Default)]
pub struct EnrichedMarch {
    /// One for each group.
    pub systems: Vec<System>,
    /// u_H on the slab before.
    before: Option<(Rc<DofHandler>, Solution)>,
}

impl EnrichedMarch {
    /// Makes ready for the next march.
    pub fn finish(&mut self) {
        self.before = None;
        self.systems.iter_mut().for_each(System::release);
    }

    /// For each field, the modes of u_H on the next slab.
    pub fn step(&mut self, model: &Model, primal: &SolvedSlab) -> Result<Vec<Vec<f64>>> {
        let (handler, interval, degree) = (primal.handler, primal.interval, model.data.degree);
        let scheme = model.end.map_or_else(Collocation::steady, |_| {
            Collocation::discontinuous(model.method.time_degree + 1, false)
        });
        let before =
            self.before.as_ref().map(|(handler, before)| Trace { handler, degree, values: &before.stages });
        let (start, loads) =
            (model.start(handler, before, Accuracy::Full)?, model.loads(handler, interval, Accuracy::Full)?);
        let stabilization = if model.method.stabilization == Stabilization::None {
            Stabilization::None
        } else {
            Stabilization::Supg
        };
        let form = Formulation { side: Side::Primal, stabilization, degree, smoothing: 0.0 };
        let (mut fields, mut solution) =
            (model.primal_modes(handler, &primal.solution.stages), primal.solution.clone());
        self.systems.resize_with(model.groups.len(), System::default);
        for (group, system) in model.groups.iter().zip(&mut self.systems) {
            // The flow is solved for once on each mesh, and is the same at all stages.
            let own_scheme = if group.is_steady { &model.steady_scheme } else { &scheme };
            let known =
                self.before.as_ref().filter(|before| group.is_steady && Rc::ptr_eq(&before.0, handler));
            let state: Vec<&Broken> = fields.iter().collect();
            let slab = SlabProblem {
                handler,
                group,
                form,
                scheme: own_scheme,
                interval,
                start: &start,
                loads: &loads,
                state: &state,
                crosswind: &[],
                outflow: None,
            };
            let raised = |position: f64, field: usize| {
                average(handler.space(field, degree), &fields[field].at(position))
            };
            let at_stage =
                |&position: &f64| group.fields.iter().flat_map(move |&field| raised(position, field));
            if let Some((_, before)) = known {
                group
                    .fields
                    .iter()
                    .for_each(|&field| solution.stages[field].clone_from(&before.stages[field]));
            } else {
                let mut guess: Vec<f64> = own_scheme.positions.iter().flat_map(at_stage).collect();
                model.impose(&slab, &mut guess)?;
                let solved = Newton::linear(guess, model.reduction(REDUCTION)).finish(model, system, slab)?;
                solved.store(&slab.numbering(), group, &mut solution);
                solution.hold(group, scheme.stage_count());
            }
            if model.is_steady() {
                system.release();
            }
            for &field in group.fields.iter().take_while(|_| group.number + 1 < model.groups.len()) {
                fields[field] = model.broken(handler, field, degree, &scheme, &solution.stages[field]);
            }
        }
        let modes = solution.stages.iter().map(|stages| scheme.modes(stages)).collect();
        self.before = Some((handler.clone(), solution));
        Ok(modes)
    }
}
