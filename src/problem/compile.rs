//! From the problem file to the compiled problem.

use super::context::Context;
use super::degrees::Purpose;
use super::domain::Domain;
use super::file::ProblemFile;
use super::species::{self, Species};
use super::{
    Compiled, Problem, Slider, check, equation, flow, goal, lines, outline, sliders, tables, warnings,
};
use crate::Result;
use crate::adapt::{Stop, Task};
use crate::goal::Target;
use crate::law::{Law, SpaceTime, Unknown};
use crate::mesh::{NamedBoundary, NamedMesh};
use crate::physics::Transport;
use crate::solve::Method;

/// What the compiled problem no longer shows of the file.
#[derive(Debug, Clone)]
pub struct Origin {
    pub file: ProblemFile,
    pub species: Vec<Species>,
    pub context: Context,
    pub names: Vec<NamedBoundary>,
    pub sliders: Vec<Slider>,
}

pub fn compile(file: ProblemFile, files: &[(&str, &[u8])]) -> Result<Problem> {
    let domain = Domain::new(&file.domain, files)?;
    let dimension = domain.dimension();
    let parameters = file.parameters.as_ref().map_or(&[][..], |parameters| &parameters.0);
    let species = species::read(&file)?;
    let mut context = Context::new(
        dimension,
        file.time.is_none(),
        parameters,
        &[species_names(&species), flow::names(&file, &species, dimension)?].concat(),
        tables::read(&file, files)?,
        domain.regions(&file.domain),
    )?;
    context.most_cells = Stop::resolve(&file.stop.clone().unwrap_or_default(), true)?.most_cells();
    context.cell_share = flow::cell_share(&file);
    let sliders = sliders::sliders(parameters, &context)?;
    let mut origin = Origin { file, species, context, names: Vec::new(), sliders };
    let (spec, context) = (&origin.file.domain, &origin.context);
    let compiled = on_mesh(domain.mesh(spec, context)?, &mut origin)?;
    Ok(Problem(compiled, Box::new(origin)))
}

fn species_names(species: &[Species]) -> Vec<String> {
    species.iter().map(|own| own.name.clone()).filter(|name| !name.is_empty()).collect()
}

fn on_mesh(domain: NamedMesh, origin: &mut Origin) -> Result<Compiled> {
    let NamedMesh { mut mesh, names, mut warnings } = domain;
    let dimension = mesh.dimension;
    origin.names = names;
    let carried = if flow::carries(&origin.file) { origin.species.len() } else { 0 };
    let read = |spec| {
        flow::read(
            (&origin.file, spec),
            carried,
            &mut origin.context,
            (&mut mesh, &origin.names),
            &mut warnings,
        )
    };
    let flow = origin.file.flow.as_ref().map(read).transpose()?;
    let Origin { file, species, context, names, .. } = &*origin;
    let mut notes = Vec::from_iter(outline::polygon_note(&file.domain));
    let mut equations = equation::equations(species, file.domain.symmetry, context, names, &mut notes)?;
    let mut seen = rustc_hash::FxHashSet::default();
    notes.retain(|note| seen.insert(note.clone()));
    let field = |(number, equation): (usize, &Transport)| equation.field(Unknown { number, dimension });
    let mut law = Law::new(dimension, equations[..carried].iter().enumerate().map(field).collect());
    if let Some(flow) = flow {
        law.fields.extend(flow.fields);
        law.flow = Some(flow.roles);
        if carried == 0 {
            equations[0].boundary = flow.outline;
        }
    }
    if let Some(symmetry) = file.domain.symmetry {
        law = law.with_symmetry(symmetry);
        (0..carried).filter(|&own| species[own].spec.source.is_none()).for_each(|own| law.derive_load(own));
    }
    let (probes, lines) = (lines::probes(file, context, &mut notes)?, lines::lines(file, context)?);
    let time = file.time.as_ref().map(|spec| equation::time(spec, context)).transpose()?;
    let named = species_names(species);
    let request = |spec| goal::request(spec, named.first().map_or("u", String::as_str), context, names);
    let mut goals = goal::specs(file)?.iter().map(request).collect::<Result<Vec<_>>>()?;
    // A polynomial is defined everywhere, and a kink would make it dear to integrate.
    for goal in goals.iter_mut().filter(|goal| !goal.of.expr.is_cubic_in_fields()) {
        let [low, high] = mesh.true_bounds();
        let setting = SpaceTime { corners: [&low, &high], end: time.map_or(0.0, |time| time.end) };
        goal.of.expr = law.where_defined(&law.within_bounds(&goal.of.expr), setting);
    }
    let goals_in_words =
        goals.iter().map(|goal| goal::in_words(goal, &law, context.steady)).collect::<Result<_>>()?;
    let goal_is_norm = Target::new(&goals[0], &law)?.goal.as_error().is_some();
    let method = Method::resolve(
        &file.method.clone().unwrap_or_default(),
        &law,
        Purpose { steady: context.steady, goal_is_norm },
    )?;
    method.check_variants(&law)?;
    let goal_has_tolerance = goals.iter().any(|goal| goal.tolerances != [None; 2]);
    let stop = Stop::resolve(&file.stop.clone().unwrap_or_default(), goal_has_tolerance)?;
    let counts_mass = equations.len() > 1 || equations[0].counts_mass();
    let task = Task { mesh, law, time, goals, probes, lines, counts_mass, method, stop };
    let mut compiled = Compiled { task, equations, species: named, goals_in_words, warnings, notes };
    flow::check_law(&compiled.task)?;
    check::check(&mut compiled, &species[..carried])?;
    if file.domain.gmsh.is_some() && !context.uses_regions() {
        compiled.task.mesh.merge_regions();
    }
    warnings::add(&mut compiled.warnings, &compiled.task.law, origin);
    Ok(compiled)
}
