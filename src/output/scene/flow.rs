//! Evenly spaced streamlines, after Jobard and Lefer: a line starts well clear of the others and ends near one.

use super::{Setting, between, frontier};
use crate::formula::Variable;
use crate::mesh::{Point, distance_squared, dot};

/// Lengths are measured as the domain is drawn, with its longest side 1 and no side under this.
const LEAST_SIDE: f64 = 0.125;
const STEP: f64 = 0.006;
const MOST_STEPS: usize = 1200;

/// By dimension: the gap between lines, relative to the mean side; and the seeds along each axis.
const GAP: [f64; 3] = [0.05, 0.2, 0.4];
const SEEDS: [usize; 3] = [21, 31, 9];

struct Tracer<'a> {
    setting: &'a Setting<'a>,
    time: f64,
    /// The length in the domain of a drawn length of 1, along each axis.
    units: Point,
    gap: f64,
    /// Some points of each line so far.
    taken: Vec<Point>,
}

impl Tracer<'_> {
    fn real(&self, drawn: &Point) -> Point {
        std::array::from_fn(|axis| self.setting.low[axis] + drawn[axis] * self.units[axis])
    }

    fn contains(&self, drawn: &Point) -> bool {
        self.setting.contains(&self.real(drawn))
    }

    /// A step of `length` with the flow at `at`, taken from `from`.
    fn step(&self, from: &Point, at: &Point, length: f64) -> Option<Point> {
        let (mut velocity, point) = ([0.0; 3], self.real(at));
        for (axis, component) in self.setting.equation.velocity.iter().enumerate() {
            velocity[axis] =
                component.expr.value(&point, self.setting.site(&component.expr, &point, self.time), 0.0)
                    / self.units[axis];
        }
        let speed = dot(&velocity, &velocity).sqrt();
        speed.is_normal().then(|| std::array::from_fn(|axis| from[axis] + length * velocity[axis] / speed))
    }

    /// The midpoint rule; nothing where the flow stops or turns back.
    fn advance(&self, from: &Point, length: f64) -> Option<Point> {
        let rough = self.step(from, from, length)?;
        let next = self.step(from, &between(from, &rough, 0.5), length);
        // A formula need not have a value beyond the boundary.
        next.or((!self.contains(&rough)).then_some(rough))
            .filter(|next| distance_squared(next, &rough) < length * length)
    }

    /// From the seed on; it ends on the seed if it closes.
    fn trace(&self, seed: Point, length: f64) -> Vec<Point> {
        let mut line = vec![seed];
        let (nearest, recent) = (0.4 * self.gap, (self.gap / STEP) as usize + 2);
        while let Some(next) = self.advance(&line[line.len() - 1], length) {
            let count = line.len();
            if !self.contains(&next) {
                line.push(frontier(line[count - 1], next, &|point| self.contains(point)));
                break;
            }
            if count > 8 && is_near(&[seed], &next, STEP) {
                line.push(seed);
                break;
            }
            let own = line.get(recent..count.saturating_sub(recent)).unwrap_or_default();
            let turns_back = count > 1 && is_near(&line[count - 2..count - 1], &next, STEP);
            if turns_back
                || count > MOST_STEPS
                || is_near(&self.taken, &next, nearest)
                || is_near(own, &next, nearest)
            {
                break;
            }
            line.push(next);
        }
        line
    }

    fn through(&self, seed: Point) -> Vec<Point> {
        let downstream = self.trace(seed, STEP);
        if downstream.len() > 1 && downstream.last() == Some(&seed) {
            return downstream;
        }
        self.trace(seed, -STEP).into_iter().skip(1).rev().chain(downstream).collect()
    }
}

fn is_near(points: &[Point], point: &Point, distance: f64) -> bool {
    points.iter().any(|other| distance_squared(other, point) < distance * distance)
}

fn lines_at(setting: &Setting, time: f64) -> Vec<Vec<f64>> {
    let Setting { dimension, size, .. } = *setting;
    let longest = size.into_iter().fold(0.0, f64::max);
    let units = size.map(|side| longest.min(side / LEAST_SIDE));
    let sides: Point =
        std::array::from_fn(|axis| if axis < dimension { size[axis] / units[axis] } else { 0.0 });
    let gap = GAP[dimension - 1] * sides[..dimension].iter().product::<f64>().powf(1.0 / dimension as f64);
    let mut tracer = Tracer { setting, time, units, gap, taken: Vec::new() };

    // Seeds spread from the middle in shells, so that each line is as close to the last as the gap allows.
    let count = SEEDS[dimension - 1];
    let digits = |index: usize| [index % count, index / count % count, index / count / count];
    let shell = |index: usize| {
        digits(index)[..dimension].iter().map(|digit| digit.abs_diff(count / 2)).sum::<usize>()
    };
    let indices = 0..count.pow(dimension as u32);
    let mut lines = Vec::new();
    for index in
        (0..dimension * count).flat_map(|wanted| indices.clone().filter(move |&index| shell(index) == wanted))
    {
        let seed =
            std::array::from_fn(|axis| sides[axis] * (digits(index)[axis] as f64 + 0.5) / count as f64);
        if is_near(&tracer.taken, &seed, gap) || !tracer.contains(&seed) {
            continue;
        }
        let line = tracer.through(seed);
        if line.len() as f64 * STEP > 1.5 * gap {
            tracer.taken.extend(line.iter().step_by(2));
            lines.push(setting.coordinates(&line.iter().map(|point| tracer.real(point)).collect::<Vec<_>>()));
        }
    }
    lines
}

/// The lines, and their time if the flow changes: the end time, unless the flow is at rest then.
pub fn lines(setting: &Setting) -> (Vec<Vec<f64>>, Option<f64>) {
    if !setting.equation.velocity.iter().any(|component| component.expr.depends_on(Variable::Time)) {
        return (lines_at(setting, 0.0), None);
    }
    let moving = |share: f64| {
        Some((lines_at(setting, share * setting.end), Some(share * setting.end)))
            .filter(|found| !found.0.is_empty())
    };
    [1.0, 0.5, 0.0].into_iter().find_map(moving).unwrap_or_default()
}
