//! ∫ ε ∂u/∂n over a part of the boundary: from the boundary law where that gives it, and else from the residual.

use super::field_integral::FieldIntegral;
use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reaction::Reaction;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::Result;
use crate::fem::Integrator;
use crate::formula::Expr;
use crate::law::{Law, Vector};
use crate::solve::{Facet, Model};

struct Flux {
    field: usize,
    reaction: Reaction,
    /// For each boundary entry, the flux that it gives, if it gives one.
    given: Vec<Option<FieldIntegral>>,
}

pub fn definition<const D: usize>() -> Definition<D> {
    Definition { name: "flux", fields: &["on", "where", "reference"], picks_facets: true, build }
}

fn build<const D: usize>(request: &Request<D>, law: &Law) -> Result<Box<dyn Goal<D>>> {
    let (field, part) = (0, request.part.clone().unwrap_or_default());
    let given =
        law.fields[field].boundary.iter().map(|entry| entry.influx().map(FieldIntegral::new)).collect();
    Ok(Box::new(Flux { field, reaction: Reaction::new(part, vec![(field, 1.0)]), given }))
}

impl<const D: usize> Goal<D> for Flux {
    fn words(&self, request: &Request<D>) -> String {
        format!("the diffusive flux in through {}", request.wording.place)
    }

    fn add(&self, at: &Instant<D>, sum: &mut Linearised) -> Result<()> {
        for (entry, given) in self.given.iter().enumerate() {
            let is_chosen = |facet: &Facet| {
                at.handler.entry(self.field, facet) == Some(entry)
                    && at.handler.is_on(facet, &self.reaction.part)
            };
            given.iter().try_for_each(|given| given.add_over_facets(at, &is_chosen, sum))?;
        }
        Ok(())
    }

    fn exact_value(&self, exact: &ExactIntegrals<D>) -> Result<Option<f64>> {
        let (field, part) = (&exact.model.law.fields[self.field], &self.reaction.part);
        let mut influx = -field.balance.flux.dot(&Vector::normal(D));
        if let Some(condition) = &part.condition {
            influx = Expr::select(condition.expr.clone(), influx, Expr::zero());
        }
        exact.over_facets(&field.named(influx), &|facet| part.has_label(exact.handler.label(facet))).map(Some)
    }

    fn needs_enriched(&self) -> bool {
        self.given.iter().flatten().any(|given| !given.is_linear)
    }

    fn reaction(&self) -> Option<&Reaction> {
        Some(&self.reaction)
    }

    fn timing<'a>(&'a self, _: &'a Model<D>) -> Vec<&'a Integrator> {
        self.given.iter().flatten().map(|given| &*given.integrand).collect()
    }
}
