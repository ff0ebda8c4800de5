//! The data of a field, which depends on no field: its source, initial values and boundary data.

use super::exact::Exact;
use super::group::WeakForms;
use super::storage::Storage;
use super::{DofHandler, Loads, Method, Model, Quadrature};
use crate::Result;
use crate::fem::{
    Broken, CellValues, Datum, Integrator, Interval, Lagrange, Projection, Rules, Sampling, combine,
};
use crate::law::{BoundaryCondition, BoundaryLaw, Law, WeakForm};
use std::rc::Rc;

/// How the source and the initial values are integrated. All three are the same unless `quadrature` is `fixed`.
#[derive(Clone, Copy, PartialEq)]
pub enum Accuracy {
    /// As the primal problem sees them.
    Scheme,
    /// Accurately in space, and by the scheme's rule in time.
    InSpace,
    Full,
}

pub struct FieldData {
    pub boundary: Vec<BoundaryData>,
    pub storage: Storage,
    pub(super) exact: Option<Exact>,
    /// Of the point sources.
    rates: Vec<Integrator>,
    accurate: Interior,
    /// What the primal problem uses instead, under `quadrature: fixed`.
    fixed: Option<Interior>,
}

struct Interior {
    source: Datum,
    /// What is stored at t = 0.
    initial: Datum,
}

/// One entry of a field's boundary law.
pub struct BoundaryData {
    /// The value, or the part of the influx that depends on no field.
    pub datum: Datum,
    pub at_one_time: Integrator,
    /// 1 where the condition of the entry's part holds, if it has one.
    pub indicator: Option<Integrator>,
    /// For the rest of the influx.
    pub rules: Rules,
}

impl BoundaryData {
    fn new(entry: &BoundaryLaw, form: Option<&WeakForm>, dimension: usize, method: &Method) -> Self {
        let datum = if entry.influx().is_some() { Datum::density } else { Datum::new };
        let data = match &entry.condition {
            BoundaryCondition::Value(value) => value.clone(),
            BoundaryCondition::Influx(influx) => influx.with(influx.expr.summands(&|_| true).free),
        };
        let features = form.map(|form| Rc::new(Integrator::new(&form.formulas())));
        Self {
            datum: datum(&data, Sampling::Accurate),
            at_one_time: Integrator::new(&[data]),
            indicator: entry.part.indicator().map(|indicator| Integrator::new(&[indicator])),
            rules: Rules::new(dimension, 2 * method.dual_degree + 2, features),
        }
    }
}

impl FieldData {
    pub(super) fn new(
        law: &Law,
        number: usize,
        method: &Method,
        end: Option<f64>,
        forms: &WeakForms,
        is_curved: bool,
    ) -> Self {
        let field = &law.fields[number];
        let (source, initial) = (field.load(), law.initial_storage(number));
        let sampled = |sampling| Interior {
            source: Datum::density(&source, sampling),
            initial: Datum::density(&initial, sampling),
        };
        let entries = field.boundary.iter().zip(&forms.facets[number]);
        Self {
            boundary: entries
                .map(|(entry, form)| BoundaryData::new(entry, form.as_ref(), law.dimension, method))
                .collect(),
            storage: Storage::new(field, number, is_curved),
            exact: field.exact.as_ref().map(|exact| Exact::new(exact, end.unwrap_or(0.0))),
            rates: field
                .point_sources
                .iter()
                .map(|own| Integrator::new(std::slice::from_ref(&own.rate)))
                .collect(),
            accurate: sampled(Sampling::Accurate),
            fixed: (method.quadrature == Quadrature::Fixed).then(|| sampled(Sampling::Fixed(method.degree))),
        }
    }

    fn interior(&self, accuracy: Accuracy) -> &Interior {
        self.fixed.as_ref().filter(|_| accuracy == Accuracy::Scheme).unwrap_or(&self.accurate)
    }

    pub(super) fn cached(&self) -> impl Iterator<Item = &Datum> {
        let interior =
            [&self.accurate].into_iter().chain(&self.fixed).flat_map(|data| [&data.source, &data.initial]);
        interior.chain(self.exact.iter().map(|exact| &exact.at_end)).chain(self.storage.cached())
    }
}

