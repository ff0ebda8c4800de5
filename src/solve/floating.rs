//! A pressure that no boundary gives, and that has mean zero instead.
//!
//! Its equations sum to a condition on the data alone. A Lagrange multiplier, which is a uniform source, takes up what
//! the discrete data miss of it. One equation is then redundant, so one node is held and the mean is removed after.

use super::{Model, SlabProblem};
use crate::Result;
use crate::fem::{CellValues, MAX_NODES};
use crate::formula::{Derivative, Expr, NamedExpr, Program};
use crate::linalg::dense::{add_scaled, dot};
use nalgebra_sparse::CsrMatrix;

pub struct FloatingPressure {
    /// Its first unknown, which is the one that is held. It is the last field of its group.
    pub first: usize,
    /// The mean of each basis function over the body.
    means: Vec<f64>,
    /// The held node's row of the matrix, as it was assembled, if constraining the matrix overwrites it.
    held_row: Option<Vec<(usize, f64)>>,
}

impl FloatingPressure {
    /// If the slab's group has one. `matrix` is not yet constrained.
    pub fn new(model: &Model, slab: &SlabProblem, matrix: Option<&CsrMatrix<f64>>) -> Result<Option<Self>> {
        let (numbering, place) = (slab.numbering(), slab.group.fields.len() - 1);
        if !model
            .law
            .flow
            .as_ref()
            .is_some_and(|flow| flow.floats && flow.pressure == slab.group.fields[place])
        {
            return Ok(None);
        }
        let (mesh, space, rules) =
            (slab.handler.mesh(), numbering.spaces[place], model.rules(slab.form.degree));
        let weight = Program::new(&[model.law.weighted(&NamedExpr::new("flow", Expr::constant(1.0)))]);
        let (mut cell, mut values, mut means) =
            (CellValues::new(mesh, rules), Vec::new(), vec![0.0; space.count]);
        let moments = &mut [0.0; MAX_NODES][..space.element.node_count()];
        for number in 0..mesh.cell_count() {
            cell.move_to(mesh, number, None);
            cell.choose_rule(rules, 0.0);
            cell.evaluate_with(&weight, &[], &mut values)?;
            cell.moments(space.element.degree, Derivative::Value, &values, moments);
            space.scatter(moments, number, &mut means);
        }
        let volume: f64 = means.iter().sum();
        means.iter_mut().for_each(|mean| *mean /= volume);
        let first = numbering.range(place).start;
        let held_row = matrix.map(|matrix| {
            let row = matrix.row(first);
            row.col_indices().iter().copied().zip(row.values().iter().copied()).collect()
        });
        Ok(Some(Self { first, means, held_row }))
    }

    fn parts<'a>(&self, stages: &'a mut [f64]) -> impl Iterator<Item = &'a mut [f64]> {
        stages.chunks_exact_mut(self.first + self.means.len()).map(|stage| &mut stage[self.first..])
    }

    /// Takes the multiplier's source out of the residual that these stages leave of `rhs`.
    pub fn balance(&self, rhs: &[f64], stages: &[f64], residual: &mut [f64]) {
        for (own, start) in self.parts(residual).zip((0..).step_by(self.first + self.means.len())) {
            if let Some(row) = &self.held_row {
                let applied: f64 = row.iter().map(|&(column, value)| value * stages[start + column]).sum();
                own[0] = rhs[start + self.first] - applied;
            }
            add_scaled(own, -own.iter().sum::<f64>(), &self.means);
        }
    }

    /// Shifts the pressure to mean zero.
    pub fn centre(&self, stages: &mut [f64]) {
        for own in self.parts(stages) {
            let mean = dot(own, &self.means);
            own.iter_mut().for_each(|value| *value -= mean);
        }
    }
}
