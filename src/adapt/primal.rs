//! The primal problem, marched forwards through the slabs in short steps.

use super::rescue::Rescue;
use super::slab::Slab;
use super::timeline::Timeline;
use crate::error::Halt;
use crate::fem::{Broken, Interval, average, interpolate};
use crate::solve::{
    Accuracy, BuildUp, DofHandler, Group, Loads, Model, Newton, SlabProblem, Solution, System, Trace, relax,
};
use crate::{Error, Result};
use std::rc::Rc;

#[derive(Default)]
pub struct PrimalMarch {
    /// One for each group.
    pub systems: Vec<System>,
    /// The last cycle's solution of a steady problem, to start from.
    earlier: Option<(Rc<DofHandler>, Solution)>,
    /// What the slab that was last solved started from, and its loads.
    pub given: (Vec<Broken>, Vec<Loads>),
    open: Option<(OpenSlab, OpenGroup)>,
    rescue: Rescue,
    /// Whether the steady state that was last found is unstable.
    pub is_unstable: bool,
}

/// A slab whose solve is under way.
struct OpenSlab {
    handler: Rc<DofHandler>,
    interval: Interval,
    start: Vec<Broken>,
    loads: Vec<Loads>,
    /// The groups that are solved, and a guess for one stage of the others.
    solution: Solution,
    /// The modes of the fields that are solved.
    modes: Vec<Broken>,
    /// Whether no earlier cycle gave the guess.
    is_first_guess: bool,
    /// Whether the guess of the flow is its solution on the same mesh, from the slab before.
    knows_flow: bool,
}

/// The group of that slab that is being solved for.
struct OpenGroup {
    number: usize,
    newton: Newton,
    /// The first guess, to try again from in pseudo-time if Newton's method fails on a steady problem.
    fallback: Option<Vec<f64>>,
    /// While a viscous flow is being built up from rest, this steers `newton`.
    build_up: Option<BuildUp>,
}

impl PrimalMarch {
    /// Keeps the finished cycle of a steady problem, as the next one's first guess.
    pub fn remember(&mut self, model: &Model, timeline: &mut Timeline) {
        if model.is_steady() {
            self.earlier =
                timeline.end_handler(model).map(|handler| (handler, timeline.finished[0].solution.clone()));
        }
    }

    /// Does one linear solve for the slab at `index`, and says whether that slab is solved.
    pub fn step(
        &mut self,
        model: &Model,
        timeline: &mut Timeline,
        index: usize,
        reduction: f64,
    ) -> Result<bool> {
        match self.advance(model, timeline, index, reduction) {
            Err(Error::Halted(cause)) if cause.is_divergence() => {
                // A Jacobian that is singular wherever Newton's method goes means that it is running away.
                let runs_away =
                    model.nonlinear && model.law.flow.is_none() && matches!(cause, Halt::Singular(_));
                let cause = if runs_away { Halt::NewtonDiverged } else { cause };
                self.rescue.split(timeline, index, model.end, cause).map(|()| false)
            }
            Ok(true) => {
                (self.rescue, self.earlier) = Default::default();
                Ok(true)
            }
            outcome => outcome,
        }
    }

    fn advance(
        &mut self,
        model: &Model,
        timeline: &mut Timeline,
        index: usize,
        reduction: f64,
    ) -> Result<bool> {
        let (mut slab, mut open) = match self.open.take() {
            Some(open) => open,
            None => {
                let slab = timeline.with_slab(model, index, true, |own| {
                    self.open_slab(model, own.handler, own.interval, own.before)
                })?;
                let first = slab.open_group(model, &model.groups[0], reduction)?;
                (slab, first)
            }
        };
        self.systems.resize_with(model.groups.len(), System::default);
        let (group, state) = (&model.groups[open.number], slab.modes.iter().collect::<Vec<_>>());
        let problem = slab.problem(model, group, &state);
        let system = &mut self.systems[open.number];
        let solved = match &mut open.build_up {
            _ if group.is_steady && slab.knows_flow => Ok(true),
            Some(build_up) => Ok(build_up.advance(model, system, problem, &mut open.newton)?),
            None => open.newton.advance(model, system, problem),
        };
        match solved {
            Ok(false) => {}
            Ok(true) => {
                if model.is_steady() {
                    self.is_unstable &= open.number > 0;
                    self.is_unstable |= self.systems[open.number].is_outgrown(model, &problem)?;
                }
                if timeline.is_last(index) {
                    self.systems[open.number].release();
                }
                open.newton.store(
                    &slab.handler.numbering(&group.fields, model.method.degree),
                    group,
                    &mut slab.solution,
                );
                slab.solution.hold(group, model.scheme.stage_count());
                let Some(next) = model.groups.get(open.number + 1) else {
                    self.given = slab.close(model, &mut timeline.slabs[index]);
                    return Ok(true);
                };
                for &field in &group.fields {
                    slab.modes[field] = model.broken(
                        &slab.handler,
                        field,
                        model.method.degree,
                        &model.scheme,
                        &slab.solution.stages[field],
                    );
                }
                open = slab.open_group(model, next, reduction)?;
            }
            Err(Error::Halted(halt)) if halt.is_divergence() => {
                let guess = open.fallback.take().ok_or(halt)?;
                let reduction = model.reduction(reduction);
                if group.is_viscous {
                    open.build_up = Some(BuildUp::new(model, &problem, reduction, &mut open.newton)?);
                } else {
                    open.newton = Newton::new(model, &problem, relax(model, problem, guess)?, reduction);
                }
            }
            Err(error) => return Err(error),
        }
        self.open = Some((slab, open));
        Ok(false)
    }

