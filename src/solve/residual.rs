//! The residual of a group of fields on one cell, as moments against the data's element and the modes in time.

use super::form::{at_point, second_derivative};
use super::{CellForm, Loads, Model, SlabProblem};
use crate::Result;
use crate::fem::{Broken, MAX_MODES, MAX_NODES, MODES_AT_START, combine, combine_strided, modes_at};
use crate::linalg::dense::{add_scaled, dot, larger};
use std::borrow::Cow;

/// The residual of one equation. Its moments lie by [mode][node], so that their dot product with a cell of a
/// `Broken` applies the functional to that function.
#[derive(Clone, Default)]
pub struct RowResidual {
    /// ρ_K: (f − ∂s/∂t, φ) − a(u, φ) − ([s], φ⁺), integrated in time by the scheme's own rule.
    pub galerkin: Vec<f64>,
    /// δ (R, b·∇φ) − (τ D∇u, ∇φ). With `galerkin` it sums to zero over the mesh for discrete φ.
    pub stabilisation: Vec<f64>,
    /// The moments of −F·∇λ_d, by [mode][d][node], for the flux through the facets.
    pub flux: Vec<f64>,
    /// The mean over cell and slab of the strong residual R squared.
    pub strong_square: f64,
    /// The least and the greatest K_00 of the equation's own field at any stage.
    pub stiffness: [f64; 2],
    /// a(u, φ) by the scheme's rule in time.
    operator: Vec<f64>,
    /// For each stage, the moments of the load, the operator, the stabilisation, and each part of the flux.
    by_stage: Vec<f64>,
    /// a(u, φ) at the time that was last sampled.
    applied: Vec<f64>,
    /// At each point there: what multiplies the test function's jet in a(u, φ), and the strong operator.
    factors: Vec<f64>,
    strong: Vec<f64>,
}

pub struct Residual<'a> {
    pub slab: SlabProblem<'a>,
    /// As last sampled.
    pub form: CellForm<'a>,
    /// These have an entry for each field of the group.
    pub rows: Vec<RowResidual>,
    pub stored: Vec<Cow<'a, Broken>>,
    jets: Vec<Vec<f64>>,
    facet_form: CellForm<'a>,
    /// Positions and weights of an accurate rule in time, where the scheme's is not exact.
    pub accurate_rule: Vec<(f64, f64)>,
    values: Vec<f64>,
    /// Room for the nodal values of two functions.
    nodal: Vec<f64>,
}

impl<'a> Residual<'a> {
    /// The residual of the slab's `state`.
    pub fn new(model: &'a Model, slab: SlabProblem<'a>) -> Result<Self> {
        let (interval, fields) = (slab.interval, slab.group.fields.len());
        let mut accurate_rule = Vec::new();
        if !slab.is_steady() && (model.varies_in_time || model.nonlinear) {
            let breaks = model.timing.time_breaks(&model.bounds, interval.start, interval.end)?;
            accurate_rule = interval.gauss_rule(&breaks, slab.scheme.stage_count() + 2);
        }
        let (size, modes) = (model.data.node_count(), slab.scheme.stage_count());
        let row = RowResidual {
            galerkin: vec![0.0; modes * size],
            stabilisation: vec![0.0; modes * size],
            operator: vec![0.0; modes * size],
            flux: vec![0.0; modes * model.dimension() * size],
            by_stage: vec![0.0; modes * (3 + model.dimension()) * size],
            applied: vec![0.0; size],
            ..RowResidual::default()
        };
        Ok(Self {
            slab,
            form: CellForm::new(model, slab),
            rows: vec![row; fields],
            stored: model.stored(&slab)?,
            jets: vec![Vec::new(); fields],
            facet_form: CellForm::new(model, slab),
            accurate_rule,
            values: Vec::new(),
            nodal: vec![0.0; 2 * size],
        })
    }

