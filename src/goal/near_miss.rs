//! A level that the solution does not reach on this mesh, but may reach on a finer one.
//!
//! Away from its level lines, an integrand such as u > 20 has no slope, so the dual solution would be zero and so
//! would the bar. That is believed only where the level is further from u_h than u can be.

use super::interface::Instant;
use crate::calibration::TRUSTED_ERROR_SHARE;
use crate::fem::{CellValues, largest, spread};
use crate::formula::{Derivative, Program, Variable};
use crate::linalg::dense::dot;

pub struct NearMiss {
    /// For each input of the integrand, the spread of its field over the domain; 0 for a derivative.
    spreads: Vec<f64>,
}

impl NearMiss {
    pub fn new(integrand: &Program, at: &Instant) -> Self {
        let of_input = |input: &Variable| match *input {
            Variable::Field(field, Derivative::Value) => [at.solution, at.enriched]
                .iter()
                .filter_map(|own| own.get(field))
                .map(|own| size(&own.values))
                .fold(0.0, f64::max),
            _ => 0.0,
        };
        Self { spreads: integrand.inputs().iter().map(of_input).collect() }
    }

    /// Adds to `slopes` a load for the dual problem that is shaped like u_H − u_h. Its estimate is what the integral
    /// over the cell gains if a level is passed after all, and its indicators show where that doubt comes from.
    pub fn add_doubt(
        &self,
        integrand: &Program,
        cell: &mut CellValues,
        [inputs, enriched]: [&[f64]; 2],
        slopes: &mut [f64],
    ) {
        let count = cell.point_count();
        for (row, &spread) in self.spreads.iter().enumerate().filter(|own| *own.1 > 0.0) {
            let own = row * count..(row + 1) * count;
            let errors: Vec<f64> = own.clone().map(|index| enriched[index] - inputs[index]).collect();
            let error = largest(&errors);
            // Where u_H and u_h differ widely, neither is near u, and their difference says little.
            let doubt = spread * (error / spread / TRUSTED_ERROR_SHARE).powi(2);
            if doubt <= 0.5 * error {
                continue;
            }
            let mut mean_at = |shift: f64| {
                let (mut shifted, mut values) = (inputs.to_vec(), Vec::new());
                shifted[own.clone()].iter_mut().for_each(|value| *value += shift);
                cell.evaluate_with(integrand, &shifted, &mut values).ok()?;
                Some(dot(&cell.tables.rule.weights, &values))
            };
            let Some(middle) = mean_at(0.0) else { continue };
            let mut bend = |reach: f64| Some(mean_at(reach)? + mean_at(-reach)? - 2.0 * middle);
            let Some((far, near)) = bend(2.0 * error + doubt).zip(bend(2.0 * error)) else { continue };
            let missed = (far.abs() - near.abs()).max(0.0).copysign(far);
            let mean_square: f64 = errors
                .iter()
                .zip(&cell.tables.rule.weights)
                .map(|(own, weight)| weight * (own / error).powi(2))
                .sum();
            slopes[own]
                .iter_mut()
                .zip(&errors)
                .for_each(|(slope, own)| *slope += missed * (own / error) / (error * mean_square));
        }
    }
}

/// The spread, or the level of a field that is nearly uniform.
fn size(values: &[f64]) -> f64 {
    if spread(values) < 1e-3 * largest(values) { largest(values) } else { spread(values) }
}
