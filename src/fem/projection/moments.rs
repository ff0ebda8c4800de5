//! Sums the moments of the fields over the rules of a cell's pieces, and turns them into projections.

use super::Quality;
use super::piece::Cell;
use crate::Result;
use crate::fem::images::Images;
use crate::fem::{Lagrange, MAX_DEGREE, Rule};
use crate::formula::Program;
use crate::formula::lanes::{GROUPS, LANES, Lanes};
use crate::linalg::dense;
use crate::mesh::Chart;

type PointBatch = [Lanes; GROUPS];

/// Up to `GROUPS` groups of a rule's points. Spare lanes repeat the last point, with no weight.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    pub groups: usize,
    pub coordinates: [PointBatch; 4],
    pub weights: PointBatch,
}

impl Batch {
    pub const SIZE: usize = GROUPS * LANES;

    /// Takes the points of the rule from `start` on.
    pub fn fill(&mut self, rule: &Rule, start: usize) {
        let count = (rule.weights.len() - start).min(Self::SIZE);
        let (points, weights) = (&rule.points[start..][..count], &rule.weights[start..][..count]);
        self.groups = count.div_ceil(LANES);
        for group in 0..self.groups {
            let indices: [usize; LANES] = std::array::from_fn(|lane| group * LANES + lane);
            let points = indices.map(|index| &points[index.min(count - 1)]);
            for i in 0..4 {
                self.coordinates[i][group] = Lanes::from_array(points.map(|point| point[i]));
            }
            self.weights[group] =
                Lanes::from_array(indices.map(|index| weights.get(index).copied().unwrap_or(0.0)));
        }
    }

    /// Evaluates the fields at these points of the cell.
    pub fn evaluate(
        &self,
        program: &Program,
        cell: &Cell,
        store: &mut dyn FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        if let Some(chart) = cell.placement.chart {
            return self.evaluate_curved(program, cell, chart, store);
        }
        let load = |registers: &mut [PointBatch]| {
            for (register, row) in registers.iter_mut().zip(&cell.coordinates[..cell.axes]) {
                // By differences, so that a coordinate that is constant on a facet stays exact.
                let [origin, a, b, c] =
                    [row[0], row[1] - row[0], row[2] - row[0], row[3] - row[0]].map(Lanes::splat);
                let [_, first, second, third] = &self.coordinates;
                for group in 0..self.groups.min(GROUPS) {
                    register[group] = origin + (a * first[group] + b * second[group] + c * third[group]);
                }
            }
        };
        program.evaluate_batch(self.groups, cell.placement.site, &load, store)
    }

    fn evaluate_curved(
        &self,
        program: &Program,
        cell: &Cell,
        chart: &Chart,
        store: &mut dyn FnMut(usize, &[Lanes]),
    ) -> Result<()> {
        let count = self.groups * LANES;
        let [xs, ys, _] = &cell.coordinates;
        let edge = (cell.dimension == 1).then(|| [ys[1] - ys[0], xs[0] - xs[1]]);
        let mut images = Images::default();
        for index in 0..count {
            let at = self.coordinates.each_ref().map(|row| row[index / LANES].to_array()[index % LANES]);
            let [x, y, _] = cell.straight_point(&at);
            images.push(&chart.jet(&[x, y, 0.0]), edge, &cell.placement.site);
        }
        let mut values = vec![0.0; program.formulas().len() * count];
        images.evaluate(program, cell.placement.site, &[], &mut values)?;
        if cell.placement.as_density {
            images.stretch(&mut values);
        }
        for (field, values) in values.chunks_exact(count).enumerate() {
            let row: PointBatch = std::array::from_fn(|group| {
                Lanes::from_array(std::array::from_fn(|lane| values[(group * LANES + lane).min(count - 1)]))
            });
            store(field, &row[..self.groups]);
        }
        Ok(())
    }

