//! The true error of a field, where its solution is known.

use super::{DofHandler, Model};
use crate::Result;
use crate::fem::{Broken, CellValues, Datum, Integrator, Quality, Sampling};
use crate::formula::{Expr, NamedExpr, Site, Variable};
use crate::mesh::Mesh;

pub struct Exact {
    pub at_end: Datum,
    at_any_time: Integrator,
}

/// u − u_h, split into a polynomial on each cell and a part that is orthogonal to those.
pub struct Difference {
    pub resolved: Broken,
    /// For each cell, the mean square of the other part; empty if there is none.
    pub unresolved: Vec<f64>,
}

impl Exact {
    pub fn new(exact: &NamedExpr, end: f64) -> Self {
        let at_end = exact.with(exact.expr.substitute(Variable::Time, &Expr::constant(end)));
        Self {
            at_end: Datum::new(&at_end, Sampling::Accurate),
            at_any_time: Integrator::new(std::slice::from_ref(exact)),
        }
    }
}

impl<const D: usize> Model<D> {
    /// A field's exact solution, for its features in time.
    pub fn exact_formula(&self, field: usize) -> Option<&Integrator> {
        self.fields[field].exact.as_ref().map(|exact| &exact.at_any_time)
    }

    /// A field's exact solution less `computed`, at a time or else at the end. None if it is not known.
    pub fn true_error(
        &self,
        handler: &DofHandler<D>,
        field: usize,
        time: Option<f64>,
        computed: &Broken,
    ) -> Result<Option<Difference>> {
        let (Some(exact), mesh) = (&self.fields[field].exact, handler.mesh()) else { return Ok(None) };
        let (mut resolved, unresolved) = match time {
            None => {
                let projection = exact.at_end.project_steady(&handler.grid, self.data, &self.budget)?;
                (projection.modes, projection.unresolved)
            }
            Some(time) => {
                let (mut values, mut quality) =
                    (Broken::zero(self.data, mesh.cell_count(), 1), [Quality::default()]);
                let project = |cell: usize| {
                    let (vertices, site) = (
                        &mesh.simplex(cell).vertices[..=D],
                        Site { time, ..CellValues::site_of(mesh, cell) },
                    );
                    self.budget.spend(Datum::PROJECTION_WORK)?;
                    exact.at_any_time.project(
                        vertices,
                        site,
                        self.data,
                        values.cell_mut(cell),
                        &mut quality,
                    )?;
                    Ok(quality[0].unresolved)
                };
                let unresolved = (0..mesh.cell_count()).map(project).collect::<Result<_>>()?;
                (values, unresolved)
            }
        };
        resolved.blend(1.0, -1.0, computed);
        Ok(Some(Difference { resolved, unresolved }))
    }
}

impl Difference {
    /// For each cell, the integral of the square of the unresolved part.
    pub fn unresolved_squares<const D: usize>(&self, mesh: &Mesh<D>) -> Vec<f64> {
        self.unresolved.iter().enumerate().map(|(cell, &mean)| mean * mesh.simplex(cell).volume).collect()
    }

    pub fn norm_square<const D: usize>(&self, mesh: &Mesh<D>) -> f64 {
        self.resolved.inner_product(&self.resolved, mesh) + self.unresolved_squares(mesh).iter().sum::<f64>()
    }
}
