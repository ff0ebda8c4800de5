//! Problems on which the primal and the dual solution can agree on a wrong answer, or Newton's method can stray.

use crate::support::{effectivity, last, solve, unit_box, with};
use goalmesh::Stopped;
use serde_json::{Value, json};

/// On the unit interval with ε = 1, to a relative tolerance of 10⁻³, unless the problem says otherwise.
fn assert_finds(reference: f64, problem: Value) {
    let base = json!({ "domain": unit_box(1, 16), "diffusion": 1, "stop": { "relativeTolerance": 1e-3 } });
    assert_meets(reference, &with(&base, problem));
}

fn assert_meets(reference: f64, problem: &Value) {
    let report = solve(problem);
    assert_eq!(report.stopped, Stopped::Tolerance, "{:?}", report.message);
    let last = report.cycles.last().unwrap();
    let error = (last.goal.unwrap() - reference).abs();
    assert!(error <= last.error_bar + 1e-9 * reference, "{error} is outside the bar of {last:?}");
    assert_eq!(report.warnings, [""; 0]);
}

fn uptake(reaction: &str) -> Value {
    json!({ "reaction": reaction, "boundary": [{ "on": "left", "value": 1 }], "goal": { "type": "flux", "on": "left" } })
}

/// In a deep slab the flux is √(2 ∫₀¹ r du).
#[test]
fn an_uptake_stays_on_the_positive_branch() {
    assert_finds((800.0 * (1.0 - 0.1 * 11_f64.ln())).sqrt(), uptake("400*u/(0.1 + u)"));
    assert_finds(80_f64.sqrt(), uptake("60*sqrt(u)"));
    assert_finds(18_f64.sqrt(), uptake("9*(u > 0)"));
    assert_finds((2e5_f64 / 2.5).sqrt(), uptake("1e5*u^1.5"));
    assert_finds((2e6_f64 / 3.0).sqrt(), uptake("1e6*u^2"));
}

/// The front lies at 0.01534, between a vertex at 1/64 and the last point of the cell's rule.
#[test]
fn an_uptake_may_end_at_the_rim_of_a_cell() {
    let flux = (17e3 * (1.0 - 2.3e-5 * (1.0 / 2.3e-5_f64).ln_1p())).sqrt();
    assert_finds(flux, uptake("8500*u/(2.3e-5 + u)"));
}

/// The solution is 3 − x² − 2t. Only the boundary law tells the stages of a step apart.
#[test]
fn a_transfer_may_change_in_time_while_the_cells_do_not() {
    let cooling = json!({
        "initial": "3 - x^2", "time": { "end": 0.5 },
        "boundary": [{ "on": "right", "transfer": "1/(1 - t)", "ambient": 0 }],
    });
    assert_finds(5.0 / 3.0, cooling);
}

#[test]
fn a_long_step_does_not_damp_a_seed() {
    assert_finds(1.0, json!({ "reaction": "u^2 - u", "initial": 1e-4, "time": { "end": 5000 } }));
}

#[test]
fn a_thin_front_is_not_pinned() {
    let front = json!({
        "diffusion": 2e-5, "reaction": "u*(u - 1)*(u - 0.25)", "initial": "1/(1 + exp((x - 0.3)/sqrt(4e-5)))",
        "time": { "end": 100 }, "stop": { "relativeTolerance": 0.01 },
    });
    assert_finds(0.3 + 25.0 * 4e-5_f64.sqrt(), front);
}

#[test]
fn a_substance_may_run_out_within_a_step() {
    let batch =
        json!({ "reaction": "u > 0", "initial": 1, "time": { "end": 2.89 }, "goal": { "when": "all" } });
    assert_finds(0.5, batch);
}

