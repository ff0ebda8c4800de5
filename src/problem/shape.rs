//! From a shape of the problem file to a figure in the plane.

use std::f64::consts::TAU;

use super::context::Context;
use super::domain::{check_scale, corners};
use super::file::ShapeSpec;
use super::limits::MAX_OUTLINE_VERTICES;
use crate::mesh::{Circle, Figure, Label, Point, bounding_box, plane};
use crate::{Error, Result};

const DEFAULT_SIDES: usize = 64;
/// The vertices that a true circle counts as.
const CIRCLE_COST: usize = 16;

/// Reads the shapes of one domain, which share a limit on their vertices.
pub struct ShapeReader<'a> {
    context: &'a Context,
    curved: bool,
    room: usize,
}

/// Refuses a shape that is not exactly one of the three kinds.
pub fn check_kind(path: &str, shape: &ShapeSpec) -> Result<()> {
    let companions = [
        ("radius", shape.radius.is_some() && shape.circle.is_none(), "circle"),
        ("sides", shape.sides.is_some() && shape.circle.is_none(), "circle"),
        ("names", shape.names.is_some() && shape.polygon.is_none(), "polygon"),
    ];
    if let Some((field, _, owner)) = companions.iter().find(|companion| companion.1) {
        return Err(Error::input(format!("{path}.{field}"), format!("belongs with `{owner}`; remove it")));
    }
    match (&shape.corners, &shape.polygon, &shape.circle) {
        (Some(_), None, None) | (None, Some(_), None) | (None, None, Some(_)) => Ok(()),
        _ => Err(Error::input(path, "needs exactly one of `box`, `polygon` and `circle`")),
    }
}

/// The corners of a box, anticlockwise from the lowest.
pub fn rectangle([low, high]: [Point<2>; 2]) -> Vec<Point<2>> {
    vec![low, [high[0], low[1]], high, [low[0], high[1]]]
}

impl<'a> ShapeReader<'a> {
    pub fn new(context: &'a Context, curved: bool) -> Self {
        Self { context, curved, room: MAX_OUTLINE_VERTICES }
    }

    /// The sides take the labels in turn, again and again.
    pub fn figure(&mut self, path: &str, shape: &ShapeSpec, labels: &[Label]) -> Result<Figure> {
        check_kind(path, shape)?;
        let (context, field) = (self.context, |name: &str| format!("{path}.{name}"));
        let vertices = if let Some(given) = &shape.corners {
            self.take_room(&field("box"), 4)?;
            rectangle(corners(&field("box"), given, context)?.each_ref().map(plane))
        } else if let Some(points) = &shape.polygon {
            self.take_room(&field("polygon"), points.len())?;
            let vertex = |index: usize| context.point(&format!("{path}.polygon[{index}]"), &points[index]);
            (0..points.len()).map(|index| Ok(plane(&vertex(index)?))).collect::<Result<_>>()?
        } else {
            let centre =
                plane(&context.point(&field("circle"), shape.circle.as_deref().unwrap_or_default())?);
            let missing = || Error::input(field("radius"), "is missing; add it, as in \"radius\": 1");
            let radius = context.positive(&field("radius"), shape.radius.as_ref().ok_or_else(missing)?)?;
            let circle = Circle { centre, radius };
            if self.curved && shape.sides.is_none() {
                self.take_room(&field("circle"), CIRCLE_COST)?;
                check_scale(
                    path,
                    [-radius, radius].map(|reach| centre.map(|part| part + reach)).as_flattened(),
                )?;
                return Ok(Figure::Circle(circle, labels[0]));
            }
            let sides = shape.sides.unwrap_or(DEFAULT_SIDES);
            self.take_room(&field("sides"), sides)?;
            (0..sides).map(|index| circle.point(TAU * index as f64 / sides as f64)).collect()
        };
        check_scale(path, bounding_box(&vertices).as_flattened())?;
        Ok(Figure::Polygon(vertices.into_iter().zip(labels.iter().copied().cycle()).collect()))
    }

    fn take_room(&mut self, path: &str, count: usize) -> Result<()> {
        if count < 3 {
            return Err(Error::input(path, "a shape needs at least 3 vertices"));
        }
        self.room = self.room.checked_sub(count).ok_or_else(|| {
            let message = format!(
                "outline, holes and regions may have {MAX_OUTLINE_VERTICES} vertices in all; use fewer, or a Gmsh mesh"
            );
            Error::input(path, message)
        })?;
        Ok(())
    }
}
