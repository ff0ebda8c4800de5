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
    /// Why it has no labels, if it was a side of the mesh: the end of a sentence that starts with its name.
    pub retired: Option<&'static str>,
}

impl NamedBoundary {
    pub fn new(name: &str, labels: Vec<Label>) -> Self {
        Self { name: name.into(), number: None, labels, has_inner_facets: false, retired: None }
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
pub struct NamedMesh {
    pub mesh: Mesh,
    pub names: Vec<NamedBoundary>,
    pub warnings: Vec<String>,
}

impl NamedMesh {
    /// Takes the labels that no facet carries any more from the names. A name that loses its last gets the reason.
    pub fn retire_names(&mut self, reason: &'static str) {
        let mut is_used = vec![false; 1 << Label::BITS];
        self.mesh.labels.iter().for_each(|&label| is_used[usize::from(label)] = true);
        for name in self.names.iter_mut().filter(|name| !name.labels.is_empty()) {
            name.labels.retain(|&label| is_used[usize::from(label)]);
            name.retired = name.labels.is_empty().then_some(reason);
        }
    }
}

impl Mesh {
    /// A point of the domain for a message.
    pub fn point_text(&self, point: &Point) -> String {
        point_text(&point[..self.dimension])
    }

    /// The centre of a cell that is so flat or small that its height is lost in the rounding of its coordinates.
    pub fn degenerate_cell(&self) -> Option<Point> {
        let mut simplices = (0..self.cell_count()).map(|cell| self.simplex(cell));
        let found = simplices.find(|simplex| {
            let reach: Point = std::array::from_fn(|axis| {
                simplex.vertices.iter().map(|vertex| vertex[axis].abs()).fold(0.0, f64::max)
            });
            let is_sound = |gradient: &Point| (0..3).all(|axis| gradient[axis].abs() * reach[axis] < 1e12);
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
