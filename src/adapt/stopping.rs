//! The error bar, and when it can be believed.
//!
//! A coarse mesh can miss a layer and signs can cancel by luck, so one small estimate proves nothing. The
//! corrected value J + η converges faster than J; how far it moves between cycles measures the error of η itself.

use crate::calibration::{
    DRIFT_CONTRACTION, EARLIER_SLACK, EXTRAPOLATION_MARGIN, FIRST_CYCLE_FACTOR, GREATEST_EXTRAPOLATION,
    GREATEST_SLACK, GREATEST_UNRESOLVED_SHARE, LEFT_SHARE_MARGIN, NEGLIGIBLE_SHARE, REQUIRED_FALL, ROUNDING,
    SLOW_DRIFT, UNCANCELLED_SHARE, UNRESOLVED_CELL_FACTOR, UNRESOLVED_STEP_FACTOR,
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
    /// Whether the law and the goal are linear, so that the estimate has no remainder.
    pub is_linear: bool,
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

    /// What the dual's elements miss in turn. If each degree leaves the share θ to the next, that is θ / (1 − θ) of
    /// the indicators.
    fn unseen_space(&self) -> f64 {
        let share = (self.unresolved_space / self.absolute_space).min(GREATEST_UNRESOLVED_SHARE);
        UNRESOLVED_CELL_FACTOR * self.unresolved_space / (1.0 - share)
    }

    /// How far η may be off, by what this cycle shows of itself.
    fn doubt(&self) -> f64 {
        let unresolved = self.unseen_space() + UNRESOLVED_STEP_FACTOR * self.unresolved_time;
        unresolved.max(UNCANCELLED_SHARE * self.absolute())
    }

    /// How many times larger the cells' indicators are than what they add to the error bar.
    pub fn space_cancellation(&self) -> f64 {
        let in_bar = self.space.abs() + (UNCANCELLED_SHARE * self.absolute_space).max(self.unseen_space());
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

/// What is kept of a finished cycle.
#[derive(Clone, Copy)]
struct Assessed {
    totals: Totals,
    bar: f64,
    /// The bar without the drift, which tells of the error of the cycle before.
    own_bar: f64,
}

#[derive(Default)]
pub struct History(Vec<Assessed>);

impl History {
    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn last(&self) -> Option<(Totals, f64)> {
        self.0.last().map(|last| (last.totals, last.bar))
    }

    /// Whether the last cycle's indicators are the smallest so far.
    pub fn is_improving(&self) -> bool {
        self.0.split_last().is_some_and(|(last, earlier)| {
            earlier.iter().all(|cycle| last.totals.reducible() < cycle.totals.reducible())
        })
    }

    /// The last cycle's indicators as a share of those before; 0 after the first cycle.
    pub fn progress(&self) -> f64 {
        if let [.., before, last] = &self.0[..] {
            last.totals.reducible() / before.totals.reducible()
        } else {
            0.0
        }
    }

    /// Records a cycle and returns its error bar, which is `given` if the goal has a rule of its own for that.
    pub fn push(&mut self, totals: Totals, given: Option<f64>) -> f64 {
        let extrapolated = self.extrapolated(&totals) + totals.bound;
        // The blind spots and the error of η have unknown signs and separate causes, so their squares add.
        let with = |doubt: f64| extrapolated.max(totals.estimate().abs() + doubt.hypot(totals.bound));
        let [bar, own_bar] = [totals.doubt().max(self.drift(&totals)), totals.doubt()]
            .map(|doubt| totals.rounding() + given.unwrap_or(with(doubt)));
        self.0.push(Assessed { totals, bar, own_bar });
        bar
    }

    /// How far η may be off, by how J + η has moved since the earlier cycles.
    fn drift(&self, totals: &Totals) -> f64 {
        let Some((before, _)) = self.last() else { return FIRST_CYCLE_FACTOR * totals.absolute() };
        let change = (totals.value + totals.estimate() - before.value - before.estimate()).abs();
        let [least, most] = DRIFT_CONTRACTION;
        // The error of a remainder need not fall as the indicators do.
        let least = if totals.is_linear { least } else { most };
        let left = (LEFT_SHARE_MARGIN * totals.reducible() / before.reducible()).min(most).max(least);
        (left / (1.0 - left) * change).max(self.drift_to_come(totals))
    }

    /// If J + η has moved one way for four cycles and is hardly slowing, the rest of that geometric series.
    fn drift_to_come(&self, now: &Totals) -> f64 {
        let Some(window) = self.0.last_chunk::<4>() else { return 0.0 };
        let values: Vec<f64> =
            window.iter().map(|own| &own.totals).chain([now]).map(|own| own.value + own.estimate()).collect();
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
        let later = window.iter().map(|own| &own.totals).skip(1).chain([now]);
        let goes_on = |(Assessed { totals: before, .. }, after): (&Assessed, &Totals)| {
            sign * before.estimate() > 0.0 && sign * (after.value - before.value) > 0.0
        };
        let Some(Assessed { totals: first, .. }) =
            window.first().filter(|_| window.iter().zip(later).all(goes_on))
        else {
            return 0.0;
        };
        let (gain, fall) = (sign * (now.value - first.value), sign * (first.estimate() - now.estimate()));
        let factor = gain / fall.max(gain / GREATEST_EXTRAPOLATION);
        EXTRAPOLATION_MARGIN * factor.powf(EXTRAPOLATION_MARGIN) * now.estimate().abs()
    }

    /// Whether the earlier cycles bear out a last bar that is within a tolerance.
    pub fn confirms(&self, tolerance: f64) -> bool {
        let [.., earliest, before, last] = self.0[..] else { return false };
        let slack = (EARLIER_SLACK * tolerance / last.bar).min(GREATEST_SLACK);
        let was_near = before.own_bar <= slack * tolerance;
        let long_ago = self.0[self.0.len().saturating_sub(5)];
        let [long_ago, earliest, before, now] =
            [long_ago, earliest, before, last].map(|own| own.totals.reducible());
        let steadily = before < earliest && now < REQUIRED_FALL * long_ago;
        let falling = now < before && (now < REQUIRED_FALL * earliest || steadily);
        let negligible = now <= (NEGLIGIBLE_SHARE * tolerance).max(last.totals.rounding());
        was_near && (falling || negligible)
    }
}
