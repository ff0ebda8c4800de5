//! The one assembly: the linear system of a group of fields on a slab, for the primal, dual and enriched problems.

use super::assembly::CellAssembly;
use super::layout::SlabLayout;
use super::{CellForm, DofHandler, Model, Side, SlabProblem};
use crate::Result;
use crate::fem::{MAX_NODES, Numbering, Places, average, combine};
use crate::linalg::dense::add_scaled;
use crate::linalg::{Solver, StageSystem};
use nalgebra_sparse::CsrMatrix;
use std::rc::{Rc, Weak};

/// Matrices and a solver for one form. They are kept for as long as the mesh and the coefficients stay the same.
#[derive(Default)]
pub struct System<const D: usize> {
    handler: Weak<DofHandler<D>>,
    places: Places,
    mass: Vec<CsrMatrix<f64>>,
    stiffness: Vec<CsrMatrix<f64>>,
    coupling: Vec<f64>,
    mass_by_column: bool,
    rhs: Vec<f64>,
    fixed: Vec<u32>,
    /// The sum of the cells' velocities, which orders the unknowns for the solver.
    wind: [f64; 3],
    solver: Solver,
    /// Whether the matrices hold for any slab on this mesh.
    reusable: bool,
    prepared: bool,
}

/// What the assembly of one slab works with.
struct Pass<'a> {
    numbering: Numbering<'a>,
    local: CellAssembly,
    with_matrices: bool,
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
        let (kernels, stages) = (slab.kernels(), slab.scheme.stage_count());
        let with_matrices = !(self.reusable && self.handler.ptr_eq(&Rc::downgrade(slab.handler)));
        let mut pass = Pass { numbering: slab.numbering(), local: CellAssembly::default(), with_matrices };
        if with_matrices {
            self.clear_matrices(slab, &pass.numbering, if kernels.matrix_changes { stages } else { 1 });
        }
        self.set_coupling(slab);
        self.rhs.clear();
        self.rhs.resize(stages * pass.numbering.count(), 0.0);
        self.add_cells(model, slab, &mut pass)?;
        self.add_facets(model, slab, &mut pass)?;
        self.add_load_moments(model, slab, &pass.numbering);
        self.fixed = slab.fixed();
        if with_matrices {
            self.add_outflow(model, slab, &mut pass)?;
            self.constrain();
            self.reusable = !kernels.matrix_changes && slab.crosswind.is_empty();
            if self.reusable {
                self.places = Places::default();
            }
        }
        if self.mass_by_column {
            self.add_storage_tangent(slab, &pass.numbering);
        }
        Ok(())
    }

    fn set_coupling(&mut self, slab: &SlabProblem<D>) {
        let coupling: Vec<f64> =
            slab.scheme.coupling.iter().map(|entry| entry / slab.interval.length()).collect();
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * a.abs();
        self.prepared &=
            coupling.len() == self.coupling.len() && coupling.iter().zip(&self.coupling).all(close);
        self.coupling = coupling;
        self.mass_by_column =
            slab.group.nonlinear_storage && slab.form.side == Side::Primal && !slab.is_steady();
    }

    fn clear_matrices(&mut self, slab: &SlabProblem<D>, numbering: &Numbering, copies: usize) {
        let has_places = !self.reusable && self.handler.ptr_eq(&Rc::downgrade(slab.handler));
        (self.reusable, self.prepared, self.wind) = (false, false, [0.0; 3]);
        if has_places {
            self.mass.iter_mut().chain(&mut self.stiffness).for_each(|matrix| matrix.values_mut().fill(0.0));
        } else {
            self.mass.clear();
            self.stiffness.clear();
            self.stiffness.push(self.places.lay_out(numbering));
            self.handler = Rc::downgrade(slab.handler);
        }
        while self.stiffness.len() < copies {
            self.stiffness.push(self.stiffness[0].clone());
        }
        self.stiffness.truncate(copies);
        self.mass.resize_with(if slab.is_steady() { 0 } else { copies }, || self.stiffness[0].clone());
    }

    fn add_cells(&mut self, model: &Model<D>, slab: &SlabProblem<D>, pass: &mut Pass) -> Result<()> {
        let stored = if self.mass_by_column { model.stored(slab)? } else { Vec::new() };
        let (mut form, density) =
            (CellForm::new(model, *slab), &mut [0.0; MAX_NODES][..model.data.node_count()]);
        for cell in 0..slab.handler.cell_count() {
            form.move_to(cell, None);
            for (stage, &position) in slab.scheme.positions.iter().enumerate() {
                if stage == 0 || form.kernel.changes {
                    form.sample(position)?;
                }
                self.add_matrices(&form, stage, pass);
                for row in 0..form.rows.len() {
                    form.density(row, stage, &stored, density);
                    self.add_load(&form, row, stage, Some(density), pass);
                }
            }
            if pass.with_matrices {
                add_scaled(
                    &mut self.wind,
                    if slab.form.side == Side::Transposed { -1.0 } else { 1.0 },
                    &form.mean_velocity(0),
                );
            }
        }
        Ok(())
    }

    /// The parts of the boundary laws that depend on the fields.
    fn add_facets(&mut self, model: &Model<D>, slab: &SlabProblem<D>, pass: &mut Pass) -> Result<()> {
        let mut form = CellForm::new(model, *slab);
        for facet in &slab.handler.facets {
            for (kernel, rules) in form.facet_kernels(facet) {
                form.move_to(facet.cell, Some(facet.index));
                for (stage, &position) in slab.scheme.positions.iter().enumerate() {
                    form.sample_with(kernel, rules, position)?;
                    self.add_matrices(&form, stage, pass);
                    for row in (0..kernel.rows.len()).filter(|&row| kernel.rows[row].has_offset()) {
                        self.add_load(&form, row, stage, None, pass);
                    }
                }
            }
        }
        Ok(())
    }

    fn add_outflow(&mut self, model: &Model<D>, slab: &SlabProblem<D>, pass: &mut Pass) -> Result<()> {
        let mut form = CellForm::new(model, *slab);
        for (facet, place) in slab.outflow.into_iter().flat_map(|outflow| outflow.facets(slab.handler)) {
            form.move_to(facet.cell, Some(facet.index));
            for (stiffness, &position) in self.stiffness.iter_mut().zip(&slab.scheme.positions) {
                form.sample_with(form.kernel, &model.inside_rules, position)?;
                let table = form.cell.tables.of(pass.numbering.spaces[place].element.degree);
                let (matrix, ranges) = (
                    pass.local.outflow(&form, place, table),
                    [place; 2].map(|own| pass.numbering.local_range(own)),
                );
                self.places.add(
                    facet.cell,
                    pass.numbering.per_cell(),
                    ranges,
                    form.cell.measure,
                    matrix,
                    stiffness.values_mut(),
                );
            }
        }
        Ok(())
    }

    fn add_matrices(
        &mut self,
        form: &CellForm<D>,
        stage: usize,
        Pass { numbering, local, with_matrices }: &mut Pass,
    ) {
        let Some(stiffness) = self.stiffness.get_mut(stage).filter(|_| *with_matrices) else { return };
        for (index, row) in form.kernel.rows.iter().enumerate() {
            for (number, block) in row.blocks.iter().enumerate() {
                let places = [row.place, block.column];
                let tables = places.map(|place| form.cell.tables.of(numbering.spaces[place].element.degree));
                let add = |matrix: &[f64], values: &mut [f64]| {
                    let ranges = places.map(|place| numbering.local_range(place));
                    self.places.add(
                        form.cell.cell,
                        numbering.per_cell(),
                        ranges,
                        form.cell.measure,
                        matrix,
                        values,
                    );
                };
                add(local.stiffness(form, index, number, tables), stiffness.values_mut());
                if let Some(mass) = self.mass.get_mut(stage).filter(|_| !block.capacity.is_zero()) {
                    add(local.mass(form, index, number, tables), mass.values_mut());
                }
            }
        }
    }

    #[inline]
    fn add_load(
        &mut self,
        form: &CellForm<D>,
        row: usize,
        stage: usize,
        density: Option<&[f64]>,
        pass: &mut Pass,
    ) {
        let place = form.kernel.rows[row].place;
        let (space, start) = (
            pass.numbering.spaces[place],
            stage * pass.numbering.count() + pass.numbering.range(place).start,
        );
        pass.local.load(form, row, density, form.cell.tables.of(space.element.degree));
        let nodes = space.cell(form.cell.cell).iter().zip(&pass.local.vector);
        nodes.for_each(|(&node, load)| self.rhs[start + node as usize] += form.cell.measure * load);
    }

    /// The loads that are no density, and so are not stabilised.
    fn add_load_moments(&mut self, model: &Model<D>, slab: &SlabProblem<D>, numbering: &Numbering) {
        let moments = &mut [0.0; MAX_NODES][..model.data.node_count()];
        for (place, &field) in
            slab.group.fields.iter().enumerate().filter(|pair| !slab.loads[*pair.1].moments.is_empty())
        {
            let space = numbering.spaces[place];
            let (restriction, load) =
                (space.element.at_nodes_of(model.data), &mut [0.0; MAX_NODES][..space.element.node_count()]);
            for &cell in slab.loads[field].moments.keys() {
                for (stage, rhs) in self.rhs.chunks_exact_mut(numbering.count()).enumerate() {
                    slab.load_moments(field, cell, stage, moments);
                    combine(load, moments, &restriction);
                    space.scatter(load, cell, &mut rhs[numbering.range(place)]);
                }
            }
        }
    }

    /// Near the state u*, s(u) = s(u*) + s′(u*)(u − u*). The cells' loads have the first term, and this adds s′(u*) u*.
    fn add_storage_tangent(&mut self, slab: &SlabProblem<D>, numbering: &Numbering) {
        let at_stages = |(&field, space): (&usize, &&_)| {
            slab.scheme
                .positions
                .iter()
                .flat_map(|&position| average(space, &slab.state[field].at(position)))
                .collect()
        };
        let state = numbering
            .join(&slab.group.fields.iter().zip(&numbering.spaces).map(at_stages).collect::<Vec<_>>());
        let mut rhs = std::mem::take(&mut self.rhs);
        self.stage_system().add_inertia(1.0, &state, &mut rhs, &mut vec![0.0; 2 * numbering.count()]);
        self.rhs = rhs;
    }

    /// Leaves only a diagonal entry, of the row's own size, in the rows of fixed unknowns.
    fn constrain(&mut self) {
        for row in self.fixed.iter().map(|&row| row as usize) {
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

    pub fn stage_system(&self) -> StageSystem<'_> {
        StageSystem {
            mass: &self.mass,
            stiffness: &self.stiffness,
            coupling: &self.coupling,
            mass_by_column: self.mass_by_column,
        }
    }

    fn zero_fixed(&self, stages: &mut [f64]) {
        for stage in stages.chunks_exact_mut(self.stiffness[0].nrows()) {
            self.fixed.iter().for_each(|&node| stage[node as usize] = 0.0);
        }
    }

    /// The right-hand side less the system times the stages; zero at fixed unknowns.
    pub fn residual(&self, stages: &[f64]) -> Vec<f64> {
        let (system, mut residual) = (self.stage_system(), vec![0.0; stages.len()]);
        system.multiply(
            stages,
            &mut residual,
            &mut vec![0.0; if self.mass.is_empty() { 0 } else { 2 * system.size() }],
        );
        residual.iter_mut().zip(&self.rhs).for_each(|(entry, rhs)| *entry = rhs - *entry);
        self.zero_fixed(&mut residual);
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
        let (mut solver, is_prepared) =
            (std::mem::take(&mut self.solver), std::mem::replace(&mut self.prepared, true));
        let (system, layout) =
            (self.stage_system(), SlabLayout { slab, wind: self.wind, budget: &model.budget });
        if !is_prepared {
            solver.prepare(&system);
        }
        let mut correction = vec![0.0; residual.len()];
        let solved = solver.solve(&system, &layout, residual, &mut correction, reduction);
        self.solver = solver;
        self.zero_fixed(&mut correction);
        solved.map(|_| correction)
    }
}
