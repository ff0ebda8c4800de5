//! From a finished cycle to the meshes and steps of the next. Each way of doing that implements [`Refiner`].

mod bisection;
mod interface;
mod marking;
mod stretch;

pub use interface::{Aim, Refiner};
pub use stretch::Stretcher;

use super::timeline::Timeline;
use crate::error::Halt;
use crate::solve::Model;
use crate::{Error, Result};

/// The refiner that the method prefers, and bisection for when that declines or fails.
pub struct Refiners {
    preferred: Option<Box<dyn Refiner>>,
    bisection: bisection::Bisection,
    cycles: usize,
    pub warnings: Vec<String>,
}

impl Refiners {
    pub(super) fn new(preferred: Option<Box<dyn Refiner>>) -> Self {
        Self { preferred, bisection: Default::default(), cycles: 0, warnings: Vec::new() }
    }

    /// Refines some of the finished slabs from `first` on, and returns the index of the first that is left.
    pub(super) fn refine(
        &mut self,
        model: &Model,
        aim: Option<Aim>,
        timeline: &mut Timeline,
        first: usize,
    ) -> Result<usize> {
        self.cycles += usize::from(first == 0);
        match self
            .preferred
            .as_mut()
            .filter(|_| first == 0)
            .map(|own| own.refine(model, aim, timeline, first))
        {
            Some(Ok(next)) if next > first => return Ok(next),
            Some(Err(Error::Halted(Halt::Remeshing(reason)))) => {
                let cycle = self.cycles - 1;
                self.warnings.push(format!(
                    "Remeshing failed after cycle {cycle}, because {reason}. The run went on by bisection."
                ));
                self.preferred = None;
            }
            Some(Err(error)) => return Err(error),
            Some(Ok(_)) | None => {}
        }
        self.bisection.refine(model, aim, timeline, first)
    }
}
