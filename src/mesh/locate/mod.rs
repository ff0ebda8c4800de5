//! Finds the cell that holds a point of the true domain.

use super::{Barycentric, Mesh, Point, bounding_box, dot};

const CELLS_PER_LEAF: usize = 8;

/// The cell that holds `point`, by linear search. A point within rounding of the boundary is moved onto it.
pub fn locate(mesh: &Mesh, point: &Point) -> Option<(usize, Barycentric)> {
    let mut search = Search::new(mesh, point, slack(&mesh.bounds()));
    (0..mesh.cell_count()).any(|cell| search.try_cell(cell));
    search.result()
}

/// A tree of bounding boxes, for many searches in one mesh however graded it is.
#[derive(Debug, Clone)]
pub struct Locator {
    /// Node i has the children 2i + 1 and 2i + 2, which share its range of `order` equally.
    boxes: Vec<[Point; 2]>,
    order: Vec<u32>,
}

impl Locator {
    pub fn new(mesh: &Mesh) -> Self {
        let count = mesh.cell_count();
        let cell_boxes: Vec<_> = (0..count).map(|cell| cell_box(mesh, cell)).collect();
        let leaves = count.div_ceil(CELLS_PER_LEAF).next_power_of_two();
        let mut locator =
            Self { boxes: vec![[[0.0; 3]; 2]; 2 * leaves - 1], order: (0..count as u32).collect() };
        let mut pending = vec![(0, 0, count)];
        while let Some((node, start, end)) = pending.pop() {
            let cells = &mut locator.order[start..end];
            let [low, high] = bounding_box(cells.iter().flat_map(|&cell| &cell_boxes[cell as usize]));
            locator.boxes[node] = [low, high];
            if cells.len() > CELLS_PER_LEAF {
                let axis = (0..mesh.dimension)
                    .max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b])))
                    .unwrap_or(0);
                let centre =
                    |cell: &u32| cell_boxes[*cell as usize][0][axis] + cell_boxes[*cell as usize][1][axis];
                let middle = start.midpoint(end);
                cells.select_nth_unstable_by(middle - start, |a, b| centre(a).total_cmp(&centre(b)));
                pending.extend([(2 * node + 1, start, middle), (2 * node + 2, middle, end)]);
            }
        }
        locator
    }

    /// As [`locate`]. `mesh` must be the mesh that the locator was built for.
    pub fn locate(&self, mesh: &Mesh, point: &Point) -> Option<(usize, Barycentric)> {
        let mut search = Search::new(mesh, point, slack(&self.boxes[0]));
        self.descend(&mut search, 0, 0, self.order.len());
        search.result()
    }

    fn descend(&self, search: &mut Search, node: usize, start: usize, end: usize) -> bool {
        if !search.reaches(&self.boxes[node]) {
            return false;
        }
        if end - start <= CELLS_PER_LEAF {
            return self.order[start..end].iter().any(|&cell| search.try_cell(cell as usize));
        }
        let middle = start.midpoint(end);
        self.descend(search, 2 * node + 1, start, middle) || self.descend(search, 2 * node + 2, middle, end)
    }
}

struct Search<'a> {
    mesh: &'a Mesh,
    /// On the straight mesh.
    point: Point,
    /// Whether the point lies in the image of a chart.
    is_charted: bool,
    /// How far outside a cell the point may lie and still improve on `best`.
    gap: f64,
    best: Option<(usize, Barycentric)>,
}

impl<'a> Search<'a> {
    fn new(mesh: &'a Mesh, point: &Point, gap: f64) -> Self {
        let preimage = mesh.charts.iter().find_map(|chart| chart.preimage(point, gap));
        let point = preimage.unwrap_or(*point);
        Self { mesh, point, is_charted: preimage.is_some(), gap, best: None }
    }

    fn reaches(&self, [low, high]: &[Point; 2]) -> bool {
        (0..3).all(|axis| (low[axis] - self.gap..=high[axis] + self.gap).contains(&self.point[axis]))
    }

    /// True if the cell holds the point, which ends the search.
    fn try_cell(&mut self, cell: usize) -> bool {
        // A point in the image of no chart may still lie in the triangle of one, between a chord and its arc.
        if !self.reaches(&cell_box(self.mesh, cell)) || !self.is_charted && self.mesh.chart(cell).is_some() {
            return false;
        }
        let simplex = self.mesh.simplex(cell);
        let at = simplex.barycentric(&self.point);
        let beyond_facet = |i: usize| -at[i] / dot(&simplex.gradients[i], &simplex.gradients[i]).sqrt();
        let gap = (0..=self.mesh.dimension).map(beyond_facet).fold(0.0, f64::max);
        if gap <= self.gap {
            self.gap = gap;
            self.best = Some((cell, at));
        }
        gap == 0.0
    }

    fn result(self) -> Option<(usize, Barycentric)> {
        let (cell, at) = self.best?;
        let inside = at.map(|share| share.max(0.0));
        let sum: f64 = inside.iter().sum();
        Some((cell, inside.map(|share| share / sum)))
    }
}

/// The distance that counts as rounding: mesh generators write coordinates to about 1e-10 of the extent.
fn slack([low, high]: &[Point; 2]) -> f64 {
    let along = |axis: usize| 1e-9 * (high[axis] - low[axis]) + 4.0 * f64::EPSILON * low[axis].abs();
    (0..3).map(along).fold(0.0, f64::max)
}

fn cell_box(mesh: &Mesh, cell: usize) -> [Point; 2] {
    bounding_box(mesh.cell(cell).iter().map(|&vertex| &mesh.vertices[vertex as usize]))
}

#[cfg(test)]
mod tests;
