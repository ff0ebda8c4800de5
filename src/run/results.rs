//! From what was read off a cycle to the result, by name.

use crate::adapt::{Readings, Summary};
use crate::goal::TimeCurve;
use crate::mesh::NamedBoundary;
use crate::output::{GoalResult, MassBalance, Profile, SpeciesResult, TimeSeries};
use crate::solve::Gains;

/// A curve has at least this many points over the whole time, and in each step at least two.
const CURVE_POINTS: f64 = 200.0;

/// Undershoots at a front are a smaller share of a field than this.
const FAR_BEYOND: f64 = 0.05;

/// What the file calls the parts of a problem.
#[derive(Default)]
pub struct Naming {
    pub boundaries: Vec<NamedBoundary>,
    pub species: Vec<String>,
    /// Empty unless the file has `goals`.
    pub goals: Vec<String>,
    pub line_lengths: Vec<f64>,
}

fn known(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

/// From the error of the curves in per cent of their range, if the run ends without waiting for them, and from the
/// share of a field that lay beyond its bounds.
pub fn warnings(rough_curves: Option<f64>, cut_off: f64) -> Vec<String> {
    let of_curves = rough_curves.map(|error| {
        format!(
            "The goals are met, but a curve may be off by {error:.0}% of its range. If a probe or a line meets a jump \
             or a point source, move it. Otherwise tighten the tolerance, or raise stop.maxSeconds."
        )
    });
    let of_bounds = "The solution goes far beyond `bounds`, and is shown cut off. Either the mesh is coarse there, or \
                     the equation itself leads beyond them: check its sources, or widen `bounds`.";
    of_curves.into_iter().chain((cut_off > FAR_BEYOND).then(|| of_bounds.into())).collect()
}

pub fn goal_result(summary: &Summary) -> GoalResult {
    let &Summary { value, totals, error_bar, error, time, nearest, .. } = summary;
    let effectivity = error.and_then(|error| known((totals.estimate() / error).abs()));
    GoalResult { goal: value, estimate: totals.estimate(), error_bar, error, effectivity, time, nearest }
}

impl Naming {
    /// `vertices` holds the field's values at the vertices at the end time. The bounds are its own and the goal's.
    pub fn species_result(
        &self,
        readings: &Readings,
        field: usize,
        vertices: &[f64],
        bounds: [[f64; 2]; 2],
    ) -> SpeciesResult {
        let held = |value: f64| known(value.clamp(bounds[0][0], bounds[0][1]));
        let profile = |(values, length): (&Vec<f64>, &f64)| Profile {
            distance: (0..values.len())
                .map(|index| length * index as f64 / (values.len() - 1) as f64)
                .collect(),
            values: values.iter().copied().map(held).collect(),
        };
        SpeciesResult {
            min: vertices.iter().copied().fold(f64::INFINITY, f64::min),
            max: vertices.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            // The probes were found in the first mesh, which covers the same domain.
            probes: readings.at_end[field][0].iter().copied().filter_map(held).collect(),
            history: history(&readings.goals[0], &readings.probes[field], bounds),
            lines: readings.at_end[field][1..].iter().zip(&self.line_lengths).map(profile).collect(),
            balance: readings
                .gains
                .get(field)
                .map(|gains| self.balance(gains))
                .filter(|own| own.residual.is_finite()),
        }
    }

    /// A facet with several names counts under the first.
    fn balance(
        &self,
        &Gains { stored, sources, reactions, divergence, ref boundaries }: &Gains,
    ) -> MassBalance {
        let mut named: Vec<(String, f64)> = Vec::new();
        for (label, amount) in boundaries {
            let name = self
                .boundaries
                .iter()
                .find(|own| own.labels.contains(label))
                .map_or("unnamed", |own| &own.name);
            match named.iter_mut().find(|own| own.0 == name) {
                Some(own) => own.1 += amount,
                None => named.push((name.into(), *amount)),
            }
        }
        let gained = named.iter().map(|own| own.1).chain(divergence).sum::<f64>() + sources + reactions;
        MassBalance { stored, boundaries: named, sources, reactions, divergence, residual: stored - gained }
    }
}

fn history(
    goal: &TimeCurve,
    probes: &[TimeCurve],
    [[low, high], [least, most]]: [[f64; 2]; 2],
) -> Option<TimeSeries> {
    let times = goal.times(&|step| ((CURVE_POINTS * step.length() / goal.end()).ceil() as usize).max(2));
    (goal.step_count() > 0).then(|| TimeSeries {
        goal: times.iter().map(|&time| known(goal.at(time).clamp(least, most))).collect(),
        probes: probes
            .iter()
            .map(|curve| times.iter().map(|&time| curve.at(time).clamp(low, high)).collect())
            .collect(),
        times,
    })
}
