//! How runs end, and what they report.

use crate::support::{built_in, each_cycle, last, problem, solve, unit_box, with};
use goalmesh::{Run, Step, Stopped};
use serde_json::{Value, json};

fn plume() -> Value {
    json!({
        "domain": unit_box(2, 4), "diffusion": 1e-3, "velocity": [1, 0.3], "source": "exp(-100*((x - 0.3)^2 + (y - 0.4)^2))",
        "boundary": [{ "on": "left", "value": 0 }], "method": { "refine": "goal" },
    })
}

#[test]
fn each_limit_ends_the_run_and_says_what_to_raise() {
    for (field, limit, stopped) in [
        ("maxDofs", 400.0, Stopped::MaxDofs),
        ("maxCycles", 2.0, Stopped::MaxCycles),
        ("maxMemoryMB", 2.0, Stopped::MaxMemory),
        ("maxSeconds", 1e-9, Stopped::MaxSeconds),
    ] {
        let limit = if limit < 1.0 { json!(limit) } else { json!(limit as u32) };
        let report = solve(&with(&plume(), json!({ "stop": { field: limit, "tolerance": 1e-15 } })));
        assert_eq!(report.stopped, stopped);
        assert!(report.message.unwrap().contains(field));
        assert_eq!(report.cycles.is_empty(), stopped == Stopped::MaxSeconds);
    }
    let cycles = solve(&with(&plume(), json!({ "stop": { "maxDofs": 400 } }))).cycles;
    assert_eq!(cycles.iter().filter(|cycle| cycle.dofs >= 400).count(), 1);
}

#[test]
fn a_relative_tolerance_scales_with_the_goal() {
    let [plain, tiny, huge] = [1.0, 1e-9, -1e9].map(|factor| {
        let changes =
            json!({ "goal": { "of": format!("{factor:e}*u") }, "stop": { "relativeTolerance": 1e-3 } });
        let report = solve(&with(&plume(), changes));
        let cycle = report.cycles.last().unwrap();
        assert_eq!(report.stopped, Stopped::Tolerance);
        assert!(
            cycle.error_bar <= 1e-3 * cycle.goal.unwrap().abs() && cycle.error_bar >= cycle.estimate.abs()
        );
        (report.cycles.len(), cycle.goal.unwrap() / factor)
    });
    for scaled in [tiny, huge] {
        assert!(
            scaled.0 == plain.0 && (scaled.1 / plain.1 - 1.0).abs() < 1e-4,
            "{scaled:?} against {plain:?}"
        );
    }
}

#[test]
fn cancelling_keeps_the_finished_cycle_and_its_fields() {
    let mut run =
        Run::new(problem(&with(&plume(), json!({ "stop": { "maxCycles": 9 }, "probes": [[0.5, 0.5]] }))));
    run.keep_fields(true);
    while !matches!(run.step().unwrap(), Step::Cycle(_)) {}
    run.step().unwrap();
    run.cancel();
    assert_eq!(run.step().unwrap(), Step::Done);
    let report = run.report();
    assert_eq!((report.stopped, report.cycles.len(), report.probes.len()), (Stopped::Cancelled, 1, 1));
    assert_eq!(run.frame(0).unwrap().solution.len(), report.cycles[0].dofs);
}

#[test]
fn a_solution_that_the_mesh_holds_exactly_meets_any_sensible_tolerance() {
    for exact in ["0", "1 + x - y"] {
        let report = solve(
            &json!({ "domain": unit_box(2, 2), "diffusion": 1, "exact": exact, "stop": { "tolerance": 1e-9 } }),
        );
        assert_eq!(report.stopped, Stopped::Tolerance);
        assert!(
            report.cycles.iter().all(|cycle| cycle.error.unwrap().abs() < 1e-9 && cycle.estimate.is_finite())
        );
    }
}

