//! From the shapes of an outline, its holes and its regions to a mesh.

use super::context::Context;
use super::domain::{block_counts, check_cells, corners, side_names, too_many_cells};
use super::file::{DomainSpec, ShapeSpec};
use super::shape::{ShapeReader, rectangle};
use super::{regions, symmetry};
use crate::mesh::{
    Drawing, Figure, Label, NamedBoundary, NamedMesh, OutlineFault, outline_mesh, plane, point_text,
};
use crate::{Error, Result};

/// The labels of a box's edges, counterclockwise from its lowest corner, as in a box domain.
const BOX_LABELS: [Label; 4] = [3, 2, 4, 1];

/// The mesh of an outline, or of a plane box with regions that its grid cannot follow.
pub fn mesh(spec: &DomainSpec, context: &Context) -> Result<NamedMesh> {
    let mut reader = ShapeReader::new(context, spec.curved == Some(true));
    let [x, y, _] = symmetry::periodic_axes(spec, 2)?;
    let size = spec.size.as_ref().map(|size| context.positive("domain.size", size)).transpose()?;
    let (mut drawing, mut names) = (
        Drawing {
            size,
            matched: [x, y],
            most_cells: Some(context.most_cells),
            cell_share: Some(context.cell_share),
            ..Drawing::default()
        },
        Vec::new(),
    );
    if let Some(given) = &spec.corners {
        let [low, high] = corners("domain.box", given, context)?;
        let lengths = [high[0] - low[0], high[1] - low[1]];
        let blocks: usize = block_counts(spec, context, &lengths)?.iter().product();
        // This makes about as many triangles as the blocks would.
        drawing.size = Some(0.8 * (lengths[0] * lengths[1] / blocks as f64).sqrt());
        drawing.boundaries.push(Figure::Polygon(
            rectangle([plane(&low), plane(&high)]).into_iter().zip(BOX_LABELS).collect(),
        ));
        names = side_names(2);
    }
    let mut next_label = BOX_LABELS.len() as Label + 1;
    for (index, shape) in spec.outline.iter().chain(spec.holes.iter().flatten()).enumerate() {
        let path = path(spec, index);
        let labels = if index == 0 && shape.corners.is_some() {
            names = side_names(2);
            BOX_LABELS.to_vec()
        } else {
            let count = shape.names.as_ref().map_or(1, |names| names.len().max(1));
            (next_label..Label::MAX).take(count).collect()
        };
        let figure = reader.figure(&path, shape, &labels)?;
        check_side_names(&path, shape, &figure)?;
        next_label += labels.len() as Label;
        let sides = shape.names.iter().flatten().zip(&labels).map(|(name, &label)| (name, vec![label]));
        for (name, labels) in sides.chain(shape.name.iter().map(|name| (name, labels.clone()))) {
            names.extend((!name.trim().is_empty()).then(|| NamedBoundary::new(name.trim(), labels)));
        }
        drawing.boundaries.push(figure);
    }
    for (shape, region) in spec.regions.iter().flatten().zip(regions::numbers(spec)) {
        let path = path(spec, drawing.boundaries.len() + drawing.regions.len());
        drawing.regions.push((reader.figure(&path, shape, &[0])?, region));
    }
    let mesh = outline_mesh(&drawing).map_err(|fault| explain(spec, context, fault))?;
    check_cells(&path(spec, 0), &mesh)?;
    Ok(NamedMesh { mesh, names, warnings: Vec::new() })
}

/// Says so if a circle has become a polygon without `curved` having been considered.
pub fn polygon_note(spec: &DomainSpec) -> Option<String> {
    let mut shapes = spec.outline.iter().chain(spec.holes.iter().chain(&spec.regions).flatten());
    (spec.curved.is_none() && shapes.any(|shape| shape.circle.is_some())).then(|| {
        "A circle is taken as a polygon, and the error bar does not cover the difference. For a true circle, \
         set `domain.curved` to true and give no `sides`."
            .into()
    })
}

/// The field of a figure: the outline, then the holes, then the regions.
fn path(spec: &DomainSpec, figure: usize) -> String {
    let holes = spec.holes.as_ref().map_or(0, Vec::len);
    match figure {
        0 if spec.corners.is_some() => "domain.box".into(),
        0 => "domain.outline".into(),
        _ if figure <= holes => format!("domain.holes[{}]", figure - 1),
        _ => format!("domain.regions[{}]", figure - 1 - holes),
    }
}

fn check_side_names(path: &str, shape: &ShapeSpec, figure: &Figure) -> Result<()> {
    let (Some(names), Figure::Polygon(ring)) = (&shape.names, figure) else { return Ok(()) };
    let sides = ring.len() - usize::from(ring[0].0 == ring[ring.len() - 1].0);
    if names.len() == sides {
        return Ok(());
    }
    let message = format!(
        "has {} names for {sides} sides; give one for each, from the first vertex on, and \"\" for a side without one",
        names.len()
    );
    Err(Error::input(format!("{path}.names"), message))
}

fn explain(spec: &DomainSpec, context: &Context, fault: OutlineFault) -> Error {
    let (figure, message) = match fault {
        OutlineFault::TooManyCells => {
            return too_many_cells(if spec.corners.is_some() { "domain.cells" } else { "domain.size" }, context.most_cells);
        }
        OutlineFault::Crowded { near } => {
            let message = format!(
                "the shapes run too close together near {} for a mesh to follow them; move them apart, or let them coincide",
                point_text(&near)
            );
            return Error::input("domain", message);
        }
        OutlineFault::NoArea { figure } => {
            (figure, "encloses no area, or next to none; make it larger, and give a polygon 3 or more vertices that are not in a line".into())
        }
        OutlineFault::Outside { figure } => {
            (figure, "a hole must lie inside the outline and outside every other hole; move it".into())
        }
        OutlineFault::Meets { figure, other, near } => {
            let (what, remedy) = match other {
                _ if other == figure => ("itself".into(), "list the vertices in their order round the shape"),
                0 => ("the outline".into(), "move it, or draw the notch into the outline as a polygon"),
                _ => (path(spec, other), "move it, or join the two in one polygon"),
            };
            (figure, format!("crosses or touches {what} at {}; {remedy}", point_text(&near)))
        }
    };
    Error::input(path(spec, figure), message)
}
