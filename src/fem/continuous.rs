//! Continuous functions close to a broken one.

use super::{Broken, MAX_NODES, Space, combine};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::Mesh;

/// The first component at each node, averaged over the cells that meet there.
pub fn average(space: &Space, function: &Broken) -> Vec<f64> {
    let interpolation = function.element.interpolation(space.element);
    let (mut sums, mut counts) = (vec![0.0; space.count], vec![0u16; space.count]);
    let local = &mut [0.0; MAX_NODES][..space.element.node_count()];
    for cell in 0..space.cell_count() {
        if function.element.degree == space.element.degree {
            space.scatter(function.component(cell, 0), cell, &mut sums);
        } else {
            combine(local, function.component(cell, 0), interpolation);
            space.scatter(local, cell, &mut sums);
        }
        space.cell(cell).iter().for_each(|&node| counts[node as usize] += 1);
    }
    sums.iter_mut().zip(counts).for_each(|(sum, count)| *sum /= f64::from(count));
    sums
}

/// Moves `nodal` towards the L² projection of a function of the same degree, keeping its values at `fixed` nodes.
/// A few steps of conjugate gradients suffice, since the mass matrix is well conditioned on any mesh.
pub fn approach_projection(mesh: &Mesh, space: &Space, function: &Broken, fixed: &[u32], nodal: &mut [f64]) {
    const STEPS: usize = 5;
    let (element, size) = (space.element, space.element.node_count());
    let (local, moments) = (&mut [0.0; MAX_NODES][..size], &mut [0.0; MAX_NODES][..size]);
    let volumes: Vec<f64> = (0..mesh.cell_count()).map(|cell| mesh.simplex(cell).volume).collect();
    let (mut residual, mut scaling) = (vec![0.0; space.count], vec![0.0; space.count]);
    for (cell, volume) in volumes.iter().enumerate() {
        space.gather(nodal, cell, local);
        local
            .iter_mut()
            .zip(function.cell(cell))
            .for_each(|(value, wanted)| *value = volume * (wanted - *value));
        combine(moments, local, &element.mass);
        space.scatter(moments, cell, &mut residual);
        (0..size).for_each(|node| local[node] = volume * element.mass[node * (size + 1)]);
        space.scatter(local, cell, &mut scaling);
    }
    let negligible = 1e-8 * nodal.iter().zip(&scaling).map(|(value, mass)| value * value * mass).sum::<f64>();
    scaling.iter_mut().for_each(|diagonal| *diagonal = 1.0 / *diagonal);
    fixed.iter().for_each(|&node| scaling[node as usize] = 0.0);
    let (mut direction, mut product) = (vec![0.0; space.count], vec![0.0; space.count]);
    let mut previous = f64::INFINITY;
    for _ in 0..STEPS {
        let current: f64 = residual.iter().zip(&scaling).map(|(r, scale)| r * r * scale).sum();
        if current <= negligible {
            break;
        }
        for node in 0..space.count {
            direction[node] = scaling[node] * residual[node] + current / previous * direction[node];
        }
        product.fill(0.0);
        for (cell, volume) in volumes.iter().enumerate() {
            space.gather(&direction, cell, local);
            local.iter_mut().for_each(|value| *value *= volume);
            combine(moments, local, &element.mass);
            space.scatter(moments, cell, &mut product);
        }
        let length = current / dot(&direction, &product);
        add_scaled(nodal, length, &direction);
        add_scaled(&mut residual, -length, &product);
        previous = current;
    }
}
