//! The one assembly: the linear system of a slab, for the primal, the dual and the enriched problem.

use super::layout::SlabLayout;
use super::outflow::add_outflow;
use super::{CellForm, Level, Model, Side, SlabProblem};
use crate::Result;
use crate::fem::{Integrand, MAX_MODES, MAX_NODES, Places, combine, transpose};
use crate::linalg::dense::add_scaled;
use crate::linalg::{Solver, StageSystem};
use crate::mesh::Simplex;
use nalgebra_sparse::CsrMatrix;
use std::rc::{Rc, Weak};

/// Matrices and a solver for one form. They are kept for as long as the mesh and the coefficients stay the same.
#[derive(Default)]
pub struct System<const D: usize> {
    level: Weak<Level<D>>,
    places: Places,
    mass: Vec<CsrMatrix<f64>>,
    stiffness: Vec<CsrMatrix<f64>>,
    coupling: Vec<f64>,
    rhs: Vec<f64>,
    solver: Solver,
    /// Whether the matrices hold for any slab on this mesh.
    reusable: bool,
    prepared: bool,
}

/// Scratch space for one cell.
#[derive(Default)]
struct Local {
    matrix: Vec<f64>,
    integrands: Vec<Integrand>,
    scratch: Vec<f64>,
    /// At each point: the reaction's slope, the known density, and its factors for the test functions' jets.
    slopes: Vec<f64>,
    values: Vec<f64>,
    factors: Vec<f64>,
}

impl<const D: usize> System<D> {
    pub fn bytes(&self) -> usize {
        let entries: usize = self.mass.iter().chain(&self.stiffness).map(CsrMatrix::nnz).sum();
        entries * (8 + size_of::<usize>())
            + self.places.bytes()
            + 8 * self.rhs.capacity()
            + self.solver.bytes()
    }

    /// Frees all memory, for another system to use.
    pub fn release(&mut self) {
        self.solver.release();
        *self = Self { solver: std::mem::take(&mut self.solver), ..Self::default() };
    }

    /// Frees the preconditioner and the workspace, and keeps the matrices.
    pub fn release_solver(&mut self) {
        self.solver.release();
        self.prepared = false;
    }

    pub fn assemble(&mut self, model: &Model<D>, slab: &SlabProblem<D>) -> Result<()> {
        let (space, stages) = (&slab.level.nodes(slab.form.degree).space, slab.scheme.stage_count());
        let varies = model.coefficients.varies_in_time || model.coefficients.reaction.is_some();
        let copies = if varies { stages } else { 1 };
        let with_matrices = !(self.reusable && self.level.ptr_eq(&Rc::downgrade(slab.level)));
        if with_matrices {
            self.clear_matrices(slab, copies);
        }
        let coupling: Vec<f64> =
            slab.scheme.coupling.iter().map(|entry| entry / slab.interval.length()).collect();
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * a.abs();
        self.prepared &=
            coupling.len() == self.coupling.len() && coupling.iter().zip(&self.coupling).all(close);
        self.coupling = coupling;
        self.rhs.clear();
        self.rhs.resize(stages * space.count, 0.0);

        let (size, data_size) = (space.element.node_count(), model.data.node_count());
        let restriction = space.element.at_nodes_of(model.data);
        let (mut form, mut local) = (CellForm::new(model, slab.form), Local::default());
        let (known, load) = (&mut [0.0; MAX_NODES][..data_size], &mut [0.0; MAX_NODES][..size]);
        for cell in 0..space.cell_count() {
            let simplex = slab.level.mesh().simplex(cell);
            for stage in 0..stages {
                if stage < copies {
                    form.sample(slab, cell, &simplex, slab.scheme.positions[stage])?;
                    if with_matrices {
                        self.add_matrices(model, slab, &form, (cell, &simplex), stage, &mut local)?;
                    }
                }
                let rhs = &mut self.rhs[stage * space.count..];
                slab.known(cell, stage, known);
                local.load(&form, simplex.volume, known, load);
                space.scatter(load, cell, rhs);
                if slab.surface(cell, stage, known) {
                    combine(load, known, &restriction);
                    space.scatter(load, cell, rhs);
                }
            }
        }
        if with_matrices {
            self.constrain(slab.fixed());
            self.reusable = !varies && slab.crosswind.is_empty();
            if self.reusable {
                self.places = Places::default();
            }
        }
        Ok(())
    }

