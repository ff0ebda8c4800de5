//! How a curved edge departs from its chord.

use crate::mesh::{Point, dot};

/// The polynomial ψ for which the edge lies at chord(s) + (1 − s²)/4 · ψ(s), with s from −1 to 1.
/// The default is a straight edge.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Bulge {
    /// By rising power of s.
    coefficients: Vec<Point<2>>,
}

impl Bulge {
    /// The shorter arc round `centre`, at constant speed and exact to rounding.
    pub fn of_arc(from: &Point<2>, to: &Point<2>, centre: &Point<2>) -> Self {
        let half = [0, 1].map(|axis| 0.5 * (to[axis] - from[axis]));
        let outward = [0, 1].map(|axis| from[axis] - centre[axis] + half[axis]);
        let angle = (dot(&half, &half) / dot(&outward, &outward)).sqrt().atan();
        // The arc is centre + outward · cos(αs)/cos α + half · sin(αs)/sin α. In these series, each power sⁿ leaves the
        // chord by sⁿ − s^(n mod 2) = −(1 − s²)(s^(n−2) + s^(n−4) + …).
        let directions = [outward.map(|part| part / angle.cos()), half.map(|part| part / angle.sin())];
        let mut coefficients: Vec<Point<2>> = Vec::new();
        let mut term = angle;
        for power in 2.. {
            term *= angle / power as f64;
            if term < 1e-17 * angle {
                break;
            }
            coefficients.push([0.0; 2]);
            let factor = if power / 2 % 2 == 1 { 4.0 * term } else { -4.0 * term };
            for coefficient in coefficients.iter_mut().skip(power % 2).step_by(2) {
                (0..2).for_each(|axis| coefficient[axis] += factor * directions[power % 2][axis]);
            }
        }
        Self { coefficients }
    }

    /// The polynomial curve that passes `nodes` at equal steps of s; the first and the last are its ends.
    /// Nodes that lie on the chord, up to the digits that mesh generators write, make a straight edge.
    pub fn through(nodes: &[Point<2>]) -> Self {
        let order = nodes.len() - 1;
        let offset = |node: usize| [0, 1].map(|axis| nodes[node][axis] - nodes[0][axis]);
        let chord = offset(order);
        let length = dot(&chord, &chord).sqrt();
        let rounding = 1e-9 * length + 1e-14 * dot(&nodes[0], &nodes[0]).sqrt();
        if (1..order).all(|node| dot(&offset(node), &[chord[1], -chord[0]]).abs() <= rounding * length) {
            return Self::default();
        }
        let place = |node: usize| 2.0 * node as f64 / order as f64 - 1.0;
        let mut coefficients = vec![[0.0; 2]; order - 1];
        for node in 1..order {
            // Lagrange's polynomial of this inner node, divided by the bubble there.
            let mut basis = vec![0.0; order - 1];
            basis[0] = 4.0 / (1.0 - place(node).powi(2));
            for other in (1..order).filter(|&other| other != node) {
                for power in (0..order - 1).rev() {
                    let lower = if power == 0 { 0.0 } else { basis[power - 1] };
                    basis[power] = (lower - place(other) * basis[power]) / (place(node) - place(other));
                }
            }
            let gap = [0, 1].map(|axis| offset(node)[axis] - chord[axis] * node as f64 / order as f64);
            for (coefficient, factor) in coefficients.iter_mut().zip(basis) {
                (0..2).for_each(|axis| coefficient[axis] += factor * gap[axis]);
            }
        }
        Self { coefficients }
    }

    pub fn is_straight(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// ψ, ψ′ and ψ″, by Horner's rule.
    pub(super) fn jet(&self, s: f64) -> [Point<2>; 3] {
        let [mut value, mut slope, mut bend] = [[0.0; 2]; 3];
        for coefficient in self.coefficients.iter().rev() {
            for axis in 0..2 {
                bend[axis] = bend[axis] * s + 2.0 * slope[axis];
                slope[axis] = slope[axis] * s + value[axis];
                value[axis] = value[axis] * s + coefficient[axis];
            }
        }
        [value, slope, bend]
    }

    /// A bound on how far any point moves along an axis.
    pub(super) fn reach(&self) -> f64 {
        0.25 * self.coefficients.iter().map(|[x, y]| x.abs().max(y.abs())).sum::<f64>()
    }
}
