//! One mesh with its boundary conditions and its spaces.

use super::Boundary;
use crate::Result;
use crate::fem::{MAX_DEGREE, Space};
use crate::mesh::{Grid, INTERIOR, Label, Mesh, Point};
use crate::problem::BoundaryPart;
use std::cell::OnceCell;
use std::ops::Range;

pub struct Level<const D: usize> {
    pub grid: Grid<D>,
    /// The boundary facets, in the order of their cells.
    pub facets: Vec<Facet>,
    /// For each boundary entry, whether it gives a value.
    gives_value: Vec<bool>,
    nodes: [OnceCell<Nodes<D>>; MAX_DEGREE],
    neighbours: OnceCell<Vec<u32>>,
}

#[derive(Clone, Copy)]
pub struct Facet {
    pub cell: usize,
    /// The opposite vertex of the cell.
    pub index: usize,
    /// The first boundary entry that matches.
    pub entry: Option<usize>,
}

/// A space, with the nodes at which a value is imposed.
pub struct Nodes<const D: usize> {
    pub space: Space,
    pub fixed: Vec<u32>,
    fixed_points: Vec<Point<D>>,
    /// For each boundary entry, its range in `fixed`.
    ranges: Vec<Range<usize>>,
}

impl<const D: usize> Level<D> {
    pub fn new(grid: Grid<D>, boundary: &[Boundary]) -> Self {
        let facet = |(cell, index, label)| {
            let midpoint = grid.mesh.simplex(cell).facet_centroid(index);
            Facet {
                cell,
                index,
                entry: boundary.iter().position(|entry| entry.part.contains(label, &midpoint)),
            }
        };
        let facets = grid.mesh.boundary_facets().map(facet).collect();
        Self {
            grid,
            facets,
            gives_value: boundary.iter().map(Boundary::is_value).collect(),
            nodes: Default::default(),
            neighbours: OnceCell::new(),
        }
    }

    pub fn mesh(&self) -> &Mesh<D> {
        &self.grid.mesh
    }

    pub fn cell_count(&self) -> usize {
        self.grid.mesh.cell_count()
    }

    #[inline]
    pub fn facets_of(&self, cell: usize) -> &[Facet] {
        let labels = &self.grid.mesh.labels[cell * (D + 1)..][..=D];
        match labels.iter().filter(|&&label| label != INTERIOR).count() {
            0 => &[],
            count => &self.facets[self.facets.partition_point(|facet| facet.cell < cell)..][..count],
        }
    }

    pub fn label(&self, facet: &Facet) -> Label {
        self.grid.mesh.labels[facet.cell * (D + 1) + facet.index]
    }

    pub fn is_on(&self, facet: &Facet, part: &BoundaryPart) -> bool {
        part.contains(self.label(facet), &self.mesh().simplex(facet.cell).facet_centroid(facet.index))
    }

    pub fn has_value(&self, facet: &Facet) -> bool {
        facet.entry.is_some_and(|entry| self.gives_value[entry])
    }

    /// See `Mesh::neighbours`.
    pub fn neighbours(&self) -> &[u32] {
        self.neighbours.get_or_init(|| self.mesh().neighbours())
    }

    pub fn nodes(&self, degree: usize) -> &Nodes<D> {
        self.nodes[degree - 1].get_or_init(|| self.number(degree))
    }

    fn number(&self, degree: usize) -> Nodes<D> {
        let space = Space::new(self.mesh(), degree);
        let on_facet: Vec<Vec<usize>> = (0..=D).map(|facet| space.element.facet_nodes(facet)).collect();
        let mut taken = vec![false; space.count];
        let (mut fixed, mut fixed_points, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        // Going through the entries in order gives each node the earliest.
        for entry in 0..self.gives_value.len() {
            let start = fixed.len();
            for facet in
                self.facets.iter().filter(|facet| facet.entry == Some(entry) && self.gives_value[entry])
            {
                for &local in &on_facet[facet.index] {
                    let node = space.cell(facet.cell)[local];
                    if !std::mem::replace(&mut taken[node as usize], true) {
                        fixed.push(node);
                        fixed_points.push(space.point(self.mesh(), facet.cell, local));
                    }
                }
            }
            ranges.push(start..fixed.len());
        }
        Nodes { space, fixed, fixed_points, ranges }
    }
}

impl<const D: usize> Nodes<D> {
    /// Writes the boundary values at a time into a function.
    pub fn impose(&self, boundary: &[Boundary], time: f64, function: &mut [f64]) -> Result<()> {
        for (entry, range) in boundary.iter().zip(&self.ranges).filter(|(_, range)| !range.is_empty()) {
            let mut values = vec![0.0; range.len()];
            entry.program.evaluate(&self.fixed_points[range.clone()], time, &[], &mut values)?;
            self.fixed[range.clone()]
                .iter()
                .zip(values)
                .for_each(|(&node, value)| function[node as usize] = value);
        }
        Ok(())
    }
}
