//! How much of u²/2 the scheme dissipates on a cell: by upwinding, in jumps, and of data that it cannot hold.

use crate::calibration::{DAMPED_TRAVEL, FULL_VARIATION, THIN_LAYER};
use crate::estimate::slab::WeightedSlab;
use crate::fem::{Broken, Lagrange, MAX_NODES, MODES_AT_START, Quality, combine, spread};
use crate::linalg::dense::add_scaled;
use crate::mesh::dot;
use crate::solve::Residual;

pub struct Dissipated {
    /// Per volume.
    pub square: f64,
    /// About how long the lost detail is.
    pub length: f64,
}

pub struct CellDissipation {
    pub in_space: Dissipated,
    pub in_time: Dissipated,
    /// ∫ |z|, times the capacity.
    pub dual_mass: f64,
    /// From 0, where z is flat, to 1.
    pub varying: f64,
    /// ε over the capacity.
    pub diffusion: f64,
}

impl CellDissipation {
    /// For one row of a residual that was just evaluated.
    pub fn new(slab: &WeightedSlab, residual: &Residual, row: usize) -> Self {
        let (form, own) = (&residual.form, &residual.form.kernel.rows[row]);
        let (cell, step, height) =
            (form.cell.cell, slab.solved.interval.length(), form.cell.simplex.least_height());
        let capacity = if residual.slab.is_steady() { 1.0 } else { form.mean_of(own.blocks[0].capacity) };
        let upwinding =
            form.rows[row].upwind * residual.rows[row].strong_square * carried_share(residual, row);
        let rate = (upwinding + 0.5 * inflow_dissipation(residual, row)) / capacity;
        let [between_meshes, in_time] =
            jump_squares(residual, row).map(|square| square / (capacity * capacity));
        // A boundary value that has jumped makes a layer. Once that is thinner than the cell, no shorter step helps.
        let travel =
            (step * form.mean_diffusivity(row) / capacity).sqrt() + step * form.mean_speed(row) / capacity;
        let is_held = slab
            .solved
            .handler
            .facets_of(cell)
            .iter()
            .any(|facet| slab.solved.handler.has_value(own.field, facet));
        let [between_meshes, in_time] = match is_held && travel < THIN_LAYER * height {
            true => [between_meshes + in_time, 0.0],
            false => [between_meshes, in_time],
        };
        let unresolved = slab
            .initial
            .get(own.field)
            .map_or(0.0, |initial| initial.unresolved[cell] / (capacity * capacity));
        let (size, varying) = dual_size(slab.weights[own.field], cell);
        Self {
            in_space: Dissipated {
                square: step * rate + 0.5 * (unresolved + between_meshes),
                length: height,
            },
            in_time: Dissipated {
                square: 0.5 * in_time,
                length: height.max(DAMPED_TRAVEL * step * form.mean_speed(row) / capacity),
            },
            dual_mass: capacity * size * form.cell.measure,
            varying,
            diffusion: form.mean_diffusivity(row) / capacity,
        }
    }
}

/// The size of z on a cell, and how far it counts as varying.
fn dual_size(weight: &Broken, cell: usize) -> (f64, f64) {
    let norm = |mode: usize| {
        weight
            .element
            .mean_product(weight.component(cell, mode), weight.component(cell, mode))
            .max(0.0)
            .sqrt()
    };
    let (size, in_time) = (norm(0), if weight.components > 1 { 2.0 * norm(1) } else { 0.0 });
    let variation = (spread(weight.component(cell, 0)) + in_time) / FULL_VARIATION;
    (size, if variation >= size { 1.0 } else { (variation / size).powi(2) })
}

/// The mean squares of the jump of what is stored: of the part that the slab's elements cannot hold, and of the rest.
fn jump_squares(residual: &Residual, row: usize) -> [f64; 2] {
    let (slab, field) = (&residual.slab, residual.slab.group.fields[row]);
    let Some(start) = slab.start.get(field) else { return [0.0; 2] };
    let element = slab.handler.space(field, slab.form.degree).element;
    let (data, cell, mut buffers) = (start.element, residual.form.cell.cell, [[0.0; MAX_NODES]; 3]);
    let [jump, held, own] = buffers.each_mut().map(|buffer| &mut buffer[..data.node_count()]);
    let own = &mut own[..element.node_count()];
    residual.stored[row].mix(cell, &MODES_AT_START, jump);
    add_scaled(jump, -1.0, start.cell(cell));
    combine(own, jump, data.interpolation(element));
    combine(held, own, element.interpolation(data));
    add_scaled(jump, -1.0, held);
    [jump, held].map(|part| data.mean_product(part, part).max(0.0))
}

/// The square of what the solution's element misses of the boundary values, as it flows in per volume and time.
fn inflow_dissipation(residual: &Residual, row: usize) -> f64 {
    let dimension = residual.form.cell.dimension();
    let (form, slab) = (&residual.form, &residual.slab);
    let (field, simplex) = (slab.group.fields[row], &form.cell.simplex);
    let inflows = slab.handler.facets_of(form.cell.cell).iter().filter_map(|facet| {
        let entry = slab.handler.entry(field, facet)?;
        let value = form.model.law.fields[field].boundary[entry].value()?;
        let inwards = dot(&form.mean_velocity(row), &simplex.gradients[facet.index]);
        if inwards <= 0.0 || value.expr.as_constant().is_some() {
            return None;
        }
        let (element, mut quality) = (Lagrange::get(dimension - 1, slab.form.degree), [Quality::default()]);
        let (placement, nodal) = (
            form.cell.placement().at_time(slab.interval.time(0.5)),
            &mut [0.0; MAX_NODES][..element.node_count()],
        );
        let data = &form.model.fields[field].boundary[entry].at_one_time;
        data.project(
            &simplex.facet_vertices(facet.index)[..dimension],
            placement,
            element,
            nodal,
            &mut quality,
        )
        .ok()?;
        Some(dimension as f64 * inwards * quality[0].unresolved)
    });
    inflows.sum()
}

/// In a steady flow, only variation across the streamlines travels downstream. Its share is sin² of the angle
/// between b and ∇u.
fn carried_share(residual: &Residual, row: usize) -> f64 {
    if !residual.slab.is_steady() {
        return 1.0;
    }
    let (form, wind) = (&residual.form, &residual.form.rows[row].wind);
    let gradient = form.cell.simplex.gradient(residual.solution(row).component(form.cell.cell, 0));
    let along = form.mean(wind, |wind| dot(&wind.velocity, &gradient).powi(2));
    let most = form.mean(wind, |wind| dot(&wind.velocity, &wind.velocity)) * dot(&gradient, &gradient);
    if most > along { 1.0 - along / most } else { 0.0 }
}
