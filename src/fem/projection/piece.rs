//! A cell, and the simplices into which it is cut.

use super::Placement;
use crate::fem::Rule;
use crate::formula::enclosure::{Enclosure, extremes};
use crate::formula::ranges::Ranges;
use crate::mesh::{Barycentric, Point};

/// A simplex at one time, padded to three coordinates and four vertices.
#[derive(Debug, Clone, Copy)]
pub struct Cell<'a> {
    pub dimension: usize,
    /// The number of coordinates, which for a facet is more than its dimension.
    pub axes: usize,
    /// At `[axis][vertex]`; the last vertex is repeated.
    pub coordinates: [[f64; 4]; 3],
    pub placement: Placement<'a>,
}

impl<'a> Cell<'a> {
    #[inline]
    pub fn new(vertices: &[Point], placement: Placement<'a>) -> Self {
        let (dimension, mut coordinates) = (vertices.len() - 1, [[0.0; 4]; 3]);
        for axis in 0..3 {
            coordinates[axis] = std::array::from_fn(|vertex| vertices[vertex.min(dimension)][axis]);
        }
        Self { dimension, axes: placement.site.dimension, coordinates, placement }
    }

    #[inline]
    pub fn straight_point(&self, at: &Barycentric) -> [f64; 3] {
        self.coordinates.map(|row| row[0] * at[0] + row[1] * at[1] + row[2] * at[2] + row[3] * at[3])
    }

    #[inline]
    pub fn point(&self, at: &Barycentric) -> [f64; 3] {
        let point = self.straight_point(at);
        self.placement.chart.map_or(point, |chart| chart.image(&point))
    }

    /// The cell itself as a region.
    #[inline]
    pub fn region(&self) -> Ranges {
        if self.placement.chart.is_some() {
            self.part(Piece::whole(self.dimension).corners())
        } else {
            self.straight_region()
        }
    }

    #[inline]
    fn straight_region(&self) -> Ranges {
        let mut region = [Enclosure::ANYTHING; 5];
        for axis in 0..self.axes {
            region[axis] = Enclosure::affine(self.coordinates[axis], 0.0);
            region[axis].noise = 4.0 * f64::EPSILON * region[axis].magnitude();
        }
        region
    }

    /// The simplex with these corners as a region.
    pub fn part(&self, corners: &[Barycentric]) -> Ranges {
        let points: [[f64; 3]; 4] = std::array::from_fn(|i| self.point(&corners[i.min(corners.len() - 1)]));
        let mut region = self.straight_region();
        for axis in 0..self.axes {
            region[axis] = Enclosure::affine(points.map(|point| point[axis]), region[axis].noise);
        }
        if self.placement.chart.is_some() {
            let bend = self.bend(corners, &points);
            for coordinate in &mut region[..self.axes] {
                (coordinate.slack, coordinate.low, coordinate.high) =
                    (bend, coordinate.low - bend, coordinate.high + bend);
            }
        }
        region
    }

    /// How far a chart takes a simplex from the one that the images of its corners span. For a quadratic map that is at
    /// most 4/3 of the greatest gap at the middle of an edge; the margin allows for the higher terms.
    fn bend(&self, corners: &[Barycentric], images: &[[f64; 3]; 4]) -> f64 {
        let gap = |(i, j): (usize, usize)| {
            let middle = self.point(&between(&corners[i], &corners[j], 0.5));
            (0..2).map(|axis| (middle[axis] - 0.5 * (images[i][axis] + images[j][axis])).abs()).sum::<f64>()
        };
        1.5 * Piece::whole(corners.len() - 1).edges().map(gap).fold(0.0, f64::max)
    }
}

#[inline]
pub fn between(a: &Barycentric, b: &Barycentric, share: f64) -> Barycentric {
    std::array::from_fn(|i| a[i] + share * (b[i] - a[i]))
}

#[derive(Debug, Clone, Copy)]
pub struct Piece {
    pub dimension: usize,
    pub corners: [Barycentric; 4],
    /// The values of a carrier at the corners, once it has been evaluated.
    pub values: [f64; 4],
    /// As a share of the cell's.
    pub volume: f64,
    /// How often it has been bisected since its layers were flat enough to slice.
    pub retries: usize,
}

impl Piece {
    pub fn whole(dimension: usize) -> Self {
        let corners = std::array::from_fn(|i| std::array::from_fn(|j| f64::from(i == j)));
        Self { dimension, corners, values: [0.0; 4], volume: 1.0, retries: 0 }
    }

    pub fn corners(&self) -> &[Barycentric] {
        &self.corners[..=self.dimension]
    }

    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (1..=self.dimension).flat_map(|j| (0..j).map(move |i| (i, j)))
    }

    /// The least and the greatest of `values`.
    pub fn range(&self) -> (f64, f64) {
        extremes(std::array::from_fn(|i| self.values[i.min(self.dimension)]))
    }

    /// The two pieces on either side of a point on an edge, `share` of the way from corner i to corner j.
    pub fn split(&self, (i, j): (usize, usize), share: f64) -> [Self; 2] {
        let point = between(&self.corners[i], &self.corners[j], share);
        let mut halves = [*self; 2];
        (halves[0].corners[j], halves[0].volume) = (point, self.volume * share);
        (halves[1].corners[i], halves[1].volume) = (point, self.volume * (1.0 - share));
        halves
    }

    /// Splits an edge on which the linear interpolant of `values` crosses `level` by more than `margin`.
    pub fn split_at(&self, level: f64, margin: f64) -> Option<[Self; 2]> {
        let corners = || 0..=self.dimension;
        let i = corners().min_by(|&i, &j| self.values[i].total_cmp(&self.values[j]))?;
        let j = corners().max_by(|&i, &j| self.values[i].total_cmp(&self.values[j]))?;
        (self.values[i] + margin < level && level < self.values[j] - margin).then(|| {
            let mut halves = self.split((i, j), (level - self.values[i]) / (self.values[j] - self.values[i]));
            (halves[0].values[j], halves[1].values[i]) = (level, level);
            halves
        })
    }

    /// Hands on pieces that each lie on one side of `level`.
    pub fn cut(&self, level: f64, margin: f64, receive: &mut dyn FnMut(Self)) {
        match self.split_at(level, margin) {
            Some(halves) => halves.iter().for_each(|half| half.cut(level, margin, receive)),
            None => receive(*self),
        }
    }

    /// Appends a plain rule on this piece, in the cell's coordinates.
    pub fn append_rule(&self, exactness: usize, rule: &mut Rule) {
        let plain = Rule::get(self.dimension, exactness);
        rule.points.extend(plain.points.iter().map(|at| combination(self.corners(), at)));
        rule.weights.extend(plain.weights.iter().map(|weight| weight * self.volume));
    }
}

#[inline]
pub fn combination(corners: &[Barycentric], at: &Barycentric) -> Barycentric {
    let add = |sum: Barycentric, (corner, share): (&Barycentric, &f64)| {
        std::array::from_fn(|i| sum[i] + share * corner[i])
    };
    corners.iter().zip(at).fold([0.0; 4], add)
}
