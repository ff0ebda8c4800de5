//! The slabs of the present cycle and of the last finished one.

use super::slab::{Handlers, Slab, SlabMesh};
use super::task::Task;
use crate::estimate::{EnrichedMarch, SlabEstimate, SolvedSlab};
use crate::fem::Interval;
use crate::solve::{DofHandler, Model, Refine, Trace};
use crate::{Error, Result};
use std::rc::Rc;

/// A large cycle keeps its fields on about this many nodes, over all slabs.
const KEPT_NODES: usize = 500_000;

pub struct Timeline<const D: usize> {
    /// The slabs being solved, or those of the next cycle as far as they are laid out.
    pub slabs: Vec<Slab<D>>,
    /// The slabs of the last finished cycle.
    pub finished: Vec<Slab<D>>,
    /// Whether those outlive their refinement, with the fields on all of them.
    pub keep_finished: bool,
    pub handlers: Handlers<D>,
    /// Every this many slabs, counted from the last, keep their fields in this cycle.
    field_stride: usize,
}

impl<const D: usize> Timeline<D> {
    pub fn new(task: &Task<D>) -> Self {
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
        }
    }

    pub fn is_last(&self, index: usize) -> bool {
        index + 1 == self.slabs.len()
    }

    /// The mesh of the last finished cycle at the end time.
    pub fn end_handler(&mut self, model: &Model<D>) -> Option<Rc<DofHandler<D>>> {
        self.finished.last().map(|slab| self.handlers.get(model, &slab.mesh))
    }

    /// Lends a slab with its mesh unfolded, and with the end of the slab before if `with_start`.
    pub fn with_slab<T>(
        &mut self,
        model: &Model<D>,
        index: usize,
        with_start: bool,
        work: impl FnOnce(&SolvedSlab<D>) -> T,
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
        model: &Model<D>,
        march: &mut EnrichedMarch<D>,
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

    /// Stores a slab's estimate. A large cycle drops most fields, unless they are to be written or to shape cells.
    pub fn record(&mut self, model: &Model<D>, index: usize, estimate: SlabEstimate) {
        if self.is_last(index) {
            let keeps_all = self.keep_finished || model.method.refine == Refine::Anisotropic;
            let nodes: usize = self.slabs.iter().map(|slab| slab.dofs * model.field_count()).sum();
            self.field_stride = if keeps_all { 1 } else { nodes.div_ceil(KEPT_NODES) };
        }
        self.slabs[index].record(estimate);
        if !(self.slabs.len() - 1 - index).is_multiple_of(self.field_stride) {
            self.slabs[index].drop_fields();
        }
    }

    /// Lets go of the finished cycle, once the next one is laid out.
    pub fn start_cycle(&mut self) -> Result<()> {
        let unchanged = |(old, new): (&Slab<D>, &Slab<D>)| {
            Rc::ptr_eq(&old.mesh, &new.mesh) && old.interval == new.interval
        };
        if self.finished.iter().zip(&self.slabs).all(unchanged) {
            return Err(Error::Failed(
                "the cells or steps that hold the error are as small as rounding allows; the goal may be infinite, \
                 as a flux is beside a jump of the boundary value. Smooth the data or loosen the tolerance".into(),
            ));
        }
        if !self.keep_finished {
            self.finished = Vec::new();
        }
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        let slabs = || self.slabs.iter().chain(&self.finished);
        let forest = |slab: &Slab<D>| {
            if let SlabMesh::Leaves(forest, _) = &*slab.mesh { Some(forest.borrow().bytes()) } else { None }
        };
        slabs().map(Slab::bytes).sum::<usize>() + slabs().find_map(forest).unwrap_or(0)
    }
}
