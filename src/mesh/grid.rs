//! A mesh whose cells can be recognised in other meshes, and the overlaps of two such meshes.

use super::{Mesh, Point, intersect, padded};
use std::sync::atomic::{AtomicU32, Ordering};

pub struct Grid {
    pub mesh: Mesh,
    /// Small numbers; within a family, cells with the same key are the same, with their vertices in the same order.
    pub keys: Vec<u32>,
    /// Grids of one family are bisections of one first mesh, in depth-first order.
    pub family: u32,
    /// How often each cell's root was bisected to reach it.
    pub(super) depths: Vec<u8>,
}

/// How a cell of one grid meets a cell of another.
pub enum Overlap {
    Same,
    /// The second cell lies within the first.
    Within,
    /// A simplex that lies in both.
    Piece([Point; 4]),
}

impl Grid {
    pub fn new_family() -> u32 {
        static NEXT: AtomicU32 = AtomicU32::new(0);
        NEXT.fetch_add(1, Ordering::Relaxed)
    }

    /// A mesh that is the only one of its family.
    pub fn alone(mesh: Mesh, family: u32) -> Self {
        let count = mesh.cell_count();
        Self { mesh, keys: (0..count as u32).collect(), family, depths: vec![0; count] }
    }

    /// Calls `visit(own cell, other cell, overlap)` on overlaps that tile the domain, with the other's cells in
    /// rising order. Grids of different families must be two-dimensional.
    pub fn overlaps(&self, other: &Self, visit: &mut dyn FnMut(usize, usize, Overlap)) {
        if self.family == other.family {
            return self.nested_overlaps(other, visit);
        }
        assert_eq!(self.mesh.dimension, 2, "only plane meshes are remeshed");
        intersect(&self.mesh, &other.mesh, &mut |own, other, triangle| {
            let vertices = std::array::from_fn(|i| padded(&triangle[i.min(2)]));
            visit(own, other, Overlap::Piece(vertices));
        });
    }

    /// In depth-first order a leaf of depth d is an interval of length 2⁻ᵈ, so this merges two lists of intervals.
    fn nested_overlaps(&self, other: &Self, visit: &mut dyn FnMut(usize, usize, Overlap)) {
        let length = |depth: u8| 1u128 << 127u8.saturating_sub(depth);
        let (mut own, mut theirs) = (0, 0);
        let (mut own_used, mut their_used) = (0, 0);
        while own < self.depths.len() && theirs < other.depths.len() {
            let (own_length, their_length) = (length(self.depths[own]), length(other.depths[theirs]));
            let overlap = match own_length.cmp(&their_length) {
                std::cmp::Ordering::Equal => Overlap::Same,
                std::cmp::Ordering::Greater => Overlap::Within,
                std::cmp::Ordering::Less => Overlap::Piece(self.mesh.simplex(own).vertices),
            };
            visit(own, theirs, overlap);
            let shared = own_length.min(their_length);
            (own_used, their_used) = (own_used + shared, their_used + shared);
            if own_used == own_length {
                (own, own_used) = (own + 1, 0);
            }
            if their_used == their_length {
                (theirs, their_used) = (theirs + 1, 0);
            }
        }
    }
}
