//! The data must be numbers, and meet the requirements of the law.

use super::samples::{BoundaryFacet, affordable, near_corner, scattered, spread, times, values};
use crate::adapt::{Task, Time};
use crate::formula::{NamedExpr, Variable};
use crate::mesh::{Mesh, Point, number_text, point_text};
use crate::physics::Condition;
use crate::problem::Compiled;
use crate::{Error, Result};

const MOST_CELLS: usize = 2000;

pub fn check_interior<const D: usize>(Task { mesh, law, time, goal, .. }: &Task<D>) -> Result<()> {
    // Nothing is known yet of the values that the fields take.
    let try_formula = |formula: &NamedExpr, time| match formula.expr.depends_on_fields() {
        true => Ok(None),
        false => first_negative(formula, &interior_points(mesh, formula), time),
    };
    for field in &law.fields {
        for requirement in &field.requirements {
            if let Some(place) = try_formula(&requirement.formula, *time)? {
                return Err(Error::input(
                    &requirement.formula.path,
                    format!("{} {place}", requirement.complaint),
                ));
            }
        }
        field.exact.iter().try_for_each(|exact| try_formula(exact, *time).map(drop))?;
        for coefficient in field.coefficients.iter() {
            try_formula(coefficient, *time)
                .map_err(|error| derived(error, "source", "the source that is derived from it"))?;
        }
        if time.is_some() {
            try_formula(&field.initial, None)
                .map_err(|error| derived(error, "initial", "at t = 0, as the initial value"))?;
        }
    }
    if goal.part.is_none() && !goal.integrand().expr.depends_on(Variable::Time) {
        try_formula(&goal.integrand(), None)?;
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
    let Compiled { task: Task { mesh, time, .. }, equation, warnings, .. } = problem;
    let boundary = &equation.boundary;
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
