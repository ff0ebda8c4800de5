//! The coefficients of the equation, and the rules that integrate them.

use crate::fem::{Integrator, Lagrange, MAX_DEGREE, Rule, Table};
use crate::formula::{Expr, NamedExpr, Program, Variable};
use crate::mesh::{Point, Simplex, point_text};
use crate::problem::{BoundaryEntry, Condition, Equation};
use crate::{Error, Result};
use std::cell::OnceCell;
use std::rc::Rc;

pub struct Coefficients {
    /// ε, α, ∇·b, b, ∇ε
    program: Program,
    /// r and ∂r/∂u
    pub reaction: Option<Program>,
    /// The coefficients of the cells, for their sharp features.
    features: Integrator,
    /// With the transfer coefficients too, for their features in time.
    pub timing: Integrator,
    /// Whether ε, α and b are the same everywhere.
    pub uniform: bool,
    /// Whether any coefficient is not, the reaction's included.
    varies_in_space: bool,
    pub varies_in_time: bool,
    pub diffusion_varies: bool,
    /// Whether the reaction is not linear in u.
    pub nonlinear: bool,
    data: &'static Lagrange,
    standard: [OnceCell<Rc<Tables>>; MAX_DEGREE],
}

/// The trial element and the element of the data, at the points of one rule.
pub struct Tables {
    pub trial: Table,
    pub data: Table,
    /// Whether the rule was fitted to coefficients that are rough on the cell.
    pub composite: bool,
}

impl Coefficients {
    pub fn new(equation: &Equation, boundary: &[BoundaryEntry], data: &'static Lagrange) -> Self {
        let Equation { diffusion, velocity, decay, reaction, .. } = equation;
        let by = |field: &NamedExpr, axis: usize| field.expr.derivative(Variable::Space(axis));
        let divergence =
            velocity.iter().enumerate().fold(Expr::constant(0.0), |sum, (axis, b)| sum + by(b, axis));
        let mut fields = vec![diffusion.clone(), decay.clone(), velocity[0].with(divergence)];
        fields.extend(velocity.iter().cloned());
        fields.extend((0..velocity.len()).map(|axis| diffusion.with(by(diffusion, axis))));

        let mut given: Vec<NamedExpr> = [diffusion, decay].into_iter().chain(velocity).cloned().collect();
        let uniform = !given.iter().any(|field| field.expr.varies_in_space());
        given.push(reaction.clone());
        let features = Integrator::new(&given);
        given.extend(boundary.iter().filter_map(|entry| match &entry.condition {
            Condition::Transfer { transfer, .. } => Some(transfer.clone()),
            _ => None,
        }));
        let slope = reaction.with(reaction.expr.derivative(Variable::U));
        Self {
            program: Program::new(&fields),
            nonlinear: !reaction.expr.is_affine_in_fields(),
            reaction: (!reaction.expr.is_zero()).then(|| Program::new(&[reaction.clone(), slope])),
            features,
            timing: Integrator::new(&given),
            uniform,
            varies_in_space: !uniform || reaction.expr.varies_in_space(),
            diffusion_varies: diffusion.expr.varies_in_space(),
            varies_in_time: given.iter().any(|field| field.expr.depends_on(Variable::Time)),
            data,
            standard: Default::default(),
        }
    }

    /// Exact for a trial function times a polynomial of the data's degree. The primal solution gets two degrees more
    /// for coefficients that vary, so that its quadrature error is negligible beside the estimate.
    fn exactness(&self, degree: usize) -> usize {
        let varies = self.varies_in_space || self.nonlinear;
        degree + self.data.degree + if varies && degree < self.data.degree { 2 } else { 0 }
    }

    fn tabulate(&self, degree: usize, rule: Rule, composite: bool) -> Rc<Tables> {
        let trial = Table::new(Lagrange::get(self.data.dimension, degree), rule.clone());
        Rc::new(Tables { trial, data: Table::new(self.data, rule), composite })
    }

    pub fn standard_tables(&self, degree: usize) -> &Rc<Tables> {
        let rule = || Rule::get(self.data.dimension, self.exactness(degree)).clone();
        self.standard[degree - 1].get_or_init(|| self.tabulate(degree, rule(), false))
    }

    /// The tables for a cell: the standard ones, unless a coefficient is rough there.
    #[inline]
    pub fn tables<const D: usize>(&self, degree: usize, simplex: &Simplex<D>, time: f64) -> Rc<Tables> {
        let composite =
            || self.features.composite_rule(&simplex.vertices[..=D], time, self.exactness(degree));
        match self.varies_in_space.then(composite).flatten() {
            Some(rule) => self.tabulate(degree, rule, true),
            None => self.standard_tables(degree).clone(),
        }
    }

    /// ε, α, ∇·b, b and ∇ε at some points, one field after the other.
    pub fn evaluate<const D: usize>(
        &self,
        points: &[Point<D>],
        time: f64,
        values: &mut Vec<f64>,
    ) -> Result<()> {
        values.resize((3 + 2 * D) * points.len(), 0.0);
        self.program.evaluate(points, time, &[], values)?;
        match points.iter().zip(&*values).find(|&(_, &diffusion)| diffusion < 0.0) {
            None => Ok(()),
            Some((point, value)) => {
                let when = if self.varies_in_time { format!(" and t = {time:.6}") } else { String::new() };
                let place = point_text(point);
                Err(Error::input(
                    "diffusion",
                    format!("is {value:.3e} at {place}{when}; make it zero or more everywhere"),
                ))
            }
        }
    }
}
