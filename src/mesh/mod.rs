//! Conforming simplex meshes: where they come from and how they change.

mod plain;
mod simplex;

pub use plain::{INTERIOR, Label, Mesh, NO_NEIGHBOUR};
pub use simplex::{Barycentric, Point, Simplex, distance_squared, dot};
