//! The true error of a field, where its solution is known.

use super::{DofHandler, Model};
use crate::Result;
use crate::fem::{Broken, CellValues, Datum, Integrator, Placement, Quality, Rules, Sampling};
use crate::formula::{Expr, NamedExpr, Program, Variable};
use crate::mesh::Mesh;
use std::borrow::Cow;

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

/// The square of the L² norm of a difference e, over the whole body.
pub struct Norm {
    pub square: f64,
    /// For each cell, what the unresolved part adds to it.
    pub unresolved: Vec<f64>,
    /// The density of (e, ·).
    pub density: Broken,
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

impl Model {
    /// A field's exact solution, for its features in time.
    pub fn exact_formula(&self, field: usize) -> Option<&Integrator> {
        self.fields[field].exact.as_ref().map(|exact| &exact.at_any_time)
    }

    /// A field's exact solution less `computed`, at a time or else at the end. None if it is not known.
    pub fn true_error(
        &self,
        handler: &DofHandler,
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
                    let vertices = &mesh.simplex(cell).vertices[..=self.dimension()];
                    self.budget.spend(Datum::PROJECTION_WORK)?;
                    exact.at_any_time.project(
                        vertices,
                        Placement::of_cell(mesh, cell).at_time(time),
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

    pub fn norm(&self, mesh: &Mesh, Difference { resolved, mut unresolved }: Difference) -> Result<Norm> {
        for (cell, mean) in unresolved.iter_mut().enumerate() {
            // This part is small, so the weight at the centre will do.
            let simplex = mesh.simplex(cell);
            let weight = self.law.weight.as_constant();
            *mean *= simplex.volume
                * weight.unwrap_or_else(|| self.law.weight.value(&simplex.centroid(), 0.0, 0.0));
        }
        let density = self.weighted(mesh, &resolved)?;
        let square = density.inner_product(&resolved, mesh) + unresolved.iter().sum::<f64>();
        let weighted = if let Cow::Owned(density) = density { Some(density) } else { None };
        Ok(Norm { square, unresolved, density: weighted.unwrap_or(resolved) })
    }

    /// A function with one component, as the density that has its moments over the whole body.
    pub fn weighted<'a>(&self, mesh: &Mesh, function: &'a Broken) -> Result<Cow<'a, Broken>> {
        let is_plane = self.law.weight.as_constant().is_some();
        if is_plane && mesh.charts.is_empty() {
            return Ok(Cow::Borrowed(function));
        }
        let product = Program::new(&[self.law.weighted(&NamedExpr::new("", Expr::variable(Variable::U)))]);
        let (rules, degree) =
            (Rules::new(self.dimension(), 2 * self.data.degree + 2, None), self.data.degree);
        let (mut density, mut cell, mut values) =
            (function.clone(), CellValues::new(mesh, &rules), Vec::new());
        for number in (0..mesh.cell_count()).filter(|&number| !is_plane || mesh.chart(number).is_some()) {
            cell.move_to(mesh, number, None);
            cell.choose_rule(&rules, 0.0);
            cell.evaluate(
                &product,
                degree,
                &|_, nodal| nodal.copy_from_slice(function.cell(number)),
                &mut values,
            )?;
            cell.stretch_rows(&mut values);
            cell.tables.of(degree).project(&values, density.cell_mut(number));
        }
        Ok(Cow::Owned(density))
    }
}
