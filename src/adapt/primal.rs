//! The primal problem, marched forwards through the slabs in short steps.

use super::slab::{Levels, Slab};
use crate::fem::{Broken, average, interpolate};
use crate::transport::{Iteration, Level, Loads, Model, SlabProblem, System, Trace, relax};
use crate::{Error, Result};
use std::rc::Rc;

/// A step on which the solve fails is halved, down to this share of the whole time.
const LEAST_STEP: f64 = 1e-6;

#[derive(Default)]
pub struct PrimalMarch<const D: usize> {
    pub system: System<D>,
    /// The last cycle's solution of a steady problem, to start from.
    pub earlier: Option<(Rc<Level<D>>, Vec<f64>)>,
    open: Option<OpenSlab<D>>,
}

/// A slab whose solve is under way.
struct OpenSlab<const D: usize> {
    level: Rc<Level<D>>,
    start: Option<Broken>,
    loads: Loads,
    iteration: Iteration,
    /// The first guess, to try again from in pseudo-time if Newton's method fails on a steady problem.
    fallback: Option<Vec<f64>>,
}

impl<const D: usize> PrimalMarch<D> {
    /// Does one linear solve for the slab at `index`, and says whether that slab is solved.
    pub fn step(
        &mut self,
        model: &Model<D>,
        levels: &mut Levels<D>,
        slabs: &mut Vec<Slab<D>>,
        index: usize,
        reduction: f64,
    ) -> Result<bool> {
        let mut open = match self.open.take() {
            Some(open) => open,
            None => self.open(model, levels, &slabs[..=index], reduction)?,
        };
        let slab = &mut slabs[index];
        match open.iteration.advance(
            model,
            &mut self.system,
            problem(model, &open.level, slab, &open.start, &open.loads),
        ) {
            Ok(false) => self.open = Some(open),
            Ok(true) => {
                let mesh = open.level.mesh();
                slab.dofs = open.level.nodes(model.method.degree).space.count;
                slab.least_size = (0..mesh.cell_count())
                    .map(|cell| mesh.simplex(cell).least_height())
                    .fold(f64::INFINITY, f64::min);
                (slab.stages, slab.crosswind) = (open.iteration.stages, open.iteration.crosswind);
                return Ok(true);
            }
            Err(Error::Failed(_)) if let Some(guess) = open.fallback.take() => {
                let relaxed =
                    relax(model, problem(model, &open.level, slab, &open.start, &open.loads), guess);
                self.open = Some(OpenSlab { iteration: Iteration::new(relaxed, reduction), ..open });
            }
            Err(Error::Failed(_))
                if model.end.is_some_and(|end| slab.interval.length() > LEAST_STEP * end) =>
            {
                let [first, second] = slab.interval.halves().map(|half| Slab::new(half, slab.mesh.clone()));
                *slab = first;
                slabs.insert(index + 1, second);
            }
            Err(Error::Failed(reason)) if !model.is_steady() => {
                return Err(Error::Failed(format!("at t = {:.4e}, {reason}", slab.interval.start)));
            }
            Err(error) => return Err(error),
        }
        Ok(false)
    }

    /// Sets up the last of `slabs`.
    fn open(
        &mut self,
        model: &Model<D>,
        levels: &mut Levels<D>,
        slabs: &[Slab<D>],
        reduction: f64,
    ) -> Result<OpenSlab<D>> {
        let (slab, degree) = (&slabs[slabs.len() - 1], model.method.degree);
        let before = slabs
            .len()
            .checked_sub(2)
            .map(|index| (levels.get(model, &slabs[index].mesh), slabs[index].end_values()));
        let level = levels.get(model, &slab.mesh);
        let start = model.start(
            &level,
            before.as_ref().map(|(level, values)| Trace { level, degree, values }),
            false,
        )?;
        let loads = model.loads(&level, slab.interval, [false; 2])?;

        let space = &level.nodes(degree).space;
        let guess = match (&start, self.earlier.take()) {
            (Some(start), _) => average(space, start),
            (None, Some((earlier, values))) => {
                let solution = Broken::from_continuous(&earlier.nodes(degree).space, &values, space.element);
                interpolate(&earlier.grid, &solution, &level.grid, space)
            }
            (None, None) => vec![0.0; space.count],
        };
        let mut guess = guess.repeat(model.scheme.stage_count());
        model.impose(&problem(model, &level, slab, &start, &loads), &mut guess)?;
        let fallback = (model.is_steady() && model.coefficients.nonlinear).then(|| guess.clone());
        Ok(OpenSlab { level, start, loads, fallback, iteration: Iteration::new(guess, reduction) })
    }
}

fn problem<'a, const D: usize>(
    model: &'a Model<D>,
    level: &'a Rc<Level<D>>,
    slab: &Slab<D>,
    start: &'a Option<Broken>,
    loads: &'a Loads,
) -> SlabProblem<'a, D> {
    let (form, interval) = (model.primal_form(), slab.interval);
    SlabProblem {
        level,
        form,
        scheme: &model.scheme,
        interval,
        start: start.as_ref(),
        loads,
        state: None,
        crosswind: &[],
        outflow: None,
    }
}
