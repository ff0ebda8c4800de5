//! The objects of the problem file that say what is wanted, how it is computed, and when the run ends.

use super::object;
use crate::goal::{ErrorFrom, GoalType, When};
use crate::problem::either::{Formula, Names};
use crate::solve::{Dual, Estimate, Quadrature, Refine, Stabilization, Weights};

object! {
    /// The number that is wanted.
    #[derive(Default)]
    pub struct GoalSpec {
        /// Default: `point` if `at` is given, else `integral`.
        #[serde(rename = "type", default)]
        pub kind: Option<GoalType>,
        /// The quantity, a formula in u. Default: u.
        #[serde(default)]
        pub of: Option<Formula>,
        /// A condition that picks a part of the domain, or of the boundary.
        #[serde(rename = "where", default)]
        pub condition: Option<Formula>,
        /// The boundary to integrate over: a name, or a list of names.
        #[serde(default)]
        pub on: Option<Names>,
        /// The point.
        #[serde(default)]
        pub at: Option<Vec<Formula>>,
        /// The radius of the ball that u is averaged over. Default: 0, the value at the point.
        #[serde(default)]
        pub radius: Option<Formula>,
        /// For a force: the direction along which it is taken.
        #[serde(default)]
        pub direction: Option<Vec<Formula>>,
        /// For a flux: whether what the flow carries counts too. Default: false.
        #[serde(default)]
        pub total: Option<bool>,
        /// What stands for u in the L² error. Default: `exact` if there is one, else `enriched`.
        #[serde(default)]
        pub from: Option<ErrorFrom>,
        /// Default: `end`.
        #[serde(default)]
        pub when: Option<When>,
        /// The level that `"when": "first"` waits for.
        #[serde(default)]
        pub reaches: Option<Formula>,
        /// The error allowed in this goal. It replaces both tolerances of `stop`.
        #[serde(default)]
        pub tolerance: Option<f64>,
        /// The same as a share of the goal.
        #[serde(default)]
        pub relative_tolerance: Option<f64>,
        /// What the goal is, as plain text.
        #[serde(default)]
        pub label: Option<String>,
        /// Its unit, as plain text. Nothing is converted.
        #[serde(default)]
        pub unit: Option<String>,
        /// The true value, if it is known; it may use the parameters. It never steers the run.
        #[serde(default)]
        pub reference: Option<Formula>,
    }
}

object! {
    /// The discretisation and the estimate.
    #[derive(Default)]
    pub struct MethodSpec {
        /// Polynomial degree in space, 1 to 4.
        #[serde(default)]
        pub degree: Option<usize>,
        /// Degree of the dual solution: above `degree`, up to 6.
        #[serde(default)]
        pub dual_degree: Option<usize>,
        /// r = 0, 1 or 2: dG(r) for the primal problem, cG(r + 1) for the dual.
        #[serde(default)]
        pub time_degree: Option<usize>,
        #[serde(default)]
        pub stabilization: Option<Stabilization>,
        #[serde(default)]
        pub dual_stabilization: Option<Stabilization>,
        /// The factor of the SUPG parameter.
        #[serde(default)]
        pub delta0: Option<f64>,
        /// Shock capturing: the factor of the limiter.
        #[serde(default)]
        pub l0: Option<f64>,
        /// Shock capturing: the threshold of the limiter.
        #[serde(default)]
        pub beta: Option<f64>,
        /// Shock capturing: the regularisation, relative to the range of the solution.
        #[serde(default)]
        pub kappa: Option<f64>,
        #[serde(default)]
        pub quadrature: Option<Quadrature>,
        #[serde(default)]
        pub refine: Option<Refine>,
        #[serde(default)]
        pub dual: Option<Dual>,
        #[serde(default)]
        pub weights: Option<Weights>,
        #[serde(default)]
        pub estimate: Option<Estimate>,
    }
}

object! {
    /// With no limit given, defaults end the run in seconds. Otherwise only time and memory keep a default.
    #[derive(Default, PartialEq)]
    pub struct StopSpec {
        /// The error allowed in the goal.
        #[serde(default)]
        pub tolerance: Option<f64>,
        /// The error allowed, as a share of the goal; for the L² error, of ‖u_h‖.
        #[serde(default)]
        pub relative_tolerance: Option<f64>,
        /// The run ends after the first cycle with this many nodes.
        #[serde(default)]
        pub max_dofs: Option<usize>,
        #[serde(default)]
        pub max_cycles: Option<usize>,
        /// Default: 120.
        #[serde(default)]
        pub max_seconds: Option<f64>,
        /// In millions of bytes. Default: 1000.
        #[serde(rename = "maxMemoryMB", default)]
        pub max_memory_mb: Option<f64>,
    }
}
