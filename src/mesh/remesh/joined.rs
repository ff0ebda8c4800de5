//! Periodic boxes. They are remeshed cut open, and their opposite sides change only in pairs.

use super::operations::{LONG, Remesher, SHORT, length, middle};
use super::triangulation::{Freedom, JOINED, Vertex, next, previous};
use super::{Constraints, Metric, grade};
use crate::mesh::{INTERIOR, Mesh, NO_NEIGHBOUR};
use crate::sort::sort_by_value;

/// No edge is asked to be longer than this share of the period. It must stay under a half.
const LONGEST: f64 = 0.2;

/// A vertex on the low side of an axis, and its copy on the high side.
#[derive(Clone, Copy)]
struct Twins {
    vertices: [usize; 2],
    is_removable: bool,
}

/// The twins of one axis, in their order along the side.
pub struct JoinedSides(Vec<Twins>);

/// The box with its periodic sides as boundary, and metrics that agree across them.
pub fn cut_open(
    mesh: &Mesh,
    metrics: &[Metric],
    constraints: &Constraints,
) -> (Mesh, Vec<Metric>, Constraints) {
    let mut open = Mesh { periodic: [false; 3], ..mesh.clone() };
    for (neighbour, label) in open.neighbours().into_iter().zip(&mut open.labels) {
        if neighbour == NO_NEIGHBOUR && *label == INTERIOR {
            *label = JOINED;
        }
    }
    let [low, high] = mesh.bounds();
    let lengths =
        [0, 1].map(|axis| (high[axis] - low[axis]) * if mesh.periodic[axis] { LONGEST } else { 1.0 });
    let coarsest = Metric::from_lengths(lengths, &[1.0, 0.0]);
    let mut metrics: Vec<Metric> =
        metrics.iter().map(|own| own.limited_by(&coarsest).unwrap_or(*own)).collect();
    let originals = mesh.originals();
    for (vertex, &original) in originals.iter().enumerate() {
        let own = metrics[vertex];
        let shared = &mut metrics[original as usize];
        *shared = shared.limited_by(&own).unwrap_or(*shared);
    }
    let mut metrics: Vec<Metric> = originals.iter().map(|&original| metrics[original as usize]).collect();
    grade(&open, &mut metrics, 1.0);
    let seams =
        constraints.seams.iter().copied().filter(|&facet| open.labels[facet as usize] == INTERIOR).collect();
    (open, metrics, Constraints { vertices: constraints.vertices.clone(), seams })
}

/// Joins the sides again. False if an edge is so long that its ends would not tell it from another.
pub fn close(mesh: &mut Mesh, periodic: [bool; 3]) -> bool {
    mesh.periodic = periodic;
    mesh.labels.iter_mut().filter(|label| **label == JOINED).for_each(|label| *label = INTERIOR);
    let [low, high] = mesh.bounds();
    let is_short = |corner: usize, axis: usize| {
        let [a, b] = [corner, next(corner)].map(|end| mesh.vertices[mesh.cells[end] as usize][axis]);
        !periodic[axis] || 2.0 * (a - b).abs() < high[axis] - low[axis]
    };
    (0..mesh.cells.len()).all(|corner| is_short(corner, 0) && is_short(corner, 1))
}

impl JoinedSides {
    /// Takes the vertices of the two sides out of the remesher's other operations.
    pub fn new(remesher: &mut Remesher, [low, high]: [f64; 2], axis: usize) -> Self {
        let vertices = &mut remesher.mesh.vertices;
        let [first, second] = [low, high].map(|side| {
            let mut numbers: Vec<usize> =
                (0..vertices.len()).filter(|&i| vertices[i].point[axis] == side).collect();
            sort_by_value(&mut numbers, &|i| vertices[i].point[1 - axis]);
            numbers
        });
        let twins = |(a, b): (usize, usize)| {
            let freedoms = [a, b].map(|i| std::mem::replace(&mut vertices[i].freedom, Freedom::Fixed));
            Twins { vertices: [a, b], is_removable: freedoms == [Freedom::Slides; 2] }
        };
        Self(first.into_iter().zip(second).map(twins).collect())
    }

    /// One sweep along the sides. Returns the numbers of vertices that were added and removed.
    pub fn adapt(&mut self, remesher: &mut Remesher) -> (usize, usize) {
        let (mut added, mut removed) = (0, 0);
        let mut done: Vec<Twins> = Vec::with_capacity(self.0.len());
        for &here in &self.0 {
            let Some(&before) = done.last() else {
                done.push(here);
                continue;
            };
            let ends =
                |side: usize| [before, here].map(|twins| &remesher.mesh.vertices[twins.vertices[side]]);
            let longer = length(ends(0)[0], ends(0)[1]).max(length(ends(1)[0], ends(1)[1]));
            if longer > LONG
                && let Some(twins) = split(remesher, before, here)
            {
                done.push(twins);
                added += 2;
            } else if longer < SHORT && merge(remesher, here, before) {
                removed += 2;
                continue;
            } else if longer < SHORT && merge(remesher, before, here) {
                done.pop();
                removed += 2;
            }
            done.push(here);
        }
        self.0 = done;
        (added, removed)
    }
}

fn fan_of(remesher: &Remesher, vertex: usize) -> Vec<usize> {
    let mut fan = Vec::new();
    remesher.mesh.fan(vertex, &mut fan);
    fan
}

fn split(remesher: &mut Remesher, from: Twins, to: Twins) -> Option<Twins> {
    // A fan runs from boundary to boundary, so the edge along the side is its first or its last.
    let edges = [0, 1].map(|side| {
        let fan = fan_of(remesher, from.vertices[side]);
        let is_first = remesher.mesh.number(next(fan[0])) == to.vertices[side];
        if is_first { previous(fan[0]) } else { next(fan[fan.len() - 1]) }
    });
    let [a, b] = remesher.mesh.ends(edges[0]);
    let (point, along) = (middle(a, b), usize::from(a.point[0] == b.point[0]));
    let new = edges.map(|edge| {
        let mut vertex: Vertex = *remesher.mesh.ends(edge)[0];
        vertex.point[along] = point[along];
        remesher.placed(vertex, vertex.point, edge)
    });
    (0..2).all(|side| remesher.may_split(edges[side], &new[side])).then(|| Twins {
        vertices: [0, 1].map(|side| remesher.mesh.split(edges[side], new[side])),
        is_removable: true,
    })
}

fn merge(remesher: &mut Remesher, removed: Twins, target: Twins) -> bool {
    let fans = removed.vertices.map(|vertex| fan_of(remesher, vertex));
    let may_merge = |side: usize| {
        remesher.may_merge(&fans[side], target.vertices[side], &remesher.mesh.vertices[target.vertices[side]])
    };
    let is_possible = removed.is_removable && may_merge(0) && may_merge(1);
    if is_possible {
        (0..2).for_each(|side| remesher.mesh.collapse(&fans[side], target.vertices[side]));
    }
    is_possible
}
