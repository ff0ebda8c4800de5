//! Cuts a time step into panels at the pulses, switches and oscillations of the data.

use super::panels;
use crate::Result;
use crate::error::Halt;
use crate::formula::enclosure::Enclosure;
use crate::formula::ranges::{RangeAnalysis, Ranges, region_at};
use crate::formula::shape::{Demand, FADED, Shape};

/// Panels get only a few Gauss points.
const MAX_DEGREE: f64 = 6.0;
const MAX_PANELS: usize = 128;

/// A panel that still holds pulses or waves in t is cut in the same way again, up to this often in one step.
const MAX_RECUTS: usize = 1000;

/// A polynomial of this degree follows a wave for about half a period.
const PERIOD_DEGREE: f64 = 10.0;

/// The knots of tables cut a step into stretches, which share this many panels but get at least the second number.
const SHARED_PANELS: (usize, usize) = (16 * MAX_PANELS, 8);

/// Bounds on the work in one step for a table that repeats, as feed(mod(t, 24)) does.
const MAX_REPEATS: usize = 10_000;
const MAX_KNOTS: usize = 2_000_000;

/// The share of the domain that a feature may cross in one panel.
const MAX_TRAVEL: f64 = 1.0 / 16.0;

/// The share of the step within which the moment is found at which a feature appears or leaves.
const SHORTEST_ENTRY: f64 = 1e-9;

pub fn breaks(ranges: &mut RangeAnalysis, bounds: [&[f64]; 2], start: f64, end: f64) -> Result<Vec<f64>> {
    if ranges.features.list.is_empty() || end <= start {
        return Ok(Vec::new());
    }
    let mut judge = TimePanels { ranges, bounds, noise: 4.0 * f64::EPSILON * end.abs(), step: end - start };
    judge.ranges.set_site(start.into());
    judge.ranges.enclose(&judge.region(start, end, true));
    judge.ranges.mark_cell();
    let stretches = judge.stretches(start, end);
    let max_count = (SHARED_PANELS.0 / stretches.len()).clamp(SHARED_PANELS.1, MAX_PANELS);
    let (mut pending, mut starts, mut recuts) = (Vec::new(), Vec::new(), 0);
    for stretch in stretches {
        pending.extend(
            panels::partition(stretch, MAX_DEGREE, max_count, &mut |a, b| judge.panel(a, b))
                .into_iter()
                .rev(),
        );
        while let Some(panels::Panel { start, end, demand }) = pending.pop() {
            let is_open =
                demand.uncertainty >= Demand::UNRESOLVED && end - start > SHORTEST_ENTRY * judge.step;
            if !is_open || judge.in_time(start, end).0.degree <= MAX_DEGREE {
                starts.push(start);
            } else if recuts < MAX_RECUTS {
                recuts += 1;
                let parts =
                    panels::partition((start, end), MAX_DEGREE, MAX_PANELS, &mut |a, b| judge.in_time(a, b));
                if parts.len() > 1 { pending.extend(parts.into_iter().rev()) } else { starts.push(start) }
            } else {
                return Err(Halt::TooManyPulses.into());
            }
        }
    }
    Ok(starts.split_off(1))
}

/// The rising times that set apart the pulses and the waves in t, about one for each edge and each half period, and the
/// rows of short tables. Features that move through space do not count. There are none if there would be more than `most`.
pub fn events(ranges: &mut RangeAnalysis, bounds: [&[f64]; 2], end: f64, most: usize) -> Vec<f64> {
    if ranges.features.list.is_empty() {
        return Vec::new();
    }
    let mut judge = TimePanels { ranges, bounds, noise: 4.0 * f64::EPSILON * end, step: end };
    judge.ranges.set_site(0.0.into());
    judge.ranges.enclose(&judge.region(0.0, end, true));
    judge.ranges.mark_cell();
    let (mut pending, mut starts, mut work) = (judge.stretches(0.0, end), Vec::new(), 0);
    if pending.len() > SHARED_PANELS.0 {
        return Vec::new();
    }
    pending.reverse();
    while let Some((start, end)) = pending.pop() {
        let (demand, jump) = judge.in_time(start, end);
        let cut = start + jump.unwrap_or(0.5) * (end - start);
        work += 1;
        if demand.degree > PERIOD_DEGREE && end - start > SHORTEST_ENTRY * judge.step {
            let cut = if start < cut && cut < end { cut } else { 0.5 * (start + end) };
            pending.extend([(cut, end), (start, cut)]);
        } else {
            starts.push(start);
        }
        if work > 2 * most {
            return Vec::new();
        }
    }
    starts
}

/// The rising times at which an argument that is affine in t passes the knots.
fn times_of(knots: &[f64], argument: &Enclosure, start: f64, end: f64) -> Vec<f64> {
    let [first, last, ..] = argument.affine;
    if (first, last) == (start, end) {
        return knots.to_vec();
    }
    let mut times: Vec<f64> =
        knots.iter().map(|knot| start + (knot - first) / (last - first) * (end - start)).collect();
    if last < first {
        times.reverse();
    }
    times
}

struct TimePanels<'a> {
    ranges: &'a mut RangeAnalysis,
    bounds: [&'a [f64]; 2],
    noise: f64,
    step: f64,
}

