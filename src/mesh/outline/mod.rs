//! A quality mesh of a polygon with holes, by Delaunay refinement.

mod boundary;
#[cfg(test)]
mod tests;

use spade::{AngleLimit, ConstrainedDelaunayTriangulation, Point2, RefinementParameters, Triangulation};

use super::{Label, MAX_CELLS, Mesh, Point};
use boundary::Contour;

/// Vertices closer than this share of the outline's extent are one.
const SAME_VERTEX: f64 = 1e-9;
const LEAST_ANGLE: f64 = 28.0;
/// Without a size, no cell is larger than the domain's area over this.
const DEFAULT_PARTS: f64 = 150.0;
/// The largest area over the squared size, which makes the mean cell about as large as an equilateral one.
const AREA_PER_SIZE: f64 = 0.6;
/// Vertices that may be spent on narrow places. A hairline gap would take any number; beyond these it keeps thin cells.
const SPARE_VERTICES: usize = 20_000;

type Delaunay = ConstrainedDelaunayTriangulation<Point2<f64>>;

/// A closed polygon in either orientation. Each vertex carries the label of the edge that starts at it.
pub type Ring = Vec<(Point<2>, Label)>;

/// Why rings have no mesh. Ring 0 is the outline.
#[derive(Debug, Clone, PartialEq)]
pub enum OutlineFault {
    NoArea {
        ring: usize,
    },
    /// A ring crosses or touches itself, or another that comes before it.
    Meets {
        ring: usize,
        other: usize,
        near: Point<2>,
    },
    /// A hole lies outside the outline, or inside another hole.
    Outside {
        ring: usize,
    },
    TooManyCells,
}

/// Meshes the first ring less the others, with edges of about `size`. Every vertex of a ring is kept.
pub fn outline_mesh(rings: &[Ring], size: Option<f64>) -> Result<Mesh<2>, OutlineFault> {
    let boundary = Contour::new(rings)?;
    let mut delaunay = boundary.triangulate()?;
    let interior = || RefinementParameters::new().exclude_outer_faces(true);

    let outside = refine(&mut delaunay, interior().with_max_additional_vertices(0));
    for ring in (1..rings.len()).rev() {
        let edge = boundary.edge(&delaunay, boundary.starts[ring]).map(|edge| delaunay.directed_edge(edge));
        let outer_side = edge.map(|edge| if boundary.areas[ring] > 0.0 { edge.rev() } else { edge });
        if outer_side.is_none_or(|edge| outside[edge.face().index()]) {
            return Err(OutlineFault::Outside { ring });
        }
    }

    let area = boundary.areas[0].abs() - boundary.areas[1..].iter().map(|area| area.abs()).sum::<f64>();
    let largest = size.map_or(area / DEFAULT_PARTS, |size| AREA_PER_SIZE * (size / boundary.scale).powi(2));
    // Delaunay refinement makes about 1.6 cells, and so 0.8 vertices, per largest area.
    let parts = area / largest;
    if 1.6 * parts > MAX_CELLS as f64 {
        return Err(OutlineFault::TooManyCells);
    }
    // Delaunay refinement passes over a right triangle whose circumcentre is rounded to the outside, so the edges
    // are cut to size beforehand.
    let boundary = Contour::new(&boundary.subdivided((largest / AREA_PER_SIZE).sqrt()))?;
    let mut delaunay = boundary.triangulate()?;
    let budget = SPARE_VERTICES + 10 * boundary.vertices.len() + (2.0 * parts) as usize;
    let parameters = interior()
        .with_angle_limit(AngleLimit::from_deg(LEAST_ANGLE))
        .with_max_allowed_area(largest)
        .with_min_required_area(SAME_VERTEX * SAME_VERTEX)
        .with_max_additional_vertices(budget);
    let outside = refine(&mut delaunay, parameters);
    Ok(boundary.extract(&delaunay, &outside))
}

/// Returns, for each face, whether it lies outside the domain.
fn refine(delaunay: &mut Delaunay, parameters: RefinementParameters<f64>) -> Vec<bool> {
    let excluded = delaunay.refine(parameters).excluded_faces;
    let mut outside = vec![false; delaunay.num_all_faces()];
    excluded.iter().for_each(|face| outside[face.index()] = true);
    outside
}
