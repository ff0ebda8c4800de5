//! Text → expression → derivatives → batched evaluation.

mod derivative;
pub(crate) mod enclosure;
mod expr;
pub(crate) mod features;
mod graph;
pub(crate) mod lanes;
mod machine;
mod operation;
mod print;
mod program;
mod separate;
pub(crate) mod shape;
mod simplify;
mod solution;
pub(crate) mod survey;
mod syntax;

#[cfg(test)]
pub(crate) mod tests;

pub use expr::{Expr, Field};
pub use operation::Variable;

pub use program::Program;
pub use separate::Separated;
pub use syntax::{Scope, mathml, parameters_used, parse};
