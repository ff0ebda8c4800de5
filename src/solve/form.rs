//! A linearised form on one cell or facet, point by point.
//!
//! Vectors and tensors are held by their products with ∇λ₁…∇λ_D, as [`CellValues`] explains.

use super::group::Kernel;
use super::sampled::{PointForm, RowForm, SampledCells, Wind};
use super::supg::Rates;
use super::{Facet, Model, Side, SlabProblem, Stabilization};
use crate::fem::{Broken, CellValues, Integrand, MAX_NODES, Rules, Table, modes_at};
use crate::formula::{Site, Variable};
use crate::law::{Block, Row, Slot, Variation};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Point, dot, number_text};
use crate::{Error, Result};
use std::borrow::Cow;
use std::cell::RefCell;
use std::rc::Rc;

/// The entry of a list for a point.
#[inline]
pub fn at_point<T>(list: &[T], point: usize) -> &T {
    &list[point.min(list.len() - 1)]
}

/// The values of a kernel's coefficients.
#[derive(Default)]
pub struct Coefficients {
    uniform: Vec<f64>,
    varying: Vec<f64>,
    points: usize,
}

impl Coefficients {
    /// A value for every point, or one for all.
    #[inline]
    pub fn values(&self, slot: Slot) -> &[f64] {
        if slot.varies {
            &self.varying[slot.index * self.points..][..self.points]
        } else {
            &self.uniform[slot.index..][..1]
        }
    }

    #[inline]
    pub fn get(&self, slot: Slot, point: usize) -> f64 {
        if slot.varies { self.varying[slot.index * self.points + point] } else { self.uniform[slot.index] }
    }

    #[inline]
    pub fn vector(&self, slots: &[Slot; 3], point: usize) -> Point {
        [self.get(slots[0], point), self.get(slots[1], point), self.get(slots[2], point)]
    }
}

/// The form on the cell or facet that was last sampled.
pub struct CellForm<'a> {
    pub model: &'a Model,
    pub slab: SlabProblem<'a>,
    pub kernel: &'a Kernel,
    pub cell: CellValues,
    pub coefficients: Coefficients,
    /// These are shared with the store, where that has them.
    pub rows: Rc<Vec<RowForm>>,
    /// The site of the uniform coefficients, if they are those of the present kernel.
    uniform_site: Option<Site>,
    /// Where other steps on this mesh would sample the same, and it is dear because it varies in space.
    store: Option<Rc<RefCell<SampledCells>>>,
    scratch: Vec<f64>,
}

impl<'a> CellForm<'a> {
    pub fn new(model: &'a Model, slab: SlabProblem<'a>) -> Self {
        let kernel = &slab.kernels().cell;
        let repeats = !slab.is_steady()
            && !model.varies_in_time
            && !kernel.changes
            && slab.crosswind.is_empty()
            && kernel.varying.inputs().is_empty()
            && kernel.rows.iter().flat_map(|row| &row.blocks).any(|block| block.variation == Variation::Any);
        let key = (std::ptr::from_ref(kernel).addr(), slab.form.degree, slab.form.stabilization);
        Self {
            model,
            slab,
            kernel,
            store: repeats.then(|| slab.handler.sampled(key)),
            cell: CellValues::new(slab.handler.mesh(), model.rules(slab.form.degree)),
            coefficients: Coefficients::default(),
            rows: Rc::default(),
            uniform_site: None,
            scratch: Vec::new(),
        }
    }

    /// Goes to a cell or to one of its facets, which is to be sampled next.
    #[inline]
    pub fn move_to(&mut self, cell: usize, facet: Option<usize>) {
        self.cell.move_to(self.slab.handler.mesh(), cell, facet);
    }

