//! Integrates data accurately, however thin its layers are against the cell.
//!
//! The formula says where it changes abruptly (`formula::features`). `subdivide` cuts a cell until each piece is
//! smooth or has one layer, `slice` lays a rule along that layer, and `moments` sums the result.

mod moments;
mod panels;
mod piece;
mod placement;
mod plain;
mod slice;
mod subdivide;
mod time;

#[cfg(test)]
mod tests;

pub use placement::Placement;

use super::{Lagrange, Rule};
use crate::Result;
use crate::formula::features::Features;
use crate::formula::ranges::RangeAnalysis;
use crate::formula::{NamedExpr, Program};
use crate::mesh::Point;
use moments::MomentSums;
use piece::Cell;
use std::cell::{OnceCell, RefCell};
use subdivide::{Effort, Subdivision};

/// The degree that a chart adds to the data, as far as it matters on a cell of the first mesh.
const CHART_DEGREE: usize = 6;

/// How well a projection represents a field on one simplex.
#[derive(Debug, Clone, Copy, Default)]
pub struct Quality {
    /// The estimated error of the mean.
    pub error: f64,
    /// The mean of (f − projection)².
    pub unresolved: f64,
}

/// A `Program` together with what is known of its sharp features.
#[derive(Debug)]
pub struct Integrator {
    program: Program,
    subdivision: RefCell<Subdivision>,
    moments: RefCell<MomentSums>,
    in_time: OnceCell<RefCell<RangeAnalysis>>,
}

impl Integrator {
    pub fn new(fields: &[NamedExpr]) -> Self {
        Self {
            program: Program::new(fields),
            subdivision: RefCell::new(Subdivision::new(RangeAnalysis::new(Features::in_space(fields)))),
            moments: RefCell::default(),
            in_time: OnceCell::new(),
        }
    }

    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Sets `nodal[k * n + i]` to the nodal values of the L² projection of field k onto `element`, on the cell,
    /// facet or point that `vertices` span.
    pub fn project<'a>(
        &self,
        vertices: &[Point],
        placement: impl Into<Placement<'a>>,
        element: &Lagrange,
        nodal: &mut [f64],
        quality: &mut [Quality],
    ) -> Result<()> {
        self.project_on(&Cell::new(vertices, placement.into()), element, nodal, quality)
    }

    fn project_on(
        &self,
        cell: &Cell,
        element: &Lagrange,
        nodal: &mut [f64],
        quality: &mut [Quality],
    ) -> Result<()> {
        let subdivision = &mut *self.subdivision.borrow_mut();
        let demand = subdivision.analyse_cell(cell);
        let polynomial = subdivision.ranges.features.polynomial_degree
            + if cell.placement.chart.is_some() { CHART_DEGREE } else { 0 };
        let mut effort = Effort::for_projection(cell.dimension, element.degree);
        if plain::project(&self.program, cell, element, (demand, polynomial), &effort, nodal, quality)? {
            return Ok(());
        }
        // Large polynomials are only trusted to be smooth on the pieces of a cell with features.
        let polynomial = if demand.degree > 0.0 { polynomial.min(6) } else { polynomial };
        effort.least = effort.least.max(polynomial + element.degree);
        let moments = &mut *self.moments.borrow_mut();
        moments.start(quality.len(), element);
        subdivision.run(cell, &effort, &mut |rule, uncertainty| {
            moments.add(&self.program, cell, element, rule, uncertainty)
        })?;
        moments.finish(element, nodal, quality);
        Ok(())
    }

    /// `None` if a plain rule of this exactness will do. Otherwise a rule that follows the layers and jumps, is
    /// exact to that degree on each of its pieces, and has positive weights. Features in u are ignored.
    pub fn composite_rule<'a>(
        &self,
        vertices: &[Point],
        placement: impl Into<Placement<'a>>,
        exactness: usize,
    ) -> Option<Rule> {
        self.composite_rule_on(&Cell::new(vertices, placement.into()), exactness)
    }

    fn composite_rule_on(&self, cell: &Cell, exactness: usize) -> Option<Rule> {
        let subdivision = &mut *self.subdivision.borrow_mut();
        let effort = Effort::for_assembly(cell.dimension, exactness);
        let degree = subdivision.analyse_cell(cell).degree;
        if effort.resolves(degree) && effort.exactness(degree) <= exactness + 1 {
            return None;
        }
        let mut whole = Rule::default();
        let mut append = |rule: &Rule, _| {
            whole.points.extend_from_slice(&rule.points);
            whole.weights.extend_from_slice(&rule.weights);
            Ok(())
        };
        subdivision.run(cell, &effort, &mut append).ok().map(|()| whole)
    }

    /// The times up to `end` that set pulses and waves apart, if there are no more than `most`.
    pub fn time_events(&self, bounds: &[Vec<f64>; 2], end: f64, most: usize) -> Vec<f64> {
        let mut ranges = RangeAnalysis::new(Features::in_time(self.program.formulas()));
        time::events(&mut ranges, [&bounds[0], &bounds[1]], end, most)
    }

    /// Rising times strictly inside `start..end` that cut it into panels on which every field is smooth in t.
    /// A feature that moves crosses only a small part of `bounds` in one panel.
    pub fn time_breaks(&self, bounds: &[Vec<f64>; 2], start: f64, end: f64) -> Result<Vec<f64>> {
        let ranges = self
            .in_time
            .get_or_init(|| RefCell::new(RangeAnalysis::new(Features::in_time(self.program.formulas()))));
        time::breaks(&mut ranges.borrow_mut(), [&bounds[0], &bounds[1]], start, end)
    }
}
