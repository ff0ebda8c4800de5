//! The adaptive loop, as a state machine whose steps each take one slab.

use super::marking::{Aim, Marking};
use super::primal::PrimalMarch;
use super::slab::Levels;
use super::stopping::{History, Totals};
use super::{Slab, SlabMesh, bisect, stretch};
use crate::estimate::{EnrichedMarch, Goal, SolvedSlab, Sweep, reference_value};
use crate::fem::Interval;
use crate::problem::{Compiled, ErrorFrom, Refine};
use crate::transport::{Datum, Level, Model, Trace};
use crate::{Error, Result};
use std::any::Any;
use std::rc::Rc;

/// What the next step does, and to which slab.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Stage {
    Primal(usize),
    Enriched(usize),
    Dual(usize),
    /// A cycle is finished; the slab is the next one to refine.
    Refine(usize),
}

/// A finished cycle.
pub struct Summary {
    pub totals: Totals,
    pub error_bar: f64,
    pub meets_tolerance: bool,
    /// J(u), if it is known.
    pub reference: Option<f64>,
    pub end_error: Option<f64>,
}

pub struct Adaptation<const D: usize> {
    pub problem: Compiled<D>,
    pub model: Model<D>,
    pub goal: Goal<D>,
    pub stage: Stage,
    /// The slabs being solved, or those of the next cycle as far as they are laid out.
    pub slabs: Vec<Slab<D>>,
    /// The slabs of the last finished cycle.
    pub finished: Vec<Slab<D>>,
    /// Whether those outlive their refinement.
    pub keep_finished: bool,
    pub warnings: Vec<String>,
    levels: Levels<D>,
    primal: PrimalMarch<D>,
    enriched: EnrichedMarch<D>,
    sweep: Sweep<D>,
    history: History,
    marking: Option<Marking>,
    totals: Totals,
    end_error: Option<f64>,
    reference: Option<f64>,
    /// By how much the primal solves cut their residuals.
    reduction: f64,
    /// Every this many slabs, counted from the last, keep their fields in this cycle.
    field_stride: usize,
}

const TIGHTEST_REDUCTION: f64 = 1e-11;

/// A goal within this many times its rounding error counts as zero.
const ZERO_GOAL: f64 = 10.0;

/// Fields are kept on about this many nodes, over all slabs.
const KEPT_NODES: usize = 500_000;

impl<const D: usize> Adaptation<D> {
    pub fn new(problem: Compiled<D>) -> Self {
        let (model, goal) = (Model::new(&problem), Goal::new(&problem));
        let mesh = Rc::new(SlabMesh::planted(&problem.mesh));
        let intervals = problem.time.map_or(vec![Interval::STEADY], |time| {
            let at = |step: usize| time.end * (step as f64 / time.steps as f64);
            (0..time.steps).map(|step| Interval { start: at(step), end: at(step + 1) }).collect()
        });
        Self {
            stage: Stage::Primal(0),
            slabs: intervals.into_iter().map(|interval| Slab::new(interval, mesh.clone())).collect(),
            finished: Vec::new(),
            keep_finished: false,
            warnings: problem.warnings.clone(),
            levels: Levels::default(),
            primal: PrimalMarch::default(),
            enriched: EnrichedMarch::default(),
            sweep: Sweep::new(&model),
            history: History::new(goal.error_from()),
            marking: None,
            totals: Totals::default(),
            end_error: None,
            reference: None,
            field_stride: 1,
            // A first cycle that others follow only has to steer.
            reduction: if problem.stop.max_cycles == Some(1) { TIGHTEST_REDUCTION } else { 1e-7 },
            problem,
            model,
            goal,
        }
    }

    /// Takes one short step, and returns the cycle that it finishes, if any.
    pub fn step(&mut self) -> Result<Option<Summary>> {
        self.stage = match self.stage {
            Stage::Primal(index) => self.solve_primal(index)?,
            Stage::Enriched(index) => self.solve_enriched(index)?,
            Stage::Dual(index) => self.solve_dual_and_estimate(index)?,
            Stage::Refine(index) => return self.refine(index).map(|()| None),
        };
        (self.stage == Stage::Refine(0)).then(|| self.finish_cycle()).transpose()
    }