    /// The kernels of the boundary laws that hold on a facet, each with its rules.
    pub fn facet_kernels(&self, facet: &Facet) -> impl Iterator<Item = (&'a Kernel, &'a Rules)> + use<'a> {
        let (model, slab, facet) = (self.model, self.slab, *facet);
        slab.kernels().facets.iter().enumerate().filter_map(move |(field, kernels)| {
            let entry = slab.handler.entry(field, &facet)?;
            Some((kernels[entry].as_ref()?, &model.fields[field].boundary[entry].rules))
        })
    }

    /// Evaluates the cell's form at a position in the slab.
    pub fn sample(&mut self, position: f64) -> Result<()> {
        let (kernel, rules) = (self.kernel, self.model.rules(self.slab.form.degree));
        let Some(store) = self.store.clone().filter(|_| self.cell.facet.is_none()) else {
            return self.sample_with(kernel, rules, position);
        };
        let mut store = store.borrow_mut();
        let Some(known) = store.cells.get(self.cell.cell) else {
            self.sample_with(kernel, rules, position)?;
            store.offer(self.cell.cell, &self.cell.tables, &self.coefficients.varying, &self.rows);
            return Ok(());
        };
        self.cell.set_tables(known.tables.clone());
        self.sample_uniform(kernel)?;
        self.coefficients.varying.clone_from(&known.varying);
        self.rows = known.rows.clone();
        Ok(())
    }

    pub fn sample_with(&mut self, kernel: &'a Kernel, rules: &Rules, position: f64) -> Result<()> {
        let (model, state, number) = (self.model, self.slab.state, self.cell.cell);
        self.cell
            .choose_rule(rules, if model.varies_in_time { self.slab.interval.time(position) } else { 0.0 });
        self.sample_uniform(kernel)?;
        if !kernel.varying.formulas().is_empty() {
            let fields = |field: usize, nodal: &mut [f64]| match state[field].components {
                1 => nodal.copy_from_slice(state[field].cell(number)),
                _ => state[field].mix(number, &modes_at(position), nodal),
            };
            self.cell.evaluate(
                &kernel.varying,
                model.data.degree,
                &fields,
                &mut self.coefficients.varying,
            )?;
        }
        if Rc::strong_count(&self.rows) > 1 {
            self.rows = Rc::default();
        }
        Rc::make_mut(&mut self.rows).resize_with(kernel.rows.len(), RowForm::default);
        for (index, row) in kernel.rows.iter().enumerate() {
            self.check(row)?;
            self.set_row(index, row);
        }
        Ok(())
    }

    /// The coefficients that are the same at all points, once the cell has its rule.
    #[inline]
    fn sample_uniform(&mut self, kernel: &'a Kernel) -> Result<()> {
        self.cell.site.smoothing = self.slab.form.smoothing;
        self.coefficients.points = self.cell.point_count();
        self.model.budget.spend(self.coefficients.points)?;
        if !std::ptr::eq(self.kernel, kernel) || self.uniform_site != Some(self.cell.site) {
            (self.kernel, self.uniform_site) = (kernel, None);
            self.coefficients.uniform.resize(kernel.uniform.formulas().len(), 0.0);
            kernel.uniform.evaluate(
                &[self.cell.simplex.centroid()],
                self.cell.site,
                &[],
                &mut self.coefficients.uniform,
            )?;
            self.uniform_site = Some(self.cell.site);
        }
        Ok(())
    }

    #[inline]
    fn check(&self, row: &Row) -> Result<()> {
        for (slot, requirement) in &row.requirements {
            if let Some(point) = self.coefficients.values(*slot).iter().position(|&value| value < 0.0) {
                let place = self
                    .slab
                    .handler
                    .mesh()
                    .point_text(&self.cell.position(&self.cell.tables.rule.points[point]));
                let uses_time = requirement.formula.expr.depends_on(Variable::Time);
                let when = if uses_time {
                    format!(" when t = {}", number_text(self.cell.site.time))
                } else {
                    String::new()
                };
                let value = number_text(self.coefficients.get(*slot, point));
                return Err(Error::input(
                    &requirement.formula.path,
                    format!("{} {value} at {place}{when}", requirement.complaint),
                ));
            }
        }
        Ok(())
    }

    fn set_row(&mut self, index: usize, row: &Row) {
        let Self { cell, coefficients, slab, rows, .. } = self;
        let (form, count) = (&mut Rc::make_mut(rows)[index], |varies: bool| {
            if varies || cell.is_curved() { coefficients.points } else { 1 }
        });
        form.blocks.resize_with(row.blocks.len(), Vec::new);
        for (points, block) in form.blocks.iter_mut().zip(&row.blocks) {
            points.clear();
            points.resize(count(block.variation == Variation::Any), PointForm::default());
            fill_points(points, cell, coefficients, block);
        }
        let mut rates = Rates::default();
        form.wind.clear();
        for point in 0..count(row.velocity.iter().any(|slot| slot.varies)) {
            let velocity = coefficients.vector(&row.velocity, point);
            let stream = cell.along(&velocity, point);
            rates.add_velocity(&velocity, &stream);
            form.wind.push(Wind { velocity, stream });
        }
        (form.upwind, form.crosswind) = (0.0, 0.0);
        if slab.form.stabilization != Stabilization::None && cell.facet.is_none() {
            form.blocks[0].iter().for_each(|point| rates.add_diffusion(&point.diffusion));
            coefficients.values(row.blocks[0].reaction).iter().for_each(|&slope| rates.add_reaction(slope));
            form.upwind = self.model.method.delta0 * rates.time_scale(&cell.simplex, slab.form.degree);
            let tau = slab.crosswind.get(cell.cell * slab.group.fields.len() + row.place);
            form.crosswind = tau.map_or(0.0, |&tau| f64::from(tau));
        }
    }

    /// The data's element at the points of the rule.
    #[inline]
    pub fn data_table(&self) -> &Table {
        self.cell.tables.of(self.model.data.degree)
    }

    /// K_00 at each point, where nothing else of a block varies; otherwise empty.
    #[inline]
    pub fn reactions(&self, block: &Block) -> &[f64] {
        if varies_in_reaction_only(&self.cell, block) {
            self.coefficients.values(block.reaction)
        } else {
            &[]
        }
    }

    /// The block's ∂s/∂u at a point, as a density.
    #[inline]
    pub fn capacity(&self, block: &Block, point: usize) -> f64 {
        self.coefficients.get(block.capacity, point) * self.cell.stretch(point)
    }

    /// A row's offset, its strong offset and its flux offset at each point, as densities.
    #[inline]
    pub fn offsets(&self, row: &Row) -> impl Fn(usize) -> (f64, f64, Point) {
        let (plain, strong) =
            (self.coefficients.values(row.offset), self.coefficients.values(row.strong_offset));
        move |point| {
            let (stretch, mut flux) = (self.cell.stretch(point), [0.0; 3]);
            if let Some(slots) = &row.flux_offset {
                add_scaled(
                    &mut flux,
                    stretch,
                    &self.cell.along(&self.coefficients.vector(slots, point), point),
                );
            }
            (stretch * at_point(plain, point), stretch * at_point(strong, point), flux)
        }
    }

    /// The mean over the cell of a quantity of a list with an entry for every point, or one for all.
    pub fn mean<T>(&self, list: &[T], of: impl Fn(&T) -> f64) -> f64 {
        match list {
            [only] => of(only),
            _ => list
                .iter()
                .zip(&self.cell.tables.rule.weights)
                .map(|(entry, weight)| weight * of(entry))
                .sum(),
        }
    }

    pub fn mean_of(&self, slot: Slot) -> f64 {
        self.mean(self.coefficients.values(slot), |&value| value)
    }

    pub fn mean_diffusivity(&self, row: usize) -> f64 {
        self.mean_of(self.kernel.rows[row].diffusivity)
    }

    pub fn mean_velocity(&self, row: usize) -> Point {
        std::array::from_fn(|axis| self.mean_of(self.kernel.rows[row].velocity[axis]))
    }

    pub fn mean_speed(&self, row: usize) -> f64 {
        self.mean(&self.rows[row].wind, |wind| dot(&wind.velocity, &wind.velocity).sqrt())
    }

    /// τ (I − b ⊗ b / |b|²), if there is shock capturing.
    #[inline]
    pub fn crosswind(&self, row: usize, point: usize) -> Option<[Point; 3]> {
        let form = Some(&self.rows[row]).filter(|form| form.crosswind > 0.0)?;
        let Wind { velocity, stream } = at_point(&form.wind, point);
        let speed_squared = Some(dot(velocity, velocity)).filter(|&square| square > 0.0)?;
        let (factor, metric) = (form.crosswind * self.cell.stretch(point), self.cell.metric_at(point));
        let entry = |d: usize, e: usize| factor * (metric[d][e] - stream[d] * stream[e] / speed_squared);
        Some(std::array::from_fn(|d| std::array::from_fn(|e| entry(d, e))))
    }

    /// φ + δ b·∇φ, as factors of the test function's jet.
    #[inline]
    pub fn upwinded(&self, row: usize, point: usize) -> [f64; 4] {
        let (form, mut test) = (&self.rows[row], [1.0, 0.0, 0.0, 0.0]);
        let stream = &at_point(&form.wind, point).stream;
        (0..3).for_each(|d| test[1 + d] = form.upwind * stream[d]);
        test
    }

    /// For each point, a value times `plain` φ + δ b·∇φ, as the D + 1 factors of the test function's jet.
    pub fn upwind_all(&self, row: usize, plain: f64, values: &[f64], factors: &mut [f64]) {
        fn fill<const N: usize>(form: &RowForm, plain: f64, values: &[f64], factors: &mut [f64]) {
            for (point, (factors, value)) in factors.as_chunks_mut::<N>().0.iter_mut().zip(values).enumerate()
            {
                let (stream, upwinded) = (&at_point(&form.wind, point).stream, form.upwind * value);
                *factors = std::array::from_fn(|entry| {
                    if entry == 0 { plain * value } else { upwinded * stream[entry - 1] }
                });
            }
        }
        [fill::<2>, fill::<3>, fill::<4>][self.cell.dimension() - 1](&self.rows[row], plain, values, factors);
    }

    /// The Galerkin form + δ (L u)(b·∇φ) + crosswind diffusion.
    #[inline]
    pub fn stiffness(&self, row: usize, block: usize, point: usize) -> Integrand {
        let dimension = self.cell.dimension();
        let (own, test) = (at_point(&self.rows[row].blocks[block], point), self.upwinded(row, point));
        let crosswind = self.crosswind(row, point).filter(|_| block == 0).unwrap_or([[0.0; 3]; 3]);
        let mut form = Integrand::default();
        form[0][0] = own.reaction;
        for d in 0..dimension {
            form[0][1 + d] = own.advection[d];
            form[1 + d][0] = own.convection[d] + test[1 + d] * own.strong_value;
            for e in 0..dimension {
                form[1 + d][1 + e] =
                    own.diffusion[d][e] + crosswind[d][e] + test[1 + d] * own.strong_slope[e];
                for f in 0..dimension {
                    form[1 + d][second_derivative(dimension, e, f)] -= test[1 + d] * own.diffusion[e][f];
                }
            }
        }
        form
    }

    /// A stage's f − ∂s/∂t on the cell, with the jump from the start. With no `stored` modes, which come by place
    /// in the group, it is only the part that is known before the slab is solved.
    pub fn density(&mut self, row: usize, stage: usize, stored: &[Cow<Broken>], nodal: &mut [f64]) {
        let (slab, cell, row) = (&self.slab, self.cell.cell, &self.kernel.rows[row]);
        match &slab.loads[row.field].volume {
            Some(volume) => volume.mix(cell, slab.scheme.tested(stage), nodal),
            None => nodal.fill(0.0),
        }
        if slab.is_steady() {
            return;
        }
        let add_decline = |place: usize, factor: f64, nodal: &mut [f64]| {
            let factor = factor / slab.interval.length();
            add_scaled(
                nodal,
                factor * slab.scheme.start_factor(stage),
                slab.start[slab.group.fields[place]].cell(cell),
            );
            if let Some(stored) = stored.get(place) {
                let modes = stored.cell(cell).chunks_exact(nodal.len()).zip(slab.scheme.rate_factors(stage));
                modes.for_each(|(mode, rate)| add_scaled(nodal, -factor * rate, mode));
            }
        };
        if slab.form.side != Side::Adjoint {
            return add_decline(row.place, 1.0, nodal);
        }
        // The adjoint's capacity multiplies the rate of change.
        for block in row.blocks.iter().filter(|block| !block.capacity.is_zero()) {
            if !block.capacity.varies && !self.cell.is_curved() {
                add_decline(block.column, self.coefficients.get(block.capacity, 0), nodal);
                continue;
            }
            let (table, values) = (self.cell.tables.of(self.model.data.degree), &mut self.scratch);
            let decline = &mut [0.0; MAX_NODES][..nodal.len()];
            add_decline(block.column, 1.0, decline);
            table.values(decline, values);
            (0..values.len()).for_each(|point| values[point] *= self.coefficients.get(block.capacity, point));
            self.cell.stretch_rows(values);
            table.project(values, decline);
            add_scaled(nodal, 1.0, decline);
        }
    }
}

