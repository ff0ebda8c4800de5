//! Fits a triangle mesh to a metric by local operations: split, collapse, swap and smooth.

mod grading;
mod joined;
mod metric;
mod operations;
#[cfg(test)]
mod tests;
mod triangulation;

pub use grading::{grade, implied_metrics};
pub use metric::{Metric, SymmetricTensor};

use super::Mesh;
use crate::Result;
use crate::error::Halt;
use joined::JoinedSides;
use operations::{Remesher, runs_anticlockwise};

const MOST_PASSES: u8 = 40;

/// What a new mesh has in common with the old, besides the patches, and the boundary with its corners and labels.
#[derive(Default)]
pub struct Constraints {
    pub vertices: Vec<u32>,
    /// Inner facets, each from both sides, along which the new mesh has edges too.
    pub seams: Vec<u32>,
}

/// A mesh of the same domain whose edges have about length 1 in the metric, which is given at the vertices.
///
/// Fails rather than return an unsound mesh, or one of more than `most_vertices`.
pub fn remesh(
    mesh: &Mesh,
    metrics: &[Metric],
    constraints: &Constraints,
    most_vertices: usize,
) -> Result<Mesh> {
    let failure = |reason| Err(Halt::Remeshing(reason).into());
    let is_usable = |metric: &Metric| {
        metric.size.is_normal()
            && metric.size > 0.0
            && metric.shape.xx > 0.0
            && (metric.shape.determinant() - 1.0).abs() < 0.1
    };
    if !metrics.iter().all(is_usable) {
        return failure("the cells asked for are too thin to represent");
    }
    let (periodic, [low, high]) = (mesh.periodic, mesh.bounds());
    let open = mesh.is_periodic().then(|| joined::cut_open(mesh, metrics, constraints));
    let (mesh, metrics, constraints) =
        open.as_ref().map_or((mesh, metrics, constraints), |open| (&open.0, &open.1, &open.2));
    let mut remesher = Remesher::new(mesh, metrics, constraints);
    let axes = (0..2).filter(|&axis| periodic[axis]);
    let mut sides: Vec<_> =
        axes.map(|axis| JoinedSides::new(&mut remesher, [low[axis], high[axis]], axis)).collect();
    let mut count = mesh.vertices.len();
    let mut previous_changes = usize::MAX;
    for pass in 1..=MOST_PASSES {
        remesher.mesh.pass = pass;
        let mut collapses = remesher.collapse_short_edges();
        remesher.swap_edges();
        let mut splits = remesher.split_long_edges();
        for (added, removed) in sides.iter_mut().map(|sides| sides.adapt(&mut remesher)) {
            (splits, collapses) = (splits + added, collapses + removed);
        }
        remesher.smooth();
        count = count + splits - collapses;
        if count > most_vertices {
            return failure("the cells asked for are too many");
        }
        // A few edges are split and collapsed in turn for ever.
        let changes = splits + collapses;
        if 100 * changes <= count || (10 * changes <= count && 10 * changes > 9 * previous_changes.min(count))
        {
            break;
        }
        previous_changes = changes;
    }
    remesher.swap_edges();
    let mut result = remesher.mesh.to_mesh(mesh);
    if open.is_some() && !joined::close(&mut result, periodic) {
        return failure("a new cell reaches half-way round the periodic box");
    }
    let is_upright = |corners: &[u32]| {
        runs_anticlockwise([0, 1, 2].map(|i| result.plane_vertex(corners[i] as usize)).each_ref())
    };
    if result.cells.chunks_exact(3).all(is_upright) && (result.volume() / mesh.volume() - 1.0).abs() < 1e-8 {
        Ok(result)
    } else {
        failure("the new cells do not tile the domain")
    }
}
