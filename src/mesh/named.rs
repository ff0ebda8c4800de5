//! A first mesh, with the names of its boundaries.

use super::{Label, Mesh};

/// Cells of a first mesh, however it is made.
pub const MAX_CELLS: usize = 4_000_000;

/// A facet may belong to several names, so a name stands for a set of labels.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedBoundary {
    pub name: String,
    /// The number of a Gmsh group, which names it too.
    pub number: Option<i64>,
    /// Empty for a group that lies inside the domain.
    pub labels: Vec<Label>,
}

impl NamedBoundary {
    pub fn new(name: &str, labels: Vec<Label>) -> Self {
        Self { name: name.into(), number: None, labels }
    }
}

#[derive(Debug, Clone)]
pub struct NamedMesh<const D: usize> {
    pub mesh: Mesh<D>,
    pub names: Vec<NamedBoundary>,
    pub warnings: Vec<String>,
}
