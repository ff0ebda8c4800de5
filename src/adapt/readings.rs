//! What is read off a solution as the march passes: the curves of goals and probes, profiles, and the mass balance.

use super::task::Task;
use crate::estimate::SolvedSlab;
use crate::fem::{Broken, Collocation, largest};
use crate::goal::{Instant, Target, TimeCurve};
use crate::mesh::{Barycentric, Locator, Point};
use crate::solve::{DofHandler, Gains, Ledger, Loads, Model, SlabProblem};
use crate::{Error, Result};
use std::borrow::Cow;

/// Further probes have no curve, since each takes memory for every step.
pub const MOST_TRACED_PROBES: usize = 200;

/// A curve that nothing depends on needs no points inside a step shorter than this share of the whole time.
const STRAIGHT_STEP: f64 = 0.01;

/// Of one march. A value that is undefined, or lies outside the domain, is NaN.
#[derive(Clone, Default)]
pub struct Readings {
    /// For each goal. Only the first goal and events have points.
    pub goals: Vec<TimeCurve>,
    /// The other lists have an entry for each field: a curve for each probe,
    pub probes: Vec<Vec<TimeCurve>>,
    /// the values at the end time at the probes, and then along each line,
    pub at_end: Vec<Vec<Vec<f64>>>,
    /// the largest size that was seen,
    pub sizes: Vec<f64>,
    /// and the mass balance, unless a formula in it is undefined.
    pub gains: Vec<Gains>,
}

pub struct Recorder {
    pub primal: Readings,
    pub enriched: Readings,
    /// The probes, and then the points of each line.
    pub points: Vec<Vec<Point>>,
    ledger: Ledger,
}

/// A cell and a place in it, for each point that lies in the domain.
pub fn locate_all(handler: &DofHandler, points: &[Point]) -> Vec<Option<(usize, Barycentric)>> {
    let locator = (!points.is_empty()).then(|| Locator::new(handler.mesh()));
    points.iter().map(|point| locator.as_ref()?.locate(handler.mesh(), point)).collect()
}

fn value_at(function: &Broken, place: &Option<(usize, Barycentric)>) -> f64 {
    place.map_or(f64::NAN, |(cell, at)| function.element.evaluate(function.cell(cell), &at))
}

impl Recorder {
    pub fn new(task: &Task, model: &Model) -> Self {
        Self {
            primal: Readings::default(),
            enriched: Readings::default(),
            points: [&task.probes].into_iter().chain(&task.lines).cloned().collect(),
            ledger: Ledger::new(model, task.counts_mass),
        }
    }

    pub fn traced_probes(&self) -> &[Point] {
        &self.points[0][..self.points[0].len().min(MOST_TRACED_PROBES)]
    }

    /// Reads u_h on the next slab, which was solved from this start and these loads.
    pub fn add_primal(
        &mut self,
        model: &Model,
        targets: &[&Target],
        solved: &SolvedSlab,
        (start, loads): &(Vec<Broken>, Vec<Loads>),
    ) -> Result<()> {
        let (handler, interval, count) = (solved.handler, solved.interval, model.field_count());
        if interval.start == 0.0 {
            let probes = vec![vec![TimeCurve::default(); self.traced_probes().len()]; count];
            let (goals, sizes) = (vec![TimeCurve::default(); targets.len()], vec![0.0; count]);
            self.primal =
                Readings { goals, probes, sizes, gains: vec![Gains::default(); count], at_end: Vec::new() };
            self.enriched = self.primal.clone();
            self.add_initial(model, targets, solved, start)?;
        }
        let modes = model.primal_modes(handler, &solved.solution.stages);
        let state: Vec<&Broken> = modes.iter().collect();
        for group in model.groups.iter().filter(|group| !group.is_steady) {
            let (form, scheme, crosswind) =
                (model.primal_form(), &model.scheme, &solved.solution.crosswind[group.number]);
            let slab = SlabProblem {
                handler,
                group,
                form,
                scheme,
                interval,
                start,
                loads,
                state: &state,
                crosswind,
                outflow: None,
            };
            match (!self.primal.gains.is_empty())
                .then(|| self.ledger.add(model, slab, &mut self.primal.gains))
            {
                // A velocity may be infinite on the boundary itself.
                Some(Err(Error::Input { .. })) => self.primal.gains.clear(),
                outcome => outcome.unwrap_or(Ok(()))?,
            }
        }
        let is_wanted = !self.points[0].is_empty() || targets.iter().any(|target| target.event.is_some());
        let is_straight = !is_wanted && interval.length() < STRAIGHT_STEP * model.end.unwrap_or(0.0);
        let positions = if is_straight { &[1.0] } else { &model.scheme.positions[..] };
        self.add_slab(model, targets, solved, (&modes, positions), false)
    }

