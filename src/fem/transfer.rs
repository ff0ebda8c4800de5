//! Moving a function from one mesh to another.

use super::{Broken, Lagrange, MAX_NODES, Rule, Space, combine};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{Barycentric, Grid, Overlap, Simplex};

/// The cell-wise L² projection of a function with one component onto `element` on another grid.
/// It has exactly the function's moments against every polynomial of the element's degree, which must not be lower.
pub fn transfer(from: &Grid, function: &Broken, to: &Grid, element: &'static Lagrange) -> Broken {
    let dimension = to.mesh.dimension;
    let (source, size) = (function.element, element.node_count());
    let mut result = Broken::zero(element, to.mesh.cell_count(), 1);
    let interpolation = source.interpolation(element);
    let rule = Rule::get(dimension, source.degree + element.degree);
    // Cells that are tiled by pieces hold moments until all pieces are in.
    let mut tiled: Vec<usize> = Vec::new();
    let (mut old_basis, mut new_basis) = (vec![0.0; source.node_count()], [0.0; MAX_NODES]);
    let mut value = |old: &[f64], at: &Barycentric| {
        source.values(at, &mut old_basis);
        dot(&old_basis, old)
    };
    from.overlaps(to, &mut |old_cell, new_cell, overlap| {
        let (old, new) = (function.cell(old_cell), result.cell_mut(new_cell));
        match overlap {
            Overlap::Same => combine(new, old, interpolation),
            Overlap::Within => {
                let outer = from.mesh.simplex(old_cell);
                let corners = to.mesh.simplex(new_cell).vertices.map(|vertex| outer.barycentric(&vertex));
                for (node, nodal) in new.iter_mut().enumerate() {
                    *nodal = value(old, &compose(&corners, &element.node(node)));
                }
            }
            Overlap::Piece(vertices) => {
                let simplices = [from.mesh.simplex(old_cell), to.mesh.simplex(new_cell)];
                let [in_old, in_new] =
                    simplices.map(|simplex| vertices.map(|vertex| simplex.barycentric(&vertex)));
                let share = Simplex::new(dimension, vertices).volume / simplices[1].volume;
                for (at, weight) in rule.points.iter().zip(&rule.weights) {
                    element.values(&compose(&in_new, at), &mut new_basis[..size]);
                    add_scaled(new, share * weight * value(old, &compose(&in_old, at)), &new_basis[..size]);
                }
                if tiled.last() != Some(&new_cell) {
                    tiled.push(new_cell);
                }
            }
        }
    });
    for cell in tiled {
        combine(&mut new_basis[..size], result.cell(cell), &element.inverse_mass);
        result.cell_mut(cell).copy_from_slice(&new_basis[..size]);
    }
    result
}

/// The interpolant of a function on another grid. It is cheaper than [`transfer`], and keeps no moment.
pub fn interpolate(from: &Grid, function: &Broken, to: &Grid, space: &Space) -> Vec<f64> {
    // For each node: how deep it lies in the best cell so far, and the value there.
    let (mut depths, mut values) = (vec![f64::NEG_INFINITY; space.count], vec![0.0; space.count]);
    let mut last_pair = None;
    from.overlaps(to, &mut |old_cell, new_cell, _| {
        if last_pair.replace((old_cell, new_cell)) == Some((old_cell, new_cell)) {
            return;
        }
        let outer = from.mesh.simplex(old_cell);
        let corners = to.mesh.simplex(new_cell).vertices.map(|vertex| outer.barycentric(&vertex));
        for (local, node) in space.cell(new_cell).iter().map(|&node| node as usize).enumerate() {
            if depths[node] >= 0.0 {
                continue;
            }
            let at = compose(&corners, &space.element.node(local));
            let depth = at[..=to.mesh.dimension].iter().copied().fold(1.0, f64::min);
            if depth > depths[node] {
                (depths[node], values[node]) =
                    (depth, function.element.evaluate(function.cell(old_cell), &at));
            }
        }
    });
    values
}

/// The point `at` of a piece, in the coordinates in which the piece has these corners.
#[inline]
pub fn compose(corners: &[Barycentric; 4], at: &Barycentric) -> Barycentric {
    std::array::from_fn(|i| (0..4).map(|corner| at[corner] * corners[corner][i]).sum())
}
