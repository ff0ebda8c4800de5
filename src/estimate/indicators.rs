//! The localised error representation.
//!
//! With z̄ the weight's projection onto the scheme's polynomials in time and φ = I_h z̄,
//! ρ(z) = ρ(z − z̄) + ρ(z̄ − φ) + ρ(φ). The first term is the time error. The second is the cell residual with the
//! jumps across facets and in time. By the discrete equations, the third is minus the stabilisation terms.

use crate::Result;
use crate::fem::{Broken, MAX_NODES, Space, combine, largest, spread};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::NO_NEIGHBOUR;
use crate::solve::{Facet, Loads, Residual};

/// Signed parts of J(u) − J(u_h) on one slab.
#[derive(Debug, Clone, Default)]
pub struct Indicators {
    /// For each cell.
    pub space: Vec<f64>,
    pub time: f64,
    /// The part of `space` that comes from the equations of a computed flow.
    pub flow: f64,
    /// What the tolerances of the solvers left.
    pub algebraic: f64,
    /// The absolute indicators, each times the share of the weight's variation on its cell that I_h misses.
    /// That share tends to 0 as the dual solution is resolved; until then, the indicators are guesses.
    pub unresolved_space: f64,
    /// The same for the time indicator, with the ratio of the weight's last two modes as the share.
    pub unresolved_time: f64,
}

impl Indicators {
    pub fn zero(cells: usize) -> Self {
        Self { space: vec![0.0; cells], ..Self::default() }
    }

    /// self = a · self + b · other
    pub fn blend(&mut self, a: f64, b: f64, other: &Self) {
        self.space.iter_mut().zip(&other.space).for_each(|(own, other)| *own = a * *own + b * other);
        self.time = a * self.time + b * other.time;
        self.flow = a * self.flow + b * other.flow;
        self.algebraic = a * self.algebraic + b * other.algebraic;
        self.unresolved_space = a * self.unresolved_space + b * other.unresolved_space;
        self.unresolved_time = a * self.unresolved_time + b * other.unresolved_time;
    }
}

/// What weighs the residual of a group. `loads` and `functions` have an entry for each field of the law.
pub struct Weighting<'a> {
    pub functions: &'a [&'a Broken],
    /// The true right-hand sides, of which only the top mode in time is read.
    pub loads: &'a [Loads],
    /// For a field, the facets with a given value on which its flux is part of the residual, as the weight need not
    /// vanish there.
    pub leaks: &'a dyn Fn(usize, &Facet) -> bool,
    /// For each field of the group and each node, whether φ has to vanish although the weight does not. May be empty.
    pub released: Vec<Vec<bool>>,
}

/// Adds a group's weighted residual to the indicators, but for ρ(φ) + the stabilisation terms, which it returns.
/// `observe` is called once the residual has been evaluated on a cell.
pub fn weigh(
    residual: &mut Residual,
    weighting: &Weighting,
    indicators: &mut Indicators,
    observe: &mut dyn FnMut(&Residual),
) -> Result<f64> {
    let handler = residual.slab.handler;
    let mut fields: Vec<FieldSums> =
        (0..residual.rows.len()).map(|place| FieldSums::new(residual, place)).collect();
    let mut time_parts = vec![0.0; fields.len()];
    for cell in 0..handler.cell_count() {
        residual.evaluate(cell)?;
        observe(residual);
        fields.iter_mut().for_each(|sums| sums.add_cell(residual, weighting));
        residual.time_parts(weighting.loads, weighting.functions, &mut time_parts)?;
        for (sums, &part) in fields.iter_mut().zip(&time_parts) {
            sums.add_time(part, weighting.functions[sums.field], cell);
        }
    }
    Ok(fields.into_iter().map(|sums| sums.finish(handler.neighbours(), indicators)).sum())
}

/// The weighted residual of one field, as far as it has been gathered.
struct FieldSums<'a> {
    field: usize,
    is_flow: bool,
    place: usize,
    space: &'a Space,
    /// From the data's element to the solution's, and back.
    interpolations: [&'static [f64]; 2],
    /// For each cell: its indicator, the share of the weight's variation that I_h misses, and D + 1 facet fluxes.
    indicators: Vec<f64>,
    missed: Vec<f64>,
    fluxes: Vec<f64>,
    at_interpolant: f64,
    time: f64,
    absolute_time: f64,
    unresolved_time: f64,
    /// φ and z̄ − φ on the present cell, by modes.
    interpolant: Vec<f64>,
    surplus: Vec<f64>,
    scratch: Vec<f64>,
}

