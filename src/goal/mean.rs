//! The integral of a formula divided by the size of its place.

use super::integral::Integral;
use super::interface::{Definition, Goal, Instant};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::Request;
use crate::fem::Integrator;
use crate::formula::{Expr, Variable};
use crate::law::Law;
use crate::solve::Model;
use crate::{Error, Result};

pub(super) struct Mean {
    total: Integral,
    size: Integral,
    /// The path of the condition, and whether the place changes with time.
    path: String,
    moves: bool,
}

pub fn definition() -> Definition {
    let build = |request: &Request, law: &Law| Ok(Box::new(Mean::new(request, law)) as _);
    Definition { name: "mean", fields: &["of", "where", "on", "reference"], picks_facets: false, build }
}

impl Mean {
    pub(super) fn new(request: &Request, law: &Law) -> Self {
        let one = Request { of: request.of.with(Expr::constant(1.0)), ..request.clone() };
        Self {
            total: Integral::new(request, law),
            size: Integral::new(&one, law),
            path: request.condition.as_ref().map_or(&request.path, |own| &own.path).clone(),
            moves: request
                .condition
                .iter()
                .any(|own| own.expr.depends_on(Variable::Time) || own.expr.depends_on_fields()),
        }
    }
}

impl Goal for Mean {
    fn words(&self, Request { wording, .. }: &Request) -> String {
        format!("the mean of {} over {}", wording.of, wording.place)
    }

    /// (I / V)′ = (I′ − V′ I / V) / V
    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        let (mut total, mut size) = (sum.blank(), sum.blank());
        self.total.add(at, &mut total)?;
        self.size.add(at, &mut size)?;
        if size.value <= 0.0 {
            let when = if at.model.is_steady() { String::new() } else { format!(" when t = {}", at.time) };
            return Err(Error::input(
                &self.path,
                format!("holds nowhere{when}, so there is no mean; widen it"),
            ));
        }
        let (mean, value) = (total.value / size.value, sum.value);
        sum.add_scaled(1.0 / size.value, &total);
        sum.add_scaled(-mean / size.value, &size);
        sum.value = value + mean;
        Ok(())
    }

    fn exact_value(&self, exact: &ExactIntegrals) -> Result<Option<f64>> {
        if self.moves && exact.over_time {
            return Ok(None);
        }
        let size = self.size.exact_value(&ExactIntegrals { over_time: false, ..*exact })?;
        Ok(self.total.exact_value(exact)?.zip(size).map(|(total, size)| total / size))
    }

    fn bounds(&self, request: &Request, law: &Law) -> [f64; 2] {
        request.bounds(law)
    }

    fn needs_enriched(&self) -> bool {
        Goal::needs_enriched(&self.total)
    }

    fn local_fields(&self) -> Vec<usize> {
        Goal::local_fields(&self.total)
    }

    fn timing<'a>(&'a self, model: &'a Model) -> Vec<&'a Integrator> {
        self.total.timing(model)
    }
}
