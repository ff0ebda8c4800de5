//! The problem file as it is written. The JSON Schema and the TypeScript types come from these definitions, so
//! the documentation comments speak to the file's author.

mod run;

pub use run::{GoalSpec, MethodSpec, StopSpec};

use super::choices::{Between, DecimalMark, Scale};
use super::either::{
    Column, FileSource, Formula, GoalsByName, Names, Parameters, SpeciesByName, Tables, Tensor,
};
use super::flow::FlowSpec;
use crate::law::Symmetry;
use crate::physics::Form;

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

pub(super) use object;

object! {
    /// A problem for goalmesh: ∂s/∂t + b·∇u − ∇·(ε∇u) + αu + r(u) = f, and the number that is wanted of u.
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
        /// What u is, as plain text.
        #[serde(default)]
        pub label: Option<String>,
        /// The unit of u, as plain text. Nothing is converted.
        #[serde(default)]
        pub unit: Option<String>,
        /// Named values and formulas for use in other formulas.
        #[serde(default)]
        pub parameters: Option<Parameters>,
        /// Measured data by name. A formula calls a table as in `name(t)`.
        #[serde(default)]
        pub tables: Option<Tables>,
        /// A box, an outline with holes, or a Gmsh mesh.
        pub domain: DomainSpec,
        /// Default: advective.
        #[serde(default)]
        pub form: Option<Form>,
        /// s = capacity · u: a positive formula in space. Default: 1.
        #[serde(default)]
        pub capacity: Option<Formula>,
        /// s itself, a formula that rises with u. Not with `capacity`.
        #[serde(default)]
        pub storage: Option<Formula>,
        /// ε ≥ 0: a formula, a list for the diagonal, or a list of rows. It may use u. With `dispersivity` it defaults to 0.
        #[serde(default)]
        pub diffusion: Option<Tensor>,
        /// Adds α_T |b| I + (α_L − α_T) b bᵀ/|b| to ε.
        #[serde(default)]
        pub dispersivity: Option<DispersivitySpec>,
        /// b, one component per dimension. It may use u. Default: 0.
        #[serde(default)]
        pub velocity: Option<Vec<Formula>>,
        /// A flow to compute, in place of `velocity`.
        #[serde(default)]
        pub flow: Option<FlowSpec>,
        /// α. Default: 0.
        #[serde(default)]
        pub decay: Option<Formula>,
        /// r, which may use u. Default: 0.
        #[serde(default)]
        pub reaction: Option<Formula>,
        /// The solution, if it is known.
        #[serde(default)]
        pub exact: Option<Formula>,
        /// f, which may use u. Default: derived from `exact`, else 0.
        #[serde(default)]
        pub source: Option<Formula>,
        /// Each adds rate · δ(x − at) to f.
        #[serde(default)]
        pub point_sources: Option<Vec<PointSourceSpec>>,
        /// [low, high], of which either may be null. No value that is reported, or fed to a nonlinear formula, leaves them.
        #[serde(default)]
        pub bounds: Option<Vec<Option<Formula>>>,
        /// Without it the problem is steady.
        #[serde(default)]
        pub time: Option<TimeSpec>,
        /// u at t = 0. Default: `exact`, else 0.
        #[serde(default)]
        pub initial: Option<Formula>,
        /// The first entry that matches wins; what none matches has zero diffusive flux. Default: the value of `exact`.
        #[serde(default)]
        pub boundary: Option<Vec<BoundarySpec>>,
        /// Up to eight unknowns by name. What one leaves out comes from the fields here.
        #[serde(default)]
        pub species: Option<SpeciesByName>,
        /// Several goals by name, in place of `goal`.
        #[serde(default)]
        pub goals: Option<GoalsByName>,
        /// The number that is wanted. Default: the integral of u.
        #[serde(default)]
        pub goal: Option<GoalSpec>,
        /// The discretisation and the estimate.
        #[serde(default)]
        pub method: Option<MethodSpec>,
        /// The first limit that is reached ends the run.
        #[serde(default)]
        pub stop: Option<StopSpec>,
        /// Lines along which u is reported at the end time.
        #[serde(default)]
        pub lines: Option<Vec<LineSpec>>,
        /// Points at which u is reported, at the end time and as curves over time.
        #[serde(default)]
        pub probes: Option<Vec<Vec<Formula>>>,
    }
}