    /// The solver's own count of what it has stored.
    pub fn bytes(&self) -> usize {
        let slabs = || self.slabs.iter().chain(&self.finished);
        let forest = slabs().find_map(|slab| {
            if let SlabMesh::Leaves(forest, _) = &*slab.mesh { Some(forest.borrow().bytes()) } else { None }
        });
        let data = self.model.bytes() + self.goal.data().map(Datum::bytes).sum::<usize>();
        let systems = self.primal.system.bytes() + self.enriched.system.bytes() + self.sweep.bytes();
        slabs().map(Slab::bytes).sum::<usize>() + forest.unwrap_or(0) + data + systems
    }

    /// The mesh of the last finished cycle at the end time.
    pub fn end_level(&mut self) -> Option<Rc<Level<D>>> {
        self.finished.last().map(|slab| self.levels.get(&self.model, &slab.mesh))
    }

    fn solve_primal(&mut self, index: usize) -> Result<Stage> {
        if !self.primal.step(
            &self.model,
            &mut self.levels,
            &mut self.slabs,
            index,
            self.model.reduction(self.reduction),
        )? {
            return Ok(Stage::Primal(index));
        }
        if index + 1 < self.slabs.len() {
            return Ok(Stage::Primal(index + 1));
        }
        self.primal.system.release();
        self.field_stride = self.choose_field_stride();
        Ok(if self.sweep.needs_enriched(&self.model, &self.goal, true) {
            Stage::Enriched(0)
        } else {
            Stage::Dual(index)
        })
    }

    fn solve_enriched(&mut self, index: usize) -> Result<Stage> {
        let (level, is_last) =
            (self.levels.get(&self.model, &self.slabs[index].mesh), index + 1 == self.slabs.len());
        let modes = self.enriched.step(&self.model, &solved(&self.slabs[index], &level, None, is_last))?;
        if self.sweep.needs_enriched(&self.model, &self.goal, is_last) {
            self.slabs[index].enriched = modes;
        }
        if !is_last {
            return Ok(Stage::Enriched(index + 1));
        }
        self.enriched.finish();
        Ok(Stage::Dual(index))
    }

    fn solve_dual_and_estimate(&mut self, index: usize) -> Result<Stage> {
        let (model, slabs) = (&self.model, &self.slabs);
        let level = self.levels.get(model, &slabs[index].mesh);
        let before = index
            .checked_sub(1)
            .map(|before| (self.levels.get(model, &slabs[before].mesh), slabs[before].end_values()));
        let before =
            before.as_ref().map(|(level, values)| Trace { level, degree: model.method.degree, values });
        let estimate = self.sweep.step(
            model,
            &self.goal,
            &solved(&slabs[index], &level, before, index + 1 == slabs.len()),
        )?;
        let (totals, indicators) = (&mut self.totals, &estimate.indicators);
        totals.value += estimate.value;
        totals.size += estimate.size;
        totals.space += indicators.space.iter().sum::<f64>();
        totals.time += indicators.time;
        totals.algebraic += indicators.algebraic;
        totals.gross_space += indicators.space.iter().map(|indicator| indicator.abs()).sum::<f64>();
        totals.gross_time += indicators.time.abs();
        totals.shaky_time += indicators.shaky_time;
        totals.shaky += indicators.shaky;
        totals.doubt += estimate.doubts.iter().sum::<f64>();
        self.end_error = estimate.end_error.or(self.end_error);
        self.slabs[index].record(estimate);
        if !(self.slabs.len() - 1 - index).is_multiple_of(self.field_stride) {
            self.slabs[index].drop_fields();
        }
        Ok(index.checked_sub(1).map_or(Stage::Refine(0), Stage::Dual))
    }

