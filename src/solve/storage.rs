//! The stored amount s(u) of a field, as a polynomial on each cell.
//!
//! The time derivative acts on that polynomial, and it is what passes from slab to slab. So the total amount is kept
//! exactly, also where the mesh changes.

use super::{CellForm, DofHandler, Formulation, Model, Side, SlabProblem, Trace};
use crate::Result;
use crate::fem::{Broken, CellValues, Datum, MAX_NODES, Sampling, combine, mode_weights, modes_at, transfer};
use crate::formula::{Derivative, Expr, Program, Variable};
use crate::law::Field;
use crate::linalg::dense::{add_scaled, inverse, multiply};
use std::borrow::Cow;

pub enum Storage {
    /// s = c u, with this number c, on a mesh without curved cells. A field of the flow has c = 0 on any mesh.
    Proportional(f64),
    /// Any other s, with the field's own values at t = 0.
    General { amount: Box<Program>, initial: Box<Datum> },
}

impl Storage {
    pub(super) fn new(field: &Field, number: usize, is_curved: bool) -> Self {
        let (own, storage) = (Variable::Field(number, Derivative::Value), &field.balance.storage);
        match storage.derivative(own).as_constant() {
            Some(capacity)
                if (!is_curved || capacity == 0.0)
                    && storage.is_affine_in_fields()
                    && storage.substitute(own, &Expr::zero()).is_zero() =>
            {
                Self::Proportional(capacity)
            }
            _ => Self::General {
                amount: Box::new(Program::new(&[field.named(storage.clone())])),
                initial: Box::new(Datum::new(&field.initial, Sampling::Accurate)),
            },
        }
    }

    pub(super) fn cached(&self) -> Option<&Datum> {
        if let Self::General { initial, .. } = self { Some(initial) } else { None }
    }
}

fn scaled(mut function: Cow<Broken>, factor: f64) -> Cow<Broken> {
    if factor != 1.0 {
        function.to_mut().scale(factor);
    }
    function
}

