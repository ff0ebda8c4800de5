//! A checked problem, with parameters substituted and defaults filled in.

use crate::adapt::Task;
use crate::physics::Transport;

#[derive(Debug, Clone)]
pub struct Compiled {
    pub task: Task,
    /// For each species, the model as the file states it, for checking, describing and drawing it.
    /// A flow that carries nothing has one all the same, with the flow's boundary entries.
    pub equations: Vec<Transport>,
    /// Their names; empty if the file has no `species`.
    pub species: Vec<String>,
    /// For each goal, a phrase such as "the value of u at (0.5, 0)".
    pub goals_in_words: Vec<String>,
    pub warnings: Vec<String>,
    /// What was derived from the exact solution.
    pub notes: Vec<String>,
}