    /// A large cycle keeps the fields of only every few slabs, unless they are to be written or to shape cells.
    fn choose_field_stride(&self) -> usize {
        if self.keep_finished || self.model.method.refine == Refine::Anisotropic {
            return 1;
        }
        self.slabs.iter().map(|slab| slab.dofs).sum::<usize>().div_ceil(KEPT_NODES)
    }

    fn finish_cycle(&mut self) -> Result<Summary> {
        let (mut totals, (doubt, rate)) = (std::mem::take(&mut self.totals), self.sweep.finish());
        totals.doubt += doubt;
        self.slabs.iter_mut().for_each(|slab| slab.weigh_dissipation(rate));
        if self.goal.error_from().is_some() {
            (totals.value, totals.size) = (totals.value.sqrt(), totals.size.sqrt());
            let factor = if totals.value > 0.0 { 1.0 / totals.value } else { 0.0 };
            self.slabs.iter_mut().for_each(|slab| slab.scale_dual(factor));
            for sum in [
                &mut totals.space,
                &mut totals.time,
                &mut totals.algebraic,
                &mut totals.gross_space,
                &mut totals.gross_time,
                &mut totals.shaky,
                &mut totals.shaky_time,
                &mut totals.doubt,
            ] {
                *sum *= factor;
            }
        }
        if !(totals.value + totals.size + totals.gross() + totals.algebraic + totals.doubt).is_finite() {
            return Err(Error::Failed("the goal or its estimate overflowed; rescale the problem so that its numbers are nearer to 1".into()));
        }
        if self.history.count() == 0 {
            let level = self.levels.get(&self.model, &self.slabs[0].mesh);
            self.reference = reference_value(&self.problem, &self.model, &self.goal, &level)?;
        }
        // The solvers' error is in the estimate. It should also be far below the rest, and needs to be no less.
        self.reduction = match self.history.count() {
            0 => (1e-2 * totals.gross() / totals.size).clamp(TIGHTEST_REDUCTION, 1e-4).min(1e-4),
            _ if totals.algebraic.abs() > 1e-3 * totals.gross() => {
                (0.03 * self.reduction).max(TIGHTEST_REDUCTION)
            }
            _ => self.reduction.min(totals.gross() / totals.size).max(TIGHTEST_REDUCTION),
        };
        let error_bar = self.history.push(totals);
        self.finished = std::mem::take(&mut self.slabs);
        let meets_tolerance = self.tolerance(&totals).is_some_and(|tolerance| self.history.meets(tolerance));
        Ok(Summary {
            totals,
            error_bar,
            meets_tolerance,
            reference: self.reference,
            end_error: self.end_error,
        })
    }

    fn tolerance(&self, totals: &Totals) -> Option<f64> {
        let (stop, size) = (
            &self.problem.stop,
            if self.goal.error_from().is_some() { totals.size } else { totals.value.abs() },
        );
        // No share of a goal that cancels to nothing can be met.
        let least = ZERO_GOAL * totals.rounding();
        let share = |relative: f64| if size <= least { least } else { relative * size };
        stop.tolerance.into_iter().chain(stop.relative_tolerance.map(share)).reduce(f64::max)
    }

    fn refine(&mut self, index: usize) -> Result<()> {
        if index == 0 {
            self.check_reachable()?;
            if (self as &mut dyn Any).downcast_mut::<Adaptation<2>>().is_some_and(Adaptation::stretch) {
                return self.start_cycle();
            }
            self.marking = self.mark();
        }
        let steady = self.model.is_steady();
        let next = bisect::refine(&self.finished, index, self.marking.as_ref(), steady, &mut self.slabs);
        self.stage = Stage::Refine(next);
        if next == self.finished.len() { self.start_cycle() } else { Ok(()) }
    }

    fn check_reachable(&self) -> Result<()> {
        let Some((totals, _)) = self.history.last().filter(|(totals, _)| totals.is_noise()) else {
            return Ok(());
        };
        if self.tolerance(&totals).is_none_or(|tolerance| tolerance >= totals.rounding()) {
            return Ok(());
        }
        Err(Error::Failed(format!(
            "the goal is as exact as rounding allows, which leaves {:.0e}. Loosen the tolerance",
            totals.rounding()
        )))
    }

