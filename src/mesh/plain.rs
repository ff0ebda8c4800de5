//! A plain conforming mesh: vertices, cells, and a label on each boundary facet.

use std::sync::Arc;

use super::{Chart, Point, Simplex, bounding_box};

/// Tells boundary facets apart; the domain knows which names each label carries.
pub type Label = u16;

/// The label of a facet between two cells.
pub const INTERIOR: Label = 0;

/// The label of a facet on an axis or at a centre of symmetry. It has no neighbour, but is not boundary.
pub const AXIS: Label = Label::MAX - 1;

pub const NO_NEIGHBOUR: u32 = u32::MAX;

/// Cells may have either orientation. Facet i of a cell lies opposite its vertex i.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Mesh {
    /// 1, 2 or 3; the comments call it D.
    pub dimension: usize,
    /// Every vertex belongs to a cell.
    pub vertices: Vec<Point>,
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

impl Mesh {
    pub fn cell_count(&self) -> usize {
        self.cells.len() / (self.dimension + 1)
    }

    #[inline]
    pub fn cell(&self, cell: usize) -> &[u32] {
        let dimension = self.dimension;
        &self.cells[cell * (dimension + 1)..][..=dimension]
    }

    pub fn simplex(&self, cell: usize) -> Simplex {
        let corners = self.cell(cell);
        let vertex = |i: usize| self.vertices[corners[i.min(self.dimension)] as usize];
        let vertices = [vertex(0), vertex(1), vertex(2), vertex(3)];
        if self.dimension == 2 { Simplex::triangle(vertices) } else { Simplex::new(self.dimension, vertices) }
    }

    /// The x and y of a vertex.
    #[inline]
    pub fn plane_vertex(&self, vertex: usize) -> Point<2> {
        super::plane(&self.vertices[vertex])
    }

    pub fn volume(&self) -> f64 {
        (0..self.cell_count()).map(|cell| self.simplex(cell).volume).sum()
    }

    /// The lowest and the highest corner of the bounding box.
    pub fn bounds(&self) -> [Point; 2] {
        bounding_box(&self.vertices)
    }

    /// (cell, facet, label) of each boundary facet, in the order of the cells.
    pub fn boundary_facets(&self) -> impl Iterator<Item = (usize, usize, Label)> + '_ {
        let dimension = self.dimension;
        let outer = self.labels.iter().enumerate().filter(|&(_, &label)| label != INTERIOR);
        outer.map(move |(index, &label)| (index / (dimension + 1), index % (dimension + 1), label))
    }

    /// For facet i of cell c, at index c (D + 1) + i: the index of the same facet seen from the other side,
    /// or `NO_NEIGHBOUR`. Labels are not consulted.
    pub fn neighbours(&self) -> Vec<u32> {
        let dimension = self.dimension;
        let cells = &*self.joined_cells().0;
        let sorted_facet = |index: usize| {
            let (corners, facet) =
                (&cells[index - index % (dimension + 1)..][..=dimension], index % (dimension + 1));
            // Falling, with zeros for the vertices that the facet lacks.
            let corner = |i: usize| corners.get(i + usize::from(i >= facet)).copied().unwrap_or(0);
            let (a, b, c) = (corner(0), corner(1), corner(2));
            [a.max(b).max(c), a.min(b).max(a.max(b).min(c)), a.min(b).min(c)]
        };
        // Unpaired facets wait in a linked list at their highest vertex.
        let mut first = vec![NO_NEIGHBOUR; self.vertices.len()];
        let mut waiting: Vec<([u32; 3], u32, u32)> = Vec::with_capacity(self.cells.len() / 2 + 1);
        let mut neighbours = vec![NO_NEIGHBOUR; self.cells.len()];
        for index in 0..self.cells.len() {
            let key = sorted_facet(index);
            let head = &mut first[key[0] as usize];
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
