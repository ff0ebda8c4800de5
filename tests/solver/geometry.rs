//! Curved cells, regions, symmetry and periodic boxes, against closed forms.

use crate::support::{built_in, each_cycle, effectivity, last, solve, with};
use goalmesh::Stopped;
use serde_json::{Value, json};

/// The order of the L² error from the first mesh to its uniform refinement, and the last cycle's effectivity.
fn order(problem: &Value, degree: usize) -> (f64, f64) {
    let changes = json!({ "method": { "degree": degree, "refine": "uniform" }, "stop": { "maxCycles": 3 } });
    let cycles = solve(&with(problem, changes)).cycles;
    ((cycles[1].l2_error.unwrap() / cycles[2].l2_error.unwrap()).log2(), effectivity(&cycles[2]))
}

#[track_caller]
fn assert_full_order(problem: &Value, degrees: &[usize]) {
    for &degree in degrees {
        let (order, effectivity) = order(problem, degree);
        assert!((order - (degree + 1) as f64).abs() < 0.25, "P{degree} has order {order}");
        assert!((effectivity - 1.0).abs() < 0.1, "P{degree} has effectivity {effectivity}");
    }
}

#[track_caller]
fn assert_within_bar(problem: &Value) {
    let report = solve(problem);
    let cycle = report.cycles.last().unwrap();
    assert_eq!(report.stopped, Stopped::Tolerance, "{problem}");
    assert!(cycle.error.unwrap().abs() <= cycle.error_bar, "{cycle:?} of {problem}");
}

#[test]
fn curved_cells_keep_the_order_of_every_degree() {
    // The conditions hold on the true circle only, so a polygon would stall at order 2.
    let disc = json!({
        "domain": { "outline": { "circle": [0, 0], "radius": 1 }, "curved": true, "size": 1 },
        "diffusion": 1, "velocity": ["-y", "x + 0.5"], "exact": "(1 - x^2 - y^2)*exp(x + y/2)",
        "boundary": [{ "value": 0 }], "goal": { "type": "l2-error" },
    });
    assert_full_order(&disc, &[1, 2, 3, 4]);
    assert_full_order(
        &with(&disc, json!({ "boundary": [{ "transfer": 2, "ambient": "-exp(x + y/2)" }] })),
        &[3],
    );
}

#[test]
fn no_order_is_lost_at_the_axis_or_the_centre() {
    let ball = json!({
        "domain": { "box": [[0], [1]], "cells": [4], "symmetry": "spherical" },
        "diffusion": 1, "exact": "exp(-x^2)", "source": "(6 - 4*x^2)*exp(-x^2)", "goal": { "type": "l2-error" },
    });
    assert_full_order(&ball, &[1, 2, 3]);
    let rod = json!({
        "domain": { "box": [[0, 0], [1, 1]], "cells": [2, 2], "symmetry": "axial" },
        "diffusion": 1, "velocity": [0, "1 - x^2"], "exact": "cos(2*x)*exp(y)", "goal": { "type": "l2-error" },
    });
    assert_full_order(&rod, &[1, 2, 3]);
}

#[test]
fn integrals_and_fluxes_are_those_of_the_whole_body() {
    // A unit source leaves through the surface, and raises the centre by 1/6 or 1/4.
    for (symmetry, volume, centre) in [("spherical", "4*pi/3", "1/6"), ("axial", "pi", "1/4")] {
        let body = json!({
            "domain": { "box": [[0], [1]], "symmetry": symmetry }, "diffusion": 1, "source": 1,
            "boundary": [{ "value": 0 }], "stop": { "maxCycles": 1 },
        });
        for goal in [
            json!({ "type": "flux", "reference": format!("-{volume}") }),
            json!({ "of": "u + x^2*CENTRE".replace("CENTRE", centre), "reference": format!("{volume}*{centre}") }),
            json!({ "at": [0], "reference": centre }),
            json!({ "at": [0], "radius": 1, "reference": if symmetry == "axial" { "1/8" } else { "1/15" } }),
        ] {
            let error = last(&with(&body, json!({ "goal": goal }))).error.unwrap();
            assert!(error.abs() < 1e-7, "{symmetry}, {goal}: {error}");
        }
    }
}