    fn clear_matrices(&mut self, slab: &SlabProblem<D>, copies: usize) {
        let has_places = !self.reusable && self.level.ptr_eq(&Rc::downgrade(slab.level));
        (self.reusable, self.prepared) = (false, false);
        if has_places {
            self.mass.iter_mut().chain(&mut self.stiffness).for_each(|matrix| matrix.values_mut().fill(0.0));
        } else {
            self.mass.clear();
            self.stiffness.clear();
            self.stiffness.push(self.places.lay_out(&slab.level.nodes(slab.form.degree).space));
            self.level = Rc::downgrade(slab.level);
        }
        while self.stiffness.len() < copies {
            self.stiffness.push(self.stiffness[0].clone());
        }
        self.stiffness.truncate(copies);
        self.mass.resize_with(if slab.start.is_some() { copies } else { 0 }, || self.stiffness[0].clone());
    }

    fn add_matrices(
        &mut self,
        model: &Model<D>,
        slab: &SlabProblem<D>,
        form: &CellForm<D>,
        (cell, simplex): (usize, &Simplex<D>),
        stage: usize,
        local: &mut Local,
    ) -> Result<()> {
        let table = &form.tables.trial;
        local.integrate(form, table.jet, CellForm::stiffness, true);
        self.places.add(cell, simplex.volume, &local.matrix, self.stiffness[stage].values_mut());
        if let Some(mass) = self.mass.get_mut(stage) {
            local.integrate(form, 1, CellForm::mass, false);
            self.places.add(cell, simplex.volume, &local.matrix, mass.values_mut());
        }
        let time = slab.interval.time(slab.scheme.positions[stage]);
        for facet in slab.level.facets_of(cell) {
            let Some(entry) = facet.entry else { continue };
            local.matrix.fill(0.0);
            model.boundary[entry].add_transfer(
                simplex,
                facet.index,
                time,
                table.element,
                &mut local.matrix,
            )?;
            if slab.outflow.is_some_and(|outflow| outflow.contains(facet)) {
                add_outflow(model, simplex, facet.index, time, table.element, &mut local.matrix)?;
            }
            self.places.add(cell, 1.0, &local.matrix, self.stiffness[stage].values_mut());
        }
        Ok(())
    }

    /// Leaves only a diagonal entry, of the row's own size, in the rows of fixed nodes.
    fn constrain(&mut self, fixed: &[u32]) {
        for row in fixed.iter().map(|&row| row as usize) {
            self.mass.iter_mut().for_each(|mass| mass.row_mut(row).values_mut().fill(0.0));
            for stiffness in &mut self.stiffness {
                let mut entries = stiffness.row_mut(row);
                let (columns, values) = entries.cols_and_values_mut();
                let size = values.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
                let diagonal = if size > 0.0 { size } else { 1.0 };
                columns
                    .iter()
                    .zip(values)
                    .for_each(|(&column, value)| *value = if column == row { diagonal } else { 0.0 });
            }
        }
    }

    /// The right-hand side less the system times the stages; zero at fixed nodes.
    pub fn residual(&self, slab: &SlabProblem<D>, stages: &[f64]) -> Vec<f64> {
        let (size, count) = (self.stiffness[0].nrows(), slab.scheme.stage_count());
        let mut residual = self.rhs.clone();
        let mut rate = vec![0.0; if self.mass.is_empty() { 0 } else { size }];
        for (stage, residual) in residual.chunks_exact_mut(size).enumerate() {
            let copy = stage.min(self.stiffness.len() - 1);
            subtract_product(&self.stiffness[copy], &stages[stage * size..][..size], residual);
            if let Some(mass) = self.mass.get(copy) {
                rate.fill(0.0);
                let coupling = &self.coupling[stage * count..][..count.min(MAX_MODES)];
                coupling
                    .iter()
                    .zip(stages.chunks_exact(size))
                    .for_each(|(&factor, values)| add_scaled(&mut rate, factor, values));
                subtract_product(mass, &rate, residual);
            }
            slab.fixed().iter().for_each(|&node| residual[node as usize] = 0.0);
        }
        residual
    }

