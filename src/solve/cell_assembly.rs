//! The matrices and the load vector of a sampled form on one cell or facet, per unit of its measure.

use super::form::at_point;
use super::{CellForm, Side};
use crate::fem::{Integrand, Table, transpose};
use crate::mesh::Point;

/// Scratch space that is reused from cell to cell.
#[derive(Default)]
pub struct CellAssembly {
    /// The last load vector.
    pub vector: Vec<f64>,
    matrix: Vec<f64>,
    integrands: Vec<Integrand>,
    scratch: Vec<f64>,
    values: Vec<f64>,
    factors: Vec<f64>,
}

impl CellAssembly {
    pub fn stiffness(
        &mut self,
        form: &CellForm,
        row: usize,
        block: usize,
        [test, trial]: [&Table; 2],
    ) -> &[f64] {
        self.matrix.resize(test.element.node_count() * trial.element.node_count(), 0.0);
        let (points, slots) = (&form.rows[row].blocks[block], &form.kernel.rows[row].blocks[block]);
        if points.len() > 1 && block > 0 && slots.convection.is_none() && !slots.diffuses() {
            // A term without a flux is its own strong form, and is tested with φ + δ b·∇φ.
            let factors = |point: usize| {
                let [x, y, z] = points[point].advection;
                [form.upwinded(row, point), [points[point].reaction, x, y, z]]
            };
            test.product_matrix(trial, &factors, &mut self.scratch, &mut self.matrix);
        } else if points.len() > 1 {
            self.integrands.clear();
            self.integrands.extend((0..test.point_count()).map(|point| form.stiffness(row, block, point)));
            let used = if slots.diffuses() { trial.jet } else { form.cell.dimension() + 1 };
            test.matrix(trial, &self.integrands, used, &mut self.scratch, &mut self.matrix);
        } else {
            test.uniform_matrix(trial, &form.stiffness(row, block, 0), trial.jet, &mut self.matrix);
            let reactions = form.reactions(slots);
            if !reactions.is_empty() {
                test.add_scaled_mass(
                    trial,
                    &form.upwinded(row, 0),
                    reactions,
                    &mut self.scratch,
                    &mut self.matrix,
                );
            }
        }
        self.oriented(form, trial)
    }

    /// (c u, φ + δ b·∇φ), with the block's capacity c.
    pub fn mass(&mut self, form: &CellForm, row: usize, block: usize, [test, trial]: [&Table; 2]) -> &[f64] {
        let block = &form.kernel.rows[row].blocks[block];
        let integrand = |point: usize| {
            let (mut integrand, test) = (Integrand::default(), form.upwinded(row, point));
            (0..=form.cell.dimension())
                .for_each(|entry| integrand[entry][0] = form.capacity(block, point) * test[entry]);
            integrand
        };
        self.matrix.resize(test.element.node_count() * trial.element.node_count(), 0.0);
        if block.capacity.varies || form.rows[row].wind.len() > 1 {
            self.integrands.clear();
            self.integrands.extend((0..test.point_count()).map(integrand));
            test.matrix(trial, &self.integrands, 1, &mut self.scratch, &mut self.matrix);
        } else {
            test.uniform_matrix(trial, &integrand(0), 1, &mut self.matrix);
        }
        self.oriented(form, trial)
    }

    /// ⟨|b·n| z, ψ⟩ on a facet where the flow enters. It cancels what transposing b·∇ leaves on the boundary.
    pub fn outflow(&mut self, form: &CellForm, row: usize, table: &Table) -> &[f64] {
        let (facet, points) = (form.cell.facet.unwrap_or(0), &form.rows[row].blocks[0]);
        let height = form.cell.dimension() as f64 * form.cell.simplex.volume / form.cell.measure;
        self.values.clear();
        // On a curved cell, n ds = −∇λ times the height and the stretch of the cell, not that of the facet.
        let factor = |point: usize| {
            form.cell.map(point).map_or(height, |map| height * map.determinant / form.cell.stretch(point))
        };
        self.values.extend(
            (0..table.point_count())
                .map(|point| factor(point) * towards(facet, &at_point(points, point).convection)),
        );
        self.matrix.clear();
        self.matrix.resize(table.element.node_count().pow(2), 0.0);
        table.add_scaled_mass(
            table,
            &[1.0, 0.0, 0.0, 0.0],
            &self.values,
            &mut self.scratch,
            &mut self.matrix,
        );
        &self.matrix
    }

    fn oriented(&mut self, form: &CellForm, trial: &Table) -> &[f64] {
        if form.slab.form.side == Side::Transposed {
            self.matrix = transpose(&self.matrix, trial.element.node_count());
        }
        &self.matrix
    }

    /// (density, φ + δ b·∇φ), less the offsets of the linearisation. A transposed form has neither δ nor offsets here.
    pub fn load(&mut self, form: &CellForm, row: usize, density: Option<&[f64]>, test: &Table) {
        let dimension = form.cell.dimension();
        self.vector.resize(test.element.node_count(), 0.0);
        match density {
            Some(density) => form.data_table().values(density, &mut self.values),
            None => self.values = vec![0.0; test.point_count()],
        }
        if form.slab.form.side == Side::Transposed {
            return test.moments(&self.values, &mut self.vector);
        }
        self.factors.resize(self.values.len() * (dimension + 1), 0.0);
        if !form.kernel.rows[row].has_offset() {
            form.upwind_all(row, 1.0, &self.values, &mut self.factors);
            return test.test(&self.factors, &mut self.vector);
        }
        let (offsets, sampled) = (form.offsets(&form.kernel.rows[row]), &form.rows[row]);
        for (point, (factors, value)) in
            self.factors.chunks_exact_mut(dimension + 1).zip(&self.values).enumerate()
        {
            let (offset, strong_offset, flux) = offsets(point);
            let upwinded = sampled.upwind * (value - strong_offset);
            factors[0] = value - offset;
            (0..dimension)
                .for_each(|d| factors[1 + d] = upwinded * at_point(&sampled.wind, point).stream[d] - flux[d]);
        }
        test.test(&self.factors, &mut self.vector);
    }
}

/// A vector's product with ∇λ of a vertex, from those with ∇λ₁…∇λ_D.
pub fn towards(vertex: usize, vector: &Point) -> f64 {
    if vertex == 0 { -vector.iter().sum::<f64>() } else { vector[vertex - 1] }
}
