//! Finds the cell that holds a point of the true domain.

use super::{Barycentric, Mesh, Point, dot};

const CELLS_PER_LEAF: usize = 8;

/// The cell that holds `point`, by linear search. A point within rounding of the boundary is moved onto it.
pub fn locate<const D: usize>(mesh: &Mesh<D>, point: &Point<D>) -> Option<(usize, Barycentric)> {
    let mut search = Search::new(mesh, point, slack(&mesh.bounds()));
    (0..mesh.cell_count()).any(|cell| search.try_cell(cell));
    search.result()
}

/// A tree of bounding boxes, for many searches in one mesh however graded it is.
#[derive(Debug, Clone)]
pub struct Locator<const D: usize> {
    /// Node i has the children 2i + 1 and 2i + 2, which share its range of `order` equally.
    boxes: Vec<[Point<D>; 2]>,
    order: Vec<u32>,
}

impl<const D: usize> Locator<D> {
    pub fn new(mesh: &Mesh<D>) -> Self {
        let count = mesh.cell_count();
        let cell_boxes: Vec<_> = (0..count).map(|cell| cell_box(mesh, cell)).collect();
        let leaves = count.div_ceil(CELLS_PER_LEAF).next_power_of_two();
        let mut locator =
            Self { boxes: vec![[[0.0; D]; 2]; 2 * leaves - 1], order: (0..count as u32).collect() };
        let mut pending = vec![(0, 0, count)];
        while let Some((node, start, end)) = pending.pop() {
            let cells = &mut locator.order[start..end];
            let [low, high] = enclose(cells.iter().flat_map(|&cell| &cell_boxes[cell as usize]));
            locator.boxes[node] = [low, high];
            if cells.len() > CELLS_PER_LEAF {
                let axis =
                    (0..D).max_by(|&a, &b| (high[a] - low[a]).total_cmp(&(high[b] - low[b]))).unwrap_or(0);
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
    pub fn locate(&self, mesh: &Mesh<D>, point: &Point<D>) -> Option<(usize, Barycentric)> {
        let mut search = Search::new(mesh, point, slack(&self.boxes[0]));
        self.descend(&mut search, 0, 0, self.order.len());
        search.result()
    }

    fn descend(&self, search: &mut Search<D>, node: usize, start: usize, end: usize) -> bool {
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

struct Search<'a, const D: usize> {
    mesh: &'a Mesh<D>,
    /// On the straight mesh.
    point: Point<D>,
    /// Whether the point lies in the image of a chart.
    is_charted: bool,
    /// How far outside a cell the point may lie and still improve on `best`.
    gap: f64,
    best: Option<(usize, Barycentric)>,
}

impl<'a, const D: usize> Search<'a, D> {
    fn new(mesh: &'a Mesh<D>, point: &Point<D>, gap: f64) -> Self {
        let mut charts = mesh.charts.iter().filter(|_| D == 2);
        let preimage = charts.find_map(|chart| chart.preimage(&[point[0], point[D - 1]], gap));
        let point = preimage.map_or(*point, |preimage| std::array::from_fn(|axis| preimage[axis.min(1)]));
        Self { mesh, point, is_charted: preimage.is_some(), gap, best: None }
    }

    fn reaches(&self, [low, high]: &[Point<D>; 2]) -> bool {
        (0..D).all(|axis| (low[axis] - self.gap..=high[axis] + self.gap).contains(&self.point[axis]))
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
        let gap = (0..=D).map(beyond_facet).fold(0.0, f64::max);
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
fn slack<const D: usize>([low, high]: &[Point<D>; 2]) -> f64 {
    let along = |axis: usize| 1e-9 * (high[axis] - low[axis]) + 4.0 * f64::EPSILON * low[axis].abs();
    (0..D).map(along).fold(0.0, f64::max)
}

fn cell_box<const D: usize>(mesh: &Mesh<D>, cell: usize) -> [Point<D>; 2] {
    enclose(mesh.cell(cell).iter().map(|&vertex| &mesh.vertices[vertex as usize]))
}

fn enclose<'a, const D: usize>(points: impl Iterator<Item = &'a Point<D>>) -> [Point<D>; 2] {
    points.fold([[f64::INFINITY; D], [f64::NEG_INFINITY; D]], |[low, high], point| {
        [std::array::from_fn(|i| low[i].min(point[i])), std::array::from_fn(|i| high[i].max(point[i]))]
    })
}

#[cfg(test)]
mod tests;
