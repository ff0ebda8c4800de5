//! The value at a point, or the mean over the part of a ball that lies in the domain.

use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::mean::Mean;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::fem::{Broken, CellValues, Datum, Integrator, MAX_NODES, Sampling, combine};
use crate::formula::{Expr, NamedExpr, Program, Variable};
use crate::law::Law;
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{Point, locate, number_text, point_text};
use crate::solve::Model;
use crate::{Error, Result};

struct PointValue {
    at: Point,
    of: NamedExpr,
    /// `of`, and then its derivative by each of the fields that it uses.
    with_slopes: Program,
    /// `of` at the point, if it uses t.
    changes: Option<Integrator>,
    /// For the mean of a formula over a ball.
    formula_mean: Option<Mean>,
    /// 1 inside the ball and 0 outside, as a formula and as data.
    ball: Option<(Expr, Datum)>,
}

pub fn definition() -> Definition {
    Definition { name: "point", fields: &["of", "at", "radius", "reference"], picks_facets: false, build }
}

fn build(request: &Request, law: &Law) -> Result<Box<dyn Goal>> {
    let missing =
        || Error::input(format!("{}.at", request.path), "is missing; give the point's coordinates in a list");
    let at = request.at.ok_or_else(missing)?;
    let ball = (request.radius > 0.0).then(|| {
        let offset = |axis: usize| Expr::variable(Variable::Space(axis)) - Expr::constant(at[axis]);
        let inside = Expr::less(
            (0..law.dimension).map(|axis| offset(axis) * offset(axis)).sum(),
            Expr::constant(request.radius.powi(2)),
        );
        let weighted = law.weighted(&NamedExpr::new(format!("{}.radius", request.path), inside.clone()));
        (inside, Datum::density(&weighted, Sampling::Accurate))
    });
    let of = request.of.clone();
    let slopes = Program::new(std::slice::from_ref(&of))
        .inputs()
        .iter()
        .map(|&own| of.with(of.expr.derivative(own)))
        .collect();
    let formula_mean = ball.as_ref().filter(|_| request.field().is_none()).map(|(inside, _)| {
        let condition = Some(NamedExpr::new(format!("{}.radius", request.path), inside.clone()));
        Mean::new(&Request { condition, ..request.clone() }, law)
    });
    if ball.is_none() && of.expr.jumps_in_fields() {
        let message = "jumps with u, so its value at a point can have no error bar; ask for u itself, or give a `radius`";
        return Err(Error::input(of.path, message));
    }
    let with_slopes = Program::new(&[vec![of.clone()], slopes].concat());
    let changes =
        of.expr.depends_on(Variable::Time).then(|| Integrator::new(&[of.with(of.expr.at_point(&at))]));
    Ok(Box::new(PointValue { at, of, changes, with_slopes, formula_mean, ball }))
}

impl Goal for PointValue {
    fn words(&self, request: &Request) -> String {
        let place =
            if let [x] = self.at[..] { format!("x = {}", number_text(x)) } else { point_text(&self.at) };
        match request.radius {
            0.0 => format!("the value of {} at {place}", request.wording.of),
            radius => format!("the mean of {} within {} of {place}", request.wording.of, number_text(radius)),
        }
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        if let Some(mean) = &self.formula_mean {
            return mean.add(at, sum);
        }
        if !self
            .ball
            .as_ref()
            .map_or(Ok(false), |(_, ball)| ball_mean(ball, self.local_fields()[0], at, sum))?
        {
            self.point_value(at, sum)?;
        }
        sum.size = sum.value.abs();
        Ok(())
    }

    fn exact_value(&self, exact: &ExactIntegrals) -> Result<Option<f64>> {
        let Some((inside, _)) = &self.ball else { return exact.at_point(&self.of, self.at).map(Some) };
        let total = exact.over_domain(&self.of.with(Expr::select(
            inside.clone(),
            exact.model.law.weighted(&self.of).expr,
            Expr::zero(),
        )))?;
        let volume = ExactIntegrals { over_time: false, ..*exact }
            .over_domain(&exact.model.law.weighted(&self.of.with(inside.clone())))?;
        Ok(Some(total / volume))
    }

    fn local_fields(&self) -> Vec<usize> {
        self.with_slopes.inputs().iter().filter_map(|input| input.field()).collect()
    }

    fn bounds(&self, request: &Request, law: &Law) -> [f64; 2] {
        request.bounds(law)
    }

    fn needs_enriched(&self) -> bool {
        !self.of.expr.is_affine_in_fields()
    }

    fn timing<'a>(&'a self, model: &'a Model) -> Vec<&'a Integrator> {
        match &self.formula_mean {
            Some(mean) => mean.timing(model),
            None => self.changes.iter().collect(),
        }
    }

    fn cached_data(&self) -> Option<&Datum> {
        self.ball.as_ref().map(|(_, datum)| datum)
    }
}

/// Says whether the ball has any volume; one that is lost to rounding is a point.
fn ball_mean(ball: &Datum, field: usize, at: &Instant, sum: &mut Linearised) -> Result<bool> {
    let (solution, mesh) = (&at.solution[field], at.handler.mesh());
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
    sum.derivative[field].volume = Some(indicator.modes);
    Ok(true)
}

impl PointValue {
    /// The density is the polynomial on the point's cell that has the moments of Dirac's measure. For a nonlinear
    /// formula its factor is the derivative half-way to u_H.
    fn point_value(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        let outside = || Error::input("goal.at", "lies outside the domain; move it inside");
        let (mesh, element, fields) = (at.handler.mesh(), at.model.data, self.local_fields());
        let (cell, place) = locate(mesh, &self.at).ok_or_else(outside)?;
        let mut frame = CellValues::new(mesh, at.model.rules(1));
        frame.move_to(mesh, cell, None);
        // A Darcy velocity is made of derivatives.
        let read = |input: usize, nodal: &[f64]| match self.with_slopes.inputs()[input] {
            Variable::Field(_, derivative) => frame.derivative_at(element, nodal, derivative, &place),
            _ => 0.0,
        };
        let inputs = |all: &[Broken]| -> Vec<f64> {
            fields.iter().enumerate().map(|(input, &field)| read(input, all[field].cell(cell))).collect()
        };
        let evaluate = |inputs: &[f64]| {
            let (site, mut values) = (mesh.site(cell, at.time), vec![0.0; 1 + fields.len()]);
            self.with_slopes.evaluate(&[self.at], site, inputs, &mut values).map(|()| values)
        };
        let mut own = inputs(at.solution);
        let mut values = evaluate(&own)?;
        sum.value = values[0];
        if self.needs_enriched() && !at.enriched.is_empty() {
            let mut change = inputs(at.enriched);
            let enriched = evaluate(&change)?[0];
            add_scaled(&mut change, -1.0, &own);
            add_scaled(&mut own, 0.5, &change);
            values = evaluate(&own)?;
            sum.remainders[cell] += enriched - sum.value - dot(&values[1..], &change);
        }
        let mut buffers = [[0.0; MAX_NODES]; 2];
        let [moments, density] = buffers.each_mut().map(|buffer| &mut buffer[..element.node_count()]);
        for (input, (&field, slope)) in fields.iter().zip(&values[1..]).enumerate() {
            for (node, moment) in moments.iter_mut().enumerate() {
                density.fill(0.0);
                density[node] = 1.0;
                *moment = read(input, density);
            }
            combine(density, moments, &element.inverse_mass);
            add_scaled(sum.density(field).cell_mut(cell), slope / mesh.simplex(cell).volume, density);
        }
        Ok(())
    }
}
