//! The number that is wanted. Each type of goal is one file, which implements [`Goal`], and one line here.

mod field_integral;
mod flux;
mod integral;
mod interface;
mod l2_error;
mod level_lines;
mod linearised;
mod point;
mod reaction;
mod reference;
mod request;
mod target;

pub use interface::{Conclusion, Definition};
pub use linearised::Linearised;
pub use request::{ErrorFrom, GoalWording, Request, When};
pub use target::Target;

crate::choice::choice! {
    /// The kind of number that is wanted.
    pub enum GoalType {
        /// The integral of a formula in u over the domain, a part of it, or a boundary.
        Integral,
        /// The value at a point, or the mean over a ball.
        Point,
        /// ∫ ε ∂u/∂n over a boundary.
        Flux,
        /// ‖u − u_h‖ in L².
        L2Error,
    }
}

impl GoalType {
    pub fn definition<const D: usize>(self) -> Definition<D> {
        match self {
            Self::Integral => integral::definition(),
            Self::Point => point::definition(),
            Self::Flux => flux::definition(),
            Self::L2Error => l2_error::definition(),
        }
    }
}
