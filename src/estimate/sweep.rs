//! One pass backwards through the slabs, which solves the dual problem and weighs the residual with it at once.

use super::dual::{DualData, DualMarch};
use super::indicators::Indicators;
use super::slab::{SlabEstimate, SolvedSlab, WeightedSlab};
use super::terms::{self, Term};
use super::variants::Variants;
use crate::Result;
use crate::fem::{Broken, average};
use crate::goal::{Linearised, Target};
use crate::solve::{Accuracy, Loads, Model, Quadrature, Weights};

pub struct Sweep {
    dual: DualMarch,
    pub(super) terms: Vec<Box<dyn Term>>,
    variants: Variants,
}

impl Sweep {
    pub fn new(model: &Model, target: &Target) -> Self {
        let dual = DualMarch::new(model, model.method.weights == Weights::HigherOrder);
        Self { dual, terms: terms::all(model, target), variants: Variants::new(model) }
    }

    /// Whether the estimate needs the enriched solution on a slab.
    pub fn needs_enriched(&self, model: &Model, target: &Target, is_last: bool) -> bool {
        let is_known = target.error_is_known()
            && model.is_steady()
            && model.law.fields.iter().all(|field| field.exact.is_some());
        (model.has_remainder && !is_known)
            || self.variants.needs_enriched()
            || (target.goal.needs_enriched() && target.counts(is_last))
    }

    /// Makes ready for the next sweep. Returns the factors of the slabs' deferred bounds.
    pub fn finish(&mut self) -> Vec<f64> {
        self.dual.finish();
        self.variants.finish();
        self.terms.iter_mut().filter_map(|term| term.finish()).collect()
    }

    pub fn bytes(&self) -> usize {
        self.dual.systems.iter().map(|system| system.bytes()).sum::<usize>() + self.variants.bytes()
    }

    /// Takes the slab before the one last taken.
    pub fn step(&mut self, model: &Model, target: &Target, solved: &SolvedSlab) -> Result<SlabEstimate> {
        let (handler, interval) = (solved.handler, solved.interval);
        let solution = model.primal_modes(handler, &solved.solution.stages);
        let enriched = solved.enriched_modes(model);
        let goal = target
            .counts(solved.is_last)
            .then(|| target.linearise(model, handler, interval, [&solution, &enriched]))
            .transpose()?;
        let midpoint = linearisation_point(model, target, solved, &solution, enriched)?;

        // A goal at the end time starts the dual of what is stored. The flow stores nothing, so its dual takes an impulse.
        let mut end_loads: Vec<Loads> = solution.iter().map(|_| Loads::default()).collect();
        if let Some(goal) =
            goal.as_ref().filter(|_| model.law.flow.is_some() && !model.is_steady() && !target.over_time)
        {
            end_loads.truncate(model.law.species_count());
            end_loads.extend(goal.as_impulse(interval.length(), model.modes()).drain(end_loads.len()..));
        }
        let dual_data = DualData {
            handler,
            interval,
            loads: goal
                .as_ref()
                .filter(|_| target.over_time || model.is_steady())
                .map_or(&end_loads, |goal| &goal.derivative),
            end_density: &end_density(model, target, solved, goal.as_ref()),
            state: &midpoint.as_ref().unwrap_or(&solution).iter().collect::<Vec<_>>(),
        };
        let dual = self.dual.step(model, target, &dual_data)?;
        self.dual.tidy(solved.before.is_some_and(|before| std::ptr::eq(before.handler, &**handler)));
        let lifted = self.variants.lifted_weights(model, target, handler, &dual);

        let loads = model.loads(handler, interval, Accuracy::Scheme)?;
        let true_loads = (model.method.quadrature == Quadrature::Fixed)
            .then(|| model.loads(handler, interval, Accuracy::Full))
            .transpose()?;
        let first_fields =
            0..if solved.before.is_none() && !model.is_steady() { model.field_count() } else { 0 };
        self.estimate(&WeightedSlab {
            model,
            target,
            solved,
            solution: &solution.iter().collect::<Vec<_>>(),
            start: &model.start(handler, solved.before, Accuracy::Scheme)?,
            loads: &loads,
            true_loads: true_loads.as_ref().unwrap_or(&loads),
            initial: &first_fields
                .map(|field| model.initial_storage(handler, field, Accuracy::Full))
                .collect::<Result<Vec<_>>>()?,
            goal: goal.as_ref(),
            dual_data: &dual_data,
            dual: &dual,
            weights: &lifted.as_ref().unwrap_or(&dual.modes).iter().collect::<Vec<_>>(),
        })
    }

