//! What is stored for each time slab. Meshes are kept small, and unfolded when the march reaches them.

use super::priorities::Priorities;
use crate::estimate::SlabEstimate;
use crate::fem::Interval;
use crate::mesh::{Forest, Grid, Leaves, Mesh};
use crate::solve::{DofHandler, Model, Solution};
use std::cell::RefCell;
use std::rc::Rc;

/// Slabs with the same mesh share it.
pub enum SlabMesh {
    Leaves(Rc<RefCell<Forest>>, Leaves),
    /// A mesh outside any forest, with its family of grids.
    Free(Mesh, u32),
}

impl SlabMesh {
    /// The mesh as the roots of a new forest.
    pub fn planted(mesh: &Mesh) -> Self {
        let forest = Forest::new(mesh);
        let roots = forest.roots();
        Self::Leaves(Rc::new(RefCell::new(forest)), roots)
    }

    pub fn grid(&self) -> Grid {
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
        if let Self::Free(mesh, _) = self {
            size_of_val(&mesh.vertices[..]) + 6 * mesh.cells.len()
        } else {
            0
        }
    }

    pub fn family(&self) -> u32 {
        match self {
            Self::Leaves(forest, _) => forest.borrow().family(),
            Self::Free(_, family) => *family,
        }
    }
}

pub struct Slab {
    pub interval: Interval,
    pub mesh: Rc<SlabMesh>,
    pub solution: Solution,
    /// The nodes of the first field, and the unknowns of all fields and stages.
    pub dofs: usize,
    pub unknowns: usize,
    pub least_size: f64,
    /// For each field, the modes of the enriched solution, until the estimate has used them.
    pub(super) enriched: Vec<Vec<f64>>,
    /// For each field, the dual solution's mean over the slab at the primal nodes, in multiples of `dual_unit`.
    /// Those of further goals follow, in units of their own.
    pub dual: Vec<Vec<f32>>,
    pub dual_unit: f64,
    /// For each goal, and for curves that steer the mesh.
    pub priorities: Vec<Priorities>,
}

impl Slab {
    pub fn new(interval: Interval, mesh: Rc<SlabMesh>) -> Self {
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
            priorities: Vec::new(),
        }
    }

    /// Takes the estimate of the next goal, or none if that has ended before the slab.
    pub(super) fn record(&mut self, estimate: Option<SlabEstimate>) {
        self.priorities.push(estimate.as_ref().map(Priorities::new).unwrap_or_default());
        match estimate {
            Some(estimate) => self.dual.extend(estimate.dual),
            None if self.dual.is_empty() => {
                self.dual = vec![vec![0.0; self.dofs]; self.solution.stages.len()]
            }
            None => {}
        }
    }

    /// Keeps only what marking by bisection needs.
    pub(super) fn drop_fields(&mut self) {
        self.priorities.iter_mut().for_each(|own| own.shrink(self.mesh.cell_count()));
        (self.solution, self.dual) = Default::default();
    }

    pub fn has_fields(&self) -> bool {
        !self.solution.stages.is_empty()
    }

    /// How much there is to gain from refining a cell.
    #[inline]
    pub fn cell_priority(&self, cell: usize) -> f64 {
        self.priorities.iter().map(|own| own.of_cell(cell)).sum()
    }

    /// How much there is to gain from halving the step.
    pub fn step_priority(&self) -> f64 {
        self.priorities.iter().map(Priorities::of_step).sum()
    }

    pub fn bytes(&self) -> usize {
        let doubles: usize = self.solution.stages.iter().chain(&self.enriched).map(Vec::len).sum();
        let singles: usize = self.solution.crosswind.iter().chain(&self.dual).map(Vec::len).sum();
        size_of::<Self>()
            + 8 * doubles
            + 4 * singles
            + self.priorities.iter().map(Priorities::bytes).sum::<usize>()
            + self.mesh.own_bytes() / Rc::strong_count(&self.mesh)
    }
}

/// The last two meshes that were unfolded: a slab's and its neighbour's.
#[derive(Default)]
pub struct Handlers(Vec<(Rc<SlabMesh>, Rc<DofHandler>)>);

impl Handlers {
    pub fn get(&mut self, model: &Model, mesh: &Rc<SlabMesh>) -> Rc<DofHandler> {
        let known =
            self.0.iter().position(|(known, _)| Rc::ptr_eq(known, mesh)).map(|index| self.0.remove(index).1);
        self.0.truncate(1);
        let handler = known.unwrap_or_else(|| Rc::new(DofHandler::new(mesh.grid(), &model.law)));
        self.0.insert(0, (mesh.clone(), handler.clone()));
        handler
    }
}
