//! From the problem file to the compiled problem.

use super::context::Context;
use super::domain::Domain;
use super::file::ProblemFile;
use super::limits::MAX_PROBES;
use super::{
    AnyDimension, Compiled, Problem, Slider, check, equation, goal, outline, sliders, tables, warnings,
};
use crate::adapt::{Stop, Task};
use crate::law::{Law, Unknown};
use crate::mesh::{NamedBoundary, NamedMesh};
use crate::solve::Method;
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
    let equation = equation::equation(file, context, names, &mut notes)?;
    let law = Law { dimension: D, fields: vec![equation.field(Unknown { number: 0, dimension: D })] };
    let probes = file.probes.as_deref().unwrap_or_default();
    if probes.len() > MAX_PROBES {
        return Err(Error::input("probes", format!("there may be at most {MAX_PROBES}")));
    }
    let probes =
        probes.iter().enumerate().map(|(index, probe)| context.point(&format!("probes[{index}]"), probe));
    let spec = file.goal.clone().unwrap_or_default();
    let time = file.time.as_ref().map(|spec| equation::time(spec, context)).transpose()?;
    let goal = goal::request(&spec, context, names)?;
    let goal_in_words = goal::in_words(spec.kind(), &goal, &law, context.steady)?;
    let method = Method::resolve(&file.method.clone().unwrap_or_default(), D, context.steady)?;
    let stop = Stop::resolve(&file.stop.clone().unwrap_or_default())?;
    let task = Task { mesh, law, time, goal_type: spec.kind(), goal, method, stop };
    let mut compiled =
        Compiled { task, equation, goal_in_words, probes: probes.collect::<Result<_>>()?, warnings, notes };
    check::check(&mut compiled)?;
    warnings::add(&mut compiled.warnings, origin);
    Ok(compiled)
}