/// Where the two solutions happen to agree on the level line, the error of the enriched one is what is left.
#[test]
fn the_enriched_solution_may_misplace_a_level_too() {
    let (variance, diffusion, level) = (2.6988599397350855e-5, 7.343891876997847e-5, 0.26188681543177966);
    let spread: f64 = variance + 2.0 * diffusion;
    let spill = json!({
        "domain": { "box": [[0], [1]] }, "diffusion": diffusion, "velocity": [0.2507818023910662],
        "initial": format!("exp(-(x - 0.3)^2/(2*{variance}))"), "boundary": [{ "on": "left", "value": 0 }],
        "time": { "end": 1 }, "goal": { "of": format!("u > {level}") }, "stop": { "tolerance": 2.77678257477484e-5 },
    });
    assert_meets(2.0 * (spread * (variance / spread / (level * level)).ln()).sqrt(), &spill);
}

#[test]
fn a_level_that_the_first_mesh_misses_is_found() {
    let spill = json!({
        "diffusion": 1e-4, "initial": "exp(-(x - 0.41)^2/2e-5)", "time": { "end": 0.05 },
        "goal": { "of": "u > 0.5" }, "stop": { "relativeTolerance": 0.01 },
    });
    assert_finds(2.0 * (2e-5 * 2_f64.ln()).sqrt(), spill);
}

#[test]
fn every_pulse_counts() {
    assert_finds(3.0, json!({ "source": "mod(t, 1) < 1e-3", "time": { "end": 3000 } }));
}

#[test]
fn an_insulated_body_keeps_its_heat() {
    let body = json!({ "initial": "300 + 50*(x < 0.3)", "time": { "end": 1e10 }, "stop": { "relativeTolerance": 1e-7 } });
    assert_finds(315.0, body);
}

#[test]
fn a_velocity_may_be_infinite_at_the_centre_of_a_ball() {
    let ball = json!({
        "velocity": ["-2/x"], "time": { "end": 2 }, "boundary": [{ "on": "right", "flux": 1 }], "goal": { "at": [1] },
    });
    assert_finds(6.2, ball);
}

#[test]
fn a_steady_problem_starts_from_its_initial_values_and_warns_of_an_unstable_state() {
    let walls = json!({ "domain": unit_box(1, 16), "diffusion": 5e-4, "reaction": "u^3 - u", "boundary": [{ "value": 0 }] });
    assert_finds(
        1.0 - 2.0 * 1e-3_f64.sqrt() * 2_f64.ln(),
        with(&walls, json!({ "initial": "0.01*x*(1 - x)" })),
    );
    assert!(solve(&walls).warnings[0].contains("unstable"));
    // The least eigenvalue of diffusion, ε π², exceeds the rate of growth.
    assert_eq!(solve(&with(&walls, json!({ "diffusion": 0.11 }))).warnings, [""; 0]);
}

#[test]
fn the_bar_of_a_slowly_converging_flux_holds() {
    let report = solve(&json!({
        "domain": unit_box(2, 8), "diffusion": "if((x - 0.5)*(y - 0.5) > 0, 400, 1)",
        "boundary": [{ "on": "left", "value": 1 }, { "on": "right", "value": 0 }],
        "goal": { "type": "flux", "on": "left", "reference": 20 }, "stop": { "maxCycles": 9 },
    }));
    assert!(
        report.cycles[2..].iter().all(|cycle| cycle.error.unwrap().abs() <= cycle.error_bar),
        "{report:?}"
    );
}

#[test]
fn a_front_that_travels_far_keeps_its_speed() {
    let front = json!({
        "domain": { "box": [[-40], [160]] }, "reaction": "u*(u - 1)*(u - 0.25)", "initial": "1/(1 + exp(x/sqrt(2)))",
        "time": { "end": 250 }, "stop": { "relativeTolerance": 0.01 },
    });
    assert_finds(40.0 + 62.5 * 2_f64.sqrt(), front);
}

#[test]
fn a_nonlinear_goal_sees_what_happens_within_a_step() {
    let goal = json!({ "time": { "end": 1 }, "goal": { "of": "u^2", "when": "all" }, "stop": { "relativeTolerance": 0.02 } });
    assert_finds(1.5, with(&goal, json!({ "initial": 1, "source": "200*pi*cos(200*pi*t)" })));
    let pulse = json!({ "boundary": [{ "on": "left", "value": "100*(0.37 < t < 0.371)" }], "goal": { "on": "left" } });
    assert_finds(10.0, with(&goal, pulse));
    assert_finds(
        0.1 * 2_f64.ln(),
        with(&goal, json!({ "initial": 1, "decay": 10, "goal": { "of": "u > 0.5" } })),
    );
}

