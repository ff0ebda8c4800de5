//! The data must be numbers, and the diffusion must not be negative.

use super::samples::{BoundaryFacet, affordable, near_corner, scattered, spread, times, values};
use crate::formula::{NamedExpr, Variable};
use crate::mesh::{Mesh, Point, number_text, point_text};
use crate::problem::{Compiled, Condition, Quantity, Time};
use crate::{Error, Result};

const MOST_CELLS: usize = 2000;

pub fn check_interior<const D: usize>(problem: &Compiled<D>) -> Result<()> {
    let Compiled { mesh, equation, time, .. } = problem;
    let try_field = |field: &NamedExpr, time| first_negative(field, &interior_points(mesh, field), time);
    if let Some(place) = try_field(&equation.diffusion, *time)? {
        return Err(Error::input("diffusion", format!("must not be negative, but is {place}")));
    }
    // Nothing is known yet of the values that u takes.
    let reaction = Some(&equation.reaction).filter(|field| !field.expr.depends_on(Variable::U));
    for field in equation.velocity.iter().chain([&equation.decay]).chain(reaction).chain(&equation.exact) {
        try_field(field, *time)?;
    }
    try_field(&equation.source, *time)
        .map_err(|error| derived(error, "source", "the source that is derived from it"))?;
    if time.is_some() {
        try_field(&equation.initial, None)
            .map_err(|error| derived(error, "initial", "at t = 0, as the initial value"))?;
    }
    if let Quantity::Integral { of, on: None } = &problem.goal.quantity
        && !of.expr.depends_on(Variable::U)
        && !of.expr.depends_on(Variable::Time)
    {
        try_field(of, None)?;
    }
    Ok(())
}

/// Says so if the fault is not in the exact solution itself, but in what was made of it.
fn derived(error: Error, own_field: &str, role: &str) -> Error {
    match error {
        Error::Input { field, message, .. } if field == "exact" => {
            Error::input(field, format!("{role}: {message}. You can also give `{own_field}` yourself"))
        }
        other => other,
    }
}

fn interior_points<const D: usize>(mesh: &Mesh<D>, field: &NamedExpr) -> Vec<Point<D>> {
    let most = if field.expr.varies_in_space() { (affordable(field) / (D + 2)).min(MOST_CELLS) } else { 1 };
    let mut points = Vec::new();
    for cell in spread(mesh.cell_count(), most) {
        let vertices = &mesh.simplex(cell).vertices[..=D];
        points.push(scattered(vertices, cell));
        points.extend((0..=D).map(|corner| near_corner(vertices, corner)));
    }
    points
}

pub fn check_boundary<const D: usize>(problem: &mut Compiled<D>, facets: &[BoundaryFacet<D>]) -> Result<()> {
    let Compiled { mesh, boundary, time, warnings, .. } = problem;
    let mut inside = vec![Vec::new(); boundary.len()];
    // A vertex takes its value from the earliest entry among its facets.
    let mut owners = vec![usize::MAX; mesh.vertices.len()];
    for (index, facet) in facets.iter().enumerate() {
        let Some(entry) = facet.entry else { continue };
        inside[entry].push(scattered(&facet.vertices(mesh), index));
        if matches!(boundary[entry].condition, Condition::Value(_)) {
            for (_, &vertex) in
                mesh.cell(facet.cell).iter().enumerate().filter(|corner| corner.0 != facet.opposite)
            {
                owners[vertex as usize] = owners[vertex as usize].min(entry);
            }
        }
    }
    for (vertex, owner) in mesh.vertices.iter().zip(owners).filter(|pair| pair.1 != usize::MAX) {
        inside[owner].push(*vertex);
    }

    for (entry, points) in boundary.iter().zip(inside) {
        let try_field = |field: &NamedExpr| {
            let most = (affordable(field) / boundary.len()).max(4);
            first_negative(
                field,
                &spread(points.len(), most).map(|index| points[index]).collect::<Vec<_>>(),
                *time,
            )
        };
        match &entry.condition {
            Condition::Value(field) | Condition::Flux(field) => drop(try_field(field)?),
            Condition::Transfer { transfer, ambient } => {
                try_field(ambient)?;
                warnings.extend(try_field(transfer)?.map(|place| {
                    format!(
                        "{} is {place}. A negative transfer drives u away from the ambient value.",
                        transfer.path
                    )
                }));
            }
        }
    }
    Ok(())
}

/// Tries a field, and tells its first negative value with the place.
fn first_negative<const D: usize>(
    field: &NamedExpr,
    points: &[Point<D>],
    time: Option<Time>,
) -> Result<Option<String>> {
    let mut found = None;
    for now in times(field, time) {
        let values = values(field, points, now)?;
        found = found.or_else(|| {
            values.iter().position(|&value| value < 0.0).map(|index| (values[index], points[index], now))
        });
    }
    Ok(found.map(|(value, point, now)| {
        let place =
            if field.expr.varies_in_space() { format!(" at {}", point_text(&point)) } else { String::new() };
        let time = if now > 0.0 { format!(" when t = {}", number_text(now)) } else { String::new() };
        format!("{}{place}{time}", number_text(value))
    }))
}
