//! Which cells and steps to refine.
//!
//! Cells of all slabs and time steps compete on one scale: error per cell that refining would add. Halving a
//! step adds as many cells as its mesh has. All above one threshold are refined, and cells far below it coarsened.

use super::Slab;
use crate::problem::Method;
use std::collections::BTreeMap;

pub fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).ok().and_then(|text| text.parse().ok()).unwrap_or(default)
}

/// Bins of the histogram in which the threshold is found, per factor of 2.
const BINS_PER_OCTAVE: f64 = 8.0;

pub struct Marking {
    /// log₂ of the threshold.
    threshold: f64,
    /// log₂ of the factor by which a bisection cuts a cell's indicator.
    cell_gain: f64,
    /// The same for halving a step.
    step_gain: f64,
    most_bisections: f64,
}

impl Marking {
    /// `wanted` is the share of the present error that may remain. None if all indicators are zero.
    pub fn new<const D: usize>(slabs: &[Slab<D>], method: &Method, wanted: f64) -> Option<Self> {
        // By bin: the number of cells, and their error.
        let mut bins: BTreeMap<i32, (f64, f64)> = BTreeMap::new();
        let mut count = |priority: f64, cells: f64| {
            if priority > 0.0 {
                let bin =
                    bins.entry(((priority / cells).log2() * BINS_PER_OCTAVE).floor() as i32).or_default();
                *bin = (bin.0 + cells, bin.1 + priority);
            }
        };
        let mut cells = 0.0;
        for slab in slabs {
            (0..slab.mesh.cell_count()).for_each(|cell| count(slab.cell_priority(cell), 1.0));
            count(knob("TW", 1.0) * slab.step_priority(), slab.mesh.cell_count() as f64);
            cells += slab.mesh.cell_count() as f64;
        }
        let mut marking = Self {
            threshold: 0.0,
            cell_gain: knob("GAIN", 1.0) * (1.0 + (method.degree + 1) as f64 / D as f64),
            step_gain: (2 * method.time_degree + 3) as f64,
            most_bisections: knob("MOST", 3.0),
        };
        let total: f64 = bins.values().map(|(_, error)| error).sum();
        let level = |bin: i32| f64::from(bin) / BINS_PER_OCTAVE;
        let mut marked = 0.0;
        for (&bin, (_, error)) in bins.iter().rev() {
            marking.threshold = level(bin);
            marked += error / total;
            // The cells added and the error left, if this is the threshold.
            let (mut added, mut left) = (0.0, total);
            for (&above, (count, error)) in bins.range(bin..) {
                let bisections = marking.bisections(level(above));
                added += count * (bisections.exp2() - 1.0);
                left -= error * (1.0 - (bisections * (1.0 - marking.cell_gain)).exp2());
            }
            let enough =
                added >= knob("GROW", 0.4) * cells || left <= wanted * total || marked >= knob("BULK", 0.95);
            if enough && (marked >= knob("LEAST", 0.5) || added >= cells) {
                return Some(marking);
            }
        }
        None
    }

    fn bisections(&self, level: f64) -> f64 {
        (((level - self.threshold) / self.cell_gain).floor() + 1.0).min(self.most_bisections)
    }

    /// For each cell of a slab: how often to bisect it, or −1 if it may be coarsened.
    pub fn changes<const D: usize>(&self, slab: &Slab<D>) -> Vec<i8> {
        let (refine, coarsen) =
            (self.threshold.exp2(), (self.threshold - self.cell_gain - knob("COARSE", 3.0)).exp2());
        let change = |cell: usize| match slab.cell_priority(cell) {
            priority if priority >= refine => self.bisections(priority.log2()).max(1.0) as i8,
            priority => -i8::from(priority < coarsen),
        };
        (0..slab.mesh.cell_count()).map(change).collect()
    }

    /// How often to halve a slab's step.
    pub fn halvings<const D: usize>(&self, slab: &Slab<D>) -> u32 {
        let excess =
            (knob("TW", 1.0) * slab.step_priority() / slab.mesh.cell_count() as f64).log2() - self.threshold;
        u32::from(excess >= 0.0) + u32::from(excess >= self.step_gain)
    }
}
