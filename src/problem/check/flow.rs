//! A computed flow must exist, and be the only one.

use super::samples::facets;
use super::uniqueness::pieces;
use crate::adapt::Task;
use crate::fem::{CellValues, Integrator, Rules};
use crate::formula::{Derivative, Expr, NamedExpr, Variable};
use crate::law::{BoundaryCondition, BoundaryLaw, FlowFields, Law, Vector};
use crate::mesh::{AXIS, Label, Mesh, number_text};
use crate::physics::BoundaryEntry;
use crate::sort::sort_by;
use crate::{Error, Result};
use std::rc::Rc;

/// What enters a closed domain may differ from what leaves it by this share, which the quadrature may have missed.
const IMBALANCE: f64 = 1e-5;
const EXACTNESS: usize = 12;

/// Whether no facet has an entry that gives the pressure. A mesh in several pieces needs one on each.
pub fn pressure_floats(
    mesh: &Mesh,
    entries: &[BoundaryEntry],
    gives_pressure: &dyn Fn(usize) -> bool,
) -> Result<bool> {
    let pieces = pieces(mesh);
    let piece = |cell: usize| pieces[mesh.cell(cell)[0] as usize] as usize;
    let mut is_fixed = vec![false; pieces.len()];
    for facet in facets(mesh, entries).iter().filter(|facet| facet.entry.is_some_and(gives_pressure)) {
        is_fixed[piece(facet.cell)] = true;
    }
    match (0..mesh.cell_count()).find(|&cell| !is_fixed[piece(cell)]) {
        Some(loose) if (0..mesh.cell_count()).any(|cell| piece(cell) != piece(loose)) => {
            let place = mesh.point_text(&mesh.simplex(loose).centroid());
            let message =
                format!("the separate piece of the mesh at {place} needs a `pressure` entry of its own");
            Err(Error::input("flow.boundary", message))
        }
        loose => Ok(loose.is_some()),
    }
}

/// For each axis, the labels of the facets of a slip entry whose normal lies along it.
pub fn slip_sides(mesh: &Mesh, entries: &[BoundaryEntry], entry: usize) -> Result<[Vec<Label>; 3]> {
    let mut sides: [Vec<Label>; 3] = Default::default();
    for facet in facets(mesh, entries).iter().filter(|facet| facet.entry == Some(entry)) {
        let (ends, slack) = (facet.vertices(mesh), 1e-9 * mesh.simplex(facet.cell).diameter());
        let is_level =
            |&axis: &usize| ends.iter().all(|end| (end[axis] - facet.midpoint[axis]).abs() <= slack);
        let refuse = |fault: &str| {
            let message = format!("the boundary at {} {fault}", mesh.point_text(&facet.midpoint));
            Err(Error::input(format!("flow.boundary[{entry}].slip"), message))
        };
        let Some(axis) = (0..mesh.dimension).find(is_level) else {
            return refuse(
                "does not run straight along x or y, as slip needs; turn the domain, or leave it a wall",
            );
        };
        if !sides[axis].contains(&facet.label) {
            if sides.iter().any(|side| side.contains(&facet.label)) {
                return refuse(
                    "has turned a corner under one name; give each side its own entry, with `where`",
                );
            }
            sides[axis].push(facet.label);
        }
    }
    Ok(sides)
}

pub fn check(Task { mesh, law, .. }: &Task) -> Result<()> {
    let Some(flow) = &law.flow else { return Ok(()) };
    for (field, name) in (flow.first..flow.pressure).zip(["vx", "vy"]) {
        let own = &law.fields[field];
        let is_held = |(cell, facet, _)| {
            let entry = own.boundary.iter().find(|entry| entry.part.has_facet(mesh, cell, facet));
            entry.is_some_and(|entry| entry.value().is_some())
        };
        let value = Variable::Field(field, Derivative::Value);
        if !mesh.boundary_facets().any(is_held)
            && !own.coefficients[field - flow.first].expr.depends_on(value)
        {
            let message = format!(
                "nothing holds the flow, so any constant can be added to {name}; add a wall or a `velocity`"
            );
            return Err(Error::input("flow.boundary", message));
        }
    }
    if !flow.floats {
        return Ok(());
    }
    let [entering, leaving] = throughput(mesh, law, flow)?;
    if (entering - leaving).abs() <= IMBALANCE * (entering + leaving) {
        return Ok(());
    }
    let message = format!(
        "the flow enters at a rate of {} and leaves at {}; balance the two, or give an open side a `pressure`",
        number_text(entering),
        number_text(leaving)
    );
    Err(Error::input("flow.boundary", message))
}