/// Declares the fields that a species shares with the top level of the file.
macro_rules! shared_fields {
    ($($field:ident $name:literal: $kind:ty,)*) => {
        object! {
            /// An unknown. Its fields mean what they do at the top level, which has their defaults. Here u is itself.
            #[derive(Default)]
            pub struct SpeciesSpec { $(#[serde(default)] pub $field: Option<$kind>,)* }
        }

        impl SpeciesSpec {
            /// With what it leaves out taken from the top level, and the names of those fields.
            pub(super) fn completed(&self, file: &ProblemFile) -> (Self, Vec<&'static str>) {
                let inherited = [$(($name, self.$field.is_none() && file.$field.is_some()),)*];
                (
                    Self { $($field: self.$field.as_ref().or(file.$field.as_ref()).cloned(),)* },
                    inherited.iter().filter_map(|field| field.1.then_some(field.0)).collect(),
                )
            }
        }
    };
}

shared_fields! {
    form "form": Form,
    capacity "capacity": Formula,
    storage "storage": Formula,
    diffusion "diffusion": Tensor,
    dispersivity "dispersivity": DispersivitySpec,
    velocity "velocity": Vec<Formula>,
    decay "decay": Formula,
    reaction "reaction": Formula,
    exact "exact": Formula,
    source "source": Formula,
    point_sources "pointSources": Vec<PointSourceSpec>,
    initial "initial": Formula,
    boundary "boundary": Vec<BoundarySpec>,
    bounds "bounds": Vec<Option<Formula>>,
    label "label": String,
    unit "unit": String,
}

object! {
    /// The lengths by which a flow spreads what it carries.
    pub struct DispersivitySpec {
        /// α_L, along the flow.
        pub longitudinal: Formula,
        /// α_T, across it. Default: 0.
        #[serde(default)]
        pub transverse: Option<Formula>,
    }
}

object! {
    /// A straight line for a profile.
    pub struct LineSpec {
        pub from: Vec<Formula>,
        pub to: Vec<Formula>,
        /// Evenly spaced, both ends included. Default: 101.
        #[serde(default)]
        pub points: Option<usize>,
    }
}

object! {
    /// A source at a point.
    pub struct PointSourceSpec {
        /// The point.
        pub at: Vec<Formula>,
        /// The amount per time, which may use t.
        pub rate: Formula,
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
        /// Shapes that the mesh follows, for `inside(NAME)` in formulas. A later one covers an earlier one.
        #[serde(default)]
        pub regions: Option<Vec<ShapeSpec>>,
        /// True: a circle without `sides` is a true circle, and plane Gmsh cells keep their curved edges.
        #[serde(default)]
        pub curved: Option<bool>,
        /// The domain is a section through a body of revolution or a sphere.
        #[serde(default)]
        pub symmetry: Option<Symmetry>,
        /// The axes along which a box wraps round, as in ["x"].
        #[serde(default)]
        pub periodic: Option<Vec<String>>,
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
        /// The centre of a circle. Without `curved`, or with `sides`, it is a regular polygon with a vertex at angle 0.
        #[serde(default)]
        pub circle: Option<Vec<Formula>>,
        /// The circle's radius.
        #[serde(default)]
        pub radius: Option<Formula>,
        /// The circle's number of sides. Default: 64.
        #[serde(default)]
        pub sides: Option<usize>,
        /// The name of the shape's boundary, or of the region.
        #[serde(default)]
        pub name: Option<String>,
        /// The names of a polygon's sides, from the first vertex on.
        #[serde(default)]
        pub names: Option<Vec<String>>,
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
    /// A part of the boundary, with exactly one of `value`, `flux`, `totalFlux`, `inflow` and `transfer`.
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
        /// (ε∇u − bu)·n = totalFlux. Zero is a closed wall.
        #[serde(default)]
        pub total_flux: Option<Formula>,
        /// The value that the entering flow carries. Where the flow leaves, the diffusive flux is zero.
        #[serde(default)]
        pub inflow: Option<Formula>,
        /// ε ∂u/∂n = transfer · (ambient − u).
        #[serde(default)]
        pub transfer: Option<Formula>,
        /// The outside value for `transfer`. Default: 0.
        #[serde(default)]
        pub ambient: Option<Formula>,
    }
}
