//! The adaptive cycle, as a state machine whose steps each take one slab.

use super::goals::{Goals, Verdict};
use super::primal::PrimalMarch;
use super::refiners::{Refiner, Refiners};
use super::task::Task;
use super::timeline::Timeline;
use crate::Result;
use crate::budget::Budget;
use crate::estimate::EnrichedMarch;
use crate::fem::Datum;
use crate::solve::{Model, Refine, System};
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

pub struct Adaptation {
    pub model: Model,
    pub stage: Stage,
    pub timeline: Timeline,
    pub refiners: Refiners,
    primal: PrimalMarch,
    enriched: EnrichedMarch,
    pub goals: Goals,
}

impl Adaptation {
    /// Takes one short step, and returns the cycle that it finishes, if any.
    pub fn step(&mut self) -> Result<Option<Verdict>> {
        let Self { model, timeline, primal, enriched, goals, refiners, .. } = self;
        self.stage = match self.stage {
            // Solve, forwards in time.
            Stage::Primal(slab) if !primal.step(model, timeline, slab, goals.reduction())? => {
                Stage::Primal(slab)
            }
            Stage::Primal(slab) => {
                goals.read_primal(model, timeline, slab, std::mem::take(&mut primal.given))?;
                match timeline.is_last(slab) {
                    false => Stage::Primal(slab + 1),
                    true if goals.needs_enriched(model, true) => Stage::Enriched(0),
                    true => Stage::Dual(slab),
                }
            }
            // Solve again with a higher degree, if the law or a goal is nonlinear, or curves are to be checked.
            Stage::Enriched(slab) => {
                timeline.enrich(
                    model,
                    enriched,
                    slab,
                    goals.needs_enriched(model, timeline.is_last(slab)),
                )?;
                goals.read_enriched(model, timeline, slab)?;
                if timeline.is_last(slab) { Stage::Dual(slab) } else { Stage::Enriched(slab + 1) }
            }
            // Solve the dual problem and estimate, backwards in time. Then judge whether to stop.
            Stage::Dual(slab) => {
                goals.add_slab(model, timeline, slab)?;
                if slab == 0 {
                    self.stage = Stage::Refine(0);
                    return goals.finish_cycle(model, timeline).map(Some);
                }
                Stage::Dual(slab - 1)
            }
            // Refine meshes and steps.
            Stage::Refine(slab) => match refiners.refine(model, goals.aim(model)?, timeline, slab)? {
                next if next < timeline.finished.len() => Stage::Refine(next),
                _ => self.start_cycle()?,
            },
        };
        Ok(None)
    }

    /// `preferred` is tried before bisection, which can refine any mesh.
    pub fn new(task: &Task, preferred: Option<Box<dyn Refiner>>, budget: Rc<Budget>) -> Result<Self> {
        let model =
            Model::new(task.law.clone(), task.method, task.time.map(|time| time.end), &task.mesh, budget);
        let (goals, mut timeline) = (Goals::new(task, &model)?, Timeline::new(task));
        let is_nonlinear = model.nonlinear || goals.targets().any(|target| target.goal.needs_enriched());
        if is_nonlinear && model.method.refine != Refine::Uniform {
            timeline.follow_data(&model);
        }
        // A pulse that comes and goes within one step leaves no trace in a curve, yet may hold its peak.
        if goals.has_events() {
            let timing: Vec<_> = goals.targets().flat_map(|target| target.goal.timing(&model)).collect();
            timeline.stop_at(
                timeline
                    .slabs
                    .iter()
                    .flat_map(|slab| model.features_in_time(slab.interval, &timing))
                    .collect(),
            );
        }
        Ok(Self {
            stage: Stage::Primal(0),
            timeline,
            refiners: Refiners::new(preferred),
            primal: PrimalMarch::default(),
            enriched: EnrichedMarch::default(),
            goals,
            model,
        })
    }

    pub fn warnings(&self) -> Vec<String> {
        let unstable = "This steady state is unstable: the least disturbance would grow. Give an `initial` that is \
                        not a steady state itself to find a stable one, or add `time` to see where it leads.";
        self.refiners
            .warnings
            .iter()
            .cloned()
            .chain(self.primal.is_unstable.then(|| unstable.into()))
            .collect()
    }

    fn start_cycle(&mut self) -> Result<Stage> {
        self.primal.remember(&self.model, &mut self.timeline);
        self.timeline.start_cycle()?;
        let in_use = |family: u32| self.timeline.slabs.iter().any(|slab| slab.mesh.family() == family);
        self.cached_data().for_each(|datum| datum.retain(&in_use));
        Ok(Stage::Primal(0))
    }

    fn cached_data(&self) -> impl Iterator<Item = &Datum> {
        self.model.cached_data().chain(self.goals.targets().filter_map(|target| target.goal.cached_data()))
    }

    /// The solver's own count of what it has stored.
    pub fn bytes(&self) -> usize {
        let systems: usize =
            self.primal.systems.iter().chain(&self.enriched.systems).map(System::bytes).sum();
        self.timeline.bytes()
            + self.cached_data().map(Datum::bytes).sum::<usize>()
            + systems
            + self.goals.bytes()
    }
}
