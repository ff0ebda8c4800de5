//! The ramp that stands in for a jump in a field. By the comparison principle, it moves u by at most its width.

use super::Term;
use crate::Result;
use crate::calibration::{RAMP_SHARE, ROUNDING};
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::fem::{Broken, largest, spread};

pub struct Ramp;

impl Term for Ramp {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        let (model, mesh) = (slab.model, slab.solved.handler.mesh());
        let duration = if slab.target.over_time { slab.solved.interval.length() } else { 1.0 };
        let mass: f64 = slab
            .goal
            .iter()
            .flat_map(|goal| (0..model.field_count()).map(|field| goal.mass(field, mesh)))
            .sum();
        // A flux has no density, and goes by the differences of u.
        let share_of_spread = |modes: &&Broken| {
            let values = modes.at(0.5).values;
            let is_uniform = spread(&values) <= ROUNDING * largest(&values);
            if is_uniform { 0.0 } else { (model.ramp / spread(&values)).min(1.0) }
        };
        let relative = slab.solution.iter().map(share_of_spread).fold(RAMP_SHARE, f64::max);
        let relative = if slab.target.goal.reaction().is_some() { relative } else { RAMP_SHARE };
        let share = (model.ramp * mass * duration).max(relative * estimate.size) / mesh.cell_count() as f64;
        estimate.bounds.iter_mut().for_each(|bound| *bound += share);
        Ok(())
    }
}
