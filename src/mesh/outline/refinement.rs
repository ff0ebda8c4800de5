//! Delaunay refinement after Ruppert, with two changes. Segments are split on their true curves. And a narrow gap is
//! not filled with tiny cells: it gets thin ones, between vertices that face each other.

use std::f64::consts::TAU;

use super::arrangement::{PlanarGraph, Segment};
use super::curves::{between, distance, foot_on_line, spread_at};
use super::triangles::{Face, Triangles};
use super::{AREA_PER_SIZE, OutlineFault};
use crate::mesh::walk::twice_area;
use crate::mesh::{Mesh, Point, distance_squared};
use crate::sort::sort_by_value;

/// The circumradius over the shortest edge of a triangle whose least angle is 28°.
const RADIUS_PER_EDGE: f64 = 1.065;
/// A circle has at least this many arcs. Their tangents then leave the chords by 11°, well below that least angle.
const ARCS_PER_TURN: f64 = 16.0;
/// The cosine of the widest angle that may face a segment.
const WIDEST_ANGLE: f64 = -0.7;
/// The least share of its straight area that a part of a curved cell keeps.
const LEAST_JACOBIAN: f64 = 0.3;
/// How fast the spacing grows with the distance from a short edge.
const GRADING: f64 = 0.3;
/// The segments that the size may ask for, and that the shapes of the cells may add.
const SEGMENTS_FOR_SIZE: f64 = 20_000.0;
const SEGMENTS_FOR_SHAPE: usize = 60_000;
/// After this many rounds of splitting segments, only what a valid mesh needs is done, for as many again.
const ROUNDS: usize = 80;

struct Refinement {
    graph: PlanarGraph,
    /// At each point, the edge length that the size and the short edges nearby call for. Nothing is cut much finer
    /// for the sake of its shape.
    spacings: Vec<f64>,
    size: f64,
    /// For each segment, where it is to be split, with the spacing there.
    splits: Vec<Option<(Point<2>, f64)>>,
}

pub fn refine(graph: PlanarGraph, size: f64, matched: [bool; 2]) -> Result<Mesh, OutlineFault> {
    let mut refinement = Refinement::new(graph, size);
    let most_segments = refinement.graph.segments.len() + SEGMENTS_FOR_SHAPE;
    for round in 0..2 * ROUNDS {
        refinement.splits = vec![None; refinement.graph.segments.len()];
        (0..2).filter(|&axis| matched[axis]).for_each(|axis| refinement.match_sides(axis));
        if !refinement.has_splits()
            && let Some(mesh) = refinement.round(round < ROUNDS)?
        {
            return Ok(mesh);
        }
        refinement.split_segments();
        if refinement.graph.segments.len() > most_segments {
            break;
        }
    }
    let points = &refinement.graph.points;
    Err(OutlineFault::Crowded { near: points[points.len() - 1] })
}

impl Refinement {
    /// Cuts the segments into equal parts of about the size.
    fn new(given: PlanarGraph, size: f64) -> Self {
        let [low, high] = given.bounds;
        // A frame keeps the convex hull, with its slivers along straight sides, away from the outline.
        let margin = distance(&low, &high);
        let [[left, bottom], [right, top]] = [low.map(|part| part - margin), high.map(|part| part + margin)];
        let mut points = vec![[left, bottom], [right, bottom], [right, top], [left, top]];
        let ends_of = |segment: &Segment| segment.ends.map(|end| given.points[end]);
        let chords =
            given.segments.iter().map(|segment| distance(&ends_of(segment)[0], &ends_of(segment)[1]));
        let step = size.max(chords.sum::<f64>() / SEGMENTS_FOR_SIZE);
        let (mut segments, mut numbers) = (Vec::new(), vec![None; given.points.len()]);
        for segment in &given.segments {
            let [mut from, last] = segment.ends.map(|end| {
                *numbers[end].get_or_insert_with(|| {
                    points.push(given.points[end]);
                    points.len() - 1
                })
            });
            let [a, b] = ends_of(segment);
            let arc = segment.circle.map(|circle| (circle, circle.sweep(&a, &b)));
            let parts = match arc {
                // An even count keeps an arc apart from its chord, and one of four keeps a circle's extreme points.
                Some((circle, (_, sweep))) => {
                    let multiple = if from == last { 4.0 } else { 2.0 };
                    let parts = (sweep * circle.radius / step).max(sweep / TAU * ARCS_PER_TURN);
                    multiple * (parts / multiple * (1.0 - 1e-9)).ceil()
                }
                None => (distance(&a, &b) / step).round().max(1.0),
            };
            for part in 1..parts as usize {
                let share = part as f64 / parts;
                points.push(arc.map_or(between(&a, &b, share), |(circle, (start, sweep))| {
                    circle.point(start + share * sweep)
                }));
                segments.push(Segment { ends: [from, points.len() - 1], ..*segment });
                from = points.len() - 1;
            }
            segments.push(Segment { ends: [from, last], ..*segment });
        }
        // The longest segment at a point counts, so the short end of a thin layer asks for nothing.
        let mut spacings = vec![0.0; points.len()];
        for &Segment { ends: [from, to], .. } in &segments {
            let length = distance(&points[from], &points[to]);
            [from, to].into_iter().for_each(|end| spacings[end] = length.max(spacings[end]).min(step));
        }
        Self { graph: PlanarGraph { points, segments, ..given }, spacings, size: step, splits: Vec::new() }
    }

