//! The residual of a solution on one cell, as moments against the data's element and the Legendre modes in time.

use super::{CellForm, Model, SlabProblem};
use crate::Result;
use crate::fem::{Broken, MAX_MODES, MAX_NODES, combine, modes_at};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::Simplex;

/// [mode][node], so that the dot product with a cell of a `Broken` applies the functional to it.
pub type Moments = Vec<f64>;

pub struct Residual<'a, const D: usize> {
    model: &'a Model<D>,
    pub slab: SlabProblem<'a, D>,
    /// The modes of the solution.
    pub solution: &'a Broken,
    /// As last sampled.
    pub form: CellForm<'a, D>,
    /// ρ_K: (f − ∂u/∂t, φ) − a(u, φ) − ([u], φ⁺), integrated in time by the scheme's own rule.
    pub galerkin: Moments,
    /// δ (f − ∂u/∂t − [u] − L u, b·∇φ) − (τ D∇u, ∇φ). With `galerkin` it sums to zero over the mesh for discrete φ.
    pub stabilisation: Moments,
    /// The mean over cell and slab of the strong residual squared.
    pub strong_square: f64,
    /// a(u, φ) by the scheme's rule in time.
    operator: Moments,
    /// Positions and weights of an accurate rule in time, where the scheme's is not exact.
    accurate_rule: Vec<(f64, f64)>,
    jets: Vec<f64>,
    values: Vec<f64>,
    factors: Vec<f64>,
}

impl<'a, const D: usize> Residual<'a, D> {
    pub fn new(model: &'a Model<D>, slab: SlabProblem<'a, D>, solution: &'a Broken) -> Self {
        let (coefficients, interval) = (&model.coefficients, slab.interval);
        let mut accurate_rule = Vec::new();
        if slab.start.is_some() && (coefficients.varies_in_time || coefficients.nonlinear) {
            let breaks = coefficients.timing.time_breaks(&model.bounds, interval.start, interval.end);
            accurate_rule = interval.gauss_rule(&breaks, slab.scheme.stage_count() + 2);
        }
        let moments = vec![0.0; slab.scheme.stage_count() * model.data.node_count()];
        Self {
            model,
            slab,
            solution,
            form: CellForm::new(model, slab.form),
            galerkin: moments.clone(),
            stabilisation: moments.clone(),
            strong_square: 0.0,
            operator: moments,
            accurate_rule,
            jets: Vec::new(),
            values: Vec::new(),
            factors: Vec::new(),
        }
    }

    /// Evaluates the residual of the scheme on a cell.
    pub fn evaluate(&mut self, cell: usize, simplex: &Simplex<D>) -> Result<()> {
        let (slab, data) = (self.slab, self.model.data);
        let (scheme, size, length) = (slab.scheme, data.node_count(), slab.interval.length());
        let count = scheme.stage_count();
        let varies = self.model.coefficients.varies_in_time || self.model.coefficients.reaction.is_some();
        let mut buffers = [[0.0; MAX_NODES]; 4];
        let [nodal, known, loads, moments] = buffers.each_mut().map(|buffer| &mut buffer[..size]);
        for moments in [&mut self.galerkin, &mut self.stabilisation, &mut self.operator] {
            moments.fill(0.0);
        }
        self.strong_square = 0.0;
        for stage in 0..count {
            if stage == 0 || varies {
                self.form.sample(&slab, cell, simplex, scheme.positions[stage])?;
            }
            let add = |to: &mut Moments, factor: f64, moments: &[f64]| {
                for (mode, legendre) in scheme.tested(stage).iter().enumerate() {
                    add_scaled(
                        &mut to[mode * size..][..size],
                        factor * length * scheme.weights[stage] * legendre,
                        moments,
                    );
                }
            };
            slab.known(cell, stage, known);
            if slab.start.is_some() {
                let coupling = &scheme.coupling[stage * count..][..count];
                let rate: [f64; MAX_MODES] = std::array::from_fn(|mode| {
                    coupling.iter().zip(&scheme.legendre).map(|(factor, at)| factor * at[mode]).sum()
                });
                self.solution.mix(cell, &rate, nodal);
                add_scaled(known, -1.0 / length, nodal);
            }
            combine(loads, known, &data.mass);
            add(&mut self.galerkin, simplex.volume, loads);
            if slab.surface(cell, stage, loads) {
                add(&mut self.galerkin, 1.0, loads);
            }
            self.solution.mix(cell, &scheme.legendre[stage], nodal);
            self.apply_operator(cell, simplex, scheme.positions[stage], nodal, moments)?;
            add(&mut self.operator, 1.0, moments);
            self.strong_square += scheme.weights[stage] * self.stabilise(known, moments);
            add(&mut self.stabilisation, simplex.volume, moments);
        }
        add_scaled(&mut self.galerkin, -1.0, &self.operator);
        Ok(())
    }

