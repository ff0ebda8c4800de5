//! Puts loose segments in order, so that a dashed line runs on from one to the next.

use super::Setting;
use crate::mesh::{Point, distance_squared};
use crate::sort::sort_by;

pub type Stroke = [Point; 2];

/// Equal for equal points: adding 0 turns −0 into 0.
pub fn key(point: &Point) -> [u64; 3] {
    point.map(|coordinate| (coordinate + 0.0).to_bits())
}

fn is_straight([a, b, c]: [&Point; 3]) -> bool {
    let length = |from, to| distance_squared(from, to).sqrt();
    length(a, b) + length(b, c) <= (1.0 + 1e-14) * length(a, c)
}

/// The coordinates of the segments, end to end where they meet, and joined where they also run straight.
pub fn chained(setting: &Setting, segments: &[Stroke]) -> Vec<f64> {
    let mut ends: Vec<_> = segments.as_flattened().iter().map(key).zip(0..).collect();
    sort_by(&mut ends, Ord::cmp);
    let mut used = vec![false; segments.len()];
    let mut points: Vec<Point> = Vec::new();
    for first in 0..segments.len() {
        let mut next = (!used[first]).then_some(2 * first);
        while let Some(start) = next {
            used[start / 2] = true;
            let [from, to] = [start, start ^ 1].map(|end| segments.as_flattened()[end]);
            match &mut points[..] {
                [.., before, last] if *last == from && is_straight([before, &from, &to]) => *last = to,
                _ => points.extend([from, to]),
            }
            let meeting = ends[ends.partition_point(|end| end.0 < key(&to))..].iter();
            next = meeting
                .take_while(|end| end.0 == key(&to))
                .map(|end| end.1)
                .find(|&end: &usize| !used[end / 2]);
        }
    }
    setting.coordinates(&points)
}
