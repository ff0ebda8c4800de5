//! Accurate integrals of formulas at the exact solution, for the true value of a goal.

use crate::Result;
use crate::fem::{CellValues, Integrator, Interval, Lagrange, MAX_NODES, Placement, Quality};
use crate::formula::NamedExpr;
use crate::mesh::{Point, locate};
use crate::solve::{DofHandler, Facet, Model};

/// Projecting onto this degree brings a rule of about twice that.
const DEGREE: usize = 5;
const TIME_POINTS: usize = 8;

pub struct ExactIntegrals<'a> {
    pub model: &'a Model,
    pub handler: &'a DofHandler,
    pub over_time: bool,
    /// Whether the initial values at t = 0 stand in for the exact solution at the end.
    pub at_start: bool,
}

/// A cell, a facet or a point.
struct Support<'a> {
    vertices: Vec<Point>,
    measure: f64,
    placement: Placement<'a>,
}

impl ExactIntegrals<'_> {
    pub fn over_domain(&self, integrand: &NamedExpr) -> Result<f64> {
        self.integral(integrand, &self.supports(&mut (0..self.handler.cell_count()).map(|cell| (cell, None))))
    }

    pub fn over_facets(&self, integrand: &NamedExpr, is_chosen: &dyn Fn(&Facet) -> bool) -> Result<f64> {
        let facets = self.handler.facets.iter().filter(|facet| is_chosen(facet));
        self.integral(integrand, &self.supports(&mut facets.map(|facet| (facet.cell, Some(facet.index)))))
    }

    pub fn at_point(&self, formula: &NamedExpr, at: Point) -> Result<f64> {
        let mesh = self.handler.mesh();
        let site = Placement::of_cell(mesh, locate(mesh, &at).map_or(0, |found| found.0)).site;
        self.integral(formula, &[Support { vertices: vec![at], measure: 1.0, placement: site.into() }])
    }

    fn supports(&self, places: &mut dyn Iterator<Item = (usize, Option<usize>)>) -> Vec<Support<'_>> {
        let mut values = CellValues::new(self.handler.mesh(), self.model.rules(1));
        let support = |(cell, facet)| {
            values.move_to(self.handler.mesh(), cell, facet);
            let placement =
                Placement { site: values.site, chart: self.handler.mesh().chart(cell), as_density: true };
            Support { vertices: values.vertices().into(), measure: values.measure, placement }
        };
        places.map(support).collect()
    }

    /// Over the supports, and over time or at its end. It is NaN if a field has no exact solution.
    fn integral(&self, integrand: &NamedExpr, supports: &[Support]) -> Result<f64> {
        let law = &self.model.law;
        let at_exact =
            if self.at_start { Some(law.at_initial(&integrand.expr)) } else { law.at_exact(&integrand.expr) };
        let Some(at_exact) = at_exact else { return Ok(f64::NAN) };
        let (integrator, whole) = (
            Integrator::new(&[integrand.with(at_exact)]),
            Interval { start: 0.0, end: self.model.end.unwrap_or(0.0) },
        );
        let mut times = vec![(f64::from(!self.at_start), 1.0)];
        if self.over_time {
            let Ok(breaks) = integrator.time_breaks(&self.model.bounds, whole.start, whole.end) else {
                return Ok(f64::NAN);
            };
            times = whole.gauss_rule(&breaks, TIME_POINTS);
            times.iter_mut().for_each(|(_, weight)| *weight *= whole.length());
        }
        let mut total = 0.0;
        for (position, weight) in times {
            for Support { vertices, measure, placement } in supports {
                let (element, placement) =
                    (Lagrange::get(vertices.len() - 1, DEGREE), placement.at_time(whole.time(position)));
                let nodal = &mut [0.0; MAX_NODES][..element.node_count()];
                self.model.budget.spend(crate::fem::Datum::PROJECTION_WORK)?;
                integrator.project(vertices, placement, element, nodal, &mut [Quality::default()])?;
                total += weight * measure * element.mean(nodal);
            }
        }
        Ok(total)
    }
}
