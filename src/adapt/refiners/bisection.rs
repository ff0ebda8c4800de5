//! The next cycle's slabs, by bisecting cells and halving steps.

use super::interface::{Aim, Refiner};
use super::marking::Marking;
use crate::Result;
use crate::adapt::slab::{Slab, SlabMesh};
use crate::adapt::timeline::Timeline;
use crate::fem::Interval;
use crate::solve::Model;
use std::rc::Rc;

/// A step shorter than this, relative to its time, would be lost to rounding.
const LEAST_RELATIVE_STEP: f64 = 1e-11;

#[derive(Default)]
pub struct Bisection {
    /// None for uniform refinement, which is also all that is left where the indicators are zero.
    marking: Option<Marking>,
}

impl Refiner for Bisection {
    fn refine(
        &mut self,
        model: &Model,
        aim: Option<Aim>,
        timeline: &mut Timeline,
        first: usize,
    ) -> Result<usize> {
        if first == 0 {
            self.marking = aim.and_then(|aim| Marking::new(&timeline.finished, model, aim));
        }
        Ok(refine_window(&timeline.finished, first, self.marking.as_ref(), model, &mut timeline.slabs))
    }
}

/// Appends the slabs that follow from the one at `index` and those that go on sharing its mesh, and returns the next index.
/// Without a marking, the mesh size and the step are halved everywhere.
fn refine_window(
    slabs: &[Slab],
    index: usize,
    marking: Option<&Marking>,
    model: &Model,
    next: &mut Vec<Slab>,
) -> usize {
    let window = &slabs[marking.map_or(index..index + 1, |marking| marking.window(index))];
    let shares_mesh = index > 0 && Rc::ptr_eq(&slabs[index - 1].mesh, &window[0].mesh);
    let before = next.last().filter(|_| shares_mesh).map(|before| &*before.mesh);
    // A remeshed window becomes the roots of a forest, which all of its slabs use.
    let old = match (&*window[0].mesh, before) {
        (SlabMesh::Leaves(..), _) => window[0].mesh.clone(),
        (_, Some(SlabMesh::Leaves(forest, _))) => {
            Rc::new(SlabMesh::Leaves(forest.clone(), forest.borrow().roots()))
        }
        (SlabMesh::Free(mesh, _), _) => Rc::new(SlabMesh::planted(mesh)),
    };
    let mut mesh = old.clone();
    if let SlabMesh::Leaves(forest, leaves) = &*old {
        let changes = marking
            .map_or_else(|| vec![model.dimension() as i8; leaves.count()], |marking| marking.changes(window));
        let adapted = forest.borrow_mut().adapt(leaves, &changes);
        let same = |mesh: &&Rc<SlabMesh>| matches!(&***mesh, SlabMesh::Leaves(of, known) if Rc::ptr_eq(of, forest) && *known == adapted);
        let known = next.last().map(|before| &before.mesh).into_iter().chain([&mesh]).find(same).cloned();
        mesh = known.unwrap_or_else(|| Rc::new(SlabMesh::Leaves(forest.clone(), adapted)));
    }
    for slab in window {
        let halvings =
            if model.is_steady() { 0 } else { marking.map_or(1, |marking| marking.halvings(slab)) };
        next.extend(
            halved(slab.interval, halvings).into_iter().map(|interval| Slab::new(interval, mesh.clone())),
        );
    }
    index + window.len()
}

pub fn halved(interval: Interval, times: u32) -> Vec<Interval> {
    if times == 0 || interval.length() < LEAST_RELATIVE_STEP * interval.end {
        return vec![interval];
    }
    interval.halves().into_iter().flat_map(|half| halved(half, times - 1)).collect()
}
