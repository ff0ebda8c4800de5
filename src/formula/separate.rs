//! Splits a formula into products of a function of time and a function of space.

use super::{Expr, Variable};

/// Σ a(t) g(x) + rest(x, t)
#[derive(Debug, Clone)]
pub struct Separated {
    /// The pairs (a, g); a = 1 for a steady part.
    pub terms: Vec<(Expr, Expr)>,
    pub rest: Expr,
}

impl Expr {
    pub fn separate_time(&self) -> Separated {
        if self.depends_on(Variable::Time) {
            return Separated { terms: Vec::new(), rest: self.clone() };
        }
        Separated { terms: vec![(Self::constant(1.0), self.clone())], rest: Self::constant(0.0) }
    }
}
