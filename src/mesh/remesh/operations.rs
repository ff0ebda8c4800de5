//! When to split, collapse, swap and smooth. Each sweep looks only where the mesh changed lately.

use super::triangulation::{Freedom, Triangulation, Vertex, next, previous};
use super::{Constraints, Metric};
use crate::mesh::walk::Walker;
use crate::mesh::{Mesh, Point};

/// Edges are kept between 1/√2 and √2. Lengths are compared as fourth powers, which need no root.
pub const LONG: f64 = 4.0;
pub const SHORT: f64 = 0.25;
/// A collapse may not make a cell worse than this, unless one of the cells it replaces was.
const FAIR_QUALITY: f64 = 0.35;
/// No operation makes a cell this flat out of one that was far from it.
const LEAST_QUALITY: f64 = 1e-6;

pub struct Remesher<'a> {
    pub mesh: Triangulation,
    /// The original mesh, which carries the metric.
    background: &'a Mesh,
    metrics: &'a [Metric],
    walker: Walker<'a>,
    fans: [Vec<usize>; 2],
}

/// The fourth power of the geometric mean of an edge's lengths in the metrics at its ends.
#[inline]
pub fn length(a: &Vertex, b: &Vertex) -> f64 {
    a.metric.length_squared(&a.point, &b.point) * b.metric.length_squared(&a.point, &b.point)
}

#[inline]
fn quality(a: &Vertex, b: &Vertex, c: &Vertex) -> f64 {
    (a.metric.shape + b.metric.shape + c.metric.shape).quality([&a.point, &b.point, &c.point])
}

/// Exact, where the sign of a rounded area is not.
pub fn runs_anticlockwise(corners: [&Point<2>; 3]) -> bool {
    let [a, b, c] = corners.map(|&[x, y]| robust::Coord { x, y });
    robust::orient2d(a, b, c) > 0.0
}

/// The quality of a cell that an operation would make; 0 if it must not be made.
#[inline]
fn new_quality(a: &Vertex, b: &Vertex, c: &Vertex) -> f64 {
    let quality = quality(a, b, c);
    if quality > LEAST_QUALITY && runs_anticlockwise([&a.point, &b.point, &c.point]) { quality } else { 0.0 }
}

/// The point that halves an edge's length, if the size varies linearly along it.
pub fn middle(a: &Vertex, b: &Vertex) -> Point<2> {
    let ratio = a.metric.length_squared(&a.point, &b.point) / b.metric.length_squared(&a.point, &b.point);
    let share = (1.0 / (1.0 + ratio.sqrt().sqrt())).clamp(0.2, 0.8);
    [0, 1].map(|axis| a.point[axis] + share * (b.point[axis] - a.point[axis]))
}

impl<'a> Remesher<'a> {
    pub fn new(background: &'a Mesh, metrics: &'a [Metric], constraints: &Constraints) -> Self {
        let mesh = Triangulation::new(background, metrics, constraints);
        Self { mesh, background, metrics, walker: Walker::new(background), fans: Default::default() }
    }

    #[inline]
    fn is_recent(&self, vertex: &Vertex) -> bool {
        vertex.changed + 1 >= self.mesh.pass
    }

    fn freedom_on(&self, edge: usize) -> Freedom {
        if self.mesh.is_constrained(edge) { Freedom::Slides } else { Freedom::Free }
    }

    /// `vertex` moved to a point in or near the triangle of a corner, with the metric there.
    pub fn placed(&mut self, vertex: Vertex, point: Point<2>, corner: usize) -> Vertex {
        let mut probe = point;
        if vertex.freedom != Freedom::Free {
            // A step inwards, so that rounding cannot leave the domain or change the side of a slit.
            for other in [corner, next(corner), previous(corner)].map(|corner| self.mesh.vertex(corner).point)
            {
                probe = [0, 1].map(|axis| probe[axis] + 1e-3 * (other[axis] - point[axis]));
            }
        }
        let (cell, at) = self.walker.find(vertex.near as usize, &probe);
        let corners = self.background.cell(cell);
        let metric = Metric::mean((0..3).map(|i| (at[i].max(0.0), self.metrics[corners[i] as usize])));
        Vertex { point, metric, near: cell as u32, ..vertex }
    }

