//! Curved cells. All meshes are straight, and one fixed map Φ takes them onto the true domain.
//!
//! Φ is the identity except on the triangles of the first mesh that have a curved edge. There it is
//! Φ(x) = x + Σ λ_a λ_b ψ(λ_b − λ_a), summed over the edges a → b. Each term vanishes on the other two edges, so Φ is
//! continuous, and it is smooth on every later cell, so elements of any degree keep their order.

mod bulge;
#[cfg(test)]
mod tests;

pub use bulge::Bulge;

use super::{Point, Simplex, distance_squared, padded};

/// Φ on one triangle of the first mesh.
#[derive(Debug, Clone, PartialEq)]
pub struct Chart {
    pub(super) region: u16,
    triangle: Simplex,
    /// Edge i lies opposite corner i, and runs from corner i + 1 to corner i + 2.
    bulges: [Bulge; 3],
    /// Of a barycentric coordinate.
    rounding: f64,
}

/// Φ with its derivatives at one point.
#[derive(Debug, Clone, Copy)]
pub struct MapJet {
    pub point: Point<2>,
    /// ∂Φ_i/∂x_j at `[i][j]`.
    pub jacobian: [Point<2>; 2],
    /// ∂²Φ_i/∂x_j∂x_k at `[i][j][k]`.
    pub hessian: [[Point<2>; 2]; 2],
}

impl MapJet {
    /// The true area over the straight one.
    pub fn determinant(&self) -> f64 {
        self.jacobian[0][0] * self.jacobian[1][1] - self.jacobian[0][1] * self.jacobian[1][0]
    }

    /// ∂x_i/∂Φ_j at `[i][j]`.
    pub fn inverse(&self) -> [Point<2>; 2] {
        let ([[a, b], [c, d]], scale) = (self.jacobian, 1.0 / self.determinant());
        [[d * scale, -b * scale], [-c * scale, a * scale]]
    }
}

impl Chart {
    pub fn new([a, b, c]: [Point<2>; 3], bulges: [Bulge; 3], region: u16) -> Self {
        let triangle = Simplex::new(2, [a, b, c, c].map(|corner| padded(&corner)));
        let reach = a[0].abs() + a[1].abs() + triangle.diameter();
        Self { region, triangle, bulges, rounding: 4.0 * f64::EPSILON * reach / triangle.least_height() }
    }

    pub fn jet(&self, point: &Point) -> MapJet {
        // A point of a straight edge stays exactly there, as conditions such as x >= 1 need.
        let at = self
            .triangle
            .barycentric(point)
            .map(|share| if share.abs() < self.rounding { 0.0 } else { share });
        let mut jet = MapJet {
            point: [point[0], point[1]],
            jacobian: [[1.0, 0.0], [0.0, 1.0]],
            hessian: Default::default(),
        };
        for (edge, bulge) in self.bulges.iter().enumerate().filter(|(_, bulge)| !bulge.is_straight()) {
            let (a, b) = ((edge + 1) % 3, (edge + 2) % 3);
            let (from, to) = (self.triangle.gradients[a], self.triangle.gradients[b]);
            // The gradients of the bubble λ_a λ_b and of the parameter λ_b − λ_a.
            let bubble = at[a] * at[b];
            let of_bubble = [0, 1].map(|j| at[b] * from[j] + at[a] * to[j]);
            let along = [0, 1].map(|j| to[j] - from[j]);
            let [value, slope, bend] = bulge.jet(at[b] - at[a]);
            for i in 0..2 {
                jet.point[i] += bubble * value[i];
                for j in 0..2 {
                    jet.jacobian[i][j] += value[i] * of_bubble[j] + bubble * slope[i] * along[j];
                    for k in 0..2 {
                        jet.hessian[i][j][k] += value[i] * (from[j] * to[k] + from[k] * to[j])
                            + slope[i] * (of_bubble[j] * along[k] + of_bubble[k] * along[j])
                            + bubble * bend[i] * along[j] * along[k];
                    }
                }
            }
        }
        jet
    }

    /// Φ(point)
    pub fn image(&self, point: &Point) -> Point {
        padded(&self.jet(point).point)
    }

    /// The point of the triangle that Φ takes to within `slack` of `target`, by Newton's method.
    pub fn preimage(&self, target: &Point, slack: f64) -> Option<Point> {
        let reach = slack + self.bulges.iter().map(Bulge::reach).sum::<f64>();
        let corners = &self.triangle.vertices[..3];
        let is_beyond = |axis: usize, sign: f64| {
            corners.iter().all(|corner| sign * (target[axis] - corner[axis]) > reach)
        };
        if (0..2).any(|axis| is_beyond(axis, 1.0) || is_beyond(axis, -1.0)) {
            return None;
        }
        let mut point = self.triangle.centroid();
        let mut best = (f64::INFINITY, point);
        // Towards a cusp, where the Jacobian vanishes, each step only halves the distance.
        for _ in 0..60 {
            let jet = self.jet(&point);
            let miss = distance_squared(&padded(&jet.point), target).sqrt();
            if miss < best.0 {
                best = (miss, point);
            } else if best.0 <= slack || miss == best.0 {
                break;
            }
            let [x, y] = [0, 1].map(|axis| target[axis] - jet.point[axis]);
            let step = jet.inverse().map(|row| row[0] * x + row[1] * y);
            let at = self.triangle.barycentric(&[point[0] + step[0], point[1] + step[1], 0.0]);
            let inside = at.map(|share| share.max(0.0));
            let sum: f64 = inside.iter().sum();
            point = self.triangle.point(&inside.map(|share| share / sum));
        }
        (best.0 <= slack).then_some(best.1)
    }

    /// Whether the Jacobian's determinant is at least `floor` all over the triangle. At the corners in `cusps`, where
    /// two curves may touch, it may fall to zero.
    pub fn is_sound(&self, floor: f64, cusps: [bool; 3]) -> bool {
        const STEPS: usize = 8;
        let mut lattice = (0..=STEPS).flat_map(|i| (0..=STEPS - i).map(move |j| [i, j, STEPS - i - j, 0]));
        lattice.all(|steps| {
            let at = steps.map(|step| step as f64 / STEPS as f64);
            let share: f64 = (0..3).filter(|&i| cusps[i]).map(|i| 1.0 - at[i]).product();
            self.jet(&self.triangle.point(&at)).determinant() > floor * share - 1e-4 * (1.0 - share)
        })
    }
}
