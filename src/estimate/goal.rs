//! The goal's value, and its derivative as data for the dual problem.

use super::exact::{Difference, Exact, inner_product};
use super::integral::Integral;
use crate::fem::{Broken, Integrator, Interval, MAX_NODES, combine, mode_weights};
use crate::formula::{Expr, NamedExpr, Variable};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Point, locate};
use crate::problem::{BoundaryPart, Compiled, Condition, ErrorFrom, Quantity, When};
use crate::transport::{Datum, Facet, Level, Loads, Model, Sampling};
use crate::{Error, Result};
use rustc_hash::FxHashMap;

pub struct Goal<const D: usize> {
    pub(super) kind: Kind<D>,
    /// The facets with a given value through which the flux is wanted; there the dual solution is −1.
    pub(super) flux: Option<BoundaryPart>,
    /// 1 where the flux's condition holds, if it has one.
    pub(super) flux_region: Option<Integrator>,
    pub(super) over_time: bool,
    pub(super) exact: Option<Exact>,
}

pub(super) enum Kind<const D: usize> {
    /// Their sum. For a flux, these are its parts through facets whose condition gives it.
    Integrals(Vec<Integral>),
    Point {
        at: Point<D>,
        ball: Option<(NamedExpr, Box<Datum>)>,
    },
    /// ‖e‖², with the derivative (e, ·) for a fixed e. The caller divides by ‖e‖.
    Error(ErrorFrom),
}

/// The solution at one time.
pub(super) struct Instant<'a, const D: usize> {
    pub level: &'a Level<D>,
    pub time: f64,
    pub solution: &'a Broken,
    /// u_H, which stands in for u.
    pub higher: Option<&'a Broken>,
}

/// The goal on one slab. J′(ψ) = (density, ψ) + the surface moments, by modes in time.
pub(super) struct Linearised {
    pub value: f64,
    /// The value without cancellation; for the error, ‖u_h‖².
    pub size: f64,
    pub density: Broken,
    pub surface: FxHashMap<usize, Vec<f64>>,
    /// For each cell, the part of J(u) − J(u_h) that J′ does not capture.
    pub remainders: Vec<f64>,
    /// For each cell, the possible error of the quadrature.
    pub doubts: Vec<f64>,
}

impl Linearised {
    fn zero<const D: usize>(model: &Model<D>, level: &Level<D>, modes: usize) -> Self {
        let (cells, surface) = (level.cell_count(), FxHashMap::default());
        let density = Broken::zero(model.data, cells, modes);
        Self {
            value: 0.0,
            size: 0.0,
            density,
            surface,
            remainders: vec![0.0; cells],
            doubts: vec![0.0; cells],
        }
    }

    /// Adds a sample in time.
    fn accumulate(&mut self, sample: &Self, position: f64, weight: f64, length: f64) {
        let (weights, size) = (mode_weights(position, weight), self.density.element.node_count());
        let spread = |modes: &mut [f64], values: &[f64]| {
            modes
                .chunks_exact_mut(size)
                .zip(weights)
                .for_each(|(mode, weight)| add_scaled(mode, weight, values));
        };
        self.value += weight * length * sample.value;
        self.size += weight * length * sample.size;
        add_scaled(&mut self.remainders, weight * length, &sample.remainders);
        add_scaled(&mut self.doubts, weight * length, &sample.doubts);
        (0..self.remainders.len())
            .for_each(|cell| spread(self.density.cell_mut(cell), sample.density.cell(cell)));
        for (&cell, moments) in &sample.surface {
            spread(
                self.surface.entry(cell).or_insert_with(|| vec![0.0; self.density.components * size]),
                moments,
            );
        }
    }

