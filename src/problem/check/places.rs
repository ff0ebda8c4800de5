//! The goal's point and the probes must lie in the domain.

use crate::mesh::{Locator, Mesh, Point, distance_squared, dot, locate, number_text, point_text};
use crate::problem::Compiled;
use crate::{Error, Result};

pub fn check<const D: usize>(Compiled { task, probes, .. }: &Compiled<D>) -> Result<()> {
    let (mesh, radius) = (&task.mesh, &task.goal.radius);
    if let Some(at) = &task.goal.at
        && locate(mesh, at).is_none()
        && distance_to_boundary(mesh, at) >= *radius
    {
        return Err(outside("goal.at".into(), mesh, at));
    }
    let locator = (!probes.is_empty()).then(|| Locator::new(mesh));
    match locator.and_then(|locator| probes.iter().position(|probe| locator.locate(mesh, probe).is_none())) {
        Some(index) => Err(outside(format!("probes[{index}]"), mesh, &probes[index])),
        None => Ok(()),
    }
}

fn outside<const D: usize>(path: String, mesh: &Mesh<D>, point: &Point<D>) -> Error {
    let [low, high] = mesh.bounds().map(|corner| point_text(&corner));
    let (point, distance) = (point_text(point), number_text(distance_to_boundary(mesh, point)));
    Error::input(
        path,
        format!(
            "{point} is {distance} outside the domain, which reaches from {low} to {high}; move it inside"
        ),
    )
}

fn distance_to_boundary<const D: usize>(mesh: &Mesh<D>, point: &Point<D>) -> f64 {
    let mut least = f64::INFINITY;
    for (cell, facet, _) in mesh.boundary_facets() {
        let simplex = mesh.simplex(cell);
        let (normal, vertices) = (simplex.gradients[facet], simplex.facet_vertices(facet));
        // The nearest point of a facet is the foot of the perpendicular, or else lies on an edge.
        let height = simplex.barycentric(point)[facet] / dot(&normal, &normal);
        let foot = std::array::from_fn(|axis| point[axis] - height * normal[axis]);
        if simplex.barycentric(&foot).iter().enumerate().all(|(index, &share)| index == facet || share >= 0.0)
        {
            least = least.min(distance_squared(&foot, point));
        }
        for corner in (0..D).filter(|_| D > 1) {
            let (from, to) = (vertices[corner], vertices[(corner + 1) % D]);
            let [edge, offset] =
                [&to, point].map(|end| std::array::from_fn::<_, D, _>(|axis| end[axis] - from[axis]));
            let share = (dot(&edge, &offset) / dot(&edge, &edge)).clamp(0.0, 1.0);
            least = least.min(distance_squared(&edge.map(|part| share * part), &offset));
        }
    }
    least.sqrt()
}
