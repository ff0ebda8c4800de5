//! How large the next cells and steps are.
//!
//! The least error for a given work leaves every cell of every slab with the same indicator, the `level`. A step
//! is halved if that gains more than as many cells would. The level is the one that is predicted to cut the
//! error by the cycle's stride, within bounds on how the work may change.

use super::vertex_model::VertexModel;
use super::windows::MESH_COST;
use crate::adapt::refiners::Aim;
use crate::adapt::slab::Slab;

/// In one cycle, a length is divided by at most this,
const MOST_REFINEMENT: f64 = 6.0;
/// and multiplied by at most this.
const MOST_COARSENING: f64 = 3.0;
/// While the error is not falling, a cell's area is multiplied by no more than this.
const WARY_COARSENING: f64 = 1.5;

/// A cycle aims at the error that this factor on all lengths would leave,
const STRIDE: f64 = 0.63;
/// but at no less than the first share, which high degrees could only reach on resolved solutions, and at no more
/// than the second, so that two cycles differ enough to check each other.
const LONGEST_STRIDE: f64 = 1.0 / 16.0;
const SHORTEST_STRIDE: f64 = 0.5;

/// The work may shrink to the first factor or grow to the second.
const LEAST_GROWTH: f64 = 0.3;
const MOST_GROWTH: f64 = 2.0;
/// After a cycle that left more than this share of the indicators, it must grow by the factor below.
const STALLED: f64 = 0.7;
const STALLED_GROWTH: f64 = 1.7;

/// Where the solution is not resolved, the error falls only with this power of the size.
const ROUGH_ORDER: f64 = 1.5;
/// The roughness at which the order is halfway there.
const ROUGH: f64 = 0.07;

/// Windows with fewer slabs than this keep their steps.
const LEAST_JOINED: usize = 8;

/// Slabs that will share a mesh.
pub struct Window<'a> {
    pub slabs: &'a [Slab],
    pub vertices: Vec<VertexModel>,
    /// For each vertex: the logarithm of the indicator per cell and slab once the cells are reshaped, and the
    /// power of their size with which it falls.
    errors: Vec<(f64, f64)>,
}

impl<'a> Window<'a> {
    pub fn new(slabs: &'a [Slab], vertices: Vec<VertexModel>, order: f64) -> Self {
        let error = |local: &VertexModel| {
            let per_cell =
                local.error * local.stretch.gain / (local.cells * (slabs.len() as f64 + MESH_COST));
            let smoothness = 1.0 / (1.0 + (local.roughness / ROUGH).powi(2));
            (per_cell.max(f64::MIN_POSITIVE).ln(), ROUGH_ORDER + (order - ROUGH_ORDER) * smoothness)
        };
        Self { slabs, errors: vertices.iter().map(error).collect(), vertices }
    }
}

pub struct Plan<'a> {
    pub windows: Vec<Window<'a>>,
    /// The powers of cell size and step length with which the error of a smooth solution falls.
    order: f64,
    step_order: f64,
    aim: Aim,
    /// The logarithm of the indicator that each cell is to have.
    level: f64,
}

impl<'a> Plan<'a> {
    pub fn new(windows: Vec<Window<'a>>, [order, step_order]: [f64; 2], aim: Aim) -> Self {
        let (mut work, mut error) = (0.0, 0.0);
        for Window { slabs, vertices, .. } in &windows {
            work += slabs[0].mesh.cell_count() as f64 * (slabs.len() as f64 + MESH_COST);
            error += vertices.iter().map(|local| local.error).sum::<f64>();
            error += aim.step_weight * slabs.iter().map(Slab::step_priority).sum::<f64>();
        }
        // A tolerance is approached in equal strides.
        let longest = STRIDE.powf(order).max(LONGEST_STRIDE);
        let stride = aim.wanted.filter(|&wanted| wanted > 0.0).map_or(longest, |wanted| {
            let wanted = wanted.min(SHORTEST_STRIDE);
            wanted.powf(1.0 / wanted.log(longest).ceil())
        });
        let least_growth = if aim.progress > STALLED { STALLED_GROWTH } else { LEAST_GROWTH };

        let mut plan = Self { windows, order, step_order, aim, level: 0.0 };
        let (mut fine, mut coarse) = ((error / work).ln() - 40.0, (error / work).ln() + 10.0);
        while coarse - fine > 0.1 {
            plan.level = 0.5 * (fine + coarse);
            let (new_work, new_error) = plan.predict();
            let is_enough = new_error < stride * error && new_work > least_growth * work;
            *(if is_enough || new_work > MOST_GROWTH * work { &mut fine } else { &mut coarse }) = plan.level;
        }
        Self { level: 0.5 * (fine + coarse), ..plan }
    }

