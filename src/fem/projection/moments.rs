//! Sums the moments of the fields over the rules of a cell's pieces, and turns them into projections.

use super::Quality;
use super::piece::Cell;
use crate::Result;
use crate::fem::{Lagrange, MAX_DEGREE, Rule};
use crate::formula::Program;
use crate::formula::lanes::{GROUPS, LANES, Lanes};
use crate::linalg::dense;

type Row = [Lanes; GROUPS];

/// Up to `GROUPS` groups of a rule's points. Spare lanes repeat the last point, with no weight.
#[derive(Debug, Clone, Default)]
pub struct Batch {
    pub groups: usize,
    pub coordinates: [Row; 4],
    pub weights: Row,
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
        let load = |registers: &mut [Row]| {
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
        program.evaluate_batch(cell.axes, self.groups, cell.site, &load, store)
    }

    /// The element's basis times the weights, one row per node.
    pub fn weighted_basis(&self, element: &Lagrange, basis: &mut [Row]) {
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
    basis: Vec<Row>,
    /// At `[field][node]`.
    moments: Vec<Lanes>,
    sums: Vec<Sums>,
}

impl MomentSums {
    pub fn start(&mut self, fields: usize, element: &Lagrange) {
        self.basis.resize(element.node_count(), Row::default());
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
        let (mut volume, mut shifted) = (Lanes::ZERO, Row::default());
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