    /// The modes of the field at a place in the group.
    #[inline]
    pub fn solution(&self, place: usize) -> &'a Broken {
        self.slab.state[self.slab.state_index(place)]
    }

    /// Evaluates the residual of the scheme on a cell.
    pub fn evaluate(&mut self, cell: usize) -> Result<()> {
        let scheme = self.slab.scheme;
        self.form.move_to(cell, None);
        for row in &mut self.rows {
            (row.strong_square, row.stiffness) = (0.0, [f64::INFINITY, 0.0]);
        }
        for stage in 0..scheme.stage_count() {
            if stage == 0 || self.form.kernel.changes {
                self.form.sample(scheme.positions[stage])?;
            }
            self.apply_operator(scheme.positions[stage], &scheme.legendre[stage])?;
            (0..self.rows.len()).for_each(|row| self.add_stage(row, stage));
        }
        self.sum_stages();
        Ok(())
    }

    /// Tests the stages' moments with each mode, by the scheme's rule in time.
    fn sum_stages(&mut self) {
        let (scheme, size) = (self.slab.scheme, self.form.model.data.node_count());
        let (stages, flux_size) = (scheme.stage_count(), self.form.cell.dimension() * size);
        for mode in 0..stages {
            let (mut weights, mut by_volume) = ([0.0; MAX_MODES], [0.0; MAX_MODES]);
            for stage in 0..stages {
                weights[stage] =
                    self.slab.interval.length() * scheme.weights[stage] * scheme.legendre[stage][mode];
                by_volume[stage] = weights[stage] * self.form.cell.measure;
            }
            for RowResidual { galerkin, operator, stabilisation, flux, by_stage, .. } in &mut self.rows {
                let sum = |to: &mut [f64], length: usize, weights: &[f64], part: usize| {
                    let to = &mut to[mode * length..][..length];
                    combine_strided(to, &weights[..stages], &by_stage[part * size..], 3 * size + flux_size);
                };
                sum(galerkin, size, &weights, 0);
                sum(operator, size, &weights, 1);
                sum(stabilisation, size, &by_volume, 2);
                sum(flux, flux_size, &by_volume, 3);
            }
        }
        self.rows.iter_mut().for_each(|row| add_scaled(&mut row.galerkin, -1.0, &row.operator));
    }

    /// Only `strong_square`, and the jets for [`Self::gradient_square`].
    pub fn evaluate_strong(&mut self, cell: usize) -> Result<()> {
        let (scheme, size) = (self.slab.scheme, self.form.model.data.node_count());
        self.form.move_to(cell, None);
        self.rows.iter_mut().for_each(|row| row.strong_square = 0.0);
        for stage in 0..scheme.stage_count() {
            if stage == 0 || self.form.kernel.changes {
                self.form.sample(scheme.positions[stage])?;
            }
            let nodal = &mut self.nodal[..size];
            apply_at_points(&self.form, &scheme.legendre[stage], nodal, &mut self.jets, &mut self.rows);
            for (index, row) in self.rows.iter_mut().enumerate() {
                self.form.density(index, stage, &self.stored, nodal);
                let table = self.form.data_table();
                table.values(nodal, &mut self.values);
                let terms = self.values.iter().zip(&row.strong).zip(&table.rule.weights);
                let square: f64 =
                    terms.map(|((load, strong), weight)| weight * (load - strong).powi(2)).sum();
                row.strong_square += scheme.weights[stage] * square;
            }
        }
        Ok(())
    }

    /// Finds the moments of an equation at a stage, once the operator has been applied there.
    fn add_stage(&mut self, index: usize, stage: usize) {
        let dimension = self.form.cell.dimension();
        let (slab, data, cell) = (&self.slab, self.form.model.data, self.form.cell.cell);
        let (size, volume, weight) = (data.node_count(), self.form.cell.measure, slab.scheme.weights[stage]);
        let (density, moments) = self.nodal.split_at_mut(size);
        self.form.density(index, stage, &self.stored, density);
        let (row, form, table) = (&mut self.rows[index], &self.form, self.form.data_table());
        let (load, rest) = row.by_stage[stage * (3 + dimension) * size..].split_at_mut(size);
        let (operator, rest) = rest.split_at_mut(size);
        let (stabilisation, flux) = rest.split_at_mut(size);
        if !slab.load_moments(slab.group.fields[index], cell, stage, load) {
            load.fill(0.0);
        }
        combine(moments, density, &data.mass);
        add_scaled(load, volume, moments);
        operator.copy_from_slice(&row.applied);
        self.values.resize(table.point_count(), 0.0);
        for d in 0..dimension {
            let parts = row.factors[1 + d..].iter().step_by(dimension + 1);
            self.values.iter_mut().zip(parts).for_each(|(value, part)| *value = *part);
            table.moments(&self.values, &mut flux[d * size..][..size]);
        }

        table.values(density, &mut self.values);
        let (sampled, mut square) = (&form.rows[index], 0.0);
        for ((value, operator), weight) in self.values.iter_mut().zip(&row.strong).zip(&table.rule.weights) {
            *value -= operator;
            square += weight * *value * *value;
        }
        form.upwind_all(index, 0.0, &self.values, &mut row.factors);
        for (point, factors) in
            row.factors.chunks_exact_mut(dimension + 1).enumerate().take_while(|_| sampled.crosswind > 0.0)
        {
            let Some(crosswind) = form.crosswind(index, point) else { continue };
            let slopes = &self.jets[index][point * table.jet + 1..];
            (0..dimension).for_each(|d| factors[1 + d] -= dot(&crosswind[d][..dimension], slopes));
        }
        row.strong_square += weight * square;
        let reactions = form.coefficients.values(form.kernel.rows[index].blocks[0].reaction);
        row.stiffness = reactions
            .iter()
            .fold(row.stiffness, |[least, most], &own| [-larger(-least, -own), larger(most, own)]);
        table.test(&row.factors, stabilisation);
    }

    /// What the exact residual has beyond `galerkin`, applied to weights with one mode more than the scheme: the
    /// source and the jump against that mode, and the error of the scheme's rule in time. `loads` and `weights`
    /// come by field, and a part is written for each field of the group.
    pub fn time_parts(&mut self, loads: &[Loads], weights: &[&Broken], parts: &mut [f64]) -> Result<()> {
        let (slab, cell) = (self.slab, self.form.cell.cell);
        if slab.is_steady() {
            parts.fill(0.0);
            return Ok(());
        }
        for (place, &field) in slab.group.fields.iter().enumerate() {
            parts[place] = self.against_top_mode(place, &loads[field], weights[field]);
            if !self.accurate_rule.is_empty() {
                parts[place] += dot(&self.rows[place].operator, weights[field].cell(cell));
            }
        }
        for index in 0..self.accurate_rule.len() {
            let (position, share) = self.accurate_rule[index];
            let legendre = modes_at(position);
            self.form.sample(position)?;
            self.apply_operator(position, &legendre)?;
            let tested = &mut self.nodal[..self.form.model.data.node_count()];
            for (place, &field) in slab.group.fields.iter().enumerate() {
                weights[field].mix(cell, &legendre, tested);
                parts[place] -= slab.interval.length() * share * dot(&self.rows[place].applied, tested);
            }
        }
        Ok(())
    }

    fn against_top_mode(&self, place: usize, loads: &Loads, weight: &Broken) -> f64 {
        let (slab, data, cell) = (&self.slab, self.form.model.data, self.form.cell.cell);
        let (size, top) = (data.node_count(), slab.scheme.stage_count());
        if top >= weight.components {
            return 0.0;
        }
        let entry = if slab.scheme.entry == 0.0 { MODES_AT_START } else { [1.0; MAX_MODES] };
        let (norm, tested) = (slab.interval.length() / (2 * top + 1) as f64, weight.component(cell, top));
        let nodal = &mut [0.0; MAX_NODES][..size];
        self.stored[place].mix(cell, &entry, nodal);
        let start = slab.start[slab.group.fields[place]].cell(cell);
        nodal.iter_mut().zip(start).for_each(|(value, start)| *value = entry[top] * (start - *value));
        if let Some(volume) = loads.volume.as_ref().filter(|volume| top < volume.components) {
            add_scaled(nodal, norm, volume.component(cell, top));
        }
        let others =
            loads.moments.get(&cell).map_or(0.0, |moments| norm * dot(&moments[top * size..], tested));
        self.form.cell.measure * data.mean_product(nodal, tested) + others
    }

    /// a(u, φ) of every equation at the time that was last sampled, with the boundary laws of the cell's facets.
    fn apply_operator(&mut self, position: f64, legendre: &[f64]) -> Result<()> {
        let (cell, nodal) = (self.form.cell.cell, &mut self.nodal[..self.form.model.data.node_count()]);
        self.rows.iter_mut().for_each(|row| row.applied.fill(0.0));
        for facet in self.slab.handler.facets_of(cell) {
            for (kernel, rules) in self.facet_form.facet_kernels(facet) {
                self.facet_form.move_to(cell, Some(facet.index));
                self.facet_form.sample_with(kernel, rules, position)?;
                apply(&self.facet_form, legendre, nodal, &mut self.jets, &mut self.rows);
            }
        }
        apply(&self.form, legendre, nodal, &mut self.jets, &mut self.rows);
        Ok(())
    }

    /// The mean of |∇u|² over the cell, at the last time evaluated.
    pub fn gradient_square(&self, place: usize) -> f64 {
        let dimension = self.form.cell.dimension();
        let (table, metric) = (self.form.data_table(), &self.form.cell.metric);
        let square = |jet: &[f64]| {
            (0..dimension).map(|d| jet[1 + d] * dot(&metric[d][..dimension], &jet[1..])).sum::<f64>()
        };
        let points = self.jets[place].chunks_exact(table.jet).zip(&table.rule.weights);
        points.map(|(jet, weight)| weight * square(jet)).sum::<f64>().max(0.0)
    }
}