    /// The mesh, unless segments have to be split first.
    fn round(&mut self, improves: bool) -> Result<Option<Mesh>, OutlineFault> {
        let mut triangles = Triangles::new(&self.graph)?;
        self.clear_segments(&triangles, improves)?;
        while !self.has_splits() {
            let cells = triangles.cells(&self.graph)?;
            let has_grown = improves && self.improve(&mut triangles, &cells);
            if !has_grown && !self.has_splits() {
                self.unfold(&triangles, &cells);
                return Ok((!self.has_splits()).then(|| triangles.mesh(&self.graph, &cells)));
            }
        }
        Ok(None)
    }

    fn has_splits(&self) -> bool {
        self.splits.iter().any(Option::is_some)
    }

    fn ends(&self, segment: usize) -> [Point<2>; 2] {
        self.graph.segments[segment].ends.map(|end| self.graph.points[end])
    }

    fn length(&self, segment: usize) -> f64 {
        let [a, b] = self.ends(segment);
        distance(&a, &b)
    }

    fn spacing_at(&self, point: &Point<2>, neighbours: &[usize]) -> f64 {
        let from =
            |&other: &usize| self.spacings[other] + GRADING * distance(point, &self.graph.points[other]);
        neighbours.iter().map(from).fold(self.size, f64::min)
    }

    /// Asks for a split at the point of the true curve that is nearest to `near`.
    fn split_near(&mut self, segment: usize, near: &Point<2>, most_spacing: f64) {
        let Segment { circle, ends, .. } = self.graph.segments[segment];
        let point = circle.map_or(foot_on_line(&self.ends(segment), near), |circle| circle.foot(near));
        self.splits[segment] = Some((point, self.spacing_at(&point, &ends).min(most_spacing)));
    }

    fn halve(&mut self, segment: usize, most_spacing: f64) {
        let [a, b] = self.ends(segment);
        self.split_near(segment, &between(&a, &b, 0.5), most_spacing);
    }

    fn split_segments(&mut self) {
        let PlanarGraph { points, segments, .. } = &mut self.graph;
        for (index, split) in self.splits.iter().enumerate() {
            let Some((point, spacing)) = *split else { continue };
            segments.push(Segment { ends: [points.len(), segments[index].ends[1]], ..segments[index] });
            segments[index].ends[1] = points.len();
            points.push(point);
            self.spacings.push(spacing);
        }
    }

    /// Gives each of two opposite sides of a box the vertices of the other.
    fn match_sides(&mut self, axis: usize) {
        let (along, tolerance) = (1 - axis, self.graph.tolerance);
        for [own, opposite] in [[0, 1], [1, 0]].map(|sides| sides.map(|side| self.graph.bounds[side][axis])) {
            let points = &self.graph.points;
            let mut others: Vec<usize> = (0..points.len()).filter(|&i| points[i][axis] == opposite).collect();
            sort_by_value(&mut others, &|other| points[other][along]);
            for segment in 0..self.graph.segments.len() {
                if self.ends(segment).iter().any(|end| end[axis] != own) {
                    continue;
                }
                let points = &mut self.graph.points;
                let places = self.graph.segments[segment].ends.map(|end| {
                    let place =
                        others.partition_point(|&i| points[i][along] < points[end][along] - tolerance);
                    let twin = others.get(place).map(|&other| points[other][along]);
                    let twin = twin.filter(|twin| *twin <= points[end][along] + tolerance);
                    points[end][along] = twin.unwrap_or(points[end][along]);
                    (place, place + usize::from(twin.is_some()))
                });
                let (first, end) = (places[0].1.min(places[1].1), places[0].0.max(places[1].0));
                if first < end {
                    let other = others[first.midpoint(end - 1)];
                    self.split_near(segment, &self.graph.points[other].clone(), self.spacings[other]);
                }
            }
        }
    }