    /// Splits the longest edge of each cell, if it is long. Returns the number of splits.
    pub fn split_long_edges(&mut self) -> usize {
        let before = self.mesh.vertices.len();
        for first in (0..self.mesh.corner_count()).step_by(3) {
            if !self.mesh.exists(first) || !(first..first + 3).any(|c| self.is_recent(self.mesh.vertex(c))) {
                continue;
            }
            let mut longest = (LONG, None);
            for edge in first..first + 3 {
                let [a, b] = self.mesh.ends(edge);
                let length = length(a, b);
                if length > longest.0 {
                    longest = (length, Some(edge));
                }
            }
            if let Some(edge) = longest.1.filter(|&edge| !self.mesh.is_joined(edge)) {
                self.split(edge);
            }
        }
        self.mesh.vertices.len() - before
    }

    fn split(&mut self, edge: usize) {
        let ([a, b], twin) = (self.mesh.ends(edge), self.mesh.twin(edge));
        let freedom = self.freedom_on(edge);
        let new = self.placed(Vertex { freedom, ..*a }, middle(a, b), edge);
        if self.may_split(edge, &new) && twin.is_none_or(|twin| self.may_split(twin, &new)) {
            let vertex = self.mesh.split(edge, new);
            self.mesh.fan(vertex, &mut self.fans[0]);
            for index in 0..self.fans[0].len() {
                self.swap_if_better(self.fans[0][index]);
            }
        }
    }

    /// Whether the triangle of an edge would have two sound halves.
    pub fn may_split(&self, edge: usize, new: &Vertex) -> bool {
        let (apex, [a, b]) = (self.mesh.vertex(edge), self.mesh.ends(edge));
        [[a, new], [new, b]].iter().all(|[from, to]| {
            let half = quality(apex, from, to);
            // A cell in a thin region is flat in any metric, and must still be split.
            (half > LEAST_QUALITY || half > 0.1 * quality(apex, a, b))
                && runs_anticlockwise([&apex.point, &from.point, &to.point])
        })
    }

    /// Returns the number of collapses.
    pub fn collapse_short_edges(&mut self) -> usize {
        let mut count = 0;
        for edge in 0..self.mesh.corner_count() {
            if self.mesh.exists(edge) && self.mesh.twin(edge).is_none_or(|twin| edge < twin) {
                let [a, b] = self.mesh.ends(edge);
                if (self.is_recent(a) || self.is_recent(b)) && length(a, b) < SHORT {
                    count += usize::from(self.collapse(edge));
                }
            }
        }
        count
    }

    /// Merges the ends of an edge, halfway if both may move along it, or else at one of them.
    fn collapse(&mut self, edge: usize) -> bool {
        let numbers = [next(edge), previous(edge)].map(|corner| self.mesh.number(corner));
        let ends = numbers.map(|number| self.mesh.vertices[number]);
        let movable = ends.map(|end| end.freedom == self.freedom_on(edge));
        for end in (0..2).filter(|&end| movable[end]) {
            self.mesh.fan(numbers[end], &mut self.fans[end]);
        }
        if movable == [true; 2] {
            let merged = self.placed(ends[0], middle(&ends[0], &ends[1]), edge);
            if (0..2).all(|end| self.may_merge(&self.fans[end], numbers[1 - end], &merged)) {
                self.mesh.vertices[numbers[1]] = merged;
                self.fans[1].iter().for_each(|&corner| self.mesh.touch(corner));
                self.mesh.collapse(&self.fans[0], numbers[1]);
                return true;
            }
        }
        let removed = (0..2)
            .find(|&end| movable[end] && self.may_merge(&self.fans[end], numbers[1 - end], &ends[1 - end]));
        removed.inspect(|&end| self.mesh.collapse(&self.fans[end], numbers[1 - end])).is_some()
    }

