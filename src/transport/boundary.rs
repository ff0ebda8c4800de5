//! The boundary conditions, ready to evaluate.

use super::{Datum, Sampling};
use crate::Result;
use crate::fem::{Integrator, Lagrange, MAX_NODES, Quality, Rule};
use crate::formula::Program;
use crate::linalg::dense::add_scaled;
use crate::mesh::{Point, Simplex};
use crate::problem::{BoundaryEntry, BoundaryPart, Condition};

pub struct Boundary {
    pub part: BoundaryPart,
    /// 1 where the part's condition holds, if it has one.
    pub region: Option<Integrator>,
    pub kind: Kind,
    /// The value, or the load g of a natural condition.
    pub datum: Datum,
    /// The same at points.
    pub program: Program,
    /// The same at one time.
    snapshot: Integrator,
}

pub enum Kind {
    /// u = value. Elements hold it exactly if it is a number.
    Value { constant: Option<f64> },
    /// ε ∂u/∂n = g − γ u, with the transfer coefficient γ if there is one.
    Natural { transfer: Option<Box<Integrator>> },
}

impl Boundary {
    pub fn new(entry: &BoundaryEntry) -> Self {
        let (field, kind) = match &entry.condition {
            Condition::Value(value) => (value.clone(), Kind::Value { constant: value.expr.as_constant() }),
            Condition::Flux(flux) => (flux.clone(), Kind::Natural { transfer: None }),
            Condition::Transfer { transfer, ambient } => (
                ambient.with(transfer.expr.clone() * ambient.expr.clone()),
                Kind::Natural { transfer: Some(Box::new(Integrator::new(std::slice::from_ref(transfer)))) },
            ),
        };
        Self {
            part: entry.part.clone(),
            region: entry.part.indicator().map(|indicator| Integrator::new(&[indicator])),
            kind,
            datum: Datum::new(&field, Sampling::Accurate),
            snapshot: Integrator::new(std::slice::from_ref(&field)),
            program: Program::new(&[field]),
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Value { .. })
    }

    /// The mean square of what polynomials of a degree miss of the data on a facet.
    pub fn unresolved<const D: usize>(&self, vertices: &[Point<D>], time: f64, degree: usize) -> Result<f64> {
        let (element, mut quality) = (Lagrange::get(D - 1, degree), [Quality::default()]);
        let nodal = &mut [0.0; MAX_NODES][..element.node_count()];
        self.snapshot.project(vertices, time, element, nodal, &mut quality)?;
        Ok(quality[0].unresolved)
    }

    /// Adds ∫ γ φᵢ φⱼ over a facet to the matrix of its cell.
    pub fn add_transfer<const D: usize>(
        &self,
        simplex: &Simplex<D>,
        facet: usize,
        time: f64,
        element: &Lagrange,
        matrix: &mut [f64],
    ) -> Result<()> {
        let Kind::Natural { transfer: Some(transfer) } = &self.kind else { return Ok(()) };
        let rule = facet_rule(transfer, simplex, facet, time, 2 * element.degree + 2);
        let points: Vec<Point<D>> = rule.points.iter().map(|at| simplex.point(at)).collect();
        let mut values = vec![0.0; points.len()];
        transfer.program().evaluate(&points, time, &[], &mut values)?;
        add_facet_mass(simplex.facet_measure(facet), &rule, &values, element, matrix);
        Ok(())
    }
}

/// Adds ∫ c φᵢ φⱼ over a facet to the matrix of its cell, from the values of c at the points of a rule.
pub fn add_facet_mass(measure: f64, rule: &Rule, values: &[f64], element: &Lagrange, matrix: &mut [f64]) {
    let basis = &mut [0.0; MAX_NODES][..element.node_count()];
    for (point, value) in values.iter().enumerate() {
        element.values(&rule.points[point], basis);
        for (row, test) in matrix.chunks_exact_mut(basis.len()).zip(&*basis) {
            add_scaled(row, measure * rule.weights[point] * value * test, basis);
        }
    }
}

/// A rule for the mean of `fields` over a facet, in the coordinates of its cell.
pub fn facet_rule<const D: usize>(
    fields: &Integrator,
    simplex: &Simplex<D>,
    facet: usize,
    time: f64,
    exactness: usize,
) -> Rule {
    let composite = fields.composite_rule(&simplex.facet_vertices(facet)[..D], time, exactness);
    composite.as_ref().unwrap_or(Rule::get(D - 1, exactness)).on_facet(facet)
}
