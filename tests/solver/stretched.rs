//! Adaptation on stretched cells.

use crate::support::{built_in, each_cycle, effectivity, solve, unit_box, with};
use goalmesh::Stopped;
use serde_json::{Value, json};

fn stretched(problem: &Value, changes: Value) -> Value {
    with(&with(problem, json!({ "method": { "refine": "anisotropic" } })), changes)
}

#[test]
fn a_thin_layer_is_found_and_never_lost() {
    for (degree, stabilization) in
        [(1, "supg"), (1, "shock-capturing"), (2, "supg"), (3, "supg"), (4, "supg")]
    {
        let method = json!({ "degree": degree, "dualDegree": degree + 1, "stabilization": stabilization });
        let report = solve(&stretched(
            &built_in("layer-l2"),
            json!({ "method": method, "stop": { "tolerance": 1e-4 } }),
        ));
        let errors: Vec<f64> = report.cycles.iter().map(|cycle| cycle.error.unwrap()).collect();
        let last = report.cycles.last().unwrap();
        assert!(report.stopped == Stopped::Tolerance && report.warnings.is_empty(), "P{degree}: {errors:?}");
        assert!(errors.windows(2).all(|pair| pair[1] < 2.0 * pair[0]), "P{degree}: {errors:?}");
        assert!(
            last.dofs < report.cycles[0].dofs && (effectivity(last) - 1.0).abs() < 0.25,
            "P{degree}: {last:?}"
        );
    }
}

#[test]
fn a_ring_is_resolved_without_wiggles() {
    let changes = json!({ "method": { "timeDegree": 1 }, "stop": { "tolerance": 1e-3 } });
    let report = solve(&stretched(&built_in("hump-l2"), changes));
    let last = report.cycles.last().unwrap();
    assert!(last.error.unwrap() <= 1e-3 && last.dofs <= 5000, "{last:?}");
    assert!((last.max - last.min - 0.997453575).abs() < 0.01, "{last:?}");
}

#[test]
fn windows_follow_a_moving_spot() {
    let problem = json!({
        "domain": { "box": [[0, 0], [4, 1]], "cells": [8, 2] }, "diffusion": 1e-3, "velocity": [3, 0],
        "initial": "exp(-((x - 0.5)^2 + (y - 0.5)^2)/0.01)", "time": { "end": 1, "steps": 32 },
        "goal": { "type": "point", "at": [3.5, 0.5], "reference": 0.01 / 0.014 }, "stop": { "tolerance": 0.02 },
    });
    let mut meshes = Vec::new();
    let report = each_cycle(&stretched(&problem, json!({})), |run, _| {
        meshes = run.slabs().iter().map(|slab| slab.dofs).collect();
        meshes.dedup();
    });
    let last = report.cycles.last().unwrap();
    assert!(meshes.len() > 1 && 4 * meshes.len() <= last.steps, "{meshes:?}");
    assert!(report.stopped == Stopped::Tolerance && last.error.unwrap().abs() < 0.02, "{last:?}");
    assert!((effectivity(last) - 1.0).abs() < 0.2, "{last:?}");
}

#[test]
fn short_steps_on_uneven_cells_do_not_blow_up() {
    // By the heat kernel, the value is ½ (erf((a − d)/s) + erf((a + d)/s)) erf(a/s), with s = 2√(εT).
    let problem = json!({
        "domain": { "box": [[0, 0], [1.5, 1]] }, "diffusion": 1.9e-4, "velocity": [1, 0.2],
        "initial": "abs(x - 0.4) < 0.0573 and abs(y - 0.45) < 0.0573", "time": { "end": 0.365 },
        "boundary": [{ "on": ["left", "bottom"], "value": 0 }],
        "goal": { "type": "point", "at": [0.76724043, 0.523], "reference": 0.99999717 }, "stop": { "tolerance": 2.4e-3 },
    });
    let report = solve(&stretched(&problem, json!({})));
    let bars: Vec<f64> = report.cycles.iter().map(|cycle| cycle.error_bar).collect();
    assert!(
        report.stopped == Stopped::Tolerance && bars.windows(2).all(|pair| pair[1] < 8.0 * pair[0]),
        "{bars:?}"
    );
    assert!(report.cycles.last().unwrap().error.unwrap().abs() <= 2.4e-3);
}

#[test]
fn fitted_jumps_stay_fitted() {
    let problem = json!({
        "domain": unit_box(2, 4), "diffusion": "if(x < 0.5, 1, 9)", "source": 1,
        "boundary": [{ "on": "left", "where": "y < 0.25", "value": 0 }], "stop": { "maxCycles": 6 },
    });
    let report = each_cycle(&stretched(&problem, json!({})), |run, _| {
        let frame = run.frame(0).unwrap();
        for nodes in frame.cells.chunks_exact(frame.lattice.len() / 3) {
            let offsets = [0, 1, 2].map(|corner| frame.points[2 * nodes[corner] as usize] - 0.5);
            assert!(offsets.iter().all(|&x| x <= 0.0) || offsets.iter().all(|&x| x >= 0.0));
        }
        assert!(frame.points[..2 * frame.vertex_count].chunks_exact(2).any(|point| point == [0.0, 0.25]));
    });
    assert!(report.cycles.len() == 6 && report.warnings.is_empty(), "{report:?}");
}

#[test]
fn a_failed_remeshing_leaves_the_run_to_bisection() {
    // So far from the origin, rounding forbids the thin cells that the layer asks for.
    let problem = json!({
        "domain": { "box": [[4e9, 0], [4e9 + 1.0, 1]], "cells": [4, 4] }, "diffusion": 0.02, "velocity": [0, 1],
        "boundary": [{ "on": "bottom", "value": 1 }, { "on": "top", "value": 0 }],
        "goal": { "type": "integral", "reference": 0.98 }, "stop": { "tolerance": 1e-5 },
    });
    for time in [json!({}), json!({ "time": { "end": 0.5, "steps": 4 }, "initial": "1 - exp((y - 1)/0.02)" })]
    {
        let report = solve(&stretched(&problem, time));
        assert!(report.warnings.iter().any(|warning| warning.contains("by bisection")), "{report:?}");
        assert!(
            report.stopped == Stopped::Tolerance && report.cycles.last().unwrap().error.unwrap().abs() < 1e-5,
            "{report:?}"
        );
    }
}
