//! Real solves through the bindings, in headless Chrome.

#![cfg(target_arch = "wasm32")]

use goalmesh::wasm::{CheckedProblem, JsRun, vtu};
use js_sys::{Float64Array, JSON, Object, Reflect};
use serde_json::{Value, json};
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

wasm_bindgen_test_configure!(run_in_browser);

fn to_json(value: &JsValue) -> Value {
    serde_json::from_str(&String::from(JSON::stringify(value).unwrap())).unwrap()
}

fn start(problem: &Value) -> JsRun {
    JsRun::new(CheckedProblem::new(problem.to_string().as_bytes(), &Object::new()).unwrap(), true)
}

/// Steps until a step of this type comes.
fn step_until(run: &mut JsRun, wanted: &str) {
    while to_json(&run.step().unwrap())["type"] != wanted {}
}

fn solve(problem: &Value) -> Value {
    let mut run = start(problem);
    step_until(&mut run, "done");
    to_json(&run.report())
}

fn last(report: &Value, field: &str) -> f64 {
    report["cycles"].as_array().unwrap().last().unwrap()[field].as_f64().unwrap()
}

fn hump(stop: Value) -> Value {
    let mut hump: Value = serde_json::from_str(include_str!("../problems/hump.json")).unwrap();
    hump["stop"] = stop;
    hump
}

#[wasm_bindgen_test]
fn the_humps_volume_converges_and_its_error_is_estimated() {
    // By quadrature of the exact solution.
    const VOLUME: f64 = 0.17229519771;
    let report = solve(&hump(json!({ "maxDofs": 2000 })));
    let error = VOLUME - last(&report, "goal");
    assert_eq!(report["stopped"], "max-dofs");
    assert!(error.abs() < 0.01, "{report}");
    assert!((last(&report, "estimate") / error - 1.0).abs() < 0.25, "{report}");
    assert!(last(&report, "seconds") > 0.0);
    assert_eq!(last(&report, "memoryBytes") % 65536.0, 0.0);
}

#[wasm_bindgen_test]
fn a_boundary_layer_meets_its_tolerance() {
    // u = x − (exp((x − 1)/ε) − exp(−1/ε)) / (1 − exp(−1/ε)), whose integral is 1/2 − ε to rounding.
    let report = solve(&json!({
        "domain": { "box": [[0], [1]] }, "diffusion": 1e-3, "velocity": [1], "source": 1,
        "boundary": [{ "value": 0 }], "stop": { "tolerance": 1e-7 },
    }));
    assert_eq!(report["stopped"], "tolerance");
    assert!((last(&report, "goal") - 0.499).abs() <= 1e-7, "{report}");
}

#[wasm_bindgen_test]
fn a_nonlinear_problem_in_a_cube_meets_its_tolerance() {
    let report = solve(&json!({
        "domain": { "box": [[0, 0, 0], [1, 1, 1]], "cells": [2, 2, 2] }, "diffusion": 0.1, "velocity": [1, 0.5, 0],
        "reaction": "u^3", "exact": "exp(x)*y*z", "stop": { "tolerance": 1e-4 },
    }));
    assert_eq!(report["stopped"], "tolerance");
    assert!((last(&report, "goal") - (1f64.exp() - 1.0) / 4.0).abs() <= 1e-4, "{report}");
}

#[wasm_bindgen_test]
fn a_cancelled_run_keeps_its_cycle_and_frames_outlive_growth_of_the_memory() {
    let mut run = start(&hump(json!({ "maxCycles": 9 })));
    step_until(&mut run, "cycle");
    step_until(&mut run, "progress");
    run.cancel();
    step_until(&mut run, "done");
    let report = to_json(&run.report());
    assert_eq!((&report["stopped"], last(&report, "cycle")), (&json!("cancelled"), 0.0));

    let frame = run.frame(9).unwrap();
    core::arch::wasm32::memory_grow(0, 1);
    let solution =
        Reflect::get(&frame, &"solution".into()).unwrap().unchecked_into::<Float64Array>().to_vec();
    assert_eq!(solution.len(), 545);
    assert_eq!(solution.into_iter().fold(f64::MIN, f64::max), last(&report, "max"));
    assert!(String::from_utf8(vtu(&frame)).unwrap().contains("NumberOfPoints=\"545\""));
    assert!(run.frame(10).is_none());
}

#[wasm_bindgen_test]
fn bad_input_is_thrown_with_its_place() {
    let problem = json!({ "domain": { "box": [[0], [1]] }, "diffusion": "1 + )" }).to_string();
    let thrown = to_json(&CheckedProblem::new(problem.as_bytes(), &Object::new()).err().unwrap().into());
    assert_eq!((&thrown["field"], &thrown["position"]), (&json!("diffusion"), &json!(4)));
}
