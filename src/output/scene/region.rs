//! The outline of the part of the domain over which a goal integrates.

use super::segments::{Stroke, chained};
use super::{GoalMark, Setting, frontier};
use crate::formula::{Expr, Site, Variable};
use crate::mesh::Point;

/// Samples along each axis, by dimension: for finding the region, and for its outline.
const SEARCH: [usize; 3] = [2000, 128, 24];
const OUTLINE: usize = 128;

/// Whether the integrand is switched on at a point, for a value of u that is no root by chance.
pub fn counts(integrand: &Expr, point: &Point, site: Site) -> bool {
    integrand.value(point, site, 0.618_034) != 0.0
}

/// Samples lie at the middles of `count` parts, with one more beyond each end.
fn share(index: usize, count: usize) -> f64 {
    (index as f64 - 0.5) / count as f64
}

fn intervals(setting: &Setting, inside: &dyn Fn(&Point) -> bool) -> Vec<Point> {
    let point = |index| setting.point([share(index, SEARCH[0]), 0.0, 0.0]);
    let crossing = |index| match [index, index + 1].map(|end| inside(&point(end))) {
        [true, false] => Some(frontier(point(index), point(index + 1), inside)),
        [false, true] => Some(frontier(point(index + 1), point(index), inside)),
        _ => None,
    };
    (0..=SEARCH[0]).filter_map(crossing).collect()
}

/// Marching squares in the plane across `axis` through a point.
fn contour(setting: &Setting, axis: usize, through: &Point, inside: &dyn Fn(&Point) -> bool) -> Vec<Stroke> {
    let side = OUTLINE + 2;
    let point = |index: usize| {
        let mut shares = [0.0; 3];
        shares[(axis + 1) % 3] = share(index % side, OUTLINE);
        shares[(axis + 2) % 3] = share(index / side, OUTLINE);
        let mut point = setting.point(shares);
        point[axis] = through[axis];
        point
    };
    let flags: Vec<bool> = (0..side * side).map(|index| inside(&point(index))).collect();
    let mut crossings = Vec::new();
    for first in (0..side * (side - 1)).filter(|index| index % side < side - 1) {
        let corners = [first, first + 1, first + side + 1, first + side, first];
        for edge in corners.windows(2).filter(|edge| flags[edge[0]] != flags[edge[1]]) {
            let (from, to) = if flags[edge[0]] { (edge[0], edge[1]) } else { (edge[1], edge[0]) };
            crossings.push(frontier(point(from), point(to), inside));
        }
    }
    crossings.chunks_exact(2).map(|ends| [ends[0], ends[1]]).collect()
}

pub fn mark(setting: &Setting, integrand: &Expr) -> GoalMark {
    if !integrand.can_jump() && !integrand.depends_on(Variable::Region) {
        return GoalMark::Domain;
    }
    let count = SEARCH[setting.dimension - 1];
    let sample = |index: usize| {
        setting.point([index, index / count, index / count / count].map(|i| share(i % count + 1, count)))
    };
    let in_domain: Vec<_> = (0..count.pow(setting.dimension as u32))
        .map(sample)
        .filter(|point| setting.contains(point))
        .collect();
    let counts = |point: &Point| counts(integrand, point, setting.site(integrand, point, setting.end));
    let found: Vec<_> = in_domain.iter().filter(|point| counts(point)).collect();
    if found.is_empty() || found.len() == in_domain.len() {
        return GoalMark::Domain;
    }
    let inside = |point: &Point| counts(point) && setting.contains(point);
    if setting.dimension == 1 {
        return GoalMark::Region { segments: setting.coordinates(&intervals(setting, &inside)) };
    }
    let centre =
        std::array::from_fn(|axis| found.iter().map(|point| point[axis]).sum::<f64>() / found.len() as f64);
    let axes = if setting.dimension == 2 { 2..3 } else { 0..3 };
    let outline: Vec<_> = axes.flat_map(|axis| contour(setting, axis, &centre, &inside)).collect();
    GoalMark::Region { segments: chained(setting, &outline) }
}