/// Adds a sampled form at the solution to `applied`, and leaves the jets, factors and strong operators of its points.
fn apply(
    form: &CellForm,
    legendre: &[f64],
    nodal: &mut [f64],
    jets: &mut [Vec<f64>],
    rows: &mut [RowResidual],
) {
    apply_at_points(form, legendre, nodal, jets, rows);
    for own in &form.kernel.rows {
        form.data_table().test(&rows[own.place].factors, nodal);
        add_scaled(&mut rows[own.place].applied, form.cell.measure, nodal);
    }
}

fn apply_at_points(
    form: &CellForm,
    legendre: &[f64],
    nodal: &mut [f64],
    jets: &mut [Vec<f64>],
    rows: &mut [RowResidual],
) {
    // The innermost loops run over the axes, so there is a copy for each dimension.
    let kernel = [apply_in::<1>, apply_in::<2>, apply_in::<3>][form.cell.dimension() - 1];
    kernel(form, legendre, nodal, jets, rows);
}

fn apply_in<const N: usize>(
    form: &CellForm,
    legendre: &[f64],
    nodal: &mut [f64],
    jets: &mut [Vec<f64>],
    rows: &mut [RowResidual],
) {
    let (table, jet_length) = (form.data_table(), (N + 1) * (N + 2) / 2);
    for (place, jets) in jets.iter_mut().enumerate() {
        form.slab.state[form.slab.state_index(place)].mix(form.cell.cell, legendre, nodal);
        table.jets(nodal, jets);
    }
    for (own, sampled) in form.kernel.rows.iter().zip(form.rows.iter()) {
        let RowResidual { factors, strong, .. } = &mut rows[own.place];
        factors.resize(table.point_count() * (N + 1), 0.0);
        strong.resize(table.point_count(), 0.0);
        if own.has_offset() {
            let offsets = form.offsets(own);
            for (point, (factors, strong)) in factors.chunks_exact_mut(N + 1).zip(&mut *strong).enumerate() {
                let flux;
                (factors[0], *strong, flux) = offsets(point);
                (0..N).for_each(|d| factors[1 + d] = flux[d]);
            }
        } else {
            factors.fill(0.0);
            strong.fill(0.0);
        }
        for (block, points) in own.blocks.iter().zip(&sampled.blocks) {
            let (reactions, jets) = (form.reactions(block), jets[block.column].chunks_exact(jet_length));
            for (point, ((factors, strong), jet)) in
                factors.chunks_exact_mut(N + 1).zip(&mut *strong).zip(jets).enumerate()
            {
                let (at, reacted) =
                    (at_point(points, point), reactions.get(point).map_or(0.0, |slope| slope * jet[0]));
                let (mut value, mut operator) =
                    (reacted + at.reaction * jet[0], reacted + at.strong_value * jet[0]);
                for d in 0..N {
                    value += at.advection[d] * jet[1 + d];
                    operator += at.strong_slope[d] * jet[1 + d];
                    let mut flux = at.convection[d] * jet[0];
                    for e in 0..N {
                        flux += at.diffusion[d][e] * jet[1 + e];
                        operator -= at.diffusion[d][e] * jet[second_derivative(N, d, e)];
                    }
                    factors[1 + d] += flux;
                }
                (factors[0], *strong) = (factors[0] + value, *strong + operator);
            }
        }
    }
}
