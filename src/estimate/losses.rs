//! How much of u²/2 the scheme loses on each cell of a slab: by upwinding, in jumps, and of data it cannot hold.

use crate::fem::{Broken, MAX_NODES, combine, spread};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Simplex, dot};
use crate::transport::{Kind, Level, Model, Residual};

/// z counts as varying in full where it changes by this share of itself over a cell or a step.
const FULL_VARIATION: f64 = 0.25;

/// Over many steps the jumps damp detail that is longer than one step's travel: about this many times.
const DAMPED_STEPS: f64 = 2.0;

pub(super) struct Loss {
    /// Per volume.
    pub square: f64,
    /// About how long the lost detail is.
    pub length: f64,
}

pub(super) struct CellLoss {
    pub in_space: Loss,
    pub in_time: Loss,
    /// ∫ |z|
    pub dual_mass: f64,
    /// From 0, where z is flat, to 1.
    pub varying: f64,
    pub diffusion: f64,
}

/// Gathers one slab, cell by cell.
pub(super) struct Losses<'a, const D: usize> {
    model: &'a Model<D>,
    weight: &'a Broken,
    /// From the data's element to the solution's, and back.
    interpolations: [Vec<f64>; 2],
    pub cells: Vec<CellLoss>,
}

impl<'a, const D: usize> Losses<'a, D> {
    pub fn new(model: &'a Model<D>, level: &Level<D>, weight: &'a Broken) -> Self {
        let (data, own) = (model.data, level.nodes(model.method.degree).space.element);
        let interpolations = [data.interpolation(own), own.interpolation(data)];
        Self { model, weight, interpolations, cells: Vec::with_capacity(level.cell_count()) }
    }

    /// Adds the next cell, on which the residual was just evaluated. `unresolved` is the mean square of what the
    /// data's element misses of the slab's start.
    pub fn add_cell(&mut self, cell: usize, simplex: &Simplex<D>, residual: &Residual<D>, unresolved: f64) {
        let (form, step, height) = (&residual.form, residual.slab.interval.length(), simplex.least_height());
        let upwinding = form.upwind * residual.strong_square * carried_share(cell, simplex, residual);
        let rate = upwinding + 0.5 * self.inflow_loss(cell, simplex, residual);
        let [between_meshes, in_time] = self.jump_squares(cell, residual);
        let travel = step * form.mean(|point| dot(&point.velocity, &point.velocity).sqrt());
        let (size, varying) = self.dual_size(cell);
        self.cells.push(CellLoss {
            in_space: Loss { square: step * rate + 0.5 * (unresolved + between_meshes), length: height },
            in_time: Loss { square: 0.5 * in_time, length: height.max(DAMPED_STEPS * travel) },
            dual_mass: size * simplex.volume,
            varying,
            diffusion: form.mean(|point| point.diffusion),
        });
    }

    /// The size of z on a cell, and how far it counts as varying.
    fn dual_size(&self, cell: usize) -> (f64, f64) {
        let norm = |mode: usize| {
            let nodal = self.weight.component(cell, mode);
            self.weight.element.mean_product(nodal, nodal).max(0.0).sqrt()
        };
        let (size, in_time) = (norm(0), if self.weight.components > 1 { 2.0 * norm(1) } else { 0.0 });
        let variation = (spread(self.weight.component(cell, 0)) + in_time) / FULL_VARIATION;
        (size, if variation >= size { 1.0 } else { (variation / size).powi(2) })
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

    /// The square of what the solution's element misses of the boundary values, as it flows in per volume and time.
    fn inflow_loss(&self, cell: usize, simplex: &Simplex<D>, residual: &Residual<D>) -> f64 {
        let losses = residual.slab.level.facets_of(cell).iter().filter_map(|facet| {
            let boundary = &self.model.boundary[facet.entry?];
            let inwards = residual.form.mean(|point| dot(&point.velocity, &simplex.gradients[facet.index]));
            if inwards <= 0.0 || !matches!(boundary.kind, Kind::Value { constant: None }) {
                return None;
            }
            let (vertices, time) = (simplex.facet_vertices(facet.index), residual.slab.interval.time(0.5));
            let unresolved = boundary.unresolved(&vertices[..D], time, self.model.method.degree).ok()?;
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
