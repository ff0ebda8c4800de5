//! The equations as values: balances and boundary laws in expressions, and all that is derived from them.
//!
//! A model states one [`Balance`] for each field. From those come the weak form, its adjoint, their Jacobians and
//! strong residuals, the order in which the fields can be solved for, and the source of a known solution.

mod balance;
mod boundary;
mod coupling;
mod linearisation;
mod notation;
#[cfg(test)]
mod tests;
mod weak;

pub use balance::{Balance, Field, Law, Requirement};
pub use boundary::{BoundaryCondition, BoundaryLaw, BoundaryPart};
pub use linearisation::{Block, Linearisation, Row, Slot, Variation};
pub use notation::{Unknown, Vector};
pub use weak::WeakForm;
