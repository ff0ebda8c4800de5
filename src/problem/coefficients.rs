//! The parts of the equation that are more than one formula: storage, diffusion, point sources and bounds.

use super::context::{Context, Uses};
use super::either::{Formula, Tensor};
use super::file::PointSourceSpec;
use super::limits::MAX_POINT_SOURCES;
use super::species::Species;
use crate::formula::{Derivative, NamedExpr, Variable};
use crate::law::{PointSource, UNBOUNDED};
use crate::physics::{Diffusion, Stored};
use crate::{Error, Result};

pub fn stored(species: &Species, context: &Context) -> Result<Stored> {
    let stored = match (&species.spec.capacity, &species.spec.storage) {
        (None, None) => Stored::Value,
        (Some(capacity), None) => {
            Stored::Capacity(context.field(&species.path("capacity"), capacity, Uses::Space)?)
        }
        (None, Some(storage)) => {
            let storage = context.field(&species.path("storage"), storage, Uses::Solution)?;
            if storage.expr.depends_on(Variable::Time) {
                return Err(Error::input(storage.path, "cannot use t; write it in u and the coordinates"));
            }
            if storage.expr.derivative(Variable::Field(context.own, Derivative::Value)).is_zero() {
                let message =
                    "must rise with u, as in \"u + 2*u/(1 + u)\"; for a factor of u, use `capacity`";
                return Err(Error::input(storage.path, message));
            }
            if storage.expr.jumps_in_fields() {
                let message = "must not switch by a condition on u, since a jump cannot be solved for; \
                               spread it over a range of u with tanh, clamp or a table";
                return Err(Error::input(storage.path, message));
            }
            Stored::Formula(storage)
        }
        (Some(_), Some(_)) => {
            let message = "cannot stand beside `capacity`; remove that, and add capacity · u to this formula";
            return Err(Error::input(species.path("storage"), message));
        }
    };
    Ok(if context.steady { Stored::Value } else { stored })
}

pub fn diffusion(species: &Species, context: &Context) -> Result<Diffusion> {
    let (path, dimension) = (species.path("diffusion"), context.dimension);
    let read = |path: &str, formula| context.field_or_zero(path, formula, Uses::Solution);
    let entries = match &species.spec.diffusion {
        None if species.spec.dispersivity.is_none() && context.has_u => {
            return Err(Error::input(path, "is missing; add it, as in \"diffusion\": 0.01"));
        }
        None => vec![read(&path, None)?],
        Some(given) => {
            tensor(&path, given, dimension, &|path, own| context.field(path, own, Uses::Solution))?
        }
    };
    let dispersivity = match &species.spec.dispersivity {
        Some(spec) => Some([
            read(&(species.path("dispersivity") + ".longitudinal"), Some(&spec.longitudinal))?,
            read(&(species.path("dispersivity") + ".transverse"), spec.transverse.as_ref())?,
        ]),
        None => None,
    };
    Ok(Diffusion { path, entries, dispersivity })
}

/// One entry, those of the diagonal, or all of them row by row.
pub fn tensor(
    path: &str,
    given: &Tensor,
    dimension: usize,
    read: &dyn Fn(&str, &Formula) -> Result<NamedExpr>,
) -> Result<Vec<NamedExpr>> {
    let rows = match given {
        Tensor::Scalar(formula) => return Ok(vec![read(path, formula)?]),
        Tensor::Rows(rows) => rows,
    };
    let all_have = |count: usize| rows.iter().all(|row| row.len() == count);
    if rows.len() != dimension || !(all_have(1) || all_have(dimension)) {
        let message = format!(
            "must be one formula, a list of {dimension} for the diagonal, or {dimension} rows of {dimension}, as the domain is {dimension}D"
        );
        return Err(Error::input(path, message));
    }
    let entry = |(index, formula)| match all_have(1) {
        true => read(&format!("{path}[{index}]"), formula),
        false => read(&format!("{path}[{}][{}]", index / dimension, index % dimension), formula),
    };
    rows.iter().flatten().enumerate().map(entry).collect()
}

pub fn point_sources(species: &Species, context: &Context) -> Result<Vec<PointSource>> {
    let (path, specs) =
        (species.path("pointSources"), species.spec.point_sources.as_deref().unwrap_or_default());
    if specs.len() > MAX_POINT_SOURCES {
        return Err(Error::input(path, format!("there may be at most {MAX_POINT_SOURCES}")));
    }
    let source = |(index, spec): (usize, &PointSourceSpec)| {
        let (path, mut at) = (format!("{path}[{index}]"), [0.0; 3]);
        context.fill_point(&format!("{path}.at"), &spec.at, &mut at[..context.dimension])?;
        let mut rate = context.field(&format!("{path}.rate"), &spec.rate, Uses::Time)?;
        rate.expr = rate.expr.at_point(&at);
        Ok(PointSource { path, at, rate })
    };
    specs.iter().enumerate().map(source).collect()
}

pub fn bounds(species: &Species, context: &Context) -> Result<[f64; 2]> {
    let (path, mut bounds) = (species.path("bounds"), UNBOUNDED);
    let Some(given) = &species.spec.bounds else { return Ok(bounds) };
    for (side, end) in given.iter().take(2).enumerate() {
        bounds[side] =
            end.as_ref().map_or(Ok(bounds[side]), |end| context.number(&format!("{path}[{side}]"), end))?;
    }
    if given.len() != 2 || bounds[0] >= bounds[1] {
        return Err(Error::input(
            path,
            "must be [low, high] with low below high, such as [0, 1] or [0, null]",
        ));
    }
    Ok(bounds)
}