    /// What the exact residual has beyond `galerkin`, applied to a weight with one mode more than the scheme:
    /// the source and the jump against that mode, and the error of the scheme's rule in time.
    pub fn time_part(
        &mut self,
        cell: usize,
        simplex: &Simplex<D>,
        loads: &super::Loads,
        weight: &Broken,
    ) -> Result<f64> {
        let (slab, data) = (self.slab, self.model.data);
        let Some(start) = slab.start else { return Ok(0.0) };
        let (size, top, length) = (data.node_count(), slab.scheme.stage_count(), slab.interval.length());
        let mut buffers = [[0.0; MAX_NODES]; 3];
        let [nodal, moments, tested] = buffers.each_mut().map(|buffer| &mut buffer[..size]);
        let (entry, norm) = (
            if slab.scheme.entry == 0.0 { [1.0, -1.0, 1.0, -1.0] } else { [1.0; MAX_MODES] },
            length / (2 * top + 1) as f64,
        );
        let mut part = 0.0;
        if top < weight.components {
            self.solution.mix(cell, &entry, nodal);
            nodal
                .iter_mut()
                .zip(start.cell(cell))
                .for_each(|(value, start)| *value = entry[top] * (start - *value));
            if let Some(volume) = loads.volume.as_ref().filter(|volume| top < volume.components) {
                add_scaled(nodal, norm, volume.component(cell, top));
            }
            part += simplex.volume * data.mean_product(nodal, weight.component(cell, top));
            if let Some(surface) = loads.surface.get(&cell) {
                part += norm * dot(&surface[top * size..], weight.component(cell, top));
            }
        }
        if !self.accurate_rule.is_empty() {
            part += dot(&self.operator, weight.cell(cell));
        }
        for index in 0..self.accurate_rule.len() {
            let (position, share) = self.accurate_rule[index];
            self.form.sample(&slab, cell, simplex, position)?;
            let legendre = modes_at(position);
            self.solution.mix(cell, &legendre, nodal);
            self.apply_operator(cell, simplex, position, nodal, moments)?;
            weight.mix(cell, &legendre, tested);
            part -= length * share * dot(moments, tested);
        }
        Ok(part)
    }

    /// a(u, φ) at one time, with the reaction and the transfer through the boundary. Leaves the jets of u.
    fn apply_operator(
        &mut self,
        cell: usize,
        simplex: &Simplex<D>,
        position: f64,
        nodal: &[f64],
        moments: &mut [f64],
    ) -> Result<()> {
        let table = &self.form.tables.data;
        table.jets(nodal, &mut self.jets);
        self.factors.resize(table.point_count() * (D + 1), 0.0);
        for (index, factors) in self.factors.chunks_exact_mut(D + 1).enumerate() {
            let (point, jet) = (self.form.point(index), &self.jets[index * table.jet..][..=D]);
            let form = self.form.galerkin(point);
            (0..=D).for_each(|a| factors[a] = simplex.volume * dot(&form[a][..=D], jet));
            factors[0] += simplex.volume * point.offset;
        }
        table.test(&self.factors, moments);
        let level = self.slab.level;
        for facet in level.facets_of(cell).iter().filter(|facet| !level.has_value(facet)) {
            if let Some(entry) = facet.entry {
                let (mut matrix, time) = (vec![0.0; nodal.len().pow(2)], self.slab.interval.time(position));
                self.model.boundary[entry].add_transfer(
                    simplex,
                    facet.index,
                    time,
                    table.element,
                    &mut matrix,
                )?;
                matrix
                    .chunks_exact(nodal.len())
                    .zip(nodal)
                    .for_each(|(row, &value)| add_scaled(moments, value, row));
            }
        }
        Ok(())
    }

    /// The stabilisation terms per unit of volume, for the jets in hand. Returns the strong residual's mean square.
    fn stabilise(&mut self, known: &[f64], moments: &mut [f64]) -> f64 {
        let (table, jet_length) = (&self.form.tables.data, (D + 1) * (D + 2) / 2);
        table.values(known, &mut self.values);
        let mut square = 0.0;
        for (index, factors) in self.factors.chunks_exact_mut(D + 1).enumerate() {
            let (point, jet) = (self.form.point(index), &self.jets[index * jet_length..][..jet_length]);
            let strong = self.values[index] - point.offset - dot(&point.strong[..jet_length], jet);
            square += table.rule.weights[index] * strong * strong;
            factors[0] = 0.0;
            (0..D).for_each(|d| factors[1 + d] = self.form.upwind * point.stream[d] * strong);
            if let Some(crosswind) = self.form.crosswind(point) {
                (0..D).for_each(|d| factors[1 + d] -= dot(&crosswind[d], &jet[1..]));
            }
        }
        table.test(&self.factors, moments);
        square
    }

    /// The mean of |∇u|² over the cell, at the last time evaluated.
    pub fn gradient_square(&self) -> f64 {
        let (table, metric) = (&self.form.tables.data, &self.form.metric);
        let square = |jet: &[f64]| (0..D).map(|d| jet[1 + d] * dot(&metric[d], &jet[1..])).sum::<f64>();
        self.jets
            .chunks_exact(table.jet)
            .zip(&table.rule.weights)
            .map(|(jet, weight)| weight * square(jet))
            .sum::<f64>()
            .max(0.0)
    }
}
