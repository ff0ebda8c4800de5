//! Text → expression → derivatives → batched evaluation.

mod cancel;
mod derivative;
pub(crate) mod enclosure;
mod expr;
mod extent;
pub(crate) mod features;
mod graph;
pub(crate) mod lanes;
mod lookup;
mod machine;
mod operation;
mod print;
mod program;
pub(crate) mod ranges;
mod separate;
pub(crate) mod shape;
mod simplify;
mod syntax;
mod unknowns;
mod variable;

#[cfg(test)]
pub(crate) mod tests;

pub use expr::{Expr, NamedExpr};
pub use lookup::LookupTable;
pub use program::Program;
pub use separate::Separated;
pub use syntax::{RegionNames, Scope, is_built_in, mathml, parameters_used, parse, parse_with_warnings};
pub use unknowns::Summands;
pub use variable::{Derivative, Site, Variable};
