//! Text → expression → derivatives → batched evaluation.

mod derivative;
mod expr;
mod graph;
mod lanes;
mod operation;
mod print;
mod program;
mod separate;
mod simplify;
mod solution;
mod syntax;

pub use expr::{Expr, Field};
pub use operation::Variable;
pub use program::Program;
pub use separate::Separated;
pub use syntax::{Scope, mathml, parameters_used, parse};
