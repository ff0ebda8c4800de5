//! The adaptive cycle, as a state machine whose steps each take one slab.

use super::assessment::{Assessment, Summary};
use super::primal::PrimalMarch;
use super::refiners::{Refiner, Refiners};
use super::task::Task;
use super::timeline::Timeline;
use crate::Result;
use crate::budget::Budget;
use crate::estimate::EnrichedMarch;
use crate::fem::Datum;
use crate::solve::{Model, System};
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

pub struct Adaptation<const D: usize> {
    pub model: Model<D>,
    pub stage: Stage,
    pub timeline: Timeline<D>,
    pub refiners: Refiners<D>,
    primal: PrimalMarch<D>,
    enriched: EnrichedMarch<D>,
    assessment: Assessment<D>,
}

impl<const D: usize> Adaptation<D> {
    /// Takes one short step, and returns the cycle that it finishes, if any.
    pub fn step(&mut self) -> Result<Option<Summary>> {
        let Self { model, timeline, primal, enriched, assessment, refiners, .. } = self;
        self.stage = match self.stage {
            // Solve, forwards in time.
            Stage::Primal(slab) if !primal.step(model, timeline, slab, assessment.reduction)? => {
                Stage::Primal(slab)
            }
            Stage::Primal(slab) if !timeline.is_last(slab) => Stage::Primal(slab + 1),
            Stage::Primal(_) if assessment.needs_enriched(model, true) => Stage::Enriched(0),
            Stage::Primal(last) => Stage::Dual(last),
            // Solve again with a higher degree, if the law or the goal is nonlinear.
            Stage::Enriched(slab) => {
                timeline.enrich(
                    model,
                    enriched,
                    slab,
                    assessment.needs_enriched(model, timeline.is_last(slab)),
                )?;
                if timeline.is_last(slab) { Stage::Dual(slab) } else { Stage::Enriched(slab + 1) }
            }
            // Solve the dual problem and estimate, backwards in time. Then judge whether to stop.
            Stage::Dual(slab) => {
                assessment.add_slab(model, timeline, slab)?;
                if slab == 0 {
                    self.stage = Stage::Refine(0);
                    return assessment.finish_cycle(model, timeline).map(Some);
                }
                Stage::Dual(slab - 1)
            }
            // Refine meshes and steps.
            Stage::Refine(slab) => match refiners.refine(model, assessment.aim(model)?, timeline, slab)? {
                next if next < timeline.finished.len() => Stage::Refine(next),
                _ => self.start_cycle()?,
            },
        };
        Ok(None)
    }

    /// `preferred` is tried before bisection, which can refine any mesh.
    pub fn new(task: &Task<D>, preferred: Option<Box<dyn Refiner<D>>>, budget: Rc<Budget>) -> Result<Self> {
        let model = Model::new(
            task.law.clone(),
            task.method,
            task.time.map(|time| time.end),
            task.mesh.bounds(),
            budget,
        );
        Ok(Self {
            stage: Stage::Primal(0),
            timeline: Timeline::new(task),
            refiners: Refiners::new(preferred),
            primal: PrimalMarch::default(),
            enriched: EnrichedMarch::default(),
            assessment: Assessment::new(task, &model)?,
            model,
        })
    }

    fn start_cycle(&mut self) -> Result<Stage> {
        self.primal.remember(&self.model, &mut self.timeline);
        self.timeline.start_cycle()?;
        let in_use = |family: u32| self.timeline.slabs.iter().any(|slab| slab.mesh.family() == family);
        self.cached_data().for_each(|datum| datum.retain(&in_use));
        Ok(Stage::Primal(0))
    }

    fn cached_data(&self) -> impl Iterator<Item = &Datum> {
        self.model.cached_data().chain(self.assessment.target.goal.cached_data())
    }

    /// The solver's own count of what it has stored.
    pub fn bytes(&self) -> usize {
        let systems: usize =
            self.primal.systems.iter().chain(&self.enriched.systems).map(System::bytes).sum();
        self.timeline.bytes()
            + self.cached_data().map(Datum::bytes).sum::<usize>()
            + systems
            + self.assessment.bytes()
    }
}
