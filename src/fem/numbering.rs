//! One numbering for the unknowns of several fields: the nodes of the first field, then those of the next.

use super::Space;
use std::borrow::Cow;
use std::ops::Range;

pub struct Numbering<'a> {
    pub spaces: Vec<&'a Space>,
    /// Where each field starts among all unknowns and among those of a cell, and where the last one ends.
    starts: Vec<(usize, usize)>,
}

impl<'a> Numbering<'a> {
    pub fn new(spaces: Vec<&'a Space>) -> Self {
        let mut starts = vec![(0, 0)];
        for (index, space) in spaces.iter().enumerate() {
            starts.push((starts[index].0 + space.count, starts[index].1 + space.element.node_count()));
        }
        Self { spaces, starts }
    }

    pub fn count(&self) -> usize {
        self.starts[self.spaces.len()].0
    }

    pub fn per_cell(&self) -> usize {
        self.starts[self.spaces.len()].1
    }

    /// The unknowns of the field at this place in the numbering.
    pub fn range(&self, place: usize) -> Range<usize> {
        self.starts[place].0..self.starts[place + 1].0
    }

    /// The same among the unknowns of a cell.
    #[inline]
    pub fn local_range(&self, place: usize) -> Range<usize> {
        self.starts[place].1..self.starts[place + 1].1
    }

    /// The unknowns of every cell, one cell after the other.
    pub fn cells(&self) -> Cow<'a, [u32]> {
        if let [only] = self.spaces[..] {
            return Cow::Borrowed(&only.nodes);
        }
        let mut unknowns = Vec::with_capacity(self.spaces[0].cell_count() * self.per_cell());
        for cell in 0..self.spaces[0].cell_count() {
            for (space, &(start, _)) in self.spaces.iter().zip(&self.starts) {
                unknowns.extend(space.cell(cell).iter().map(|node| node + start as u32));
            }
        }
        Cow::Owned(unknowns)
    }

    /// One field's part of vectors that lie one after the other, such as the stages of a time step.
    pub fn extract(&self, place: usize, vectors: &[f64]) -> Vec<f64> {
        let parts: Vec<&[f64]> =
            vectors.chunks_exact(self.count()).map(|all| &all[self.range(place)]).collect();
        parts.concat()
    }

    /// The inverse of [`Self::extract`], for all fields.
    pub fn join(&self, fields: &[Vec<f64>]) -> Vec<f64> {
        let vectors = fields[0].len() / self.spaces[0].count;
        let mut joined = Vec::with_capacity(vectors * self.count());
        for vector in 0..vectors {
            for (field, space) in fields.iter().zip(&self.spaces) {
                joined.extend_from_slice(&field[vector * space.count..][..space.count]);
            }
        }
        joined
    }
}
