//! A rule for an integrand that jumps or kinks along level lines of the fields.

use super::interface::Instant;
use crate::Result;
use crate::calibration::{BENT_ERROR_SHARE, BENT_SHARE};
use crate::fem::{Broken, CellValues, Integrator, Lagrange, Rule, compose};
use crate::formula::Variable;
use crate::linalg::dense::dot;
use crate::mesh::{Barycentric, distance_squared};

/// How often a piece may be bisected, by its dimension.
const GREATEST_DEPTH: [i32; 4] = [0, 30, 8, 6];

/// The corners of a simplex within a cell; the last one is repeated.
type Corners = [Barycentric; 4];

/// Bisects wherever the integrand is far from linear, which closes in on the lines. Returns the rule and the error
/// that it may leave in the mean, or none if no line crosses the cell or facet.
pub fn follow_level_lines<const D: usize>(
    integrand: &Integrator,
    at: &Instant<D>,
    cell: &CellValues<D>,
    exactness: usize,
) -> Result<Option<(Rule, f64)>> {
    let dimension = cell.vertices().len() - 1;
    let own = (0..=D).filter(|&i| Some(i) != cell.facet);
    let corners: Vec<Barycentric> = own.map(|i| std::array::from_fn(|j| f64::from(i == j))).collect();
    let mut pieces: Vec<(Corners, i32)> = vec![(std::array::from_fn(|i| corners[i.min(dimension)]), 0)];
    let (mut rule, mut error) = (Rule::default(), 0.0);
    while let Some((piece, depth)) = pieces.pop() {
        let (share, vertices) = (0.5f64.powi(depth), piece.map(|corner| cell.position(&corner)));
        let bend = if dimension > 0 { bend(integrand, at, cell, &piece)? } else { 0.0 };
        if bend == 0.0 && depth == 0 {
            return Ok(None);
        }
        if bend > 0.0 && depth < GREATEST_DEPTH[dimension] {
            let edges = (0..=dimension).flat_map(|i| (0..i).map(move |j| (i, j)));
            let length = |&(i, j): &(usize, usize)| distance_squared(&vertices[i], &vertices[j]);
            let (i, j) = edges.max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or((0, 1));
            for replaced in [i, j] {
                let mut half = piece;
                half[replaced] = std::array::from_fn(|k| 0.5 * (piece[i][k] + piece[j][k]));
                pieces.push((half, depth + 1));
            }
            continue;
        }
        error += BENT_ERROR_SHARE * share * bend;
        let own = integrand.composite_rule(&vertices[..=dimension], cell.site, exactness);
        let own = own.as_ref().unwrap_or(Rule::get(dimension, exactness));
        rule.points.extend(own.points.iter().map(|at| compose(&piece, at)));
        rule.weights.extend(own.weights.iter().map(|weight| share * weight));
    }
    Ok(Some((rule, error)))
}

/// How far the integrand at the midpoints of a piece's edges is from linear; 0 if that is small beside its range.
fn bend<const D: usize>(
    integrand: &Integrator,
    at: &Instant<D>,
    cell: &CellValues<D>,
    piece: &Corners,
) -> Result<f64> {
    let (dimension, program) = (cell.vertices().len() - 1, integrand.program());
    let quadratic = Lagrange::get(dimension, 2);
    let nodes: Vec<Barycentric> =
        (0..quadratic.node_count()).map(|node| compose(piece, &quadratic.node(node))).collect();
    // At one fixed place, so that only the dependence on the fields shows.
    let places = vec![cell.position(&compose(piece, &Rule::get(dimension, 0).points[0])); nodes.len()];
    let bend_of = |fields: &[Broken]| {
        let mut inputs = Vec::new();
        for input in program.inputs() {
            let Variable::Field(field, derivative) = *input else { continue };
            inputs.extend(nodes.iter().map(|node| {
                cell.derivative_at(at.model.data, fields[field].cell(cell.cell), derivative, node)
            }));
        }
        let mut values = vec![0.0; nodes.len()];
        program.evaluate(&places, cell.site, &inputs, &mut values)?;
        let off_line = |node: usize| (values[node] - dot(&quadratic.node(node)[..=dimension], &values)).abs();
        let bend = (0..nodes.len()).map(off_line).fold(0.0, f64::max);
        let range = values.iter().map(|value| (value - values[0]).abs()).fold(0.0, f64::max);
        Ok(if bend > BENT_SHARE * range && bend > 1e-9 * values[0].abs() { bend } else { 0.0 })
    };
    let both = [at.solution, at.enriched].into_iter().filter(|fields| !fields.is_empty());
    both.map(bend_of).try_fold(0.0, |most: f64, bend: Result<f64>| Ok(most.max(bend?)))
}