    fn estimate(&mut self, slab: &WeightedSlab) -> Result<SlabEstimate> {
        let (model, handler) = (slab.model, slab.solved.handler);
        let mut estimate = SlabEstimate {
            value: slab.goal.map_or(0.0, |goal| goal.value),
            size: slab.goal.map_or(0.0, |goal| goal.size),
            indicators: Indicators::zero(handler.cell_count()),
            bounds: vec![0.0; handler.cell_count()],
            ..SlabEstimate::default()
        };
        let at_interpolant =
            slab.weigh(slab.weights, slab.dual, &mut estimate.indicators, &mut |residual| {
                let bound: f64 = self.terms.iter_mut().map(|term| term.cell_bound(slab, residual)).sum();
                estimate.bounds[residual.form.cell.cell] += bound;
            })?;
        // The discrete equations hold at φ but for the solver's tolerance, unless φ has boundary values to read a reaction.
        if slab.target.goal.reaction().is_some() {
            (estimate.value, estimate.size) =
                (estimate.value + at_interpolant, estimate.size + at_interpolant.abs());
        } else {
            estimate.indicators.algebraic = at_interpolant;
        }
        self.variants.amend(slab, &mut estimate)?;
        self.terms.iter_mut().try_for_each(|term| term.add(slab, &mut estimate))?;
        // The indicators of a flow and of what it carries may cancel cell by cell, and refinement sees only their sum.
        if model.law.flow.is_some() {
            let Indicators { space, unresolved_space, .. } = &mut estimate.indicators;
            *unresolved_space = unresolved_space.min(space.iter().map(|own| own.abs()).sum());
        }

        let single = |(field, weight): (usize, &&Broken)| {
            average(handler.space(field, model.method.degree), weight)
                .iter()
                .map(|&value| value as f32)
                .collect()
        };
        estimate.dual = slab.weights.iter().enumerate().map(single).collect();
        let is_end = model.end.is_none_or(|end| end == slab.solved.interval.end);
        if is_end && model.exact_formula(0).is_some() {
            let error = model.true_error(handler, 0, None, &slab.solution[0].at(1.0))?;
            estimate.end_error = error
                .map(|error| model.norm(handler.mesh(), error))
                .transpose()?
                .map(|norm| norm.square.sqrt());
        }
        Ok(estimate)
    }
}

/// Half-way from u_h to u, for a nonlinear law. Linearising there takes in the remainder of second order.
fn linearisation_point(
    model: &Model,
    target: &Target,
    solved: &SolvedSlab,
    solution: &[Broken],
    enriched: Vec<Broken>,
) -> Result<Option<Vec<Broken>>> {
    if !model.has_remainder {
        return Ok(None);
    }
    let known = target
        .goal
        .as_error()
        .map(|measure| measure.known_error(model, solved.handler, solution))
        .transpose()?
        .flatten();
    let (mut point, share) = known.map_or((enriched, 0.5), |error| (error, 1.0));
    point.iter_mut().zip(solution).for_each(|(point, solution)| point.blend(0.5, share, solution));
    Ok(Some(point))
}

/// What the dual of an unsteady problem starts from on the last slab: J′ if the goal looks at the end, or else 0.
fn end_density(
    model: &Model,
    target: &Target,
    solved: &SolvedSlab,
    goal: Option<&Linearised>,
) -> Vec<Broken> {
    let Some(goal) = goal.filter(|_| solved.is_last && !model.is_steady()) else { return Vec::new() };
    let of_field = |field: usize| match target.over_time {
        true => Broken::zero(model.data, solved.handler.cell_count(), 1),
        false => goal.as_density(field, solved.handler.mesh()),
    };
    (0..model.field_count()).map(of_field).collect()
}
