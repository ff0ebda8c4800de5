//! Where a straight simplex truly lies, and what is the same all over it.

use crate::formula::Site;
use crate::mesh::{Chart, Mesh};

#[derive(Debug, Clone, Copy, Default)]
pub struct Placement<'a> {
    /// On a facet, its normal is that of the straight facet.
    pub site: Site,
    /// Formulas are evaluated at the images of the points.
    pub chart: Option<&'a Chart>,
    /// Whether the values are multiplied by the true measure over the straight one, so that their integral over the
    /// straight simplex is the true integral.
    pub as_density: bool,
}

impl<'a> Placement<'a> {
    /// Of a cell at t = 0.
    #[inline]
    pub fn of_cell(mesh: &'a Mesh, cell: usize) -> Self {
        Self { site: mesh.site(cell, 0.0), chart: mesh.chart(cell), as_density: false }
    }

    pub fn at_time(self, time: f64) -> Self {
        Self { site: Site { time, ..self.site }, ..self }
    }
}

impl From<Site> for Placement<'_> {
    fn from(site: Site) -> Self {
        Self { site, ..Self::default() }
    }
}

impl From<f64> for Placement<'_> {
    fn from(time: f64) -> Self {
        Site::from(time).into()
    }
}
