//! ∫ of(u, x, t) over the domain or a part of its boundary.

use super::field_integral::FieldIntegral;
use super::interface::{Definition, Goal, Instant, integrated};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::Result;
use crate::fem::Integrator;
use crate::formula::Variable;
use crate::law::{BoundaryPart, Law};
use crate::solve::Model;

pub(super) struct Integral {
    integral: FieldIntegral,
    weighs_places: bool,
    on: Option<BoundaryPart>,
}

pub fn definition() -> Definition {
    Definition {
        name: "integral",
        fields: &["of", "where", "on", "reference"],
        picks_facets: false,
        build: |request, law| Ok(Box::new(Integral::new(request, law))),
    }
}

impl Integral {
    pub(super) fn new(request: &Request, law: &Law) -> Self {
        let integrand = request.integrand();
        Self {
            integral: FieldIntegral::new(&law.weighted(&integrand)),
            weighs_places: request.part.is_some()
                || integrand.expr.varies_in_space()
                || integrand.expr.depends_on(Variable::Region),
            on: request.part.clone(),
        }
    }
}

impl Goal for Integral {
    fn words(&self, Request { wording, .. }: &Request) -> String {
        format!("the integral of {} over {}", wording.of, wording.place)
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        match &self.on {
            Some(on) => self.integral.add_over_facets(at, &|facet| at.handler.is_on(facet, on), sum),
            None => self.integral.add_over_domain(at, sum),
        }
    }

    fn exact_value(&self, exact: &ExactIntegrals) -> Result<Option<f64>> {
        match &self.on {
            Some(on) => {
                exact.over_facets(self.integral.formula(), &|facet| exact.handler.is_on(facet, on)).map(Some)
            }
            None => exact.over_domain(self.integral.formula()).map(Some),
        }
    }

    fn bounds(&self, request: &Request, law: &Law) -> [f64; 2] {
        integrated(request.bounds(law))
    }

    fn needs_enriched(&self) -> bool {
        !self.integral.is_linear
    }

    fn local_fields(&self) -> Vec<usize> {
        if self.weighs_places { self.integral.fields() } else { Vec::new() }
    }

    fn timing<'a>(&'a self, _: &'a Model) -> Vec<&'a Integrator> {
        vec![&self.integral.integrand]
    }
}