    /// Whether the cells of a fan that do not touch `partner` would do with `merged` at their centre.
    pub fn may_merge(&self, fan: &[usize], partner: usize, merged: &Vertex) -> bool {
        let (mut worst, mut remaining) = (1.0f64, 0);
        for &corner in fan {
            if self.mesh.number(next(corner)) != partner && self.mesh.number(previous(corner)) != partner {
                let [a, b] = self.mesh.ends(corner);
                let centre = self.mesh.vertex(corner);
                let grows_long =
                    |end| length(merged, end) > LONG && length(merged, end) > length(centre, end);
                if grows_long(a) || (remaining == 0 || centre.freedom != Freedom::Free) && grows_long(b) {
                    return false;
                }
                (worst, remaining) = (worst.min(new_quality(merged, a, b)), remaining + 1);
            }
        }
        let was_worse = |&corner: &usize| {
            let [a, b] = self.mesh.ends(corner);
            quality(self.mesh.vertex(corner), a, b) < worst
        };
        remaining > 0 && worst > 0.0 && (worst >= FAIR_QUALITY || fan.iter().any(was_worse))
    }

    pub fn swap_edges(&mut self) {
        for edge in 0..self.mesh.corner_count() {
            if self.mesh.exists(edge)
                && self.mesh.twin(edge).is_some_and(|twin| edge < twin)
                && self.mesh.ends(edge).iter().all(|end| self.is_recent(end))
            {
                self.swap_if_better(edge);
            }
        }
    }

    /// Swaps an edge if that improves the worse of its two cells.
    fn swap_if_better(&mut self, edge: usize) {
        // Two cells this good are the better pair of their quadrilateral, or nearly so.
        const GOOD_QUALITY: f64 = 0.85;
        let Some(twin) = self.mesh.twin(edge).filter(|_| !self.mesh.is_constrained(edge)) else { return };
        let ([a, b], left, right) = (self.mesh.ends(edge), self.mesh.vertex(edge), self.mesh.vertex(twin));
        let bar = 1.01 * quality(left, a, b).min(quality(right, b, a));
        if bar < GOOD_QUALITY
            && new_quality(left, a, right) > bar.max(0.0)
            && new_quality(right, b, left) > bar.max(0.0)
        {
            self.mesh.swap(edge, twin);
        }
    }

    pub fn smooth(&mut self) {
        let mut fan = std::mem::take(&mut self.fans[0]);
        for number in 0..self.mesh.vertices.len() {
            let vertex = self.mesh.vertices[number];
            if vertex.freedom != Freedom::Fixed && self.is_recent(&vertex) {
                self.mesh.fan(number, &mut fan);
                if !fan.is_empty() {
                    self.relax(number, &fan);
                }
            }
        }
        self.fans[0] = fan;
    }

    /// Moves a vertex to where its edges pull equally, if its cells gain by it.
    fn relax(&mut self, number: usize, fan: &[usize]) {
        const LEAST_MOVE: f64 = 0.07;
        let vertex = self.mesh.vertices[number];
        let (mut pull, mut total) = ([0.0; 2], 0.0);
        let mut attach = |corner: usize| {
            let other = self.mesh.vertex(corner);
            let [here, there] =
                [&vertex, other].map(|end| end.metric.length_squared(&vertex.point, &other.point));
            let stiffness = (there / here).sqrt().sqrt();
            pull = [0, 1].map(|axis| pull[axis] + stiffness * (other.point[axis] - vertex.point[axis]));
            total += stiffness;
        };
        for &corner in fan {
            if self.freedom_on(previous(corner)) == vertex.freedom {
                attach(next(corner));
            }
            if self.mesh.twin(next(corner)).is_none() {
                attach(previous(corner));
            }
        }
        let point = [0, 1].map(|axis| vertex.point[axis] + pull[axis] / total);
        if vertex.metric.length_squared(&vertex.point, &point) < LEAST_MOVE * LEAST_MOVE {
            return;
        }
        let (moved, mut gain) = (Vertex { point, ..vertex }, 0.0);
        for &corner in fan {
            let [a, b] = self.mesh.ends(corner);
            gain += 1.0 / quality(&vertex, a, b) - 1.0 / new_quality(&moved, a, b);
        }
        if gain > 0.0 {
            self.mesh.vertices[number] = self.placed(vertex, point, fan[0]);
            fan.iter().for_each(|&corner| self.mesh.touch(corner));
        }
    }
}