impl TimePanels<'_> {
    /// These times, in the whole domain or at one point of it that is unlikely to be special.
    fn region(&self, start: f64, end: f64, everywhere: bool) -> Ranges {
        let mut region = region_at(Enclosure::affine([start, end, end, end], self.noise));
        for (axis, (&low, &high)) in self.bounds[0].iter().zip(self.bounds[1]).enumerate() {
            let point = low + [0.382, 0.586, 0.732][axis] * (high - low);
            region[axis] =
                if everywhere { Enclosure::between(low, high) } else { Enclosure::constant(point) };
        }
        region
    }

    /// The times between the knots of all tables in t, in order.
    fn stretches(&mut self, start: f64, end: f64) -> Vec<(f64, f64)> {
        let features = 0..self.ranges.features.list.len();
        let in_time: Vec<usize> = features.filter(|&feature| !self.ranges.varies_in_space(feature)).collect();
        let is_table = |&feature: &usize| matches!(self.ranges.features.list[feature].shape, Shape::Knots(_));
        if !in_time.iter().any(is_table) {
            return vec![(start, end)];
        }
        let (mut done, mut pending, mut repeats) = (Vec::new(), vec![(start, end)], 0);
        while let Some((start, end)) = pending.pop() {
            self.ranges.enclose(&self.region(start, end, true));
            let ranges = &*self.ranges;
            let mut tables = in_time.iter().copied().filter(|&feature| !ranges.knots(feature).is_empty());
            let has_knots = tables.clone().next().is_some();
            let mut cuts = match tables.find(|&feature| ranges.argument(feature).is_affine()) {
                _ if !has_knots || done.len() + pending.len() > MAX_KNOTS => Vec::new(),
                Some(table) => times_of(ranges.knots(table), ranges.argument(table), start, end),
                // Between the jumps of other features, the argument may be affine.
                None => {
                    repeats += 1;
                    let jump = in_time.iter().find_map(|&feature| ranges.jump(feature));
                    jump.filter(|_| repeats <= MAX_REPEATS)
                        .map(|share| start + share * (end - start))
                        .into_iter()
                        .collect()
                }
            };
            cuts.retain(|&cut| start < cut && cut < end);
            cuts.dedup();
            if cuts.is_empty() {
                done.push((start, end));
            } else {
                let ends = [&[start], &cuts[..], &[end]].concat();
                pending.extend(ends.windows(2).rev().map(|pair| (pair[0], pair[1])));
            }
        }
        done
    }

    /// What the features demand that do not vary in space.
    fn in_time(&mut self, start: f64, end: f64) -> (Demand, Option<f64>) {
        self.ranges.enclose(&self.region(start, end, true));
        let (mut degree, mut jump) = (0.0_f64, None);
        for feature in (0..self.ranges.features.list.len()).filter(|&own| !self.ranges.varies_in_space(own)) {
            let demand = self.ranges.feature_demand(feature);
            // Too many oscillations to follow at once call for shorter panels.
            degree = degree.max(if demand.uncertainty >= Demand::UNRESOLVED {
                f64::INFINITY
            } else {
                demand.degree
            });
            jump = jump.or(self.ranges.jump(feature));
        }
        (Demand { degree, ..Demand::default() }, jump)
    }

    fn panel(&mut self, start: f64, end: f64) -> (Demand, Option<f64>) {
        let ((mut demand, jump), ranges) = (self.in_time(start, end), &*self.ranges);
        let carriers = ranges.features.carriers.iter().enumerate();
        let moving: Vec<(usize, usize)> = carriers
            .flat_map(|(number, carrier)| carrier.features.clone().map(move |feature| (number, feature)))
            .filter(|&(_, own)| ranges.varies_in_space(own) && ranges.feature_demand(own).degree > MAX_DEGREE)
            .collect();
        if demand.degree <= MAX_DEGREE && !moving.is_empty() && !self.moves_little(start, end, &moving) {
            demand.degree = f64::INFINITY;
        }
        (demand, jump)
    }

    /// For features in both space and time, as (carrier, feature). The rule in space follows them, so their
    /// integrals are smooth in time unless they travel far, appear, leave, flare up or oscillate.
    fn moves_little(&mut self, start: f64, end: f64, moving: &[(usize, usize)]) -> bool {
        let mut look = |start: f64, end: f64, everywhere: bool| -> Vec<(f64, f64, f64)> {
            self.ranges.enclose(&self.region(start, end, everywhere));
            let ranges = &*self.ranges;
            let view = |&(carrier, feature): &(usize, usize)| {
                (
                    ranges.carrier(carrier).width(),
                    ranges.feature_demand(feature).degree,
                    ranges.argument(feature).high,
                )
            };
            moving.iter().map(view).collect()
        };
        let (at_point, middle) = (look(start, end, false), 0.5 * (start + end));
        let instants = [start, middle, end].map(|time| look(time, time, true));
        moving.iter().enumerate().all(|(index, &(_, feature))| {
            let (change, degree_at_point, _) = at_point[index];
            let [first, middle, last] = [0, 1, 2].map(|instant| instants[instant][index]);
            let peaks = [first, middle, last].map(|(.., peak)| peak.max(-FADED));
            let stays = match self.ranges.features.list[feature].shape {
                Shape::Wave { .. } => return degree_at_point <= MAX_DEGREE,
                Shape::Decay { .. } => {
                    middle.2 > -FADED && peaks.iter().all(|peak| (peak - peaks[1]).abs() <= 1.0)
                }
                _ => [first, middle, last].iter().all(|(_, degree, _)| *degree > 0.0),
            };
            end - start < SHORTEST_ENTRY * self.step || stays && change <= MAX_TRAVEL * middle.0
        })
    }
}
