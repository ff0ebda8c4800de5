//! One pass backwards through the slabs, which solves the dual problem and weighs the residual with it at once.

use super::dirichlet::add_boundary_error;
use super::dual::{DualData, DualMarch, DualSlab};
use super::losses::Losses;
use super::mixing::{Dissipation, Mixing};
use super::primal::Primal;
use super::standard::residual_indicators;
use super::{Goal, Indicators};
use crate::Result;
use crate::fem::{Broken, Collocation, Interval, average, lift};
use crate::linalg::dense::add_scaled;
use crate::problem::{Dual, Estimate, Refine, Weights};
use crate::transport::{Level, Loads, Model, Residual, SlabProblem, Trace};
use std::rc::Rc;

/// The primal solution on one slab.
pub struct SolvedSlab<'a, const D: usize> {
    pub level: &'a Rc<Level<D>>,
    pub interval: Interval,
    pub stages: &'a [f64],
    pub crosswind: &'a [f32],
    /// The end of the slab before.
    pub before: Option<Trace<'a, D>>,
    /// The modes of the enriched solution, or empty.
    pub enriched: &'a [f64],
    pub is_last: bool,
}

/// A slab's share of the goal and of its error. For the L² error, all is still multiplied by that norm.
#[derive(Default)]
pub struct SlabEstimate {
    pub value: f64,
    /// The value without cancellation; for the L² error, ‖u_h‖².
    pub size: f64,
    pub indicators: Indicators,
    /// For each cell: errors of unknown sign that the indicators miss.
    pub doubts: Vec<f64>,
    /// Where the goal is local; [`Sweep::finish`] says how much doubt it casts.
    pub dissipation: Dissipation,
    /// Under `refine: residual`.
    pub standard: Option<Indicators>,
    /// The dual solution's mean over the slab, at the primal nodes.
    pub dual: Vec<f32>,
    /// ‖u − u_h‖ at the end time, for the last slab of a problem with a known solution.
    pub end_error: Option<f64>,
}

pub struct Sweep<const D: usize> {
    /// The march that gives the weights.
    dual: DualMarch<D>,
    /// The dual in the primal's space, where a two-sided estimate needs it besides.
    discrete_dual: Option<DualMarch<D>>,
    mixing: Mixing,
}

impl<const D: usize> Sweep<D> {
    pub fn new(model: &Model<D>) -> Self {
        let higher_order = model.method.weights == Weights::HigherOrder;
        let both = higher_order && model.method.estimate == Estimate::TwoSided;
        Self {
            dual: DualMarch::new(model, higher_order),
            discrete_dual: both.then(|| DualMarch::new(model, false)),
            mixing: Mixing::default(),
        }
    }

    /// Whether the estimate needs the enriched solution on a slab.
    pub fn needs_enriched(&self, model: &Model<D>, goal: &Goal<D>, last_slab: bool) -> bool {
        let for_reaction = model.coefficients.nonlinear && goal.known_solution(model).is_none();
        for_reaction || self.discrete_dual.is_some() || goal.needs_enriched(last_slab)
    }

    /// Makes ready for the next sweep. Returns the doubt that the slabs' dissipation casts, in all and for each unit.
    pub fn finish(&mut self) -> (f64, f64) {
        [&mut self.dual].into_iter().chain(&mut self.discrete_dual).for_each(DualMarch::finish);
        std::mem::take(&mut self.mixing).doubt()
    }

    pub fn bytes(&self) -> usize {
        [&self.dual].into_iter().chain(&self.discrete_dual).map(|march| march.system.bytes()).sum()
    }