impl Model {
    /// For each field of a group, the modes of the polynomial in time through its stored amounts at the stages.
    /// A dual field stands for itself, because its capacity is applied after the time derivative.
    pub fn stored<'a>(&self, slab: &SlabProblem<'a>) -> Result<Vec<Cow<'a, Broken>>> {
        let of_field = |(place, &field): (usize, &usize)| {
            let own = Cow::Borrowed(slab.state[slab.state_index(place)]);
            match &self.fields[field].storage {
                _ if slab.form.side != Side::Primal || slab.is_steady() => Ok(own),
                Storage::Proportional(capacity) => Ok(scaled(own, *capacity)),
                Storage::General { amount, .. } => self
                    .project_amount(slab.handler, amount, slab.form.degree, slab.state, &slab.scheme.rule())
                    .map(Cow::Owned),
            }
        };
        slab.group.fields.iter().enumerate().map(of_field).collect()
    }

    /// What is stored of a field at one position in a slab.
    pub fn stored_at(&self, slab: &SlabProblem, field: usize, position: f64) -> Result<Broken> {
        match &self.fields[field].storage {
            Storage::Proportional(capacity) => {
                Ok(scaled(Cow::Owned(slab.state[field].at(position)), *capacity).into_owned())
            }
            Storage::General { amount, .. } => {
                self.project_amount(slab.handler, amount, slab.form.degree, slab.state, &[(position, 1.0)])
            }
        }
    }

    /// As many modes as the rule in time has points.
    fn project_amount(
        &self,
        handler: &DofHandler,
        amount: &Program,
        degree: usize,
        state: &[&Broken],
        rule: &[(f64, f64)],
    ) -> Result<Broken> {
        let (mesh, rules, size) = (handler.mesh(), self.rules(degree), self.data.node_count());
        let mut stored = Broken::zero(self.data, mesh.cell_count(), rule.len());
        let (mut cell, mut values, nodal) =
            (CellValues::new(mesh, rules), Vec::new(), &mut [0.0; MAX_NODES][..size]);
        for number in 0..mesh.cell_count() {
            cell.move_to(mesh, number, None);
            cell.choose_rule(rules, 0.0);
            self.budget.spend(cell.point_count())?;
            for &(position, weight) in rule {
                let legendre = modes_at(position);
                cell.evaluate(
                    amount,
                    self.data.degree,
                    &|field, nodal| state[field].mix(number, &legendre, nodal),
                    &mut values,
                )?;
                cell.stretch_rows(&mut values);
                cell.tables.of(self.data.degree).project(&values, nodal);
                let modes = stored.cell_mut(number).chunks_exact_mut(size);
                modes
                    .zip(mode_weights(position, weight))
                    .for_each(|(mode, weight)| add_scaled(mode, weight, nodal));
            }
        }
        Ok(stored)
    }

    /// What is stored of a field, on another mesh.
    pub(super) fn carry_stored(&self, from: Trace, field: usize, to: &DofHandler) -> Result<Broken> {
        match &self.fields[field].storage {
            Storage::Proportional(capacity) => {
                Ok(scaled(Cow::Owned(self.carry(from, field, to)), *capacity).into_owned())
            }
            Storage::General { amount, .. } => {
                let is_used = |field| amount.inputs().iter().any(|input| input.field() == Some(field));
                let modes = |field| {
                    if is_used(field) {
                        self.carry(from, field, from.handler)
                    } else {
                        Broken::none(self.data)
                    }
                };
                let fields: Vec<Broken> = (0..self.field_count()).map(modes).collect();
                let state: Vec<&Broken> = fields.iter().collect();
                let stored = self.project_amount(from.handler, amount, from.degree, &state, &[(1.0, 1.0)])?;
                Ok(if std::ptr::eq(from.handler, to) {
                    stored
                } else {
                    transfer(&from.handler.grid, &stored, &to.grid, self.data)
                })
            }
        }
    }

    /// The fields z of an adjoint problem's group with (∂s/∂u)ᵀ z = `densities` at the slab's end, cell by cell.
    pub fn divide_by_capacity(&self, slab: SlabProblem, densities: &[Broken]) -> Result<Vec<Broken>> {
        let proportional = |&field: &usize| match self.fields[field].storage {
            Storage::Proportional(0.0) => Some(Broken::zero(self.data, slab.handler.cell_count(), 1)),
            Storage::Proportional(capacity) => {
                Some(scaled(Cow::Borrowed(&densities[field]), 1.0 / capacity).into_owned())
            }
            Storage::General { .. } => None,
        };
        if let Some(values) = slab.group.fields.iter().map(proportional).collect() {
            return Ok(values);
        }
        let (size, fields) = (self.data.node_count(), &slab.group.fields);
        let (total, mut form) = (
            size * fields.len(),
            CellForm::new(
                self,
                SlabProblem { form: Formulation { degree: self.data.degree, ..slab.form }, ..slab },
            ),
        );
        let mut values = vec![Broken::zero(self.data, slab.handler.cell_count(), 1); fields.len()];
        let (mut moments, mut scratch) = (vec![0.0; total], Vec::new());
        for cell in 0..slab.handler.cell_count() {
            form.move_to(cell, None);
            form.sample(1.0)?;
            let (table, mut matrix) = (form.data_table(), vec![0.0; total * total]);
            for row in &form.kernel.rows {
                combine(
                    &mut moments[row.place * size..][..size],
                    densities[row.field].cell(cell),
                    &self.data.mass,
                );
                for block in &row.blocks {
                    let capacities: Vec<f64> =
                        (0..table.point_count()).map(|point| form.capacity(block, point)).collect();
                    let mut own = vec![0.0; size * size];
                    table.add_scaled_mass(table, &[1.0, 0.0, 0.0, 0.0], &capacities, &mut scratch, &mut own);
                    let rows = matrix[row.place * size * total..]
                        .chunks_exact_mut(total)
                        .zip(own.chunks_exact(size));
                    rows.for_each(|(all, own)| all[block.column * size..][..size].copy_from_slice(own));
                }
            }
            for (values, rows) in values.iter_mut().zip(inverse(&matrix, total).chunks_exact(size * total)) {
                multiply(rows, &moments, values.cell_mut(cell));
            }
        }
        Ok(values)
    }

    /// A field's own values at the start of a slab, given what is `stored` there.
    pub fn start_values<'a>(
        &self,
        handler: &DofHandler,
        before: Option<Trace>,
        field: usize,
        stored: &'a Broken,
    ) -> Result<Cow<'a, Broken>> {
        Ok(match (&self.fields[field].storage, before) {
            (Storage::Proportional(0.0), Some(before)) => Cow::Owned(self.carry(before, field, handler)),
            (Storage::Proportional(0.0), None) => Cow::Borrowed(stored),
            (Storage::Proportional(capacity), _) => scaled(Cow::Borrowed(stored), 1.0 / capacity),
            (Storage::General { .. }, Some(before)) => Cow::Owned(self.carry(before, field, handler)),
            (Storage::General { initial, .. }, None) => {
                Cow::Owned(initial.project_steady(&handler.grid, self.data, &self.budget)?.modes)
            }
        })
    }
}
