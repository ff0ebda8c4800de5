//! Data such as the source, as polynomials in space and time that have the data's moments.

use super::cell_cache::CellCache;
use super::images::Images;
use super::{
    Broken, CellValues, Collocation, Integrator, Interval, Lagrange, MAX_MODES, MAX_NODES, Placement,
    Quality, Rule, combine, mode_weights,
};
use crate::Result;
use crate::budget::Budget;
use crate::formula::{Expr, NamedExpr, Variable};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Grid, Point};
use rustc_hash::FxHashMap;
use std::cell::RefCell;

/// Gauss points on each panel in time, for factors that depend on time alone and so cost next to nothing.
const FACTOR_POINTS: usize = 8;

/// How data is integrated over a cell.
#[derive(Clone, Copy, PartialEq)]
pub enum Sampling {
    Accurate,
    /// By one rule, exact to degree 2p + 2, for elements of this degree p.
    Fixed(usize),
}

/// A formula split as Σ a_k(t) g_k(x) + rest(x, t). The projections of the g_k are kept for every cell.
pub struct Datum {
    sampling: Sampling,
    is_density: bool,
    terms: usize,
    factors: Integrator,
    shapes: Integrator,
    /// The g_k, if all are numbers.
    constants: Option<Vec<f64>>,
    rest: Option<Integrator>,
    /// By family of grids. A record has each term's nodal values, then each term's error, then the first term's
    /// unresolved part.
    cache: RefCell<FxHashMap<u32, CellCache>>,
}

/// Data on a mesh, with one component for each Legendre mode in time.
pub struct Projection {
    pub modes: Broken,
    /// For each cell, the estimated error of the data's mean.
    pub errors: Vec<f32>,
    /// For each cell, the mean of (data − projection)², if the data does not depend on time.
    pub unresolved: Vec<f64>,
}

/// The time integrals of one slab.
pub struct TimeIntegrals {
    modes: usize,
    /// Mode l of a_k, at [l][k].
    factors: Vec<f64>,
    /// Times at which the rest is sampled, with their weight in each mode.
    samples: Vec<(f64, [f64; MAX_MODES])>,
}

impl Datum {
    /// What one projection is charged to the budget. A sharp feature can make it far dearer than its usual 50 points.
    pub const PROJECTION_WORK: usize = 1000;

    pub fn new(formula: &NamedExpr, sampling: Sampling) -> Self {
        let (terms, rest) = if formula.expr.depends_on(Variable::Time) {
            let separated = formula.expr.separate_time();
            (separated.terms, separated.rest)
        } else {
            (vec![(Expr::constant(1.0), formula.expr.clone())], Expr::constant(0.0))
        };
        let (factors, shapes): (Vec<_>, Vec<_>) =
            terms.into_iter().map(|(a, g)| (formula.with(a), formula.with(g))).unzip();
        Self {
            sampling,
            is_density: false,
            terms: shapes.len(),
            constants: shapes
                .iter()
                .map(|shape| shape.expr.as_constant().filter(|value| value.is_finite()))
                .collect(),
            factors: Integrator::new(&factors),
            shapes: Integrator::new(&shapes),
            rest: (!rest.is_zero()).then(|| Integrator::new(&[formula.with(rest)])),
            cache: RefCell::default(),
        }
    }

    /// Data that is to be integrated. On a curved cell, it is projected as a density on the straight one.
    pub fn density(formula: &NamedExpr, sampling: Sampling) -> Self {
        Self { is_density: true, ..Self::new(formula, sampling) }
    }

    /// The g_k, if they are numbers on a simplex that lies there.
    fn constants_at(&self, placement: &Placement) -> Option<&[f64]> {
        self.constants.as_deref().filter(|_| !self.is_density || placement.chart.is_none())
    }

    pub fn is_zero(&self) -> bool {
        self.rest.is_none()
            && self.constants.as_ref().is_some_and(|values| values.iter().all(|&value| value == 0.0))
    }

    /// Drops what was kept for the families of grids that `keep` turns down, and for cells that are out of use.
    pub fn retain(&self, keep: &dyn Fn(u32) -> bool) {
        let mut families = self.cache.borrow_mut();
        families.retain(|&family, _| keep(family));
        families.values_mut().for_each(CellCache::drop_unused);
    }

