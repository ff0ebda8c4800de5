//! Which slabs share a mesh.

use crate::adapt::slab::Slab;
use std::rc::Rc;

/// Making a mesh, with its data and matrices, costs about as much as this many slabs on it.
pub const MESH_COST: f64 = 8.0;

/// A window is cut if that leaves at most this share of its cost. Each cut adds a transfer, with its error.
const WORTH_CUTTING: f64 = 0.9;

/// Halves each run of slabs with one mesh for as long as two meshes are clearly cheaper than one.
pub fn divide(slabs: &[Slab], order: f64) -> Vec<&[Slab]> {
    let runs = slabs.chunk_by(|a, b| Rc::ptr_eq(&a.mesh, &b.mesh));
    runs.flat_map(|run| best_division(run, order).windows).collect()
}

struct Division<'a> {
    windows: Vec<&'a [Slab]>,
    cost: f64,
    /// Each cell's indicators, summed over all slabs.
    errors: Vec<f64>,
}

/// If a cell's error E falls like its size to the power q and the cell is paid for W times, then the best size
/// leaves both error and work proportional to E^(2 / (q + 2)) W^(q / (q + 2)).
fn best_division(slabs: &[Slab], order: f64) -> Division<'_> {
    let (first, second) = slabs.split_at(slabs.len() / 2);
    let halves =
        (slabs.len() as f64 >= MESH_COST).then(|| [first, second].map(|half| best_division(half, order)));
    let error = |cell: usize| match &halves {
        Some([first, second]) => first.errors[cell] + second.errors[cell],
        None => slabs.iter().map(|slab| slab.cell_priority(cell)).sum(),
    };
    let errors: Vec<f64> = (0..slabs[0].mesh.cell_count()).map(error).collect();
    let exponent = 2.0 / (order + 2.0);
    let weight = (slabs.len() as f64 + MESH_COST).powf(1.0 - exponent);
    let cost = weight * errors.iter().map(|error| error.powf(exponent)).sum::<f64>();
    match halves {
        Some([first, second]) if first.cost + second.cost < WORTH_CUTTING * cost => Division {
            windows: [first.windows, second.windows].concat(),
            cost: first.cost + second.cost,
            errors,
        },
        _ => Division { windows: vec![slabs], cost, errors },
    }
}
