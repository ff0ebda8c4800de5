//! A plain conforming mesh: vertices, cells, and a label on each boundary facet.

use std::sync::Arc;

use super::{Chart, Point, Simplex};

/// Tells boundary facets apart; the domain knows which names each label carries.
pub type Label = u16;

/// The label of a facet between two cells.
pub const INTERIOR: Label = 0;

pub const NO_NEIGHBOUR: u32 = u32::MAX;

/// Cells may have either orientation. Facet i of a cell lies opposite its vertex i.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh<const D: usize> {
    /// Every vertex belongs to a cell.
    pub vertices: Vec<Point<D>>,
    /// D + 1 vertex numbers per cell.
    pub cells: Vec<u32>,
    /// D + 1 facet labels per cell: `INTERIOR` exactly where there is a neighbour.
    pub labels: Vec<Label>,
    /// One per cell, or none if all are 0. A patch tells the cell's region and its chart.
    pub patches: Vec<u32>,
    /// Shared by all meshes of a domain.
    pub charts: Arc<[Chart]>,
    /// The axes along which a box wraps round.
    pub periodic: [bool; 3],
}

impl<const D: usize> Mesh<D> {
    pub fn cell_count(&self) -> usize {
        self.cells.len() / (D + 1)
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> &[u32] {
        &self.cells[cell * (D + 1)..][..=D]
    }

    #[inline]
    pub fn simplex(&self, cell: usize) -> Simplex<D> {
        let corners = self.cell(cell);
        Simplex::new(std::array::from_fn(|i| self.vertices[corners[i.min(D)] as usize]))
    }

    pub fn volume(&self) -> f64 {
        (0..self.cell_count()).map(|cell| self.simplex(cell).volume).sum()
    }

    /// The lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> [Point<D>; 2] {
        let extreme = |start: f64, pick: fn(f64, f64) -> f64| {
            std::array::from_fn(|axis| self.vertices.iter().map(|vertex| vertex[axis]).fold(start, pick))
        };
        [extreme(f64::INFINITY, f64::min), extreme(f64::NEG_INFINITY, f64::max)]
    }

    /// (cell, facet, label) of each boundary facet, in the order of the cells.
    pub fn boundary_facets(&self) -> impl Iterator<Item = (usize, usize, Label)> + '_ {
        let outer = self.labels.iter().enumerate().filter(|&(_, &label)| label != INTERIOR);
        outer.map(|(index, &label)| (index / (D + 1), index % (D + 1), label))
    }

    /// For facet i of cell c, at index c (D + 1) + i: the index of the same facet seen from the other side,
    /// or `NO_NEIGHBOUR`. Labels are not consulted.
    pub fn neighbours(&self) -> Vec<u32> {
        let cells = &*self.joined_cells().0;
        let sorted_facet = |index: usize| {
            let (corners, facet) = (&cells[index - index % (D + 1)..][..=D], index % (D + 1));
            let mut sorted: [u32; D] = std::array::from_fn(|i| corners[i + usize::from(i >= facet)]);
            sorted.sort_unstable();
            sorted
        };
        // Unpaired facets wait in a linked list at their highest vertex.
        let mut first = vec![NO_NEIGHBOUR; self.vertices.len()];
        let mut waiting: Vec<([u32; D], u32, u32)> = Vec::with_capacity(self.cells.len() / 2 + 1);
        let mut neighbours = vec![NO_NEIGHBOUR; self.cells.len()];
        for index in 0..self.cells.len() {
            let key = sorted_facet(index);
            let head = &mut first[key[D - 1] as usize];
            let mut link = *head;
            while link != NO_NEIGHBOUR && waiting[link as usize].0 != key {
                link = waiting[link as usize].2;
            }
            if link == NO_NEIGHBOUR {
                waiting.push((key, index as u32, *head));
                *head = waiting.len() as u32 - 1;
            } else {
                let other = waiting[link as usize].1;
                neighbours[index] = other;
                neighbours[other as usize] = index as u32;
            }
        }
        neighbours
    }
}
