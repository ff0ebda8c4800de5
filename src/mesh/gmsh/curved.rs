//! From the nodes on the edges of plane elements to the charts of curved cells.

use rustc_hash::FxHashMap;

use super::{GmshFile, GmshResult};
use crate::mesh::{Bulge, Chart, Point, point_text};

impl GmshFile {
    /// The triangles that have a curved edge, with their charts. `nodes` holds the node of each vertex.
    pub(super) fn charts(
        &self,
        cells: &[u32],
        nodes: &[u32],
        regions: &[u16],
    ) -> GmshResult<Vec<(usize, Chart)>> {
        let point = |node: u32| -> Point<2> { [self.nodes[node as usize][0], self.nodes[node as usize][1]] };
        // The first element that curves an edge decides for both sides, so the cells still fit.
        let mut bulges = FxHashMap::default();
        for element in self.elements[2].iter().filter(|element| element.nodes_per_edge > 0) {
            let (corners, count) = (self.corners_of(element), usize::from(element.nodes_per_edge));
            let inner = &self.corners[element.first_corner as usize + corners.len()..];
            for (side, inner) in inner.chunks_exact(count).take(corners.len()).enumerate() {
                let (from, to) = (corners[side], corners[(side + 1) % corners.len()]);
                let mut path: Vec<Point<2>> =
                    [&[from], inner, &[to]].concat().into_iter().map(point).collect();
                let bulge = Bulge::through(&path);
                if !bulge.is_straight() && !bulges.contains_key(&(from, to)) {
                    path.reverse();
                    bulges.extend([((from, to), bulge), ((to, from), Bulge::through(&path))]);
                }
            }
        }
        let mut charts = Vec::new();
        for (cell, corners) in cells.chunks_exact(3).enumerate() {
            let corners = [0, 1, 2].map(|i| nodes[corners[i] as usize]);
            let edges = [0, 1, 2].map(|i| bulges.get(&(corners[(i + 1) % 3], corners[(i + 2) % 3])));
            if edges.iter().all(Option::is_none) {
                continue;
            }
            let edges = edges.map(|edge| edge.cloned().unwrap_or_default());
            let chart = Chart::new(corners.map(point), edges, regions[cell]);
            if !chart.is_sound(0.01, [true; 3]) {
                return Err(format!(
                    "the curved cell at {} folds over itself; mesh finer there, or run gmsh with -optimize_ho",
                    point_text(&point(corners[0]))
                ));
            }
            charts.push((cell, chart));
        }
        Ok(charts)
    }
}