    /// The logarithm of the factor on a vertex's size, and the order that holds for it. Assuming the full order
    /// when coarsening keeps a layer that has been found.
    fn log_size(&self, window: &Window, vertex: usize) -> (f64, f64) {
        let (error, order) = window.errors[vertex];
        let order = if error > self.level { order } else { self.order };
        ((self.level - error) / (order + 2.0), order)
    }

    /// The factors on lengths along the axis of a vertex's stretch, and across it.
    pub fn factors(&self, window: &Window, vertex: usize) -> [f64; 2] {
        let (squeeze, mut size) =
            (window.vertices[vertex].stretch.squeeze, self.log_size(window, vertex).0.exp());
        if !self.aim.coarsen {
            size = size.min(WARY_COARSENING.sqrt());
        }
        let short = (size * squeeze).clamp(1.0 / MOST_REFINEMENT, MOST_COARSENING);
        [short, (short / (squeeze * squeeze)).min(MOST_COARSENING)]
    }

    pub fn cell_count(&self, window: &Window) -> f64 {
        let count = |(vertex, local): (usize, &VertexModel)| {
            local.cells / self.factors(window, vertex).iter().product::<f64>()
        };
        window.vertices.iter().enumerate().map(count).sum()
    }

    /// How often to halve the step of a slab with this many cells.
    pub fn halvings(&self, slab: &Slab, cells: f64) -> u32 {
        let gain = self.step_gain(slab, cells);
        u32::from(gain > 1.0) + u32::from(gain > (self.step_order + 1.0).exp2())
    }

    /// What halving a step gains, against as many more cells. One more cell gains order / 2 times the level.
    fn step_gain(&self, slab: &Slab, cells: f64) -> f64 {
        self.aim.step_weight * slab.step_priority() / (0.5 * self.order * self.level.exp() * cells)
    }

    /// Whether all steps of a window are so far from worth halving that they may be joined in pairs.
    pub fn joins_steps(&self, window: &Window, cells: f64) -> bool {
        let is_cheap = |slab| self.step_gain(slab, cells) * (self.step_order - 1.0).exp2() < 1.0;
        self.aim.coarsen && window.slabs.len() >= LEAST_JOINED && window.slabs.iter().all(is_cheap)
    }

    /// Work and error. The bound on refinement is left out of the error: what it holds back in this cycle is no
    /// reason to refine elsewhere.
    fn predict(&self) -> (f64, f64) {
        let (mut work, mut error) = (0.0, 0.0);
        for window in &self.windows {
            for (vertex, local) in window.vertices.iter().enumerate() {
                let (log_size, order) = self.log_size(window, vertex);
                let factor = (order * log_size.min(MOST_COARSENING.ln())).exp();
                error += local.error * local.stretch.gain * factor;
            }
            let cells = self.cell_count(window);
            work += cells * MESH_COST;
            for slab in window.slabs {
                let halvings = f64::from(self.halvings(slab, cells));
                work += cells * halvings.exp2();
                error += self.aim.step_weight * slab.step_priority() * (-self.step_order * halvings).exp2();
            }
        }
        (work, error)
    }
}