    /// None for uniform refinement, which is also all that is left where the indicators are zero.
    fn mark(&self) -> Option<Marking> {
        let mut aim = self.aim()?;
        if self.model.is_steady() {
            // What stands in a steady problem's time indicator is rounding.
            aim.step_weight = 0.0;
        }
        Marking::new(&self.finished, &self.model.method, aim, self.error_is_known())
    }

    fn error_is_known(&self) -> bool {
        self.goal.error_from() == Some(ErrorFrom::Exact)
    }

    fn aim(&self) -> Option<Aim> {
        let (totals, bar) = self.history.last().filter(|_| self.model.method.refine != Refine::Uniform)?;
        // A known error only has to get below the tolerance; an estimated one has to be confirmed there.
        let margin = if self.error_is_known() { 0.8 } else { 0.5 };
        let wanted = self.tolerance(&totals).map(|tolerance| margin * tolerance / bar);
        // Following rounding errors all the way to a limit on unknowns would grade the mesh until they spoil the goal.
        if wanted.is_none() && self.problem.stop.max_dofs.is_some() && totals.is_noise() {
            return None;
        }
        // With a tolerance to reach, what counts is the error that is left after the cells' indicators have cancelled.
        let step_weight = if wanted.is_some() && self.model.method.refine != Refine::Residual {
            totals.space_cancellation().min(10.0)
        } else {
            1.0
        };
        Some(Aim { wanted, coarsen: self.history.is_improving(), step_weight })
    }

    fn start_cycle(&mut self) -> Result<()> {
        let unchanged = |(old, new): (&Slab<D>, &Slab<D>)| {
            Rc::ptr_eq(&old.mesh, &new.mesh) && old.interval == new.interval
        };
        if self.finished.iter().zip(&self.slabs).all(unchanged) {
            return Err(Error::Failed(
                "the cells or steps that hold the error are as small as rounding allows; the goal may be infinite, \
                 as a flux is beside a jump of the boundary value. Smooth the data or loosen the tolerance".into(),
            ));
        }
        if self.model.is_steady() {
            self.primal.earlier = self.end_level().map(|level| (level, self.finished[0].stages.clone()));
        }
        if !self.keep_finished {
            self.finished = Vec::new();
        }
        let in_use = |family: u32| self.slabs.iter().any(|slab| slab.mesh.family() == family);
        self.model.retain(&in_use);
        self.goal.data().for_each(|datum| datum.retain(&in_use));
        self.stage = Stage::Primal(0);
        Ok(())
    }
}

impl Adaptation<2> {
    /// Lays out the next cycle on stretched cells, and says whether it did. After a failure, the run bisects.
    fn stretch(&mut self) -> bool {
        let has_error =
            self.history.last().is_some_and(|(totals, _)| totals.gross() + totals.doubt > totals.rounding());
        let Some(aim) = self.aim().filter(|_| self.model.method.refine == Refine::Anisotropic && has_error)
        else {
            return false;
        };
        match stretch::refine(
            &self.problem,
            &self.model,
            &mut self.levels,
            &self.finished,
            aim,
            self.history.progress(),
        ) {
            Ok(slabs) => self.slabs = slabs,
            Err(reason) => {
                let cycle = self.history.count() - 1;
                self.warnings.push(format!(
                    "Remeshing failed after cycle {cycle}, because {reason}. The run went on by bisection."
                ));
                self.model.method.refine = Refine::Goal;
            }
        }
        !self.slabs.is_empty()
    }
}

fn solved<'a, const D: usize>(
    slab: &'a Slab<D>,
    level: &'a Rc<Level<D>>,
    before: Option<Trace<'a, D>>,
    is_last: bool,
) -> SolvedSlab<'a, D> {
    let Slab { interval, stages, crosswind, enriched, .. } = slab;
    SolvedSlab { level, interval: *interval, stages, crosswind, before, enriched, is_last }
}
