//! Holds the nodal values of a field within its bounds, and keeps the amount that is stored.
//!
//! The values beyond a bound are cut off. What that adds or takes is made up by all other nodes, each in proportion to
//! its distance from the bounds. The march itself goes on from the values as they were solved for, so the Galerkin
//! equations and the estimate stay as they are, and the limiter's errors do not pile up from step to step.

use super::ledger::total;
use super::{Model, Trace};
use crate::Result;
use crate::linalg::dense::add_scaled;

/// The amount is linear in the share that is made up, unless the storage is nonlinear.
const SECANT_STEPS: usize = 6;

impl Model {
    /// The field's nodal values, and the share of their sum that had to be cut off.
    pub fn limited(&self, from: Trace, field: usize) -> (Vec<f64>, f64) {
        let ([low, high], solved) = (self.law.fields[field].bounds, from.field(field));
        let cut: Vec<f64> = solved.iter().map(|value| value.clamp(low, high)).collect();
        let moved: f64 = cut.iter().zip(solved).map(|(cut, value)| (cut - value).abs()).sum();
        if moved == 0.0 {
            return (cut, 0.0);
        }
        let share = moved / solved.iter().fold(moved, |sum, value| sum + value.abs());
        // Where the stored amount is undefined, or the time is up, the bounds still hold.
        (self.restored(from, field, &cut).unwrap_or(cut), share)
    }

    fn restored(&self, from: Trace, field: usize, cut: &[f64]) -> Result<Vec<f64>> {
        let [low, high] = self.law.fields[field].bounds;
        let mut room: Vec<f64> = cut.iter().map(|value| (value - low).min(high - value)).collect();
        from.handler.dirichlet(field, from.degree).nodes.iter().for_each(|&node| room[node as usize] = 0.0);
        let amount = |values: &[Vec<f64>]| {
            let stored = self.carry_stored(Trace { values, ..from }, field, from.handler);
            stored.map(|density| total(&density, from.handler.mesh()))
        };
        let (wanted, mut all) = (amount(from.values)?, from.values.to_vec());
        let (mut share, mut before) = (0.0, None);
        for _ in 0..SECANT_STEPS {
            all[field] = cut.to_vec();
            add_scaled(&mut all[field], share, &room);
            let excess = amount(&all)? - wanted;
            let secant = |(last, its): (f64, f64)| share - excess * (share - last) / (excess - its);
            let next = before.map_or(-0.01, secant).clamp(-1.0, 1.0);
            if !next.is_finite() || excess.abs() <= 1e-14 * wanted.abs() {
                break;
            }
            (before, share) = (Some((share, excess)), next);
        }
        Ok(all[field].iter().map(|value| value.clamp(low, high)).collect())
    }
}
