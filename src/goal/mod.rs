//! The number that is wanted. Each type of goal is one file, which implements [`Goal`], and one line here.

mod curve;
mod event;
mod field_integral;
mod flow;
mod flux;
mod integral;
mod interface;
mod l2_error;
mod level_lines;
mod linearised;
mod mean;
mod near_miss;
mod point;
mod reaction;
mod reference;
mod request;
mod target;

pub use curve::TimeCurve;
pub use event::{Event, Occurrence};
pub use interface::{Conclusion, Definition, Goal, Instant};
pub use linearised::Linearised;
pub use reference::ExactIntegrals;
pub use request::{ErrorFrom, GoalWording, Request, When};
pub use target::Target;

crate::choice::choice! {
    /// The kind of number that is wanted.
    pub enum GoalType {
        /// The integral of a formula in u over the domain, a part of it, or a boundary.
        Integral,
        /// That integral divided by the size of its place.
        Mean,
        /// The value at a point, or the mean over a ball.
        Point,
        /// ∫ ε ∂u/∂n over a boundary, or with `total` all that enters there.
        Flux,
        /// ‖u − u_h‖ in L².
        L2Error,
/// ∫ v·n of the computed flow, out through a boundary.
Discharge,
/// The force of the computed flow on a boundary, along `direction`.
Force,
    }
}

impl GoalType {
    pub fn definition(self) -> Definition {
        match self {
            Self::Integral => integral::definition(),
            Self::Mean => mean::definition(),
            Self::Point => point::definition(),
            Self::Flux => flux::definition(),
            Self::L2Error => l2_error::definition(),
            Self::Discharge => flow::discharge(),
            Self::Force => flow::force(),
        }
    }
}
