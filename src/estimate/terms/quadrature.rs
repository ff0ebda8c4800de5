//! What the integration of the data and of the goal may have missed, by its own estimates.

use super::Term;
use crate::Result;
use crate::estimate::slab::{Deferred, SlabEstimate, WeightedSlab};
use crate::fem::largest;
use crate::linalg::dense::add_scaled;

pub struct DataQuadrature;

impl Term for DataQuadrature {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let mesh = slab.solved.handler.mesh();
        for (field, weight) in slab.weights.iter().enumerate() {
            let mut add = |errors: &[f32], measure: &dyn Fn(usize) -> f64| {
                for (cell, &error) in errors.iter().enumerate().filter(|(_, error)| **error > 0.0) {
                    estimate.bounds[cell] +=
                        f64::from(error) * measure(cell) * largest(weight.component(cell, 0));
                }
            };
            add(&slab.true_loads[field].errors, &|_| slab.solved.interval.length());
            slab.initial
                .get(field)
                .iter()
                .for_each(|initial| add(&initial.errors, &|cell| mesh.simplex(cell).volume));
        }
        slab.goal.iter().for_each(|goal| add_scaled(&mut estimate.bounds, 1.0, &goal.quadrature_errors));
        Ok(())
    }
}

/// The error of a goal's own rule in time.
pub struct TimeQuadrature;

impl Term for TimeQuadrature {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let step = slab.goal.map_or(0.0, |goal| goal.time_error);
        estimate.deferred.push(Deferred { cells: vec![0.0; estimate.bounds.len()], step });
        Ok(())
    }

    fn finish(&mut self) -> Option<f64> {
        Some(1.0)
    }
}
