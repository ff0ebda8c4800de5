//! What is stored for each time slab. Meshes are kept small, and unfolded when the march reaches them.

use super::packed::Packed;
use crate::estimate::{Deferred, Indicators, SlabEstimate};
use crate::fem::Interval;
use crate::mesh::{Forest, Grid, Leaves, Mesh};
use crate::solve::{DofHandler, Model, Solution};
use std::cell::RefCell;
use std::rc::Rc;

/// Slabs with the same mesh share it.
pub enum SlabMesh<const D: usize> {
    Leaves(Rc<RefCell<Forest<D>>>, Leaves),
    /// A mesh outside any forest, with its family of grids.
    Free(Mesh<D>, u32),
}

impl<const D: usize> SlabMesh<D> {
    /// The mesh as the roots of a new forest.
    pub fn planted(mesh: &Mesh<D>) -> Self {
        let forest = Forest::new(mesh);
        let roots = forest.roots();
        Self::Leaves(Rc::new(RefCell::new(forest)), roots)
    }

    pub fn grid(&self) -> Grid<D> {
        match self {
            Self::Leaves(forest, leaves) => forest.borrow().grid(leaves),
            Self::Free(mesh, family) => Grid::alone(mesh.clone(), *family),
        }
    }

    pub fn cell_count(&self) -> usize {
        match self {
            Self::Leaves(_, leaves) => leaves.count(),
            Self::Free(mesh, _) => mesh.cell_count(),
        }
    }

    /// What a mesh outside any forest takes.
    pub fn own_bytes(&self) -> usize {
        if let Self::Free(mesh, _) = self { 8 * D * mesh.vertices.len() + 6 * mesh.cells.len() } else { 0 }
    }

    pub fn family(&self) -> u32 {
        match self {
            Self::Leaves(forest, _) => forest.borrow().family(),
            Self::Free(_, family) => *family,
        }
    }
}

pub struct Slab<const D: usize> {
    pub interval: Interval,
    pub mesh: Rc<SlabMesh<D>>,
    pub solution: Solution,
    /// The nodes of the first field, and the unknowns of all fields and stages.
    pub dofs: usize,
    pub unknowns: usize,
    pub least_size: f64,
    /// For each field, the modes of the enriched solution, until the estimate has used them.
    pub(super) enriched: Vec<Vec<f64>>,
    /// For each field, the dual solution's mean over the slab at the primal nodes, in multiples of `dual_unit`.
    pub dual: Vec<Vec<f32>>,
    pub dual_unit: f64,
    /// Signed, for each cell.
    pub indicators: Packed,
    time_indicator: f64,
    /// For each cell, the bound on errors of unknown sign; empty where that is negligible.
    bounds: Packed,
    /// The deferred bounds of the cells and of the step. They have their factors once the cycle is finished.
    deferred: Vec<(Packed, f64)>,
    /// The indicators of the cells and of the step that steer instead, if there are any.
    steering: Option<(Packed, f64)>,
}

impl<const D: usize> Slab<D> {
    pub fn new(interval: Interval, mesh: Rc<SlabMesh<D>>) -> Self {
        Self {
            interval,
            mesh,
            solution: Solution::default(),
            dofs: 0,
            unknowns: 0,
            least_size: 0.0,
            enriched: Vec::new(),
            dual: Vec::new(),
            dual_unit: 1.0,
            indicators: Packed::default(),
            time_indicator: 0.0,
            bounds: Packed::default(),
            deferred: Vec::new(),
            steering: None,
        }
    }

    /// The first field at the slab's end.
    pub fn end_values(&self) -> &[f64] {
        let stages = &self.solution.stages[0];
        &stages[stages.len() - self.dofs..]
    }

