//! The error bar, and when it can be believed.
//!
//! A coarse mesh can miss a layer and signs can cancel by luck, so one small estimate proves nothing. The
//! corrected value J + η converges faster than J; how far it moves between cycles measures the error of η itself.

use crate::calibration::{
    DRIFT_FACTOR, EARLIER_SLACK, EXTRAPOLATION_MARGIN, FIRST_CYCLE_FACTOR, GREATEST_EXTRAPOLATION,
    NEGLIGIBLE_SHARE, REQUIRED_FALL, ROUNDING, SLOW_DRIFT, UNCANCELLED_SHARE, UNRESOLVED_CELL_FACTOR,
    UNRESOLVED_STEP_FACTOR,
};
use crate::estimate::SlabEstimate;
use crate::goal::Conclusion;

/// The sums of one cycle.
#[derive(Debug, Clone, Copy, Default)]
pub struct Totals {
    /// As in [`Conclusion`].
    pub value: f64,
    pub size: f64,
    pub scale: f64,
    /// The signed parts of the estimate.
    pub space: f64,
    pub time: f64,
    pub algebraic: f64,
    /// The part of `space` that is due to a computed flow.
    pub flow: f64,
    /// The sums of the indicators' absolute values.
    pub absolute_space: f64,
    pub absolute_time: f64,
    /// The parts of those whose weights are not resolved.
    pub unresolved_space: f64,
    pub unresolved_time: f64,
    /// The bound on errors of unknown sign.
    pub bound: f64,
}

impl Totals {
    pub fn add(&mut self, SlabEstimate { value, size, indicators, bounds, .. }: &SlabEstimate) {
        self.value += value;
        self.size += size;
        self.space += indicators.space.iter().sum::<f64>();
        self.time += indicators.time;
        self.flow += indicators.flow;
        self.algebraic += indicators.algebraic;
        self.absolute_space += indicators.space.iter().map(|indicator| indicator.abs()).sum::<f64>();
        self.absolute_time += indicators.time.abs();
        self.unresolved_space += indicators.unresolved_space;
        self.unresolved_time += indicators.unresolved_time;
        self.bound += bounds.iter().sum::<f64>();
    }

    /// Turns the slabs' sum and its errors into the goal and its errors.
    pub fn conclude(&mut self, &Conclusion { value, size, scale, slope }: &Conclusion) {
        (self.value, self.size, self.scale) = (value, size, scale);
        [&mut self.space, &mut self.time, &mut self.algebraic, &mut self.flow]
            .into_iter()
            .for_each(|sum| *sum *= slope);
        let sizes = [
            &mut self.absolute_space,
            &mut self.absolute_time,
            &mut self.unresolved_space,
            &mut self.unresolved_time,
            &mut self.bound,
        ];
        sizes.into_iter().for_each(|sum| *sum *= slope.abs());
    }

    pub fn is_finite(&self) -> bool {
        (self.value + self.size + self.algebraic + self.reducible()).is_finite()
    }

    pub fn estimate(&self) -> f64 {
        self.space + self.time + self.algebraic
    }

    pub fn absolute(&self) -> f64 {
        self.absolute_space + self.absolute_time
    }

    /// All that refinement can reduce.
    fn reducible(&self) -> f64 {
        self.absolute() + self.bound
    }

    /// How many times larger the cells' indicators are than what they add to the error bar.
    pub fn space_cancellation(&self) -> f64 {
        let in_bar = self.space.abs()
            + (UNCANCELLED_SHARE * self.absolute_space).max(UNRESOLVED_CELL_FACTOR * self.unresolved_space);
        ((self.absolute_space + self.bound) / (in_bar + self.bound)).max(1.0)
    }

    /// What the arithmetic itself leaves uncertain.
    pub fn rounding(&self) -> f64 {
        ROUNDING * self.size
    }

    /// Whether the indicators are mere rounding errors, as when the mesh holds the solution exactly.
    pub fn is_noise(&self) -> bool {
        self.reducible() <= self.rounding()
    }
}

/// Each cycle's totals and error bar.
#[derive(Default)]
pub struct History(Vec<(Totals, f64)>);

impl History {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn last(&self) -> Option<(Totals, f64)> {
        self.0.last().copied()
    }

