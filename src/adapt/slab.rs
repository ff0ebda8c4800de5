//! What is stored for each time slab. Meshes are kept small, and unfolded when the march reaches them.

use super::packed::Packed;
use crate::estimate::{Indicators, SlabEstimate};
use crate::fem::Interval;
use crate::mesh::{Forest, Grid, Leaves, Mesh};
use crate::transport::{Level, Model};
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
    /// u_h at each stage; the last is the slab's end.
    pub stages: Vec<f64>,
    pub dofs: usize,
    pub least_size: f64,
    pub(super) crosswind: Vec<f32>,
    pub(super) enriched: Vec<f64>,
    /// The dual solution's mean over the slab, at the primal nodes, in multiples of `dual_unit`.
    pub dual: Vec<f32>,
    pub dual_unit: f64,
    /// Signed, for each cell.
    pub indicators: Packed,
    pub time_indicator: f64,
    /// For each cell, the error of unknown sign; empty where that is negligible.
    pub doubts: Packed,
    /// What the cells and the step mix into a local goal; once the cycle is finished, the doubt that this casts.
    dissipation: (Packed, f64),
    /// The residual indicators of the cells and of the step, where they steer instead.
    standard: Option<(Packed, f64)>,
}

impl<const D: usize> Slab<D> {
    pub fn new(interval: Interval, mesh: Rc<SlabMesh<D>>) -> Self {
        Self {
            interval,
            mesh,
            stages: Vec::new(),
            dofs: 0,
            least_size: 0.0,
            crosswind: Vec::new(),
            enriched: Vec::new(),
            dual: Vec::new(),
            dual_unit: 1.0,
            indicators: Packed::default(),
            time_indicator: 0.0,
            doubts: Packed::default(),
            dissipation: Default::default(),
            standard: None,
        }
    }

    /// u_h at the slab's end.
    pub fn end_values(&self) -> &[f64] {
        &self.stages[self.stages.len() - self.dofs..]
    }

    pub(super) fn record(&mut self, estimate: SlabEstimate) {
        let Indicators { space, time, .. } = &estimate.indicators;
        let matters = estimate.doubts.iter().sum::<f64>()
            > 1e-3 * space.iter().map(|indicator| indicator.abs()).sum::<f64>();
        (self.indicators, self.time_indicator) = (Packed::new(space), *time);
        self.doubts = if matters { Packed::new(&estimate.doubts) } else { Packed::default() };
        self.dissipation = (Packed::new(&estimate.dissipation.cells), estimate.dissipation.step);
        self.dissipation.0.halve();
        self.standard = estimate.standard.map(|standard| (Packed::new(&standard.space), standard.time));
        (self.dual, self.enriched) = (estimate.dual, Vec::new());
    }

    /// Keeps only what marking by bisection needs.
    pub(super) fn drop_fields(&mut self) {
        let sizes =
            (0..self.mesh.cell_count()).map(|cell| self.indicators.get(cell).abs() + self.doubts.get(cell));
        self.indicators = Packed::new(&sizes.collect::<Vec<_>>());
        self.indicators.halve();
        self.standard.iter_mut().for_each(|(cells, _)| cells.halve());
        (self.stages, self.dual, self.doubts) = Default::default();
    }

    pub fn has_fields(&self) -> bool {
        !self.stages.is_empty()
    }

    /// Multiplies the dual solution, and all that is weighed with it.
    pub(super) fn scale_dual(&mut self, factor: f64) {
        for value in
            [&mut self.dual_unit, &mut self.indicators.unit, &mut self.time_indicator, &mut self.doubts.unit]
        {
            *value *= factor;
        }
    }

    pub(super) fn weigh_dissipation(&mut self, rate: f64) {
        self.dissipation.0.unit *= rate;
        self.dissipation.1 *= rate;
    }

    /// How much there is to gain from refining a cell.
    #[inline]
    pub fn cell_priority(&self, cell: usize) -> f64 {
        match &self.standard {
            Some((cells, _)) => cells.get(cell),
            None => self.indicators.get(cell).abs() + self.doubts.get(cell) + self.dissipation.0.get(cell),
        }
    }

    /// How much there is to gain from halving the step.
    pub fn step_priority(&self) -> f64 {
        self.standard.as_ref().map_or(self.time_indicator.abs() + self.dissipation.1, |&(_, step)| step)
    }

    pub fn bytes(&self) -> usize {
        size_of::<Self>()
            + 8 * (self.stages.len() + self.enriched.len())
            + 4 * (self.crosswind.len() + self.dual.len())
            + self.indicators.bytes()
            + self.doubts.bytes()
            + self.dissipation.0.bytes()
            + self.mesh.own_bytes() / Rc::strong_count(&self.mesh)
    }
}

/// The last two meshes that were unfolded: a slab's and its neighbour's.
#[derive(Default)]
pub struct Levels<const D: usize>(Vec<(Rc<SlabMesh<D>>, Rc<Level<D>>)>);

impl<const D: usize> Levels<D> {
    pub fn get(&mut self, model: &Model<D>, mesh: &Rc<SlabMesh<D>>) -> Rc<Level<D>> {
        let known =
            self.0.iter().position(|(known, _)| Rc::ptr_eq(known, mesh)).map(|index| self.0.remove(index).1);
        self.0.truncate(1);
        let level = known.unwrap_or_else(|| Rc::new(Level::new(mesh.grid(), &model.boundary)));
        self.0.insert(0, (mesh.clone(), level.clone()));
        level
    }
}