    fn open_slab(
        &mut self,
        model: &Model,
        handler: &Rc<DofHandler>,
        interval: Interval,
        before: Option<Trace>,
    ) -> Result<OpenSlab> {
        let (start, earlier, degree) =
            (model.start(handler, before, Accuracy::Scheme)?, &self.earlier, model.method.degree);
        let guess = |field: usize| {
            let space = handler.space(field, degree);
            Ok(match (start.get(field), earlier) {
                (Some(stored), _) => average(space, &*model.start_values(handler, before, field, stored)?),
                (None, Some((old, solution))) => {
                    let solution = Broken::from_continuous(
                        old.space(field, degree),
                        &solution.stages[field],
                        space.element,
                    );
                    interpolate(&old.grid, &solution, &handler.grid, space)
                }
                (None, None) if model.nonlinear => average(space, &model.initial_values(handler, field)?),
                (None, None) => vec![0.0; space.count],
            })
        };
        let stages = (0..model.field_count()).map(guess).collect::<Result<_>>()?;
        Ok(OpenSlab {
            handler: handler.clone(),
            interval,
            loads: model.loads(handler, interval, Accuracy::Scheme)?,
            solution: Solution { stages, crosswind: vec![Vec::new(); model.groups.len()] },
            modes: vec![Broken::none(model.data); model.field_count()],
            start,
            is_first_guess: earlier.is_none() && before.is_none(),
            knows_flow: before.is_some_and(|before| std::ptr::eq(before.handler, &**handler)),
        })
    }
}

impl OpenSlab {
    fn problem<'a>(&'a self, model: &'a Model, group: &'a Group, state: &'a [&'a Broken]) -> SlabProblem<'a> {
        SlabProblem {
            handler: &self.handler,
            group,
            form: model.primal_form(),
            scheme: if group.is_steady { &model.steady_scheme } else { &model.scheme },
            interval: self.interval,
            start: &self.start,
            loads: &self.loads,
            state,
            crosswind: &[],
            outflow: None,
        }
    }

    fn open_group(&self, model: &Model, group: &Group, reduction: f64) -> Result<OpenGroup> {
        let state: Vec<&Broken> = self.modes.iter().collect();
        let problem = self.problem(model, group, &state);
        let fields: Vec<&[f64]> =
            group.fields.iter().map(|&field| &self.solution.stages[field][..]).collect();
        let mut guess = fields.concat().repeat(problem.scheme.stage_count());
        model.impose(&problem, &mut guess)?;
        let fallback = (problem.is_steady() && group.nonlinear).then(|| guess.clone());
        // Of several steady states, the one is meant to which the initial values lead.
        let has_initial = group.fields.iter().any(|&field| !model.law.fields[field].initial.expr.is_zero());
        let (needs_start, reduction) =
            (fallback.is_some() && self.is_first_guess, model.reduction(reduction));
        // A viscous flow's matrix does not hold its mass term apart, as a nonlinear storage needs.
        let relaxes = has_initial && !(group.is_viscous && group.nonlinear_storage);
        if needs_start && relaxes {
            guess = relax(model, problem, guess)?;
        }
        let mut newton = Newton::new(model, &problem, guess, reduction);
        let build_up = (needs_start && group.is_viscous && !relaxes)
            .then(|| BuildUp::new(model, &problem, reduction, &mut newton))
            .transpose()?;
        Ok(OpenGroup { number: group.number, newton, fallback, build_up })
    }

    fn close(self, model: &Model, slab: &mut Slab) -> (Vec<Broken>, Vec<Loads>) {
        let mesh = self.handler.mesh();
        slab.dofs = self.handler.space(0, model.method.degree).count;
        slab.unknowns = self.solution.stages.iter().map(Vec::len).sum();
        slab.least_size = (0..mesh.cell_count())
            .map(|cell| mesh.simplex(cell).least_height())
            .fold(f64::INFINITY, f64::min);
        slab.solution = self.solution;
        (self.start, self.loads)
    }
}
