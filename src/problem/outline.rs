//! From the shapes of an outline and its holes to a mesh.

use std::f64::consts::TAU;

use super::context::Context;
use super::domain::{check_cells, check_scale, corners};
use super::file::{DomainSpec, ShapeSpec};
use super::limits::MAX_OUTLINE_VERTICES;
use crate::mesh::{
    Drawing, Figure, Label, MAX_CELLS, Mesh, NamedBoundary, NamedMesh, OutlineFault, Point, SIDE_NAMES,
    outline_mesh, point_text,
};
use crate::{Error, Result};

const DEFAULT_SIDES: usize = 64;

/// The labels of a box's edges, counterclockwise from its lowest corner, as in a box domain.
const BOX_LABELS: [Label; 4] = [3, 2, 4, 1];

pub fn mesh(spec: &DomainSpec, context: &Context) -> Result<NamedMesh<2>> {
    let (mut rings, mut names) = (Vec::new(), Vec::new());
    let mut room = MAX_OUTLINE_VERTICES;
    for (index, shape) in spec.outline.iter().chain(spec.holes.iter().flatten()).enumerate() {
        let vertices = vertices(&path(index), shape, room, context)?;
        room -= vertices.len();
        let mut labels = vec![(BOX_LABELS.len() + 1 + index) as Label];
        if index == 0 && shape.corners.is_some() {
            labels = BOX_LABELS.to_vec();
            names.extend(
                (1..).zip(&SIDE_NAMES[..4]).map(|(label, name)| NamedBoundary::new(name, vec![label])),
            );
        }
        rings.push(Figure::Polygon(vertices.into_iter().zip(labels.iter().copied().cycle()).collect()));
        let name = shape.name.as_deref().map(str::trim).filter(|name| !name.is_empty());
        names.extend(name.map(|name| NamedBoundary::new(name, labels)));
    }
    let size = spec.size.as_ref().map(|size| context.positive("domain.size", size)).transpose()?;
    let mesh = outline_mesh(&Drawing { boundaries: rings, size, ..Drawing::default() }).map_err(explain)?;
    check_cells("domain.outline", &mesh)?;
    Ok(NamedMesh { mesh, names, warnings: Vec::new() })
}

fn path(ring: usize) -> String {
    if ring == 0 { "domain.outline".into() } else { format!("domain.holes[{}]", ring - 1) }
}

/// A shape's vertices, if they are at least 3 and fit in `room`.
fn vertices(path: &str, shape: &ShapeSpec, room: usize, context: &Context) -> Result<Vec<Point<2>>> {
    let field = |name: &str| format!("{path}.{name}");
    let check_count = |name: &str, count: usize| match count {
        ..3 => Err(Error::input(field(name), "a shape needs at least 3 vertices")),
        _ if count > room => {
            let message = format!(
                "outline and holes may have {MAX_OUTLINE_VERTICES} vertices in all; use fewer, or a Gmsh mesh"
            );
            Err(Error::input(field(name), message))
        }
        _ => Ok(count),
    };
    if shape.circle.is_none() && (shape.radius.is_some() || shape.sides.is_some()) {
        let name = if shape.radius.is_some() { "radius" } else { "sides" };
        return Err(Error::input(field(name), "belongs with `circle`; remove it"));
    }
    let vertices: Vec<Point<2>> = match (&shape.corners, &shape.polygon, &shape.circle) {
        (Some(given), None, None) => {
            check_count("box", 4)?;
            let [low, high] = corners(&field("box"), given, context)?;
            vec![low, [high[0], low[1]], high, [low[0], high[1]]]
        }
        (None, Some(points), None) => {
            let vertex = |index: usize| context.point(&format!("{path}.polygon[{index}]"), &points[index]);
            (0..check_count("polygon", points.len())?).map(vertex).collect::<Result<_>>()?
        }
        (None, None, Some(centre)) => {
            let centre: Point<2> = context.point(&field("circle"), centre)?;
            let missing = || Error::input(field("radius"), "is missing; add it, as in \"radius\": 1");
            let radius = context.positive(&field("radius"), shape.radius.as_ref().ok_or_else(missing)?)?;
            let sides = check_count("sides", shape.sides.unwrap_or(DEFAULT_SIDES))?;
            let vertex = |index: usize| {
                let angle = TAU * index as f64 / sides as f64;
                // Vertices at right angles lie exactly level with the centre.
                let direction =
                    [angle.cos(), angle.sin()].map(|part| if part.abs() < 1e-15 { 0.0 } else { part });
                [0, 1].map(|axis| centre[axis] + radius * direction[axis])
            };
            (0..sides).map(vertex).collect()
        }
        _ => return Err(Error::input(path, "needs exactly one of `box`, `polygon` and `circle`")),
    };
    let cloud = Mesh { vertices, ..Mesh::default() };
    check_scale(path, cloud.bounds().as_flattened())?;
    Ok(cloud.vertices)
}

fn explain(fault: OutlineFault) -> Error {
    let (ring, message) = match fault {
        OutlineFault::TooManyCells => {
            let message = format!(
                "makes more than {MAX_CELLS} cells; start coarse, since the run refines where it must"
            );
            return Error::input("domain.size", message);
        }
        OutlineFault::Crowded { near } => {
            let message = format!("shapes run too close together near {}; move them apart", point_text(&near));
            return Error::input("domain", message);
        }
        OutlineFault::NoArea { figure: ring } => {
            (ring, "encloses no area, or next to none; give 3 or more vertices that are well apart and not in a line".into())
        }
        OutlineFault::Outside { figure: ring } => {
            (ring, "a hole must lie inside the outline and outside every other hole; move it".into())
        }
        OutlineFault::Meets { figure: ring, other, near } => {
            let (what, remedy) = match other {
                _ if other == ring => ("itself".into(), "list the vertices in their order round the shape"),
                0 => ("the outline".into(), "move it, or draw the notch into the outline as a polygon"),
                _ => (path(other), "move it, or join the two in one polygon"),
            };
            (ring, format!("crosses or touches {what} at {}; {remedy}", point_text(&near)))
        }
    };
    Error::input(path(ring), message)
}
