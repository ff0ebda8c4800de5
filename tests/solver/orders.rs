//! Rates of convergence in the mesh size and the time step, and the estimate's accuracy along the way.

use crate::support::{effectivity, last, solve, unit_box, with};
use serde_json::{Value, json};

fn smooth(dimension: usize, cells: usize) -> Value {
    let exact = ["sin(2*x + 0.5)", "sin(2*x + 0.5)*exp(y)", "sin(2*x + 0.5)*exp(y - z)"][dimension - 1];
    json!({
        "domain": unit_box(dimension, cells), "diffusion": 0.5, "velocity": &[1.0, 0.5, -0.3][..dimension], "decay": 1,
        "exact": exact, "stop": { "maxCycles": 1 },
    })
}

#[test]
fn the_l2_error_falls_with_order_p_plus_one() {
    for (dimension, degrees, cells) in [(1, 4, 4), (2, 4, 4), (3, 2, 3)] {
        for degree in 1..=degrees {
            let error = |cells| {
                last(&with(&smooth(dimension, cells), json!({ "method": { "degree": degree } })))
                    .l2_error
                    .unwrap()
            };
            let order = (error(cells) / error(2 * cells)).log2();
            assert!(
                (order - f64::from(degree + 1)).abs() < 0.25,
                "P{degree} in {dimension}D has order {order}"
            );
        }
    }
}

#[test]
fn the_goal_at_the_end_time_has_order_2r_plus_one() {
    // u is linear in space, so only the time error is left.
    for dimension in 1..=3 {
        for time_degree in 0..=2 {
            let cycle = |steps: usize| {
                last(&json!({
                    "domain": unit_box(dimension, 2), "diffusion": 1e-3, "decay": 2, "initial": 1, "source": "cos(3*t)",
                    "time": { "end": 1, "steps": steps }, "method": { "degree": 1, "timeDegree": time_degree }, "stop": { "maxCycles": 1 },
                    "goal": { "type": "integral", "reference": "(11*exp(-2) + 2*cos(3) + 3*sin(3))/13" },
                }))
            };
            let [coarse, fine] = [cycle(8), cycle(16)];
            let order = (coarse.error.unwrap() / fine.error.unwrap()).log2();
            assert!(
                (order - f64::from(2 * time_degree + 1)).abs() < 0.2,
                "dG({time_degree}) has order {order}"
            );
            assert!(
                (effectivity(&fine) - 1.0).abs() < 0.05,
                "dG({time_degree}) has effectivity {}",
                effectivity(&fine)
            );
            assert!(fine.estimate_space.abs() < 0.01 * fine.estimate_time.abs());
        }
    }
}

#[test]
fn uniform_refinement_halves_cells_and_steps() {
    let changes = json!({
        "exact": "sin(2*x + t)*exp(y)", "time": { "end": 1, "steps": 2 },
        "method": { "degree": 1, "timeDegree": 1, "refine": "uniform" }, "stop": { "maxCycles": 4 },
    });
    let cycles = solve(&with(&smooth(2, 2), changes)).cycles;
    let sizes: Vec<_> = cycles.iter().map(|cycle| (cycle.dofs, cycle.steps)).collect();
    assert_eq!(sizes, [(13, 2), (41, 4), (145, 8), (545, 16)]);
    let order = (cycles[2].l2_error.unwrap() / cycles[3].l2_error.unwrap()).log2();
    assert!((order - 2.0).abs() < 0.15, "order {order}");
}

#[test]
fn every_variant_of_the_estimate_is_accurate_on_a_smooth_problem() {
    let steady = json!({ "exact": "sin(pi*x)*sin(pi*y) + x*y^2", "method": { "degree": 1 } });
    let unsteady = json!({ "exact": "sin(pi*x)*sin(pi*y)*exp(t)", "time": { "end": 0.5, "steps": 8 }, "method": { "degree": 1, "timeDegree": 0 } });
    let variants = [
        (json!({}), 0.03),
        (json!({ "dual": "stabilize-first" }), 0.03),
        (json!({ "estimate": "two-sided" }), 0.03),
        (json!({ "weights": "interpolated" }), 0.2),
        (json!({ "weights": "interpolated", "estimate": "two-sided" }), 0.2),
    ];
    for (method, band) in variants {
        for kind in [&steady, &unsteady] {
            let cycle = last(&with(&with(&smooth(2, 10), kind.clone()), json!({ "method": method })));
            assert!((effectivity(&cycle) - 1.0).abs() < band, "{method} on {kind}: {}", effectivity(&cycle));
        }
    }
}

#[test]
fn the_remainder_of_a_nonlinear_goal_is_kept() {
    // With no diffusion the goal ∫ (u − ū)² has no first-order term at ū = u_h.
    let problem = json!({
        "domain": unit_box(1, 4), "diffusion": 0, "decay": 1, "source": "x^2", "method": { "degree": 1 }, "stop": { "maxCycles": 1 },
        "goal": { "type": "integral", "of": "u^2", "reference": 0.2 },
    });
    assert!((effectivity(&last(&problem)) - 1.0).abs() < 1e-3);
}

#[test]
fn a_flux_does_not_depend_on_the_weights_that_estimate_its_error() {
    // u = x²(1 + t) is held exactly, and lets 2(1 + t) in on the right.
    for (when, flux) in [("end", 4.0), ("all", 3.0)] {
        for weights in ["higher-order", "interpolated"] {
            let cycle = last(&json!({
                "domain": unit_box(1, 4), "diffusion": 1, "exact": "x^2*(1 + t)", "time": { "end": 1, "steps": 3 },
                "goal": { "type": "flux", "on": "right", "when": when }, "method": { "weights": weights },
                "stop": { "maxCycles": 1 },
            }));
            assert!((cycle.goal.unwrap() - flux).abs() < 1e-9, "{when}, {weights}: {:?}", cycle.goal);
        }
    }
}
