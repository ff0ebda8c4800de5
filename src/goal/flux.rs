//! ∫ ε ∂u/∂n or ∫ (ε∇u − bu)·n over a part of the boundary: from the boundary law where that gives it, and else from the residual.

use super::field_integral::FieldIntegral;
use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reaction::Reaction;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::fem::Integrator;
use crate::formula::Expr;
use crate::law::{Law, Vector};
use crate::solve::{Facet, Model};
use crate::{Error, Result};

struct Flux {
    field: usize,
    reaction: Reaction,
    /// For each boundary entry, the flux that it gives, if it gives one.
    given: Vec<Option<FieldIntegral>>,
    /// What the flux that is asked for has beyond that of the balance.
    carried: FieldIntegral,
    /// −F·n, for reading the flux from the gradient where a value is given.
    direct: FieldIntegral,
}

pub fn definition() -> Definition {
    Definition {
        name: "flux",
        fields: &["of", "on", "where", "total", "reference"],
        picks_facets: true,
        build,
    }
}

fn build(request: &Request, law: &Law) -> Result<Box<dyn Goal>> {
    let Some(field) = request.field() else {
        return Err(Error::input(
            &request.of.path,
            "must be u or the name of a species, since a formula has no flux",
        ));
    };
    let (own, part) = (&law.fields[field], request.part.clone().unwrap_or_default());
    let carried = FieldIntegral::new(&own.named(own.influx_beyond_balance(request.total == Some(true))));
    let direct = FieldIntegral::new(&own.named(-own.balance.flux.dot(&Vector::normal(law.dimension))));
    let given = own.boundary.iter().map(|entry| entry.influx().map(FieldIntegral::new)).collect();
    Ok(Box::new(Flux { field, reaction: Reaction::new(part, vec![(field, 1.0)]), given, carried, direct }))
}

impl Goal for Flux {
    fn words(&self, request: &Request) -> String {
        let kind = if request.total == Some(true) { "total" } else { "diffusive" };
        let of =
            if request.wording.of == "u" { String::new() } else { format!(" of {}", request.wording.of) };
        format!("the {kind} flux{of} in through {}", request.wording.place)
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        for (entry, given) in self.given.iter().enumerate() {
            let is_chosen = |facet: &Facet| {
                at.handler.entry(self.field, facet) == Some(entry)
                    && at.handler.is_on(facet, &self.reaction.part)
            };
            given.iter().try_for_each(|given| given.add_over_facets(at, &is_chosen, sum))?;
        }
        if self.carried.formula().expr.is_zero() {
            return Ok(());
        }
        self.carried.add_over_facets(at, &|facet| at.handler.is_on(facet, &self.reaction.part), sum)
    }

    fn add_reading(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        self.add(at, sum)?;
        self.direct.add_over_facets(at, &|facet| self.reaction.covers(at.handler, self.field, facet), sum)
    }

    fn exact_value(&self, exact: &ExactIntegrals) -> Result<Option<f64>> {
        let (field, part) = (&exact.model.law.fields[self.field], &self.reaction.part);
        let mut influx =
            &self.carried.formula().expr - field.balance.flux.dot(&Vector::normal(exact.model.dimension()));
        if let Some(condition) = &part.condition {
            influx = Expr::select(condition.expr.clone(), influx, Expr::zero());
        }
        exact.over_facets(&field.named(influx), &|facet| part.has_label(exact.handler.label(facet))).map(Some)
    }

    fn needs_enriched(&self) -> bool {
        self.given.iter().flatten().chain([&self.carried]).any(|given| !given.is_linear)
    }

    fn local_fields(&self) -> Vec<usize> {
        self.carried.fields()
    }

    fn reaction(&self) -> Option<&Reaction> {
        Some(&self.reaction)
    }

    fn timing<'a>(&'a self, _: &'a Model) -> Vec<&'a Integrator> {
        self.given.iter().flatten().chain([&self.carried]).map(|given| &*given.integrand).collect()
    }
}