/// The rates at which the data feed and drain a domain that has no open side.
fn throughput(mesh: &Mesh, law: &Law, flow: &FlowFields) -> Result<[f64; 2]> {
    let dimension = mesh.dimension;
    let (mut rates, mut values, mut scale) = ([0.0; 2], Vec::new(), 0.0);
    let mut add = |rate: NamedExpr, places: &mut dyn Iterator<Item = (usize, Option<usize>)>| -> Result<()> {
        let integrator = Rc::new(Integrator::new(&[rate]));
        let rules = Rules::new(dimension, EXACTNESS, Some(integrator.clone()));
        let mut cell = CellValues::new(mesh, &rules);
        for (number, facet) in places {
            cell.move_to(mesh, number, facet);
            cell.choose_rule(&rules, 0.0);
            cell.evaluate_with(integrator.program(), &[], &mut values)?;
            for (rate, sign) in rates.iter_mut().zip([1.0, -1.0]) {
                *rate += cell.integral(values.iter().map(|value| (sign * value).max(0.0)));
            }
            // A wall that slides along itself feeds nothing but rounding errors.
            let sliding =
                (flow.first..flow.pressure).map(|field| &law.fields[field].boundary).flat_map(|entries| {
                    let entry = facet
                        .and_then(|own| entries.iter().find(|entry| entry.part.has_facet(mesh, number, own)));
                    let midpoint = mesh.facet_midpoint(number, facet?);
                    Some(law.weighted(entry?.value()?).expr.value(&midpoint, cell.site, 0.0).abs())
                });
            scale += cell.measure * sliding.filter(|speed| speed.is_finite()).sum::<f64>();
        }
        Ok(())
    };
    let source = law.fields[flow.pressure].load();
    if !source.expr.is_zero() {
        add(source, &mut (0..mesh.cell_count()).map(|cell| (cell, None)))?;
    }
    let mut on_boundary: Vec<_> = mesh.boundary_facets().filter(|facet| facet.2 != AXIS).collect();
    sort_by(&mut on_boundary, |a, b| a.2.cmp(&b.2));
    for own in on_boundary.chunk_by(|a, b| a.2 == b.2) {
        let given = |field: usize| given_on(&law.fields[field].boundary, own[0].2);
        let rate = match flow.fluid {
            Some(_) => {
                -(&law.weight
                    * Vector::from_fn(dimension, |axis| given(flow.first + axis))
                        .dot(&Vector::normal(dimension)))
            }
            None => given(flow.pressure),
        };
        add(NamedExpr::new("flow.boundary", rate), &mut own.iter().map(|facet| (facet.0, Some(facet.1))))?;
    }
    Ok(if rates[0] + rates[1] <= 1e-9 * scale { [0.0; 2] } else { rates })
}

/// The value or the influx that the first matching entry gives at each point of the facets with a label.
fn given_on(entries: &[BoundaryLaw], label: Label) -> Expr {
    entries.iter().rev().filter(|entry| entry.part.has_label(label)).fold(Expr::zero(), |later, entry| {
        let (BoundaryCondition::Value(own) | BoundaryCondition::Influx(own)) = &entry.condition;
        match &entry.part.condition {
            Some(condition) => Expr::select(condition.expr.clone(), own.expr.clone(), later),
            None => own.expr.clone(),
        }
    })
}
