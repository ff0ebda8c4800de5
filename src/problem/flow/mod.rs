//! From the file's `flow` to its fields.

mod company;
mod file;

pub use company::{carries, cell_share, check_law, names, typeset};
pub use file::FlowSpec;

use super::boundary::part;
use super::context::{Context, Uses, add_size};
use super::either::Formula;
use super::file::ProblemFile;
use super::limits::MAX_BOUNDARY_ENTRIES;
use super::{check, coefficients};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::law::{
    BoundaryCondition, BoundaryLaw, BoundaryPart, Field, FlowFields, Fluid, Symmetry, Unknown, Vector,
};
use crate::mesh::{Mesh, NamedBoundary};
use crate::physics::{BoundaryEntry, Condition, Darcy, Diffusion, FluidCondition, NavierStokes};
use crate::{Error, Result};
use file::{FlowBoundarySpec, FlowModel};

pub struct ComputedFlow {
    pub fields: Vec<Field>,
    pub roles: FlowFields,
    /// Its boundary entries, as they are picked and drawn: a given pressure or velocity counts as a value.
    pub outline: Vec<BoundaryEntry>,
}

/// Reads the flow, whose fields are numbered from `first` on, and tells the context what vx and p stand for.
/// May refine the mesh, so that each part of the boundary has a facet.
pub fn read(
    (file, spec): (&ProblemFile, &FlowSpec),
    first: usize,
    context: &mut Context,
    (mesh, names): (&mut Mesh, &[NamedBoundary]),
    warnings: &mut Vec<String>,
) -> Result<ComputedFlow> {
    let dimension = mesh.dimension;
    check_fields(spec, dimension)?;
    let is_darcy = spec.model == FlowModel::Darcy;
    let unknown = |place: usize| Unknown { number: first + place, dimension };
    let pressure = unknown(if is_darcy { 0 } else { dimension });
    let mut darcy = is_darcy.then(|| darcy(spec, context, mesh)).transpose()?;
    let velocity = match &darcy {
        Some(darcy) => darcy.velocity(pressure),
        None => Vector::from_fn(dimension, |axis| unknown(axis).value()),
    };
    context.flow = velocity.0.iter().cloned().chain([pressure.value()]).collect();
    context.has_u = first > 0;

    let (specs, mut total) = (spec.boundary.as_deref().unwrap_or_default(), 0);
    let entry = |(index, own)| entry(&format!("flow.boundary[{index}]"), own, is_darcy, context, names);
    let (outline, conditions): (Vec<_>, Vec<_>) =
        specs.iter().enumerate().map(entry).collect::<Result<_>>()?;
    let mut formulas = conditions.iter().flatten().chain(outline.iter().flat_map(|own| &own.part.condition));
    formulas.try_for_each(|formula| add_size("flow.boundary", formula, &mut total))?;
    check::resolve_parts(mesh, &outline, "flow.boundary", warnings)?;
    let floats = check::pressure_floats(mesh, &outline, &|index| specs[index].pressure.is_some())?;

    let entries = outline.iter().map(|own| own.part.clone()).zip(conditions).zip(specs);
    let (fields, fluid) = if let Some(darcy) = &mut darcy {
        for ((part, mut formulas), own) in entries {
            let kind = if own.flux.is_some() { BoundaryCondition::Influx } else { BoundaryCondition::Value };
            darcy.boundary.push(BoundaryLaw { part, condition: kind(formulas.remove(0)) });
        }
        context.seepage = Some(darcy.boundary.clone());
        (vec![darcy.field(pressure)], None)
    } else {
        let mut model = navier_stokes(file, spec, pressure, context)?;
        for (index, ((part, mut formulas), own)) in entries.enumerate() {
            if own.slip.is_some() {
                for (axis, labels) in check::slip_sides(mesh, &outline, index)?.into_iter().enumerate() {
                    let side = BoundaryPart { labels: Some(labels), ..part.clone() };
                    model.boundary.push((side, FluidCondition::Slip(axis)));
                }
            } else if own.pressure.is_some() {
                model.boundary.push((part, FluidCondition::Open(formulas.remove(0))));
            } else {
                model.boundary.push((part, FluidCondition::Velocity(formulas)));
            }
        }
        (model.fields(first), Some(model.fluid))
    };
    let roles = FlowFields { first, pressure: pressure.number, velocity, fluid, floats };
    Ok(ComputedFlow { fields, roles, outline })
}

/// A field of another model would be ignored.
fn check_fields(spec: &FlowSpec, dimension: usize) -> Result<()> {
    let is_darcy = spec.model == FlowModel::Darcy;
    let (given, takes) = match is_darcy {
        true => (
            vec![
                ("viscosity", spec.viscosity.is_some()),
                ("density", spec.density.is_some()),
                ("force", spec.force.is_some()),
            ],
            "`conductivity` and `source`",
        ),
        false => (
            vec![("conductivity", spec.conductivity.is_some()), ("source", spec.source.is_some())],
            "`viscosity`, `density` and `force`",
        ),
    };
    if let Some((name, _)) = given.iter().find(|field| field.1) {
        let message =
            format!("has no meaning for this model, which takes {takes}; remove it, or change `model`");
        return Err(Error::input(format!("flow.{name}"), message));
    }
    if !is_darcy && dimension != 2 {
        let message =
            "a viscous flow is computed in 2D only, also with axial symmetry; use a 2D domain, or \"darcy\"";
        return Err(Error::input("flow.model", message));
    }
    if spec.boundary.as_ref().is_some_and(|entries| entries.len() > MAX_BOUNDARY_ENTRIES) {
        return Err(Error::input(
            "flow.boundary",
            format!("may have at most {MAX_BOUNDARY_ENTRIES} entries"),
        ));
    }
    Ok(())
}

