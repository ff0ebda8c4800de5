//! A jump of ε inside a cell, which the primal and the dual solution both miss.
//!
//! Across the jump the cell conducts with the harmonic mean H, but polynomials see the arithmetic mean A. The goal is
//! then off by (1/H − 1/A) times the fluxes A ∂u/∂n and A ∂z/∂n, however thin the sliver.

use super::Term;
use crate::calibration::{GREATEST_CONTRAST, MISALIGNED_SHARE};
use crate::estimate::slab::WeightedSlab;
use crate::linalg::dense::add_scaled;
use crate::mesh::dot;
use crate::solve::Residual;

pub struct DiffusionJump;

impl Term for DiffusionJump {
    fn cell_bound(&mut self, slab: &WeightedSlab, residual: &Residual) -> f64 {
        if !residual.form.cell.tables.composite {
            return 0.0;
        }
        slab.solved.interval.length()
            * (0..residual.rows.len()).map(|row| of_field(slab, residual, row)).sum::<f64>()
    }
}

fn of_field(slab: &WeightedSlab, Residual { form, .. }: &Residual, row: usize) -> f64 {
    let (row, simplex, rule) = (&form.kernel.rows[row], &form.cell.simplex, &form.cell.tables.rule);
    let (values, arithmetic) = (form.coefficients.values(row.diffusivity), form.mean_of(row.diffusivity));
    let harmonic = 1.0 / form.mean(values, |value| 1.0 / value.max(arithmetic / GREATEST_CONTRAST));
    if values.len() == 1 || arithmetic == 0.0 || harmonic >= arithmetic {
        return 0.0;
    }
    // n follows the linear function that fits ε best.
    let mut moments = [0.0; 4];
    for ((at, weight), value) in rule.points.iter().zip(&rule.weights).zip(values) {
        add_scaled(&mut moments, weight * (value - arithmetic), at);
    }
    let normal = simplex.gradient(&moments);
    let [of_u, of_z] = [slab.solution, slab.weights]
        .map(|fields| simplex.gradient(fields[row.field].component(form.cell.cell, 0)));
    let across = (dot(&normal, &of_u) * dot(&normal, &of_z)).abs() / dot(&normal, &normal);
    let in_any_direction = MISALIGNED_SHARE * dot(&of_u, &of_u).sqrt() * dot(&of_z, &of_z).sqrt();
    simplex.volume * (arithmetic - harmonic) * in_any_direction.max(arithmetic / harmonic * across)
}
