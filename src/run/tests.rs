//! Models of two fields that the problem file cannot state, added by their balances alone.

use super::{Cycle, Refine, Run, Step, Stretcher, Task};
use crate::formula::NamedExpr;
use crate::testing::{FULLY_COUPLED, Statement, formula, task, unit_box, with_fields};
use serde_json::{Value, json};

const EXACT: [&str; 2] = ["exp(x - y/2)*(1 + sin(2*t))/2", "1 + cos(x + y + 2*t)/2"];

/// The potential v drives a flow −∇v, which carries u. Nothing acts back on v.
const ONE_WAY: [Statement; 2] = [
    Statement { storage: "u", flux: ["-v_x*u - 0.5*u_x", "-v_y*u - 0.5*u_y"], source: "-u", influx: "v - u" },
    Statement { storage: "2*v", flux: ["-v_x", "-(1 + x)*v_y"], source: "0", influx: "0" },
];

/// A carried species u and a resting one v, which turn into each other inside and on the boundary.
const EXCHANGE: [Statement; 2] = [
    Statement { storage: "u", flux: ["u - 0.5*u_x", "-0.5*u_y"], source: "3*v - 2*u", influx: "v - 2*u" },
    Statement { storage: "2*v", flux: ["-v_x", "-v_y"], source: "2*u - 3*v", influx: "u - v" },
];

/// With the goal ∫ `of`.
fn two_fields(statements: &[Statement], exact: [&str; 2], of: &str, mut description: Value) -> Task {
    description["diffusion"] = json!(1);
    description["decay"] = json!(1);
    let mut task = with_fields(task(&description), statements, &exact);
    task.goals[0].of = NamedExpr::new("goal.of", formula(of));
    task
}

fn cycles(task: &Task) -> Vec<Cycle> {
    let refiner = (task.method.refine == Refine::Anisotropic).then(|| Box::new(Stretcher::new(task)) as _);
    let mut run = Run::of_task(task, Default::default(), refiner);
    while run.step().unwrap() != Step::Done {}
    let report = run.report();
    assert!(!report.cycles.is_empty(), "{:?}", report.message);
    report.cycles
}

/// Of a coarse and a fine solve, with half the width or step.
#[track_caller]
fn assert_converges([coarse, fine]: [Cycle; 2], order: f64) {
    let (rate, effectivity) =
        ((coarse.error.unwrap() / fine.error.unwrap()).log2(), fine.estimate / fine.error.unwrap());
    assert!(
        (rate - order).abs() < 0.3 && (effectivity - 1.0).abs() < 0.05,
        "rate {rate} for {order}, effectivity {effectivity}"
    );
}

#[track_caller]
fn assert_converges_in_space(statements: &[Statement], of: &str) {
    for degree in [1, 2] {
        let on = |cells: usize| {
            let description = json!({ "domain": unit_box(2, cells), "method": { "degree": degree }, "stop": { "maxCycles": 1 } });
            cycles(&two_fields(statements, EXACT, of, description)).remove(0)
        };
        assert_converges([4, 8].map(on), 2.0 * degree as f64);
    }
}

/// The elements hold the solution at every time, and its boundary values stay, so the error is that of the steps.
/// `linear_steps` are those of dG(1): enough for its rate to show, and few enough to stay above the solver's error.
#[track_caller]
fn assert_converges_in_time(statements: &[Statement], of: &str, when: &str, linear_steps: [usize; 2]) {
    let exact = ["1 + x*y*(1 - y)*exp(t)", "1 + y + x*y*(1 - y)*cos(t)"];
    for (degree, order, steps) in [(0, 1.0, [8, 16]), (1, 3.0, linear_steps)] {
        let with = |steps: usize| {
            let description = json!({
                "domain": unit_box(2, 1), "time": { "end": 0.2, "steps": steps }, "goal": { "when": when },
                "method": { "degree": 3, "timeDegree": degree }, "stop": { "maxCycles": 1 },
            });
            cycles(&two_fields(statements, exact, of, description)).remove(0)
        };
        assert_converges(steps.map(with), order);
    }
}

#[test]
fn one_way_coupling_converges_in_space() {
    assert_converges_in_space(&ONE_WAY, "u");
}

