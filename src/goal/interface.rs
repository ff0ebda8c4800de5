//! What the solver asks of a goal.

use super::linearised::Linearised;
use super::reaction::Reaction;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::Result;
use crate::fem::{Broken, Datum, Integrator};
use crate::law::{Law, UNBOUNDED};
use crate::solve::{DofHandler, Model};

/// A type of goal.
pub struct Definition {
    /// As `type` spells it.
    pub name: &'static str,
    /// The fields of the problem file that it takes, besides `type` and `when`.
    pub fields: &'static [&'static str],
    /// Whether it always lies on the boundary, so that `where` picks facets.
    pub picks_facets: bool,
    /// Makes the goal, or says what is wrong with the request.
    pub build: fn(&Request, &Law) -> Result<Box<dyn Goal>>,
}

/// The fields at one time.
pub struct Instant<'a> {
    pub model: &'a Model,
    pub handler: &'a DofHandler,
    pub time: f64,
    /// Whether that is the end time of a goal that looks at no other.
    pub is_end: bool,
    pub solution: &'a [Broken],
    /// u_H, which stands in for u; empty unless something needs it.
    pub enriched: &'a [Broken],
}

/// The goal of one cycle, from the sums over its slabs.
#[derive(Debug, Clone, Copy, Default)]
pub struct Conclusion {
    pub value: f64,
    /// The value without cancellation, of which rounding leaves a share uncertain.
    pub size: f64,
    /// What a relative tolerance is a share of.
    pub scale: f64,
    /// The factor that turns an error of the sum into one of the goal.
    pub slope: f64,
}

/// A goal needs the first three methods. The others suit a functional that is linear and is an end in itself.
pub trait Goal {
    /// A phrase such as "the value of u at (0.5, 0)".
    fn words(&self, request: &Request) -> String;

    /// Adds the value at one time, its derivative, and the remainder that the derivative misses.
    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()>;

    /// J(u), from the exact solution. It is reported, and never steers a run.
    fn exact_value(&self, exact: &ExactIntegrals) -> Result<Option<f64>>;

    /// The same for the whole quantity, without help from the residual.
    fn add_reading(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        self.add(at, sum)
    }

    /// What the bounds of the fields imply for the quantity at one time.
    fn bounds(&self, _request: &Request, _law: &Law) -> [f64; 2] {
        UNBOUNDED
    }

    /// Whether `add` needs the enriched solution.
    fn needs_enriched(&self) -> bool {
        false
    }

    /// The fields at which it can look in a place that is smaller than the cells.
    fn local_fields(&self) -> Vec<usize> {
        Vec::new()
    }

    /// A part of the goal that is read from the residual on the boundary.
    fn reaction(&self) -> Option<&Reaction> {
        None
    }

    /// The formulas whose changes in time the goal has to follow.
    fn timing<'a>(&'a self, _model: &'a Model) -> Vec<&'a Integrator> {
        Vec::new()
    }

    /// Data whose projections are kept from slab to slab.
    fn cached_data(&self) -> Option<&Datum> {
        None
    }

    fn conclude(&self, sum: f64, size: f64) -> Conclusion {
        Conclusion { value: sum, size, scale: sum.abs(), slope: 1.0 }
    }

    /// For a goal that is itself an error: what is special about it.
    fn as_error(&self) -> Option<&dyn ErrorMeasure> {
        None
    }
}

/// A goal that measures u − u_h. It has no value to report, and its indicators behave like its square.
pub trait ErrorMeasure {
    /// Whether the goal's value is the true error, which then needs no confirming.
    fn is_known(&self) -> bool;

    /// The error bar, from the goal's value, the estimate's size and the bound on what the estimate misses.
    fn bar(&self, value: f64, estimate: f64, bound: f64) -> f64;

    /// The true error to report, given the goal's value and the L² error at the end time.
    fn true_error(&self, value: f64, end_error: Option<f64>) -> Option<f64>;

    /// u − u_h for each field of a steady problem, if the goal may use the exact solution. Other goals never steer by it.
    fn known_error(
        &self,
        model: &Model,
        handler: &DofHandler,
        solution: &[Broken],
    ) -> Result<Option<Vec<Broken>>>;
}

/// An integral keeps only the sign of its integrand's bounds.
pub(super) fn integrated([low, high]: [f64; 2]) -> [f64; 2] {
    [if low >= 0.0 { 0.0 } else { UNBOUNDED[0] }, if high <= 0.0 { 0.0 } else { UNBOUNDED[1] }]
}
