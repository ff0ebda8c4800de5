//! Which cells and steps to refine.
//!
//! Cells of all slabs and time steps compete on one scale: error per cell that refining would add. Halving a
//! step adds as many cells as its mesh has. All above one threshold are refined, and cells far below it coarsened.

use super::interface::Aim;
use crate::adapt::slab::Slab;
use crate::solve::Model;
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

/// Bins of the histogram in which the threshold is found, per factor of 2.
const BINS_PER_OCTAVE: f64 = 8.0;

/// A cell is coarsened if its parent would still be this many octaves below the threshold.
const COARSENING_MARGIN: f64 = 3.0;

/// Slabs on one mesh share their matrices and preconditioner too, which is worth this many times more cells.
const SHARING_ALLOWANCE: f64 = 1.2;

/// Marking stops at this share of the error, however few cells that takes.
const GREATEST_BULK: f64 = 0.95;

/// How far one cycle goes.
struct Pace {
    /// The share of the error that is marked at least.
    bulk: f64,
    /// Beyond that, marking goes on until it adds this share of cells.
    growth: f64,
    most_bisections: f64,
}

impl Pace {
    /// Adding few cells a cycle gives the best mesh for its size, and adding many reaches a tolerance soonest.
    /// A large mesh is costly to solve on and already resolves its layers, so it also grows faster.
    fn new(aim: &Aim, largest_mesh: usize) -> Self {
        match aim.wanted {
            // Confirming an estimate takes a clearly finer mesh. A known error only has to reach the tolerance.
            Some(wanted) if aim.error_is_known && wanted > 0.6 => {
                Self { bulk: 0.25, growth: 0.4, most_bisections: 1.0 }
            }
            Some(_) => Self { bulk: 0.5, growth: 0.4, most_bisections: 3.0 },
            None => Self {
                bulk: 0.25,
                growth: (largest_mesh as f64 / 1.5e5).clamp(0.05, 0.4),
                most_bisections: 1.0,
            },
        }
    }
}

pub struct Marking {
    aim: Aim,
    /// The slabs that go on sharing a mesh.
    windows: Vec<Range<usize>>,
    /// log₂ of the threshold.
    threshold: f64,
    /// log₂ of the factor by which a bisection cuts a cell's indicator.
    cell_gain: f64,
    /// The same for halving a step.
    step_gain: f64,
    most_bisections: f64,
}

impl Marking {
    /// None if all indicators are zero.
    pub fn new(slabs: &[Slab], model: &Model, aim: Aim) -> Option<Self> {
        let method = &model.method;
        // The bins are laid out from the whole error, so that they do not depend on the goal's unit.
        let error = |slab: &Slab| {
            (0..slab.mesh.cell_count()).map(|cell| slab.cell_priority(cell)).sum::<f64>()
                + slab.step_priority()
        };
        let origin = slabs.iter().map(error).sum::<f64>().log2();
        // By bin: the number of cells, and their error.
        let mut bins: BTreeMap<i32, (f64, f64)> = BTreeMap::new();
        let mut count = |priority: f64, cells: f64| {
            if priority > 0.0 {
                let bin = bins
                    .entry((((priority / cells).log2() - origin) * BINS_PER_OCTAVE).floor() as i32)
                    .or_default();
                *bin = (bin.0 + cells, bin.1 + priority);
            }
        };
        let windows = windows(slabs);
        for window in windows.iter().map(|window| &slabs[window.clone()]) {
            let slabs = window.len() as f64;
            (0..window[0].mesh.cell_count())
                .for_each(|cell| count(slabs * mean_priority(window, cell), slabs));
        }
        for slab in slabs {
            count(aim.step_weight * slab.step_priority(), slab.mesh.cell_count() as f64);
        }
        let sizes = || slabs.iter().map(|slab| slab.mesh.cell_count());
        let (cells, pace) = (sizes().sum::<usize>() as f64, Pace::new(&aim, sizes().max()?));
        let marking = Self {
            aim,
            windows,
            threshold: 0.0,
            cell_gain: 1.0 + (method.degree + 1) as f64 / model.dimension() as f64,
            step_gain: (2 * method.time_degree + 3) as f64,
            most_bisections: pace.most_bisections,
        };
        marking.lower_threshold(&bins, origin, cells, &pace)
    }

