//! Peaks, arrivals, and several goals in one run.

use crate::support::{assert_refused, built_in, solve, solve_within_bars, unit_box, with};
use goalmesh::Stopped;
use serde_json::{Value, json};

/// u = amplitude(t) · sin(πx)
fn standing_wave(amplitude: &str, goal: Value) -> Value {
    json!({
        "domain": unit_box(1, 4), "diffusion": 0.1, "exact": format!("({amplitude})*sin(pi*x)"), "time": { "end": 3 },
        "goal": goal, "stop": { "tolerance": 1e-4 },
    })
}

#[test]
fn a_peak_is_found_inside_a_step_and_at_either_end() {
    for (amplitude, peak, time) in [("t*exp(-t)", "1/e", 1.0), ("exp(-t)", "1", 0.0), ("t^2/9", "1", 3.0)] {
        let report = solve_within_bars(&standing_wave(
            amplitude,
            json!({ "at": 0.5, "when": "max", "reference": peak }),
        ));
        let found = report.cycles.last().unwrap().time.unwrap();
        assert!((found - time).abs() < 0.02, "{amplitude} peaks at {found}");
    }
}

#[test]
fn the_higher_of_two_rival_peaks_wins() {
    let peaks = "exp(-10*(t - 0.75)^2) + 1.001*exp(-200*(t - 2.3)^2)";
    solve_within_bars(&standing_wave(peaks, json!({ "at": 0.5, "when": "max", "reference": 1.001 })));
}

#[test]
fn a_level_is_reached_from_below_and_from_above_by_any_quantity() {
    for (amplitude, goal) in [
        ("1 - exp(-t)", json!({ "at": 0.5, "reaches": 0.5 })),
        ("exp(-t)", json!({ "type": "mean", "reaches": "1/pi" })),
        ("exp(-t)", json!({ "type": "flux", "on": "left", "reaches": "-0.05*pi" })),
    ] {
        solve_within_bars(&standing_wave(
            amplitude,
            with(&goal, json!({ "when": "first", "reference": "ln(2)" })),
        ));
    }
}

#[test]
fn a_pulse_inside_a_step_is_not_missed() {
    // u = t + exp(−(t − 0.43)²/1e-6) has the level at t = 0.429, and again much later.
    solve_within_bars(&json!({
        "domain": unit_box(1, 1), "diffusion": 1, "source": "1 - 2e6*(t - 0.43)*exp(-1e6*(t - 0.43)^2)", "time": { "end": 1 },
        "goal": { "when": "first", "reaches": "0.429 + 1/e", "reference": 0.429 }, "stop": { "tolerance": 1e-5 },
    }));
}

#[test]
fn a_level_out_of_reach_ends_the_run_with_the_nearest_value() {
    let report = solve(&standing_wave("t*exp(-t)", json!({ "at": 0.5, "when": "first", "reaches": 0.37 })));
    let last = report.cycles.last().unwrap();
    assert_eq!((report.stopped, last.goal), (Stopped::NotReached, None));
    assert!((last.nearest.unwrap() - (-1f64).exp()).abs() <= last.error_bar);
    assert!(last.nearest.unwrap() + last.error_bar <= 0.37);
}

#[test]
fn each_goal_meets_its_own_tolerance_and_the_curve_holds_after_the_peak() {
    let report = solve_within_bars(&built_in("tracer-test"));
    let [(first, peak), (_, arrival)] = &report.cycles.last().unwrap().goals[..] else { panic!("two goals") };
    assert!(first == "peak" && peak.error_bar <= 1e-4 && arrival.error_bar <= 1e-2);
    let history = report.history.unwrap();
    let after = history.times.partition_point(|&time| time < 55.0);
    let ([start, end], values) = ([after - 1, after].map(|index| history.times[index]), &history.probes[0]);
    let value = values[after - 1] + (values[after] - values[after - 1]) * (55.0 - start) / (end - start);
    // From the Laplace transform.
    assert!((value - 0.281462).abs() < 0.01, "{value}");
}

#[test]
fn goals_that_make_no_sense_are_refused() {
    for (changes, field, mention) in [
        (json!({ "goal": { "when": "first" } }), "goal.reaches", "missing"),
        (json!({ "goal": { "reaches": 1 } }), "goal.reaches", "first"),
        (json!({ "goal": { "when": "max" }, "time": null, "exact": 0 }), "goal.when", "steady"),
        (json!({ "goal": { "when": "max", "type": "l2-error" } }), "goal.when", "end"),
        (json!({ "goals": { "a": {} } }), "goal", "beside"),
        (json!({ "goal": null, "goals": { "a": {}, "b": { "at": 2 } } }), "goals.b.at", "outside"),
        (json!({ "goal": null, "goals": { "a": { "tolerance": 0 } } }), "goals.a.tolerance", "above 0"),
        (json!({ "lines": [{ "from": 2, "to": 3 }] }), "lines[0]", "outside"),
        (json!({ "lines": [{ "from": 0, "to": 1, "points": 1 }] }), "lines[0].points", "at least 2"),
    ] {
        assert_refused(&with(&standing_wave("t", json!({})), changes), field, mention);
    }
}
