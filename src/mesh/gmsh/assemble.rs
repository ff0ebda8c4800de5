//! From the elements of a file to a conforming simplex mesh.

use std::ops::Range;

use super::{GmshFile, GmshResult, too_large};
use crate::mesh::{
    INTERIOR, Locator, MAX_CELLS, Mesh, NO_NEIGHBOUR, NamedMesh, NamedRegion, Point, bounding_box, padded,
};

const UNUSED: u32 = u32::MAX;
const MAX_CELLS_PER_NODE: usize = 2000;

/// The cells of the highest dimension, each once.
#[derive(Debug, Default)]
pub struct Simplices {
    cells: Vec<u32>,
    /// The node of each vertex.
    nodes: Vec<u32>,
    /// The region of each cell.
    regions: Vec<u16>,
    names: Vec<NamedRegion>,
}

impl GmshFile {
    pub fn regions(&self) -> &[NamedRegion] {
        &self.simplices.names
    }

    /// The mesh of the elements of the highest dimension.
    /// With `curved`, plane cells of higher order keep their curved edges.
    pub fn mesh(&self, curved: bool) -> GmshResult<NamedMesh> {
        let dimension = self.dimension();
        let Simplices { cells, nodes, regions, .. } = &self.simplices;
        self.check_flat(nodes)?;
        let position = |&node: &u32| padded(&self.nodes[node as usize][..dimension]);
        let mut mesh = Mesh {
            dimension,
            vertices: nodes.iter().map(position).collect(),
            cells: cells.clone(),
            ..Mesh::default()
        };
        if let Some(near) = mesh.degenerate_cell() {
            return Err(format!(
                "the cell at {} is degenerate: it has no size; mesh it again",
                mesh.point_text(&near)
            ));
        }
        let neighbours = mesh.neighbours();
        check_overlap(&mesh, &neighbours)?;
        let names;
        (mesh.labels, names) = self.label_facets(cells, nodes, &neighbours)?;
        let charts = if curved && dimension == 2 { self.charts(cells, nodes, regions)? } else { Vec::new() };
        mesh.set_patches(regions, charts);

        let mut warnings = Vec::new();
        if self.has_higher_order && !curved {
            let remedy =
                if dimension == 2 { " To keep their curves, set `domain.curved` to true." } else { "" };
            warnings.push(format!(
                "The mesh has cells of higher order. Only their corners are read, so their sides are straight.{remedy}"
            ));
        }
        if self.is_one_part() {
            warnings.push(
                "The file holds only one part of a mesh that is split over several files, and its cuts count as \
                 boundary. Save the whole mesh in one file, without -part_split."
                    .into(),
            );
        }
        if let Some(near) = inner_wall(&mesh) {
            warnings.push(format!(
                "Cells near {} touch without sharing their nodes, so they count as boundary to each other. \
                 If that is not meant, join the parts in Gmsh with Coherence or BooleanFragments.",
                mesh.point_text(&near)
            ));
        }
        Ok(NamedMesh { mesh: mesh.along_curve(), names, warnings })
    }

    /// Whether the mesh is partitioned, and all cells of the file are in one partition of several.
    fn is_one_part(&self) -> bool {
        let cells = self.elements[self.dimension()].iter();
        let mut partitions =
            cells.map(|cell| self.entities[cell.entity as usize].partition).filter(|&part| part != 0);
        self.partition_count != Some(1)
            && partitions.next().is_some_and(|first| partitions.all(|part| part == first))
    }

