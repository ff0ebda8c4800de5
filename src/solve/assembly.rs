//! The one assembly: it fills the system of a group of fields on a slab, for the primal, dual and enriched problems.

use super::cell_assembly::CellAssembly;
use super::floating::FloatingPressure;
use super::{CellForm, Model, Side, SlabProblem, System};
use crate::Result;
use crate::fem::{MAX_NODES, Numbering, Places, average, combine};
use crate::law::Row;
use crate::linalg::dense::add_scaled;
use crate::linalg::{CellMatrices, SaddleSolver};
use std::ops::Range;
use std::rc::{Rc, Weak};

/// What the assembly of one slab works with.
struct Pass<'a> {
    numbering: Numbering<'a>,
    local: CellAssembly,
    with_matrices: bool,
}

impl System {
    pub fn assemble(&mut self, model: &Model, slab: &SlabProblem) -> Result<()> {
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
            self.floating = FloatingPressure::new(model, slab, self.stiffness.first())?;
        }
        self.fixed.extend(self.floating.as_ref().map(|pressure| pressure.first as u32));
        if with_matrices {
            self.add_outflow(model, slab, &mut pass)?;
            self.constrain();
            self.reusable = !kernels.matrix_changes && slab.crosswind.is_empty();
            // A steady dual problem is assembled only once.
            if slab.is_steady() && slab.form.side != Side::Primal {
                self.handler = Weak::new();
            }
            if self.reusable || self.handler.upgrade().is_none() {
                self.places = Places::default();
            }
        }
        if self.mass_by_column {
            self.add_storage_tangent(slab, &pass.numbering);
        }
        Ok(())
    }

    fn set_coupling(&mut self, slab: &SlabProblem) {
        let coupling: Vec<f64> = slab
            .scheme
            .coupling
            .iter()
            .filter(|_| !slab.group.is_steady)
            .map(|entry| entry / slab.interval.length())
            .collect();
        let close = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * a.abs();
        self.prepared &=
            coupling.len() == self.coupling.len() && coupling.iter().zip(&self.coupling).all(close);
        self.coupling = coupling;
        self.mass_by_column =
            slab.group.nonlinear_storage && slab.form.side == Side::Primal && !slab.is_steady();
    }

    fn clear_matrices(&mut self, slab: &SlabProblem, numbering: &Numbering, copies: usize) {
        let has_places = !self.reusable && self.handler.ptr_eq(&Rc::downgrade(slab.handler));
        (self.reusable, self.prepared, self.wind) = (false, false, [0.0; 3]);
        self.growth.clear();
        if slab.group.is_viscous {
            match self.saddle.as_mut().filter(|_| has_places) {
                Some(saddle) => saddle.matrix.clear(),
                None => {
                    self.release();
                    let matrix =
                        CellMatrices::zero(numbering.count(), numbering.cells().into(), numbering.per_cell());
                    (self.saddle, self.handler) =
                        (Some(SaddleSolver::new(matrix)), Rc::downgrade(slab.handler));
                }
            }
            return;
        }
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
        let masses = if slab.is_steady() || slab.group.is_steady { 0 } else { copies };
        self.mass.resize_with(masses, || self.stiffness[0].clone());
    }

    fn add_cells(&mut self, model: &Model, slab: &SlabProblem, pass: &mut Pass) -> Result<()> {
        let stored = if self.mass_by_column { model.stored(slab)? } else { Vec::new() };
        let (mut form, density) =
            (CellForm::new(model, *slab), &mut [0.0; MAX_NODES][..model.data.node_count()]);
        // If the start is all that drives the slab, the stages' loads are multiples of the first.
        let is_driven = |row: &Row| row.has_offset() || slab.loads[row.field].volume.is_some();
        let are_multiples =
            !form.kernel.changes && stored.is_empty() && !form.kernel.rows.iter().any(is_driven);
        // A boundary law that changes gives each stage matrices of its own, and all of them need the cells.
        let positions = if are_multiples && self.copies() == 1 {
            &slab.scheme.positions[..1]
        } else {
            &slab.scheme.positions
        };
        for cell in 0..slab.handler.cell_count() {
            form.move_to(cell, None);
            for (stage, &position) in positions.iter().enumerate() {
                if stage == 0 || form.kernel.changes {
                    form.sample(position)?;
                    if pass.with_matrices && slab.form.side == Side::Primal {
                        self.note_growth(&form);
                    }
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
        let (first, others) = self.rhs.split_at_mut(pass.numbering.count());
        for (stage, rhs) in (1..).zip(others.chunks_exact_mut(first.len())).skip(positions.len() - 1) {
            add_scaled(rhs, slab.scheme.start_factor(stage) / slab.scheme.start_factor(0), first);
        }
        Ok(())
    }

    /// The parts of the boundary laws that depend on the fields.
    fn add_facets(&mut self, model: &Model, slab: &SlabProblem, pass: &mut Pass) -> Result<()> {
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

    fn add_outflow(&mut self, model: &Model, slab: &SlabProblem, pass: &mut Pass) -> Result<()> {
        let mut form = CellForm::new(model, *slab);
        for (facet, place) in slab.outflow.into_iter().flat_map(|outflow| outflow.facets(slab.handler)) {
            form.move_to(facet.cell, Some(facet.index));
            for (stage, &position) in slab.scheme.positions.iter().enumerate().take(self.copies()) {
                form.sample_with(form.kernel, &model.inside_rules, position)?;
                let table = form.cell.tables.of(pass.numbering.spaces[place].element.degree);
                let (matrix, ranges) = (
                    pass.local.outflow(&form, place, table),
                    [place; 2].map(|own| pass.numbering.local_range(own)),
                );
                self.add_block(&form, &pass.numbering, (stage, false), ranges, matrix);
            }
        }
        Ok(())
    }

    fn add_matrices(
        &mut self,
        form: &CellForm,
        stage: usize,
        Pass { numbering, local, with_matrices }: &mut Pass,
    ) {
        if !*with_matrices || stage >= self.copies() {
            return;
        }
        for (index, row) in form.kernel.rows.iter().enumerate() {
            for (number, block) in row.blocks.iter().enumerate() {
                let places = [row.place, block.column];
                let tables = places.map(|place| form.cell.tables.of(numbering.spaces[place].element.degree));
                let mut ranges = places.map(|place| numbering.local_range(place));
                if form.slab.form.side == Side::Transposed {
                    ranges.reverse();
                }
                let stiffness = local.stiffness(form, index, number, tables);
                self.add_block(form, numbering, (stage, false), ranges.clone(), stiffness);
                if !self.coupling.is_empty() && !block.capacity.is_zero() {
                    self.add_block(
                        form,
                        numbering,
                        (stage, true),
                        ranges,
                        local.mass(form, index, number, tables),
                    );
                }
            }
        }
    }

    /// How many stages have matrices of their own.
    fn copies(&self) -> usize {
        self.stiffness.len().max(1)
    }

    /// Adds a block of the form's cell, which is given per unit of measure, to a stage's stiffness or mass.
    #[inline]
    fn add_block(
        &mut self,
        form: &CellForm,
        numbering: &Numbering,
        (stage, is_mass): (usize, bool),
        ranges: [Range<usize>; 2],
        block: &[f64],
    ) {
        let (cell, measure) = (form.cell.cell, form.cell.measure);
        // A viscous flow stores something only in pseudo-time, whose steps have one stage.
        if let Some(saddle) = &mut self.saddle {
            return saddle.matrix.add(
                cell,
                ranges,
                if is_mass { self.coupling[0] * measure } else { measure },
                block,
            );
        }
        let matrix = if is_mass { &mut self.mass[stage] } else { &mut self.stiffness[stage] };
        self.places.add(cell, numbering.per_cell(), ranges, measure, block, matrix.values_mut());
    }

    #[inline]
    fn add_load(
        &mut self,
        form: &CellForm,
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
    fn add_load_moments(&mut self, model: &Model, slab: &SlabProblem, numbering: &Numbering) {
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
    fn add_storage_tangent(&mut self, slab: &SlabProblem, numbering: &Numbering) {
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
}
