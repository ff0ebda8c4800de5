//! A mesh of a plane domain with holes and regions, drawn with polygons and circles.
//!
//! `arrangement` cuts the figures where they meet, and `refinement` fills the pieces with triangles.

mod arrangement;
mod curves;
mod refinement;
#[cfg(test)]
mod tests;
mod triangles;

pub use curves::Circle;

use super::{Label, MAX_CELLS, Mesh, Point};

/// Vertices closer than this share of the outline's extent are one.
const SAME_VERTEX: f64 = 1e-9;
/// Without a size, no cell is larger than the domain's area over this.
const DEFAULT_PARTS: f64 = 150.0;
/// The largest area over the squared size, which makes the mean cell about as large as an equilateral one.
const AREA_PER_SIZE: f64 = 0.6;

/// A closed polygon in either orientation. Each vertex carries the label of the edge that starts at it.
pub type Ring = Vec<(Point<2>, Label)>;

#[derive(Debug, Clone)]
pub enum Figure {
    Polygon(Ring),
    Circle(Circle, Label),
}

/// The outline less the holes. Figures are counted through `boundaries` and then through `regions`.
#[derive(Debug, Clone, Default)]
pub struct Drawing {
    /// The outline, then the holes.
    pub boundaries: Vec<Figure>,
    /// Each with its number. A later one covers an earlier one.
    pub regions: Vec<(Figure, u16)>,
    /// The typical length of an edge.
    pub size: Option<f64>,
    /// Without a size, the factor on the number of cells.
    pub cell_share: Option<f64>,
    /// The axes along which opposite sides of the outline, a box, get the same vertices.
    pub matched: [bool; 2],
    /// A lower limit on the cells than that of every mesh.
    pub most_cells: Option<usize>,
}

/// Why a drawing has no mesh.
#[derive(Debug, Clone, PartialEq)]
pub enum OutlineFault {
    NoArea {
        figure: usize,
    },
    /// A figure crosses or touches itself, or a hole meets a boundary that comes before it.
    Meets {
        figure: usize,
        other: usize,
        near: Point<2>,
    },
    /// A hole lies outside the outline, or inside another hole.
    Outside {
        figure: usize,
    },
    /// Curves run so close together, or cross so often, that no affordable mesh follows them.
    Crowded {
        near: Point<2>,
    },
    TooManyCells,
}

/// Every vertex of a polygon that borders the domain or a region is kept, and circles are followed by curved cells.
pub fn outline_mesh(drawing: &Drawing) -> Result<Mesh, OutlineFault> {
    let graph = arrangement::arrange(drawing)?;
    let parts = DEFAULT_PARTS * drawing.cell_share.unwrap_or(1.0);
    let mut size = drawing.size.unwrap_or((graph.area / parts / AREA_PER_SIZE).sqrt());
    for axis in (0..2).filter(|&axis| drawing.matched[axis]) {
        size = size.min((graph.bounds[1][axis] - graph.bounds[0][axis]) / 5.0);
    }
    // Delaunay refinement makes about 1.6 cells per largest area.
    if 1.6 * graph.area / (AREA_PER_SIZE * size * size) > drawing.most_cells.unwrap_or(MAX_CELLS) as f64 {
        return Err(OutlineFault::TooManyCells);
    }
    refinement::refine(graph, size, drawing.matched)
}