impl<'a> FieldSums<'a> {
    fn new(residual: &Residual<'a>, place: usize) -> Self {
        let (slab, data) = (residual.slab, residual.form.model.data);
        let (field, cells) = (slab.group.fields[place], slab.handler.cell_count());
        let (space, modes) =
            (slab.handler.space(field, slab.form.degree), vec![0.0; residual.rows[place].galerkin.len()]);
        Self {
            field,
            place,
            is_flow: residual.form.model.law.is_flow(field),
            space,
            interpolations: [data.interpolation(space.element), space.element.interpolation(data)],
            indicators: vec![0.0; cells],
            missed: vec![0.0; cells],
            fluxes: vec![0.0; cells * (residual.form.cell.dimension() + 1)],
            at_interpolant: 0.0,
            time: 0.0,
            absolute_time: 0.0,
            unresolved_time: 0.0,
            interpolant: modes.clone(),
            surplus: modes,
            scratch: Vec::new(),
        }
    }

    fn split_weight(&mut self, weight: &Broken, released: &[bool], cell: usize) {
        let (size, [down, up]) = (weight.element.node_count(), self.interpolations);
        let coarse = &mut [0.0; MAX_NODES][..self.space.element.node_count()];
        for (mode, interpolant) in self.interpolant.chunks_exact_mut(size).enumerate() {
            combine(coarse, weight.component(cell, mode), down);
            for (value, &node) in coarse.iter_mut().zip(self.space.cell(cell)) {
                if released.get(node as usize) == Some(&true) {
                    *value = 0.0;
                }
            }
            combine(interpolant, coarse, up);
        }
        self.surplus.copy_from_slice(&weight.cell(cell)[..self.interpolant.len()]);
        add_scaled(&mut self.surplus, -1.0, &self.interpolant);
        self.missed[cell] = spread(&self.surplus[..size]) / spread(weight.component(cell, 0));
    }

    fn add_cell(&mut self, residual: &Residual, weighting: &Weighting) {
        let dimension = residual.form.cell.dimension();
        let (cell, row, model) = (residual.form.cell.cell, &residual.rows[self.place], residual.form.model);
        self.split_weight(
            weighting.functions[self.field],
            weighting.released.get(self.place).map_or(&[], Vec::as_slice),
            cell,
        );
        let stabilisation = dot(&row.stabilisation, &self.interpolant);
        self.indicators[cell] = dot(&row.galerkin, &self.surplus) - stabilisation;
        self.at_interpolant += dot(&row.galerkin, &self.interpolant) + stabilisation;

        let (size, fluxes) =
            (model.data.node_count(), &mut self.fluxes[cell * (dimension + 1)..][..=dimension]);
        let mut add_fluxes = |tested: &[f64], fluxes: &mut [f64]| {
            for (moments, tested) in row.flux.chunks_exact(dimension * size).zip(tested.chunks_exact(size)) {
                model.facet_flux.add(moments, tested, fluxes, &mut self.scratch);
            }
        };
        add_fluxes(&self.surplus, fluxes);
        for facet in
            residual.slab.handler.facets_of(cell).iter().filter(|facet| (weighting.leaks)(self.field, facet))
        {
            let mut leak = [0.0; 4];
            add_fluxes(&self.interpolant, &mut leak);
            self.at_interpolant += leak[facet.index];
            self.indicators[cell] += fluxes[facet.index];
        }
    }

    fn add_time(&mut self, part: f64, weight: &Broken, cell: usize) {
        let modes = self.surplus.len() / weight.element.node_count();
        self.time += part;
        if part != 0.0 && modes < weight.components {
            let [below, top] = [modes - 1, modes].map(|mode| largest(weight.component(cell, mode)));
            self.absolute_time += part.abs();
            self.unresolved_time += part.abs() * if top < below { top / below } else { 1.0 };
        }
    }

    fn finish(mut self, neighbours: &[u32], all: &mut Indicators) -> f64 {
        let facets = self.fluxes.len() / self.indicators.len();
        // The weak residual plus the mean flux is the strong residual less half the jump of the flux. Unlike
        // that, it also holds where ε jumps inside a cell, and the facet terms cancel exactly in the sum.
        for (index, &other) in neighbours.iter().enumerate().filter(|&(_, &other)| other != NO_NEIGHBOUR) {
            self.indicators[index / facets] += 0.5 * (self.fluxes[index] - self.fluxes[other as usize]);
        }
        let unresolved = |(indicator, &share): (&f64, &f64)| {
            if share > 0.0 { indicator.abs() * share.min(1.0) } else { 0.0 }
        };
        all.unresolved_space += self.indicators.iter().zip(&self.missed).map(unresolved).sum::<f64>();
        add_scaled(&mut all.space, 1.0, &self.indicators);
        all.time += self.time;
        if self.is_flow {
            all.flow += self.indicators.iter().sum::<f64>();
        }
        if self.absolute_time > 0.0 {
            all.unresolved_time += self.time.abs() * self.unresolved_time / self.absolute_time;
        }
        self.at_interpolant
    }
}
