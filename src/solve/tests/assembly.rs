//! The assembled system of two coupled nonlinear fields: its Jacobian, its adjoint, and its residual by cells.

use super::slab::FirstSlab;
use crate::fem::largest;
use crate::linalg::dense::{add_scaled, dot};
use crate::solve::{Residual, Side, System};
use crate::testing::{FULLY_COUPLED, task, unit_box, with_fields};
use serde_json::json;

/// Steady, dG(0), dG(1) and dG(2).
const SCHEMES: [Option<usize>; 4] = [None, Some(0), Some(1), Some(2)];

fn coupled(stabilization: &str, time_degree: Option<usize>, degree_reduction: usize) -> FirstSlab {
    let description = json!({
        "domain": unit_box(2, 2), "diffusion": 1, "decay": 1, "time": time_degree.map(|_| json!({ "end": 0.1 })),
        "method": { "degree": 2, "timeDegree": time_degree, "stabilization": stabilization },
    });
    let mut task = with_fields(task(&description), &FULLY_COUPLED, &["x*y", "x + t"]);
    task.law.fields[1].degree_reduction = degree_reduction;
    FirstSlab::new(&task)
}

/// The matrix times a vector, in the rows of the free unknowns.
fn product(system: &System, vector: &[f64]) -> Vec<f64> {
    let mut product = system.residual(&vec![0.0; vector.len()]);
    add_scaled(&mut product, -1.0, &system.residual(vector));
    product
}

/// Without stabilisation, whose parameter and direction Newton's method holds fixed within a step.
#[test]
fn the_matrix_is_the_derivative_of_the_residual() {
    for (time_degree, reduction) in SCHEMES.into_iter().zip([0, 1, 0, 1]) {
        let slab = coupled("none", time_degree, reduction);
        let (state, direction) = (slab.irregular(1.0), slab.irregular(2.0));
        let residual_at = |step: f64| {
            let mut moved = state.clone();
            add_scaled(&mut moved, step, &direction);
            slab.assemble(Side::Primal, &moved).residual(&moved)
        };
        let mut mismatch = product(&slab.assemble(Side::Primal, &state), &direction);
        let size = largest(&mismatch);
        [1e-5, -1e-5].into_iter().for_each(|step| add_scaled(&mut mismatch, 0.5 / step, &residual_at(step)));
        assert!(largest(&mismatch) < 1e-8 * size, "{time_degree:?}: {} of {size}", largest(&mismatch));
    }
}

/// ⟨A u, z⟩ = ⟨u, A* z⟩. Stabilising the adjoint gives another matrix, but transposing the stabilised form does not.
#[test]
fn the_dual_matrix_is_the_transpose() {
    for (side, stabilization) in [(Side::Adjoint, "none"), (Side::Transposed, "supg")] {
        for (time_degree, reduction) in [(None, 0), (None, 1), (Some(0), 0)] {
            let slab = coupled(stabilization, time_degree, reduction);
            let [u, z] = [2.0, 3.0].map(|seed| slab.free_part(slab.irregular(seed)));
            let [primal, dual] = [Side::Primal, side].map(|side| slab.assemble(side, &slab.irregular(1.0)));
            let (left, right) = (dot(&product(&primal, &u), &z), dot(&u, &product(&dual, &z)));
            assert!((left / right - 1.0).abs() < 1e-10, "{side:?}, {time_degree:?}: {left} against {right}");
        }
    }
}

/// The estimate takes the residual cell by cell, without a matrix. It has to be that of the equations that are solved.
#[test]
fn the_residuals_of_the_cells_add_up_to_that_of_the_system() {
    for (time_degree, reduction) in SCHEMES.into_iter().zip([1, 0, 1, 0]) {
        let slab = coupled("supg", time_degree, reduction);
        let (state, test) = (slab.irregular(1.0), slab.free_part(slab.irregular(2.0)));
        let rows = slab.assemble(Side::Primal, &state).residual(&state);
        let (weights, size) = (&slab.model.scheme.weights, rows.len() / slab.model.scheme.stage_count());
        let stages = rows.chunks(size).zip(test.chunks(size)).zip(weights);
        let wanted = slab.model.end.unwrap_or(1.0)
            * stages.map(|((rows, test), weight)| weight * dot(rows, test)).sum::<f64>();

        let test: Vec<_> = slab
            .with_problem(Side::Primal, &test, |problem| problem.state.iter().copied().cloned().collect());
        let found = slab.with_problem(Side::Primal, &state, |problem| {
            let (mut residual, mut sum) = (Residual::new(&slab.model, problem).unwrap(), 0.0);
            for cell in 0..slab.handler.cell_count() {
                residual.evaluate(cell).unwrap();
                for (row, test) in residual.rows.iter().zip(&test) {
                    sum += dot(&row.galerkin, test.cell(cell)) + dot(&row.stabilisation, test.cell(cell));
                }
            }
            sum
        });
        assert!((found / wanted - 1.0).abs() < 1e-10, "{time_degree:?}: {found} against {wanted}");
    }
}
