//! Parameters that the page shows as sliders.

use serde::Serialize;

use super::choices::Scale;
use super::context::Context;
use super::either::Parameter;
use super::file::SliderSpec;
use crate::{Error, Result};

/// A parameter with a range, which is widened to hold the value.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[non_exhaustive]
pub struct Slider {
    pub name: String,
    pub label: String,
    pub value: f64,
    pub min: f64,
    pub max: f64,
    pub scale: Scale,
}

pub fn sliders(parameters: &[(String, Parameter)], context: &Context) -> Result<Vec<Slider>> {
    let sliders = parameters.iter().filter_map(|(name, parameter)| match parameter {
        Parameter::Fixed(_) => None,
        Parameter::Slider(spec) => Some(slider(name, spec, context)),
    });
    sliders.collect()
}

fn slider(name: &str, spec: &SliderSpec, context: &Context) -> Result<Slider> {
    let path = |field: &str| format!("parameters.{name}.{field}");
    let value = context.number(&path("value"), &spec.value)?;
    let min = spec.min.as_ref().map(|min| context.number(&path("min"), min)).transpose()?;
    let max = spec.max.as_ref().map(|max| context.number(&path("max"), max)).transpose()?;
    if min.zip(max).is_some_and(|(min, max)| min >= max) {
        return Err(Error::input(path("max"), "must be above `min`"));
    }
    let scale = spec.scale.unwrap_or(Scale::Linear);
    let [low, high] = match scale {
        Scale::Linear if value == 0.0 => [-1.0, 1.0],
        Scale::Linear => [value - value.abs(), value + value.abs()],
        Scale::Log => [value / 100.0, value * 100.0],
    };
    // A value outside the range, as one set from the command line, widens it.
    let (min, max) = (min.unwrap_or(low), max.unwrap_or(high).min(f64::MAX));
    if scale == Scale::Log && (min <= 0.0 || max <= 0.0) {
        return Err(Error::input(
            path("scale"),
            "a logarithmic slider needs a range above 0; raise `min`, or remove `scale`",
        ));
    }
    let least = if scale == Scale::Log && value <= 0.0 { min } else { min.min(value).max(f64::MIN) };
    let label = spec.label.clone().unwrap_or_else(|| name.into());
    Ok(Slider { name: name.into(), label, value, min: least, max: max.max(value), scale })
}
