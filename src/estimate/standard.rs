//! The standard residual indicator for the L² norm, which knows nothing of the goal.

use super::Indicators;
use super::facets::FacetFlux;
use crate::Result;
use crate::fem::MAX_NODES;
use crate::linalg::dense::add_scaled;
use crate::mesh::{NO_NEIGHBOUR, dot};
use crate::transport::{Model, Residual};

/// k τ² (‖R‖² + ‖[ε ∂u/∂n]‖² / h) for each cell and k ‖[u]‖² for the slab, with 1/τ = |b|/h + ε/h² + |α| + 1/T.
/// A residual acts for the time τ before it is carried off, so both are squared errors of u.
pub fn residual_indicators<const D: usize>(
    model: &Model<D>,
    residual: &mut Residual<D>,
) -> Result<Indicators> {
    let (slab, size) = (residual.slab, model.data.node_count());
    let (level, length) = (slab.level, slab.interval.length());
    let mut facets = FacetFlux::new(model.data, slab.form.degree);
    let mut indicators = Indicators::zero(level.cell_count());
    let (mut fluxes, mut factors) = (vec![0.0; level.cell_count() * (D + 1)], Vec::new());
    for (cell, fluxes) in fluxes.chunks_exact_mut(D + 1).enumerate() {
        let simplex = level.mesh().simplex(cell);
        residual.evaluate(cell, &simplex)?;
        let (form, h) = (&residual.form, simplex.diameter());
        let diffusion = form.mean(|point| point.diffusion);
        let rate = form.mean(|point| dot(&point.velocity, &point.velocity).sqrt() / h + point.decay.abs())
            + diffusion / (h * h);
        let factor = length / (rate + model.end.map_or(0.0, f64::recip)).max(1e-100).powi(2);
        indicators.space[cell] = factor * simplex.volume * residual.strong_square;
        factors.extend((0..=D).map(|facet| 0.5 * factor / (h * simplex.facet_measure(facet))));
        facets.add(
            &simplex,
            diffusion,
            residual.solution.component(cell, 0),
            &[1.0; MAX_NODES][..size],
            fluxes,
        );
        if let Some(start) = slab.start {
            let jump = &mut [0.0; MAX_NODES][..size];
            residual.solution.mix(cell, &[1.0, -1.0, 1.0, -1.0], jump);
            add_scaled(jump, -1.0, start.cell(cell));
            indicators.time += length * simplex.volume * model.data.mean_product(jump, jump);
        }
    }
    for (index, &other) in level.neighbours().iter().enumerate().filter(|&(_, &other)| other != NO_NEIGHBOUR)
    {
        indicators.space[index / (D + 1)] +=
            factors[index] * (fluxes[index] + fluxes[other as usize]).powi(2);
    }
    Ok(indicators)
}
