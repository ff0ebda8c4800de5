//! What the scheme's own dissipation mixes into a point value.
//!
//! In a front that is thinner than the cells, u and z are smeared alike and the indicators cancel by symmetry: the
//! value sits near the front's middle, whichever side the point is on. The dissipation of u²/2, weighed with |z|,
//! cannot cancel. It is half the variance of the values that the scheme has averaged.

use crate::fem::{Broken, MAX_NODES, combine};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Simplex, dot};
use crate::transport::{Kind, Level, Model, Residual};

/// A smeared front dissipates about this share of the variance of u_h, on any mesh.
const FRONT_SHARE: f64 = 0.2;

/// The doubt is at most this many roots of the dissipation: 0.8 for that jump, whose error is at most 0.6.
const SAFETY: f64 = 4.0;

/// The sums over the slabs so far, from the last one backwards.
#[derive(Debug, Clone, Copy, Default)]
pub struct Mixing {
    /// The time over which the point value is integrated, or 1.
    duration: f64,
    /// ∫ |z| ε, which is ε times the time that is left until the point is reached.
    blur: f64,
    dissipated: f64,
    /// The greatest variance of u_h under the weight |z|, on any slab.
    variance: f64,
}

/// A slab's share of the dissipation, by what has to be refined to lessen it.
#[derive(Debug, Default)]
pub struct Dissipation {
    pub cells: Vec<f64>,
    pub step: f64,
}

impl Mixing {
    pub(super) fn new(duration: f64) -> Self {
        Self { duration, ..Self::default() }
    }

    /// Detail of length l that diffusion would have erased on its way to the point is not missed.
    pub(super) fn add<const D: usize>(&mut self, slab: &SlabMixing<D>) -> Dissipation {
        self.blur += slab.blur / self.duration;
        self.variance = self.variance.max(slab.variance);
        let surviving = |loss: &Loss| loss.amount * (-2.0 * self.blur / loss.length.powi(2)).exp();
        let cells: Vec<f64> = slab.in_space.iter().map(surviving).collect();
        let step = slab.in_time.iter().map(surviving).sum();
        self.dissipated += cells.iter().sum::<f64>() + step;
        Dissipation { cells, step }
    }

    /// The error that may be hidden, and the same for each unit of dissipation. It fades where u is smooth, so that
    /// little of its variance is mixed.
    pub fn doubt(&self) -> (f64, f64) {
        let dissipation = self.dissipated / self.duration;
        if dissipation < f64::MIN_POSITIVE {
            return (0.0, 0.0);
        }
        let sharpness = (dissipation / (FRONT_SHARE * self.variance)).min(1.0);
        let rate = SAFETY * sharpness / dissipation.sqrt();
        (rate * self.dissipated, rate)
    }
}

/// Dissipation of detail that is about this long.
struct Loss {
    amount: f64,
    length: f64,
}

/// Gathers one slab, cell by cell.
pub(super) struct SlabMixing<'a, const D: usize> {
    model: &'a Model<D>,
    /// For each cell, ∫ |z|.
    masses: Vec<f64>,
    /// From the data's element to the solution's, and back.
    interpolations: [Vec<f64>; 2],
    in_space: Vec<Loss>,
    in_time: Vec<Loss>,
    blur: f64,
    variance: f64,
}

impl<'a, const D: usize> SlabMixing<'a, D> {
    pub fn new(model: &'a Model<D>, level: &Level<D>, solution: &Broken, weight: &Broken) -> Self {
        let (data, own) = (model.data, level.nodes(model.method.degree).space.element);
        let size = |nodal: &[f64]| data.mean_product(nodal, nodal).max(0.0).sqrt();
        let mass = |cell: usize| size(weight.component(cell, 0)) * level.mesh().simplex(cell).volume;
        let masses: Vec<f64> = (0..level.cell_count()).map(mass).collect();
        let variance = variance(solution, &masses);
        let interpolations = [data.interpolation(own), own.interpolation(data)];
        Self { model, masses, interpolations, in_space: Vec::new(), in_time: Vec::new(), blur: 0.0, variance }
    }

