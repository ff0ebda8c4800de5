//! The problem file as it is written. The JSON Schema and the TypeScript types come from these definitions, so
//! the documentation comments speak to the file's author.

use super::choices::{Between, DecimalMark, Scale};
use super::either::{Column, FileSource, Formula, Names, Parameters, Tables};
use crate::goal::{ErrorFrom, GoalType, When};
use crate::solve::{Dual, Estimate, Quadrature, Refine, Stabilization, Weights};

/// Declares an object of the problem file.
macro_rules! object {
    ($(#[$attribute:meta])* pub struct $name:ident { $($fields:tt)* }) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, serde::Deserialize)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
        #[serde(rename_all = "camelCase", deny_unknown_fields)]
        pub struct $name { $($fields)* }
    };
}

object! {
    /// A problem for goalmesh: ∂u/∂t + b·∇u − ∇·(ε∇u) + αu + r(u) = f, and the number that is wanted of u.
    pub struct ProblemFile {
        /// Where an editor finds the schema. The solver ignores it.
        #[serde(rename = "$schema", default)]
        pub _schema: Option<String>,
        /// The version of the format: 1.
        #[serde(rename = "version", default)]
        pub _version: Option<usize>,
        /// Plain text.
        #[serde(default)]
        pub title: Option<String>,
        /// Plain text.
        #[serde(default)]
        pub notes: Option<String>,
        /// Named values and formulas for use in other formulas.
        #[serde(default)]
        pub parameters: Option<Parameters>,
        /// Measured data by name. A formula calls a table as in `name(t)`.
        #[serde(default)]
        pub tables: Option<Tables>,
        /// A box, an outline with holes, or a Gmsh mesh.
        pub domain: DomainSpec,
        /// ε ≥ 0.
        pub diffusion: Formula,
        /// b, one component per dimension. Default: 0.
        #[serde(default)]
        pub velocity: Option<Vec<Formula>>,
        /// α. Default: 0.
        #[serde(default)]
        pub decay: Option<Formula>,
        /// r, which may use u. Default: 0.
        #[serde(default)]
        pub reaction: Option<Formula>,
        /// The solution, if it is known.
        #[serde(default)]
        pub exact: Option<Formula>,
        /// f. Default: derived from `exact`, else 0.
        #[serde(default)]
        pub source: Option<Formula>,
        /// Without it the problem is steady.
        #[serde(default)]
        pub time: Option<TimeSpec>,
        /// u at t = 0. Default: `exact`, else 0.
        #[serde(default)]
        pub initial: Option<Formula>,
        /// The first entry that matches wins; what none matches has zero flux. Default: the value of `exact`.
        #[serde(default)]
        pub boundary: Option<Vec<BoundarySpec>>,
        /// The number that is wanted. Default: the integral of u.
        #[serde(default)]
        pub goal: Option<GoalSpec>,
        /// The discretisation and the estimate.
        #[serde(default)]
        pub method: Option<MethodSpec>,
        /// The first limit that is reached ends the run.
        #[serde(default)]
        pub stop: Option<StopSpec>,
        /// Points at which u is reported at the end time.
        #[serde(default)]
        pub probes: Option<Vec<Vec<Formula>>>,
    }
}

object! {
    /// A parameter that the page shows as a slider.
    pub struct SliderSpec {
        pub value: Formula,
        #[serde(default)]
        pub min: Option<Formula>,
        #[serde(default)]
        pub max: Option<Formula>,
        /// Default: linear.
        #[serde(default)]
        pub scale: Option<Scale>,
        /// Default: the parameter's name.
        #[serde(default)]
        pub label: Option<String>,
    }
}

object! {
    /// A function that is given by exactly one of `rows` and `csv`. Beyond its ends it keeps the end value.
    pub struct TableSpec {
        /// Pairs [argument, value], with rising arguments.
        #[serde(default)]
        pub rows: Option<Vec<Vec<f64>>>,
        /// A CSV file.
        #[serde(default)]
        pub csv: Option<FileSource>,
        /// The file's columns for the argument and the value. Default: the first two.
        #[serde(default)]
        pub columns: Option<Vec<Column>>,
        /// The file's decimal mark, which decides numbers such as 1,234. Default: the one that its numbers show.
        #[serde(default)]
        pub decimal: Option<DecimalMark>,
        /// Default: linear.
        #[serde(default)]
        pub between: Option<Between>,
    }
}

object! {
    /// Exactly one of `box`, `outline` and `gmsh`.
    pub struct DomainSpec {
        /// Two opposite corners, of one, two or three coordinates. Sides: left, right, bottom, top, back, front.
        #[serde(rename = "box", default)]
        pub corners: Option<Vec<Vec<Formula>>>,
        /// Subdivisions of the box along each axis.
        #[serde(default)]
        pub cells: Option<Vec<usize>>,
        /// The outer boundary of a plane domain.
        #[serde(default)]
        pub outline: Option<ShapeSpec>,
        /// Shapes that are cut out of the outline.
        #[serde(default)]
        pub holes: Option<Vec<ShapeSpec>>,
        /// The edge length of the outline's first mesh.
        #[serde(default)]
        pub size: Option<Formula>,
        /// A mesh in Gmsh's format 2.2 or 4.1. Physical names or numbers name its boundaries.
        #[serde(default)]
        pub gmsh: Option<FileSource>,
    }
}

object! {
    /// Exactly one of `box`, `polygon` and `circle`.
    pub struct ShapeSpec {
        /// Two opposite corners.
        #[serde(rename = "box", default)]
        pub corners: Option<Vec<Vec<Formula>>>,
        /// The vertices, in either orientation.
        #[serde(default)]
        pub polygon: Option<Vec<Vec<Formula>>>,
        /// The centre of a regular polygon with a vertex at angle 0.
        #[serde(default)]
        pub circle: Option<Vec<Formula>>,
        /// The circle's radius.
        #[serde(default)]
        pub radius: Option<Formula>,
        /// The circle's number of sides. Default: 64.
        #[serde(default)]
        pub sides: Option<usize>,
        /// The name of the shape's boundary.
        #[serde(default)]
        pub name: Option<String>,
    }
}

object! {
    /// A file that is carried inside the problem.
    pub struct InlineFile {
        pub base64: String,
    }
}

object! {
    /// The interval of time, which starts at 0.
    pub struct TimeSpec {
        /// The end time.
        pub end: Formula,
        /// The first, uniform, subdivision. Default: 8.
        #[serde(default)]
        pub steps: Option<usize>,
    }
}

object! {
    /// A part of the boundary, with exactly one of `value`, `flux` and `transfer`.
    pub struct BoundarySpec {
        /// A boundary's name, or a list of names.
        #[serde(default)]
        pub on: Option<Names>,
        /// A condition on the midpoint of a facet.
        #[serde(rename = "where", default)]
        pub condition: Option<Formula>,
        /// u = value.
        #[serde(default)]
        pub value: Option<Formula>,
        /// ε ∂u/∂n = flux, with n the outward normal.
        #[serde(default)]
        pub flux: Option<Formula>,
        /// ε ∂u/∂n = transfer · (ambient − u).
        #[serde(default)]
        pub transfer: Option<Formula>,
        /// The outside value for `transfer`. Default: 0.
        #[serde(default)]
        pub ambient: Option<Formula>,
    }
}

object! {
    /// The number that is wanted.
    #[derive(Default)]
    pub struct GoalSpec {
        /// Default: `point` if `at` is given, else `integral`.
        #[serde(rename = "type", default)]
        pub kind: Option<GoalType>,
        /// The integrand, a formula in u. Default: u.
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
        /// What stands for u in the L² error. Default: `exact` if there is one, else `enriched`.
        #[serde(default)]
        pub from: Option<ErrorFrom>,
        /// Default: `end`.
        #[serde(default)]
        pub when: Option<When>,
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
