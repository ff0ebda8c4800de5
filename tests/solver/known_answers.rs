//! The promise: a run that says `tolerance` is within it.

use crate::support::{built_in, solve, with};
use goalmesh::Stopped;
use serde_json::{Value, json};

fn known_answers() -> Vec<Value> {
    serde_json::from_str(include_str!("known_answers.json")).unwrap()
}

fn dimension(problem: &Value) -> usize {
    problem["domain"]["box"][0].as_array().map_or(2, Vec::len)
}

fn bisected(problem: Value) -> Value {
    with(&problem, json!({ "method": { "refine": "goal" } }))
}

fn assert_honest(problems: impl IntoIterator<Item = Value>) {
    let mut count = 0;
    let broken = problems.into_iter().filter_map(|problem| {
        count += 1;
        let report = solve(&problem);
        let ratio = report
            .cycles
            .last()
            .map(|cycle| cycle.error.unwrap().abs() / problem["stop"]["tolerance"].as_f64().unwrap());
        let honest = report.stopped == Stopped::Tolerance && ratio.unwrap() <= 1.0;
        (!honest).then(|| format!("{}: {:?}, error {ratio:?} × tolerance", problem["title"], report.stopped))
    });
    let broken: Vec<String> = broken.collect();
    assert!(count > 0 && broken.is_empty(), "{broken:#?}");
}

#[test]
fn in_one_dimension() {
    assert_honest(known_answers().into_iter().filter(|problem| dimension(problem) == 1));
}

#[test]
fn in_two_dimensions_by_bisection() {
    assert_honest(known_answers().into_iter().filter(|problem| dimension(problem) == 2).map(bisected));
}

#[test]
fn on_stretched_cells() {
    let names =
        ["plate-with-hole", "hot-cylinder", "u-turn", "river-outfall", "cooled-wall", "double-glazing"];
    let plane = known_answers().into_iter().filter(|problem| dimension(problem) == 2);
    let stretched = |problem| with(&problem, json!({ "method": { "refine": "anisotropic" } }));
    assert_honest(plane.chain(names.map(built_in)).map(stretched));
}

#[test]
fn in_three_dimensions() {
    assert_honest(known_answers().into_iter().filter(|problem| dimension(problem) == 3));
}

#[test]
fn with_linear_elements_at_a_looser_tolerance() {
    let loosened = |problem: Value| {
        let tolerance = 30.0 * problem["stop"]["tolerance"].as_f64().unwrap();
        with(&problem, json!({ "method": { "degree": 1 }, "stop": { "tolerance": tolerance } }))
    };
    assert_honest(known_answers().into_iter().filter(|problem| dimension(problem) == 1).map(loosened));
}

#[test]
fn built_in_problems() {
    let names = [
        "wall-layer-1d",
        "column-1d",
        "reaction-front-1d",
        "insulated-wall-1d",
        "plate-with-hole",
        "hot-cylinder",
        "u-turn",
        "river-outfall",
        "cooled-wall",
        "double-glazing",
    ];
    assert_honest(names.map(built_in).map(bisected));
}
