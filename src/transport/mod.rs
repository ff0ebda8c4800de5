//! The equation: its operator and adjoint, their stabilisation, and the solve on one time slab.

mod boundary;
mod coefficients;
mod datum;
mod form;
mod iteration;
mod kept;
mod layout;
mod level;
mod model;
mod outflow;
mod relaxation;
mod residual;
mod shock;
mod system;

pub use boundary::{Boundary, Kind, facet_rule};
pub use datum::{Datum, Projection, Sampling};
pub use form::{CellForm, Form, Side};
pub use iteration::Iteration;
pub use level::{Facet, Level, Nodes};
pub use model::{Loads, Model, SlabProblem, Trace};
pub use outflow::Outflow;
pub use relaxation::relax;
pub use residual::{Moments, Residual};
pub use system::System;