    /// The element's basis times the weights, one row per node.
    pub fn weighted_basis(&self, element: &Lagrange, basis: &mut [PointBatch]) {
        let degree = Lanes::splat(element.degree as f64);
        let steps: [(f64, f64); MAX_DEGREE] = std::array::from_fn(|k| (k as f64, 1.0 / (k + 1) as f64));
        let mut factors = [[Lanes::ONE; MAX_DEGREE + 1]; 4];
        for group in 0..self.groups.min(GROUPS) {
            factors[0][0] = self.weights[group];
            for (factors, row) in factors.iter_mut().zip(&self.coordinates).take(element.dimension + 1) {
                let (scaled, mut product) = (degree * row[group], factors[0]);
                for (factor, &(k, reciprocal)) in factors[1..].iter_mut().zip(&steps[..element.degree]) {
                    product *= (scaled - k) * reciprocal;
                    *factor = product;
                }
            }
            for (row, node) in basis.iter_mut().zip(&element.nodes) {
                let factor = |i: usize| factors[i][usize::from(node[i]).min(MAX_DEGREE)];
                row[group] = (factor(0) * factor(1)) * (factor(2) * factor(3));
            }
        }
    }
}

#[inline]
fn dot(a: &[Lanes], b: &[Lanes]) -> Lanes {
    a.iter().zip(b).fold(Lanes::ZERO, |sum, (&a, &b)| sum + a * b)
}

/// The sums of one field f, less its first value, which keeps `unresolved` from cancelling.
#[derive(Debug, Clone, Copy, Default)]
struct Sums {
    shift: Option<f64>,
    square: f64,
    error: f64,
    /// Of f − shift, its square and |f|, on the current piece.
    piece: [Lanes; 3],
}

#[derive(Debug, Default)]
pub struct MomentSums {
    batch: Box<Batch>,
    basis: Vec<PointBatch>,
    /// At `[field][node]`.
    moments: Vec<Lanes>,
    sums: Vec<Sums>,
}

impl MomentSums {
    pub fn start(&mut self, fields: usize, element: &Lagrange) {
        self.basis.resize(element.node_count(), PointBatch::default());
        self.moments.clear();
        self.moments.resize(fields * element.node_count(), Lanes::ZERO);
        self.sums.clear();
        self.sums.resize(fields, Sums::default());
    }

    /// Adds one piece, whose error is about `uncertainty` times the variation of the field on it.
    pub fn add(
        &mut self,
        program: &Program,
        cell: &Cell,
        element: &Lagrange,
        rule: &Rule,
        uncertainty: f64,
    ) -> Result<()> {
        let Self { batch, basis, moments, sums } = self;
        let (mut volume, mut shifted) = (Lanes::ZERO, PointBatch::default());
        for start in (0..rule.weights.len()).step_by(Batch::SIZE) {
            batch.fill(rule, start);
            batch.weighted_basis(element, basis);
            volume = batch.weights[..batch.groups].iter().fold(volume, |sum, &weight| sum + weight);
            batch.evaluate(program, cell, &mut |field, values| {
                let shift = Lanes::splat(*sums[field].shift.get_or_insert(values[0].to_array()[0]));
                let [mut plain, mut square, mut size] = sums[field].piece;
                for ((shifted, &value), &weight) in shifted.iter_mut().zip(values).zip(&batch.weights) {
                    *shifted = value - shift;
                    plain += weight * *shifted;
                    square += weight * *shifted * *shifted;
                    size += weight * value.abs();
                }
                sums[field].piece = [plain, square, size];
                for (moment, row) in moments[field * basis.len()..].iter_mut().zip(basis.iter()) {
                    *moment += dot(row, &shifted[..values.len()]);
                }
            })?;
        }
        for sums in sums {
            let [plain, square, size] = std::mem::take(&mut sums.piece).map(Lanes::reduce_add);
            let deviation = (volume.reduce_add() * square - plain * plain).max(0.0).sqrt();
            sums.square += square;
            sums.error += uncertainty * deviation.min(2.0 * size);
        }
        Ok(())
    }

    pub fn finish(&self, element: &Lagrange, nodal: &mut [f64], quality: &mut [Quality]) {
        let size = element.node_count();
        for (field, sums) in self.sums.iter().enumerate() {
            let moments: Vec<f64> =
                self.moments[field * size..][..size].iter().map(|sum| sum.reduce_add()).collect();
            let nodal = &mut nodal[field * size..][..size];
            dense::multiply(&element.inverse_mass, &moments, nodal);
            let unresolved = (sums.square - dense::dot(nodal, &moments)).max(0.0);
            quality[field] = Quality { error: sums.error, unresolved };
            nodal.iter_mut().for_each(|value| *value += sums.shift.unwrap_or(0.0));
        }
    }
}
