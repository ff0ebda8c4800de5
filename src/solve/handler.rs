//! One mesh with the spaces of the fields and their boundary conditions.

use super::method::Stabilization;
use super::sampled::SampledCells;
use crate::Result;
use crate::fem::{MAX_DEGREE, Numbering, Space};
use crate::formula::Program;
use crate::law::{BoundaryPart, Field, Law};
use crate::mesh::{Grid, INTERIOR, Label, Mesh, Point};
use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

pub struct DofHandler {
    pub grid: Grid,
    /// The boundary facets, in the order of their cells.
    pub facets: Vec<Facet>,
    fields: Vec<FieldDofs>,
    spaces: [OnceCell<Space>; MAX_DEGREE],
    neighbours: OnceCell<Vec<u32>>,
    /// By the address of a kernel and the formulation in which it is sampled.
    sampled: RefCell<Vec<(FormKey, Rc<RefCell<SampledCells>>)>>,
}

pub type FormKey = (usize, usize, Stabilization);

#[derive(Clone, Copy)]
pub struct Facet {
    pub cell: usize,
    /// The opposite vertex of the cell.
    pub index: usize,
    /// Its place among the boundary facets.
    pub number: usize,
}

struct FieldDofs {
    degree_reduction: usize,
    /// For each facet, the first boundary entry that matches.
    entries: Vec<Option<u16>>,
    /// For each entry, whether it gives a value.
    gives_value: Vec<bool>,
    /// The entries in the order in which they claim the nodes that they share.
    precedence: Vec<usize>,
    dirichlet: [OnceCell<Dirichlet>; MAX_DEGREE],
}

/// The nodes of a space at which a value is imposed.
pub struct Dirichlet {
    pub nodes: Vec<u32>,
    dimension: usize,
    /// Where each lies, and in which region.
    places: Vec<(Point, u16)>,
    /// For each boundary entry, its range in `nodes`.
    ranges: Vec<Range<usize>>,
}

impl DofHandler {
    pub fn new(grid: Grid, law: &Law) -> Self {
        let facet = |(number, (cell, index, _))| Facet { cell, index, number };
        let of_field = |(number, field): (usize, &Field)| {
            // A viscous flow is at rest in a corner that it shares with a wall.
            let is_wall = |&entry: &usize| {
                law.is_viscous(number) && field.boundary[entry].value().is_some_and(|own| own.expr.is_zero())
            };
            let (walls, others): (Vec<_>, Vec<_>) = (0..field.boundary.len()).partition(is_wall);
            let entry = |(cell, index, _)| {
                field
                    .boundary
                    .iter()
                    .position(|entry| entry.part.has_facet(&grid.mesh, cell, index))
                    .map(|entry| entry as u16)
            };
            FieldDofs {
                degree_reduction: field.degree_reduction,
                entries: grid.mesh.boundary_facets().map(entry).collect(),
                gives_value: field.boundary.iter().map(|entry| entry.value().is_some()).collect(),
                precedence: [walls, others].concat(),
                dirichlet: Default::default(),
            }
        };
        Self {
            facets: grid.mesh.boundary_facets().enumerate().map(facet).collect(),
            fields: law.fields.iter().enumerate().map(of_field).collect(),
            grid,
            spaces: Default::default(),
            neighbours: OnceCell::new(),
            sampled: RefCell::default(),
        }
    }

    pub fn mesh(&self) -> &Mesh {
        &self.grid.mesh
    }

    pub fn cell_count(&self) -> usize {
        self.grid.mesh.cell_count()
    }

    #[inline]
    pub fn facets_of(&self, cell: usize) -> &[Facet] {
        let dimension = self.mesh().dimension;
        let labels = &self.grid.mesh.labels[cell * (dimension + 1)..][..=dimension];
        match labels.iter().filter(|&&label| label != INTERIOR).count() {
            0 => &[],
            count => &self.facets[self.facets.partition_point(|facet| facet.cell < cell)..][..count],
        }
    }

    pub fn label(&self, facet: &Facet) -> Label {
        self.grid.mesh.labels[facet.cell * (self.mesh().dimension + 1) + facet.index]
    }

    pub fn is_on(&self, facet: &Facet, part: &BoundaryPart) -> bool {
        part.has_facet(self.mesh(), facet.cell, facet.index)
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
        self.space_of_degree(degree - self.fields[field].degree_reduction)
    }

    pub fn space_of_degree(&self, degree: usize) -> &Space {
        self.spaces[degree - 1].get_or_init(|| Space::new(self.mesh(), degree))
    }

    pub fn numbering(&self, fields: &[usize], degree: usize) -> Numbering<'_> {
        Numbering::new(fields.iter().map(|&field| self.space(field, degree)).collect())
    }

    /// The store of a form's samples on this mesh, which is empty at first.
    pub(super) fn sampled(&self, key: FormKey) -> Rc<RefCell<SampledCells>> {
        let mut all = self.sampled.borrow_mut();
        let index = all.iter().position(|own| own.0 == key).unwrap_or(all.len());
        if index == all.len() {
            all.push((key, Rc::default()));
        }
        all[index].1.clone()
    }

    pub fn dirichlet(&self, field: usize, degree: usize) -> &Dirichlet {
        self.fields[field].dirichlet[degree - 1]
            .get_or_init(|| self.find_dirichlet(field, self.space(field, degree)))
    }

    fn find_dirichlet(&self, field: usize, space: &Space) -> Dirichlet {
        let on_facet: Vec<Vec<usize>> =
            (0..=self.mesh().dimension).map(|facet| space.element.facet_nodes(facet)).collect();
        let mut taken = vec![false; space.count];
        let FieldDofs { gives_value, precedence, .. } = &self.fields[field];
        let (mut nodes, mut places, mut ranges) = (Vec::new(), Vec::new(), vec![0..0; precedence.len()]);
        for &entry in precedence {
            let start = nodes.len();
            for facet in self.facets_with(field, entry).take_while(|_| gives_value[entry]) {
                for &local in &on_facet[facet.index] {
                    let node = space.cell(facet.cell)[local];
                    if !std::mem::replace(&mut taken[node as usize], true) {
                        nodes.push(node);
                        places.push(space.place(self.mesh(), facet.cell, local));
                    }
                }
            }
            ranges[entry] = start..nodes.len();
        }
        Dirichlet { nodes, dimension: self.mesh().dimension, places, ranges }
    }
}

impl Dirichlet {
    /// Writes the boundary values at a time into a function. `programs` has one for each boundary entry.
    pub fn impose<'a>(
        &self,
        programs: impl Iterator<Item = &'a Program>,
        time: f64,
        function: &mut [f64],
    ) -> Result<()> {
        for (program, range) in programs.zip(&self.ranges).filter(|(_, range)| !range.is_empty()) {
            let values = program.evaluate_places(&self.places[range.clone()], self.dimension, time)?;
            self.nodes[range.clone()]
                .iter()
                .zip(values)
                .for_each(|(&node, value)| function[node as usize] = value);
        }
        Ok(())
    }
}
