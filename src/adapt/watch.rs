//! Keeps curves accurate where no goal looks: at probes, along lines, after a peak, and at its rivals.
//!
//! The enriched solution shows a curve's error e. Where that is too large, one more dual problem steers the mesh.
//! Its goal is the sum of the curves, each weighed with the cube of e over the error that is allowed.

use super::readings::{Recorder, locate_all};
use super::task::Task;
use super::timeline::Timeline;
use crate::Result;
use crate::calibration::{CURVE_SHARE, ENRICHED_MARGIN, FLAT_CURVE, UNSEEN_STEP};
use crate::estimate::{SlabEstimate, Sweep};
use crate::fem::MAX_NODES;
use crate::goal::{Event, ExactIntegrals, Goal, Instant, Linearised, Occurrence, Request, Target, TimeCurve};
use crate::law::UNBOUNDED;
use crate::linalg::dense::add_scaled;
use crate::mesh::Point;
use crate::solve::Model;

/// Curves steer from this share of the error that is allowed, so that remeshing does not undo what they have gained.
const STEERING_EXCESS: f64 = 0.3;

/// A curve with the error that is allowed in it.
#[derive(Clone)]
struct Watched {
    curves: [TimeCurve; 2],
    allowed: f64,
    /// Steps shorter than this share of the whole time are not judged.
    unseen: f64,
    /// An event that has a rival, with the error allowed in the quantity where that would decide it.
    contested: Option<(Occurrence, f64)>,
}

fn allowed_error(values: &mut dyn Iterator<Item = f64>, size: f64) -> f64 {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), own| (low.min(own), high.max(own)));
    CURVE_SHARE * (high - low).max(FLAT_CURVE * size.max(high).max(-low)) / (1.0 + ENRICHED_MARGIN)
}

/// The error as a multiple of what is allowed, and the weight of the value in the goal.
fn judge(error: f64, allowed: f64) -> (f64, f64) {
    let ratio = error / allowed;
    if ratio.is_finite() { (ratio.abs(), ratio.powi(3) / allowed) } else { (0.0, 0.0) }
}

impl Watched {
    fn new(curves: [&TimeCurve; 2], size: f64, unseen: f64, contested: Option<(Occurrence, f64)>) -> Self {
        Self {
            allowed: allowed_error(&mut curves[1].values(), size),
            curves: curves.map(TimeCurve::clone),
            unseen,
            contested,
        }
    }

    fn judge(&self, time: f64) -> (f64, f64) {
        let [curve, enriched] = &self.curves;
        let (value, step) = (curve.at(time), curve.step_at(time));
        let allowed = if curve.interval(step).length() > self.unseen * curve.end() {
            self.allowed
        } else {
            f64::INFINITY
        };
        let contested =
            self.contested.filter(|(own, _)| own.delay.is_none() || time <= own.time.max(own.rival_time));
        let as_rival = contested.map_or(allowed, |(own, least)| {
            ((own.quantity - value).abs() - 2.0 * curve.change_on(step)).max(0.0) + least
        });
        judge(enriched.at(time) - value, allowed.min(as_rival))
    }

    fn worst(&self) -> f64 {
        self.curves[0].times(&|_| 4)[1..].iter().fold(0.0, |worst, &time| self.judge(time).0.max(worst))
    }
}

/// The weighted sum of curves that the dual problem is solved for.
#[derive(Default)]
struct CurveSum {
    goals: Vec<(Box<dyn Goal>, Watched)>,
    /// Points, each with a field and a weight.
    points: Vec<Point>,
    weights: Vec<(usize, PointWeight)>,
}

enum PointWeight {
    OverTime(Box<Watched>),
    AtEnd(f64),
}

