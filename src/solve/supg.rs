//! The parameter δ_K of streamline upwinding (SUPG).

use crate::linalg::dense::larger;
use crate::mesh::{Point, Simplex, dot};

/// The greatest rates at which a field changes on a cell, gathered over the points of a rule.
#[derive(Default)]
pub struct Rates {
    /// |b| over the longest chord along b.
    crossing: f64,
    speed_squared: f64,
    /// ε over the square of the least height.
    diffusion: f64,
    reaction: f64,
}

impl Rates {
    /// `stream` holds b·∇λ_d.
    #[inline]
    pub fn add_velocity(&mut self, velocity: &Point, stream: &Point) {
        let total: f64 = stream.iter().map(|component| component.abs()).sum();
        self.crossing = larger(self.crossing, 0.5 * (total + stream.iter().sum::<f64>().abs()));
        self.speed_squared = larger(self.speed_squared, dot(velocity, velocity));
    }

    /// `diffusion` holds ∇λ_d·ε∇λ_e. The sum of its entries is ∇λ₀·ε∇λ₀.
    #[inline]
    pub fn add_diffusion(&mut self, diffusion: &[Point; 3]) {
        let steepest =
            (0..3).fold(diffusion.as_flattened().iter().sum(), |most, d| larger(most, diffusion[d][d]));
        self.diffusion = larger(self.diffusion, steepest);
    }

    #[inline]
    pub fn add_reaction(&mut self, slope: f64) {
        self.reaction = larger(self.reaction, slope.abs());
    }

    /// δ_K / δ₀ = 1 / max(p|b| / h, Cε / h₀², |α + r′|), or 0 if nothing is carried.
    ///
    /// h is the longest edge, but at most 1.5 times the longest chord along b, which matters on stretched cells.
    /// C = 6 gives the nodally exact δ of linear elements in one dimension, and the inverse estimate grows like p⁴.
    #[inline]
    pub fn time_scale(&self, simplex: &Simplex, degree: usize) -> f64 {
        if self.speed_squared == 0.0 {
            return 0.0;
        }
        let (crossing, p) =
            (larger(self.crossing / 1.5, self.speed_squared.sqrt() / simplex.diameter()), degree as f64);
        1.0 / larger(larger(p * crossing, p * p * larger(p * p, 6.0) * self.diffusion), self.reaction)
    }
}