    /// Whether the last cycle's indicators are the smallest so far.
    pub fn is_improving(&self) -> bool {
        self.0.split_last().is_some_and(|(last, earlier)| {
            earlier.iter().all(|cycle| last.0.reducible() < cycle.0.reducible())
        })
    }

    /// The last cycle's indicators as a share of those before; 0 after the first cycle.
    pub fn progress(&self) -> f64 {
        if let [.., (before, _), (last, _)] = &self.0[..] {
            last.reducible() / before.reducible()
        } else {
            0.0
        }
    }

    /// Records a cycle and returns its error bar, which is `own_bar` if the goal has a rule of its own for that.
    pub fn push(&mut self, totals: Totals, own_bar: Option<f64>) -> f64 {
        let bar = totals.rounding()
            + own_bar.unwrap_or_else(|| {
                // The blind spots and the error of η have unknown signs and separate causes, so their squares add.
                let unknown = self.error_of_estimate(&totals).hypot(totals.bound);
                (self.extrapolated(&totals) + totals.bound).max(totals.estimate().abs() + unknown)
            });
        self.0.push((totals, bar));
        bar
    }

    /// How far η itself may be off.
    fn error_of_estimate(&self, totals: &Totals) -> f64 {
        let Some((before, _)) = self.last() else { return FIRST_CYCLE_FACTOR * totals.absolute() };
        let drift = (totals.value + totals.estimate() - before.value - before.estimate()).abs();
        let unresolved = UNRESOLVED_CELL_FACTOR * totals.unresolved_space
            + UNRESOLVED_STEP_FACTOR * totals.unresolved_time;
        (DRIFT_FACTOR * drift)
            .max(self.drift_to_come(totals))
            .max(UNCANCELLED_SHARE * totals.absolute())
            .max(unresolved)
    }

    /// If J + η has moved one way for four cycles and is hardly slowing, the rest of that geometric series.
    fn drift_to_come(&self, now: &Totals) -> f64 {
        let Some(window) = self.0.last_chunk::<4>() else { return 0.0 };
        let values: Vec<f64> =
            window.iter().map(|own| &own.0).chain([now]).map(|own| own.value + own.estimate()).collect();
        let (earlier, later) = (values[2] - values[0], values[4] - values[2]);
        if values.windows(2).any(|pair| (pair[1] - pair[0]) * later <= 0.0) || later / earlier < SLOW_DRIFT {
            return 0.0;
        }
        later.abs() * (later / earlier)
            / (1.0 - later / earlier).max(later / earlier / GREATEST_EXTRAPOLATION)
    }

    /// The error if η is a fixed share θ of it. Then J gains −Δη / θ between cycles, which gives θ.
    fn extrapolated(&self, now: &Totals) -> f64 {
        let (window, sign) = (&self.0[self.0.len().saturating_sub(2)..], now.estimate().signum());
        let later = window.iter().map(|own| &own.0).skip(1).chain([now]);
        let goes_on = |((before, _), after): (&(Totals, f64), &Totals)| {
            sign * before.estimate() > 0.0 && sign * (after.value - before.value) > 0.0
        };
        let Some((first, _)) = window.first().filter(|_| window.iter().zip(later).all(goes_on)) else {
            return 0.0;
        };
        let (gain, fall) = (sign * (now.value - first.value), sign * (first.estimate() - now.estimate()));
        let factor = gain / fall.max(gain / GREATEST_EXTRAPOLATION);
        EXTRAPOLATION_MARGIN * factor.powf(EXTRAPOLATION_MARGIN) * now.estimate().abs()
    }

    /// Whether the earlier cycles bear out a last bar that is within a tolerance.
    pub fn confirms(&self, tolerance: f64) -> bool {
        let [.., (earliest, _), (before, bar_before), (last, _)] = self.0[..] else { return false };
        let long_ago = self.0[self.0.len().saturating_sub(5)].0;
        let [long_ago, earliest, before, now] =
            [long_ago, earliest, before, last].map(|totals| totals.reducible());
        let steadily = before < earliest && now < REQUIRED_FALL * long_ago;
        let falling = now < before && (now < REQUIRED_FALL * earliest || steadily);
        let negligible = now <= (NEGLIGIBLE_SHARE * tolerance).max(last.rounding());
        bar_before <= EARLIER_SLACK * tolerance && (falling || negligible)
    }
}
