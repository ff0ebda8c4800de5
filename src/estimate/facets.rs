//! Diffusive fluxes through the facets of a cell, for the jumps between cells.

use crate::fem::{Lagrange, Rule, Table};
use crate::mesh::{Simplex, dot};

/// The data's element at the quadrature points of all facets, one facet after the other.
pub struct FacetFlux {
    table: Table,
    jets: Vec<f64>,
    values: Vec<f64>,
}

impl FacetFlux {
    /// For a solution of this degree.
    pub fn new(element: &'static Lagrange, degree: usize) -> Self {
        let mut rule = Rule::default();
        for facet in 0..=element.dimension {
            let own = Rule::get(element.dimension - 1, degree - 1 + element.degree).on_facet(facet);
            rule.points.extend(own.points);
            rule.weights.extend(own.weights);
        }
        Self { table: Table::new(element, rule), jets: Vec::new(), values: Vec::new() }
    }

    /// Adds factor · ∫ (∇u·n) w over each facet.
    pub fn add<const D: usize>(
        &mut self,
        simplex: &Simplex<D>,
        factor: f64,
        solution: &[f64],
        weight: &[f64],
        fluxes: &mut [f64],
    ) {
        self.table.jets(solution, &mut self.jets);
        self.table.values(weight, &mut self.values);
        let per_facet = self.values.len() / (D + 1);
        for facet in 0..=D {
            let mut gradient = [0.0; D];
            for point in facet * per_facet..(facet + 1) * per_facet {
                let (weight, jet) = (
                    self.table.rule.weights[point] * self.values[point],
                    &self.jets[point * self.table.jet..],
                );
                (0..D).for_each(|d| gradient[d] += weight * jet[1 + d]);
            }
            // |F| n = −D |K| ∇λ_F
            let normal = std::array::from_fn(|d| dot(&simplex.gradients[facet], &simplex.gradients[d + 1]));
            fluxes[facet] -= factor * D as f64 * simplex.volume * dot(&normal, &gradient);
        }
    }
}