#[test]
fn two_way_coupling_converges_in_space() {
    assert_converges_in_space(&EXCHANGE, "v");
}

#[test]
fn nonlinear_coupling_converges_in_space() {
    assert_converges_in_space(&FULLY_COUPLED, "u*v");
}

#[test]
fn one_way_coupling_converges_in_time() {
    assert_converges_in_time(&ONE_WAY, "u", "end", [8, 16]);
}

#[test]
fn two_way_coupling_converges_in_time() {
    assert_converges_in_time(&EXCHANGE, "u", "all", [2, 4]);
}

#[test]
fn nonlinear_coupling_converges_in_time() {
    assert_converges_in_time(&FULLY_COUPLED, "u*v", "end", [2, 4]);
}

#[test]
fn adapted_meshes_and_steps_keep_the_error_within_the_bar() {
    for statements in [ONE_WAY, EXCHANGE, FULLY_COUPLED] {
        for time in [Value::Null, json!({ "end": 0.5, "steps": 2 })] {
            let description = json!({
                "domain": unit_box(2, 2), "time": time, "method": { "degree": 1, "refine": "goal" },
                "stop": { "maxCycles": 4 },
            });
            let cycles = cycles(&two_fields(&statements, EXACT, "u", description));
            let errors: Vec<_> =
                cycles.iter().map(|own| (own.error.unwrap(), own.estimate, own.error_bar)).collect();
            assert!(errors.iter().all(|(error, _, bar)| error.abs() <= *bar), "{errors:?}");
            assert!(errors[3].2 < 0.5 * errors[0].2, "{errors:?}");
            assert!((errors[3].1 - errors[3].0).abs() < 0.1 * errors[3].2, "{errors:?}");
        }
    }
}

/// The flow −∇v enters on the left and at the top.
const POTENTIAL_FLOW: [&str; 2] = ["exp(x - y/2)", "x*y/4 - x - exp(x)/4"];

#[track_caller]
fn assert_estimated_well(statements: &[Statement], degree_reduction: usize) {
    for refine in ["goal", "anisotropic"] {
        let description =
            json!({ "domain": unit_box(2, 3), "method": { "refine": refine }, "stop": { "maxCycles": 3 } });
        let mut task = two_fields(statements, POTENTIAL_FLOW, "u", description);
        task.law.fields[1].degree_reduction = degree_reduction;
        let cycles = cycles(&task);
        let errors: Vec<_> =
            cycles.iter().map(|own| (own.error.unwrap(), own.estimate, own.error_bar)).collect();
        assert!(errors.iter().all(|(error, _, bar)| error.abs() <= *bar), "{errors:?}");
        assert!(
            (errors[0].1 / errors[0].0 - 1.0).abs() < 0.1 && errors[2].2 < 0.8 * errors[0].2,
            "{errors:?}"
        );
    }
}

#[test]
fn a_field_of_lower_degree_is_estimated_well() {
    assert_estimated_well(&EXCHANGE, 1);
}

#[test]
fn transport_by_a_computed_flow_is_estimated_well() {
    let carried = Statement {
        storage: "u",
        flux: ["-1e-4*u_x", "-1e-4*u_y"],
        source: "v_x*u_x + v_y*u_y - u",
        influx: "0",
    };
    assert_estimated_well(&[carried, ONE_WAY[1]], 0);
}

/// In conservative form, the error of the computed flow on the boundary changes what enters. The dual solution has a
/// layer there that no cell resolves, so the estimate catches only a part of that error, but the bar holds it.
#[test]
fn the_error_of_a_computed_inflow_is_within_the_bar() {
    let carried =
        Statement { flux: ["-v_x*u - 1e-4*u_x", "-v_y*u - 1e-4*u_y"], influx: "v_x*u", ..ONE_WAY[0] };
    let description = json!({ "domain": unit_box(2, 3), "stop": { "maxCycles": 1 } });
    let cycle = &cycles(&two_fields(&[carried, ONE_WAY[1]], POTENTIAL_FLOW, "u", description))[0];
    assert!(
        cycle.error.unwrap().abs() <= cycle.error_bar && cycle.estimate / cycle.error.unwrap() > 0.5,
        "{cycle:?}"
    );
}