    pub fn bytes(&self) -> usize {
        self.cache.borrow().values().map(CellCache::bytes).sum()
    }

    /// Prepares `modes` modes over a slab. Without `bounds` to search for pulses in, one Gauss rule is used.
    pub fn plan(
        &self,
        interval: Interval,
        modes: usize,
        bounds: Option<&[Vec<f64>; 2]>,
    ) -> Result<TimeIntegrals> {
        let rule = |integrator: &Integrator, points: usize| match bounds {
            Some(bounds) => integrator
                .time_breaks(bounds, interval.start, interval.end)
                .map(|breaks| interval.gauss_rule(&breaks, points)),
            None => Ok(interval.gauss_rule(&[], modes + 1)),
        };
        let for_rest = self.rest.as_ref().map_or(Ok(Vec::new()), |rest| rule(rest, (modes + 1).max(3)))?;
        self.plan_by(interval, modes, &rule(&self.factors, FACTOR_POINTS)?, &for_rest)
    }

    /// Prepares the modes of the polynomial in time that interpolates the data at the stages of a scheme.
    pub fn interpolating_plan(&self, interval: Interval, scheme: &Collocation) -> Result<TimeIntegrals> {
        self.plan_by(interval, scheme.stage_count(), &scheme.rule(), &scheme.rule())
    }

    fn plan_by(
        &self,
        interval: Interval,
        modes: usize,
        for_factors: &[(f64, f64)],
        for_rest: &[(f64, f64)],
    ) -> Result<TimeIntegrals> {
        let sample =
            |&(position, weight): &(f64, f64)| (interval.time(position), mode_weights(position, weight));
        let (mut factors, mut values) = (vec![0.0; modes * self.terms], vec![0.0; self.terms]);
        for (time, weights) in for_factors.iter().map(sample).filter(|_| self.terms > 0) {
            self.factors.program().evaluate(&[[0.0; 3]], time, &[], &mut values)?;
            factors
                .chunks_exact_mut(self.terms)
                .zip(weights)
                .for_each(|(row, weight)| add_scaled(row, weight, &values));
        }
        Ok(TimeIntegrals { modes, factors, samples: for_rest.iter().map(sample).collect() })
    }

    /// Data that does not depend on time, on every cell.
    pub fn project_steady(
        &self,
        grid: &Grid,
        element: &'static Lagrange,
        budget: &Budget,
    ) -> Result<Projection> {
        self.project(
            grid,
            element,
            &TimeIntegrals { modes: 1, factors: vec![1.0], samples: Vec::new() },
            budget,
        )
    }

    /// The data on every cell. The element must be the same in every call.
    pub fn project(
        &self,
        grid: &Grid,
        element: &'static Lagrange,
        plan: &TimeIntegrals,
        budget: &Budget,
    ) -> Result<Projection> {
        let dimension = grid.mesh.dimension;
        let cells = grid.mesh.cell_count();
        let mut modes = Broken::zero(element, cells, plan.modes);
        let (mut errors, mut unresolved) = (vec![0.0; cells], vec![0.0; cells]);
        let mut families = self.cache.borrow_mut();
        let cache = families.entry(grid.family).or_default();
        let mut record = Vec::new();
        for cell in 0..cells {
            let (corners, placement) = (grid.mesh.cell(cell), Placement::of_cell(&grid.mesh, cell));
            let vertices =
                &std::array::from_fn::<_, 4, _>(|i| grid.mesh.vertices[corners[i.min(dimension)] as usize])
                    [..=dimension];
            let record = if self.constants_at(&placement).is_some() {
                if record.is_empty() {
                    self.record(vertices, placement, element, &mut record)?;
                }
                &record
            } else {
                let length = self.terms * (element.node_count() + 1) + 1;
                cache.record(grid.keys[cell] as usize, length, &mut |block| {
                    budget.spend(Self::PROJECTION_WORK)?;
                    self.record(vertices, placement, element, block)
                })?
            };
            budget.spend(Self::PROJECTION_WORK * plan.samples.len())?;
            errors[cell] =
                self.finish(vertices, placement, element, plan, record, modes.cell_mut(cell))? as f32;
            unresolved[cell] = record[record.len() - 1];
        }
        Ok(Projection { modes, errors, unresolved })
    }

