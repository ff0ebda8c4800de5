//! The goal through the cycles: its estimate, its error bar, and what the next cycle should aim at.

use super::refiners::Aim;
use super::slab::Slab;
use super::stopping::{History, Totals};
use super::task::{Stop, Task};
use super::timeline::Timeline;
use crate::calibration::ZERO_GOAL;
use crate::error::Halt;
use crate::estimate::{SolvedSlab, Sweep};
use crate::fem::Interval;
use crate::goal::{Occurrence, Target, TimeCurve};
use crate::solve::{Model, Refine};
use crate::{Error, Result};

const TIGHTEST_REDUCTION: f64 = 1e-11;

/// A finished cycle.
pub struct Summary {
    pub totals: Totals,
    /// J(u_h), unless the goal is itself an error.
    pub value: Option<f64>,
    pub error_bar: f64,
    /// What the bar is held against. For a level that is not reached, it is the distance to that level.
    pub tolerance: Option<f64>,
    pub meets_tolerance: bool,
    /// The time of a peak.
    pub time: Option<f64>,
    /// The value that comes nearest to a level that is not reached. The estimate and the bar are then its own.
    pub nearest: Option<f64>,
    /// J(u) − J(u_h), and ‖u − u_h‖ at the end time, where they are known.
    pub error: Option<f64>,
    pub end_error: Option<f64>,
}

pub struct Assessment {
    pub target: Target,
    /// By how much the primal solves cut their residuals.
    pub reduction: f64,
    /// The event of the present cycle, if the goal is one.
    pub occurrence: Option<Occurrence>,
    /// Its place among the goals.
    number: usize,
    stop: Stop,
    sweep: Sweep,
    history: History,
    /// The sums of the present cycle, and those of its deferred bounds.
    totals: Totals,
    deferred: Vec<f64>,
    end_error: Option<f64>,
    reference: Option<f64>,
}

impl Assessment {
    pub fn new(task: &Task, number: usize, model: &Model) -> Result<Self> {
        let request = &task.goals[number];
        let (target, mut stop) = (Target::new(request, &task.law)?, task.stop);
        if request.tolerances != [None; 2] {
            [stop.tolerance, stop.relative_tolerance] = request.tolerances;
        }
        Ok(Self {
            // If more cycles follow, the first only has to guide refinement, and a looser solve will do.
            reduction: if task.stop.max_cycles == Some(1) { TIGHTEST_REDUCTION } else { 1e-7 },
            occurrence: None,
            number,
            stop,
            sweep: Sweep::new(model, &target),
            history: History::default(),
            totals: Totals::default(),
            deferred: Vec::new(),
            end_error: None,
            reference: None,
            target,
        })
    }

    pub fn bytes(&self) -> usize {
        self.sweep.bytes()
    }

    pub fn needs_enriched(&self, model: &Model, is_last: bool) -> bool {
        self.target.event.is_some() || self.sweep.needs_enriched(model, &self.target, is_last)
    }

    /// Finds the goal's event in the curves of u_h and u_H. Cycles that disagree on whether a level is reached have
    /// different quantities for their goal, and cannot confirm each other.
    pub fn find_event(&mut self, curves: [&TimeCurve; 2]) {
        let found = self.target.event.map(|event| event.find(curves));
        if found.map(|own| own.delay.is_some()) != self.occurrence.map(|own| own.delay.is_some()) {
            self.history = History::default();
        }
        self.occurrence = found;
    }

    /// Solves the dual problem on a slab, and estimates its error.
    pub fn add_slab(&mut self, model: &Model, timeline: &mut Timeline, index: usize) -> Result<()> {
        let last = self.occurrence.map_or(timeline.slabs.len() - 1, |own| own.step);
        if index > last {
            timeline.slabs[index].record(None);
            return Ok(());
        }
        let estimate = timeline.with_slab(model, index, true, |solved| {
            self.sweep.step(model, &self.target, &SolvedSlab { is_last: index == last, ..*solved })
        })?;
        self.totals.add(&estimate);
        self.deferred.resize(estimate.deferred.len(), 0.0);
        for (sum, own) in self.deferred.iter_mut().zip(&estimate.deferred) {
            *sum += own.cells.iter().sum::<f64>() + own.step;
        }
        self.end_error = estimate.end_error.or(self.end_error);
        timeline.slabs[index].record(Some(estimate));
        Ok(())
    }

