//! What is tried when a slab cannot be solved: a shorter step, or a finer mesh.

use super::slab::{Slab, SlabMesh};
use super::timeline::Timeline;
use crate::error::Halt;
use crate::{Error, Result};
use std::rc::Rc;

/// A step is halved down to this share of the whole time.
const LEAST_STEP: f64 = 1e-12;

/// The mesh is refined after this many failures in a row, as long as that leaves no more than so many cells.
const HALVINGS_PER_REFINEMENT: usize = 3;
const MAX_CELLS: usize = 20_000;
const MAX_REFINEMENTS: usize = 3;

/// A step fails this often at most. A solve that a million times shorter step does not help is beyond help.
const MAX_FAILURES: usize = 20;

#[derive(Default)]
pub struct Rescue {
    /// Since the last slab that was solved.
    failures: usize,
}

impl Rescue {
    /// Replaces the slab at `index` by easier ones, or fails with the cause if there are none.
    pub fn split(
        &mut self,
        timeline: &mut Timeline,
        index: usize,
        end: Option<f64>,
        cause: Halt,
    ) -> Result<()> {
        let Slab { interval, mesh, .. } = &timeline.slabs[index];
        let (interval, mut mesh) = (*interval, mesh.clone());
        self.failures += usize::from(!cause.needs_shorter_step());
        let period = if end.is_some() { HALVINGS_PER_REFINEMENT } else { 1 };
        let refines = !cause.needs_shorter_step()
            && self.failures.is_multiple_of(period)
            && self.failures <= period * MAX_REFINEMENTS
            && 4 * mesh.cell_count() <= MAX_CELLS;
        if refines {
            mesh = Rc::new(quartered(&mesh));
        }
        let intervals = match end {
            Some(end) if interval.length() > LEAST_STEP * end && self.failures <= MAX_FAILURES => {
                interval.halves().to_vec()
            }
            Some(_) => return Err(Error::Failed(format!("at t = {:.4e}, {cause}", interval.start))),
            None if refines => vec![interval],
            None => return Err(cause.into()),
        };
        timeline.slabs.splice(index..=index, intervals.into_iter().map(|own| Slab::new(own, mesh.clone())));
        Ok(())
    }
}

/// The mesh with every cell bisected twice.
fn quartered(mesh: &SlabMesh) -> SlabMesh {
    match mesh {
        SlabMesh::Leaves(forest, leaves) => {
            SlabMesh::Leaves(forest.clone(), forest.borrow_mut().adapt(leaves, &vec![2; leaves.count()]))
        }
        SlabMesh::Free(mesh, _) => quartered(&SlabMesh::planted(mesh)),
    }
}
