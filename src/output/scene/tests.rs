use super::*;
use serde_json::{Value, json};

/// Diffusion in the unit square, held at 0, except as `changes` say.
fn problem(changes: Value) -> Problem {
    let mut file = json!({ "domain": { "box": [[0, 0], [1, 1]], "cells": [4, 4] }, "diffusion": 1, "boundary": [{ "value": 0 }] });
    file.as_object_mut().unwrap().extend(changes.as_object().unwrap().clone());
    Problem::parse(file.to_string().as_bytes()).unwrap()
}

fn length(segments: &[f64], dimension: usize) -> f64 {
    let one =
        |ends: &[f64]| (0..dimension).map(|i| (ends[i] - ends[dimension + i]).powi(2)).sum::<f64>().sqrt();
    segments.chunks_exact(2 * dimension).map(one).sum()
}

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not {expected}");
}

#[track_caller]
fn assert_lengths(scene: &Scene, expected: &[(ConditionKind, f64)]) {
    assert_eq!(scene.boundary.len(), expected.len());
    for (mark, &(kind, total)) in scene.boundary.iter().zip(expected) {
        assert_eq!(mark.kind, kind);
        assert_close(length(&mark.segments, scene.dimension), total, 2e-3);
    }
}

#[test]
fn curves_and_regions_are_drawn_and_the_axis_is_not() {
    let regions = json!([{ "circle": [0, 0], "radius": 0.5, "name": "core" }]);
    let domain = json!({ "box": [[0, -1], [1, 1]], "regions": regions, "curved": true, "symmetry": "axial" });
    let scene = problem(json!({ "domain": domain, "goal": { "where": "inside(core)" } })).scene();
    assert_lengths(&scene, &[(ConditionKind::Value, 4.0)]);
    assert_close(length(&scene.interfaces, 2), std::f64::consts::FRAC_PI_2, 1e-5);
    assert_eq!(scene.midpoints.len(), 2 * scene.cells.len());
    let GoalMark::Region { segments } = &scene.goal else { panic!("{:?}", scene.goal) };
    assert_close(length(segments, 2), 1.0 + std::f64::consts::FRAC_PI_2, 0.03);
}

#[test]
fn conditions_change_where_their_formula_says_and_not_at_a_vertex() {
    let boundary = json!([
        { "on": "left", "where": "y < 0.3", "value": 1 },
        { "on": "top", "transfer": 2, "ambient": 0 },
        { "on": "right", "flux": 1 },
        { "on": "bottom", "flux": 0 },
    ]);
    use ConditionKind::*;
    let scene = problem(json!({ "boundary": boundary })).scene();
    assert_lengths(&scene, &[(Value, 0.3), (Flux, 1.0), (Transfer, 1.0), (Insulated, 1.7)]);
    assert!(scene.boundary.iter().all(|mark| mark.segments.len() <= 4 * 16), "straight runs are joined");
}

#[test]
fn a_box_is_outlined_by_its_edges() {
    let domain = json!({ "box": [[0, 0, 0], [3, 2, 1]], "cells": [3, 2, 2] });
    let changes = json!({ "domain": domain, "boundary": [{ "on": "left", "value": 0 }], "goal": { "type": "flux", "on": "left" } });
    let scene = problem(changes).scene();
    assert_lengths(&scene, &[(ConditionKind::Value, 6.0), (ConditionKind::Insulated, 24.0)]);
    let GoalMark::Boundary { segments } = scene.goal else { panic!("{:?}", scene.goal) };
    assert_close(length(&segments, 3), 6.0, 1e-9);
}

#[test]
fn a_goal_region_is_outlined_in_each_dimension() {
    let circle = 0.6 * std::f64::consts::PI;
    for (corners, condition, expected) in [
        (json!([[0], [1]]), "x > 0.7", 0.3),
        (json!([[0, 0], [1, 1]]), "(x-0.5)^2 + (y-0.4)^2 < 0.09", circle),
        (json!([[0, 0, 0], [1, 1, 1]]), "(x-0.5)^2 + (y-0.5)^2 + (z-0.5)^2 < 0.09", 3.0 * circle),
    ] {
        let scene = problem(
            json!({ "domain": { "box": corners }, "goal": { "type": "integral", "where": condition } }),
        )
        .scene();
        let GoalMark::Region { segments } = scene.goal else { panic!("{:?}", scene.goal) };
        assert_close(length(&segments, scene.dimension), expected, 1e-3);
    }
    assert_eq!(problem(json!({})).scene().goal, GoalMark::Domain);
}

