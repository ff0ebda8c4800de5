//! A first mesh, with the names of its boundaries and regions.

use super::{Label, Mesh, Point};

/// Cells of a first mesh, however it is made.
pub const MAX_CELLS: usize = 4_000_000;

/// A facet may belong to several names, so a name stands for a set of labels. Names may repeat.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedBoundary {
    pub name: String,
    /// The number of a Gmsh group, which names it too.
    pub number: Option<i64>,
    /// Empty for a group that lies inside the domain.
    pub labels: Vec<Label>,
    /// Whether the group also has facets that are not on the boundary.
    pub has_inner_facets: bool,
}

impl NamedBoundary {
    pub fn new(name: &str, labels: Vec<Label>) -> Self {
        Self { name: name.into(), number: None, labels, has_inner_facets: false }
    }
}

/// A cell may belong to several names, so a name stands for a set of regions.
#[derive(Debug, Clone, PartialEq)]
pub struct NamedRegion {
    pub name: String,
    /// The number of a Gmsh group, which names it too.
    pub number: Option<i64>,
    pub regions: Vec<u16>,
}

#[derive(Debug, Clone)]
pub struct NamedMesh<const D: usize> {
    pub mesh: Mesh<D>,
    pub names: Vec<NamedBoundary>,
    pub warnings: Vec<String>,
}

impl<const D: usize> Mesh<D> {
    /// The centre of a cell that is so flat or small that its height is lost in the rounding of its coordinates.
    pub fn degenerate_cell(&self) -> Option<Point<D>> {
        let mut simplices = (0..self.cell_count()).map(|cell| self.simplex(cell));
        let found = simplices.find(|simplex| {
            let reach: Point<D> = std::array::from_fn(|axis| {
                simplex.vertices.iter().map(|vertex| vertex[axis].abs()).fold(0.0, f64::max)
            });
            let is_sound = |gradient: &Point<D>| (0..D).all(|axis| gradient[axis].abs() * reach[axis] < 1e12);
            !simplex.gradients.iter().all(is_sound)
        });
        found.map(|simplex| simplex.centroid())
    }
}

/// A point for a message, such as "(0.5, 1e-7)", to six digits.
pub fn point_text(point: &[f64]) -> String {
    let coordinates: Vec<String> = point.iter().map(|&coordinate| number_text(coordinate)).collect();
    format!("({})", coordinates.join(", "))
}

/// A number for a message, to six digits.
pub fn number_text(number: f64) -> String {
    let rounded: f64 = format!("{:.5e}", number + 0.0).parse().unwrap_or(number);
    format!("{rounded:?}").trim_end_matches(".0").into()
}
