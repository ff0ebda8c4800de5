//! Accurate integrals of formulas at the exact solution, for the true value of a goal.

use crate::Result;
use crate::fem::{CellValues, Integrator, Interval, Lagrange, MAX_NODES, Quality};
use crate::formula::{NamedExpr, Site};
use crate::mesh::Point;
use crate::solve::{DofHandler, Facet, Model};

/// Projecting onto this degree brings a rule of about twice that.
const DEGREE: usize = 5;
const TIME_POINTS: usize = 8;

pub struct ExactIntegrals<'a, const D: usize> {
    pub model: &'a Model<D>,
    pub handler: &'a DofHandler<D>,
    pub over_time: bool,
}

/// A cell, a facet or a point.
struct Support<const D: usize> {
    vertices: Vec<Point<D>>,
    measure: f64,
    site: Site,
}

impl<const D: usize> ExactIntegrals<'_, D> {
    pub fn over_domain(&self, integrand: &NamedExpr) -> Result<f64> {
        self.integral(integrand, &self.supports(&mut (0..self.handler.cell_count()).map(|cell| (cell, None))))
    }

    pub fn over_facets(&self, integrand: &NamedExpr, is_chosen: &dyn Fn(&Facet) -> bool) -> Result<f64> {
        let facets = self.handler.facets.iter().filter(|facet| is_chosen(facet));
        self.integral(integrand, &self.supports(&mut facets.map(|facet| (facet.cell, Some(facet.index)))))
    }

    pub fn at_point(&self, formula: &NamedExpr, at: Point<D>) -> Result<f64> {
        self.integral(formula, &[Support { vertices: vec![at], measure: 1.0, site: Site::default() }])
    }

    fn supports(&self, places: &mut dyn Iterator<Item = (usize, Option<usize>)>) -> Vec<Support<D>> {
        let mut values = CellValues::new(self.handler.mesh(), self.model.rules(1));
        let support = |(cell, facet)| {
            values.move_to(self.handler.mesh(), cell, facet);
            Support { vertices: values.vertices().into(), measure: values.measure, site: values.site }
        };
        places.map(support).collect()
    }

    /// Over the supports, and over time or at its end. It is NaN if a field has no exact solution.
    fn integral(&self, integrand: &NamedExpr, supports: &[Support<D>]) -> Result<f64> {
        let Some(at_exact) = self.model.law.at_exact(&integrand.expr) else { return Ok(f64::NAN) };
        let (integrator, whole) = (
            Integrator::new(&[integrand.with(at_exact)]),
            Interval { start: 0.0, end: self.model.end.unwrap_or(0.0) },
        );
        let mut times = vec![(1.0, 1.0)];
        if self.over_time {
            times = whole
                .gauss_rule(&integrator.time_breaks(&self.model.bounds, whole.start, whole.end), TIME_POINTS);
            times.iter_mut().for_each(|(_, weight)| *weight *= whole.length());
        }
        let mut total = 0.0;
        for (position, weight) in times {
            for Support { vertices, measure, site } in supports {
                let (element, site) =
                    (Lagrange::get(vertices.len() - 1, DEGREE), Site { time: whole.time(position), ..*site });
                let nodal = &mut [0.0; MAX_NODES][..element.node_count()];
                self.model.budget.spend(crate::fem::Datum::PROJECTION_WORK)?;
                integrator.project(vertices, site, element, nodal, &mut [Quality::default()])?;
                total += weight * measure * element.mean(nodal);
            }
        }
        Ok(total)
    }
}
