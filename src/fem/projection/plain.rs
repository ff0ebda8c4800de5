//! The usual case: the data is smooth on the cell, and its projection is one batch times one stored matrix.

use super::Quality;
use super::moments::Batch;
use super::piece::Cell;
use super::subdivide::{Effort, convergence};
use crate::Result;
use crate::fem::{Lagrange, MAX_DEGREE, Rule};
use crate::formula::Program;
use crate::formula::lanes::{GROUPS, Lanes};
use crate::formula::shape::Demand;
use std::sync::OnceLock;

/// By dimension, the greatest exactness whose rule fits in one batch.
const MAX_EXACTNESS: [usize; 4] = [24, 24, 17, 8];

/// A single rule is asked for only this share of the digits that pieces are, because its samples show its error.
const DIGIT_SHARE: f64 = 0.85;

/// The projection onto an element from the values at the points of a rule.
struct Projector {
    batch: Batch,
    /// At `[pair of nodes][group]`.
    matrix: Vec<[Lanes; 2]>,
    /// At `[group][node]`.
    basis: Vec<Lanes>,
}

impl Projector {
    fn get(element: &Lagrange, exactness: usize) -> &'static Self {
        static PROJECTORS: [[[OnceLock<Box<Projector>>; 25]; MAX_DEGREE]; 4] =
            [const { [const { [const { OnceLock::new() }; 25] }; MAX_DEGREE] }; 4];
        PROJECTORS[element.dimension][element.degree - 1][exactness]
            .get_or_init(|| Box::new(Self::new(element, exactness)))
    }

    fn new(element: &Lagrange, exactness: usize) -> Self {
        let (mut batch, size) = (Batch::default(), element.node_count());
        batch.fill(Rule::get(element.dimension, exactness), 0);
        let [weighted, plain] = [batch.weights, [Lanes::ONE; GROUPS]].map(|weights| {
            let mut rows = vec![[Lanes::ZERO; GROUPS]; size];
            Batch { weights, ..batch.clone() }.weighted_basis(element, &mut rows);
            rows
        });
        let entry = |node: usize, group: usize| {
            let inverse = &element.inverse_mass[node.min(size - 1) * size..];
            weighted.iter().zip(inverse).fold(Lanes::ZERO, |sum, (row, &entry)| sum + row[group] * entry)
        };
        let (mut matrix, mut basis) = (Vec::new(), Vec::new());
        for node in (0..size).step_by(2) {
            matrix.extend((0..batch.groups).map(|group| [entry(node, group), entry(node + 1, group)]));
        }
        (0..batch.groups).for_each(|group| basis.extend(plain.iter().map(|row| row[group])));
        Self { batch, matrix, basis }
    }

    /// Sets the nodal values, and returns the means of (f − projection)² and of f².
    #[inline]
    fn apply(&self, values: &[Lanes], nodal: &mut [f64]) -> (f64, f64) {
        let shift = Lanes::splat(values[0].to_array()[0]);
        // Two nodes at a time, which halves the loads and the loops.
        for (nodal, rows) in nodal.chunks_mut(2).zip(self.matrix.chunks_exact(values.len())) {
            let (mut first, mut second) = (Lanes::ZERO, Lanes::ZERO);
            for (&value, row) in values.iter().zip(rows) {
                first += row[0] * (value - shift);
                second += row[1] * (value - shift);
            }
            nodal[nodal.len() - 1] = second.reduce_add() + shift.to_array()[0];
            nodal[0] = first.reduce_add() + shift.to_array()[0];
        }
        let (mut missed, mut square) = (Lanes::ZERO, Lanes::ZERO);
        for ((&value, &weight), basis) in
            values.iter().zip(&self.batch.weights).zip(self.basis.chunks_exact(nodal.len()))
        {
            let gap = nodal.iter().zip(basis).fold(value, |gap, (&nodal, &basis)| gap - basis * nodal);
            missed += weight * gap * gap;
            square += weight * value * value;
        }
        (missed.reduce_add(), square.reduce_add())
    }
}

/// Projects with one small rule, and says whether that was enough. `polynomial` is the degree of the factors that
/// are not features. They are nearly constant on a small cell, so the rule is raised for them only on evidence.
pub fn project(
    program: &Program,
    cell: &Cell,
    element: &Lagrange,
    (demand, polynomial): (Demand, usize),
    effort: &Effort,
    nodal: &mut [f64],
    quality: &mut [Quality],
) -> Result<bool> {
    let (degree, size) = (element.degree, element.node_count());
    let safe = effort.exactness((demand.degree + polynomial as f64 + 1.0).min(24.0));
    let first = effort.exactness(DIGIT_SHARE * demand.degree);
    for exactness in [first, safe] {
        if !effort.resolves(DIGIT_SHARE * demand.degree) || exactness > MAX_EXACTNESS[cell.dimension] {
            break;
        }
        let (projector, mut is_enough) = (Projector::get(element, exactness), true);
        let factor = convergence(&demand, exactness - degree);
        let is_trusted = exactness >= safe || polynomial <= 1;
        projector.batch.evaluate(program, cell, &mut |field, values| {
            let (unresolved, square) = projector.apply(values, &mut nodal[field * size..][..size]);
            // The rule has at least twice the element's order, so it misses about the square of what that does.
            let suspected =
                if is_trusted || square == 0.0 { 0.0 } else { 0.01 * (unresolved / square).sqrt() };
            is_enough &= suspected < 1e-4;
            quality[field] = Quality { error: factor.max(suspected) * unresolved.sqrt(), unresolved };
        })?;
        if is_enough {
            return Ok(true);
        }
    }
    Ok(false)
}