impl Goal for CurveSum {
    fn words(&self, _: &Request) -> String {
        "the curves".into()
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        for (goal, watched) in &self.goals {
            let mut own = sum.blank();
            goal.add_reading(&Instant { enriched: &[], ..*at }, &mut own)?;
            sum.add_scaled(watched.judge(at.time).1, &own);
        }
        let basis = &mut [0.0; MAX_NODES][..at.model.data.node_count()];
        for (place, (field, weight)) in locate_all(at.handler, &self.points).iter().zip(&self.weights) {
            let Some((cell, place)) = place else { continue };
            at.model.data.values(place, basis);
            let weight = match weight {
                PointWeight::OverTime(watched) => watched.judge(at.time).1,
                PointWeight::AtEnd(weight) => *weight,
            };
            add_scaled(sum.moments(*field, *cell), weight, basis);
        }
        Ok(())
    }

    fn exact_value(&self, _: &ExactIntegrals) -> Result<Option<f64>> {
        Ok(None)
    }
}

/// Curves that are not well within their limit, with the dual problem that tells where their error comes from.
pub struct Watch {
    /// The worst error, as a multiple of what is allowed.
    pub excess: f64,
    target: Target,
    sweep: Sweep,
}

impl Watch {
    fn unless_met(model: &Model, sum: CurveSum, excess: f64, over_time: bool) -> Option<Self> {
        let target =
            Target { goal: Box::new(sum), over_time, event: None, reference: None, bounds: UNBOUNDED };
        (excess > STEERING_EXCESS).then(|| Self { excess, sweep: Sweep::new(model, &target), target })
    }

    /// For the probes and for the goals that are events. `contested` has an entry for each goal.
    pub fn over_time(
        task: &Task,
        model: &Model,
        recorder: &Recorder,
        contested: &[Option<(Occurrence, f64)>],
    ) -> Result<Option<Self>> {
        let (Recorder { primal, enriched, .. }, mut sum, mut excess) =
            (recorder, CurveSum::default(), 0.0f64);
        let mut is_off = |watched: &Watched| {
            let worst = watched.worst();
            excess = excess.max(worst);
            worst > STEERING_EXCESS
        };
        for (number, request) in task.goals.iter().enumerate().filter(|goal| goal.1.event().is_some()) {
            // A curve that stays far below the level that is waited for is flat beside it.
            let size = if let Some(Event::Arrival(level)) = request.event() { level.abs() } else { 0.0 };
            let watched =
                Watched::new([&primal.goals[number], &enriched.goals[number]], size, 0.0, contested[number]);
            if is_off(&watched) {
                sum.goals.push((request.build(&task.law)?, watched));
            }
        }
        for field in (0..model.law.species_count()).filter(|_| !model.is_steady()) {
            for (probe, point) in recorder.traced_probes().iter().enumerate() {
                let curves = [&primal.probes[field][probe], &enriched.probes[field][probe]];
                let watched = Watched::new(curves, primal.sizes[field], UNSEEN_STEP, None);
                if is_off(&watched) {
                    sum.points.push(*point);
                    sum.weights.push((field, PointWeight::OverTime(Box::new(watched))));
                }
            }
        }
        Ok(Self::unless_met(model, sum, excess, true))
    }

    pub fn along_lines(model: &Model, Recorder { primal, enriched, points, .. }: &Recorder) -> Option<Self> {
        let (mut sum, mut excess) = (CurveSum::default(), 0.0f64);
        for field in 0..model.law.species_count() {
            for (line, points) in points.iter().enumerate().skip(1) {
                let [values, finer] = [primal, enriched].map(|own| &own.at_end[field][line]);
                let allowed = allowed_error(&mut finer.iter().copied(), primal.sizes[field]);
                for ((point, value), finer) in points.iter().zip(values).zip(finer) {
                    let (ratio, weight) = judge(finer - value, allowed);
                    excess = excess.max(ratio);
                    sum.points.push(*point);
                    sum.weights.push((field, PointWeight::AtEnd(weight)));
                }
            }
        }
        Self::unless_met(model, sum, excess, false)
    }

    pub fn add_slab(&mut self, model: &Model, timeline: &mut Timeline, index: usize) -> Result<()> {
        let estimate =
            timeline.with_slab(model, index, true, |solved| self.sweep.step(model, &self.target, solved))?;
        timeline.slabs[index].record(Some(SlabEstimate { deferred: Vec::new(), ..estimate }));
        Ok(())
    }
}