/// The reference is the cosine series of the plume, by Parseval's identity.
#[test]
fn a_nonlinear_goal_sees_an_inlet_between_two_nodes() {
    let (diffusion, [from, to]) = (0.01, [0.3101, 0.3111]);
    let square_of_mode = |n: u32| {
        let wave = f64::from(n) * std::f64::consts::PI;
        let root = (1.0 + (2.0 * diffusion * wave).powi(2)).sqrt();
        let at_outlet = ((1.0 - root) / (2.0 * diffusion)).exp() * 2.0 * root / (1.0 + root);
        0.5 * (2000.0 * ((wave * to).sin() - (wave * from).sin()) / wave * at_outlet).powi(2)
    };
    let plume = json!({
        "domain": unit_box(2, 8), "diffusion": diffusion, "velocity": [1, 0],
        "boundary": [{ "on": "left", "value": format!("1000*({from} < y < {to})") }],
        "goal": { "on": "right", "of": "u^2" }, "stop": { "relativeTolerance": 0.02 },
    });
    assert_finds(1.0 + (1..100).map(square_of_mode).sum::<f64>(), plume);
}

#[test]
fn the_flux_at_the_end_time_sees_a_changing_boundary_value() {
    for time_degree in [1, 2] {
        let cycle = last(&json!({
            "domain": { "box": [[0], [4]], "cells": [200] }, "diffusion": 1, "exact": "exp(-x)*cos(2*t - x)",
            "time": { "end": 3, "steps": 24 }, "goal": { "type": "flux", "on": "left" },
            "method": { "timeDegree": time_degree }, "stop": { "maxCycles": 1 },
        }));
        assert!((effectivity(&cycle) - 1.0).abs() < 0.25, "{cycle:?}");
    }
}

#[test]
fn a_tolerance_beyond_the_smallest_cells_ends_with_a_true_bar() {
    let report = solve(&json!({
        "domain": unit_box(2, 2), "diffusion": "if((x - 0.5)*(y - 0.5) > 0, 1000, 1)",
        "boundary": [{ "on": "left", "value": 1 }, { "on": "right", "value": 0 }],
        "goal": { "type": "flux", "on": "left" }, "method": { "refine": "goal" }, "stop": { "tolerance": 0.01 },
    }));
    let cycle = report.cycles.last().unwrap();
    assert_eq!(report.stopped, Stopped::Rounding);
    assert!((cycle.goal.unwrap() - 1000_f64.sqrt()).abs() <= cycle.error_bar, "{cycle:?}");
}

#[test]
fn a_formula_is_not_refused_at_a_value_that_the_solution_never_takes() {
    let layer =
        json!({ "decay": 1e4, "boundary": [{ "on": "left", "value": 1 }], "goal": { "of": "sqrt(u)" } });
    assert_finds(0.02, with(&layer, json!({ "stop": { "relativeTolerance": 0.01 } })));
    let logarithmic = json!({ "domain": { "box": [[0], [5]] }, "boundary": [{ "on": "left", "value": 5 }] });
    assert_finds((200.0 * (5.0 * 5_f64.ln() - 4.0)).sqrt(), with(&uptake("100*log(u)"), logarithmic));
}

#[test]
fn a_jump_that_is_lost_in_the_size_of_u_shows_in_the_bar() {
    let offset = json!({
        "domain": unit_box(1, 16), "diffusion": 1, "boundary": [{ "on": "left", "value": 100000.001 }],
        "stop": { "relativeTolerance": 0.01, "maxCycles": 4 },
    });
    let cycle = last(&with(&uptake("0.05*(u > 1e5)"), offset));
    assert!((cycle.goal.unwrap() - 0.01).abs() <= cycle.error_bar, "{cycle:?}");
}