    /// ∫ |j| of the derivative's density j, by cells and in the mean over time.
    pub fn mass<const D: usize>(&self, level: &Level<D>) -> f64 {
        let element = self.density.element;
        let inside = (0..level.cell_count())
            .map(|cell| element.mean(self.density.component(cell, 0)) * level.mesh().simplex(cell).volume);
        let on_surface = self.surface.values().map(|moments| moments[..element.node_count()].iter().sum());
        inside.chain(on_surface).map(f64::abs).sum()
    }

    /// Takes out J′ as the right-hand side of the dual problem.
    pub fn take_loads(&mut self) -> Loads {
        let empty = Broken::zero(self.density.element, 0, 1);
        let volume = Some(std::mem::replace(&mut self.density, empty));
        Loads { volume, surface: std::mem::take(&mut self.surface), errors: Vec::new() }
    }

    /// J′ as the dual solution's value at the end time: the density with the same moments.
    pub fn end_value<const D: usize>(&self, level: &Level<D>) -> Broken {
        let mut value = self.density.clone();
        let density = &mut [0.0; MAX_NODES][..value.element.node_count()];
        for (&cell, moments) in &self.surface {
            combine(density, moments, &value.element.inverse_mass);
            add_scaled(value.cell_mut(cell), 1.0 / level.mesh().simplex(cell).volume, density);
        }
        value
    }
}

impl<const D: usize> Goal<D> {
    pub fn new(problem: &Compiled<D>) -> Self {
        let mut flux = None;
        let kind = match &problem.goal.quantity {
            Quantity::Integral { of, on } => {
                Kind::Integrals(vec![Integral::new(of.clone(), on.clone(), None)])
            }
            Quantity::Point { at, radius } => {
                let indicator = (*radius > 0.0).then(|| ball(at, *radius));
                Kind::Point {
                    at: *at,
                    ball: indicator
                        .map(|field| (field.clone(), Box::new(Datum::new(&field, Sampling::Accurate)))),
                }
            }
            Quantity::L2Error { from } => Kind::Error(*from),
            Quantity::Flux { on } => {
                flux = Some(on.clone());
                let given = |(entry, condition)| {
                    Some(Integral::new(given_flux(condition)?, Some(on.clone()), Some(entry)))
                };
                Kind::Integrals(
                    problem
                        .boundary
                        .iter()
                        .map(|entry| &entry.condition)
                        .enumerate()
                        .filter_map(given)
                        .collect(),
                )
            }
        };
        let end = problem.time.map_or(0.0, |time| time.end);
        let exact = problem.equation.exact.as_ref().map(|exact| Exact::new(exact, end));
        let flux_region =
            flux.as_ref().and_then(BoundaryPart::indicator).map(|field| Integrator::new(&[field]));
        Self {
            kind,
            flux,
            flux_region,
            over_time: problem.goal.when == When::All && problem.time.is_some(),
            exact,
        }
    }

    /// Where the goal is the L² error: what that is measured against.
    pub fn error_from(&self) -> Option<ErrorFrom> {
        if let Kind::Error(from) = self.kind { Some(from) } else { None }
    }

    /// The solution of a steady problem, where the goal is the distance to it. Other goals never steer by it.
    pub(super) fn known_solution(&self, model: &Model<D>) -> Option<&Datum> {
        let is_goal = model.is_steady() && self.error_from() == Some(ErrorFrom::Exact);
        self.exact.as_ref().filter(|_| is_goal).map(|exact| &exact.at_end)
    }

    /// Whether the goal can look at a place that is smaller than the cells.
    pub(super) fn is_local(&self) -> bool {
        match &self.kind {
            Kind::Point { .. } => true,
            Kind::Integrals(integrals) => self.flux.is_none() && integrals.iter().any(Integral::is_local),
            Kind::Error(_) => false,
        }
    }

    pub fn is_over_time(&self) -> bool {
        self.over_time
    }

