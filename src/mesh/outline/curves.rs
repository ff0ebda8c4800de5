//! Straight edges and circles, and the points at which two of them meet.

use std::f64::consts::TAU;

use crate::mesh::walk::twice_area;
use crate::mesh::{Point, distance_squared, dot};

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle {
    pub centre: Point<2>,
    pub radius: f64,
}

impl Circle {
    /// Points at right angles lie exactly level with the centre.
    pub fn point(&self, angle: f64) -> Point<2> {
        let direction = [angle.cos(), angle.sin()].map(|part| if part.abs() < 1e-15 { 0.0 } else { part });
        [0, 1].map(|axis| self.centre[axis] + self.radius * direction[axis])
    }

    /// The angle of a point, and how far it is from there anticlockwise to another: a whole turn if they are one.
    pub(super) fn sweep(&self, from: &Point<2>, to: &Point<2>) -> (f64, f64) {
        let (start, end) = (self.angle(from), self.angle(to));
        (start, if end > start { end - start } else { end - start + TAU })
    }

    pub(super) fn angle(&self, point: &Point<2>) -> f64 {
        (point[1] - self.centre[1]).atan2(point[0] - self.centre[0])
    }

    /// The point of the circle that is nearest to another.
    pub(super) fn foot(&self, point: &Point<2>) -> Point<2> {
        between(&self.centre, point, self.radius / distance(&self.centre, point))
    }
}

#[derive(Debug, Clone, Copy)]
pub enum Curve {
    Line([Point<2>; 2]),
    Round(Circle),
}

pub fn distance(a: &Point<2>, b: &Point<2>) -> f64 {
    distance_squared(a, b).sqrt()
}

/// A coordinate that both ends share is kept exactly, so that a side at x = 1 stays there.
pub fn between(a: &Point<2>, b: &Point<2>, share: f64) -> Point<2> {
    [0, 1].map(|axis| a[axis] + share * (b[axis] - a[axis]))
}

/// (a − apex) · (b − apex), which is negative where the angle at the apex is obtuse.
pub fn spread_at(apex: &Point<2>, a: &Point<2>, b: &Point<2>) -> f64 {
    dot(&[a[0] - apex[0], a[1] - apex[1]], &[b[0] - apex[0], b[1] - apex[1]])
}

/// The point of the line through a and b that is nearest to another.
pub fn foot_on_line([a, b]: &[Point<2>; 2], point: &Point<2>) -> Point<2> {
    let foot = between(a, b, spread_at(a, b, point) / distance_squared(a, b));
    // Along an axis, this is exact however far away the ends are.
    [0, 1].map(|axis| if a[1 - axis] == b[1 - axis] { point[axis] } else { foot[axis] })
}

impl Curve {
    pub fn bounds(&self) -> [Point<2>; 2] {
        match self {
            Self::Line([a, b]) => [f64::min, f64::max].map(|pick| [0, 1].map(|axis| pick(a[axis], b[axis]))),
            Self::Round(circle) => {
                [-1.0, 1.0].map(|sign| circle.centre.map(|part| part + sign * circle.radius))
            }
        }
    }

    fn ends(&self) -> &[Point<2>] {
        if let Self::Line(ends) = self { ends } else { &[] }
    }

    fn passes(&self, point: &Point<2>, tolerance: f64) -> bool {
        match self {
            Self::Line(ends @ [a, b]) => {
                ends.iter().any(|end| distance(end, point) <= tolerance)
                    || spread_at(point, a, b) < 0.0
                        && distance(&foot_on_line(ends, point), point) <= tolerance
            }
            Self::Round(circle) => (distance(&circle.centre, point) - circle.radius).abs() <= tolerance,
        }
    }

    /// Where two curves cross or touch. Of edges that overlap, these are the ends of the common part, and of equal
    /// circles, one point.
    pub fn meetings(&self, other: &Self, tolerance: f64) -> Vec<Point<2>> {
        let ends_on = |one: &Self, another: &Self| {
            one.ends().iter().copied().filter(|end| another.passes(end, tolerance)).collect::<Vec<_>>()
        };
        let mut found = [ends_on(self, other), ends_on(other, self)].concat();
        match (self, other) {
            (Self::Line(one), Self::Line(another)) if found.is_empty() => {
                found.extend(crossing(one, another))
            }
            (Self::Line(_), Self::Line(_)) => {}
            (Self::Line(line), Self::Round(circle)) | (Self::Round(circle), Self::Line(line)) => {
                add_secant(line, circle, tolerance, &mut found);
            }
            (Self::Round(one), Self::Round(another)) => return common_points(one, another, tolerance),
        }
        found
    }
}

fn crossing(one: &[Point<2>; 2], another: &[Point<2>; 2]) -> Option<Point<2>> {
    let length = |[a, b]: &[Point<2>; 2]| distance_squared(a, b);
    let (short, long) = if length(one) < length(another) { (one, another) } else { (another, one) };
    let heights = |[a, b]: &[Point<2>; 2], ends: &[Point<2>; 2]| ends.map(|end| twice_area(a, b, &end));
    let ([from, to], [left, right]) = (heights(long, short), heights(short, long));
    (from * to < 0.0 && left * right < 0.0).then(|| {
        let point = between(&short[0], &short[1], from / (from - to));
        [0, 1].map(|axis| if long[0][axis] == long[1][axis] { long[0][axis] } else { point[axis] })
    })
}

/// Adds the points that an edge has in common with a circle, besides those of its ends that `found` holds.
fn add_secant(line @ [a, b]: &[Point<2>; 2], circle: &Circle, tolerance: f64, found: &mut Vec<Point<2>>) {
    let foot = foot_on_line(line, &circle.centre);
    let depth = circle.radius - distance(&foot, &circle.centre);
    if depth.abs() <= tolerance && found.is_empty() && spread_at(&foot, a, b) < 0.0 {
        found.push(foot);
    } else if depth > tolerance {
        let reach = (depth * (2.0 * circle.radius - depth)).sqrt() / distance(a, b);
        for reach in [-reach, reach] {
            let point = [0, 1].map(|axis| foot[axis] + reach * (b[axis] - a[axis]));
            let is_known = found.iter().any(|known| spread_at(&foot, known, &point) > 0.0);
            if !is_known && spread_at(&point, a, b) < 0.0 {
                found.push(point);
            }
        }
    }
}

fn common_points(one: &Circle, another: &Circle, tolerance: f64) -> Vec<Point<2>> {
    let (small, large) = if one.radius < another.radius { (one, another) } else { (another, one) };
    let apart = distance(&small.centre, &large.centre);
    let overlap = (small.radius + large.radius - apart).min(apart + small.radius - large.radius);
    if overlap < -tolerance {
        return Vec::new();
    } else if apart <= tolerance {
        return vec![small.point(0.0)];
    }
    // The law of cosines gives the angle at the small circle's centre.
    let cosine = ((apart - large.radius) * (apart + large.radius) + small.radius.powi(2))
        / (2.0 * apart * small.radius);
    let towards = small.angle(&large.centre);
    if overlap <= tolerance {
        return vec![small.point(if cosine > 0.0 { towards } else { towards + TAU / 2.0 })];
    }
    let turn = (1.0 - cosine * cosine).max(0.0).sqrt().atan2(cosine);
    vec![small.point(towards - turn), small.point(towards + turn)]
}
