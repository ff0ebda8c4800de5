//! Conforming simplex meshes: where they come from and how they change.

mod boxes;
mod chart;
mod forest;
mod gmsh;
mod grid;
mod intersect;
mod locate;
mod named;
mod order;
mod outline;
mod patches;
mod periodic;
mod plain;
pub mod remesh;
mod simplex;
#[cfg(test)]
pub(crate) mod testing;
mod walk;

#[cfg(test)]
pub use boxes::box_mesh;
pub use boxes::{GridLines, SIDE_NAMES, SIMPLICES_PER_BLOCK};
pub use chart::{Bulge, Chart, MapJet};
pub use forest::{Forest, Leaves};
pub use gmsh::{GmshFile, MAX_GMSH_BYTES};
pub use grid::{Grid, Overlap};
pub use intersect::intersect;
pub use locate::{Locator, locate};
pub use named::{MAX_CELLS, NamedBoundary, NamedMesh, NamedRegion, number_text, point_text};
pub use outline::{Circle, Drawing, Figure, OutlineFault, Ring, outline_mesh};
pub use plain::{AXIS, INTERIOR, Label, Mesh, NO_NEIGHBOUR};
pub use simplex::{Barycentric, Point, Simplex, bounding_box, distance_squared, dot, padded, plane};
