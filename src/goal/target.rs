//! A goal together with the time that it refers to.

use super::event::Event;
use super::interface::{Goal, Instant, integrated};
use super::linearised::Linearised;
use super::reference::ExactIntegrals;
use super::request::{Request, When};
use crate::Result;
use crate::fem::{Broken, Integrator, Interval};
use crate::law::Law;
use crate::solve::{DofHandler, Model};

pub struct Target {
    pub goal: Box<dyn Goal>,
    /// Whether the goal is integrated over time. Otherwise it looks at the end time.
    pub over_time: bool,
    /// What picks the time instead, if the goal does not look at the end.
    pub event: Option<Event>,
    pub reference: Option<f64>,
    /// Of the quantity at one time.
    pub bounds: [f64; 2],
}

impl Target {
    pub fn new(request: &Request, law: &Law) -> Result<Self> {
        let goal = request.build(law)?;
        Ok(Self {
            bounds: goal.bounds(request, law),
            goal,
            over_time: request.when == When::All,
            event: request.event(),
            reference: request.reference,
        })
    }

    /// The nearest value that the bounds of the fields allow. It is no further from the true one.
    pub fn within_bounds(&self, value: f64) -> f64 {
        let [low, high] = if self.over_time { integrated(self.bounds) } else { self.bounds };
        value.clamp(low, high)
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
    pub fn reference(&self, model: &Model, handler: &DofHandler) -> Result<Option<f64>> {
        if self.reference.is_some()
            || self.event.is_some()
            || model.law.fields.iter().any(|field| field.exact.is_none())
        {
            return Ok(self.reference);
        }
        let value = self.goal.exact_value(&ExactIntegrals {
            model,
            handler,
            over_time: self.over_time,
            at_start: false,
        })?;
        Ok(value.filter(|value| value.is_finite()))
    }

    /// The quantity of an event at t = 0, from the formulas of the initial values, if they define it.
    pub fn at_start(&self, model: &Model, handler: &DofHandler) -> Option<f64> {
        let exact = self.event.filter(|_| model.law.flow.is_none()).map(|_| ExactIntegrals {
            model,
            handler,
            over_time: false,
            at_start: true,
        })?;
        self.goal.exact_value(&exact).ok().flatten().filter(|value| value.is_finite())
    }

    /// The goal's quantity at one time, for its curve.
    pub fn reading(&self, at: &Instant) -> Result<f64> {
        let mut sum = Linearised::zero(at.model.data, at.model.field_count(), at.handler.cell_count(), 1);
        sum.is_value_only = true;
        self.goal.add_reading(at, &mut sum).map(|()| sum.value)
    }

    /// The goal's share of a slab that counts, from the modes of u_h and, if there are any, of u_H.
    pub fn linearise(
        &self,
        model: &Model,
        handler: &DofHandler,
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
        let mut breaks: Vec<f64> =
            self.goal.timing(model).into_iter().map(breaks).collect::<Result<Vec<_>>>()?.concat();
        breaks.sort_unstable_by(f64::total_cmp);
        let mut total = zero(model.modes());
        for (position, weight) in interval.gauss_rule(&breaks, model.modes() + 1) {
            total.accumulate(&sample(position)?, position, weight, interval.length());
        }
        // A level that is passed within the step makes the integrand jump in time. Simpson's rule then disagrees.
        if self.goal.needs_enriched() && self.goal.as_error().is_none() && breaks.is_empty() {
            let reading = |(position, weight): (f64, f64)| {
                let solution: Vec<Broken> = solution.iter().map(|modes| modes.at(position)).collect();
                let time = interval.time(position.clamp(1e-9, 1.0 - 1e-9));
                let at = Instant { model, handler, time, is_end: false, solution: &solution, enriched: &[] };
                Ok(weight / 6.0 * interval.length() * self.reading(&at)?)
            };
            let simpson: f64 =
                [(0.0, 1.0), (0.5, 4.0), (1.0, 1.0)].into_iter().map(reading).sum::<Result<_>>()?;
            total.time_error = 2.0 * (simpson - total.value).abs();
        }
        Ok(total)
    }
}
