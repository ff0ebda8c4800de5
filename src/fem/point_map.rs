//! The barycentric coordinates of a curved cell as functions of the true place, near one point.

use crate::mesh::{MapJet, Point, Simplex};

/// Charts exist only in the plane, so D is 2 wherever one of these is made.
#[derive(Clone, Copy)]
pub struct PointMap<const D: usize> {
    /// ∇λ₁…∇λ_D
    pub gradients: [Point<D>; D],
    /// Their derivatives, at [d][a][b].
    pub hessians: [[Point<D>; D]; D],
    /// The true area over the straight one.
    pub determinant: f64,
}

impl<const D: usize> PointMap<D> {
    /// With λ = λ̂ ∘ Φ⁻¹ and G = J⁻¹: ∇λ = Gᵀ ∇λ̂, and ∇²λ = −Gᵀ (Σ ∂_i λ ∇²Φ_i) G.
    pub fn new(simplex: &Simplex<D>, jet: &MapJet) -> Self {
        let inverse = jet.inverse();
        let mut map =
            Self { gradients: [[0.0; D]; D], hessians: [[[0.0; D]; D]; D], determinant: jet.determinant() };
        let through =
            |vector: [f64; 2]| [0, 1].map(|a| vector[0] * inverse[0][a] + vector[1] * inverse[1][a]);
        for d in (0..D).filter(|_| D == 2) {
            let gradient = through([0, D - 1].map(|axis| simplex.gradients[d + 1][axis]));
            let rows = [0, 1].map(|j| {
                through(
                    [0, 1].map(|k| -gradient[0] * jet.hessian[0][j][k] - gradient[1] * jet.hessian[1][j][k]),
                )
            });
            for a in 0..D {
                map.gradients[d][a] = gradient[a];
                map.hessians[d][a].copy_from_slice(&through([rows[0][a], rows[1][a]]));
            }
        }
        map
    }
}
