//! A goal together with the time that it refers to.

use super::interface::{Goal, Instant};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::{Request, When};
use crate::Result;
use crate::fem::{Broken, Integrator, Interval};
use crate::solve::{DofHandler, Model};

pub struct Target<const D: usize> {
    pub goal: Box<dyn Goal<D>>,
    /// Whether the goal is integrated over time. Otherwise it looks at the end time.
    pub over_time: bool,
    reference: Option<f64>,
}

impl<const D: usize> Target<D> {
    pub fn new(goal: Box<dyn Goal<D>>, request: &Request<D>) -> Self {
        Self { goal, over_time: request.when == When::All, reference: request.reference }
    }

    /// Whether a slab has a share in the goal.
    pub fn counts(&self, is_last: bool) -> bool {
        is_last || self.over_time
    }

    /// Whether the goal's value is the true error.
    pub fn error_is_known(&self) -> bool {
        self.goal.as_error().is_some_and(|measure| measure.is_known())
    }

    /// J(u), if the problem gives it or its solution. `handler` is of any mesh of the domain.
    pub fn reference(&self, model: &Model<D>, handler: &DofHandler<D>) -> Result<Option<f64>> {
        if self.reference.is_some() || model.law.fields.iter().any(|field| field.exact.is_none()) {
            return Ok(self.reference);
        }
        let value = self.goal.exact_value(&ExactIntegrals { model, handler, over_time: self.over_time })?;
        Ok(value.filter(|value| value.is_finite()))
    }

    /// The goal's share of a slab that counts, from the modes of u_h and, if there are any, of u_H.
    pub fn linearise(
        &self,
        model: &Model<D>,
        handler: &DofHandler<D>,
        interval: Interval,
        [solution, enriched]: [&[Broken]; 2],
    ) -> Result<Linearised> {
        let zero =
            |modes: usize| Linearised::zero(model.data, model.field_count(), handler.cell_count(), modes);
        let sample = |position: f64| {
            let [solution, enriched]: [Vec<Broken>; 2] =
                [solution, enriched].map(|fields| fields.iter().map(|modes| modes.at(position)).collect());
            let (time, is_end, mut sum) = (interval.time(position), !self.over_time, zero(1));
            self.goal
                .add(
                    &Instant { model, handler, time, is_end, solution: &solution, enriched: &enriched },
                    &mut sum,
                )
                .map(|()| sum)
        };
        if !self.over_time {
            return sample(1.0);
        }
        let breaks = |formula: &Integrator| formula.time_breaks(&model.bounds, interval.start, interval.end);
        let mut breaks: Vec<f64> = self.goal.timing(model).into_iter().flat_map(breaks).collect();
        breaks.sort_unstable_by(f64::total_cmp);
        let mut total = zero(model.modes());
        for (position, weight) in interval.gauss_rule(&breaks, model.modes() + 1) {
            total.accumulate(&sample(position)?, position, weight, interval.length());
        }
        Ok(total)
    }
}
