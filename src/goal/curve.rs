//! A quantity over time: on each step, the polynomial through the end of the step before and its own stages.
//!
//! That polynomial is continuous, and one order more accurate inside the step than the solution of dG itself.

use crate::fem::Interval;

/// A search looks at this many points of each step before it closes in.
const SEARCH_POINTS: usize = 8;
const CLOSING_STEPS: usize = 50;

/// A curve jumps where it changes this many times more on the way to a step's first stage than from there on.
const JUMP: f64 = 1000.0;

#[derive(Debug, Clone, Default)]
pub struct TimeCurve {
    /// (time, value)
    nodes: Vec<(f64, f64)>,
    /// For each step, its last node.
    ends: Vec<usize>,
}

impl TimeCurve {
    /// The first node is that of t = 0.
    pub fn push(&mut self, time: f64, value: f64, ends_step: bool) {
        self.ends.extend(ends_step.then_some(self.nodes.len()));
        self.nodes.push((time, value));
    }

    pub fn step_count(&self) -> usize {
        self.ends.len()
    }

    fn nodes_of(&self, step: usize) -> &[(f64, f64)] {
        &self.nodes[step.checked_sub(1).map_or(0, |before| self.ends[before])..=self.ends[step]]
    }

    pub fn interval(&self, step: usize) -> Interval {
        Interval { start: self.nodes_of(step)[0].0, end: self.nodes[self.ends[step]].0 }
    }

    pub fn end(&self) -> f64 {
        self.nodes.last().map_or(0.0, |node| node.0)
    }

    pub fn step_at(&self, time: f64) -> usize {
        self.ends.partition_point(|&end| self.nodes[end].0 < time).min(self.ends.len() - 1)
    }

    pub fn at(&self, time: f64) -> f64 {
        self.on_step(self.step_at(time), time)
    }

    fn on_step(&self, step: usize, time: f64) -> f64 {
        let all = self.nodes_of(step);
        // After a jump, the value before it is no part of the polynomial.
        let change = all[1..].iter().fold(0.0, |most: f64, node| most.max((node.1 - all[1].1).abs()));
        let nodes = &all[usize::from(all.len() > 2 && (all[1].1 - all[0].1).abs() > JUMP * change)..];
        let term = |&(own, value): &(f64, f64)| {
            let others = nodes.iter().filter(|node| node.0 != own);
            others.fold(value, |term, node| term * (time - node.0) / (own - node.0))
        };
        all.iter().find(|node| node.0 == time).map_or_else(|| nodes.iter().map(term).sum(), |node| node.1)
    }

    pub fn slope(&self, time: f64) -> f64 {
        let step = self.step_at(time);
        let reach = 1e-3 * self.interval(step).length();
        (self.on_step(step, time + reach) - self.on_step(step, time - reach)) / (2.0 * reach)
    }

    pub fn values(&self) -> impl Iterator<Item = f64> {
        self.nodes.iter().map(|node| node.1)
    }

    /// The greatest less the least value at the nodes of a step.
    pub fn change_on(&self, step: usize) -> f64 {
        let values = || self.nodes_of(step).iter().map(|node| node.1);
        values().fold(f64::NEG_INFINITY, f64::max) - values().fold(f64::INFINITY, f64::min)
    }

    /// 0, and then the ends of as many equal parts of each step as `parts` asks for.
    pub fn times(&self, parts: &dyn Fn(Interval) -> usize) -> Vec<f64> {
        let mut times = vec![0.0];
        for interval in (0..self.step_count()).map(|step| self.interval(step)) {
            let count = parts(interval);
            times.extend((1..=count).map(|part| interval.time(part as f64 / count as f64)));
        }
        times
    }

    /// The times at which a function with this curve's steps may be greatest: its samples, and the tops between them.
    fn candidates(&self, function: &dyn Fn(f64) -> f64) -> Vec<f64> {
        let mut times = self.times(&|_| SEARCH_POINTS);
        let values: Vec<f64> = times.iter().map(|&time| function(time)).collect();
        for index in 0..values.len() {
            let (before, after) = (index.saturating_sub(1), (index + 1).min(values.len() - 1));
            if values[index] >= values[before].max(values[after]) && values[before] != values[after] {
                let (mut low, mut high) = (times[before], times[after]);
                for _ in 0..CLOSING_STEPS {
                    let third = (high - low) / 3.0;
                    if function(low + third) < function(high - third) { low += third } else { high -= third }
                }
                times.push(0.5 * (low + high));
            }
        }
        times.sort_unstable_by(f64::total_cmp);
        times
    }

    /// The first time at which a function with this curve's steps is greatest, and its value there.
    pub fn peak_of(&self, function: &dyn Fn(f64) -> f64) -> (f64, f64) {
        let samples = self.candidates(function).into_iter().map(|time| (time, function(time)));
        samples.fold((0.0, f64::NEG_INFINITY), |best, own| if own.1 > best.1 { own } else { best })
    }

    /// The first time at which such a function is no longer negative.
    pub fn first_root_of(&self, function: &dyn Fn(f64) -> f64) -> Option<f64> {
        let times = self.candidates(function);
        let index = times.iter().position(|&time| function(time) >= 0.0)?;
        let (mut low, mut high) = (times[index.saturating_sub(1)], times[index]);
        for _ in 0..CLOSING_STEPS {
            let middle = 0.5 * (low + high);
            *if function(middle) >= 0.0 { &mut high } else { &mut low } = middle;
        }
        Some(high)
    }
}
