//! The adaptive loop of any dimension, seen as reports and frames.

use crate::Result;
use crate::adapt::{Adaptation, Slab, Stage, Summary};
use crate::fem::{MAX_NODES, Space};
use crate::formula::Program;
use crate::mesh::{Locator, Point};
use crate::output::{Cycle, Frame, Phase, SlabSummary};

pub struct Finished {
    /// Without its number, time and memory.
    pub cycle: Cycle,
    pub meets_tolerance: bool,
    pub probes: Vec<f64>,
}

pub trait Engine {
    fn advance(&mut self) -> Result<Option<Finished>>;
    /// The phase that comes next, and the share of the cycle that is done.
    fn position(&self) -> (Phase, f64);
    /// If a cycle is about to start, the bytes that it will roughly take.
    fn upcoming(&self) -> Option<usize>;
    fn stored_bytes(&self) -> usize;
    fn keep_fields(&mut self, keep: bool);
    fn warnings(&self) -> &[String];
    fn slabs(&self) -> Vec<SlabSummary>;
    fn frame(&self, slab: usize) -> Option<Frame>;
}

pub struct Reporter<const D: usize> {
    pub adaptation: Adaptation<D>,
    pub probes: Vec<Point<D>>,
}

impl<const D: usize> Engine for Reporter<D> {
    fn advance(&mut self) -> Result<Option<Finished>> {
        Ok(self.adaptation.step()?.and_then(|summary| finished(self, &summary)))
    }

    fn position(&self) -> (Phase, f64) {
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

    fn upcoming(&self) -> Option<usize> {
        if self.adaptation.stage != Stage::Primal(0) {
            return None;
        }
        let cells = || self.adaptation.timeline.slabs.iter().map(|slab| slab.mesh.cell_count());
        let (largest_mesh, all_slabs) = (cells().max()?, cells().fold(0, usize::saturating_add));
        // A cell has about p^D / D! nodes to itself. It stores the primal solution, the dual and its indicator,
        // and while its slab is solved it has a share of the dual's matrices and preconditioner.
        let nodes = |degree: usize| degree.pow(D as u32) as f64 / [1.0, 1.0, 2.0, 6.0][D];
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

    fn stored_bytes(&self) -> usize {
        self.adaptation.bytes()
    }

    fn keep_fields(&mut self, keep: bool) {
        self.adaptation.timeline.keep_finished = keep;
    }

    fn warnings(&self) -> &[String] {
        &self.adaptation.refiners.warnings
    }

    fn slabs(&self) -> Vec<SlabSummary> {
        let summary = |slab: &Slab<D>| SlabSummary {
            start: slab.interval.start,
            end: end_time(&self.adaptation, slab),
            dofs: slab.dofs,
            cells: slab.mesh.cell_count(),
            least_size: slab.least_size,
            has_fields: slab.has_fields(),
        };
        self.adaptation.timeline.finished.iter().map(summary).collect()
    }

    fn frame(&self, slab: usize) -> Option<Frame> {
        let slab = self.adaptation.timeline.finished.get(slab).filter(|slab| slab.has_fields())?;
        let (mesh, time, solution) =
            (slab.mesh.grid().mesh, end_time(&self.adaptation, slab), slab.end_values());
        let space = Space::new(&mesh, self.adaptation.model.method.degree);
        let points = space.points(&mesh);
        let error = self.adaptation.model.law.fields[0].exact.as_ref().and_then(|exact| {
            let mut values = vec![0.0; points.len()];
            Program::new(std::slice::from_ref(exact)).evaluate(&points, time, &[], &mut values).ok()?;
            Some(values.iter().zip(solution).map(|(exact, computed)| single(exact - computed)).collect())
        });
        Some(Frame {
            time,
            dimension: D,
            degree: space.element.degree,
            lattice: space.element.nodes.iter().flat_map(|node| &node[..=D]).copied().collect(),
            vertex_count: space.vertex_count,
            points: points.into_flattened(),
            cells: space.nodes,
            solution: solution.to_vec(),
            dual: slab.dual[0].iter().map(|&value| single(slab.dual_unit * f64::from(value))).collect(),
            indicators: (0..mesh.cell_count()).map(|cell| single(slab.indicators.get(cell))).collect(),
            error,
        })
    }
}

fn single(value: f64) -> f32 {
    (value as f32).clamp(f32::MIN, f32::MAX)
}

fn end_time<const D: usize>(adaptation: &Adaptation<D>, slab: &Slab<D>) -> f64 {
    if adaptation.model.is_steady() { 0.0 } else { slab.interval.end }
}

fn finished<const D: usize>(reporter: &mut Reporter<D>, summary: &Summary) -> Option<Finished> {
    let Adaptation { model, timeline, .. } = &mut reporter.adaptation;
    let handler = timeline.end_handler(model)?;
    let (slabs, &Summary { totals, error, .. }) = (&timeline.finished, summary);
    let (space, values) = (handler.space(0, model.method.degree), slabs.last()?.end_values());
    let vertices = || values[..space.vertex_count].iter().copied();
    let cycle = Cycle {
        dofs: space.count,
        total_dofs: slabs.iter().map(|slab| slab.unknowns).sum(),
        steps: if model.is_steady() { 0 } else { slabs.len() },
        goal: summary.value,
        estimate: totals.estimate(),
        estimate_space: totals.space + totals.algebraic,
        estimate_time: totals.time,
        error_bar: summary.error_bar,
        error,
        effectivity: error.map(|error| (totals.estimate() / error).abs()).filter(|ratio| ratio.is_finite()),
        l2_error: summary.end_error.filter(|error| error.is_finite()),
        min: vertices().fold(f64::INFINITY, f64::min),
        max: vertices().fold(f64::NEG_INFINITY, f64::max),
        ..Cycle::default()
    };
    let mut probes = Vec::new();
    if !reporter.probes.is_empty() {
        let (locator, nodal) =
            (Locator::new(handler.mesh()), &mut [0.0; MAX_NODES][..space.element.node_count()]);
        // The probes were found in the first mesh, which covers the same domain.
        for (cell, at) in reporter.probes.iter().filter_map(|probe| locator.locate(handler.mesh(), probe)) {
            space.gather(values, cell, nodal);
            probes.push(space.element.evaluate(nodal, &at));
        }
    }
    Some(Finished { cycle, meets_tolerance: summary.meets_tolerance, probes })
}
