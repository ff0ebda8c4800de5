//! A checked problem, with parameters substituted and defaults filled in.

use crate::adapt::Task;
use crate::mesh::Point;
use crate::physics::Transport;

#[derive(Debug, Clone)]
pub enum AnyDimension {
    One(Compiled<1>),
    Two(Compiled<2>),
    Three(Compiled<3>),
}

#[derive(Debug, Clone)]
pub struct Compiled<const D: usize> {
    pub task: Task<D>,
    /// The model as the file states it, for describing and drawing it.
    pub equation: Transport,
    /// A phrase such as "the value of u at (0.5, 0)".
    pub goal_in_words: String,
    pub probes: Vec<Point<D>>,
    pub warnings: Vec<String>,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
}
