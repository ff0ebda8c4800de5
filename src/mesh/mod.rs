//! Conforming simplex meshes: where they come from and how they change.

mod boxes;
mod intersect;
mod locate;
mod named;
mod plain;
pub mod remesh;
mod simplex;
mod walk;

pub use boxes::{SIDE_NAMES, SIMPLICES_PER_BLOCK, box_mesh};
pub use intersect::intersect;
pub use locate::{Locator, locate};
pub use named::{MAX_CELLS, NamedBoundary, NamedMesh};
pub use plain::{INTERIOR, Label, Mesh, NO_NEIGHBOUR};
pub use simplex::{Barycentric, Point, Simplex, distance_squared, dot};
