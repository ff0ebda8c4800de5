//! What a computed flow passes through a part of the boundary: its discharge, and its force.
//!
//! Both are fluxes of the flow's balances, so they are read from the residual where the boundary gives a value.

use super::field_integral::FieldIntegral;
use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reaction::Reaction;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::formula::{Expr, NamedExpr};
use crate::law::{FlowFields, Law, Unknown, Vector};
use crate::mesh::{dot, point_text};
use crate::solve::Facet;
use crate::{Error, Result};

struct Passage {
    /// The phrase that stands before the place.
    words: String,
    reaction: Reaction,
    /// A field, one of its boundary entries, and the share of the goal that this entry gives.
    given: Vec<(usize, usize, FieldIntegral)>,
    /// What the goal has beyond the fluxes of the balances.
    rest: FieldIntegral,
}

pub fn discharge() -> Definition {
    let fields = &["on", "where", "reference"];
    Definition { name: "discharge", fields, picks_facets: true, build: build_discharge }
}

pub fn force() -> Definition {
    let fields = &["on", "where", "direction", "reference"];
    Definition { name: "force", fields, picks_facets: true, build: build_force }
}

fn flow_of<'a>(path: &str, law: &'a Law) -> Result<&'a FlowFields> {
    let missing =
        || Error::input(format!("{path}.type"), "is a goal of a computed flow; add `flow`, or change this");
    law.flow.as_ref().ok_or_else(missing)
}

/// ∫ v·n
fn build_discharge(request: &Request, law: &Law) -> Result<Box<dyn Goal>> {
    let flow = flow_of(&request.path, law)?;
    let (factors, rest) = match flow.fluid {
        Some(_) => (Vec::new(), flow.velocity.dot(&Vector::normal(law.dimension))),
        None => (vec![(flow.pressure, -1.0)], Expr::zero()),
    };
    Ok(Box::new(Passage::new("the discharge out through".into(), request, law, factors, rest)))
}

/// −∫ d·(μ (∇v + ∇vᵀ) − p) n. The balances' flux lacks μ ∇vᵀ n. Less μ (∇·v) n, which is zero, that has only
/// derivatives along the boundary, and so vanishes exactly on a wall.
fn build_force(request: &Request, law: &Law) -> Result<Box<dyn Goal>> {
    let dimension = law.dimension;
    let flow = flow_of(&request.path, law)?;
    let refuse = |field: &str, message: &str| Err(Error::input(format!("{}.{field}", request.path), message));
    let Some(fluid) = flow.fluid else {
        return refuse("type", "a Darcy flow has no stress; ask for the integral of p on that boundary");
    };
    let Some(given) = request.direction else {
        return refuse("direction", "is missing; give one, such as [1, 0]");
    };
    let (length, is_axial) = (dot(&given, &given).sqrt(), law.weight.varies_in_space());
    if !length.is_normal() {
        return refuse("direction", "must not be zero; give one such as [1, 0]");
    }
    if is_axial && given[0] != 0.0 {
        return refuse("direction", "the force on a body of revolution lies along its axis; give [0, 1]");
    }
    let (unit, normal) = (given.map(|part| part / length), Vector::normal(dimension));
    let direction = Vector::from_fn(dimension, |axis| Expr::constant(unit[axis]));
    let along = |axis: usize| Unknown { number: flow.first + axis, dimension }.grad().dot(&direction);
    let divergence = flow.velocity.map(|component| &law.weight * component).div() / &law.weight;
    let shear = Vector::from_fn(dimension, along).dot(&normal) - divergence * direction.dot(&normal);
    let factors = (0..dimension).map(|axis| (flow.first + axis, -unit[axis])).collect();
    let words = format!("the force along {} on", point_text(&unit[..dimension]));
    Ok(Box::new(Passage::new(words, request, law, factors, Expr::constant(-fluid.viscosity) * shear)))
}

impl Passage {
    /// The sum of the fields' fluxes into the domain, each times its factor, and of the integral of `rest`.
    fn new(words: String, request: &Request, law: &Law, factors: Vec<(usize, f64)>, rest: Expr) -> Self {
        let mut given = Vec::new();
        for &(field, factor) in &factors {
            for (entry, own) in law.fields[field].boundary.iter().enumerate() {
                let share = own.influx().map(|influx| influx.with(Expr::constant(factor) * &influx.expr));
                given.extend(share.map(|share| (field, entry, FieldIntegral::new(&share))));
            }
        }
        // The condition is part of the integrand, so that it may end inside a facet.
        let rest = match request.part.as_ref().and_then(|part| part.condition.as_ref()) {
            Some(condition) => Expr::select(condition.expr.clone(), rest, Expr::zero()),
            None => rest,
        };
        let rest = FieldIntegral::new(&law.weighted(&NamedExpr::new(&request.path, rest)));
        Self {
            words,
            reaction: Reaction::new(request.part.clone().unwrap_or_default(), factors),
            given,
            rest,
        }
    }
}

impl Goal for Passage {
    fn words(&self, request: &Request) -> String {
        format!("{} {}", self.words, request.wording.place)
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        let is_on = |facet: &Facet| at.handler.is_on(facet, &self.reaction.part);
        for (field, entry, given) in &self.given {
            given.add_over_facets(
                at,
                &|own| at.handler.entry(*field, own) == Some(*entry) && is_on(own),
                sum,
            )?;
        }
        self.rest.add_over_facets(at, &|facet| self.reaction.part.has_label(at.handler.label(facet)), sum)
    }

    fn exact_value(&self, _: &ExactIntegrals) -> Result<Option<f64>> {
        Ok(None)
    }

    fn reaction(&self) -> Option<&Reaction> {
        Some(&self.reaction).filter(|reaction| !reaction.factors.is_empty())
    }
}