    /// Goes down through the bins until enough is marked.
    fn lower_threshold(
        mut self,
        bins: &BTreeMap<i32, (f64, f64)>,
        origin: f64,
        cells: f64,
        pace: &Pace,
    ) -> Option<Self> {
        let total: f64 = bins.values().map(|(_, error)| error).sum();
        let level = |bin: i32| origin + f64::from(bin) / BINS_PER_OCTAVE;
        let mut marked = 0.0;
        for (&bin, (_, error)) in bins.iter().rev() {
            self.threshold = level(bin) - 1e-9;
            marked += error / total;
            let (mut added, mut left) = (0.0, 1.0);
            for (&above, (count, error)) in bins.range(bin..) {
                let bisections = self.bisections(level(above));
                added += count / cells * (bisections.exp2() - 1.0);
                left -= error / total * (1.0 - (bisections * (1.0 - self.cell_gain)).exp2());
            }
            let enough = added >= pace.growth
                || marked >= GREATEST_BULK
                || self.aim.wanted.is_some_and(|wanted| left <= wanted);
            if enough && (marked >= pace.bulk || added >= 1.0) {
                return Some(self);
            }
        }
        None
    }

    fn bisections(&self, level: f64) -> f64 {
        (((level - self.threshold) / self.cell_gain).floor() + 1.0).min(self.most_bisections)
    }

    /// The slabs that are refined together with this one.
    pub fn window(&self, slab: usize) -> Range<usize> {
        self.windows[self.windows.partition_point(|window| window.end <= slab)].clone()
    }

    /// For each cell of a mesh that these slabs share: how often to bisect it, or −1 if it may be coarsened.
    pub fn changes(&self, slabs: &[Slab]) -> Vec<i8> {
        let (refine, coarsen) =
            (self.threshold.exp2(), (self.threshold - self.cell_gain - COARSENING_MARGIN).exp2());
        let change = |cell: usize| match mean_priority(slabs, cell) {
            priority if priority >= refine => self.bisections(priority.log2()).max(1.0) as i8,
            priority => -i8::from(self.aim.coarsen && priority < coarsen),
        };
        (0..slabs[0].mesh.cell_count()).map(change).collect()
    }

    /// How often to halve a slab's step.
    pub fn halvings(&self, slab: &Slab) -> u32 {
        let excess = (self.aim.step_weight * slab.step_priority() / slab.mesh.cell_count() as f64).log2()
            - self.threshold;
        u32::from(excess >= 0.0) + u32::from(excess >= self.step_gain)
    }
}

fn mean_priority(slabs: &[Slab], cell: usize) -> f64 {
    slabs.iter().map(|slab| slab.cell_priority(cell)).sum::<f64>() / slabs.len() as f64
}

/// Cuts the slabs into runs that share a mesh and whose indicators ask for about the same refinement.
fn windows(slabs: &[Slab]) -> Vec<Range<usize>> {
    let (mut windows, mut start) = (Vec::new(), 0);
    while let Some(first) = slabs.get(start) {
        let mut count = slabs[start..].iter().take_while(|slab| Rc::ptr_eq(&slab.mesh, &first.mesh)).count();
        while count > 1 && cost_of_sharing(&slabs[start..][..count]) > SHARING_ALLOWANCE {
            count /= 2;
        }
        windows.push(start..start + count);
        start += count;
    }
    windows
}

/// How many times more cells these slabs need for the same error if they go on sharing their mesh.
/// A cell needs about as many descendants as the root of its indicator.
fn cost_of_sharing(slabs: &[Slab]) -> f64 {
    let cells = || 0..slabs[0].mesh.cell_count();
    let apart: f64 = slabs.iter().flat_map(|slab| cells().map(|cell| slab.cell_priority(cell).sqrt())).sum();
    let together: f64 = cells().map(|cell| mean_priority(slabs, cell).sqrt()).sum();
    if apart > 0.0 { together * slabs.len() as f64 / apart } else { 1.0 }
}
