//! Solving problems that are written as JSON.

use goalmesh::{Cycle, Problem, Report, Run, Step, Stopped};
use serde_json::{Value, json};

pub fn problem(description: &Value) -> Problem {
    let files = [("plate-4.1.msh", &include_bytes!("../meshes/plate-4.1.msh")[..])];
    Problem::parse_with_files(description.to_string(), &files).unwrap()
}

pub fn solve(description: &Value) -> Report {
    goalmesh::solve(problem(description)).unwrap()
}

pub fn last(description: &Value) -> Cycle {
    let report = solve(description);
    report.cycles.last().unwrap_or_else(|| panic!("{:?}", report.message)).clone()
}

/// Calls `visit` after each cycle, while its fields can be read.
pub fn each_cycle(description: &Value, mut visit: impl FnMut(&Run, &Cycle)) -> Report {
    let mut run = Run::new(problem(description));
    loop {
        match run.step().unwrap() {
            Step::Progress(_) => {}
            Step::Cycle(cycle) => visit(&run, &cycle),
            Step::Done => return run.report(),
        }
    }
}

/// `base` with the fields of `changes`, merged object by object.
pub fn with(base: &Value, changes: Value) -> Value {
    let (Value::Object(base), Value::Object(fields)) = (base, &changes) else { return changes };
    let mut merged = base.clone();
    for (name, change) in fields {
        merged.insert(name.clone(), with(base.get(name).unwrap_or(&Value::Null), change.clone()));
    }
    Value::Object(merged)
}

pub fn built_in(name: &str) -> Value {
    let path = format!("{}/problems/{name}.json", env!("CARGO_MANIFEST_DIR"));
    serde_json::from_str(&std::fs::read_to_string(path).unwrap()).unwrap()
}

pub fn unit_box(dimension: usize, cells: usize) -> Value {
    json!({ "box": [vec![0; dimension], vec![1; dimension]], "cells": vec![cells; dimension] })
}

/// estimate / error, with its sign.
pub fn effectivity(cycle: &Cycle) -> f64 {
    cycle.estimate / cycle.error.unwrap()
}

/// The run ends on its tolerance, with the true error of every goal inside its bar.
#[track_caller]
pub fn solve_within_bars(description: &Value) -> Report {
    let report = solve(description);
    assert_eq!(report.stopped, Stopped::Tolerance, "{:?} for {description}", report.message);
    let last = report.cycles.last().unwrap();
    for (error, bar) in
        last.goals.iter().map(|(_, own)| (own.error, own.error_bar)).chain([(last.error, last.error_bar)])
    {
        assert!(error.unwrap().abs() <= bar, "error {error:?} beyond the bar {bar} for {description}");
    }
    report
}

/// Reading or solving it fails, with a message that starts with the field.
#[track_caller]
pub fn assert_refused(description: &Value, field: &str, mention: &str) {
    let error = Problem::parse(description.to_string()).and_then(goalmesh::solve).err();
    let message = error.unwrap_or_else(|| panic!("{description} is accepted")).to_string();
    assert!(message.starts_with(field) && message.contains(mention), "{description}: {message}");
}