#[test]
fn rounding_errors_are_not_chased() {
    let rod = json!({ "domain": unit_box(1, 16), "diffusion": 1, "source": 1, "boundary": [{ "value": 0 }] });
    for (stop, stopped) in
        [(json!({ "maxDofs": 500 }), Stopped::MaxDofs), (json!({ "tolerance": 1e-20 }), Stopped::Rounding)]
    {
        let report = solve(&with(&rod, json!({ "stop": stop })));
        assert_eq!(report.stopped, stopped);
        assert!((report.cycles.last().unwrap().goal.unwrap() - 1.0 / 12.0).abs() < 1e-11);
        assert!(
            stopped != Stopped::Rounding || report.message.unwrap().contains("as exact as rounding allows")
        );
    }
}

#[test]
fn exact_answers_end_on_the_default_tolerance_even_if_they_are_zero() {
    let constant = json!({
        "domain": unit_box(1, 4), "diffusion": "0.01*(1 + x^2)", "velocity": "x", "reaction": "u/(1 + u^2)", "exact": 1,
        "goal": { "at": [0] }, "method": { "degree": 4, "quadrature": "fixed" },
    });
    let odd = |dimension| json!({ "domain": unit_box(dimension, 4), "diffusion": 1, "exact": "x - 0.5" });
    for description in [constant, odd(1), odd(2)] {
        let report = solve(&description);
        assert_eq!(report.stopped, Stopped::Tolerance, "{description}");
        assert!(report.cycles.len() <= 5 && report.cycles.last().unwrap().error.unwrap().abs() < 1e-13);
    }
}

#[test]
fn a_problem_without_a_solution_fails_with_advice() {
    // Bratu's problem has none beyond λ = 3.51, and u′ = u² blows up at t = 1.
    let bratu = json!({ "domain": unit_box(1, 8), "diffusion": 1, "reaction": "-5*exp(u)", "boundary": [{ "value": 0 }] });
    let blow_up = json!({ "domain": unit_box(1, 2), "diffusion": 1, "reaction": "-u^2", "initial": 1, "time": { "end": 2 } });
    for problem in [bratu, blow_up] {
        let report = solve(&problem);
        assert_eq!(report.stopped, Stopped::Failed, "{problem}");
        assert!(report.message.unwrap().contains("reaction"));
    }
}

#[test]
fn an_infinite_goal_never_meets_a_tolerance() {
    let report = solve(&json!({
        "domain": unit_box(2, 2), "diffusion": 1, "boundary": [{ "on": "top", "value": 1 }, { "value": 0 }],
        "goal": { "type": "flux", "on": "top" }, "stop": { "relativeTolerance": 0.1, "maxCycles": 12 },
    }));
    assert_ne!(report.stopped, Stopped::Tolerance);
}

#[test]
fn units_change_nothing() {
    let in_units = |length: f64, time: f64, mass: f64| {
        let problem = json!({
            "parameters": { "L": length, "S": time, "M": mass }, "domain": { "box": [[0, 0], [length, length]], "cells": [4, 4] },
            "diffusion": "0.01*L^2/S", "velocity": ["L/S", "0.37*x/S"], "reaction": "u^2/(M*S)",
            "initial": "M*exp(-30*((x/L - 0.31)^2 + (y/L - 0.43)^2))", "time": { "end": 0.3 * time, "steps": 3 },
            "boundary": [{ "on": "left", "value": 0 }], "goal": { "type": "point", "at": [0.61 * length, 0.47 * length] },
            "method": { "refine": "goal" }, "stop": { "maxCycles": 3 },
        });
        solve(&problem)
            .cycles
            .iter()
            .map(|cycle| (cycle.total_dofs, cycle.goal.unwrap() / mass, cycle.estimate / mass))
            .collect::<Vec<_>>()
    };
    let plain = in_units(1.0, 1.0, 1.0);
    for scaled in [in_units(1e-3, 1e7, 1e-9), in_units(3e5, 1e-4, 1e6)] {
        assert_eq!([plain.len(), scaled.len()], [3, 3]);
        for (a, b) in plain.iter().zip(scaled) {
            assert!(
                a.0 == b.0 && (a.1 - b.1).abs() < 1e-5 && (a.2 / b.2 - 1.0).abs() < 1e-2,
                "{a:?} against {b:?}"
            );
        }
    }
}

