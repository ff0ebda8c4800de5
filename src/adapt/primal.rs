//! The primal problem, marched forwards through the slabs in short steps.

use super::slab::Slab;
use super::timeline::Timeline;
use crate::fem::{Broken, Interval, average, interpolate};
use crate::solve::{
    Accuracy, DofHandler, Group, Loads, Model, Newton, SlabProblem, Solution, System, Trace, relax,
};
use crate::{Error, Result};
use std::rc::Rc;

/// A step on which the solve fails is halved, down to this share of the whole time.
const LEAST_STEP: f64 = 1e-6;

#[derive(Default)]
pub struct PrimalMarch<const D: usize> {
    /// One for each group.
    pub systems: Vec<System<D>>,
    /// The last cycle's solution of a steady problem, to start from.
    earlier: Option<(Rc<DofHandler<D>>, Solution)>,
    open: Option<(OpenSlab<D>, OpenGroup)>,
}

/// A slab whose solve is under way.
struct OpenSlab<const D: usize> {
    handler: Rc<DofHandler<D>>,
    interval: Interval,
    start: Vec<Broken>,
    loads: Vec<Loads>,
    /// The groups that are solved, and a guess for one stage of the others.
    solution: Solution,
    /// The modes of the fields that are solved.
    modes: Vec<Broken>,
}

/// The group of that slab that is being solved for.
struct OpenGroup {
    number: usize,
    newton: Newton,
    /// The first guess, to try again from in pseudo-time if Newton's method fails on a steady problem.
    fallback: Option<Vec<f64>>,
}

impl<const D: usize> PrimalMarch<D> {
    /// Keeps the finished cycle of a steady problem, as the next one's first guess.
    pub fn remember(&mut self, model: &Model<D>, timeline: &mut Timeline<D>) {
        if model.is_steady() {
            self.earlier =
                timeline.end_handler(model).map(|handler| (handler, timeline.finished[0].solution.clone()));
        }
    }

    /// Does one linear solve for the slab at `index`, and says whether that slab is solved.
    pub fn step(
        &mut self,
        model: &Model<D>,
        timeline: &mut Timeline<D>,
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
        match open.newton.advance(model, &mut self.systems[open.number], problem) {
            Ok(false) => {}
            Ok(true) => {
                if timeline.is_last(index) {
                    self.systems[open.number].release();
                }
                open.newton.store(
                    &slab.handler.numbering(&group.fields, model.method.degree),
                    group,
                    &mut slab.solution,
                );
                let Some(next) = model.groups.get(open.number + 1) else {
                    slab.close(model, &mut timeline.slabs[index]);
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
            Err(Error::Halted(halt)) if halt.is_divergence() => match (open.fallback.take(), model.end) {
                (Some(guess), _) => {
                    open.newton =
                        Newton::new(&problem, relax(model, problem, guess)?, model.reduction(reduction))
                }
                (None, Some(end)) if slab.interval.length() > LEAST_STEP * end => {
                    let mesh = timeline.slabs[index].mesh.clone();
                    timeline.slabs.splice(
                        index..=index,
                        slab.interval.halves().map(|half| Slab::new(half, mesh.clone())),
                    );
                    return Ok(false);
                }
                (None, Some(_)) => {
                    return Err(Error::Failed(format!("at t = {:.4e}, {halt}", slab.interval.start)));
                }
                (None, None) => return Err(halt.into()),
            },
            Err(error) => return Err(error),
        }
        self.open = Some((slab, open));
        Ok(false)
    }

    fn open_slab(
        &mut self,
        model: &Model<D>,
        handler: &Rc<DofHandler<D>>,
        interval: Interval,
        before: Option<Trace<D>>,
    ) -> Result<OpenSlab<D>> {
        let (start, earlier, degree) =
            (model.start(handler, before, Accuracy::Scheme)?, self.earlier.take(), model.method.degree);
        let guess = |field: usize| {
            let space = handler.space(field, degree);
            Ok(match (start.get(field), &earlier) {
                (Some(stored), _) => average(space, &*model.start_values(handler, before, field, stored)?),
                (None, Some((old, solution))) => {
                    let solution = Broken::from_continuous(
                        old.space(field, degree),
                        &solution.stages[field],
                        space.element,
                    );
                    interpolate(&old.grid, &solution, &handler.grid, space)
                }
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
        })
    }
}

impl<const D: usize> OpenSlab<D> {
    fn problem<'a>(
        &'a self,
        model: &'a Model<D>,
        group: &'a Group,
        state: &'a [&'a Broken],
    ) -> SlabProblem<'a, D> {
        SlabProblem {
            handler: &self.handler,
            group,
            form: model.primal_form(),
            scheme: &model.scheme,
            interval: self.interval,
            start: &self.start,
            loads: &self.loads,
            state,
            crosswind: &[],
            outflow: None,
        }
    }

    fn open_group(&self, model: &Model<D>, group: &Group, reduction: f64) -> Result<OpenGroup> {
        let problem = self.problem(model, group, &[]);
        let fields: Vec<&[f64]> =
            group.fields.iter().map(|&field| &self.solution.stages[field][..]).collect();
        let mut guess = fields.concat().repeat(model.scheme.stage_count());
        model.impose(&problem, &mut guess)?;
        let fallback = (model.is_steady() && group.nonlinear).then(|| guess.clone());
        Ok(OpenGroup {
            number: group.number,
            newton: Newton::new(&problem, guess, model.reduction(reduction)),
            fallback,
        })
    }

    fn close(self, model: &Model<D>, slab: &mut Slab<D>) {
        let mesh = self.handler.mesh();
        slab.dofs = self.handler.space(0, model.method.degree).count;
        slab.unknowns = self.solution.stages.iter().map(Vec::len).sum();
        slab.least_size = (0..mesh.cell_count())
            .map(|cell| mesh.simplex(cell).least_height())
            .fold(f64::INFINITY, f64::min);
        slab.solution = self.solution;
    }
}