#[test]
fn flow_lines_keep_the_stream_function_and_close() {
    let scene = problem(json!({ "velocity": ["0.5 - y", "x - 0.5"] })).scene();
    let radius = |point: &[f64]| (point[0] - 0.5).hypot(point[1] - 0.5);
    assert!(scene.flow_lines.iter().any(|line| radius(line) < 0.49));
    for line in &scene.flow_lines {
        line.chunks(2).for_each(|point| assert_close(radius(point), radius(line), 1e-3));
        assert!((line[0] - 0.5) * (line[3] - 0.5) > (line[1] - 0.5) * (line[2] - 0.5), "anticlockwise");
        assert!(radius(line) > 0.49 || line[..2] == line[line.len() - 2..]);
    }
    assert!(problem(json!({})).scene().flow_lines.is_empty());
}

#[test]
fn flow_lines_run_from_wall_to_wall_in_any_units() {
    for side in [1e-6, 1e5] {
        let scene =
            problem(json!({ "domain": { "box": [[0, 0], [side, side]] }, "velocity": [-1e-9, 0] })).scene();
        assert!((4..=6).contains(&scene.flow_lines.len()));
        for line in &scene.flow_lines {
            assert_close(line[0] / side, 1.0, 1e-6);
            assert_close(line[line.len() - 2] / side, 0.0, 1e-6);
        }
    }
}

#[test]
fn a_flow_at_rest_in_the_end_is_shown_earlier() {
    let scene = problem(json!({ "velocity": ["2 - t", 0], "time": { "end": 2 } })).scene();
    assert_eq!(scene.flow_time, Some(1.0));
}

#[test]
fn bounds_are_given_only_where_the_data_implies_them() {
    let inlet = json!([{ "on": "left", "value": "2 + sin(pi*y)" }]);
    let held = json!([{ "on": "left", "value": 1 }, { "on": "right", "value": 0 }]);
    let peak = "3*exp(-((x-0.31)^2 + (y-0.77)^2)/1e-4)";
    let cases = [
        (json!({ "boundary": inlet }), [Some(2.0), Some(3.0)]),
        (json!({ "boundary": inlet, "decay": 1 }), [Some(0.0), Some(3.0)]),
        (json!({ "source": peak }), [Some(0.0), None]),
        (json!({ "boundary": held, "source": "(x-0.3)^2 + (y-0.3)^2 < 1e-12" }), [None, None]),
        (json!({ "boundary": [{ "on": "left", "value": 1 }, { "flux": -1 }] }), [None, Some(1.0)]),
        (json!({ "initial": peak, "time": { "end": 1 } }), [Some(0.0), Some(3.0)]),
        (json!({ "boundary": held, "reaction": "u*(u-1)", "time": { "end": 1 } }), [Some(0.0), Some(1.0)]),
        (
            json!({ "exact": "sin(pi*t)*sin(pi*x)*sin(2*pi*y)", "time": { "end": 0.8 } }),
            [Some(-1.0), Some(1.0)],
        ),
    ];
    for (changes, expected) in cases {
        let scene = problem(changes.clone()).scene();
        let rounded =
            [scene.least, scene.greatest].map(|bound| bound.map(|value| (value * 1e3).round() / 1e3));
        assert_eq!(rounded, expected, "{changes}");
    }
}

#[test]
fn the_exact_solution_is_sampled_where_it_is_known() {
    let known = problem(json!({ "exact": "x + 10*y*t", "time": { "end": 1 } }));
    assert_eq!(known.sample_exact(&[0.5, 0.25, 1.0, 1.0], 0.5), Some(vec![1.75, 6.0]));
    assert_eq!(problem(json!({})).sample_exact(&[0.5, 0.5], 0.0), None);
}