    /// Whether the goal needs a solution of higher order on a slab.
    pub fn needs_enriched(&self, last_slab: bool) -> bool {
        let needs = match &self.kind {
            Kind::Integrals(integrals) => integrals.iter().any(|integral| !integral.linear),
            Kind::Point { .. } => false,
            Kind::Error(from) => *from == ErrorFrom::Enriched,
        };
        needs && (last_slab || self.over_time)
    }

    /// Whether the goal has the flux through a facet with a given value.
    pub(super) fn is_flux_through(&self, level: &Level<D>, facet: &Facet) -> bool {
        self.flux.as_ref().is_some_and(|on| level.has_value(facet) && level.is_on(facet, on))
    }

    /// The nodes of those facets.
    pub(super) fn flux_nodes(&self, level: &Level<D>, degree: usize) -> Vec<u32> {
        let space = &level.nodes(degree).space;
        let through = level.facets.iter().filter(|facet| self.is_flux_through(level, facet));
        through.flat_map(|facet| space.on_facet(facet.cell, facet.index)).collect()
    }

    /// The data whose projections the goal keeps.
    pub fn data(&self) -> impl Iterator<Item = &Datum> {
        let ball =
            if let Kind::Point { ball: Some((_, datum)), .. } = &self.kind { Some(&**datum) } else { None };
        self.exact.iter().map(|exact| &exact.at_end).chain(ball)
    }

    /// ‖u − u_h‖ at the end time, if u is known.
    pub(super) fn end_error(
        &self,
        model: &Model<D>,
        level: &Level<D>,
        solution: &Broken,
    ) -> Result<Option<f64>> {
        let norm =
            |exact: &Exact| Ok(exact.error(model, level, None, &solution.at(1.0))?.norm_square(level).sqrt());
        self.exact.as_ref().map(norm).transpose()
    }

    /// The formulas whose changes in time the goal has to follow.
    pub(super) fn time_rule(&self, model: &Model<D>, interval: Interval, points: usize) -> Vec<(f64, f64)> {
        let integrators: Vec<&Integrator> = match &self.kind {
            Kind::Integrals(integrals) => integrals.iter().map(|integral| &integral.integrand).collect(),
            Kind::Error(ErrorFrom::Exact) => self.exact.iter().map(|exact| &exact.at_any_time).collect(),
            _ => Vec::new(),
        };
        let breaks =
            |integrator: &&Integrator| integrator.time_breaks(&model.bounds, interval.start, interval.end);
        let mut breaks: Vec<f64> = integrators.iter().flat_map(breaks).collect();
        breaks.sort_unstable_by(f64::total_cmp);
        interval.gauss_rule(&breaks, points)
    }

    /// The goal's share of a slab, from the modes of u_h and u_H. A goal at the end time is for the last slab only.
    pub(super) fn linearise(
        &self,
        model: &Model<D>,
        level: &Level<D>,
        interval: Interval,
        solution: &Broken,
        higher: Option<&Broken>,
    ) -> Result<Linearised> {
        let sample = |position: f64| {
            let (time, higher) = (interval.time(position), higher.map(|higher| higher.at(position)));
            self.at_instant(
                model,
                &Instant { level, time, solution: &solution.at(position), higher: higher.as_ref() },
            )
        };
        if !self.over_time {
            return sample(1.0);
        }
        let mut total = Linearised::zero(model, level, model.modes());
        for (position, weight) in self.time_rule(model, interval, model.modes() + 1) {
            total.accumulate(&sample(position)?, position, weight, interval.length());
        }
        Ok(total)
    }

