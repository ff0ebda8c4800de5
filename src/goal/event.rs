//! The peak of a quantity q over time, and the first time at which it reaches a level.
//!
//! At the time t* that is found, δJ = δq(t*) for a peak, and δt* = −δq(t*) / q′(t*) for an arrival. The dual problem
//! starts at the end of the step that holds t*, and gives δq there. The enriched curve q_H tells what that leaves out: the way
//! from there to t*, terms of second order, and rivals at other times.

use super::curve::TimeCurve;
use super::interface::Conclusion;
use crate::calibration::ENRICHED_MARGIN;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Event {
    Peak,
    Arrival(f64),
}

/// An event as one cycle finds it. If its level is not reached, it is the nearest approach to that level.
#[derive(Debug, Clone, Copy)]
pub struct Occurrence {
    pub time: f64,
    /// q at that time.
    pub quantity: f64,
    /// δt* / δq, for a level that is reached.
    pub delay: Option<f64>,
    /// For a level that is not: that level, and 1 if q has to rise to it or else −1.
    missed: Option<(f64, f64)>,
    /// The step at whose end the dual problem starts, and q there.
    pub step: usize,
    at_step: f64,
    /// The part of the goal's error that the dual problem does not give.
    pub correction: f64,
    /// How far the goal could move beyond that if the event took place at another time, and that time.
    pub rivalry: f64,
    pub rival_time: f64,
    /// What shorter steps would cure of all that, at `time` and at `rival_time`.
    pub within_steps: [f64; 2],
}

impl Event {
    /// From the curves of u_h and of u_H.
    pub fn find(self, [curve, enriched]: [&TimeCurve; 2]) -> Occurrence {
        let error = |time: f64| enriched.at(time) - curve.at(time);
        let margin = |time: f64| ENRICHED_MARGIN * error(time).abs();
        let (level, sign) = match self {
            Self::Arrival(level) => (Some(level), if enriched.at(0.0) > level { -1.0 } else { 1.0 }),
            Self::Peak => (None, 1.0),
        };
        let excess = |own: &TimeCurve, time: f64| sign * (own.at(time) - level.unwrap_or(0.0));
        let arrival = level.and_then(|_| curve.first_root_of(&|time| excess(curve, time)));
        let time = arrival.unwrap_or_else(|| curve.peak_of(&|time| excess(curve, time)).0);
        // The step that holds t* must have indicators, or else its mesh would be coarsened.
        let step = curve.step_at(time);
        let (step_end, quantity) = (curve.interval(step).end, curve.at(time));

        let (delay, correction, rivalry, rival_time);
        if arrival.is_some() {
            let shifted = |by: f64| curve.first_root_of(&|time| excess(enriched, time) + by * margin(time));
            let [early, likely, late] = [1.0, 0.0, -1.0].map(|by| shifted(by).unwrap_or(curve.end()));
            let slope = Some(-1.0 / curve.slope(time)).filter(|slope| time > 0.0 && slope.is_finite());
            let slope = slope.unwrap_or(0.0);
            (delay, correction) = (Some(slope), likely - time - slope * error(step_end));
            rivalry = (likely - early).max(late - likely) - slope.abs() * margin(step_end);
            rival_time = if time - early > late - time { early } else { late };
        } else {
            let likely = curve.peak_of(&|time| excess(enriched, time)).1;
            let (when, highest) = curve.peak_of(&|time| excess(enriched, time) + margin(time));
            (delay, correction) = (None, sign * (likely - excess(curve, time)) - error(step_end));
            (rivalry, rival_time) = (highest - likely - margin(step_end), when);
        }
        let within_step = |time: f64| {
            let change = error(time) - error(curve.interval(curve.step_at(time)).end);
            (delay.unwrap_or(1.0) * change).abs().min(correction.abs() + rivalry.max(0.0))
        };
        let within_steps = [time, rival_time].map(within_step);
        let (missed, at_step) =
            (level.filter(|_| arrival.is_none()).map(|level| (level, sign)), curve.at(step_end));
        Occurrence {
            time,
            quantity,
            delay,
            missed,
            step,
            at_step,
            correction,
            rivalry: rivalry.max(0.0),
            rival_time,
            within_steps,
        }
    }
}

impl Occurrence {
    /// The goal, from the quantity at the end of the step. A flux is more accurate there than its curve is.
    pub fn conclude(&self, at_step: Conclusion) -> Conclusion {
        let (base, slope) = self.delay.map_or((self.quantity, 1.0), |delay| (self.time, delay));
        let value = base + slope * (at_step.value - self.at_step);
        Conclusion { value, size: (slope.abs() * at_step.size).max(value.abs()), scale: value.abs(), slope }
    }

    /// By how much a nearest approach falls short of the level, if that is not reached.
    pub fn shortfall(&self, nearest: f64) -> Option<f64> {
        self.missed.map(|(level, sign)| (sign * (level - nearest)).max(f64::MIN_POSITIVE))
    }

    /// The bound on errors of unknown sign that the event adds.
    pub fn bound(&self) -> f64 {
        ENRICHED_MARGIN * self.correction.abs() + self.rivalry
    }
}