impl Model {
    /// What is stored of a field at t = 0.
    pub fn initial_storage(
        &self,
        handler: &DofHandler,
        field: usize,
        accuracy: Accuracy,
    ) -> Result<Projection> {
        self.fields[field].interior(accuracy).initial.project_steady(&handler.grid, self.data, &self.budget)
    }

    /// A field's own values at t = 0, from which a steady problem starts too.
    pub fn initial_values(&self, handler: &DofHandler, field: usize) -> Result<Broken> {
        let stored = self.initial_storage(handler, field, Accuracy::Scheme)?.modes;
        Ok(self.start_values(handler, None, field, &stored)?.into_owned())
    }

    /// The sources and the boundary loads of all fields.
    pub fn loads(&self, handler: &DofHandler, interval: Interval, accuracy: Accuracy) -> Result<Vec<Loads>> {
        let of_field = |field: usize| {
            let mut loads = self.volume_loads(handler, field, interval, accuracy)?;
            for (entry, law) in self.law.fields[field].boundary.iter().enumerate() {
                if law.influx().is_some() && !self.fields[field].boundary[entry].datum.is_zero() {
                    self.add_boundary_loads(handler, interval, (field, entry), &mut loads)?;
                }
            }
            for source in self.law.fields[field].point_sources.iter().zip(&self.fields[field].rates) {
                self.add_point_source(handler, interval, source, &mut loads)?;
            }
            Ok(loads)
        };
        (0..self.field_count()).map(of_field).collect()
    }

    fn volume_loads(
        &self,
        handler: &DofHandler,
        field: usize,
        interval: Interval,
        accuracy: Accuracy,
    ) -> Result<Loads> {
        let data = &self.fields[field];
        let source = &data.interior(accuracy).source;
        if source.is_zero() {
            return Ok(Loads::default());
        }
        let bounds = (accuracy == Accuracy::Full || data.fixed.is_none()).then_some(&self.bounds);
        let plan = source.plan(interval, self.modes(), bounds)?;
        let Projection { modes, mut errors, .. } =
            source.project(&handler.grid, self.data, &plan, &self.budget)?;
        for (cell, error) in errors.iter_mut().enumerate().filter(|(_, error)| **error > 0.0) {
            *error = (f64::from(*error) * handler.mesh().simplex(cell).volume) as f32;
        }
        Ok(Loads { volume: Some(modes), errors, ..Loads::default() })
    }

    fn add_boundary_loads(
        &self,
        handler: &DofHandler,
        interval: Interval,
        (field, entry): (usize, usize),
        loads: &mut Loads,
    ) -> Result<()> {
        let dimension = self.dimension();
        let (boundary, element) =
            (&self.fields[field].boundary[entry], Lagrange::get(dimension - 1, self.data.degree));
        let plan = boundary.datum.plan(interval, self.modes(), Some(&self.bounds))?;
        let on_facet: Vec<Vec<usize>> = (0..=dimension).map(|facet| self.data.facet_nodes(facet)).collect();
        let (size, cell_size) = (element.node_count(), self.data.node_count());
        let (mut modes, mut means) = (vec![0.0; self.modes() * size], vec![0.0; size]);
        let mut values = CellValues::new(handler.mesh(), &boundary.rules);
        loads.errors.resize(handler.cell_count(), 0.0);
        for facet in handler.facets_with(field, entry) {
            values.move_to(handler.mesh(), facet.cell, Some(facet.index));
            let error = boundary.datum.project_facet(&values, element, &plan, &mut modes)?;
            loads.errors[facet.cell] += (values.measure * error) as f32;
            let moments =
                loads.moments.entry(facet.cell).or_insert_with(|| vec![0.0; self.modes() * cell_size]);
            loads.influxes.push((facet.number, values.measure * element.mean(&modes[..size])));
            for (nodal, moments) in modes.chunks_exact(size).zip(moments.chunks_exact_mut(cell_size)) {
                combine(&mut means, nodal, &element.mass);
                on_facet[facet.index]
                    .iter()
                    .zip(&means)
                    .for_each(|(&node, mean)| moments[node] += values.measure * mean);
            }
        }
        Ok(())
    }
}
