//! The crosswind diffusion of shock capturing.

use super::{Model, Residual, SlabProblem};
use crate::Result;
use crate::fem::Broken;
use crate::mesh::{Point, Simplex, dot};

/// τ_K = l₀ max(0, β h R̂ − 2ε), with R̂ = ‖R‖ / (|u|₁ + κ), for each cell.
///
/// h is the cell's width across b, over the degree. κ is the gradient of a step of `kappa` times the solution's
/// range over h, so no unit enters. R̂ is a speed; it is held below |b|, where τ is that of first-order upwinding.
pub fn crosswind_diffusion<const D: usize>(
    model: &Model<D>,
    slab: SlabProblem<D>,
    solution: &Broken,
    range: f64,
) -> Result<Vec<f32>> {
    let (method, mut residual) = (&model.method, Residual::new(model, slab, solution));
    let tau = |cell: usize| {
        let simplex = slab.level.mesh().simplex(cell);
        residual.evaluate(cell, &simplex)?;
        let velocity: Point<D> = std::array::from_fn(|axis| residual.form.mean(|point| point.velocity[axis]));
        let width = width_across(&simplex, &velocity) / slab.form.degree as f64;
        let gradient = residual.gradient_square().sqrt() + method.kappa * range / width;
        let speed = residual.strong_square.sqrt() / gradient;
        let speed = if speed.is_finite() { speed.min(dot(&velocity, &velocity).sqrt()) } else { 0.0 };
        let diffusion = residual.form.mean(|point| point.diffusion);
        Ok((method.l0 * (method.beta * width * speed - 2.0 * diffusion).max(0.0)) as f32)
    };
    (0..slab.level.cell_count()).map(tau).collect()
}

fn width_across<const D: usize>(simplex: &Simplex<D>, direction: &Point<D>) -> f64 {
    let mut widest = 0.0f64;
    for i in 0..=D {
        for j in 0..i {
            let edge: Point<D> =
                std::array::from_fn(|axis| simplex.vertices[i][axis] - simplex.vertices[j][axis]);
            widest =
                widest.max(dot(&edge, &edge) - dot(&edge, direction).powi(2) / dot(direction, direction));
        }
    }
    widest.sqrt()
}
