//! A rule for an integrand that jumps or kinks along level lines of the fields.

use super::interface::Instant;
use crate::Result;
use crate::calibration::{BENT_ERROR_SHARE, BENT_SHARE};
use crate::fem::{CellValues, Integrator, Lagrange, Rule, compose};
use crate::formula::{Program, Variable};
use crate::linalg::dense::{dot, larger};
use crate::mesh::{Barycentric, distance_squared};

/// How often a piece may be bisected, by its dimension.
const GREATEST_DEPTH: [i32; 4] = [0, 30, 8, 6];

/// The corners of a simplex within a cell; the last one is repeated.
type Corners = [Barycentric; 4];

/// Bisects wherever the integrand is far from linear, which closes in on the lines. Returns the rule and the error
/// that it may leave in the mean, or none if no line crosses the cell or facet.
pub fn follow_level_lines(
    integrand: &Integrator,
    at: &Instant,
    cell: &CellValues,
    exactness: usize,
) -> Result<Option<(Rule, f64)>> {
    let dimension = cell.vertices().len() - 1;
    let own = (0..=cell.dimension()).filter(|&i| Some(i) != cell.facet);
    let corners: Vec<Barycentric> = own.map(|i| std::array::from_fn(|j| f64::from(i == j))).collect();
    let mut pieces: Vec<(Corners, i32)> = vec![(std::array::from_fn(|i| corners[i.min(dimension)]), 0)];
    let (mut rule, mut error) = (Rule::default(), 0.0);
    let mut probe = Probe::new(integrand.program(), at, cell);
    let is_uniform = !integrand.program().formulas()[0].expr.varies_in_space() && !cell.is_curved();
    while let Some((piece, depth)) = pieces.pop() {
        let (share, vertices) = (0.5f64.powi(depth), piece.map(|corner| cell.simplex.point(&corner)));
        let is_last = depth == GREATEST_DEPTH[dimension];
        let Departure { bend, range } =
            if dimension > 0 { probe.on(&piece, is_last)? } else { Departure::default() };
        if bend == 0.0 && depth == 0 {
            return Ok(None);
        }
        if bend > 0.0 && !is_last {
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
        // On a small piece, a low degree does for the dual's load. The integrand is constant there, or has no degree.
        let is_plain = is_uniform && dimension > 1 && depth >= 2 * dimension as i32;
        let exactness = match is_plain {
            true if range == 0.0 => 2,
            true if bend > 0.0 => exactness.min(4),
            _ => exactness,
        };
        let own = integrand.composite_rule(&vertices[..=dimension], cell.placement(), exactness);
        let own = own.as_ref().unwrap_or(Rule::get(dimension, exactness));
        rule.points.extend(own.points.iter().map(|at| compose(&piece, at)));
        rule.weights.extend(own.weights.iter().map(|weight| share * weight));
    }
    Ok(Some((rule, error)))
}

/// Of the integrand over the nodes of a quadratic element on a piece.
#[derive(Default)]
struct Departure {
    /// How far it is from linear; 0 if that is small beside its range.
    bend: f64,
    range: f64,
}

/// Tries the integrand on the pieces of one cell or facet.
struct Probe<'a> {
    program: &'a Program,
    at: &'a Instant<'a>,
    cell: &'a CellValues,
    /// Of the quadratic element.
    nodes: Vec<Barycentric>,
    inputs: Vec<f64>,
}

impl<'a> Probe<'a> {
    fn new(program: &'a Program, at: &'a Instant<'a>, cell: &'a CellValues) -> Self {
        let quadratic = Lagrange::get(cell.vertices().len() - 1, 2);
        let nodes = (0..quadratic.node_count()).map(|node| quadratic.node(node)).collect();
        Self { program, at, cell, nodes, inputs: Vec::new() }
    }

    /// The greatest of u_h and u_H if `is_last`; otherwise the first that is bent will do.
    fn on(&mut self, piece: &Corners, is_last: bool) -> Result<Departure> {
        let Self { program, at, cell, nodes, inputs } = self;
        let (dimension, count, mut most) = (cell.vertices().len() - 1, nodes.len(), Departure::default());
        // At one fixed place, so that only the dependence on the fields shows.
        let places = &[cell.position(&compose(piece, &Rule::get(dimension, 0).points[0])); 10][..count];
        for fields in [at.solution, at.enriched].into_iter().filter(|fields| !fields.is_empty()) {
            inputs.clear();
            for input in program.inputs() {
                let Variable::Field(field, derivative) = *input else { continue };
                let nodal = fields[field].cell(cell.cell);
                let sample =
                    |node| cell.derivative_at(at.model.data, nodal, derivative, &compose(piece, node));
                inputs.extend(nodes.iter().map(sample));
            }
            let values = &mut [0.0; 10][..count];
            program.evaluate(places, cell.site, inputs, values)?;
            let off_line = |node: usize| (values[node] - dot(&nodes[node][..=dimension], values)).abs();
            let bend = (0..count).map(off_line).fold(0.0, larger);
            let range = values.iter().map(|value| (value - values[0]).abs()).fold(0.0, larger);
            most.range = larger(most.range, range);
            if bend > BENT_SHARE * range && bend > 1e-9 * values[0].abs() {
                most.bend = larger(most.bend, bend);
                if !is_last {
                    break;
                }
            }
        }
        Ok(most)
    }
}
