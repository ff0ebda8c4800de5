//! Points and times at which formulas are tried.
//!
//! They avoid vertices, centres and round times, where a sound formula may have a removable singularity.

use crate::Result;
use crate::adapt::{Task, Time};
use crate::formula::{NamedExpr, Program};
use crate::mesh::{AXIS, Label, Mesh, Point, dot};
use crate::physics::{BoundaryEntry, Transport};

/// Operations that one check may spend on one formula.
const WORK: usize = 4_000_000;

/// A facet on the boundary of the first mesh.
pub struct BoundaryFacet {
    pub cell: usize,
    /// The cell's vertex that lies opposite.
    pub opposite: usize,
    pub label: Label,
    pub midpoint: Point,
    /// The boundary entry that applies.
    pub entry: Option<usize>,
}

impl BoundaryFacet {
    pub fn vertices(&self, mesh: &Mesh) -> Vec<Point> {
        mesh.simplex(self.cell).facet_vertices(self.opposite)[..mesh.dimension].into()
    }
}

pub fn facets(mesh: &Mesh, entries: &[BoundaryEntry]) -> Vec<BoundaryFacet> {
    let facet = |(cell, opposite, label)| {
        let midpoint = mesh.facet_midpoint(cell, opposite);
        let entry = entries.iter().position(|entry| entry.part.contains(label, mesh.region(cell), &midpoint));
        BoundaryFacet { cell, opposite, label, midpoint, entry }
    };
    mesh.boundary_facets().filter(|facet| facet.2 != AXIS).map(facet).collect()
}

/// b·n at the midpoint of each facet, with what is next to nothing set to zero. It is unknown for a velocity that
/// uses a field, or that is singular at a midpoint, as one may be that is sound everywhere else.
pub fn outward_speeds(task: &Task, equation: &Transport, facets: &[BoundaryFacet]) -> Option<Vec<f64>> {
    let midpoints: Vec<Place> =
        facets.iter().map(|facet| (facet.midpoint, task.mesh.region(facet.cell))).collect();
    let now = task.time.map_or(0.0, |time| 0.3271 * time.end);
    let sample = |own: &NamedExpr| {
        if own.expr.depends_on_fields() { None } else { values(&task.mesh, own, &midpoints, now).ok() }
    };
    let velocity: Vec<Vec<f64>> = equation.velocity.iter().map(sample).collect::<Option<_>>()?;
    let inside = task.mesh.simplex(task.mesh.cell_count() / 2).centroid();
    let within = equation.velocity.iter().map(|own| own.expr.value(&inside, now, 0.0));
    let top_speed =
        velocity.iter().flatten().copied().chain(within).fold(0.0, |top: f64, own| top.max(own.abs()));
    let speed = |(index, facet): (usize, &BoundaryFacet)| {
        let inward = task.mesh.simplex(facet.cell).gradients[facet.opposite];
        let speed =
            -dot(&inward, &std::array::from_fn(|axis| velocity.get(axis).map_or(0.0, |own| own[index])))
                / dot(&inward, &inward).sqrt();
        if speed.abs() > 1e-8 * top_speed { speed } else { 0.0 }
    };
    Some(facets.iter().enumerate().map(speed).collect())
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
pub fn scattered(vertices: &[Point], index: usize) -> Point {
    // Kronecker's sequence in the unit cube; the gaps between its sorted coordinates are barycentric coordinates.
    let mut cuts = [0.618_033_988_749_895, 0.414_213_562_373_095, 0.732_050_807_568_877]
        .map(|step: f64| (step * (index + 1) as f64).fract());
    cuts[..vertices.len() - 1].sort_unstable_by(f64::total_cmp);
    blend(vertices, [cuts[0], cuts[1] - cuts[0], cuts[2] - cuts[1]])
}

/// A point just inside a simplex, near one of its vertices.
pub fn near_corner(vertices: &[Point], corner: usize) -> Point {
    let inside = scattered(vertices, corner);
    std::array::from_fn(|axis| vertices[corner][axis] + 0.02 * (inside[axis] - vertices[corner][axis]))
}

/// A coordinate that all vertices share is kept exactly, as conditions such as x == 1 need.
pub fn blend(vertices: &[Point], shares: [f64; 3]) -> Point {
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

/// A point of the true domain, and its region.
pub type Place = (Point, u16);

/// Of a point in a straight cell.
pub fn place(mesh: &Mesh, cell: usize, point: &Point) -> Place {
    (mesh.image(cell, point), mesh.region(cell))
}

/// A value that is not a number is an error that names the field and the point.
pub fn values(mesh: &Mesh, field: &NamedExpr, places: &[Place], time: f64) -> Result<Vec<f64>> {
    Program::new(std::slice::from_ref(field)).evaluate_places(places, mesh.dimension, time)
}