#[test]
fn a_thin_layer_of_great_contrast_is_exact_in_every_dimension() {
    for dimension in 1..=3 {
        let corner = |x: f64, rest: f64| [x, rest, rest][..dimension].to_vec();
        let wall = last(&json!({
            "domain": {
                "box": [corner(0.0, 0.0), corner(1.0, 1.0)], "cells": [2],
                "regions": [{ "box": [corner(0.3, -1.0), corner(0.3001, 2.0)], "name": "Thin foil" }],
            },
            "diffusion": "if(inside('thin foil'), 1e-6, 1)", "boundary": [{ "on": "left", "value": 1 }, { "on": "right", "value": 0 }],
            "goal": { "type": "flux", "on": "left", "reference": "1/(0.9999 + 100)" }, "stop": { "maxCycles": 1 },
        }));
        assert!(wall.error.unwrap().abs() < 1e-9 && wall.error_bar < 1e-7, "{wall:?}");
    }
}

#[test]
fn stretched_cells_follow_true_circles_and_regions() {
    assert_within_bar(&built_in("lagged-pipe"));
    // A layer a thousandth thick round a disc; the flux is 2π I₁(k)/(k I₀(k)) for k = 1000.
    assert_within_bar(&json!({
        "domain": { "outline": { "circle": [0, 0], "radius": 1 }, "curved": true }, "diffusion": 1e-6, "decay": 1,
        "boundary": [{ "value": 1 }], "goal": { "type": "flux", "reference": "2*pi*1e-3*(1 - 5e-4 - 1.25e-7)" },
        "stop": { "tolerance": 1e-7 },
    }));
}

#[test]
fn the_groups_of_a_gmsh_mesh_are_regions() {
    let plate = last(&json!({
        "domain": { "gmsh": "plate-4.1.msh" }, "diffusion": "1 + 3*inside('left half')", "stop": { "maxCycles": 1 },
        "boundary": [{ "where": "x == 0 or x == 2", "value": "x" }], "goal": { "where": "inside(22)", "reference": 0.2 },
    }));
    assert!(plate.error.unwrap().abs() < 1e-9, "{plate:?}");
}

#[test]
fn a_periodic_box_has_no_seam() {
    for dimension in 1..=3 {
        let wave = json!({
            "domain": { "box": [vec![0; dimension], vec![1; dimension]], "cells": [3], "periodic": &["x", "y", "z"][..dimension] },
            "diffusion": 0.1, "decay": 1, "velocity": &[1.0, 0.4, -0.3][..dimension],
            "exact": "sin(2*pi*(x + LAST) + 1)".replace("LAST", ["0", "y", "z"][dimension - 1]),
            "goal": { "type": "l2-error" }, "stop": { "tolerance": ([1e-6, 3e-3, 0.08][dimension - 1]) },
        });
        // Zero flux through the sides, or a seam that does not match, would leave an error of order 1.
        let report = solve(&wave);
        assert_eq!(report.stopped, Stopped::Tolerance, "in {dimension}D");
    }
}

#[test]
fn a_closed_curved_vessel_keeps_its_content_while_the_mesh_changes() {
    let vessel = json!({
        "domain": { "outline": { "circle": [0, 0], "radius": 1 }, "curved": true, "size": 1 }, "diffusion": 0.1,
        "initial": "x > 0.5", "time": { "end": 1, "steps": 2 }, "goal": { "reference": "pi/3 - sqrt(3)/4" },
        "method": { "degree": 1, "refine": "residual" }, "stop": { "maxCycles": 3 },
    });
    each_cycle(&vessel, |run, cycle| {
        assert!(cycle.error.unwrap().abs() < 1e-6, "{cycle:?}");
        let frame = run.frame(0).unwrap();
        let on_rim =
            frame.points.chunks_exact(2).filter(|point| (point[0].hypot(point[1]) - 1.0).abs() < 1e-14);
        assert!(frame.curved && frame.degree == 2 && on_rim.count() >= 32);
    });
}
