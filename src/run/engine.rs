//! The adaptive loop, seen as reports and frames.

use super::flow::NodalFlow;
use super::results::{Naming, goal_result, warnings};
use crate::Result;
use crate::adapt::{Adaptation, Slab, Stage, Verdict};
use crate::fem::Space;
use crate::formula::Program;
use crate::output::{Cycle, Frame, Phase, SlabSummary, SpeciesResult, Stopped};
use crate::solve::{DofHandler, Trace};

#[derive(Default)]
pub struct Finished {
    /// Without its number, time and memory.
    pub cycle: Cycle,
    /// If the run has what it was asked for.
    pub ending: Option<Stopped>,
    /// What holds of this cycle only.
    pub warnings: Vec<String>,
    pub first: SpeciesResult,
    pub species: Vec<(String, SpeciesResult)>,
}

pub struct Engine {
    pub adaptation: Adaptation,
    pub naming: Naming,
}

impl Engine {
    pub fn advance(&mut self) -> Result<Option<Finished>> {
        Ok(self.adaptation.step()?.and_then(|verdict| finished(self, &verdict)))
    }

    /// The phase that comes next, and the share of the cycle that is done.
    pub fn position(&self) -> (Phase, f64) {
        let share = |index: usize| index as f64 / self.adaptation.timeline.slabs.len() as f64;
        match self.adaptation.stage {
            Stage::Refine(index) => {
                (Phase::Refine, 0.05 * index as f64 / self.adaptation.timeline.finished.len() as f64)
            }
            Stage::Primal(index) => (Phase::Primal, 0.05 + 0.25 * share(index)),
            Stage::Enriched(index) => (Phase::Enriched, 0.3 + 0.1 * share(index)),
            Stage::Dual(index) => (Phase::Dual, 1.0 - 0.6 * share(index + 1)),
        }
    }

    /// If a cycle is about to start, the bytes that it will roughly take.
    pub fn upcoming(&self) -> Option<usize> {
        let dimension = self.adaptation.model.dimension();
        if self.adaptation.stage != Stage::Primal(0) {
            return None;
        }
        let cells = || self.adaptation.timeline.slabs.iter().map(|slab| slab.mesh.cell_count());
        let (largest_mesh, all_slabs) = (cells().max()?, cells().fold(0, usize::saturating_add));
        // A cell has about p^D / D! nodes to itself. It stores the primal solution, the dual and its indicator,
        // and while its slab is solved it has a share of the dual's matrices and preconditioner.
        let nodes = |degree: usize| degree.pow(dimension as u32) as f64 / [1.0, 1.0, 2.0, 6.0][dimension];
        let (method, stages) =
            (&self.adaptation.model.method, self.adaptation.model.scheme.stage_count() as f64);
        let stored = nodes(method.degree) * (8.0 * stages + 4.0) + 4.0;
        let working = 24.0 * self.adaptation.model.data.node_count().pow(2) as f64
            + 200.0 * nodes(method.dual_degree) * stages;
        Some(
            (self.adaptation.model.field_count() as f64
                * (stored * all_slabs as f64 + working * largest_mesh as f64)) as usize,
        )
    }

    pub fn stored_bytes(&self) -> usize {
        self.adaptation.bytes()
    }

    pub fn keep_fields(&mut self, keep: bool) {
        self.adaptation.timeline.keep_finished = keep;
    }

    pub fn warnings(&self) -> Vec<String> {
        self.adaptation.warnings()
    }

    pub fn slabs(&self) -> Vec<SlabSummary> {
        let summary = |slab: &Slab| SlabSummary {
            start: slab.interval.start,
            end: end_time(&self.adaptation, slab),
            dofs: slab.dofs,
            cells: slab.mesh.cell_count(),
            least_size: slab.least_size,
            has_fields: slab.has_fields(),
        };
        self.adaptation.timeline.finished.iter().map(summary).collect()
    }

