//! An `exact` that does not solve the stated problem would show a false "true error".

use super::data::interior_points;
use super::samples::{BoundaryFacet, affordable, spread, times};
use crate::adapt::Task;
use crate::formula::{Expr, NamedExpr, Site};
use crate::law::Vector;
use crate::mesh::{Point, dot};

/// A condition counts as met if it is off by less than this share of its terms, as rounded constants may leave it.
const SLACK: f64 = 1e-3;

/// Each formula is tried at no more points than this.
const MOST_POINTS: usize = 48;

type Sample = (Point, Site);

/// Names the first condition that the exact solution of a field breaks.
pub fn warning(task: &Task, number: usize, facets: &[BoundaryFacet]) -> Option<String> {
    let (Task { mesh, law, .. }, field) = (task, &task.law.fields[number]);
    let exact = field.exact.as_ref()?;
    let all: Vec<Expr> =
        law.fields.iter().map(|own| Some(own.exact.as_ref()?.expr.clone())).collect::<Option<_>>()?;
    let most = (affordable(exact) / 200).clamp(4, MOST_POINTS);
    let (places, times) = (interior_points(mesh, exact), times(exact, task.time));
    let when = |index: usize| task.time.map_or(0.0, |time| times[index % times.len()].max(1e-3 * time.end));
    let inside = |time: &dyn Fn(usize) -> f64| -> Vec<Sample> {
        let chosen = spread(places.len(), most).map(|index| places[index]).enumerate();
        chosen.map(|(index, (point, region))| (point, Site::in_region(region, time(index)))).collect()
    };
    let (later, at_start) = (inside(&when), inside(&|_| 0.0));
    let complain = |what: &str, point: Point| {
        format!(
            "`{}` does not meet {what} at {}, so the \"true error\" is not one. Remove it, or correct it.",
            exact.path,
            mesh.point_text(&point)
        )
    };

    let mut balance = field.balance.clone();
    if task.time.is_none() {
        balance.storage = Expr::zero();
    }
    let defect = balance.defect(&all);
    if let Some(point) = miss(&defect, &later, SLACK * greatest_size(&defect, &later)) {
        return Some(complain("the equation", point));
    }
    let size = greatest_size(&exact.expr, &later);
    if let Some(point) =
        miss(&(&exact.expr - &field.initial.expr), &at_start, size).filter(|_| task.time.is_some())
    {
        return Some(complain("the initial value", point));
    }

    let flux = balance.flux.map(|part| crate::law::with_fields(part, &all));
    let flux_size = flux.0.iter().map(|part| greatest_size(part, &later)).fold(0.0, f64::max);
    let outflux = flux.dot(&Vector::normal(mesh.dimension));
    // The normal of a curved facet is not that of its chord.
    let straight = |facet: &&BoundaryFacet| mesh.chart(facet.cell).is_none();
    let chosen: Vec<_> = spread(facets.len(), most).map(|index| &facets[index]).collect();
    chosen.iter().enumerate().find_map(|(index, facet)| {
        let entry =
            field.boundary.iter().find(|entry| entry.part.has_facet(mesh, facet.cell, facet.opposite));
        let inward = mesh.simplex(facet.cell).gradients[facet.opposite];
        let normal = inward.map(|part| -part / dot(&inward, &inward).sqrt());
        let sample = [(facet.midpoint, Site { normal, ..mesh.site(facet.cell, when(index)) })];
        let point = match entry.and_then(|entry| entry.value()) {
            Some(value) => miss(&(&exact.expr - &value.expr), &sample, size),
            None if straight(facet) => {
                let influx =
                    entry.and_then(|entry| entry.influx()).map(|NamedExpr { expr, .. }| expr.clone());
                miss(&(&outflux + law.at_exact(&influx.unwrap_or_else(Expr::zero))?), &sample, flux_size)
            }
            None => None,
        };
        Some(complain("the boundary condition", point?))
    })
}

fn value_and_size(expr: &Expr, (point, site): &Sample) -> (f64, f64) {
    expr.value_and_size(&|variable| site.value(variable, point, 0.0))
}

fn greatest_size(expr: &Expr, samples: &[Sample]) -> f64 {
    samples.iter().map(|own| value_and_size(expr, own).1).filter(|size| size.is_finite()).fold(0.0, f64::max)
}

/// A point where a difference is not small, beside its own terms and beside `size`.
fn miss(difference: &Expr, samples: &[Sample], size: f64) -> Option<Point> {
    let misses = |sample: &&Sample| {
        let (value, terms) = value_and_size(difference, sample);
        value.abs() > SLACK * (terms + size) + f64::MIN_POSITIVE
    };
    samples.iter().find(misses).map(|sample| sample.0)
}
