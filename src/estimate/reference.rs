//! The goal's true value, from the exact solution. It is reported, and never steers a run.

use super::goal::{Goal, Kind};
use crate::Result;
use crate::fem::{Integrator, Interval, Lagrange, MAX_NODES, Quality};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::mesh::{Point, dot};
use crate::problem::{Compiled, Equation};
use crate::transport::{Level, Model};

/// Projecting onto this degree brings a rule of about twice that.
const DEGREE: usize = 5;
const TIME_POINTS: usize = 8;

/// J(u), if the problem gives it or its solution. `level` is any mesh of the domain.
pub fn reference_value<const D: usize>(
    problem: &Compiled<D>,
    model: &Model<D>,
    goal: &Goal<D>,
    level: &Level<D>,
) -> Result<Option<f64>> {
    let Some(exact) = &problem.equation.exact else { return Ok(problem.goal.reference) };
    if problem.goal.reference.is_some() || goal.error_from().is_some() {
        return Ok(problem.goal.reference);
    }
    let whole = Interval { start: 0.0, end: model.end.unwrap_or(0.0) };
    let integrate = |field: NamedExpr, parts: &[Part<D>]| {
        let integrator = Integrator::new(&[field]);
        let times = match goal.over_time {
            true => {
                whole.gauss_rule(&integrator.time_breaks(&model.bounds, whole.start, whole.end), TIME_POINTS)
            }
            false => vec![(1.0, 1.0)],
        };
        let at_time = |&(position, weight): &(f64, f64)| {
            Ok(weight * integral(&integrator, parts, whole.time(position))?)
        };
        Ok(times.iter().map(at_time).sum::<Result<f64>>()?
            * if goal.over_time { whole.length() } else { 1.0 })
    };
    let simplices = || (0..level.cell_count()).map(|cell| level.mesh().simplex(cell));
    let cells: Vec<Part<D>> =
        simplices().map(|simplex| (simplex.vertices[..=D].to_vec(), simplex.volume)).collect();
    let mut total = 0.0;
    match (&goal.kind, &goal.flux) {
        (_, Some(on)) => {
            for facet in level.facets.iter().filter(|facet| on.has_label(level.label(facet))) {
                let inward = level.mesh().simplex(facet.cell).gradients[facet.index];
                let mut flux = normal_flux(&problem.equation, exact, &inward);
                if let Some(condition) = &on.condition {
                    flux.expr = Expr::select(condition.expr.clone(), flux.expr, Expr::constant(0.0));
                }
                total += integrate(flux, &[facet_part(level, facet.cell, facet.index)])?;
            }
        }
        (Kind::Point { at, ball: None }, _) => total += integrate(exact.clone(), &[(vec![*at], 1.0)])?,
        (Kind::Point { ball: Some((ball, _)), .. }, _) => {
            let inside = exact.with(Expr::select(ball.expr.clone(), exact.expr.clone(), Expr::constant(0.0)));
            total += integrate(inside, &cells)?
                / integral(&Integrator::new(std::slice::from_ref(ball)), &cells, 0.0)?;
        }
        (Kind::Integrals(integrals), _) => {
            for of in integrals {
                let facets: Option<Vec<_>> = of.facets(level).map(|facets| {
                    facets.iter().map(|facet| facet_part(level, facet.cell, facet.index)).collect()
                });
                total += integrate(
                    of.of.with(of.of.expr.substitute(Variable::U, &exact.expr)),
                    facets.as_ref().unwrap_or(&cells),
                )?;
            }
        }
        (Kind::Error(_), _) => {}
    }
    Ok(Some(total).filter(|total| total.is_finite()))
}

/// The vertices and the measure of a cell, a facet or a point.
type Part<const D: usize> = (Vec<Point<D>>, f64);

fn facet_part<const D: usize>(level: &Level<D>, cell: usize, facet: usize) -> Part<D> {
    let simplex = level.mesh().simplex(cell);
    (simplex.facet_vertices(facet)[..D].to_vec(), simplex.facet_measure(facet))
}

fn normal_flux<const D: usize>(equation: &Equation, exact: &NamedExpr, inward: &Point<D>) -> NamedExpr {
    let component = |axis: usize| {
        Expr::constant(-inward[axis] / dot(inward, inward).sqrt())
            * exact.expr.derivative(Variable::Space(axis))
    };
    exact.with(
        equation.diffusion.expr.clone() * (0..D).fold(Expr::constant(0.0), |sum, axis| sum + component(axis)),
    )
}

fn integral<const D: usize>(integrator: &Integrator, parts: &[Part<D>], time: f64) -> Result<f64> {
    let of_part = |(vertices, measure): &Part<D>| {
        let element = Lagrange::get(vertices.len() - 1, DEGREE);
        let nodal = &mut [0.0; MAX_NODES][..element.node_count()];
        integrator.project(vertices, time, element, nodal, &mut [Quality::default()])?;
        Ok(measure * element.mean(nodal))
    };
    parts.iter().map(of_part).sum()
}
