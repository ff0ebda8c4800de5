//! The fields of one time slab, ready to draw or to write.

use serde::Serialize;

/// The size of one time slab. A steady problem has a single slab, from 0 to 0.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct SlabSummary {
    pub start: f64,
    pub end: f64,
    pub dofs: usize,
    pub cells: usize,
    /// The least height of any cell.
    pub least_size: f64,
    /// A large cycle keeps the fields of only some slabs, the last among them.
    pub has_fields: bool,
}

/// The mesh of one slab, with the solution at the slab's end.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Frame {
    pub time: f64,
    pub dimension: usize,
    /// Degree of the Lagrange elements.
    pub degree: usize,
    /// For each node of a cell, its `dimension + 1` barycentric coordinates times `degree`; vertices first.
    pub lattice: Vec<u8>,
    /// The first nodes are the mesh's vertices.
    pub vertex_count: usize,
    /// `dimension` coordinates per node.
    pub points: Vec<f64>,
    /// Whether cells may be curved. A cell's shape is then the polynomial through its nodes, of degree 2 at least.
    pub curved: bool,
    /// The nodes of each cell, in the order of `lattice`. Cells have either orientation.
    pub cells: Vec<u32>,
    /// u_h per node, or the speed of a flow that carries nothing.
    pub solution: Vec<f64>,
    /// The same for each of the problem's `species`, by name. `solution` repeats the first.
    pub species: Vec<(String, Vec<f64>)>,
    /// Of a computed flow: `dimension` components per node, and the pressure per node. Otherwise empty.
    pub velocity: Vec<f64>,
    pub pressure: Vec<f64>,
    /// The dual solution per node, averaged over the slab.
    pub dual: Vec<f32>,
    /// The signed indicator per cell.
    pub indicators: Vec<f32>,
    /// u − u_h per node, where u is known.
    pub error: Option<Vec<f32>>,
}
