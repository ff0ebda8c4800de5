//! The crosswind diffusion of shock capturing.

use super::{Model, Residual, SlabProblem};
use crate::Result;
use crate::mesh::{Point, Simplex, dot};

/// τ_K = l₀ max(0, β h R̂ − 2ε), with R̂ = ‖R‖ / (|u|₁ + κ), by [cell][field of the group].
///
/// h is the cell's width across b, over the degree. κ is the gradient of a step of `kappa` times the solution's
/// range over h, so no unit enters. R̂ is a speed; it is held below |b|, where τ is that of first-order upwinding.
pub fn crosswind_diffusion(model: &Model, slab: SlabProblem, ranges: &[f64]) -> Result<Vec<f32>> {
    let (method, mut residual, mut all) = (&model.method, Residual::new(model, slab)?, Vec::new());
    for cell in 0..slab.handler.cell_count() {
        residual.evaluate_strong(cell)?;
        let form = &residual.form;
        for (row, range) in ranges.iter().enumerate() {
            let velocity = form.mean_velocity(row);
            let width = width_across(&form.cell.simplex, &velocity) / slab.form.degree as f64;
            let gradient = residual.gradient_square(row).sqrt() + method.kappa * range / width;
            let speed = residual.rows[row].strong_square.sqrt() / gradient;
            let speed = if speed.is_finite() { speed.min(dot(&velocity, &velocity).sqrt()) } else { 0.0 };
            all.push(
                (method.l0 * (method.beta * width * speed - 2.0 * form.mean_diffusivity(row)).max(0.0))
                    as f32,
            );
        }
    }
    Ok(all)
}

fn width_across(simplex: &Simplex, direction: &Point) -> f64 {
    let mut widest = 0.0f64;
    for i in 0..=simplex.dimension {
        for j in 0..i {
            let edge: Point =
                std::array::from_fn(|axis| simplex.vertices[i][axis] - simplex.vertices[j][axis]);
            widest =
                widest.max(dot(&edge, &edge) - dot(&edge, direction).powi(2) / dot(direction, direction));
        }
    }
    widest.sqrt()
}
