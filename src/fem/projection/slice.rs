//! A rule that follows the level sets of a carrier, curved or not.
//!
//! A piece is cut into wedges whose corners lie on just two levels. A wedge is swept by the segments from a point
//! of its lower face to a point of its upper face. Each segment is cut where it meets the panels' levels, and a
//! Gauss rule is laid on every part. So the cost does not depend on how thin or how long the layer is.

use super::panels::Panel;
use super::piece::{Cell, Piece, between, combination};
use super::subdivide::Effort;
use crate::fem::Rule;
use crate::formula::enclosure::Enclosure;
use crate::formula::ranges::RangeAnalysis;
use crate::formula::shape::Demand;
use crate::mesh::Barycentric;

pub struct Slicer<'a> {
    pub ranges: &'a mut RangeAnalysis,
    pub cell: &'a Cell<'a>,
    pub carrier: usize,
    pub enclosure: Enclosure,
    pub panels: &'a [Panel],
    pub effort: &'a Effort,
    /// What the other carriers demand.
    pub smooth: Demand,
    /// The exactness along the levels.
    pub along: usize,
    pub rule: &'a mut Rule,
}

/// The carrier along a segment, as first + slope τ + curvature τ².
struct CarrierSegment {
    ends: [Barycentric; 2],
    first: f64,
    slope: f64,
    curvature: f64,
}

impl Slicer<'_> {
    /// Appends the rule of a piece whose `values` are set.
    pub fn slice(&mut self, piece: &Piece) {
        let margin = self.enclosure.noise;
        match piece.values[..=piece.dimension].iter().find_map(|&level| piece.split_at(level, margin)) {
            Some(halves) => halves.iter().for_each(|half| self.slice(half)),
            None => self.wedge(piece),
        }
    }

    fn wedge(&mut self, piece: &Piece) {
        let (low, high) = piece.range();
        let (mut faces, mut counts) = ([[[0.0; 4]; 4]; 2], [0; 2]);
        for corner in 0..=piece.dimension {
            let side = usize::from(piece.values[corner] > 0.5 * (low + high));
            faces[side][counts[side]] = piece.corners[corner];
            counts[side] += 1;
        }
        let panels = self.panels;
        let panel = panels.iter().find(|panel| panel.end > low).unwrap_or(&panels[panels.len() - 1]);
        let margin = 2.0 * self.enclosure.slack;
        if counts.contains(&0) || panel.start <= low - margin && high + margin <= panel.end {
            return piece.append_rule(self.effort.exactness(self.smooth.and(panel.demand).degree), self.rule);
        }
        // The volume element is d! / (i! j!) (1 − τ)ⁱ τʲ, with i and j the dimensions of the faces.
        let powers = counts.map(|count| count - 1);
        let factorial = |n: usize| [1.0, 1.0, 2.0, 6.0][n];
        let volume =
            piece.volume * factorial(piece.dimension) / (factorial(powers[0]) * factorial(powers[1]));
        let [lower, upper] = powers.map(|dimension| Rule::get(dimension, self.along));
        for (a, lower_weight) in lower.points.iter().zip(&lower.weights) {
            for (b, upper_weight) in upper.points.iter().zip(&upper.weights) {
                let ends = [combination(&faces[0][..counts[0]], a), combination(&faces[1][..counts[1]], b)];
                let segment = self.segment(ends, (low, high));
                self.sweep(&segment, volume * lower_weight * upper_weight, powers);
            }
        }
    }

    fn value(&mut self, ends: &[Barycentric; 2], share: f64) -> f64 {
        self.ranges.carrier_at(self.carrier, self.cell.point(&between(&ends[0], &ends[1], share)))
    }

    fn segment(&mut self, ends: [Barycentric; 2], (low, high): (f64, f64)) -> CarrierSegment {
        if self.enclosure.is_affine() {
            return CarrierSegment { ends, first: low, slope: high - low, curvature: 0.0 };
        }
        let [first, middle, last] = [0.0, 0.5, 1.0].map(|share| self.value(&ends, share));
        let curvature = 2.0 * ((first - middle) + (last - middle));
        CarrierSegment { ends, first, slope: last - first - curvature, curvature }
    }

    /// Where the segment meets a level that lies between the values at its ends.
    fn crossing(&mut self, segment: &CarrierSegment, level: f64) -> f64 {
        let CarrierSegment { first, slope, curvature, .. } = *segment;
        let rise = level - first;
        let mut steepness = (slope * slope + 4.0 * curvature * rise).sqrt();
        let mut share = 2.0 * rise / (slope + steepness);
        let is_quadratic = self.ranges.features.carriers[self.carrier].is_quadratic;
        if self.enclosure.is_affine() || is_quadratic && self.cell.placement.chart.is_none() {
            return share;
        }
        // The secant method, from the parabola's answer.
        let mut miss = self.value(&segment.ends, share) - level;
        for _ in 0..6 {
            let next = share - miss / steepness;
            if miss.abs() <= self.enclosure.noise || !(0.0..=1.0).contains(&next) || next == share {
                break;
            }
            let next_miss = self.value(&segment.ends, next) - level;
            (steepness, share, miss) = ((next_miss - miss) / (next - share), next, next_miss);
        }
        share
    }

    fn sweep(&mut self, segment: &CarrierSegment, weight: f64, powers: [usize; 2]) {
        let (last, noise) = (segment.first + segment.slope + segment.curvature, self.enclosure.noise);
        let mut start = 0.0;
        for (index, panel) in self.panels.iter().enumerate() {
            let end = match panel.end {
                _ if index + 1 == self.panels.len() => 1.0,
                level if level <= segment.first + noise => continue,
                level if level < last - noise => self.crossing(segment, level).min(1.0),
                _ => 1.0,
            };
            if end > start {
                let degree = self.smooth.and(panel.demand).degree;
                let gauss = Rule::get(1, self.effort.raised(degree, powers[0] + powers[1]));
                let shares = || gauss.points.iter().map(|at| start + (end - start) * at[1]);
                self.rule
                    .points
                    .extend(shares().map(|share| between(&segment.ends[0], &segment.ends[1], share)));
                self.rule.weights.extend(shares().zip(&gauss.weights).map(|(share, gauss_weight)| {
                    let power = |base: f64, exponent: usize| [1.0, base, base * base][exponent];
                    weight
                        * (end - start)
                        * gauss_weight
                        * power(1.0 - share, powers[0])
                        * power(share, powers[1])
                }));
                start = end;
            }
            if start == 1.0 {
                break;
            }
        }
    }
}
