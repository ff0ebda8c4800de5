//! Points and times at which formulas are tried.
//!
//! They avoid vertices, centres and round times, where a sound formula may have a removable singularity.

use crate::Result;
use crate::adapt::Time;
use crate::formula::{NamedExpr, Program};
use crate::mesh::{Label, Mesh, Point};
use crate::physics::BoundaryEntry;

/// Operations that one check may spend on one formula.
const WORK: usize = 4_000_000;

/// A facet on the boundary of the first mesh.
pub struct BoundaryFacet<const D: usize> {
    pub cell: usize,
    /// The cell's vertex that lies opposite.
    pub opposite: usize,
    pub label: Label,
    pub midpoint: Point<D>,
    /// The boundary entry that applies.
    pub entry: Option<usize>,
}

impl<const D: usize> BoundaryFacet<D> {
    pub fn vertices(&self, mesh: &Mesh<D>) -> [Point<D>; D] {
        let cell = mesh.cell(self.cell);
        std::array::from_fn(|index| mesh.vertices[cell[index + usize::from(index >= self.opposite)] as usize])
    }
}

pub fn facets<const D: usize>(mesh: &Mesh<D>, entries: &[BoundaryEntry]) -> Vec<BoundaryFacet<D>> {
    let facet = |(cell, opposite, label)| {
        let midpoint = mesh.simplex(cell).facet_centroid(opposite);
        let entry = entries.iter().position(|entry| entry.part.contains(label, &midpoint));
        BoundaryFacet { cell, opposite, label, midpoint, entry }
    };
    mesh.boundary_facets().map(facet).collect()
}

/// How many points a formula can be tried at, quickly.
pub fn affordable(field: &NamedExpr) -> usize {
    (WORK / field.expr.size().max(10)).max(16)
}

/// At most `most` indices below `count`, evenly spread.
pub fn spread(count: usize, most: usize) -> impl Iterator<Item = usize> {
    (0..count).step_by(count.div_ceil(most).max(1))
}

/// Point `index` of a sequence that fills a simplex evenly.
pub fn scattered<const D: usize>(vertices: &[Point<D>], index: usize) -> Point<D> {
    // Kronecker's sequence in the unit cube; the gaps between its sorted coordinates are barycentric coordinates.
    let mut cuts = [0.618_033_988_749_895, 0.414_213_562_373_095, 0.732_050_807_568_877]
        .map(|step: f64| (step * (index + 1) as f64).fract());
    cuts[..vertices.len() - 1].sort_unstable_by(f64::total_cmp);
    blend(vertices, [cuts[0], cuts[1] - cuts[0], cuts[2] - cuts[1]])
}

/// A point just inside a simplex, near one of its vertices.
pub fn near_corner<const D: usize>(vertices: &[Point<D>], corner: usize) -> Point<D> {
    let inside = scattered(vertices, corner);
    std::array::from_fn(|axis| vertices[corner][axis] + 0.02 * (inside[axis] - vertices[corner][axis]))
}

/// A coordinate that all vertices share is kept exactly, as conditions such as x == 1 need.
pub fn blend<const D: usize>(vertices: &[Point<D>], shares: [f64; 3]) -> Point<D> {
    std::array::from_fn(|axis| {
        let offsets = vertices[1..]
            .iter()
            .zip(shares)
            .map(|(vertex, share)| share * (vertex[axis] - vertices[0][axis]));
        vertices[0][axis] + offsets.sum::<f64>()
    })
}

pub fn times(field: &NamedExpr, time: Option<Time>) -> Vec<f64> {
    match time.filter(|_| field.expr.depends_on(crate::formula::Variable::Time)) {
        Some(time) => [0.0137, 0.3271, 0.6719, 1.0].map(|share| share * time.end).into(),
        None => vec![0.0],
    }
}

/// A value that is not a number is an error that names the field and the point.
pub fn values<const D: usize>(field: &NamedExpr, points: &[Point<D>], time: f64) -> Result<Vec<f64>> {
    let mut values = vec![0.0; points.len()];
    Program::new(std::slice::from_ref(field)).evaluate(points, time, &[], &mut values)?;
    Ok(values)
}
