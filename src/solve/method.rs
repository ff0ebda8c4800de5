//! The choices of discretisation, stabilisation and estimate.

use crate::choice::choice;
use serde::Serialize;

/// The method, with every default filled in.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[serde(rename_all = "camelCase")]
#[non_exhaustive]
pub struct Method {
    pub degree: usize,
    /// Above `degree`. With interpolated weights, the degree that the dual solution is lifted to.
    pub dual_degree: usize,
    pub time_degree: usize,
    pub stabilization: Stabilization,
    pub dual_stabilization: Stabilization,
    pub delta0: f64,
    pub l0: f64,
    pub beta: f64,
    /// Relative to the range of the solution.
    pub kappa: f64,
    pub quadrature: Quadrature,
    pub refine: Refine,
    pub dual: Dual,
    pub weights: Weights,
    pub estimate: Estimate,
}

choice! {
    /// What keeps the solution from oscillating at layers.
    pub enum Stabilization {
        /// Plain Galerkin.
        None,
        /// Diffusion along the streamlines.
        Supg,
        /// SUPG with diffusion across the streamlines.
        ShockCapturing,
    }

    /// How the primal problem integrates its data.
    pub enum Quadrature {
        /// Subdivided wherever the data is sharp.
        Adaptive,
        /// One standard rule per cell and step.
        Fixed,
    }

    /// What steers the mesh.
    pub enum Refine {
        /// Bisection where the goal's indicators are large.
        Goal,
        /// The same indicators, with stretched cells; not in 3D.
        Anisotropic,
        /// Bisection where the residual is large.
        Residual,
        /// Bisection everywhere.
        Uniform,
    }

    /// How the dual problem is stabilised.
    pub enum Dual {
        /// The dual equation gets a stabilisation of its own.
        DualizeFirst,
        /// The transpose of the stabilised form.
        StabilizeFirst,
    }

    /// Where the weights of the residuals come from.
    pub enum Weights {
        /// A dual solution of higher degree.
        HigherOrder,
        /// A dual solution of the primal degree, interpolated to a higher one on patches.
        Interpolated,
    }

    /// Which residuals enter the estimate.
    pub enum Estimate {
        /// The primal residual.
        Primal,
        /// The mean of the primal and the dual residual.
        TwoSided,
    }
}