    /// The modes of the data on a facet, in the facet's own element. Returns the estimated error of its mean.
    pub fn project_facet(
        &self,
        facet: &CellValues,
        element: &Lagrange,
        plan: &TimeIntegrals,
        modes: &mut [f64],
    ) -> Result<f64> {
        let (vertices, placement, mut record) = (facet.vertices(), facet.placement(), Vec::new());
        self.record(vertices, placement, element, &mut record)?;
        self.finish(vertices, placement, element, plan, &record, modes)
    }

    /// Appends the record of a simplex.
    fn record(
        &self,
        vertices: &[Point],
        placement: Placement,
        element: &Lagrange,
        records: &mut Vec<f64>,
    ) -> Result<()> {
        let (start, size) = (records.len(), element.node_count());
        let mut quality = vec![Quality::default(); self.terms];
        match self.constants_at(&placement) {
            Some(values) => records.extend(values.iter().flat_map(|&value| std::iter::repeat_n(value, size))),
            None => {
                records.resize(start + self.terms * size, 0.0);
                self.sample(&self.shapes, vertices, placement, element, &mut records[start..], &mut quality)?;
            }
        }
        records.extend(quality.iter().map(|quality| quality.error));
        records.push(quality.first().map_or(0.0, |quality| quality.unresolved));
        Ok(())
    }

    fn finish(
        &self,
        vertices: &[Point],
        placement: Placement,
        element: &Lagrange,
        plan: &TimeIntegrals,
        record: &[f64],
        modes: &mut [f64],
    ) -> Result<f64> {
        let size = element.node_count();
        for mode in 0..plan.modes {
            combine(
                &mut modes[mode * size..][..size],
                &plan.factors[mode * self.terms..][..self.terms],
                record,
            );
        }
        let errors = &record[self.terms * size..][..self.terms];
        let mut error: f64 =
            errors.iter().zip(&plan.factors).map(|(error, factor)| error * factor.abs()).sum();
        if let Some(rest) = &self.rest {
            let (nodal, mut quality) = (&mut [0.0; MAX_NODES][..size], [Quality::default()]);
            for (time, weights) in &plan.samples {
                self.sample(rest, vertices, placement.at_time(*time), element, nodal, &mut quality)?;
                (0..plan.modes)
                    .for_each(|mode| add_scaled(&mut modes[mode * size..][..size], weights[mode], nodal));
                error += weights[0] * quality[0].error;
            }
        }
        Ok(error)
    }

    fn sample(
        &self,
        formulas: &Integrator,
        vertices: &[Point],
        placement: Placement,
        element: &Lagrange,
        nodal: &mut [f64],
        quality: &mut [Quality],
    ) -> Result<()> {
        let placement = Placement { as_density: self.is_density, ..placement };
        let Sampling::Fixed(degree) = self.sampling else {
            return formulas.project(vertices, placement, element, nodal, quality);
        };
        // The projection onto degree p by the fixed rule has that rule's moments against every test function.
        let (rule, tested) =
            (Rule::get(element.dimension, 2 * degree + 2), Lagrange::get(element.dimension, degree));
        let place = |at: &[f64; 4]| {
            std::array::from_fn(|axis| (0..vertices.len()).map(|i| at[i] * vertices[i][axis]).sum())
        };
        let points: Vec<Point> = rule.points.iter().map(place).collect();
        let mut values = vec![0.0; quality.len() * points.len()];
        if let Some(chart) = placement.chart {
            let mut images = Images::default();
            points.iter().for_each(|point| images.push(&chart.jet(point), None, &placement.site));
            images.evaluate(formulas.program(), placement.site, &[], &mut values)?;
            if self.is_density {
                images.stretch(&mut values);
            }
        } else {
            formulas.program().evaluate(&points, placement.site, &[], &mut values)?;
        }
        let (size, raise) = (tested.node_count(), tested.interpolation(element));
        for (values, nodal) in
            values.chunks_exact(points.len()).zip(nodal.chunks_exact_mut(element.node_count()))
        {
            let [mut basis, mut moments] = [[0.0; MAX_NODES]; 2];
            for (point, value) in values.iter().enumerate() {
                tested.values(&rule.points[point], &mut basis[..size]);
                add_scaled(&mut moments[..size], rule.weights[point] * value, &basis);
            }
            combine(&mut basis[..size], &moments[..size], &tested.inverse_mass);
            combine(nodal, &basis[..size], raise);
        }
        Ok(())
    }
}
