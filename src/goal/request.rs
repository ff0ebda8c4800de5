//! A goal as the problem file asks for it, with its formulas read and its names looked up.

use crate::choice::choice;
use crate::formula::{Expr, NamedExpr};
use crate::law::BoundaryPart;
use crate::mesh::Point;

choice! {
    /// The time that the goal refers to.
    pub enum When {
        /// At the end time.
        End,
        /// Integrated over time.
        All,
    }

    /// What stands for u in the L² error.
    pub enum ErrorFrom {
        /// The exact solution.
        Exact,
        /// A solution of higher order.
        Enriched,
    }
}

/// Each type of goal takes the fields that its definition lists.
#[derive(Debug, Clone)]
pub struct Request<const D: usize> {
    /// Where it stands in the file.
    pub path: String,
    /// The first field, unless the file says otherwise.
    pub of: NamedExpr,
    /// The `where` of a goal that integrates only where a condition holds.
    pub condition: Option<NamedExpr>,
    /// The part of the boundary, if the goal lies on one.
    pub part: Option<BoundaryPart>,
    pub at: Option<Point<D>>,
    pub radius: f64,
    pub from: Option<ErrorFrom>,
    pub when: When,
    pub reference: Option<f64>,
    pub wording: GoalWording,
}

/// The same in the author's words.
#[derive(Debug, Clone, Default)]
pub struct GoalWording {
    pub of: String,
    /// A phrase such as "the part of the domain where x < 1" or "the boundary “left”".
    pub place: String,
}

impl<const D: usize> Request<D> {
    /// `of` where the condition holds, and 0 elsewhere.
    pub fn integrand(&self) -> NamedExpr {
        let Some(condition) = &self.condition else { return self.of.clone() };
        self.of.with(Expr::select(condition.expr.clone(), self.of.expr.clone(), Expr::zero()))
    }
}
