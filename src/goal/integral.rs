//! ∫ of(u, x, t) over the domain or a part of its boundary.

use super::field_integral::FieldIntegral;
use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::Result;
use crate::fem::Integrator;
use crate::law::BoundaryPart;
use crate::solve::Model;

struct Integral {
    integral: FieldIntegral,
    on: Option<BoundaryPart>,
}

pub fn definition<const D: usize>() -> Definition<D> {
    Definition {
        name: "integral",
        fields: &["of", "where", "on", "reference"],
        picks_facets: false,
        build: |request, _| {
            Ok(Box::new(Integral {
                integral: FieldIntegral::new(&request.integrand()),
                on: request.part.clone(),
            }))
        },
    }
}

impl<const D: usize> Goal<D> for Integral {
    fn words(&self, Request { wording, .. }: &Request<D>) -> String {
        format!("the integral of {} over {}", wording.of, wording.place)
    }

    fn add(&self, at: &Instant<D>, sum: &mut Linearised) -> Result<()> {
        match &self.on {
            Some(on) => self.integral.add_over_facets(at, &|facet| at.handler.is_on(facet, on), sum),
            None => self.integral.add_over_domain(at, sum),
        }
    }

    fn exact_value(&self, exact: &ExactIntegrals<D>) -> Result<Option<f64>> {
        match &self.on {
            Some(on) => {
                exact.over_facets(self.integral.formula(), &|facet| exact.handler.is_on(facet, on)).map(Some)
            }
            None => exact.over_domain(self.integral.formula()).map(Some),
        }
    }

    fn needs_enriched(&self) -> bool {
        !self.integral.is_linear
    }

    fn local_fields(&self) -> Vec<usize> {
        let weighs_places = self.on.is_some() || self.integral.formula().expr.varies_in_space();
        if weighs_places { self.integral.fields() } else { Vec::new() }
    }

    fn timing<'a>(&'a self, _: &'a Model<D>) -> Vec<&'a Integrator> {
        vec![&self.integral.integrand]
    }
}