    /// Reads u_H on the next slab.
    pub fn add_enriched(&mut self, model: &Model, targets: &[&Target], solved: &SolvedSlab) -> Result<()> {
        let positions = Collocation::discontinuous(model.method.time_degree + 1, false).positions;
        self.add_slab(model, targets, solved, (&solved.enriched_modes(model), &positions), true)
    }

    /// Both marches start from the same values.
    fn add_initial(
        &mut self,
        model: &Model,
        targets: &[&Target],
        solved: &SolvedSlab,
        start: &[Broken],
    ) -> Result<()> {
        let handler = &**solved.handler;
        if model.is_steady() {
            return Ok(());
        }
        let of_field = |(field, stored)| {
            let space = handler.space(field, model.method.degree);
            match model.law.is_flow(field) {
                true => Ok(Broken::from_continuous(
                    space,
                    &solved.solution.stages[field][..space.count],
                    model.data,
                )),
                false => model.start_values(handler, None, field, stored).map(Cow::into_owned),
            }
        };
        let solution: &Vec<Broken> = &start.iter().enumerate().map(of_field).collect::<Result<_>>()?;
        let at = Instant { model, handler, time: 0.0, is_end: false, solution, enriched: &[] };
        let places = locate_all(handler, self.traced_probes());
        self.primal.add(targets, &at, &places, false)?;
        self.enriched = self.primal.clone();
        Ok(())
    }

    fn add_slab(
        &mut self,
        model: &Model,
        targets: &[&Target],
        solved: &SolvedSlab,
        (modes, positions): (&[Broken], &[f64]),
        is_enriched: bool,
    ) -> Result<()> {
        let (handler, positions) = (&**solved.handler, if model.is_steady() { &[] } else { positions });
        let places = locate_all(handler, if model.is_steady() { &[] } else { self.traced_probes() });
        let readings = if is_enriched { &mut self.enriched } else { &mut self.primal };
        let fields_at = |position: f64| modes.iter().map(|own| own.at(position)).collect::<Vec<_>>();
        for &position in positions {
            let (time, solution) = (solved.interval.time(position), &fields_at(position));
            let at = Instant { model, handler, time, is_end: false, solution, enriched: &[] };
            readings.add(targets, &at, &places, position == 1.0)?;
        }
        if solved.is_last {
            let mut places = locate_all(handler, &self.points.concat()).into_iter();
            let places: Vec<Vec<_>> =
                self.points.iter().map(|own| places.by_ref().take(own.len()).collect()).collect();
            for (field, size) in fields_at(1.0).iter().zip(&mut readings.sizes) {
                *size = size.max(largest(&field.values));
                readings.at_end.push(
                    places
                        .iter()
                        .map(|own| own.iter().map(|place| value_at(field, place)).collect())
                        .collect(),
                );
            }
        }
        Ok(())
    }
}

impl Readings {
    fn add(
        &mut self,
        targets: &[&Target],
        at: &Instant,
        places: &[Option<(usize, Barycentric)>],
        ends_step: bool,
    ) -> Result<()> {
        for (number, (target, curve)) in targets.iter().zip(&mut self.goals).enumerate() {
            let value = match target.event {
                Some(_) => match (at.time == 0.0).then(|| target.at_start(at.model, at.handler)).flatten() {
                    Some(exact) => exact,
                    None => target.reading(at)?,
                },
                None if number > 0 => continue,
                None if target.goal.as_error().is_some() => f64::NAN,
                // A goal that looks at the end time need not be defined before it.
                None => target.reading(at).or_else(|error| {
                    if let Error::Input { .. } = error { Ok(f64::NAN) } else { Err(error) }
                })?,
            };
            curve.push(at.time, value, ends_step);
        }
        for ((field, curves), size) in
            at.solution.iter().zip(&mut self.probes).zip(&mut self.sizes).filter(|_| !places.is_empty())
        {
            *size = size.max(largest(&field.values));
            curves
                .iter_mut()
                .zip(places)
                .for_each(|(curve, place)| curve.push(at.time, value_at(field, place), ends_step));
        }
        Ok(())
    }
}
