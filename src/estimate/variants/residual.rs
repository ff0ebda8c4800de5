//! `refine: residual`: the standard residual indicator for the L² norm, which knows nothing of the goal.

use crate::Result;
use crate::estimate::indicators::Indicators;
use crate::estimate::slab::WeightedSlab;
use crate::fem::{MAX_NODES, MODES_AT_START};
use crate::linalg::dense::add_scaled;
use crate::mesh::NO_NEIGHBOUR;
use crate::solve::Residual;

/// k τ² (‖R‖² + ‖[ε ∂u/∂n]‖² / h) for each cell and k ‖[u]‖² for the slab, with 1/τ = |b|/h + ε/h² + |α| + 1/T.
/// A residual acts for the time τ before it is carried off, so both are squared errors of u.
pub fn indicators(slab: &WeightedSlab) -> Result<Indicators> {
    let mut indicators = Indicators::zero(slab.solved.handler.cell_count());
    for group in &slab.model.groups {
        let mut residual = Residual::new(slab.model, slab.primal(group))?;
        (0..group.fields.len()).try_for_each(|row| add_field(&mut residual, row, &mut indicators))?;
    }
    Ok(indicators)
}

fn add_field(residual: &mut Residual, row: usize, indicators: &mut Indicators) -> Result<()> {
    let dimension = residual.form.cell.dimension();
    let (slab, model) = (residual.slab, residual.form.model);
    let (size, length) = (model.data.node_count(), slab.interval.length());
    let (mut fluxes, mut factors, mut scratch) =
        (vec![0.0; indicators.space.len() * (dimension + 1)], Vec::new(), Vec::new());
    for (cell, fluxes) in fluxes.chunks_exact_mut(dimension + 1).enumerate() {
        residual.evaluate(cell)?;
        let (form, simplex) = (&residual.form, &residual.form.cell.simplex);
        let (h, slopes) =
            (simplex.diameter(), form.coefficients.values(form.kernel.rows[row].blocks[0].reaction));
        let rate = form.mean_speed(row) / h
            + form.mean(slopes, |slope| slope.abs())
            + form.mean_diffusivity(row) / (h * h);
        let factor = length / (rate + model.end.map_or(0.0, f64::recip)).max(1e-100).powi(2);
        indicators.space[cell] += factor * simplex.volume * residual.rows[row].strong_square;
        factors.extend((0..=dimension).map(|facet| 0.5 * factor / (h * simplex.facet_measure(facet))));
        model.facet_flux.add(
            &residual.rows[row].flux[..dimension * size],
            &[1.0 / length; MAX_NODES][..size],
            fluxes,
            &mut scratch,
        );
        if let Some(start) = slab.start.get(slab.group.fields[row]) {
            let jump = &mut [0.0; MAX_NODES][..size];
            residual.stored[row].mix(cell, &MODES_AT_START, jump);
            add_scaled(jump, -1.0, start.cell(cell));
            indicators.time += length * simplex.volume * model.data.mean_product(jump, jump);
        }
    }
    for (index, &other) in
        slab.handler.neighbours().iter().enumerate().filter(|&(_, &other)| other != NO_NEIGHBOUR)
    {
        indicators.space[index / (dimension + 1)] +=
            factors[index] * (fluxes[index] + fluxes[other as usize]).powi(2);
    }
    Ok(())
}
