//! Conforming simplex meshes: where they come from and how they change.

mod intersect;
mod plain;
mod simplex;
mod walk;

pub use intersect::intersect;
pub use plain::{INTERIOR, Label, Mesh, NO_NEIGHBOUR};
pub use simplex::{Barycentric, Point, Simplex, distance_squared, dot};
