//! One mesh with the spaces of the fields and their boundary conditions.

use crate::Result;
use crate::fem::{MAX_DEGREE, Numbering, Space};
use crate::formula::Program;
use crate::law::{BoundaryPart, Field, Law};
use crate::mesh::{Grid, INTERIOR, Label, Mesh, Point};
use std::cell::OnceCell;
use std::ops::Range;

pub struct DofHandler<const D: usize> {
    pub grid: Grid<D>,
    /// The boundary facets, in the order of their cells.
    pub facets: Vec<Facet>,
    fields: Vec<FieldDofs<D>>,
    spaces: [OnceCell<Space>; MAX_DEGREE],
    neighbours: OnceCell<Vec<u32>>,
}

#[derive(Clone, Copy)]
pub struct Facet {
    pub cell: usize,
    /// The opposite vertex of the cell.
    pub index: usize,
    /// Its place among the boundary facets.
    pub number: usize,
}

struct FieldDofs<const D: usize> {
    degree_reduction: usize,
    /// For each facet, the first boundary entry that matches.
    entries: Vec<Option<u16>>,
    /// For each entry, whether it gives a value.
    gives_value: Vec<bool>,
    dirichlet: [OnceCell<Dirichlet<D>>; MAX_DEGREE],
}

/// The nodes of a space at which a value is imposed.
pub struct Dirichlet<const D: usize> {
    pub nodes: Vec<u32>,
    points: Vec<Point<D>>,
    /// For each boundary entry, its range in `nodes`.
    ranges: Vec<Range<usize>>,
}

impl<const D: usize> DofHandler<D> {
    pub fn new(grid: Grid<D>, law: &Law) -> Self {
        let facet = |(number, (cell, index, _))| Facet { cell, index, number };
        let of_field = |field: &Field| {
            let entry = |(cell, index, label)| {
                let midpoint = grid.mesh.simplex(cell).facet_centroid(index);
                field
                    .boundary
                    .iter()
                    .position(|entry| entry.part.contains(label, &midpoint))
                    .map(|entry| entry as u16)
            };
            FieldDofs {
                degree_reduction: field.degree_reduction,
                entries: grid.mesh.boundary_facets().map(entry).collect(),
                gives_value: field.boundary.iter().map(|entry| entry.value().is_some()).collect(),
                dirichlet: Default::default(),
            }
        };
        Self {
            facets: grid.mesh.boundary_facets().enumerate().map(facet).collect(),
            fields: law.fields.iter().map(of_field).collect(),
            grid,
            spaces: Default::default(),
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

    /// The boundary entry of a field that holds on a facet.
    pub fn entry(&self, field: usize, facet: &Facet) -> Option<usize> {
        self.fields[field].entries[facet.number].map(usize::from)
    }

    pub fn facets_with(&self, field: usize, entry: usize) -> impl Iterator<Item = &Facet> {
        self.facets.iter().filter(move |facet| self.entry(field, facet) == Some(entry))
    }

    pub fn has_value(&self, field: usize, facet: &Facet) -> bool {
        self.entry(field, facet).is_some_and(|entry| self.fields[field].gives_value[entry])
    }

    /// See `Mesh::neighbours`.
    pub fn neighbours(&self) -> &[u32] {
        self.neighbours.get_or_init(|| self.mesh().neighbours())
    }

    /// The space of a field in a discretisation of this degree.
    pub fn space(&self, field: usize, degree: usize) -> &Space {
        let degree = degree - self.fields[field].degree_reduction;
        self.spaces[degree - 1].get_or_init(|| Space::new(self.mesh(), degree))
    }

    pub fn numbering(&self, fields: &[usize], degree: usize) -> Numbering<'_> {
        Numbering::new(fields.iter().map(|&field| self.space(field, degree)).collect())
    }

    pub fn dirichlet(&self, field: usize, degree: usize) -> &Dirichlet<D> {
        self.fields[field].dirichlet[degree - 1]
            .get_or_init(|| self.find_dirichlet(field, self.space(field, degree)))
    }

    fn find_dirichlet(&self, field: usize, space: &Space) -> Dirichlet<D> {
        let on_facet: Vec<Vec<usize>> = (0..=D).map(|facet| space.element.facet_nodes(facet)).collect();
        let mut taken = vec![false; space.count];
        let (mut nodes, mut points, mut ranges) = (Vec::new(), Vec::new(), Vec::new());
        // Going through the entries in order gives each node the earliest.
        for (entry, &gives_value) in self.fields[field].gives_value.iter().enumerate() {
            let start = nodes.len();
            for facet in self.facets_with(field, entry).take_while(|_| gives_value) {
                for &local in &on_facet[facet.index] {
                    let node = space.cell(facet.cell)[local];
                    if !std::mem::replace(&mut taken[node as usize], true) {
                        nodes.push(node);
                        points.push(space.point(self.mesh(), facet.cell, local));
                    }
                }
            }
            ranges.push(start..nodes.len());
        }
        Dirichlet { nodes, points, ranges }
    }
}

impl<const D: usize> Dirichlet<D> {
    /// Writes the boundary values at a time into a function. `programs` has one for each boundary entry.
    pub fn impose<'a>(
        &self,
        programs: impl Iterator<Item = &'a Program>,
        time: f64,
        function: &mut [f64],
    ) -> Result<()> {
        for (program, range) in programs.zip(&self.ranges).filter(|(_, range)| !range.is_empty()) {
            let mut values = vec![0.0; range.len()];
            program.evaluate(&self.points[range.clone()], time, &[], &mut values)?;
            self.nodes[range.clone()]
                .iter()
                .zip(values)
                .for_each(|(&node, value)| function[node as usize] = value);
        }
        Ok(())
    }
}
