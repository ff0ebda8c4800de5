//! The ramp that stands in for a jump in a field. By the comparison principle, it moves u by at most its width.

use super::Term;
use crate::Result;
use crate::calibration::RAMP_SHARE;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};

pub struct Ramp;

impl<const D: usize> Term<D> for Ramp {
    fn add(&mut self, slab: &WeightedSlab<D>, estimate: &mut SlabEstimate) -> Result<()> {
        let (model, mesh) = (slab.model, slab.solved.handler.mesh());
        let duration = if slab.target.over_time { slab.solved.interval.length() } else { 1.0 };
        let mass: f64 = slab
            .goal
            .iter()
            .flat_map(|goal| (0..model.field_count()).map(|field| goal.mass(field, mesh)))
            .sum();
        let share = (model.ramp * mass * duration).max(RAMP_SHARE * estimate.size) / mesh.cell_count() as f64;
        estimate.bounds.iter_mut().for_each(|bound| *bound += share);
        Ok(())
    }
}
