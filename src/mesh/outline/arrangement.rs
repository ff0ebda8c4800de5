//! Cuts the figures of a drawing where they meet, and keeps the pieces that have different things on their two sides.

use std::f64::consts::PI;

use rustc_hash::FxHashMap;

use super::curves::{Circle, Curve, between, distance};
use super::{Drawing, Figure, OutlineFault, SAME_VERTEX};
use crate::mesh::walk::twice_area;
use crate::mesh::{INTERIOR, Label, Point, bounding_box, dot};
use crate::sort::sort_by_value;

/// Points at which figures meet. Two polygons can cross as often as the product of their sides.
const MOST_MEETINGS: usize = 200_000;

/// A straight edge, or an arc that runs anticlockwise.
#[derive(Debug, Clone, Copy)]
pub struct Segment {
    pub ends: [usize; 2],
    pub circle: Option<Circle>,
    pub label: Label,
    /// The regions on its left and on its right; `None` is outside the domain.
    pub sides: [Option<u16>; 2],
}

/// Segments that meet only at their ends.
pub struct PlanarGraph {
    pub points: Vec<Point<2>>,
    pub segments: Vec<Segment>,
    /// Of the domain.
    pub area: f64,
    pub bounds: [Point<2>; 2],
    pub tolerance: f64,
}

/// A side of a polygon or a whole circle, with its figure on the left.
struct FigureSide {
    curve: Curve,
    bounds: [Point<2>; 2],
    figure: usize,
    label: Label,
    /// The points at which it is cut, its ends included.
    cuts: Vec<usize>,
}

/// Points, of which those within a tolerance count as the first of them.
struct DistinctPoints {
    points: Vec<Point<2>>,
    squares: FxHashMap<[i64; 2], usize>,
    tolerance: f64,
}

impl DistinctPoints {
    fn new(tolerance: f64) -> Self {
        Self { points: Vec::new(), squares: FxHashMap::default(), tolerance }
    }

    fn add(&mut self, point: Point<2>) -> usize {
        let [i, j] = point.map(|part| (part / self.tolerance).floor() as i64);
        let mut around =
            (0..9).filter_map(|k| self.squares.get(&[i.wrapping_add(k % 3 - 1), j.wrapping_add(k / 3 - 1)]));
        if let Some(&known) =
            around.find(|&&known| distance(&self.points[known], &point) <= 1.5 * self.tolerance)
        {
            return known;
        }
        self.squares.insert([i, j], self.points.len());
        self.points.push(point);
        self.points.len() - 1
    }
}

pub fn arrange(drawing: &Drawing) -> Result<PlanarGraph, OutlineFault> {
    let bounds = bounds_of(&drawing.boundaries[0]);
    let tolerance = SAME_VERTEX * (bounds[1][0] - bounds[0][0]).max(bounds[1][1] - bounds[0][1]);
    let mut points = DistinctPoints::new(tolerance);
    let (mut sides, mut area, mut extents) = (Vec::new(), 0.0, Vec::new());
    let figures = drawing.boundaries.iter().chain(drawing.regions.iter().map(|region| &region.0));
    for (index, figure) in figures.enumerate() {
        let first = sides.len();
        let enclosed = add_sides(index, figure, &mut points, &mut sides)?;
        if index < drawing.boundaries.len() {
            area += if index == 0 { enclosed } else { -enclosed };
        }
        extents.push((first..sides.len(), bounds_of(figure)));
    }
    cut(&mut sides, drawing.boundaries.len(), &mut points)?;

    let (mut segments, mut stray) = (Vec::new(), None);
    for SharedSegment { mut segment, middle, owners } in shared_segments(&mut sides, &mut points) {
        let holds = |figure: usize, side: usize| match owners.iter().find(|owner| owner.0 == figure) {
            Some(owner) => owner.1 == side,
            None => {
                let (range, bounds) = &extents[figure];
                overlap(bounds, &[middle; 2], 0.0) && encloses(&sides[range.clone()], &middle)
            }
        };
        let count = drawing.boundaries.len();
        segment.sides = [0, 1].map(|side| {
            let region = || (0..drawing.regions.len()).rfind(|index| holds(count + index, side));
            (holds(0, side) && !(1..count).any(|hole| holds(hole, side)))
                .then(|| region().map_or(0, |index| drawing.regions[index].1))
        });
        if segment.sides[0] != segment.sides[1] {
            segment.label = if segment.sides.contains(&None) { segment.label } else { INTERIOR };
            segments.push(segment);
        } else if owners[0].0 < count {
            stray = Some(owners[0].0);
        }
    }
    match stray {
        Some(figure) => Err(OutlineFault::Outside { figure }),
        None => Ok(PlanarGraph { points: points.points, segments, area, bounds, tolerance }),
    }
}

fn bounds_of(figure: &Figure) -> [Point<2>; 2] {
    match figure {
        Figure::Polygon(ring) => bounding_box(ring.iter().map(|vertex| &vertex.0)),
        Figure::Circle(circle, _) => Curve::Round(*circle).bounds(),
    }
}

fn overlap([low, high]: &[Point<2>; 2], other: &[Point<2>; 2], slack: f64) -> bool {
    (0..2).all(|axis| low[axis] <= other[1][axis] + slack && other[0][axis] <= high[axis] + slack)
}

