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
    pub fn stiffness<const D: usize>(
        &mut self,
        form: &CellForm<D>,
        row: usize,
        block: usize,
        [test, trial]: [&Table; 2],
    ) -> &[f64] {
        self.matrix.resize(test.element.node_count() * trial.element.node_count(), 0.0);
        if form.rows[row].blocks[block].len() > 1 {
            self.integrands.clear();
            self.integrands.extend((0..test.point_count()).map(|point| form.stiffness(row, block, point)));
            test.matrix(trial, &self.integrands, trial.jet, &mut self.scratch, &mut self.matrix);
        } else {
            test.uniform_matrix(trial, &form.stiffness(row, block, 0), trial.jet, &mut self.matrix);
            let reactions = form.reactions(&form.kernel.rows[row].blocks[block]);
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
    pub fn mass<const D: usize>(
        &mut self,
        form: &CellForm<D>,
        row: usize,
        block: usize,
        [test, trial]: [&Table; 2],
    ) -> &[f64] {
        let capacities = form.coefficients.values(form.kernel.rows[row].blocks[block].capacity);
        let integrand = |point: usize| {
            let (mut integrand, test) = (Integrand::default(), form.upwinded(row, point));
            (0..=D).for_each(|entry| integrand[entry][0] = at_point(capacities, point) * test[entry]);
            integrand
        };
        self.matrix.resize(test.element.node_count() * trial.element.node_count(), 0.0);
        if capacities.len() > 1 || form.rows[row].wind.len() > 1 {
            self.integrands.clear();
            self.integrands.extend((0..test.point_count()).map(integrand));
            test.matrix(trial, &self.integrands, 1, &mut self.scratch, &mut self.matrix);
        } else {
            test.uniform_matrix(trial, &integrand(0), 1, &mut self.matrix);
        }
        self.oriented(form, trial)
    }

    /// ⟨|b·n| z, ψ⟩ on a facet where the flow enters. It cancels what transposing b·∇ leaves on the boundary.
    pub fn outflow<const D: usize>(&mut self, form: &CellForm<D>, row: usize, table: &Table) -> &[f64] {
        let (facet, points) = (form.cell.facet.unwrap_or(0), &form.rows[row].blocks[0]);
        let height = D as f64 * form.cell.simplex.volume / form.cell.measure;
        self.values.clear();
        self.values.extend(
            (0..table.point_count())
                .map(|point| height * towards(facet, &at_point(points, point).convection)),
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

    fn oriented<const D: usize>(&mut self, form: &CellForm<D>, trial: &Table) -> &[f64] {
        if form.slab.form.side == Side::Transposed {
            self.matrix = transpose(&self.matrix, trial.element.node_count());
        }
        &self.matrix
    }

    /// (density, φ + δ b·∇φ), less the offsets of the linearisation. A transposed form has neither δ nor offsets here.
    pub fn load<const D: usize>(
        &mut self,
        form: &CellForm<D>,
        row: usize,
        density: Option<&[f64]>,
        test: &Table,
    ) {
        self.vector.resize(test.element.node_count(), 0.0);
        match density {
            Some(density) => form.data_table().values(density, &mut self.values),
            None => self.values = vec![0.0; test.point_count()],
        }
        if form.slab.form.side == Side::Transposed {
            return test.moments(&self.values, &mut self.vector);
        }
        let (own, sampled, coefficients) = (&form.kernel.rows[row], &form.rows[row], &form.coefficients);
        let [offsets, strong_offsets] = [own.offset, own.strong_offset].map(|slot| coefficients.values(slot));
        self.factors.resize(self.values.len() * (D + 1), 0.0);
        for (point, (factors, value)) in self.factors.chunks_exact_mut(D + 1).zip(&self.values).enumerate() {
            let upwinded = sampled.upwind * (value - at_point(strong_offsets, point));
            let flux = own
                .flux_offset
                .as_ref()
                .map_or([0.0; D], |slots| form.cell.along(&coefficients.vector(slots, point)));
            factors[0] = value - at_point(offsets, point);
            (0..D)
                .for_each(|d| factors[1 + d] = upwinded * at_point(&sampled.wind, point).stream[d] - flux[d]);
        }
        test.test(&self.factors, &mut self.vector);
    }
}

/// A vector's product with ∇λ of a vertex, from those with ∇λ₁…∇λ_D.
pub fn towards<const D: usize>(vertex: usize, vector: &Point<D>) -> f64 {
    if vertex == 0 { -vector.iter().sum::<f64>() } else { vector[vertex - 1] }
}
