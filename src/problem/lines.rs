//! The places at which the fields are reported: probes, and the points of lines.

use super::context::Context;
use super::file::ProblemFile;
use super::limits::{MAX_LINE_POINTS, MAX_PROBES};
use crate::adapt::MOST_TRACED_PROBES;
use crate::mesh::Point;
use crate::{Error, Result};

const DEFAULT_POINTS: usize = 101;

pub fn probes(file: &ProblemFile, context: &Context, notes: &mut Vec<String>) -> Result<Vec<Point>> {
    let probes = file.probes.as_deref().unwrap_or_default();
    if probes.len() > MAX_PROBES {
        return Err(Error::input("probes", format!("there may be at most {MAX_PROBES}")));
    }
    if probes.len() > MOST_TRACED_PROBES && !context.steady {
        notes.push(format!("Only the first {MOST_TRACED_PROBES} probes have a curve over time."));
    }
    probes
        .iter()
        .enumerate()
        .map(|(index, probe)| context.point(&format!("probes[{index}]"), probe))
        .collect()
}

pub fn lines(file: &ProblemFile, context: &Context) -> Result<Vec<Vec<Point>>> {
    let (mut lines, mut left) = (Vec::new(), MAX_LINE_POINTS);
    for (index, spec) in file.lines.iter().flatten().enumerate() {
        let (path, count) =
            (|field: &str| format!("lines[{index}].{field}"), spec.points.unwrap_or(DEFAULT_POINTS));
        if !(2..=left).contains(&count) {
            let message =
                format!("must be at least 2, and all lines together may have at most {MAX_LINE_POINTS}");
            return Err(Error::input(path("points"), message));
        }
        left -= count;
        let [from, to]: [Point; 2] =
            [context.point(&path("from"), &spec.from)?, context.point(&path("to"), &spec.to)?];
        if from == to {
            return Err(Error::input(path("to"), "must differ from `from`; for one point, use `probes`"));
        }
        let share = |index: usize| index as f64 / (count - 1) as f64;
        let point =
            |index: usize| std::array::from_fn(|axis| from[axis] + share(index) * (to[axis] - from[axis]));
        lines.push((0..count - 1).map(point).chain([to]).collect());
    }
    Ok(lines)
}