#[test]
fn the_reported_error_sees_a_ridge_far_thinner_than_the_cells() {
    let cycle = last(&json!({
        "domain": unit_box(2, 4), "diffusion": 1, "source": 0, "boundary": [{ "value": 0 }], "exact": "exp(-(2*x - y - 0.3)^2/1e-8)",
        "goal": { "type": "l2-error" }, "stop": { "maxCycles": 1 },
    }));
    let norm = ((std::f64::consts::PI * 5e-9).sqrt() / 2.0).sqrt();
    assert!((cycle.l2_error.unwrap() / norm - 1.0).abs() < 1e-3);
}

#[test]
fn a_point_goal_refines_only_near_the_point_and_upstream() {
    let share_downstream = |refine: &str| {
        let mut share = 0.0;
        each_cycle(
            &with(
                &built_in("layer-point"),
                json!({ "method": { "refine": refine }, "stop": { "maxDofs": 2500 } }),
            ),
            |run, cycle| {
                let points = run.frame(0).unwrap().points;
                share = points.chunks(2).filter(|point| point[1] > 0.25).count() as f64 / cycle.dofs as f64;
            },
        );
        share
    };
    assert!(share_downstream("goal") < 0.2 && share_downstream("residual") > 0.6);
}

#[test]
fn the_hump_is_estimated_well_on_meshes_that_change_in_time() {
    let mut sizes = Vec::new();
    let report = each_cycle(&with(&built_in("hump"), json!({ "stop": { "maxDofs": 2000 } })), |run, _| {
        sizes = run.slabs().iter().map(|slab| slab.dofs).collect();
    });
    assert_eq!(report.cycles[0].dofs, 545);
    assert!(sizes[0] < sizes[sizes.len() - 1] / 2, "{sizes:?}");
    assert!((report.cycles.last().unwrap().effectivity.unwrap() - 1.0).abs() < 0.15);
}

#[test]
fn a_large_run_keeps_some_fields_and_still_converges() {
    let problem = json!({
        "domain": { "box": [[0], [1]], "cells": [1000] }, "diffusion": 1e-3, "velocity": [1],
        "exact": "t*tanh((x - 0.5)/0.002)", "time": { "end": 1, "steps": 510 },
        "goal": { "type": "l2-error", "when": "all" }, "method": { "degree": 1 }, "stop": { "maxCycles": 2 },
    });
    let report = crate::support::each_cycle(&problem, |run, cycle| {
        let slabs = run.slabs();
        let kept: Vec<usize> = (0..slabs.len()).filter(|&slab| slabs[slab].has_fields).collect();
        assert_eq!(kept, (1..510).step_by(2).collect::<Vec<_>>());
        assert!(run.frame(0).is_none() && run.frame(509).is_some());
        assert_eq!(cycle.total_dofs, 2 * slabs.iter().map(|slab| slab.dofs).sum::<usize>());
    });
    assert!(report.cycles[1].error.unwrap() < 0.5 * report.cycles[0].error.unwrap(), "{report:?}");
}

#[test]
fn data_with_no_part_that_separates_in_time_works_with_large_elements() {
    // Insulated walls keep all that the source gives, so the goal is ∫₀¹∫₀¹ exp(x t) dx dt = Σ 1/(n · n!).
    for (dimension, degree) in [(2, 3), (3, 2)] {
        let cycle = last(&json!({
            "domain": unit_box(dimension, 2), "diffusion": 1, "source": "exp(x*t)", "time": { "end": 1, "steps": 2 },
            "method": { "degree": degree }, "stop": { "maxCycles": 1 },
        }));
        assert!((cycle.goal.unwrap() - 1.317_902_151_454).abs() < 1e-7, "{:?}", cycle.goal);
    }
}
