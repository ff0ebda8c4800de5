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
    /// The sums of the indicators' absolute values.
    pub gross_space: f64,
    pub gross_time: f64,
    /// The part of the absolute sum whose weights are not resolved.
    pub shaky: f64,
    pub shaky_time: f64,
    /// Errors of unknown sign.
    pub doubt: f64,
}

impl Totals {
    pub fn estimate(&self) -> f64 {
        self.space + self.time + self.algebraic
    }

    pub fn gross(&self) -> f64 {
        self.gross_space + self.gross_time
    }

    /// All that marking can reduce.
    fn mass(&self) -> f64 {
        self.gross() + self.doubt
    }

    /// How many times larger the cells' indicators are than what they add to the error bar.
    pub fn space_cancellation(&self) -> f64 {
        ((self.gross_space + self.doubt)
            / (self.space.abs() + UNCANCELLED * self.gross_space + SHAKY * self.shaky + self.doubt))
            .max(1.0)
    }

    /// What the arithmetic itself leaves uncertain.
    pub fn rounding(&self) -> f64 {
        1e-13 * self.size
    }

    /// Whether the indicators are mere rounding errors, as when the mesh holds the solution exactly.
    pub fn is_noise(&self) -> bool {
        self.mass() <= self.rounding()
    }
}

/// However well the indicators cancel, this share of their absolute sum is not trusted to.
const UNCANCELLED: f64 = 0.05;

/// The indicators whose weights are not resolved may be wrong by this many times their size.
const SHAKY: f64 = 2.0;

/// The enriched solution has an error of its own, taken to be at most this share of u_h's.
const SATURATION: f64 = 0.3;

/// The cycle before may exceed the tolerance by this factor.
const EARLIER_SLACK: f64 = 4.0;

/// Over two cycles, or four if it falls steadily, the absolute sum of the indicators has to fall to this share, unless it is that share of the tolerance.
const FALL: f64 = 0.6;
const NEGLIGIBLE: f64 = 1e-3;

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

    /// Whether the last cycle's indicators are the smallest so far.
    pub fn is_improving(&self) -> bool {
        let size = |(totals, _): &(Totals, f64)| totals.mass();
        self.cycles
            .split_last()
            .is_some_and(|(last, earlier)| earlier.iter().all(|cycle| size(last) < size(cycle)))
    }

    /// The last cycle's indicators as a share of those before; 0 after the first cycle.
    pub fn progress(&self) -> f64 {
        let size = |(totals, _): &(Totals, f64)| totals.gross() + totals.doubt;
        if let [.., before, last] = &self.cycles[..] { size(last) / size(before) } else { 0.0 }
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
                    + self.last().map_or(totals.gross(), |(before, _)| {
                        drift(before)
                            .max(UNCANCELLED * totals.gross() + SHAKY * (totals.shaky + totals.shaky_time))
                    })
            }
        };
        self.cycles.push((totals, bar + totals.rounding()));
        bar + totals.rounding()
    }

    /// Whether the last cycle is known to be within a tolerance.
    pub fn meets(&self, tolerance: f64) -> bool {
        if self.error_from == Some(ErrorFrom::Exact) {
            return self.last().is_some_and(|(_, bar)| bar <= tolerance);
        }
        let [.., (earliest, _), (before, bar_before), (last, bar)] = self.cycles[..] else { return false };
        // While a feature is still being found, the indicators grow or stagnate as the mesh is refined.
        let long_ago = self.cycles[self.cycles.len().saturating_sub(5)].0;
        let steadily = before.mass() < earliest.mass() && last.mass() < FALL * long_ago.mass();
        let falling = last.mass() < before.mass() && (last.mass() < FALL * earliest.mass() || steadily);
        let negligible = last.mass() <= (NEGLIGIBLE * tolerance).max(last.rounding());
        bar <= tolerance && bar_before <= EARLIER_SLACK * tolerance && (falling || negligible)
    }
}
