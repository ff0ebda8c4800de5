//! The barycentric coordinates of a curved cell as functions of the true place, near one point.

use crate::mesh::{MapJet, Point, Simplex, padded, plane};

/// Charts exist only in the plane.
#[derive(Clone, Copy)]
pub struct PointMap {
    /// ∇λ₁, ∇λ₂ and a zero.
    pub gradients: [Point; 3],
    /// Their derivatives, at [d][a][b].
    pub hessians: [[Point<2>; 2]; 2],
    /// The true area over the straight one.
    pub determinant: f64,
}

impl PointMap {
    /// With λ = λ̂ ∘ Φ⁻¹ and G = J⁻¹: ∇λ = Gᵀ ∇λ̂, and ∇²λ = −Gᵀ (Σ ∂_i λ ∇²Φ_i) G.
    pub fn new(simplex: &Simplex, jet: &MapJet) -> Self {
        let inverse = jet.inverse();
        let mut map =
            Self { gradients: [[0.0; 3]; 3], hessians: Default::default(), determinant: jet.determinant() };
        let through =
            |vector: [f64; 2]| [0, 1].map(|a| vector[0] * inverse[0][a] + vector[1] * inverse[1][a]);
        for d in 0..2 {
            let gradient = through(plane(&simplex.gradients[d + 1]));
            let rows = [0, 1].map(|j| {
                through(
                    [0, 1].map(|k| -gradient[0] * jet.hessian[0][j][k] - gradient[1] * jet.hessian[1][j][k]),
                )
            });
            map.gradients[d] = padded(&gradient);
            map.hessians[d] = [0, 1].map(|a| through([rows[0][a], rows[1][a]]));
        }
        map
    }
}