    pub fn finish_cycle(&mut self, model: &Model, timeline: &mut Timeline) -> Result<Summary> {
        let (mut totals, factors) = (std::mem::take(&mut self.totals), self.sweep.finish());
        totals.bound += std::mem::take(&mut self.deferred)
            .iter()
            .zip(&factors)
            .map(|(sum, factor)| sum * factor)
            .sum::<f64>();
        let conclusion = self.target.goal.conclude(totals.value, totals.size);
        let conclusion = self.occurrence.map_or(conclusion, |own| own.conclude(conclusion));
        totals.conclude(&conclusion);
        totals.is_linear = !model.nonlinear && !self.target.goal.needs_enriched();
        for slab in &mut timeline.slabs {
            slab.priorities[self.number].conclude(conclusion.slope, &factors);
            slab.dual_unit *= if self.number == 0 { conclusion.slope } else { 1.0 };
        }
        self.add_event(&mut totals, timeline);
        if self.occurrence.is_none_or(|own| own.delay.is_none()) {
            let held = self.target.within_bounds(totals.value);
            (totals.space, totals.value) = (totals.space + (totals.value - held), held);
        }
        if !totals.is_finite() {
            return Err(Error::Failed("the goal or its estimate overflowed; rescale the problem so that its numbers are nearer to 1".into()));
        }
        if self.history.count() == 0 {
            self.reference =
                self.target.reference(model, &timeline.handlers.get(model, &timeline.slabs[0].mesh))?;
        }
        self.reduction = self.next_reduction(&totals);

        let measure = self.target.goal.as_error();
        let own_bar = measure.map(|measure| measure.bar(totals.value, totals.estimate().abs(), totals.bound));
        let error_bar = self.history.push(totals, own_bar);
        let is_met = |tolerance: f64| {
            error_bar <= tolerance && (self.target.error_is_known() || self.history.confirms(tolerance))
        };
        let is_missed = self.occurrence.is_some_and(|own| own.shortfall(totals.value).is_some());
        let reference = self.reference.filter(|_| !is_missed);
        Ok(Summary {
            totals,
            value: (measure.is_none() && !is_missed).then_some(totals.value),
            tolerance: self.tolerance(&totals),
            time: self.occurrence.filter(|own| own.delay.is_none()).map(|own| own.time),
            nearest: is_missed.then_some(totals.value),
            error_bar,
            meets_tolerance: self.tolerance(&totals).is_some_and(is_met),
            error: match measure {
                Some(measure) => measure.true_error(totals.value, self.end_error),
                None => reference.map(|reference| reference - totals.value),
            },
            end_error: self.end_error,
        })
    }

    /// What the dual problem does not give of an event shrinks with the steps around it, and with those of a rival.
    fn add_event(&self, totals: &mut Totals, timeline: &mut Timeline) {
        let Some(own) = self.occurrence else { return };
        totals.time += own.correction;
        totals.absolute_time += own.correction.abs();
        totals.bound += own.bound();
        for (time, bound) in [own.time, own.rival_time].into_iter().zip(own.within_steps) {
            // A curve may overshoot just after the start of a long step, so that step counts as holding the time too.
            let is_near = |slab: &&mut Slab| {
                let (Interval { start, end }, reach) = (slab.interval, 1e-3 * slab.interval.length());
                (start - reach..=end + reach).contains(&time)
            };
            let by_length =
                |a: &&mut Slab, b: &&mut Slab| a.interval.length().total_cmp(&b.interval.length());
            if let Some(slab) = timeline.slabs.iter_mut().filter(is_near).max_by(by_length) {
                slab.priorities[self.number].step_bound += bound;
            }
        }
    }

    /// The solvers' error is in the estimate. It should also be far below the rest, and needs to be no less.
    fn next_reduction(&self, totals: &Totals) -> f64 {
        let relative_error = totals.absolute() / totals.size;
        let wanted = match self.history.count() {
            0 => (1e-2 * relative_error).min(1e-4),
            _ if totals.algebraic.abs() > 1e-3 * totals.absolute() => 0.03 * self.reduction,
            _ => self.reduction.min(relative_error),
        };
        wanted.max(TIGHTEST_REDUCTION)
    }

    fn tolerance(&self, totals: &Totals) -> Option<f64> {
        if let Some(shortfall) = self.occurrence.and_then(|own| own.shortfall(totals.value)) {
            return Some(shortfall);
        }
        // No share of a goal that cancels to nothing can be met.
        let least = ZERO_GOAL * totals.rounding();
        let share = |relative: f64| if totals.scale <= least { least } else { relative * totals.scale };
        self.stop.tolerance.into_iter().chain(self.stop.relative_tolerance.map(share)).reduce(f64::max)
    }

    /// What the next cycle is for; none if it is to refine everywhere.
    pub fn aim(&self, model: &Model) -> Result<Option<Aim>> {
        let Some((totals, bar)) = self.history.last() else { return Ok(None) };
        let (tolerance, error_is_known) = (self.tolerance(&totals), self.target.error_is_known());
        if totals.is_noise() && tolerance.is_some_and(|tolerance| tolerance < totals.rounding()) {
            return Err(Halt::Rounded(totals.rounding()).into());
        }
        // Following rounding errors all the way to a limit on unknowns would grade the mesh until they spoil the goal.
        let chases_noise = tolerance.is_none() && self.stop.max_dofs.is_some() && totals.is_noise();
        if model.method.refine == Refine::Uniform || chases_noise {
            return Ok(None);
        }
        // A known error only has to get below the tolerance; an estimated one has to be confirmed there.
        let margin = if error_is_known { 0.8 } else { 0.5 };
        Ok(Some(Aim {
            wanted: tolerance.map(|tolerance| margin * tolerance / bar),
            coarsen: self.history.is_improving(),
            step_weight: match tolerance {
                // What stands in a steady problem's time indicator is rounding.
                _ if model.is_steady() => 0.0,
                // With a tolerance to reach, what counts is the error that is left after the cells' indicators have cancelled.
                Some(_) if model.method.refine != Refine::Residual => totals.space_cancellation().min(10.0),
                _ => 1.0,
            },
            progress: self.history.progress(),
            is_noise: totals.is_noise(),
            error_is_known,
            goal_is_error: self.target.goal.as_error().is_some(),
        }))
    }
}
