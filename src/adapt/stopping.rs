//! The error bar, and when it can be believed.
//!
//! A coarse mesh can miss a layer and signs can cancel by luck, so one small estimate proves nothing. The
//! corrected value J + η converges faster than J; how far it moves between cycles measures the error of η itself.

use crate::problem::ErrorFrom;

/// The sums of one cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    /// J(u_h); for the L² error, the norm against the exact or the enriched solution.
    pub value: f64,
    /// The value without cancellation; for the L² error, ‖u_h‖.
    pub size: f64,
    pub space: f64,
    pub time: f64,
    pub algebraic: f64,
    /// The sum of the indicators' absolute values.
    pub gross: f64,
    /// Errors of unknown sign.
    pub doubt: f64,
}

impl Totals {
    pub fn estimate(&self) -> f64 {
        self.space + self.time + self.algebraic
    }

    /// What the arithmetic itself leaves uncertain.
    pub fn rounding(&self) -> f64 {
        1e-13 * self.size
    }
}

/// However well the indicators cancel, this share of their absolute sum is not trusted to.
const UNCANCELLED: f64 = 0.05;

/// The enriched solution has an error of its own, taken to be at most this share of u_h's.
const SATURATION: f64 = 0.3;

/// The cycle before may exceed the tolerance by this factor.
const EARLIER_SLACK: f64 = 4.0;

pub struct History {
    error_from: Option<ErrorFrom>,
    /// Each cycle's totals and error bar.
    cycles: Vec<(Totals, f64)>,
}

impl History {
    pub fn new(error_from: Option<ErrorFrom>) -> Self {
        Self { error_from, cycles: Vec::new() }
    }

    pub fn count(&self) -> usize {
        self.cycles.len()
    }

    pub fn last(&self) -> Option<(Totals, f64)> {
        self.cycles.last().copied()
    }

    /// Records a cycle and returns its error bar.
    pub fn push(&mut self, totals: Totals) -> f64 {
        let estimate = totals.estimate().abs();
        let drift =
            |before: Totals| (totals.value + totals.estimate() - before.value - before.estimate()).abs();
        let bar = match self.error_from {
            Some(ErrorFrom::Exact) => estimate.max(totals.value),
            Some(ErrorFrom::Enriched) => estimate.max(totals.value) / (1.0 - SATURATION) + totals.doubt,
            None => {
                estimate
                    + totals.doubt
                    + self
                        .last()
                        .map_or(totals.gross, |(before, _)| drift(before).max(UNCANCELLED * totals.gross))
            }
        };
        self.cycles.push((totals, bar + totals.rounding()));
        bar + totals.rounding()
    }

    /// Whether the last cycle is known to be within a tolerance.
    pub fn meets(&self, tolerance: f64) -> bool {
        match (self.error_from, &self.cycles[..]) {
            (Some(ErrorFrom::Exact), [.., (_, bar)]) => *bar <= tolerance,
            (Some(_), [.., _, (_, before), (last, bar)]) => {
                *bar <= tolerance && *before <= EARLIER_SLACK * tolerance && *bar <= before + last.rounding()
            }
            (None, [.., _, (_, before), (_, bar)]) => {
                *bar <= tolerance && *before <= EARLIER_SLACK * tolerance
            }
            _ => false,
        }
    }
}