    fn at_instant(&self, model: &Model<D>, at: &Instant<D>) -> Result<Linearised> {
        let mut goal = Linearised::zero(model, at.level, 1);
        match &self.kind {
            Kind::Integrals(integrals) => {
                integrals.iter().try_for_each(|integral| integral.add(at, &mut goal))?
            }
            Kind::Point { at: point, ball } => {
                if !ball.as_ref().map_or(Ok(false), |(_, ball)| ball_mean(ball, at, &mut goal))? {
                    point_value(point, at, &mut goal)?;
                }
                goal.size = goal.value.abs();
            }
            Kind::Error(from) => {
                let error = match (&self.exact, at.higher) {
                    (Some(exact), _) if *from == ErrorFrom::Exact => {
                        exact.error(model, at.level, self.over_time.then_some(at.time), at.solution)?
                    }
                    (_, higher) => {
                        let mut resolved = higher.unwrap_or(at.solution).clone();
                        resolved.blend(1.0, -1.0, at.solution);
                        Difference { resolved, unresolved: Vec::new() }
                    }
                };
                // The dual solution is blind to the part of the error that no polynomial on the cell represents.
                add_scaled(&mut goal.remainders, 1.0, &error.unresolved_squares(at.level));
                (goal.value, goal.size) =
                    (error.norm_square(at.level), inner_product(at.level, at.solution, at.solution));
                goal.density = error.resolved;
            }
        }
        Ok(goal)
    }
}

/// 1 inside the ball, 0 outside.
fn ball<const D: usize>(centre: &Point<D>, radius: f64) -> NamedExpr {
    let offset = |axis: usize| Expr::variable(Variable::Space(axis)) - Expr::constant(centre[axis]);
    let square = (0..D).fold(Expr::constant(0.0), |sum, axis| sum + offset(axis) * offset(axis));
    NamedExpr::new("goal.radius", Expr::less(square, Expr::constant(radius * radius)))
}

/// ε ∂u/∂n as a formula in u, where the boundary condition gives it.
fn given_flux(condition: &Condition) -> Option<NamedExpr> {
    match condition {
        Condition::Value(_) => None,
        Condition::Flux(flux) => Some(flux.clone()),
        Condition::Transfer { transfer, ambient } => {
            Some(transfer.with(transfer.expr.clone() * (ambient.expr.clone() - Expr::variable(Variable::U))))
        }
    }
}

/// Says whether the ball has any volume; one that is lost to rounding is a point.
fn ball_mean<const D: usize>(ball: &Datum, at: &Instant<D>, goal: &mut Linearised) -> Result<bool> {
    let (element, mesh) = (at.solution.element, at.level.mesh());
    let mut indicator = ball.project_steady(&at.level.grid, element)?;
    let mut one = Broken::zero(element, mesh.cell_count(), 1);
    one.values.fill(1.0);
    let volume = inner_product(at.level, &indicator.modes, &one);
    if volume <= 0.0 {
        return Ok(false);
    }
    indicator.modes.values.iter_mut().for_each(|value| *value /= volume);
    goal.value = inner_product(at.level, &indicator.modes, at.solution);
    for (cell, &error) in indicator.errors.iter().enumerate().filter(|(_, error)| **error > 0.0) {
        let deviation =
            at.solution.cell(cell).iter().fold(0.0, |most: f64, value| most.max((value - goal.value).abs()));
        goal.doubts[cell] = f64::from(error) * mesh.simplex(cell).volume / volume * deviation;
    }
    goal.density = indicator.modes;
    Ok(true)
}

/// The density is the polynomial on the point's cell that has the moments of Dirac's measure.
fn point_value<const D: usize>(point: &Point<D>, at: &Instant<D>, goal: &mut Linearised) -> Result<()> {
    let outside = || Error::input("goal.at", "lies outside the domain; move it inside");
    let (cell, place) = locate(at.level.mesh(), point).ok_or_else(outside)?;
    let (element, volume) = (at.solution.element, at.level.mesh().simplex(cell).volume);
    goal.value = element.evaluate(at.solution.cell(cell), &place);
    let moments = &mut [0.0; MAX_NODES][..element.node_count()];
    element.values(&place, moments);
    moments.iter_mut().for_each(|moment| *moment /= volume);
    combine(goal.density.cell_mut(cell), moments, &element.inverse_mass);
    Ok(())
}
