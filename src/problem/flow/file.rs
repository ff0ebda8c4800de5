//! The flow as it is written in the problem file.

use crate::problem::either::{Formula, Names, Tensor};
use crate::problem::file::object;

crate::choice::choice! {
    /// The equations of a flow.
    pub enum FlowModel {
        /// v = −K∇p and ∇·v = q.
        Darcy,
        /// −μΔv + ∇p = force and ∇·v = 0, in 2D.
        Stokes,
        /// The same with the inertia ρ (v·∇)v.
        NavierStokes,
    }
}

object! {
    /// A steady flow that is computed on the same domain. Formulas may use its vx, vy, vz and p.
    pub struct FlowSpec {
        pub model: FlowModel,
        /// Darcy: K, a positive formula in space, a list for the diagonal, or a list of rows.
        #[serde(default)]
        pub conductivity: Option<Tensor>,
        /// Darcy: q, a formula in space. Default: 0.
        #[serde(default)]
        pub source: Option<Formula>,
        /// Stokes and Navier–Stokes: the constant μ.
        #[serde(default)]
        pub viscosity: Option<Formula>,
        /// Stokes and Navier–Stokes: the constant ρ. Default: 1.
        #[serde(default)]
        pub density: Option<Formula>,
        /// Stokes and Navier–Stokes: the force per volume. In a steady problem it may use u or species. Default: 0.
        #[serde(default)]
        pub force: Option<Vec<Formula>>,
        /// The first entry that matches wins; what none matches is a wall.
        #[serde(default)]
        pub boundary: Option<Vec<FlowBoundarySpec>>,
    }
}

object! {
    /// A part of the flow's boundary, with exactly one of `pressure`, `flux`, `velocity` and `slip`.
    pub struct FlowBoundarySpec {
        /// A boundary's name, or a list of names.
        #[serde(default)]
        pub on: Option<Names>,
        /// A condition on the midpoint of a facet.
        #[serde(rename = "where", default)]
        pub condition: Option<Formula>,
        /// Darcy: p = pressure. Otherwise an open end: μ ∂v/∂n − pn = −pressure · n.
        #[serde(default)]
        pub pressure: Option<Formula>,
        /// Darcy: −v·n = flux, so that a positive one feeds the domain.
        #[serde(default)]
        pub flux: Option<Formula>,
        /// Stokes and Navier–Stokes: v = velocity.
        #[serde(default)]
        pub velocity: Option<Vec<Formula>>,
        /// Stokes and Navier–Stokes: true for v·n = 0 without shear, on sides that run along x or y.
        #[serde(default)]
        pub slip: Option<bool>,
    }
}
