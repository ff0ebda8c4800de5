//! The error around each vertex of a window's mesh: its best shape from the solutions, and its size from the indicators.

use super::homogeneous::{Homogeneous, Stretch, best_stretch};
use super::recovery::Recovery;
use crate::adapt::slab::Slab;
use crate::fem::Space;
use crate::mesh::remesh::{Metric, SymmetricTensor, implied_metrics};
use crate::mesh::{Mesh, Point};

/// How many slabs of a window give their directions to a vertex.
const DRAWS: f64 = 4.0;

/// In one cycle, the aspect ratio changes by at most this factor.
const MOST_STRETCH: f64 = 20.0;

pub struct VertexModel {
    /// The metric that the present cells fit.
    present: Metric,
    /// In the coordinates of `present.lengths()`.
    pub stretch: Stretch,
    /// The interpolation error as a share of the solution's variation around the vertex.
    pub roughness: f64,
    /// The vertex's share of the cells, a third of each one around it.
    pub cells: f64,
    /// Its share of the indicators, over all slabs.
    pub error: f64,
}

pub fn vertex_models(mesh: &Mesh, space: &Space, slabs: &[Slab], with_dual: bool) -> Vec<VertexModel> {
    let ranges_of = |slab: &Slab| {
        let fields = slab.solution.stages.iter().cycle().zip(&slab.dual);
        fields
            .map(|(stages, dual)| [range(stages.iter().copied()), range(dual.iter().map(|&z| f64::from(z)))])
            .collect()
    };
    let ranges: Vec<Vec<[f64; 2]>> = slabs.iter().map(ranges_of).collect();
    let open = mesh.is_periodic().then(|| Space::cut_open(mesh, space.element.degree));
    let mut recovery = Recovery::new(mesh, open.as_ref().unwrap_or(space));
    if open.is_some() {
        recovery.read_from(space);
    }
    let (mut errors, mut forms) = (Vec::new(), Vec::new());
    let (metrics, counts) = implied_metrics(mesh);
    let local = |(vertex, (present, count)): (usize, (Metric, f64))| {
        let around = |slab: &Slab| {
            recovery.stars.cells_at(vertex).map(|cell| slab.cell_priority(cell) / 3.0).sum::<f64>()
        };
        errors.clear();
        errors.extend(slabs.iter().map(around));
        let error: f64 = errors.iter().sum();
        let ([short, long], [x, y]) = present.lengths();
        recovery.centre_on(vertex, &[[x / short, y / short], [-y / long, x / long]]);
        forms.clear();
        // Slabs are drawn in proportion to their error at this vertex.
        let (mut below, mut drawn, mut roughness) = (0.0, 0.0, 0.0);
        for (index, slab) in slabs.iter().enumerate() {
            below += if error > 0.0 { errors[index] / error } else { 1.0 / slabs.len() as f64 };
            let share = (below * DRAWS).round() / DRAWS - drawn;
            if share > 0.0 {
                drawn += share;
                roughness +=
                    share * add_forms(&mut recovery, slab, &ranges[index], with_dual, share, &mut forms);
            }
        }
        VertexModel {
            present,
            stretch: best_stretch(&forms, MOST_STRETCH),
            roughness,
            cells: count / 3.0,
            error,
        }
    };
    metrics.into_iter().zip(counts).enumerate().map(local).collect()
}

fn range(values: impl Iterator<Item = f64>) -> f64 {
    let (low, high) =
        values.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), x| (low.min(x), high.max(x)));
    (high - low).max(1e-6 * high.abs()).max(f64::MIN_POSITIVE)
}

/// Adds the interpolation errors of a slab's stages and of its dual solution, scaled so that their squares add up
/// to `share`, and returns their roughness. Each has a say in proportion to its size against the function's range.
fn add_forms(
    recovery: &mut Recovery,
    slab: &Slab,
    ranges: &[[f64; 2]],
    with_dual: bool,
    share: f64,
    forms: &mut Vec<Homogeneous>,
) -> f64 {
    let first = forms.len();
    let (mut total, mut roughness) = (0.0, 0.0);
    let mut add = |(form, variation): (Homogeneous, f64), weight: f64| {
        let size = form.moments().trace().sqrt();
        if size > 1e-12 {
            let say = weight * size;
            forms.push(form.scaled(say.sqrt() / size));
            (total, roughness) = (total + say, roughness + say * size / variation);
        }
    };
    // A field of lower degree has other nodes, and follows the shapes of the rest.
    let fields = slab
        .solution
        .stages
        .iter()
        .cycle()
        .zip(&slab.dual)
        .zip(ranges)
        .filter(|((_, dual), _)| dual.len() == slab.dofs);
    for ((stages, dual), ranges) in fields {
        let stages = stages.chunks_exact(slab.dofs);
        if with_dual {
            add(recovery.leading_form(&|node| f64::from(dual[node]) / ranges[1]), stages.len() as f64);
        }
        stages.for_each(|stage| add(recovery.leading_form(&|node| stage[node] / ranges[0]), 1.0));
    }
    forms[first..].iter_mut().for_each(|form| *form = form.scaled((share / total).sqrt()));
    if total > 0.0 { roughness / total } else { 0.0 }
}

impl VertexModel {
    /// The shortest and the longest edge, and the direction of the shortest, after the present cells are scaled by
    /// these factors along and across the stretch's axis.
    pub fn lengths(&self, factors: [f64; 2]) -> ([f64; 2], Point<2>) {
        let ([short, long], [x, y]) = self.present.lengths();
        let size = self.present.size;
        let edge = |[p, q]: Point<2>| {
            SymmetricTensor::outer(&[
                (x * short * p - y * long * q) / size,
                (y * short * p + x * long * q) / size,
            ])
        };
        let [p, q] = self.stretch.axis;
        let cell = edge([p, q]) * factors[0].powi(2) + edge([-q, p]) * factors[1].powi(2);
        let ([square, _], axis) = cell.adjugate().principal();
        ([size * factors[0] * factors[1] / square.sqrt(), size * square.sqrt()], axis)
    }
}
