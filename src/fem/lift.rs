//! Raising a function's degree by fitting polynomials to patches of cells.

use super::{MAX_NODES, Space, combine, transpose};
use crate::linalg::dense::{add_scaled, inverse};
use crate::mesh::Mesh;

/// Holds the fit to the cell's own polynomial where the patch has too few nodes to decide it.
const RIDGE: f64 = 1e-9;

/// Functions of `low`, given one after the other, as functions of `high`.
///
/// On the cells around each cell, one polynomial of the higher degree is fitted to the nodal values. What it has
/// beyond its own interpolant is added to the function, except at the nodes in `fixed`.
pub fn lift(mesh: &Mesh, low: &Space, functions: &[f64], high: &Space, fixed: &[u32]) -> Vec<f64> {
    let (low_size, size) = (low.element.node_count(), high.element.node_count());
    let (raise, lower) = (low.element.interpolation(high.element), high.element.interpolation(low.element));
    // A patch ends at a periodic side, and at the border of a region, where the function may have a kink.
    let open = Space::cut_open(mesh, low.element.degree);
    let points = open.points(mesh);
    let opened: Vec<Vec<f64>> =
        functions.chunks_exact(low.count).map(|function| open.interpolate(low, function)).collect();
    let mut cells_at = vec![Vec::new(); mesh.vertices.len()];
    mesh.cells
        .iter()
        .enumerate()
        .for_each(|(index, &vertex)| cells_at[vertex as usize].push(index / (mesh.dimension + 1)));
    let components = functions.len() / low.count;
    let (mut plain, mut surplus) = (vec![0.0; components * high.count], vec![0.0; components * high.count]);
    let mut shares = vec![0.0; high.count];
    let [mut own, mut raised, mut right, mut fit] = [[0.0; MAX_NODES]; 4];
    for cell in 0..mesh.cell_count() {
        let simplex = mesh.simplex(cell);
        let around = mesh.cell(cell).iter().flat_map(|&vertex| &cells_at[vertex as usize]);
        let mut patch: Vec<u32> = around
            .filter(|&&other| mesh.region(other) == mesh.region(cell))
            .flat_map(|&other| open.cell(other))
            .copied()
            .collect();
        patch.sort_unstable();
        patch.dedup();
        let (mut basis, mut weights) = (vec![0.0; patch.len() * size], Vec::new());
        let mut normal: Vec<f64> =
            (0..size * size).map(|i| if i % (size + 1) == 0 { RIDGE } else { 0.0 }).collect();
        for (&node, row) in patch.iter().zip(basis.chunks_exact_mut(size)) {
            high.element.values(&simplex.barycentric(&points[node as usize]), row);
            // Far nodes, where the basis is large, count for less.
            let weight = 1.0 / row.iter().map(|value| value * value).sum::<f64>();
            normal
                .chunks_exact_mut(size)
                .zip(&*row)
                .for_each(|(sums, value)| add_scaled(sums, weight * value, row));
            weights.push(weight);
        }
        let (solver, by_node) = (inverse(&normal, size), transpose(&basis, size));
        let mut misfits = vec![0.0; patch.len()];
        for (component, function) in opened.iter().enumerate() {
            open.gather(function, cell, &mut own);
            combine(&mut raised[..size], &own[..low_size], raise);
            combine(&mut misfits, &raised[..size], &by_node);
            for (index, misfit) in misfits.iter_mut().enumerate() {
                *misfit = weights[index] * (function[patch[index] as usize] - *misfit);
            }
            combine(&mut right[..size], &misfits, &basis);
            combine(&mut fit[..size], &right[..size], &solver);
            combine(&mut own[..low_size], &fit[..size], lower);
            combine(&mut right[..size], &own[..low_size], raise);
            add_scaled(&mut fit[..size], -1.0, &right);
            high.scatter(&raised, cell, &mut plain[component * high.count..]);
            high.scatter(&fit, cell, &mut surplus[component * high.count..]);
        }
        high.scatter(&[1.0; MAX_NODES], cell, &mut shares);
    }
    for surplus in surplus.chunks_exact_mut(high.count) {
        fixed.iter().for_each(|&node| surplus[node as usize] = 0.0);
    }
    plain
        .iter()
        .zip(&surplus)
        .zip(shares.iter().cycle())
        .map(|((plain, surplus), share)| (plain + surplus) / share)
        .collect()
}
