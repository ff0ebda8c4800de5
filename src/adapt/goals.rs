//! All that a run asks for, on one mesh: its goals, each with a dual problem and a bar, and its curves.

use super::assessment::{Assessment, Summary};
use super::readings::Recorder;
use super::refiners::Aim;
use super::task::Task;
use super::timeline::Timeline;
use super::watch::Watch;
use crate::Result;
use crate::calibration::{CURVE_PATIENCE, EARLIER_SLACK, RIVAL_SHARE};
use crate::fem::Broken;
use crate::goal::Target;
use crate::solve::{Loads, Model};

/// By how much a cycle that may be the last cuts its residuals, if the mass balance is to close.
const CLOSING_REDUCTION: f64 = 1e-10;

/// Beside goals with a tolerance, one without is steered as if this share of it were allowed.
const STEERING_TOLERANCE: f64 = 1e-3;

/// Once this share of the time limit has passed, curves no longer hold up a run whose goals are met.
const CURVE_TIME_SHARE: f64 = 1.0 / 3.0;

/// A finished cycle.
pub struct Verdict {
    /// For each goal.
    pub summaries: Vec<Summary>,
    /// Whether every tolerance is met, or its level is out of reach.
    pub is_final: bool,
}

pub struct Goals {
    pub recorder: Recorder,
    /// The error of the curves as a multiple of what is allowed, if the run ended without waiting for them.
    pub rough_curves: Option<f64>,
    task: Task,
    assessments: Vec<Assessment>,
    /// For each goal: whether it has been confirmed, and the tolerance of the last cycle.
    confirmed: Vec<bool>,
    tolerances: Vec<Option<f64>>,
    watches: Vec<Watch>,
    /// Whether the goals have come near their tolerances, so that curves and the mass balance begin to matter.
    is_closing: bool,
    /// The cycles that have met the goals but not the curves.
    waited: usize,
    /// The goal that is furthest from its tolerance, and how far the curves are if they are further.
    worst: (usize, Option<f64>),
}

