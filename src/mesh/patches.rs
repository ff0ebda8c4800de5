//! What a cell inherits from the first mesh: its region and, if it is curved, its chart.

use super::{Barycentric, Chart, Mesh, Point};

/// Below this, a patch is all straight cells of the region with that number. From here on, it is one chart.
const FIRST_CHART: u32 = 1 << 16;

impl<const D: usize> Mesh<D> {
    /// Refinement keeps the borders between patches.
    #[inline]
    pub fn patch(&self, cell: usize) -> u32 {
        self.patches.get(cell).copied().unwrap_or(0)
    }

    #[inline]
    pub fn region(&self, cell: usize) -> u16 {
        self.chart(cell).map_or(self.patch(cell) as u16, |chart| chart.region)
    }

    /// The map from a cell onto its true shape, unless that is the cell itself.
    #[inline]
    pub fn chart(&self, cell: usize) -> Option<&Chart> {
        let index = self.patch(cell).checked_sub(FIRST_CHART).filter(|_| D == 2)?;
        Some(&self.charts[index as usize])
    }

    /// Where a point of a straight cell truly lies.
    #[inline]
    pub fn image(&self, cell: usize, point: &Point<D>) -> Point<D> {
        self.chart(cell).map_or(*point, |chart| chart.image(point))
    }

    /// The true place of a cell's point.
    pub fn place(&self, cell: usize, at: &Barycentric) -> Point<D> {
        self.image(cell, &self.simplex(cell).point(at))
    }

    /// The true place of a facet's centre.
    pub fn facet_midpoint(&self, cell: usize, facet: usize) -> Point<D> {
        self.image(cell, &self.simplex(cell).facet_centroid(facet))
    }

    /// Gives each cell of a first mesh its region, and the listed cells their charts.
    pub(super) fn set_patches(&mut self, regions: &[u16], charts: Vec<(usize, Chart)>) {
        if charts.is_empty() && regions.iter().all(|&region| region == 0) {
            return;
        }
        self.patches = regions.iter().map(|&region| region.into()).collect();
        for ((cell, _), patch) in charts.iter().zip(FIRST_CHART..) {
            self.patches[*cell] = patch;
        }
        self.charts = charts.into_iter().map(|(_, chart)| chart).collect();
    }

    /// A mesh of the same domain, as yet without cells.
    pub(super) fn emptied(&self) -> Self {
        Self { charts: self.charts.clone(), periodic: self.periodic, ..Self::default() }
    }
}