    pub fn frame(&self, slab: usize) -> Option<Frame> {
        let dimension = self.adaptation.model.dimension();
        let slab = self.adaptation.timeline.finished.get(slab).filter(|slab| slab.has_fields())?;
        let (model, time) = (&self.adaptation.model, end_time(&self.adaptation, slab));
        let handler = &DofHandler::new(slab.mesh.grid(), &model.law);
        let (mesh, trace) =
            (handler.mesh(), Trace { handler, degree: model.method.degree, values: &slab.solution.stages });
        let (solved, curved) = (handler.space(0, model.method.degree), !mesh.charts.is_empty());
        // Each node of a frame has one place, and a curved cell needs nodes on its edges.
        let degree = solved.element.degree.max(1 + usize::from(curved));
        let redrawn =
            (mesh.is_periodic() || degree > solved.element.degree).then(|| Space::cut_open(mesh, degree));
        let drawn = |values: Vec<f64>| match &redrawn {
            Some(space) => space.interpolate(solved, &values),
            None => values,
        };
        let solution = drawn(model.limited(trace, 0).0);
        let named = |(field, name): (usize, &String)| (name.clone(), drawn(model.limited(trace, field).0));
        let species = self.naming.species.iter().enumerate().map(named).collect();
        let dual = drawn(slab.dual[0].iter().map(|&value| slab.dual_unit * f64::from(value)).collect());
        let space = redrawn.as_ref().unwrap_or(solved);
        let places = space.places(mesh);
        let flow = NodalFlow::new(&self.adaptation.model, mesh, &slab.solution.stages, space);
        let solution =
            if self.adaptation.model.law.species_count() > 0 { solution } else { flow.speeds(dimension) };
        let error = self.adaptation.model.law.fields[0].exact.as_ref().and_then(|exact| {
            let values =
                Program::new(std::slice::from_ref(exact)).evaluate_places(&places, dimension, time).ok()?;
            Some(values.iter().zip(&solution).map(|(exact, computed)| single(exact - computed)).collect())
        });
        Some(Frame {
            time,
            dimension,
            degree,
            lattice: space.element.nodes.iter().flat_map(|node| &node[..=dimension]).copied().collect(),
            vertex_count: space.vertex_count,
            points: places.iter().flat_map(|place| &place.0[..dimension]).copied().collect(),
            curved,
            cells: space.nodes.clone(),
            solution,
            species,
            velocity: flow.velocity,
            pressure: flow.pressure,
            dual: dual.into_iter().map(single).collect(),
            indicators: (0..mesh.cell_count())
                .map(|cell| single(slab.priorities[0].indicators.get(cell)))
                .collect(),
            error,
        })
    }
}

fn single(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}

fn end_time(adaptation: &Adaptation, slab: &Slab) -> f64 {
    if adaptation.model.is_steady() { 0.0 } else { slab.interval.end }
}

fn finished(Engine { adaptation, naming }: &mut Engine, verdict: &Verdict) -> Option<Finished> {
    let Adaptation { model, timeline, goals, .. } = adaptation;
    let (handler, slabs) = (timeline.end_handler(model)?, &timeline.finished);
    let (space, last) = (handler.space(0, model.method.degree), slabs.last()?);
    let (trace, mut cut_off) =
        (Trace { handler: &handler, degree: model.method.degree, values: &last.solution.stages }, 0.0);
    let goal_bounds = goals.targets().next()?.bounds;
    let of_field = |field: usize| {
        if model.law.species_count() == 0 {
            let speeds =
                NodalFlow::new(model, handler.mesh(), &last.solution.stages, &Space::new(handler.mesh(), 1))
                    .speeds(model.dimension());
            return SpeciesResult {
                balance: None,
                ..naming.species_result(
                    &goals.recorder.primal,
                    field,
                    &speeds,
                    [model.law.fields[field].bounds, goal_bounds],
                )
            };
        }
        let (values, share) = model.limited(trace, field);
        cut_off = share.max(cut_off);
        let bounds = [model.law.fields[field].bounds, goal_bounds];
        naming.species_result(&goals.recorder.primal, field, &values[..space.vertex_count], bounds)
    };
    let fields: Vec<SpeciesResult> = (0..naming.species.len().max(1)).map(of_field).collect();
    let (summary, first) = (&verdict.summaries[0], goal_result(&verdict.summaries[0]));
    let cycle = Cycle {
        dofs: space.count,
        total_dofs: slabs.iter().map(|slab| slab.unknowns).sum(),
        steps: if model.is_steady() { 0 } else { slabs.len() },
        goal: first.goal,
        estimate: first.estimate,
        estimate_space: summary.totals.space + summary.totals.algebraic,
        estimate_time: summary.totals.time,
        estimate_flow: model.law.flow.as_ref().map(|_| summary.totals.flow),
        error_bar: first.error_bar,
        error: first.error,
        effectivity: first.effectivity,
        l2_error: summary.end_error.filter(|error| error.is_finite()),
        min: fields[0].min,
        max: fields[0].max,
        time: first.time,
        nearest: first.nearest,
        goals: naming.goals.iter().cloned().zip(verdict.summaries.iter().map(goal_result)).collect(),
        ..Cycle::default()
    };
    let is_missed = verdict.summaries.iter().any(|own| own.nearest.is_some());
    Some(Finished {
        cycle,
        ending: verdict.is_final.then_some(if is_missed { Stopped::NotReached } else { Stopped::Tolerance }),
        warnings: warnings(goals.rough_curves, cut_off),
        first: fields[0].clone(),
        species: naming.species.iter().cloned().zip(fields).collect(),
    })
}