    /// For each unknown, the reciprocal size of its row: it turns a residual into the units of the solution.
    pub fn row_scales(&self) -> Vec<f64> {
        let size = |matrix: &CsrMatrix<f64>, row: usize| {
            matrix.row(row).values().iter().map(|value| value.abs()).sum::<f64>()
        };
        let inertia =
            |row: usize| self.mass.first().map_or(0.0, |mass| self.coupling[0].abs() * size(mass, row));
        let sizes = (0..self.stiffness[0].nrows()).map(|row| size(&self.stiffness[0], row) + inertia(row));
        sizes.map(|size| if size > 0.0 { 1.0 / size } else { 0.0 }).collect()
    }

    /// The correction that cuts a residual by `reduction`.
    pub fn solve(
        &mut self,
        model: &Model<D>,
        slab: &SlabProblem<D>,
        residual: &[f64],
        reduction: f64,
    ) -> Result<Vec<f64>> {
        let system = StageSystem { mass: &self.mass, stiffness: &self.stiffness, coupling: &self.coupling };
        let layout = SlabLayout(model, slab);
        if !std::mem::replace(&mut self.prepared, true) {
            self.solver.prepare(&system, &layout);
        }
        let mut correction = vec![0.0; residual.len()];
        self.solver.solve(&system, &layout, residual, &mut correction, reduction)?;
        for stage in correction.chunks_exact_mut(system.size()) {
            slab.fixed().iter().for_each(|&node| stage[node as usize] = 0.0);
        }
        Ok(correction)
    }
}

fn subtract_product(matrix: &CsrMatrix<f64>, x: &[f64], y: &mut [f64]) {
    let (offsets, columns, values) = matrix.csr_data();
    for (y, ends) in y.iter_mut().zip(offsets.windows(2)) {
        let entries = columns[ends[0]..ends[1]].iter().zip(&values[ends[0]..ends[1]]);
        *y -= entries.fold(0.0, |sum, (&column, value)| sum + value * x[column]);
    }
}

impl Local {
    /// The cell's matrix of a form that uses the first `used` entries of the trial jet, per unit of volume.
    #[inline]
    fn integrate<'a, const D: usize>(
        &mut self,
        form: &CellForm<'a, D>,
        used: usize,
        integrand: impl Fn(&CellForm<'a, D>, &super::form::PointForm<D>) -> Integrand,
        has_decay: bool,
    ) {
        let (table, size) = (&form.tables.trial, form.tables.trial.element.node_count());
        self.matrix.resize(size * size, 0.0);
        if form.has_uniform_coefficients() {
            let first = &form.points[0];
            table.uniform_matrix(&integrand(form, first), used, &mut self.matrix);
            // Only a reaction's slope still differs between the points, and it enters like the mass.
            if has_decay && form.points.len() > 1 {
                self.slopes.clear();
                self.slopes.extend(form.points.iter().map(|point| point.decay - first.decay));
                table.add_scaled_mass(&form.mass(first), &self.slopes, &mut self.scratch, &mut self.matrix);
            }
        } else {
            self.integrands.clear();
            self.integrands.extend(form.points.iter().map(|point| integrand(form, point)));
            table.matrix(&self.integrands, used, &mut self.scratch, &mut self.matrix);
        }
        if form.form.side == Side::Transposed {
            self.matrix = transpose(&self.matrix, size);
        }
    }

    /// ∫ (known − offset)(φ + δ b·∇φ). Transposing leaves the test functions as they are.
    #[inline]
    fn load<const D: usize>(&mut self, form: &CellForm<D>, volume: f64, known: &[f64], load: &mut [f64]) {
        let upwind = if form.form.side == Side::Transposed { 0.0 } else { form.upwind };
        form.tables.data.values(known, &mut self.values);
        self.factors.resize(self.values.len() * (D + 1), 0.0);
        for (index, (factors, value)) in self.factors.chunks_exact_mut(D + 1).zip(&self.values).enumerate() {
            let point = form.point(index);
            factors[0] = volume * (value - point.offset);
            (0..D).for_each(|d| factors[1 + d] = upwind * point.stream[d] * factors[0]);
        }
        form.tables.trial.test(&self.factors, load);
    }
}