/// The entry of a jet that holds the second derivative by λ_d and λ_e.
#[inline]
pub fn second_derivative(dimension: usize, d: usize, e: usize) -> usize {
    1 + dimension + d.max(e) * (d.max(e) + 1) / 2 + d.min(e)
}

#[inline]
fn varies_in_reaction_only(cell: &CellValues, block: &Block) -> bool {
    block.variation == Variation::Reaction && !cell.is_curved()
}

/// Adds a block's coefficients to forms that are zero. It goes coefficient by coefficient, since most are zero.
fn fill_points(points: &mut [PointForm], cell: &CellValues, coefficients: &Coefficients, block: &Block) {
    let density = |values: &[f64], point: usize| at_point(values, point) * cell.stretch(point);
    if !varies_in_reaction_only(cell, block) {
        let (plain, strong) = (coefficients.values(block.reaction), coefficients.values(block.strong_value));
        for (point, form) in points.iter_mut().enumerate() {
            (form.reaction, form.strong_value) = (density(plain, point), density(strong, point));
        }
    }
    let vectors = [block.advection.as_ref(), block.convection.as_ref(), Some(&block.strong_slope)];
    for (kind, slots) in vectors.into_iter().enumerate() {
        let Some(slots) = slots else { continue };
        for (axis, &slot) in slots.iter().enumerate().filter(|own| !own.1.is_zero()) {
            let values = coefficients.values(slot);
            for (point, form) in points.iter_mut().enumerate() {
                let vector = match kind {
                    0 => &mut form.advection,
                    1 => &mut form.convection,
                    _ => &mut form.strong_slope,
                };
                add_to(vector, density(values, point), &cell.along_axis(axis, point));
            }
        }
    }
    if block.isotropic && !cell.is_curved() {
        let values = coefficients.values(block.diffusion[0][0]);
        for (point, form) in points.iter_mut().enumerate().take_while(|_| !block.diffusion[0][0].is_zero()) {
            (0..3).for_each(|d| add_to(&mut form.diffusion[d], *at_point(values, point), &cell.metric[d]));
        }
        return;
    }
    for (index, &slot) in block.diffusion.as_flattened().iter().enumerate().filter(|own| !own.1.is_zero()) {
        let (a, b, values) = (index / 3, index % 3, coefficients.values(slot));
        for (point, form) in points.iter_mut().enumerate() {
            let (value, left, right) =
                (density(values, point), cell.along_axis(a, point), cell.along_axis(b, point));
            (0..3).for_each(|d| add_to(&mut form.diffusion[d], value * left[d], &right));
            // The second derivatives by the axes have a part with first derivatives by λ.
            if let Some(map) = cell.map(point) {
                (0..2).for_each(|d| form.strong_slope[d] -= value * map.hessians[d][a][b]);
            }
        }
    }
}

/// y += a x
#[inline(always)]
fn add_to(y: &mut Point, a: f64, x: &Point) {
    *y = [y[0] + a * x[0], y[1] + a * x[1], y[2] + a * x[2]];
}