    pub(super) fn split_elements(&self) -> GmshResult<Simplices> {
        let dimension = self.dimension();
        let elements = &self.elements[dimension];
        let sorted_corners = |index: u32| {
            let (corners, mut sorted) = (self.corners_of(&elements[index as usize]), [UNUSED; 8]);
            sorted[..corners.len()].copy_from_slice(corners);
            sorted.sort_unstable();
            sorted
        };
        // Elements are chained at their highest corner, where a repeat meets its original.
        let (mut latest, mut previous) = (vec![UNUSED; self.nodes.len()], vec![UNUSED; elements.len()]);
        let (mut cells, mut sources) = (Vec::new(), Vec::<Range<u32>>::new());
        for (index, element) in (0..).zip(elements) {
            let key = sorted_corners(index);
            let head = &mut latest[key[element.shape.corner_count() - 1] as usize];
            let (mut other, mut length) = (*head, 0);
            while other != UNUSED && sorted_corners(other) != key {
                (other, length) = (previous[other as usize], length + 1);
            }
            if length > MAX_CELLS_PER_NODE {
                return Err(format!("more than {MAX_CELLS_PER_NODE} cells meet in one node; mesh it again"));
            }
            if other == UNUSED {
                previous[index as usize] = std::mem::replace(head, index);
                let first = cells.len();
                element.shape.split_cell(self.corners_of(element), &self.nodes, &mut cells);
                let [first, end] = [first, cells.len()].map(|corners| (corners / (dimension + 1)) as u32);
                sources.push(first..end);
            } else {
                sources.push(sources[other as usize].clone());
            }
            if cells.len() > MAX_CELLS * (dimension + 1) {
                return Err(too_large());
            }
        }
        if cells.is_empty() {
            return Err("every cell is degenerate: its corners coincide; mesh it again".into());
        }
        let (mut vertex_of, mut nodes) = (vec![UNUSED; self.nodes.len()], Vec::new());
        for node in &mut cells {
            if vertex_of[*node as usize] == UNUSED {
                vertex_of[*node as usize] = nodes.len() as u32;
                nodes.push(*node);
            }
            *node = vertex_of[*node as usize];
        }
        let (regions, names) = self.number_regions(&sources)?;
        Ok(Simplices { cells, nodes, regions, names })
    }

    /// The coordinates that are dropped must be constant.
    fn check_flat(&self, nodes: &[u32]) -> GmshResult<()> {
        let [low, high] = bounding_box(nodes.iter().map(|&node| &self.nodes[node as usize]));
        let extent = (0..3).map(|axis| high[axis] - low[axis]).fold(0.0, f64::max);
        let is_constant = |axis: usize| high[axis] - low[axis] <= 1e-7 * extent + 1e-14 * high[axis].abs();
        let (cells, place, larger, group) = match self.dimension() {
            dimension if (dimension..3).all(is_constant) => return Ok(()),
            1 => ("lines", "along the x axis", 2, "Surface"),
            _ => ("surfaces", "in a plane of constant z", 3, "Volume"),
        };
        Err(format!(
            "the mesh has only {cells}, and they do not lie {place}. Move them there; or, if they bound the \
             domain, mesh with -{larger} and add a Physical {group}, since Gmsh saves only what is in a group"
        ))
    }
}

/// Two cells that share a facet must lie on its two sides, and no third may share it.
fn check_overlap(mesh: &Mesh, neighbours: &[u32]) -> GmshResult<()> {
    let dimension = mesh.dimension;
    for (cell, others) in neighbours.chunks_exact(dimension + 1).enumerate() {
        let simplex = mesh.simplex(cell);
        for (facet, &other) in others.iter().enumerate().filter(|(_, other)| **other != NO_NEIGHBOUR) {
            let beyond = &mesh.vertices[mesh.cells[other as usize] as usize];
            if neighbours[other as usize] as usize != cell * (dimension + 1) + facet
                || simplex.barycentric(beyond)[facet] >= 0.0
            {
                let near = mesh.point_text(&simplex.facet_centroid(facet));
                return Err(format!(
                    "cells overlap near {near}; mesh it again, and look for doubled parts of the geometry"
                ));
            }
        }
    }
    Ok(())
}

/// A boundary facet with a cell right behind it: a hanging node, or parts that were meshed apart.
fn inner_wall(mesh: &Mesh) -> Option<Point> {
    let dimension = mesh.dimension;
    let mut rim = Mesh { dimension: mesh.dimension, vertices: mesh.vertices.clone(), ..Mesh::default() };
    for (cell, labels) in mesh.labels.chunks_exact(dimension + 1).enumerate() {
        if labels.iter().any(|&label| label != INTERIOR) {
            rim.cells.extend(mesh.cell(cell));
        }
    }
    let locator = Locator::new(&rim);
    mesh.boundary_facets().find_map(|(cell, facet, _)| {
        // Off the facet's centre, where a hanging node would be.
        let mut at = [0.31, 0.43, 0.57, 0.71];
        at[facet] = -1e-4;
        let sum: f64 = at[..=dimension].iter().sum();
        let simplex = mesh.simplex(cell);
        let (_, inside) = locator.locate(&rim, &simplex.point(&at.map(|share| share / sum)))?;
        inside[..=dimension].iter().all(|&share| share > 0.0).then(|| simplex.facet_centroid(facet))
    })
}