/// Reads a formula, which may use fields only if `may_use_fields`.
fn steady(
    path: &str,
    formula: Option<&Formula>,
    context: &Context,
    may_use_fields: bool,
) -> Result<NamedExpr> {
    let own = context.field_or_zero(path, formula, Uses::Solution)?;
    if own.expr.depends_on(Variable::Time) {
        return Err(Error::input(
            path,
            "cannot use t, since the flow is steady; write it in the coordinates",
        ));
    }
    if own.expr.depends_on_fields() && !may_use_fields {
        let message =
            "cannot use u, a species or the flow; only `flow.force` may, in a problem without `time`";
        return Err(Error::input(path, message));
    }
    Ok(own)
}

fn vector(
    path: &str,
    given: Option<&[Formula]>,
    context: &Context,
    may_use_fields: bool,
) -> Result<Vec<NamedExpr>> {
    if given.is_some_and(|given| given.len() != 2) {
        return Err(Error::input(path, "needs two components, such as [1, 0]"));
    }
    (0..2)
        .map(|axis| steady(&format!("{path}[{axis}]"), given.map(|own| &own[axis]), context, may_use_fields))
        .collect()
}

/// Without its boundary.
fn darcy(spec: &FlowSpec, context: &Context, mesh: &Mesh) -> Result<Darcy> {
    let dimension = mesh.dimension;
    let path = "flow.conductivity";
    let missing = || Error::input(path, "is missing; add it, as in \"conductivity\": 1");
    let read = |path: &str, formula: &Formula| steady(path, Some(formula), context, false);
    let entries =
        coefficients::tensor(path, spec.conductivity.as_ref().ok_or_else(missing)?, dimension, &read)?;
    let mut diagonal = entries.iter().step_by(if entries.len() > dimension { dimension + 1 } else { 1 });
    diagonal.try_for_each(|own| check::check_not_zero(mesh, own))?;
    Ok(Darcy {
        conductivity: Diffusion { path: path.into(), entries, dispersivity: None },
        source: steady("flow.source", spec.source.as_ref(), context, false)?,
        boundary: Vec::new(),
    })
}

/// Without its boundary.
fn navier_stokes(
    file: &ProblemFile,
    spec: &FlowSpec,
    pressure: Unknown,
    context: &Context,
) -> Result<NavierStokes> {
    let missing = || Error::input("flow.viscosity", "is missing; add it, as in \"viscosity\": 0.001");
    let viscosity = context.positive("flow.viscosity", spec.viscosity.as_ref().ok_or_else(missing)?)?;
    let density = spec.density.as_ref().map_or(Ok(1.0), |own| context.positive("flow.density", own))?;
    let force = vector("flow.force", spec.force.as_deref(), context, context.steady)?;
    let uses_pressure =
        |own: &&NamedExpr| own.expr.field_variables().any(|used| used.field() == Some(pressure.number));
    if let Some(own) = force.iter().find(uses_pressure) {
        return Err(Error::input(&own.path, "cannot use p, since the fluid is incompressible; remove it"));
    }
    Ok(NavierStokes {
        fluid: Fluid { viscosity, density },
        has_inertia: spec.model == FlowModel::NavierStokes,
        is_axial: file.domain.symmetry == Some(Symmetry::Axial),
        force,
        boundary: Vec::new(),
    })
}

/// A boundary entry for the outline, and the formulas of its condition.
fn entry(
    path: &str,
    spec: &FlowBoundarySpec,
    is_darcy: bool,
    context: &Context,
    names: &[NamedBoundary],
) -> Result<(BoundaryEntry, Vec<NamedExpr>)> {
    let scalar =
        |name: &str, formula| Ok(vec![steady(&format!("{path}.{name}"), Some(formula), context, false)?]);
    let formulas = match (&spec.pressure, &spec.flux, &spec.velocity, spec.slip) {
        (Some(pressure), None, None, None) => scalar("pressure", pressure),
        (None, Some(flux), None, None) if is_darcy => scalar("flux", flux),
        (None, None, Some(own), None) if !is_darcy => {
            vector(&format!("{path}.velocity"), Some(own), context, false)
        }
        (None, None, None, Some(true)) if !is_darcy => Ok(vec![NamedExpr::new(path, Expr::zero())]),
        _ if is_darcy => {
            Err(Error::input(path, "a Darcy flow needs exactly one of `pressure` and `flux` here"))
        }
        _ => Err(Error::input(path, "needs exactly one of `pressure`, `velocity` and \"slip\": true")),
    }?;
    let kind = if spec.flux.is_some() || spec.slip.is_some() { Condition::Flux } else { Condition::Value };
    let part = part(path, spec.on.as_ref(), spec.condition.as_ref(), context, names)?;
    Ok((BoundaryEntry { part, condition: kind(formulas[0].clone()) }, formulas))
}