    pub(super) fn record(&mut self, estimate: SlabEstimate) {
        let Indicators { space, time, .. } = &estimate.indicators;
        let matters = estimate.bounds.iter().sum::<f64>()
            > 1e-3 * space.iter().map(|indicator| indicator.abs()).sum::<f64>();
        (self.indicators, self.time_indicator) = (Packed::new(space), *time);
        self.bounds = if matters { Packed::new(&estimate.bounds) } else { Packed::default() };
        self.deferred =
            estimate.deferred.iter().map(|Deferred { cells, step }| (Packed::new(cells), *step)).collect();
        self.deferred.iter_mut().for_each(|(cells, _)| cells.halve());
        self.steering = estimate.steering.map(|own| (Packed::new(&own.space), own.time));
        (self.dual, self.enriched) = (estimate.dual, Vec::new());
    }

    /// Keeps only what marking by bisection needs.
    pub(super) fn drop_fields(&mut self) {
        let sizes =
            (0..self.mesh.cell_count()).map(|cell| self.indicators.get(cell).abs() + self.bounds.get(cell));
        self.indicators = Packed::new(&sizes.collect::<Vec<_>>());
        self.indicators.halve();
        self.steering.iter_mut().for_each(|(cells, _)| cells.halve());
        (self.solution, self.dual, self.bounds) = Default::default();
    }

    pub fn has_fields(&self) -> bool {
        !self.solution.stages.is_empty()
    }

    /// Multiplies the dual solution and all that is weighed with it by `slope`, and the deferred bounds by their factors.
    pub(super) fn conclude(&mut self, slope: f64, factors: &[f64]) {
        [&mut self.dual_unit, &mut self.indicators.unit, &mut self.time_indicator]
            .into_iter()
            .for_each(|value| *value *= slope);
        self.bounds.unit *= slope.abs();
        for ((cells, step), factor) in self.deferred.iter_mut().zip(factors) {
            [&mut cells.unit, step].into_iter().for_each(|value| *value *= factor * slope.abs());
        }
    }

    /// How much there is to gain from refining a cell.
    #[inline]
    pub fn cell_priority(&self, cell: usize) -> f64 {
        let deferred = || self.deferred.iter().map(|(cells, _)| cells.get(cell)).sum::<f64>();
        match &self.steering {
            Some((cells, _)) => cells.get(cell),
            None => self.indicators.get(cell).abs() + self.bounds.get(cell) + deferred(),
        }
    }

    /// How much there is to gain from halving the step.
    pub fn step_priority(&self) -> f64 {
        let deferred: f64 = self.deferred.iter().map(|(_, step)| step).sum();
        self.steering.as_ref().map_or(self.time_indicator.abs() + deferred, |&(_, step)| step)
    }

    pub fn bytes(&self) -> usize {
        let doubles: usize = self.solution.stages.iter().chain(&self.enriched).map(Vec::len).sum();
        let singles: usize = self.solution.crosswind.iter().chain(&self.dual).map(Vec::len).sum();
        let packed =
            [&self.indicators, &self.bounds].into_iter().chain(self.deferred.iter().map(|(cells, _)| cells));
        size_of::<Self>()
            + 8 * doubles
            + 4 * singles
            + packed.map(Packed::bytes).sum::<usize>()
            + self.mesh.own_bytes() / Rc::strong_count(&self.mesh)
    }
}

/// The last two meshes that were unfolded: a slab's and its neighbour's.
#[derive(Default)]
pub struct Handlers<const D: usize>(Vec<(Rc<SlabMesh<D>>, Rc<DofHandler<D>>)>);

impl<const D: usize> Handlers<D> {
    pub fn get(&mut self, model: &Model<D>, mesh: &Rc<SlabMesh<D>>) -> Rc<DofHandler<D>> {
        let known =
            self.0.iter().position(|(known, _)| Rc::ptr_eq(known, mesh)).map(|index| self.0.remove(index).1);
        self.0.truncate(1);
        let handler = known.unwrap_or_else(|| Rc::new(DofHandler::new(mesh.grid(), &model.law)));
        self.0.insert(0, (mesh.clone(), handler.clone()));
        handler
    }
}
