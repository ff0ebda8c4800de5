//! ‖u − u_h‖ in L², of the first field.
//!
//! The slabs sum ‖e‖², with the derivative (e, ·) for a fixed e. Dividing by ‖e‖ at the end gives the norm.

use super::interface::{Conclusion, Definition, ErrorMeasure, Goal, Instant};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::{ErrorFrom, Request, When};
use crate::calibration::SATURATION;
use crate::fem::{Broken, Integrator};
use crate::law::Law;
use crate::linalg::dense::add_scaled;
use crate::solve::{Difference, DofHandler, Model};
use crate::{Error, Result};

struct L2Error {
    from: ErrorFrom,
    when: When,
}

pub fn definition() -> Definition {
    Definition { name: "l2-error", fields: &["from"], picks_facets: false, build }
}

fn build(request: &Request, law: &Law) -> Result<Box<dyn Goal>> {
    let has_exact = law.fields[0].exact.is_some();
    if request.from == Some(ErrorFrom::Exact) && !has_exact {
        return Err(Error::input(
            format!("{}.from", request.path),
            "there is no exact solution; add `exact`, or use \"enriched\"",
        ));
    }
    if request.event().is_some() {
        return Err(Error::input(
            format!("{}.when", request.path),
            "must be \"end\" or \"all\" for the L² error",
        ));
    }
    let from = request.from.unwrap_or(if has_exact { ErrorFrom::Exact } else { ErrorFrom::Enriched });
    Ok(Box::new(L2Error { from, when: request.when }))
}

impl Goal for L2Error {
    fn words(&self, _: &Request) -> String {
        match self.from {
            ErrorFrom::Exact => "the L² error".into(),
            ErrorFrom::Enriched => "the L² error against a solution of higher order".into(),
        }
    }

    fn add(&self, at: &Instant, sum: &mut Linearised) -> Result<()> {
        let (solution, mesh) = (&at.solution[0], at.handler.mesh());
        let known = match self.from {
            ErrorFrom::Exact => {
                at.model.true_error(at.handler, 0, (!at.is_end).then_some(at.time), solution)?
            }
            ErrorFrom::Enriched => None,
        };
        let error = known.unwrap_or_else(|| {
            let mut resolved = at.enriched.first().unwrap_or(solution).clone();
            resolved.blend(1.0, -1.0, solution);
            Difference { resolved, unresolved: Vec::new() }
        });
        let norm = at.model.norm(mesh, error)?;
        // The dual solution is blind to the part of the error that no polynomial on the cell represents.
        add_scaled(&mut sum.remainders, 1.0, &norm.unresolved);
        (sum.value, sum.size) =
            (norm.square, at.model.weighted(mesh, solution)?.inner_product(solution, mesh));
        sum.derivative[0].volume = Some(norm.density);
        Ok(())
    }

    fn exact_value(&self, _: &ExactIntegrals) -> Result<Option<f64>> {
        Ok(None)
    }

    fn needs_enriched(&self) -> bool {
        self.from == ErrorFrom::Enriched
    }

    fn timing<'a>(&'a self, model: &'a Model) -> Vec<&'a Integrator> {
        model.exact_formula(0).filter(|_| self.from == ErrorFrom::Exact).into_iter().collect()
    }

    fn conclude(&self, square: f64, solution_square: f64) -> Conclusion {
        let (value, size) = (square.sqrt(), solution_square.sqrt());
        Conclusion { value, size, scale: size, slope: if value > 0.0 { 1.0 / value } else { 0.0 } }
    }

    fn as_error(&self) -> Option<&dyn ErrorMeasure> {
        Some(self)
    }
}

impl ErrorMeasure for L2Error {
    fn is_known(&self) -> bool {
        self.from == ErrorFrom::Exact
    }

    fn bar(&self, value: f64, estimate: f64, bound: f64) -> f64 {
        match self.from {
            ErrorFrom::Exact => estimate.max(value),
            ErrorFrom::Enriched => estimate.max(value) / (1.0 - SATURATION) + bound,
        }
    }

    fn true_error(&self, value: f64, end_error: Option<f64>) -> Option<f64> {
        match self.from {
            ErrorFrom::Exact => Some(value),
            ErrorFrom::Enriched => end_error.filter(|_| self.when == When::End),
        }
    }

    fn known_error(
        &self,
        model: &Model,
        handler: &DofHandler,
        solution: &[Broken],
    ) -> Result<Option<Vec<Broken>>> {
        if self.from != ErrorFrom::Exact || !model.is_steady() {
            return Ok(None);
        }
        let of_field =
            |(field, own)| Ok(model.true_error(handler, field, None, own)?.map(|error| error.resolved));
        solution.iter().enumerate().map(of_field).collect()
    }
}