    /// Adds the next cell, on which the residual was just evaluated. `unresolved` is the mean square of what the
    /// data's element misses of the slab's start.
    pub fn add_cell(&mut self, cell: usize, simplex: &Simplex<D>, residual: &Residual<D>, unresolved: f64) {
        let (form, mass, step) = (&residual.form, self.masses[cell], residual.slab.interval.length());
        let upwinding = form.upwind * residual.strong_square * carried_share(cell, simplex, residual);
        let rate = upwinding + 0.5 * self.inflow_loss(cell, simplex, residual);
        let [between_meshes, in_time] = self.jump_squares(cell, residual);
        let height = simplex.least_height();
        let amount = mass * (step * rate + 0.5 * (unresolved + between_meshes));
        self.in_space.push(Loss { amount, length: height });
        if in_time > 0.0 {
            let travel = step * form.mean(|point| dot(&point.velocity, &point.velocity).sqrt());
            self.in_time.push(Loss { amount: 0.5 * mass * in_time, length: height.max(travel) });
        }
        self.blur += mass * step * form.mean(|point| point.diffusion);
    }

    /// The mean squares of the jump into the slab: of the part that its elements cannot hold, and of the rest.
    fn jump_squares(&self, cell: usize, residual: &Residual<D>) -> [f64; 2] {
        let Some(start) = residual.slab.start else { return [0.0; 2] };
        let (data, [down, up]) = (self.model.data, &self.interpolations);
        let mut buffers = [[0.0; MAX_NODES]; 2];
        let [jump, held] = buffers.each_mut().map(|buffer| &mut buffer[..data.node_count()]);
        let own = &mut [0.0; MAX_NODES][..down.len() / data.node_count()];
        residual.solution.mix(cell, &[1.0, -1.0, 1.0, -1.0], jump);
        add_scaled(jump, -1.0, start.cell(cell));
        combine(own, jump, down);
        combine(held, own, up);
        add_scaled(jump, -1.0, held);
        [jump, held].map(|part| data.mean_product(part, part).max(0.0))
    }

    /// The square of what the data's element misses of the boundary values, as it flows in per volume and time.
    fn inflow_loss(&self, cell: usize, simplex: &Simplex<D>, residual: &Residual<D>) -> f64 {
        let losses = residual.slab.level.facets_of(cell).iter().filter_map(|facet| {
            let boundary = &self.model.boundary[facet.entry?];
            let inwards = residual.form.mean(|point| dot(&point.velocity, &simplex.gradients[facet.index]));
            if inwards <= 0.0 || !matches!(boundary.kind, Kind::Value { constant: None }) {
                return None;
            }
            let (vertices, time) = (simplex.facet_vertices(facet.index), residual.slab.interval.time(0.5));
            let unresolved = boundary.unresolved(&vertices[..D], time, self.model.data.degree).ok()?;
            Some(D as f64 * inwards * unresolved)
        });
        losses.sum()
    }
}

/// A steady flow carries on only what varies across it: the share is sin² of the angle between b and ∇u.
fn carried_share<const D: usize>(cell: usize, simplex: &Simplex<D>, residual: &Residual<D>) -> f64 {
    if residual.slab.start.is_some() {
        return 1.0;
    }
    let gradient = simplex.gradient(residual.solution.component(cell, 0));
    let along = residual.form.mean(|point| dot(&point.velocity, &gradient).powi(2));
    let most = residual.form.mean(|point| dot(&point.velocity, &point.velocity)) * dot(&gradient, &gradient);
    if most > along { 1.0 - along / most } else { 0.0 }
}

/// Of a function's mean in time, with a weight for each cell.
fn variance(function: &Broken, weights: &[f64]) -> f64 {
    let (element, total) = (function.element, weights.iter().sum::<f64>().max(f64::MIN_POSITIVE));
    let mean = |of: &dyn Fn(&[f64]) -> f64| {
        weights
            .iter()
            .enumerate()
            .map(|(cell, weight)| weight / total * of(function.component(cell, 0)))
            .sum::<f64>()
    };
    let ones = &[1.0; MAX_NODES][..element.node_count()];
    let centre = mean(&|nodal| element.mean_product(nodal, ones));
    mean(&|nodal| {
        let deviation = &mut [-centre; MAX_NODES][..nodal.len()];
        add_scaled(deviation, 1.0, nodal);
        element.mean_product(deviation, deviation).max(0.0)
    })
}
