//! What a cell inherits from the first mesh: its region and, if it is curved, its chart.

use super::{Barycentric, Chart, Mesh, Point};
use crate::formula::Site;

/// Below this, a patch is all straight cells of the region with that number. From here on, it is one chart.
const FIRST_CHART: u32 = 1 << 16;

impl Mesh {
    /// Refinement keeps the borders between patches.
    #[inline]
    pub fn patch(&self, cell: usize) -> u32 {
        self.patches.get(cell).copied().unwrap_or(0)
    }

    #[inline]
    pub fn region(&self, cell: usize) -> u16 {
        self.chart(cell).map_or(self.patch(cell) as u16, |chart| chart.region)
    }

    /// What formulas see of a cell at a time.
    #[inline]
    pub fn site(&self, cell: usize, time: f64) -> Site {
        Site { dimension: self.dimension, ..Site::in_region(self.region(cell), time) }
    }

    /// The map from a cell onto its true shape, unless that is the cell itself.
    #[inline]
    pub fn chart(&self, cell: usize) -> Option<&Chart> {
        Some(&self.charts[self.chart_number(cell)?])
    }

    #[inline]
    pub fn chart_number(&self, cell: usize) -> Option<usize> {
        self.patch(cell).checked_sub(FIRST_CHART).map(|number| number as usize)
    }

    /// Makes all cells one region, so that refinement need not keep the borders.
    pub fn merge_regions(&mut self) {
        self.patches.iter_mut().filter(|patch| **patch < FIRST_CHART).for_each(|patch| *patch = 0);
        std::sync::Arc::make_mut(&mut self.charts).iter_mut().for_each(|chart| chart.region = 0);
        if self.charts.is_empty() {
            self.patches.clear();
        }
    }

    /// Where a point of a straight cell truly lies.
    #[inline]
    pub fn image(&self, cell: usize, point: &Point) -> Point {
        self.chart(cell).map_or(*point, |chart| chart.image(point))
    }

    /// The true place of a cell's point.
    pub fn place(&self, cell: usize, at: &Barycentric) -> Point {
        self.image(cell, &self.simplex(cell).point(at))
    }

    /// The true place of a facet's centre.
    pub fn facet_midpoint(&self, cell: usize, facet: usize) -> Point {
        self.image(cell, &self.simplex(cell).facet_centroid(facet))
    }

    /// The bounding box of the true domain, with its curves sampled.
    pub fn true_bounds(&self) -> [Point; 2] {
        const STEPS: u8 = 16;
        let [mut low, mut high] = self.bounds();
        for (cell, facet, _) in self.boundary_facets().filter(|facet| self.chart(facet.0).is_some()) {
            for share in (1..STEPS).map(|step| f64::from(step) / f64::from(STEPS)) {
                let mut at = [0.0; 4];
                (at[(facet + 1) % 3], at[(facet + 2) % 3]) = (share, 1.0 - share);
                for (axis, part) in self.place(cell, &at).into_iter().enumerate() {
                    (low[axis], high[axis]) = (low[axis].min(part), high[axis].max(part));
                }
            }
        }
        [low, high]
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
        Self {
            dimension: self.dimension,
            charts: self.charts.clone(),
            periodic: self.periodic,
            ..Self::default()
        }
    }
}
