//! A goal as the problem file asks for it, with its formulas read and its names looked up.

use super::{Event, Goal, GoalType};
use crate::Result;
use crate::choice::choice;
use crate::formula::{Derivative, Expr, NamedExpr, Variable};
use crate::law::{BoundaryPart, Law, UNBOUNDED};
use crate::mesh::Point;

choice! {
    /// The time that the goal refers to.
    pub enum When {
        /// At the end time.
        End,
        /// Integrated over time.
        All,
        /// The largest value over time.
        Max,
        /// The first time at which the quantity has the value `reaches`.
        First,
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
pub struct Request {
    /// Where it stands in the file.
    pub path: String,
    /// Its name, if it is one of several.
    pub name: Option<String>,
    pub kind: GoalType,
    /// The first field, unless the file says otherwise.
    pub of: NamedExpr,
    /// The `where` of a goal that integrates only where a condition holds.
    pub condition: Option<NamedExpr>,
    /// The part of the boundary, if the goal lies on one.
    pub part: Option<BoundaryPart>,
    pub at: Option<Point>,
    pub radius: f64,
    pub direction: Option<Point>,
    pub total: Option<bool>,
    pub from: Option<ErrorFrom>,
    pub when: When,
    pub reaches: Option<f64>,
    /// Its own absolute and relative tolerance. If either is given, they replace those of the run.
    pub tolerances: [Option<f64>; 2],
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

impl Request {
    /// Makes the goal, or says what is wrong with the request.
    pub fn build(&self, law: &Law) -> Result<Box<dyn Goal>> {
        (self.kind.definition().build)(self, law)
    }

    /// The field that `of` is, unless that is a formula.
    pub fn field(&self) -> Option<usize> {
        let field = self.of.expr.field_variables().next()?.field()?;
        (self.of.expr == Expr::variable(Variable::Field(field, Derivative::Value))).then_some(field)
    }

    /// The bounds of `of`, as far as they are known.
    pub fn bounds(&self, law: &Law) -> [f64; 2] {
        self.field().map_or(UNBOUNDED, |field| law.fields[field].bounds)
    }

    pub fn event(&self) -> Option<Event> {
        if self.when == When::Max { Some(Event::Peak) } else { self.reaches.map(Event::Arrival) }
    }

    /// `of` where the condition holds, and 0 elsewhere.
    pub fn integrand(&self) -> NamedExpr {
        let Some(condition) = &self.condition else { return self.of.clone() };
        self.of.with(Expr::select(condition.expr.clone(), self.of.expr.clone(), Expr::zero()))
    }
}