/// Appends the sides of a figure, and returns its area.
fn add_sides(
    figure: usize,
    drawn: &Figure,
    points: &mut DistinctPoints,
    sides: &mut Vec<FigureSide>,
) -> Result<f64, OutlineFault> {
    let mut add = |curve: Curve, label, cuts| {
        sides.push(FigureSide { curve, bounds: curve.bounds(), figure, label, cuts })
    };
    let ring = match drawn {
        Figure::Circle(circle, label) if circle.radius > 10.0 * points.tolerance => {
            add(Curve::Round(*circle), *label, Vec::new());
            return Ok(PI * circle.radius.powi(2));
        }
        Figure::Polygon(ring) if points.tolerance > 0.0 => ring,
        _ => return Err(OutlineFault::NoArea { figure }),
    };
    let numbers: Vec<usize> = ring.iter().map(|vertex| points.add(vertex.0)).collect();
    let edges = (0..ring.len()).map(|i| ([numbers[i], numbers[(i + 1) % ring.len()]], ring[i].1));
    let edges: Vec<_> = edges.filter(|([from, to], _)| from != to).collect();
    let point = |number: usize| points.points[number];
    let fan = edges.iter().map(|&([from, to], _)| twice_area(&point(numbers[0]), &point(from), &point(to)));
    if fan.clone().all(|part| part.abs() <= points.tolerance.powi(2)) {
        return Err(OutlineFault::NoArea { figure });
    }
    let area = fan.sum::<f64>() / 2.0;
    for &([from, to], label) in &edges {
        let ends = if area < 0.0 { [to, from] } else { [from, to] };
        add(Curve::Line(ends.map(point)), label, ends.into());
    }
    Ok(area.abs())
}

/// Notes with each side where others meet it. The first `boundaries` figures may not meet each other.
fn cut(sides: &mut [FigureSide], boundaries: usize, points: &mut DistinctPoints) -> Result<(), OutlineFault> {
    let tolerance = points.tolerance;
    let mut order: Vec<usize> = (0..sides.len()).collect();
    sort_by_value(&mut order, &|side| sides[side].bounds[0][0]);
    let mut count = 0;
    for (place, &one) in order.iter().enumerate() {
        for &another in &order[place + 1..] {
            let (a, b) = (&sides[one], &sides[another]);
            if b.bounds[0][0] > a.bounds[1][0] + tolerance {
                break;
            } else if !overlap(&a.bounds, &b.bounds, tolerance) {
                continue;
            }
            let (figure, other) = (a.figure.max(b.figure), a.figure.min(b.figure));
            let is_at = |index: usize| sides.get(index).is_some_and(|side| side.figure == figure);
            let (first, last) = (one.min(another), one.max(another));
            let are_adjacent =
                figure == other && (first + 1 == last || !is_at(first.wrapping_sub(1)) && !is_at(last + 1));
            for near in a.curve.meetings(&b.curve, tolerance) {
                let point = points.add(near);
                if are_adjacent && [one, another].iter().all(|&side| sides[side].cuts[..2].contains(&point)) {
                    continue;
                } else if figure == other || figure < boundaries {
                    return Err(OutlineFault::Meets { figure, other, near });
                } else if count == MOST_MEETINGS {
                    return Err(OutlineFault::Crowded { near });
                }
                count += 1;
                [one, another].into_iter().for_each(|side| sides[side].cuts.push(point));
            }
        }
    }
    Ok(())
}

/// The part of one or more sides between two neighbouring cuts.
struct SharedSegment {
    segment: Segment,
    middle: Point<2>,
    /// The figures that it borders, in rising order, each with the side of the segment that it lies on.
    owners: Vec<(usize, usize)>,
}

fn shared_segments(sides: &mut [FigureSide], points: &mut DistinctPoints) -> Vec<SharedSegment> {
    let (mut shared_segments, mut known) = (Vec::<SharedSegment>::new(), FxHashMap::default());
    let mut middles = DistinctPoints::new(points.tolerance);
    for FigureSide { curve, figure, label, cuts, .. } in sides {
        let circle = if let Curve::Round(circle) = curve { Some(*circle) } else { None };
        cuts.extend(circle.filter(|_| cuts.is_empty()).map(|circle| points.add(circle.point(0.0))));
        sort_by_value(cuts, &|cut| match &*curve {
            Curve::Line([a, b]) => dot(&points.points[cut], &[b[0] - a[0], b[1] - a[1]]),
            Curve::Round(circle) => circle.angle(&points.points[cut]),
        });
        cuts.dedup();
        for index in 0..cuts.len() - usize::from(circle.is_none()) {
            let ends = [cuts[index], cuts[(index + 1) % cuts.len()]];
            let [from, to] = ends.map(|end| points.points[end]);
            let middle = circle.map_or(between(&from, &to, 0.5), |circle| {
                let (start, sweep) = circle.sweep(&from, &to);
                circle.point(start + 0.5 * sweep)
            });
            let key = [ends[0].min(ends[1]), ends[0].max(ends[1]), middles.add(middle)];
            let index = *known.entry(key).or_insert(shared_segments.len());
            if index == shared_segments.len() {
                let segment = Segment { ends, circle, label: *label, sides: [None; 2] };
                shared_segments.push(SharedSegment { segment, middle, owners: Vec::new() });
            }
            let side = usize::from(shared_segments[index].segment.ends != ends);
            shared_segments[index].owners.push((*figure, side));
        }
    }
    shared_segments
}

/// Whether a point lies within the figure that has these sides: a ray to the right crosses them an odd number of times.
fn encloses(sides: &[FigureSide], point: &Point<2>) -> bool {
    let is_crossed = |side: &&FigureSide| match &side.curve {
        Curve::Line([a, b]) => {
            (a[1] > point[1]) != (b[1] > point[1]) && (twice_area(a, b, point) > 0.0) == (b[1] > a[1])
        }
        Curve::Round(circle) => distance(&circle.centre, point) < circle.radius,
    };
    sides.iter().filter(is_crossed).count() % 2 == 1
}
