//! What a flux carries through the facets of a cell, from its moments inside the cell.
//!
//! The flux is replaced by its projection onto an element. No coefficient has to be evaluated on a facet, where it
//! may jump or be singular.

use super::{Lagrange, MAX_NODES, combine};
use crate::linalg::dense::dot;

pub struct FacetFlux {
    element: &'static Lagrange,
    /// The facet's mass matrix times the inverse of the cell's: [node][facet][node].
    lifts: Vec<f64>,
}

impl FacetFlux {
    pub fn new(element: &'static Lagrange) -> Self {
        let (dimension, size) = (element.dimension, element.node_count());
        let own = Lagrange::get(dimension - 1, element.degree);
        let mut lifts = vec![0.0; size * (dimension + 1) * size];
        for facet in 0..=dimension {
            let nodes = element.facet_nodes(facet);
            for (&node, means) in nodes.iter().zip(own.mass.chunks_exact(nodes.len())) {
                let row = &mut [0.0; MAX_NODES][..size];
                nodes.iter().zip(means).for_each(|(&other, &mean)| row[other] = mean);
                combine(
                    &mut lifts[(node * (dimension + 1) + facet) * size..][..size],
                    row,
                    &element.inverse_mass,
                );
            }
        }
        Self { element, lifts }
    }

    /// Adds ∫ (G·n) w over each facet. `moments` holds ∫ (G·∇λ_d) φᵢ over the cell, at [d][i].
    #[inline]
    pub fn add(&self, moments: &[f64], weight: &[f64], fluxes: &mut [f64], scratch: &mut Vec<f64>) {
        let (dimension, size) = (self.element.dimension, weight.len());
        scratch.resize((dimension + 1) * size, 0.0);
        combine(scratch, weight, &self.lifts);
        // |F| n = −D |K| ∇λ_F, and ∇λ₀ = −Σ ∇λ_d.
        for (d, moments) in moments.chunks_exact(size).enumerate() {
            fluxes[0] += dimension as f64 * dot(moments, &scratch[..size]);
            fluxes[d + 1] -= dimension as f64 * dot(moments, &scratch[(d + 1) * size..][..size]);
        }
    }
}
