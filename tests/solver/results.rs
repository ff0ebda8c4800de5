//! The mass balance, profiles, and bounds on what is reported.

use crate::support::{each_cycle, solve, unit_box, with};
use serde_json::json;

#[test]
fn the_balance_closes_with_every_process_while_the_mesh_changes() {
    let base = json!({
        "domain": unit_box(2, 2), "diffusion": 0.05, "velocity": ["1 + x*y", "0.3*sin(t)"], "decay": "x", "initial": "x*y",
        "reaction": "u^2 + 0.1", "source": "y*t + 0.1*u", "pointSources": [{ "at": [0.3, 0.6], "rate": "0.1*t" }],
        "boundary": [{ "on": "left", "inflow": "y" }, { "on": "top", "value": "x" }, { "on": "bottom", "transfer": 2 }],
        "time": { "end": 0.5, "steps": 2 }, "stop": { "maxCycles": 2 },
    });
    for changes in [
        json!({}),
        json!({ "form": "conservative", "storage": "u + u^3" }),
        json!({ "domain": { "symmetry": "axial" }, "boundary": [{ "on": "top", "value": "x" }], "velocity": ["x", 1] }),
    ] {
        let balance = solve(&with(&base, changes.clone())).balance.unwrap();
        assert!(balance.residual.abs() < 1e-8 * balance.reactions.abs(), "{changes}: {balance:?}");
        assert_eq!(balance.divergence.is_some(), changes.get("form").is_none());
    }
}

#[test]
fn each_process_has_its_own_amount() {
    // u = x: 1 diffuses out on the left and in on the right, where the flow b = x takes 1 out.
    let report = solve(&json!({
        "domain": unit_box(1, 2), "diffusion": 1, "velocity": "x", "decay": 3, "exact": "x", "stop": { "maxCycles": 1 },
    }));
    let balance = report.balance.unwrap();
    let side = |name: &str| balance.boundaries.iter().find(|own| own.0 == name).unwrap().1;
    let found =
        [side("left"), side("right"), balance.sources, balance.reactions, balance.divergence.unwrap()];
    for (found, wanted) in found.into_iter().zip([-1.0, 0.0, 2.0, -1.5, 0.5]) {
        assert!((found - wanted).abs() < 1e-10, "{balance:?}");
    }
}

#[test]
fn a_profile_is_right_where_the_goal_does_not_look() {
    let report = solve(&json!({
        "domain": unit_box(1, 4), "diffusion": 0.01, "velocity": 1, "exact": "tanh(40*(x - 0.7))",
        "goal": { "at": 0.1 }, "lines": [{ "from": 0, "to": 2, "points": 201 }], "stop": { "tolerance": 1e-3 },
    }));
    for (x, value) in report.lines[0].distance.iter().zip(&report.lines[0].values) {
        assert_eq!(value.is_some(), *x <= 1.0);
        assert!(
            value.is_none_or(|value| (value - (40.0 * (x - 0.7)).tanh()).abs() < 0.02),
            "{value:?} at {x}"
        );
    }
}

#[test]
fn bounds_hold_in_every_frame_and_keep_the_mass() {
    let slug = json!({
        "domain": unit_box(1, 16), "form": "conservative", "diffusion": 1e-5, "velocity": 0.2, "bounds": [0, 1],
        "initial": "0.2 < x < 0.4", "boundary": [{ "totalFlux": 0 }], "time": { "end": 1 }, "probes": [0.3, 0.65],
        "goal": { "at": 0.65 }, "method": { "timeDegree": 1 }, "stop": { "maxCycles": 2 },
    });
    assert!(solve(&with(&slug, json!({ "bounds": null }))).cycles[0].min < -0.01);
    let is_within = |value: &f64| (0.0..=1.0).contains(value);
    let report = each_cycle(&slug, |run, cycle| {
        assert!([cycle.min, cycle.max, cycle.goal.unwrap()].iter().all(is_within));
        for frame in (0..cycle.steps).map(|slab| run.frame(slab).unwrap()) {
            let simpson = |cell: &[u32]| {
                let [a, b, middle] = [0, 1, 2].map(|node| frame.solution[cell[node] as usize]);
                (frame.points[cell[0] as usize] - frame.points[cell[1] as usize]).abs()
                    * (a + b + 4.0 * middle)
                    / 6.0
            };
            let mass: f64 = frame.cells.chunks_exact(3).map(simpson).sum();
            assert!(frame.solution.iter().all(is_within) && (mass - 0.2).abs() < 1e-9, "mass {mass}");
        }
    });
    assert!(report.history.unwrap().probes.iter().flatten().all(is_within));
}

#[test]
fn bounds_that_the_equation_breaks_never_meet_a_tolerance_in_silence() {
    let report = solve(&json!({
        "domain": unit_box(1, 4), "diffusion": 0.01, "source": 4, "reaction": "u^2", "bounds": [0, 1],
        "boundary": [{ "value": 0 }], "stop": { "tolerance": 1e-3, "maxCycles": 6 },
    }));
    assert_eq!(report.stopped, goalmesh::Stopped::MaxCycles);
    assert!(report.warnings.iter().any(|warning| warning.contains("`bounds`")), "{:?}", report.warnings);
}