    /// Takes the slab before the one last taken.
    pub fn step(&mut self, model: &Model<D>, goal: &Goal<D>, solved: &SolvedSlab<D>) -> Result<SlabEstimate> {
        let (level, interval, method) = (solved.level, solved.interval, &model.method);
        let solution = model.broken(level, method.degree, &model.scheme, solved.stages);
        let raised =
            |modes: &[f64]| Broken::from_continuous(&level.nodes(model.data.degree).space, modes, model.data);
        let higher = (!solved.enriched.is_empty()).then(|| raised(solved.enriched));
        // Linearising half-way to u takes in the reaction's remainder of second order.
        let mut midpoint = match goal.known_solution(model) {
            _ if !model.coefficients.nonlinear => None,
            Some(exact) => Some(exact.project_steady(&level.grid, model.data)?.modes),
            None => higher.clone(),
        };
        midpoint.iter_mut().for_each(|midpoint| midpoint.blend(0.5, 0.5, &solution));

        let mut estimate = SlabEstimate { doubts: vec![0.0; level.cell_count()], ..SlabEstimate::default() };
        let (mut goal_loads, mut end_value, mut remainders) = (Loads::default(), None, Vec::new());
        if solved.is_last || goal.over_time {
            let mut linearised = goal.linearise(model, level, interval, &solution, higher.as_ref())?;
            if goal.is_local() {
                let duration = if goal.over_time { interval.length() } else { 1.0 };
                self.mixing.add_goal(duration * linearised.mass(level));
            }
            if goal.over_time || model.is_steady() {
                goal_loads = linearised.take_loads();
                end_value = (solved.is_last && goal.over_time)
                    .then(|| Broken::zero(model.data, level.cell_count(), 1));
            } else {
                end_value = Some(linearised.end_value(level));
            }
            (estimate.value, estimate.size) = (linearised.value, linearised.size);
            (remainders, estimate.doubts) = (linearised.remainders, linearised.doubts);
        }
        if solved.is_last {
            estimate.end_error = goal.end_error(model, level, &solution)?;
        }

        let state = Some(midpoint.as_ref().unwrap_or(&solution));
        let data = DualData { level, interval, loads: &goal_loads, end_value: end_value.as_ref(), state };
        let dual = self.dual.step(model, goal, &data)?;
        // Where the next slab needs another mesh or scheme, the estimate can have the system's memory.
        if solved.before.is_none_or(|before| !std::ptr::eq(before.level, &**level)) {
            self.dual.system.release();
        } else if self.dual.is_starting() {
            self.dual.system.release_solver();
        }
        let lifted_dual = (method.weights == Weights::Interpolated)
            .then(|| raised(&lifted_weight(model, goal, level, &dual)));
        let weight = lifted_dual.as_ref().unwrap_or(&dual.solution);

        let (start, loads) =
            (model.start(level, solved.before, false)?, model.loads(level, interval, [false; 2])?);
        let (form, scheme, crosswind) = (model.primal_form(), &model.scheme, solved.crosswind);
        let slab = SlabProblem {
            level,
            form,
            scheme,
            interval,
            start: start.as_ref(),
            loads: &loads,
            state: Some(&solution),
            outflow: None,
            crosswind,
        };
        let primal = Primal::new(model, goal, slab, &solution, solved.before.is_none())?;
        let mut losses = goal.is_local().then(|| Losses::new(model, level, weight));
        let mut indicators = primal.weigh(weight, &dual, &mut estimate.doubts, losses.as_mut())?;
        if let Some(losses) = losses {
            estimate.dissipation = self.mixing.add_slab(&losses.cells, &solution, interval.length());
        }
        if goal.flux.is_some() {
            let flux = std::mem::take(&mut indicators.algebraic);
            (estimate.value, estimate.size) = (estimate.value + flux, estimate.size + flux.abs());
        }
        if method.dual == Dual::StabilizeFirst {
            primal.add_upwinding(weight, &mut indicators)?;
        }
        if method.estimate == Estimate::TwoSided {
            let discrete =
                self.discrete_dual.as_mut().map(|march| march.step(model, goal, &data)).transpose()?;
            let better = if discrete.is_some() {
                solved.enriched
            } else {
                &lifted(model, level, scheme, slab.start, solved.stages)
            };
            indicators.blend(
                0.5,
                0.5,
                &primal.other_side(discrete.as_ref().unwrap_or(&dual), &data, better)?,
            );
        }
        add_boundary_error(
            model,
            &mut Residual::new(model, dual.problem(&data), &dual.solution),
            &solution,
            &mut indicators,
        )?;
        add_scaled(&mut indicators.space, 1.0, &remainders);

        estimate.indicators = indicators;
        if method.refine == Refine::Residual {
            estimate.standard = Some(residual_indicators(model, &mut Residual::new(model, slab, &solution))?);
        }
        estimate.dual =
            average(&level.nodes(method.degree).space, weight).iter().map(|&value| value as f32).collect();
        Ok(estimate)
    }
}

/// The weight on a flux's boundary defines the goal, so lifting must not change it.
fn lifted_weight<const D: usize>(
    model: &Model<D>,
    goal: &Goal<D>,
    level: &Level<D>,
    dual: &DualSlab,
) -> Vec<f64> {
    let mut modes = lifted(model, level, &dual.scheme, dual.start.as_ref(), &dual.stages);
    let (through, count) =
        (goal.flux_nodes(level, model.data.degree), level.nodes(model.data.degree).space.count);
    for (mode, value) in modes.chunks_exact_mut(count).zip(dual.flux_modes) {
        through.iter().for_each(|&node| mode[node as usize] = value);
    }
    modes
}

/// The modes of a solution in the primal's space, one degree higher in space and in time.
fn lifted<const D: usize>(
    model: &Model<D>,
    level: &Level<D>,
    scheme: &Collocation,
    start: Option<&Broken>,
    stages: &[f64],
) -> Vec<f64> {
    let (low, high) = (&level.nodes(model.method.degree).space, level.nodes(model.data.degree));
    let modes =
        start.map_or_else(|| stages.to_vec(), |start| scheme.modes_with_start(&average(low, start), stages));
    lift(level.mesh(), low, &modes, &high.space, &high.fixed)
}
