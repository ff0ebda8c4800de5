//! The equations as values: balances and boundary laws in expressions, and all that is derived from them.
//!
//! A model states one [`Balance`] for each field. From those come the weak form, its adjoint, their Jacobians and
//! strong residuals, the order in which the fields can be solved for, and the source of a known solution.

mod balance;
mod boundary;
mod continuation;
mod coupling;
mod flow;
mod linearisation;
mod notation;
mod range;
mod symmetry;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;
mod weak;

pub use balance::{Balance, Field, Law, PointSource, Processes, Requirement, UNBOUNDED, with_fields};
pub use boundary::{BoundaryCondition, BoundaryLaw, BoundaryPart};
pub use continuation::Continued;
pub use flow::{FlowFields, Fluid};
pub use linearisation::{Block, Linearisation, Row, Slot, Variation};
pub use notation::{Unknown, Vector};
pub use range::SpaceTime;
pub use symmetry::Symmetry;
pub use weak::{WeakForm, without_load};
