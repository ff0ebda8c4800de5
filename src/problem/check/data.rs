//! The data must be numbers, and meet the requirements of the law.

use super::samples::{
    BoundaryFacet, Place, affordable, near_corner, place, scattered, spread, times, values,
};
use crate::adapt::{Task, Time};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::mesh::{Mesh, number_text};
use crate::physics::{Condition, Stored, Transport};
use crate::problem::Compiled;
use crate::{Error, Result};

const MOST_CELLS: usize = 2000;

pub fn check_interior(Task { mesh, law, time, goals, .. }: &Task) -> Result<()> {
    let try_formula =
        |formula: &NamedExpr, time| first_negative(mesh, formula, &interior_points(mesh, formula), time);
    for field in &law.fields {
        for requirement in &field.requirements {
            if let Some(place) = try_formula(&requirement.formula, *time)? {
                return Err(Error::input(
                    &requirement.formula.path,
                    format!("{} {place}", requirement.complaint),
                ));
            }
        }
        field.point_sources.iter().try_for_each(|source| try_formula(&source.rate, *time).map(drop))?;
        field.exact.iter().try_for_each(|exact| try_formula(exact, *time).map(drop))?;
        for coefficient in field.coefficients.iter() {
            try_formula(coefficient, *time)
                .map_err(|error| derived(error, "source", "the source that is derived from it"))?;
        }
        if time.is_some() {
            try_formula(&field.initial, None)
                .map_err(|error| derived(error, "initial", "at t = 0, as the initial value"))?;
            check_bounds(&field.initial, field.bounds, &|own| try_formula(own, None))?;
        }
    }
    for goal in goals.iter().filter(|goal| {
        goal.part.is_none() && goal.at.is_none() && !goal.integrand().expr.depends_on(Variable::Time)
    }) {
        try_formula(&goal.integrand(), None)?;
    }
    Ok(())
}

/// Data may pass a bound by rounding, as sin(πx) does at x = 1.
fn check_bounds(
    data: &NamedExpr,
    bounds: [f64; 2],
    first_negative: &dyn Fn(&NamedExpr) -> Result<Option<String>>,
) -> Result<()> {
    let slack =
        1e-12 * bounds.iter().filter(|end| end.is_finite()).fold(1.0, |size: f64, end| size.max(end.abs()));
    for (end, inwards) in bounds.into_iter().zip([1.0, -1.0]).filter(|side| side.0.is_finite()) {
        let room = Expr::constant(inwards) * (&data.expr - Expr::constant(end - inwards * slack));
        if let Some(place) = first_negative(&data.with(room))? {
            let (end, place) = (number_text(end), place.trim_start_matches('-'));
            let message = format!("passes the bound {end} by {place}; change the data, or widen `bounds`");
            return Err(Error::input(&data.path, message));
        }
    }
    Ok(())
}

/// A capacity of zero would pass as not negative.
pub fn check_capacity(mesh: &Mesh, equation: &Transport) -> Result<()> {
    let Stored::Capacity(capacity) = &equation.stored else { return Ok(()) };
    check_not_zero(mesh, capacity)
}

pub fn check_not_zero(mesh: &Mesh, formula: &NamedExpr) -> Result<()> {
    let points = interior_points(mesh, formula);
    let Some(index) = values(mesh, formula, &points, 0.0)?.iter().position(|&value| value == 0.0) else {
        return Ok(());
    };
    Err(Error::input(
        &formula.path,
        format!("must be positive, but is 0 at {}", mesh.point_text(&points[index].0)),
    ))
}

/// Says so if the fault is not in the exact solution itself, but in what was made of it.
fn derived(error: Error, own_field: &str, role: &str) -> Error {
    match error {
        Error::Input { field, message, .. } if field.ends_with("exact") => {
            Error::input(field, format!("{role}: {message}. You can also give `{own_field}` yourself"))
        }
        other => other,
    }
}

pub fn interior_points(mesh: &Mesh, field: &NamedExpr) -> Vec<Place> {
    let dimension = mesh.dimension;
    let most =
        if field.expr.varies_in_space() { (affordable(field) / (dimension + 2)).min(MOST_CELLS) } else { 1 };
    let mut points = Vec::new();
    let mut seen = rustc_hash::FxHashSet::default();
    let by_region = 0..if field.expr.depends_on(Variable::Region) { mesh.cell_count() } else { 0 };
    for cell in
        spread(mesh.cell_count(), most).chain(by_region.filter(|&cell| seen.insert(mesh.region(cell))))
    {
        let simplex = mesh.simplex(cell);
        let vertices = simplex.corners();
        points.push(place(mesh, cell, &scattered(vertices, cell)));
        points.extend((0..=dimension).map(|corner| place(mesh, cell, &near_corner(vertices, corner))));
    }
    points
}

pub fn check_boundary(problem: &mut Compiled, field: usize, facets: &[BoundaryFacet]) -> Result<()> {
    let Compiled { task: Task { mesh, time, .. }, equations, warnings, .. } = problem;
    let boundary = &equations[field].boundary;
    let mut inside = vec![Vec::new(); boundary.len()];
    // A vertex takes its value from the earliest entry among its facets.
    let mut owners = vec![(usize::MAX, 0); mesh.vertices.len()];
    for (index, facet) in facets.iter().enumerate() {
        let Some(entry) = facet.entry else { continue };
        inside[entry].push(place(mesh, facet.cell, &scattered(&facet.vertices(mesh), index)));
        if matches!(boundary[entry].condition, Condition::Value(_)) {
            for (_, &vertex) in
                mesh.cell(facet.cell).iter().enumerate().filter(|corner| corner.0 != facet.opposite)
            {
                owners[vertex as usize] = owners[vertex as usize].min((entry, mesh.region(facet.cell)));
            }
        }
    }
    for (vertex, (owner, region)) in mesh.vertices.iter().zip(owners).filter(|pair| pair.1.0 != usize::MAX) {
        inside[owner].push((*vertex, region));
    }

    for (entry, points) in boundary.iter().zip(inside) {
        let try_field = |field: &NamedExpr| {
            let most = (affordable(field) / boundary.len()).max(4);
            first_negative(
                mesh,
                field,
                &spread(points.len(), most).map(|index| points[index]).collect::<Vec<_>>(),
                *time,
            )
        };
        if let Condition::Value(value) | Condition::Inflow(value) = &entry.condition {
            check_bounds(value, equations[field].bounds, &try_field)?;
        }
        match &entry.condition {
            Condition::Value(field)
            | Condition::Flux(field)
            | Condition::TotalFlux(field)
            | Condition::Inflow(field) => drop(try_field(field)?),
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
fn first_negative(
    mesh: &Mesh,
    field: &NamedExpr,
    points: &[Place],
    time: Option<Time>,
) -> Result<Option<String>> {
    // Nothing is known yet of the values that the fields take.
    if field.expr.depends_on_fields() {
        return Ok(None);
    }
    let mut found = None;
    for now in times(field, time) {
        let values = values(mesh, field, points, now)?;
        found = found.or_else(|| {
            values.iter().position(|&value| value < 0.0).map(|index| (values[index], points[index].0, now))
        });
    }
    Ok(found.map(|(value, point, now)| {
        let place = if field.expr.varies_in_space() {
            format!(" at {}", mesh.point_text(&point))
        } else {
            String::new()
        };
        let time = if now > 0.0 { format!(" when t = {}", number_text(now)) } else { String::new() };
        format!("{}{place}{time}", number_text(value))
    }))
}
