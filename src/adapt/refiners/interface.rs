//! What the cycle asks of a refiner.

use crate::Result;
use crate::adapt::timeline::Timeline;
use crate::solve::Model;

/// What the next cycle is for.
#[derive(Clone, Copy)]
pub struct Aim {
    /// The share of the present error that may remain, if there is a tolerance.
    pub wanted: Option<f64>,
    /// Coarsening is only safe while the error falls; otherwise it may be what undoes each refinement.
    pub coarsen: bool,
    /// How much more a step's indicator counts than a cell's.
    pub step_weight: f64,
    /// The share of the indicators that the last cycle left over.
    pub progress: f64,
    /// Whether the indicators are mere rounding errors.
    pub is_noise: bool,
    /// Whether the error needs no confirming.
    pub error_is_known: bool,
    /// Whether the goal is itself an error. Its indicators then behave like its square, and its dual solution shows
    /// the cells and not the problem.
    pub goal_is_error: bool,
}

pub trait Refiner {
    /// Appends to the timeline's slabs those that follow from some finished ones, from `first` on. Returns the index of
    /// the first that is left, which is `first` itself if it declines. Without an aim, everything is to be refined.
    fn refine(
        &mut self,
        model: &Model,
        aim: Option<Aim>,
        timeline: &mut Timeline,
        first: usize,
    ) -> Result<usize>;
}