impl Goals {
    pub fn new(task: &Task, model: &Model) -> Result<Self> {
        let count = task.goals.len();
        Ok(Self {
            recorder: Recorder::new(task, model),
            rough_curves: None,
            task: task.clone(),
            assessments: (0..count)
                .map(|number| Assessment::new(task, number, model))
                .collect::<Result<_>>()?,
            confirmed: vec![false; count],
            tolerances: vec![None; count],
            watches: Vec::new(),
            is_closing: false,
            waited: 0,
            worst: (0, None),
        })
    }

    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        self.assessments.iter().map(|own| &own.target)
    }

    pub fn bytes(&self) -> usize {
        self.assessments.iter().map(Assessment::bytes).sum()
    }

    /// By how much the primal solves cut their residuals.
    pub fn reduction(&self) -> f64 {
        let may_end = self.is_closing || self.tolerances.iter().all(Option::is_none);
        let loosest = if self.task.counts_mass && may_end { CLOSING_REDUCTION } else { 1.0 };
        self.assessments.iter().fold(loosest, |least, own| own.reduction.min(least))
    }

    pub fn has_events(&self) -> bool {
        self.targets().any(|target| target.event.is_some())
    }

    fn has_curves(&self) -> bool {
        !self.task.lines.is_empty() || (self.task.time.is_some() && !self.task.probes.is_empty())
    }

    /// Whether the present cycle compares its curves with the enriched ones.
    fn compares_curves(&self) -> bool {
        self.has_events() || (self.is_closing && self.has_curves())
    }

    pub fn needs_enriched(&self, model: &Model, is_last: bool) -> bool {
        self.compares_curves() || self.assessments.iter().any(|own| own.needs_enriched(model, is_last))
    }

    pub fn read_primal(
        &mut self,
        model: &Model,
        timeline: &mut Timeline,
        index: usize,
        given: (Vec<Broken>, Vec<Loads>),
    ) -> Result<()> {
        let targets: Vec<_> = self.assessments.iter().map(|own| &own.target).collect();
        timeline.with_slab(model, index, false, |solved| {
            self.recorder.add_primal(model, &targets, solved, &given)
        })
    }

    /// After the last slab, this finds the events, and the curves that are too far off.
    pub fn read_enriched(&mut self, model: &Model, timeline: &mut Timeline, index: usize) -> Result<()> {
        if !self.compares_curves() {
            return Ok(());
        }
        let targets: Vec<_> = self.assessments.iter().map(|own| &own.target).collect();
        timeline
            .with_slab(model, index, false, |solved| self.recorder.add_enriched(model, &targets, solved))?;
        if !timeline.is_last(index) {
            return Ok(());
        }
        let mut contested = Vec::new();
        for (number, own) in self.assessments.iter_mut().enumerate() {
            let curve = &self.recorder.primal.goals[number];
            own.find_event([curve, &self.recorder.enriched.goals[number]]);
            contested.push(own.occurrence.zip(self.tolerances[number]).and_then(|(found, tolerance)| {
                let is_elsewhere = curve.step_at(found.rival_time).abs_diff(found.step) > 1;
                let allowed = tolerance / found.delay.map_or(1.0, f64::abs);
                (is_elsewhere && found.correction.abs() + found.bound() > RIVAL_SHARE * tolerance)
                    .then_some((found, RIVAL_SHARE * allowed))
            }));
        }
        if self.tolerances.iter().any(Option::is_some) {
            self.watches.extend(Watch::over_time(&self.task, model, &self.recorder, &contested)?);
            self.watches.extend(Watch::along_lines(model, &self.recorder));
        }
        Ok(())
    }

    /// Solves the dual problems on a slab, and estimates its errors.
    pub fn add_slab(&mut self, model: &Model, timeline: &mut Timeline, index: usize) -> Result<()> {
        self.assessments.iter_mut().try_for_each(|own| own.add_slab(model, timeline, index))?;
        self.watches.iter_mut().try_for_each(|own| own.add_slab(model, timeline, index))?;
        timeline.close(model, index);
        Ok(())
    }

    pub fn finish_cycle(&mut self, model: &Model, timeline: &mut Timeline) -> Result<Verdict> {
        let finish = |own: &mut Assessment| own.finish_cycle(model, timeline);
        let summaries: Vec<Summary> = self.assessments.iter_mut().map(finish).collect::<Result<_>>()?;
        let mut excesses = Vec::new();
        for (number, own) in summaries.iter().enumerate() {
            let excess = own.error_bar / own.tolerance.unwrap_or(STEERING_TOLERANCE * own.totals.scale);
            // A goal that waits for the others is no longer refined for, so its indicators stop falling.
            self.confirmed[number] = own.meets_tolerance || (self.confirmed[number] && excess <= 1.0);
            self.tolerances[number] = own.tolerance;
            let least = if self.confirmed[number] || own.tolerance.is_none() { 0.0 } else { 1.0 };
            excesses.push(if excess.is_finite() { excess.max(least) } else { 1.0 });
        }
        let bounded = || (0..summaries.len()).filter(|&number| self.tolerances[number].is_some());
        let are_met = bounded().count() > 0 && bounded().all(|number| self.confirmed[number]);
        let are_near = bounded().count() > 0 && bounded().all(|number| excesses[number] <= EARLIER_SLACK);
        let by_excess = |a: &usize, b: &usize| excesses[*a].total_cmp(&excesses[*b]);
        let worst = bounded().max_by(by_excess).or((0..summaries.len()).max_by(by_excess)).unwrap_or(0);

        let curves = self.watches.iter().map(|watch| watch.excess).filter(|&own| own > 1.0).reduce(f64::max);
        // A goal is confirmed only by indicators that fall, so curves must leave it the greater part of the refinement.
        if !self.confirmed[worst] && excesses[worst] <= 1.0 {
            excesses[worst] = self.watches.iter().map(|watch| 2.0 * watch.excess).sum::<f64>().max(1.0);
        }
        self.worst = (worst, curves.filter(|&excess| excess > excesses[worst]));
        excesses.extend(self.watches.drain(..).map(|watch| watch.excess));
        weigh(timeline, &excesses);
        timeline.finished = std::mem::take(&mut timeline.slabs);

        let are_drawn = curves.is_none() && (self.compares_curves() || !self.has_curves());
        self.waited += usize::from(are_met);
        let gives_up = self.waited > CURVE_PATIENCE
            || model.budget.elapsed() > CURVE_TIME_SHARE * self.task.stop.max_seconds;
        let is_final = are_met && (are_drawn || gives_up);
        self.rough_curves = curves.filter(|_| is_final);
        self.is_closing |= are_near;
        Ok(Verdict { summaries, is_final })
    }

    /// What the next cycle is for; none if it is to refine everywhere.
    pub fn aim(&self, model: &Model) -> Result<Option<Aim>> {
        // What counts little in this cycle's weights may be all that another goal or a curve has gained.
        let is_shared = self.is_closing && (self.assessments.len() > 1 || self.compares_curves());
        let aim = self.assessments[self.worst.0]
            .aim(model)?
            .map(|aim| Aim { coarsen: aim.coarsen && !is_shared, ..aim });
        let Some(excess) = self.worst.1 else { return Ok(aim) };
        let step_weight = f64::from(!model.is_steady());
        let for_curves = |aim| Aim {
            wanted: Some(0.5 / excess),
            step_weight,
            progress: 0.0,
            is_noise: false,
            error_is_known: false,
            goal_is_error: false,
            ..aim
        };
        Ok(aim.map(for_curves))
    }
}

/// Scales the priorities of each goal so that they sum to its error over its tolerance.
fn weigh(timeline: &mut Timeline, excesses: &[f64]) {
    for (number, excess) in excesses.iter().enumerate().filter(|_| excesses.len() > 1) {
        let of_slab = |slab: &super::Slab| {
            let own = &slab.priorities[number];
            (0..slab.mesh.cell_count()).map(|cell| own.of_cell(cell)).sum::<f64>() + own.of_step()
        };
        let weight =
            Some(excess / timeline.slabs.iter().map(of_slab).sum::<f64>()).filter(|own| own.is_finite());
        timeline.slabs.iter_mut().for_each(|slab| slab.priorities[number].weight = weight.unwrap_or(0.0));
    }
}