    /// Splits a segment at the foot of a vertex that comes close to it. That moves a chord past whatever lies between
    /// it and its arc, and gives a thin layer right angles.
    fn clear_segments(&mut self, triangles: &Triangles, improves: bool) -> Result<(), OutlineFault> {
        let mut missing = None;
        for segment in 0..self.graph.segments.len() {
            let ([a, b], Segment { circle, sides, .. }) = (self.ends(segment), self.graph.segments[segment]);
            let Some(apexes) = triangles.apexes(segment) else {
                missing = Some(a);
                if circle.is_some() {
                    self.halve(segment, self.size);
                }
                continue;
            };
            for (apex, side) in apexes.into_iter().zip(sides) {
                let point = self.graph.points[apex];
                let cosine = spread_at(&point, &a, &b) / (distance(&point, &a) * distance(&point, &b));
                let is_worth_it = improves && side.is_some() && 8.0 * distance(&a, &b) > self.spacings[apex];
                if cosine < WIDEST_ANGLE && (circle.is_some() || is_worth_it) {
                    self.split_near(segment, &point, self.spacings[apex]);
                }
            }
        }
        missing.filter(|_| !self.has_splits()).map_or(Ok(()), |near| Err(OutlineFault::Crowded { near }))
    }

    /// Puts a vertex at the circumcentre of each large or ill-shaped triangle, or else halves the segments in the way.
    /// Returns whether any vertex was added.
    fn improve(&mut self, triangles: &mut Triangles, cells: &[(Face, u16)]) -> bool {
        let mut poor = Vec::new();
        for &(face, _) in cells {
            let corners = triangles.corners(face);
            let [a, b, c] = corners.map(|corner| self.graph.points[corner]);
            let centre = circumcentre(&a, &b, &c);
            let radius = distance(&centre, &a);
            let spacing = corners.iter().map(|&corner| self.spacings[corner]).fold(self.size, f64::min);
            let shortest = distance(&a, &b).min(distance(&b, &c)).min(distance(&c, &a));
            if twice_area(&a, &b, &c) > 2.0 * AREA_PER_SIZE * self.size * self.size
                || radius > (RADIUS_PER_EDGE * shortest).max(0.5 * spacing)
            {
                poor.push((face, corners, centre, radius, spacing));
            }
        }
        let mut order: Vec<usize> = (0..poor.len()).collect();
        sort_by_value(&mut order, &|index| -poor[index].3);
        let count = self.graph.points.len();
        for (face, corners, centre, radius, spacing) in order.into_iter().map(|index| poor[index]) {
            if triangles.corners(face) != corners || !radius.is_finite() {
                continue;
            }
            let encroached = triangles.encroached(face, &centre);
            if encroached.is_empty() && triangles.insert(centre, corners[0]) {
                self.spacings.push(self.spacing_at(&centre, &corners));
                self.graph.points.push(centre);
            }
            for segment in encroached {
                if self.length(segment) > 1.01 * spacing {
                    self.halve(segment, spacing + GRADING * 0.5 * self.length(segment));
                }
            }
        }
        self.graph.points.len() > count
    }

    /// Halves the arcs of the cells that they would fold or squeeze.
    fn unfold(&mut self, triangles: &Triangles, cells: &[(Face, u16)]) {
        for &cell in cells {
            let segments = triangles.segments_round(cell.0);
            let cusps = [0, 1, 2].map(|i| segments[(i + 1) % 3].is_some() && segments[(i + 2) % 3].is_some());
            if triangles.chart(&self.graph, cell).is_some_and(|chart| !chart.is_sound(LEAST_JACOBIAN, cusps))
            {
                for segment in segments.into_iter().flatten() {
                    if self.graph.segments[segment].circle.is_some() {
                        self.halve(segment, self.length(segment));
                    }
                }
            }
        }
    }
}

fn circumcentre(a: &Point<2>, b: &Point<2>, c: &Point<2>) -> Point<2> {
    let (to_b, to_c, scale) = (distance_squared(a, b), distance_squared(a, c), 0.5 / twice_area(a, b, c));
    [
        a[0] + scale * (to_b * (c[1] - a[1]) - to_c * (b[1] - a[1])),
        a[1] + scale * (to_c * (b[0] - a[0]) - to_b * (c[0] - a[0])),
    ]
}
