//! The promise: a run that says `tolerance` is within it, and within its error bar.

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
        let tolerance = problem["stop"]["tolerance"].as_f64().unwrap();
        let ratios = report
            .cycles
            .last()
            .map(|cycle| [tolerance, cycle.error_bar].map(|limit| cycle.error.unwrap().abs() / limit));
        let honest =
            report.stopped == Stopped::Tolerance && ratios.unwrap().iter().all(|&ratio| ratio <= 1.0);
        (!honest).then(|| {
            format!("{}: {:?}, error {ratios:?} × [tolerance, bar]", problem["title"], report.stopped)
        })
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

/// The tolerances are loose, so that a mesh which smears the feature seems to meet them.
#[test]
fn in_features_far_thinner_than_the_first_cells() {
    assert_honest(serde_json::from_str::<Vec<Value>>(include_str!("thin_features.json")).unwrap());
}

/// Smearing conserves u, so the integral is right long before the front is resolved.
#[test]
fn a_front_well_inside_a_window_stays_unresolved() {
    let problem = json!({
        "domain": { "box": [[0], [1.2]] }, "diffusion": 1e-8, "velocity": [1], "initial": "x < 0.31",
        "time": { "end": 0.3 }, "boundary": [{ "on": "left", "value": 1 }],
        "goal": { "type": "integral", "where": "0.456 < x < 0.756", "reference": 0.154 },
        "stop": { "tolerance": 1e-5 },
    });
    let report = solve(&problem);
    let last = report.cycles.last().unwrap();
    assert_eq!(report.stopped, Stopped::Tolerance);
    assert!(last.error.unwrap().abs() <= last.error_bar);
    assert!(last.error.unwrap().abs() < 1e-5 && last.steps < 100, "{:?}, {} steps", last.error, last.steps);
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
