//! The slabs of the present cycle and of the last finished one.

use super::slab::{Handlers, Slab, SlabMesh};
use super::task::Task;
use crate::Result;
use crate::error::Halt;
use crate::estimate::{EnrichedMarch, SolvedSlab};
use crate::fem::{Integrator, Interval};
use crate::solve::{DofHandler, Model, Refine, Trace};
use std::rc::Rc;

/// A large cycle keeps its fields on about this many nodes, over all slabs.
const MAX_STORED_NODES: usize = 500_000;

/// The first cycle follows at most this many pulses and waves in the data.
const MAX_EVENTS: usize = 100_000;

/// No step is cut so that a part is shorter than this share of its time.
const LEAST_CUT: f64 = 1e-7;

pub struct Timeline {
    /// The slabs being solved, or those of the next cycle as far as they are laid out.
    pub slabs: Vec<Slab>,
    /// The slabs of the last finished cycle.
    pub finished: Vec<Slab>,
    /// Whether those outlive their refinement, with the fields on all of them.
    pub keep_finished: bool,
    pub handlers: Handlers,
    /// Every this many slabs, counted from the last, keep their fields in this cycle.
    field_stride: usize,
    /// Rising times that no step passes over.
    stops: Vec<f64>,
}

impl Timeline {
    pub fn new(task: &Task) -> Self {
        let mesh = Rc::new(SlabMesh::planted(&task.mesh));
        let intervals = task.time.map_or(vec![Interval::STEADY], |time| {
            let at = |step: usize| time.end * (step as f64 / time.steps as f64);
            (0..time.steps).map(|step| Interval { start: at(step), end: at(step + 1) }).collect()
        });
        let slabs = intervals.into_iter().map(|interval| Slab::new(interval, mesh.clone())).collect();
        Self {
            slabs,
            finished: Vec::new(),
            keep_finished: false,
            handlers: Handlers::default(),
            field_stride: 1,
            stops: Vec::new(),
        }
    }

    /// From now on, steps end at these rising times.
    pub fn stop_at(&mut self, times: Vec<f64>) {
        self.stops = times;
        self.cut_steps();
    }

    fn cut_steps(&mut self) {
        if self.stops.is_empty() {
            return;
        }
        for slab in std::mem::take(&mut self.slabs) {
            let (Interval { mut start, end }, least) = (slab.interval, LEAST_CUT * slab.interval.end);
            for &time in &self.stops[self.stops.partition_point(|&time| time <= start)
                ..self.stops.partition_point(|&time| time < end)]
            {
                if time - start > least && end - time > least {
                    self.slabs.push(Slab::new(Interval { start, end: time }, slab.mesh.clone()));
                    start = time;
                }
            }
            self.slabs.push(Slab::new(Interval { start, end }, slab.mesh));
        }
    }

    /// Cuts the first steps where the data has pulses or waves that are short beside them. A step only sees the data's
    /// mean and slope. That is enough for a linear problem, but otherwise what u does within the step matters.
    pub fn follow_data(&mut self, model: &Model) {
        let (Some(end), formulas) = (model.end, model.law.formulas_in_time()) else { return };
        let (events, step) = (
            Integrator::new(&formulas).time_events(&model.bounds, end, MAX_EVENTS),
            self.slabs[0].interval.length(),
        );
        let close = events.windows(2).filter(|pair| pair[1] - pair[0] < 0.5 * step).flatten().copied();
        let mut times: Vec<f64> = self.slabs.iter().map(|slab| slab.interval.start).chain(close).collect();
        times.sort_unstable_by(f64::total_cmp);
        times.dedup_by(|time, before| *time - *before < 1e-9 * end);
        times.retain(|&time| time < (1.0 - 1e-9) * end);
        let (mesh, ends) = (self.slabs[0].mesh.clone(), times[1..].iter().chain([&end]));
        self.slabs = times
            .iter()
            .zip(ends)
            .map(|(&start, &end)| Slab::new(Interval { start, end }, mesh.clone()))
            .collect();
    }

    pub fn is_last(&self, index: usize) -> bool {
        index + 1 == self.slabs.len()
    }

    /// The mesh of the last finished cycle at the end time.
    pub fn end_handler(&mut self, model: &Model) -> Option<Rc<DofHandler>> {
        self.finished.last().map(|slab| self.handlers.get(model, &slab.mesh))
    }

    /// Lends a slab with its mesh unfolded, and with the end of the slab before if `with_start`.
    pub fn with_slab<T>(
        &mut self,
        model: &Model,
        index: usize,
        with_start: bool,
        work: impl FnOnce(&SolvedSlab) -> T,
    ) -> T {
        let (slab, before) = (
            &self.slabs[index],
            index.checked_sub(1).filter(|_| with_start).map(|before| &self.slabs[before]),
        );
        let handler = self.handlers.get(model, &slab.mesh);
        let before = before.map(|before| (self.handlers.get(model, &before.mesh), &before.solution.stages));
        work(&SolvedSlab {
            handler: &handler,
            interval: slab.interval,
            solution: &slab.solution,
            before: before.as_ref().map(|(handler, values)| Trace {
                handler,
                degree: model.method.degree,
                values,
            }),
            enriched: &slab.enriched,
            is_last: self.is_last(index),
        })
    }

    /// Takes the enriched solution through a slab, and stores it there if `is_needed`.
    pub fn enrich(
        &mut self,
        model: &Model,
        march: &mut EnrichedMarch,
        index: usize,
        is_needed: bool,
    ) -> Result<()> {
        let modes = self.with_slab(model, index, false, |solved| march.step(model, solved))?;
        if is_needed {
            self.slabs[index].enriched = modes;
        }
        if self.is_last(index) {
            march.finish();
        }
        Ok(())
    }

    /// Ends the work on a slab, once its estimates are stored. A large cycle drops most fields, unless they are to be written or to shape cells.
    pub fn close(&mut self, model: &Model, index: usize) {
        if self.is_last(index) {
            let keeps_all = self.keep_finished || model.method.refine == Refine::Anisotropic;
            let nodes: usize = self.slabs.iter().map(|slab| slab.dofs * model.field_count()).sum();
            self.field_stride = if keeps_all { 1 } else { nodes.div_ceil(MAX_STORED_NODES) };
        }
        self.slabs[index].enriched = Vec::new();
        if !(self.slabs.len() - 1 - index).is_multiple_of(self.field_stride) {
            self.slabs[index].drop_fields();
        }
    }

    /// Lets go of the finished cycle, once the next one is laid out.
    pub fn start_cycle(&mut self) -> Result<()> {
        let unchanged =
            |(old, new): (&Slab, &Slab)| Rc::ptr_eq(&old.mesh, &new.mesh) && old.interval == new.interval;
        if self.finished.iter().zip(&self.slabs).all(unchanged) {
            return Err(Halt::Indivisible.into());
        }
        self.cut_steps();
        if !self.keep_finished {
            self.finished = Vec::new();
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        let slabs = || self.slabs.iter().chain(&self.finished);
        let forest = |slab: &Slab| {
            if let SlabMesh::Leaves(forest, _) = &*slab.mesh { Some(forest.borrow().bytes()) } else { None }
        };
        slabs().map(Slab::bytes).sum::<usize>() + slabs().find_map(forest).unwrap_or(0)
    }
}
