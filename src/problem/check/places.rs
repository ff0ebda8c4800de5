//! The goals' points, the point sources, the probes and a part of each line must lie in the domain.

use crate::adapt::Task;
use crate::mesh::{Locator, Mesh, Point, distance_squared, dot, locate, number_text};
use crate::{Error, Result};

pub fn check(Task { mesh, law, goals, probes, lines, .. }: &Task) -> Result<()> {
    for goal in goals {
        if let Some(at) = &goal.at
            && locate(mesh, at).is_none()
            && distance_to_boundary(mesh, at) >= goal.radius
        {
            return Err(outside(format!("{}.at", goal.path), mesh, at));
        }
    }
    for source in law.fields.iter().flat_map(|field| &field.point_sources) {
        let at = source.at;
        if locate(mesh, &at).is_none() {
            return Err(outside(format!("{}.at", source.path), mesh, &at));
        }
        let is_singular = mesh.dimension > 1 || law.weight.value(&at, 0.0, 0.0) == 0.0;
        if let Some(goal) = goals.iter().find(|goal| is_singular && goal.at == Some(at) && goal.radius == 0.0)
        {
            let message =
                format!("u is infinite at `{}`; move the point, or give it a `radius`", source.path);
            return Err(Error::input(format!("{}.at", goal.path), message));
        }
    }
    let Some(locator) = (probes.len() + lines.len() > 0).then(|| Locator::new(mesh)) else { return Ok(()) };
    let is_outside = |point: &Point| locator.locate(mesh, point).is_none();
    if let Some(index) = probes.iter().position(is_outside) {
        return Err(outside(format!("probes[{index}]"), mesh, &probes[index]));
    }
    match lines.iter().position(|line| line.iter().all(is_outside)) {
        Some(index) => Err(outside(format!("lines[{index}]"), mesh, &lines[index][0])),
        None => Ok(()),
    }
}

fn outside(path: String, mesh: &Mesh, point: &Point) -> Error {
    let bounds = mesh.true_bounds();
    let is_within_bounds = (0..3).all(|axis| (bounds[0][axis]..=bounds[1][axis]).contains(&point[axis]));
    let [low, high] = bounds.map(|corner| mesh.point_text(&corner));
    let (point, distance) = (mesh.point_text(point), number_text(distance_to_boundary(mesh, point)));
    if is_within_bounds {
        let message = format!("{point} is {distance} outside the domain, in a hole or a bay; move it inside");
        return Error::input(path, message);
    }
    Error::input(
        path,
        format!(
            "{point} is {distance} outside the domain, which reaches from {low} to {high}; move it inside"
        ),
    )
}

fn distance_to_boundary(mesh: &Mesh, point: &Point) -> f64 {
    let dimension = mesh.dimension;
    let mut least = f64::INFINITY;
    for (cell, facet, _) in mesh.boundary_facets() {
        let simplex = mesh.simplex(cell);
        if let Some(chart) = mesh.chart(cell) {
            let [from, to, _] = simplex.facet_vertices(facet);
            let along = |step: u8| {
                chart.image(&std::array::from_fn(|i| from[i] + f64::from(step) / 255.0 * (to[i] - from[i])))
            };
            least =
                (0..255).map(|step| to_segment(point, &along(step), &along(step + 1))).fold(least, f64::min);
            continue;
        }
        let (normal, vertices) = (simplex.gradients[facet], simplex.facet_vertices(facet));
        // The nearest point of a facet is the foot of the perpendicular, or else lies on an edge.
        let height = simplex.barycentric(point)[facet] / dot(&normal, &normal);
        let foot = std::array::from_fn(|axis| point[axis] - height * normal[axis]);
        if simplex.barycentric(&foot).iter().enumerate().all(|(index, &share)| index == facet || share >= 0.0)
        {
            least = least.min(distance_squared(&foot, point));
        }
        for corner in (0..dimension).filter(|_| dimension > 1) {
            least = least.min(to_segment(point, &vertices[corner], &vertices[(corner + 1) % dimension]));
        }
    }
    least.sqrt()
}

/// The square of the distance.
fn to_segment(point: &Point, from: &Point, to: &Point) -> f64 {
    let [edge, offset] = [to, point].map(|end| std::array::from_fn::<_, 3, _>(|axis| end[axis] - from[axis]));
    let share = (dot(&edge, &offset) / dot(&edge, &edge)).clamp(0.0, 1.0);
    distance_squared(&edge.map(|part| share * part), &offset)
}
