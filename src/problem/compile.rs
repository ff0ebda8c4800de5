//! From the problem file to the compiled problem.

use super::context::{Context, Uses};
use super::domain::Domain;
use super::file::ProblemFile;
use super::limits::MAX_PROBES;
use super::{
    AnyDimension, Compiled, Method, Problem, Slider, Stop, boundary, check, equation, goal, outline, sliders,
    tables, warnings,
};
use crate::mesh::{NamedBoundary, NamedMesh};
use crate::{Error, Result};

/// What the compiled problem no longer shows of the file.
#[derive(Debug, Clone)]
pub struct Origin {
    pub file: ProblemFile,
    pub context: Context,
    pub names: Vec<NamedBoundary>,
    pub sliders: Vec<Slider>,
}

pub fn compile(file: ProblemFile, files: &[(&str, &[u8])]) -> Result<Problem> {
    let domain = Domain::new(&file.domain, files)?;
    let dimension = domain.dimension();
    let parameters = file.parameters.as_ref().map_or(&[][..], |parameters| &parameters.0);
    let context = Context::new(dimension, file.time.is_none(), parameters, tables::read(&file, files)?)?;
    let sliders = sliders::sliders(parameters, &context)?;
    let mut origin = Origin { file, context, names: Vec::new(), sliders };
    let (spec, context) = (&origin.file.domain, &origin.context);
    let compiled = match dimension {
        1 => AnyDimension::One(on_mesh(domain.mesh(spec, context)?, &mut origin)?),
        2 if matches!(domain, Domain::Outline) => {
            AnyDimension::Two(on_mesh(outline::mesh(spec, context)?, &mut origin)?)
        }
        2 => AnyDimension::Two(on_mesh(domain.mesh(spec, context)?, &mut origin)?),
        _ => AnyDimension::Three(on_mesh(domain.mesh(spec, context)?, &mut origin)?),
    };
    Ok(Problem(compiled, Box::new(origin)))
}

fn on_mesh<const D: usize>(domain: NamedMesh<D>, origin: &mut Origin) -> Result<Compiled<D>> {
    let NamedMesh { mesh, names, warnings } = domain;
    origin.names = names;
    let Origin { file, context, names, .. } = &*origin;
    let mut notes = Vec::new();
    let equation = equation::equation(file, context, &mut notes)?;
    let exact = equation.exact.as_ref();
    let probes = file.probes.as_deref().unwrap_or_default();
    if probes.len() > MAX_PROBES {
        return Err(Error::input("probes", format!("there may be at most {MAX_PROBES}")));
    }
    let probes =
        probes.iter().enumerate().map(|(index, probe)| context.point(&format!("probes[{index}]"), probe));
    let goal = file.goal.clone().unwrap_or_default();
    let mut compiled = Compiled {
        time: file.time.as_ref().map(|spec| equation::time(spec, context)).transpose()?,
        boundary: boundary::entries(file.boundary.as_deref(), exact, context, names, &mut notes)?,
        goal: goal::goal(&goal, exact.is_some(), context, names)?,
        method: Method::resolve(&file.method.clone().unwrap_or_default(), D, context.steady)?,
        stop: Stop::resolve(&file.stop.clone().unwrap_or_default())?,
        probes: probes.collect::<Result<_>>()?,
        mesh,
        equation,
        warnings,
        notes,
    };
    let goal_where =
        goal.condition.as_ref().map(|formula| context.field("goal.where", formula, Uses::Solution));
    check::check(&mut compiled, goal_where.transpose()?.as_ref())?;
    warnings::add(&mut compiled.warnings, origin);
    Ok(compiled)
}
