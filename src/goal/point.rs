//! The value at a point, or the mean over the part of a ball that lies in the domain.

use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::fem::{Broken, Datum, MAX_NODES, Sampling, combine};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::Law;
use crate::mesh::{Point, locate, number_text, point_text};
use crate::{Error, Result};

struct PointValue<const D: usize> {
    at: Point<D>,
    of: NamedExpr,
    /// 1 inside the ball and 0 outside, as a formula and as data.
    ball: Option<(Expr, Datum)>,
}

pub fn definition<const D: usize>() -> Definition<D> {
    Definition { name: "point", fields: &["at", "radius", "reference"], picks_facets: false, build }
}

fn build<const D: usize>(request: &Request<D>, _: &Law) -> Result<Box<dyn Goal<D>>> {
    let missing =
        || Error::input(format!("{}.at", request.path), "is missing; give the point's coordinates in a list");
    let at = request.at.ok_or_else(missing)?;
    let ball = (request.radius > 0.0).then(|| {
        let offset = |axis: usize| Expr::variable(Variable::Space(axis)) - Expr::constant(at[axis]);
        let inside = Expr::less(
            (0..D).map(|axis| offset(axis) * offset(axis)).sum(),
            Expr::constant(request.radius.powi(2)),
        );
        (
            inside.clone(),
            Datum::new(&NamedExpr::new(format!("{}.radius", request.path), inside), Sampling::Accurate),
        )
    });
    Ok(Box::new(PointValue { at, of: request.of.clone(), ball }))
}

impl<const D: usize> Goal<D> for PointValue<D> {
    fn words(&self, request: &Request<D>) -> String {
        let place =
            if let [x] = self.at[..] { format!("x = {}", number_text(x)) } else { point_text(&self.at) };
        match request.radius {
            0.0 => format!("the value of {} at {place}", request.wording.of),
            radius => format!("the mean of {} within {} of {place}", request.wording.of, number_text(radius)),
        }
    }

    fn add(&self, at: &Instant<D>, sum: &mut Linearised) -> Result<()> {
        if !self.ball.as_ref().map_or(Ok(false), |(_, ball)| ball_mean(ball, at, sum))? {
            point_value(&self.at, at, sum)?;
        }
        sum.size = sum.value.abs();
        Ok(())
    }

    fn exact_value(&self, exact: &ExactIntegrals<D>) -> Result<Option<f64>> {
        let Some((inside, _)) = &self.ball else { return exact.at_point(&self.of, self.at).map(Some) };
        let total = exact.over_domain(&self.of.with(Expr::select(
            inside.clone(),
            self.of.expr.clone(),
            Expr::zero(),
        )))?;
        let volume =
            ExactIntegrals { over_time: false, ..*exact }.over_domain(&self.of.with(inside.clone()))?;
        Ok(Some(total / volume))
    }

    fn local_fields(&self) -> Vec<usize> {
        vec![0]
    }

    fn cached_data(&self) -> Option<&Datum> {
        self.ball.as_ref().map(|(_, datum)| datum)
    }
}

/// Says whether the ball has any volume; one that is lost to rounding is a point.
fn ball_mean<const D: usize>(ball: &Datum, at: &Instant<D>, sum: &mut Linearised) -> Result<bool> {
    let (solution, mesh) = (&at.solution[0], at.handler.mesh());
    let mut indicator = ball.project_steady(&at.handler.grid, at.model.data, &at.model.budget)?;
    let mut one = Broken::zero(at.model.data, mesh.cell_count(), 1);
    one.values.fill(1.0);
    let volume = indicator.modes.inner_product(&one, mesh);
    if volume <= 0.0 {
        return Ok(false);
    }
    indicator.modes.scale(1.0 / volume);
    sum.value = indicator.modes.inner_product(solution, mesh);
    for (cell, &error) in indicator.errors.iter().enumerate().filter(|(_, error)| **error > 0.0) {
        let deviation =
            solution.cell(cell).iter().fold(0.0, |most: f64, value| most.max((value - sum.value).abs()));
        sum.quadrature_errors[cell] = f64::from(error) * mesh.simplex(cell).volume / volume * deviation;
    }
    sum.derivative[0].volume = Some(indicator.modes);
    Ok(true)
}

/// The density is the polynomial on the point's cell that has the moments of Dirac's measure.
fn point_value<const D: usize>(point: &Point<D>, at: &Instant<D>, sum: &mut Linearised) -> Result<()> {
    let outside = || Error::input("goal.at", "lies outside the domain; move it inside");
    let (cell, place) = locate(at.handler.mesh(), point).ok_or_else(outside)?;
    let (element, volume) = (at.model.data, at.handler.mesh().simplex(cell).volume);
    sum.value = element.evaluate(at.solution[0].cell(cell), &place);
    let moments = &mut [0.0; MAX_NODES][..element.node_count()];
    element.values(&place, moments);
    moments.iter_mut().for_each(|moment| *moment /= volume);
    combine(sum.density(0).cell_mut(cell), moments, &element.inverse_mass);
    Ok(())
}
