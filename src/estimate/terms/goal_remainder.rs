//! The part of J(u) − J(u_h) that the goal's derivative does not capture.

use super::Term;
use crate::Result;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::linalg::dense::add_scaled;

pub struct GoalRemainder;

impl Term for GoalRemainder {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        slab.goal.iter().for_each(|goal| add_scaled(&mut estimate.indicators.space, 1.0, &goal.remainders));
        Ok(())
    }
}
