//! The true error, where the solution is known.

use crate::Result;
use crate::fem::{Broken, Integrator, Quality};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::transport::{Datum, Level, Model, Sampling};

pub struct Exact {
    pub at_end: Datum,
    pub at_any_time: Integrator,
}

/// u − u_h, split into a polynomial on each cell and a part that is orthogonal to those.
pub struct Difference {
    pub resolved: Broken,
    /// For each cell, the mean square of the other part; empty if there is none.
    pub unresolved: Vec<f64>,
}

impl Exact {
    pub fn new(exact: &NamedExpr, end: f64) -> Self {
        Self {
            at_end: Datum::new(
                &exact.with(exact.expr.substitute(Variable::Time, &Expr::constant(end))),
                Sampling::Accurate,
            ),
            at_any_time: Integrator::new(std::slice::from_ref(exact)),
        }
    }

    /// The error of `solution` at a time, or at the end.
    pub fn error<const D: usize>(
        &self,
        model: &Model<D>,
        level: &Level<D>,
        time: Option<f64>,
        solution: &Broken,
    ) -> Result<Difference> {
        let (mut resolved, unresolved) = match time {
            None => self
                .at_end
                .project_steady(&level.grid, model.data)
                .map(|exact| (exact.modes, exact.unresolved))?,
            Some(time) => {
                let (mut exact, mut quality) =
                    (Broken::zero(model.data, level.cell_count(), 1), [Quality::default()]);
                let project = |cell: usize| {
                    let vertices = &level.mesh().simplex(cell).vertices[..=D];
                    self.at_any_time.project(
                        vertices,
                        time,
                        model.data,
                        exact.cell_mut(cell),
                        &mut quality,
                    )?;
                    Ok(quality[0].unresolved)
                };
                let unresolved = (0..level.cell_count()).map(project).collect::<Result<_>>()?;
                (exact, unresolved)
            }
        };
        resolved.blend(1.0, -1.0, solution);
        Ok(Difference { resolved, unresolved })
    }
}

impl Difference {
    /// For each cell, the integral of the square of the unresolved part.
    pub fn unresolved_squares<const D: usize>(&self, level: &Level<D>) -> Vec<f64> {
        let integral = |(cell, &mean): (usize, &f64)| mean * level.mesh().simplex(cell).volume;
        self.unresolved.iter().enumerate().map(integral).collect()
    }

    pub fn norm_square<const D: usize>(&self, level: &Level<D>) -> f64 {
        inner_product(level, &self.resolved, &self.resolved)
            + self.unresolved_squares(level).iter().sum::<f64>()
    }
}

/// ∫ a b
pub fn inner_product<const D: usize>(level: &Level<D>, a: &Broken, b: &Broken) -> f64 {
    let on_cell =
        |cell: usize| level.mesh().simplex(cell).volume * a.element.mean_product(a.cell(cell), b.cell(cell));
    (0..level.cell_count()).map(on_cell).sum()
}
