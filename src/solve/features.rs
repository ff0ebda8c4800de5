//! The times at which the data of a problem changes sharply.

use super::Model;
use crate::fem::{Integrator, Interval};
use crate::formula::{NamedExpr, Variable};

impl Model {
    /// The ends of the panels inside an interval on which all data, coefficients and `others` are smooth in time.
    /// Data that changes too often for that gives none, and is refused once it is integrated.
    pub fn features_in_time(&self, interval: Interval, others: &[&Integrator]) -> Vec<f64> {
        let mut data: Vec<NamedExpr> = Vec::new();
        for field in &self.law.fields {
            data.push(field.load());
            data.extend(field.point_sources.iter().map(|source| source.rate.clone()));
            for own in field.boundary.iter().filter_map(|entry| entry.value().or(entry.influx())) {
                data.push(own.with(own.expr.summands(&|_| true).free));
            }
        }
        data.retain(|own| own.expr.depends_on(Variable::Time));
        let data: Vec<Integrator> = data.chunks(1).map(Integrator::new).collect();
        let breaks = |own: &Integrator| {
            own.time_breaks(&self.bounds, interval.start, interval.end).unwrap_or_default()
        };
        let mut times: Vec<f64> =
            data.iter().chain([&self.timing]).chain(others.iter().copied()).flat_map(breaks).collect();
        times.sort_unstable_by(f64::total_cmp);
        times
    }
}
