//! Computed flows against closed forms, alone and with what they carry.

use crate::support::{each_cycle, effectivity, solve, unit_box, with};
use goalmesh::{Cycle, Error, Phase, Problem, Run, Step, Stopped};
use serde_json::{Value, json};

/// The run must stop on its tolerance, with the true error inside its bar.
#[track_caller]
fn meets(problem: &Value, goal: Value, tolerance: f64) -> Cycle {
    let report = solve(&with(problem, json!({ "goal": goal, "stop": { "tolerance": tolerance } })));
    assert_eq!(report.stopped, Stopped::Tolerance, "{goal}: {:?}", report.message);
    let last = report.cycles.last().unwrap().clone();
    assert!(last.error.unwrap().abs() <= last.error_bar.max(1e-4 * tolerance), "{goal}: {last:?}");
    last
}

/// With K = 1 / (1 + 3x²), the speed is ½ and p = 1 − (x + x³) / 2.
fn seepage(dimension: usize) -> Value {
    json!({
        "domain": unit_box(dimension, 2),
        "flow": {
            "model": "darcy", "conductivity": "1/(1 + 3*x^2)",
            "boundary": [{ "on": "left", "pressure": 1 }, { "on": "right", "pressure": 0 }],
        },
    })
}

/// Kovasznay's flow at Reynolds number 20, with its velocity given all round.
fn kovasznay() -> Value {
    json!({
        "parameters": { "k": "10 - sqrt(100 + 4*pi^2)" },
        "domain": unit_box(2, 4),
        "flow": {
            "model": "navier-stokes", "viscosity": 0.1, "density": 2,
            "boundary": [{ "velocity": ["1 - exp(k*x)*cos(2*pi*y)", "k/(2*pi)*exp(k*x)*sin(2*pi*y)"] }],
        },
    })
}

#[test]
fn darcy_flow_has_its_discharge_and_velocity_in_each_dimension() {
    for dimension in 1..=3 {
        meets(&seepage(dimension), json!({ "type": "discharge", "on": "right", "reference": 0.5 }), 1e-3);
    }
    meets(&seepage(2), json!({ "of": "vx", "at": [0.3, 0.4], "reference": 0.5 }), 1e-3);
}

#[test]
fn a_closed_aquifer_has_a_pressure_of_mean_zero() {
    let problem = json!({ "domain": unit_box(2, 2), "flow": { "model": "darcy", "conductivity": 1, "source": "cos(pi*x)" } });
    meets(&problem, json!({ "of": "p", "at": [0.2, 0.3], "reference": "cos(0.2*pi)/pi^2" }), 1e-5);
}

/// The water's age is u = 2x, which the elements hold exactly. So all of its error is due to the flow.
#[test]
fn the_estimate_needs_the_flows_term() {
    let age = json!({
        "diffusion": 1, "source": 1, "boundary": [{ "on": "left", "value": 0 }, { "on": "right", "flux": 2 }],
        "goal": { "reference": 1 }, "method": { "refine": "uniform" }, "stop": { "maxCycles": 3 },
    });
    let last = solve(&with(&seepage(2), age)).cycles.pop().unwrap();
    let without = (last.estimate - last.estimate_flow.unwrap()) / last.error.unwrap();
    assert!((effectivity(&last) - 1.0).abs() < 0.2 && without.abs() < 0.5, "{last:?}");
}

/// u = sin(t − 2x) travels with the speed ½.
#[test]
fn unsteady_transport_rides_on_a_steady_flow() {
    let wave = json!({
        "diffusion": 0, "time": { "end": 1, "steps": 4 }, "initial": "sin(-2*x)",
        "boundary": [{ "on": "left", "value": "sin(t)" }],
    });
    let problem = with(&seepage(1), wave);
    meets(&problem, json!({ "at": [0.7], "reference": "sin(-0.4)" }), 1e-4);
    meets(&problem, json!({ "of": "u*vx", "reference": 0 }), 1e-4);
    meets(&problem, json!({ "type": "discharge", "on": "right", "reference": 0.5 }), 1e-6);
}

#[test]
fn kovasznay_flow_has_its_velocity_and_its_pressure_of_mean_zero() {
    meets(&kovasznay(), json!({ "of": "vx^2", "reference": "1 + (exp(2*k) - 1)/(4*k)" }), 1e-3);
    meets(&kovasznay(), json!({ "of": "p", "where": "x < 0.5", "reference": "(exp(k) - 1)^2/(4*k)" }), 1e-3);
}

/// Hagen and Poiseuille: Q = π R⁴ Δp / (8 μ L), and the wall bears π R² Δp.
#[test]
fn a_pipe_has_the_discharge_and_the_drag_of_poiseuille() {
    let pipe = json!({
        "domain": { "box": [[0, 0], [1, 2]], "cells": [2, 2], "symmetry": "axial" },
        "flow": {
            "model": "stokes", "viscosity": 0.5,
            "boundary": [{ "on": "bottom", "pressure": 3 }, { "on": "top", "pressure": 1 }],
        },
    });
    meets(&pipe, json!({ "type": "discharge", "on": "top", "reference": "pi/4" }), 1e-5);
    meets(&pipe, json!({ "type": "force", "on": "right", "direction": [0, 1], "reference": "2*pi" }), 1e-5);
    let goal = json!({ "goal": { "of": "p" }, "stop": { "maxCycles": 1 } });
    each_cycle(&with(&pipe, goal), |run, cycle| {
        let frame = run.frame(0).unwrap();
        for (node, point) in frame.points.chunks_exact(2).enumerate() {
            let speed = (1.0 - point[0] * point[0]) / 2.0;
            assert!(
                (frame.velocity[2 * node + 1] - speed).abs() + (frame.solution[node] - speed).abs() < 1e-7
            );
            assert!((frame.pressure[node] - 3.0 + point[1]).abs() < 1e-7);
        }
        assert!((cycle.max - 0.5).abs() < 1e-7);
    });
}

/// In a channel with the profile 4y(1 − y), p = 8μ(1 − x). No vertex ever lies at 0.3.
#[test]
fn a_part_of_the_boundary_may_end_inside_a_facet() {
    let channel = |inlet: Value| {
        json!({
            "domain": unit_box(2, 2), "method": { "degree": 2 },
            "flow": { "model": "stokes", "viscosity": 1, "boundary": [inlet, { "on": "right", "pressure": 0 }] },
        })
    };
    let smooth = channel(json!({ "on": "left", "velocity": ["4*y*(1 - y)", 0] }));
    let force =
        json!({ "type": "force", "on": "top", "where": "x < 0.3", "direction": [0, 1], "reference": 2.04 });
    meets(&smooth, force, 3e-2);
    meets(
        &smooth,
        json!({ "type": "discharge", "on": "right", "where": "y < 0.3", "reference": 0.144 }),
        1e-6,
    );
    let jet = channel(json!({ "on": "left", "where": "y < 0.3", "velocity": ["y", 0] }));
    meets(&jet, json!({ "type": "discharge", "on": "right", "reference": 0.045 }), 3e-3);
    meets(&jet, json!({ "type": "discharge", "on": "left", "reference": -0.045 }), 3e-3);
    let profile = json!(["(y - 0.41)*(0.53 - y)/0.0036", 0]);
    let nozzle = channel(json!({ "on": "left", "where": "y > 0.41 && y < 0.53", "velocity": profile }));
    meets(&nozzle, json!({ "type": "discharge", "on": "right", "reference": 0.08 }), 1e-4);
}

#[test]
fn water_at_rest_has_the_hydrostatic_pressure() {
    let flow = json!({ "model": "navier-stokes", "viscosity": 1e-3, "density": 1000, "force": [0, -9810] });
    let goal = json!({ "of": "p", "at": [0.3, 0.2], "reference": "9810*0.3" });
    meets(&json!({ "domain": unit_box(2, 2), "flow": flow }), goal, 1e-3);
}

/// v = (1/r, 0) between slipping plates has no viscous force, so p = c − 1/(2r²) by Bernoulli's law.
#[test]
fn a_radial_flow_obeys_bernoulli() {
    let problem = json!({
        "domain": { "box": [[1, 0], [2, 1]], "cells": [2, 2], "symmetry": "axial" },
        "flow": {
            "model": "navier-stokes", "viscosity": 1,
            "boundary": [{ "on": ["bottom", "top"], "slip": true }, { "velocity": ["1/x", 0] }],
        },
    });
    meets(&problem, json!({ "of": "p", "at": [1.3, 0.4], "reference": "log(2)/3 - 0.5/1.3^2" }), 1e-3);
}

/// Between a hot and a cold plate, u = −x drives the flow vy = Ra (x³ − x) / 6, and that carries no heat across.
#[test]
fn buoyancy_drives_the_flow_in_a_slot() {
    let slot = json!({
        "domain": { "box": [[-1, 0], [1, 1]], "cells": [4, 3], "periodic": ["y"] },
        "flow": { "model": "navier-stokes", "viscosity": 1, "force": [0, "-6*u"] },
        "diffusion": 1, "boundary": [{ "value": "x" }],
    });
    meets(&slot, json!({ "of": "vy*u", "reference": "-4/15" }), 1e-4);
}

fn driven_cavity(reynolds: f64) -> Value {
    json!({
        "domain": { "box": [[0, 0], [1, 1]] },
        "flow": { "model": "navier-stokes", "viscosity": 1.0 / reynolds, "boundary": [{ "on": "top", "velocity": [1, 0] }] },
        "goal": { "of": "vx", "at": [0.5, 0.1719] },
    })
}

/// `docs/flow.md` names the sources of the two values.
#[test]
fn fast_flows_in_cavities_are_reached_from_rest() {
    meets(&driven_cavity(1000.0), json!({ "reference": -0.3885691 }), 1e-3);
    let heated = json!({
        "domain": { "box": [[0, 0], [1, 1]] },
        "flow": { "model": "navier-stokes", "viscosity": 0.71, "force": [0, "0.71e6*u"] },
        "diffusion": 1, "boundary": [{ "on": "left", "value": 1 }, { "on": "right", "value": 0 }],
    });
    meets(&heated, json!({ "type": "flux", "on": "left", "reference": 8.8252 }), 5e-3);
}

#[test]
fn a_flow_that_is_too_fast_fails_step_by_step_with_the_reynolds_number_reached() {
    let first_mesh = json!({ "domain": { "cells": [16, 16] }, "method": { "degree": 2 } });
    let mut run = Run::new(Problem::parse(with(&driven_cavity(1e7), first_mesh).to_string()).unwrap());
    let mut steps = 0;
    while let Step::Progress(progress) = run.step().unwrap() {
        assert_eq!(progress.phase, Phase::Primal);
        steps += 1;
    }
    let message = run.report().message.unwrap();
    let after = message.split_once("Reynolds number is ").expect(&message).1;
    let reached: f64 = after.split(',').next().unwrap().parse().unwrap();
    assert!((1e3..1e6).contains(&reached) && (10..250).contains(&steps), "{steps}: {message}");
}

/// Between slipping walls, a layer at rest is unstable beyond Ra = 8π⁴. At rest it would conduct a flux of 1.
#[test]
fn a_disturbed_layer_that_is_heated_from_below_turns_over() {
    let layer = json!({
        "domain": { "box": [[0, 0], [1, 1]] },
        "flow": { "model": "stokes", "viscosity": 1, "force": [0, "1e4*u"], "boundary": [{ "slip": true }] },
        "diffusion": 1, "initial": "1 - y + 0.1*cos(pi*x)*sin(pi*y)",
        "boundary": [{ "on": "bottom", "value": 1 }, { "on": "top", "value": 0 }],
    });
    meets(&layer, json!({ "type": "flux", "on": "bottom", "reference": 4.884409 }), 1e-3);
}

/// The walls hold the ends of the inlet, so less enters than is given, by a share of the cells' size.
#[test]
fn the_estimate_sees_all_that_the_corners_take_from_a_uniform_inflow() {
    let channel = json!({
        "domain": unit_box(2, 2),
        "flow": {
            "model": "stokes", "viscosity": 1,
            "boundary": [{ "on": "left", "velocity": [1, 0] }, { "on": "right", "pressure": 0 }],
        },
    });
    let last = meets(&channel, json!({ "type": "discharge", "on": "right", "reference": 1 }), 1e-2);
    assert!((effectivity(&last) - 1.0).abs() < 0.1, "{last:?}");
}

/// v = (1 + y, 0) carries u = exp(−x) through a square whose top and bottom are walls.
#[test]
fn conservative_transport_on_a_darcy_flow_keeps_its_mass_within_the_walls() {
    let problem = json!({
        "domain": unit_box(2, 4),
        "flow": {
            "model": "darcy", "conductivity": "(1 + x)*(1 + y)",
            "boundary": [{ "on": "left", "pressure": "log(2)" }, { "on": "right", "pressure": 0 }],
        },
        "form": "conservative", "diffusion": 0, "decay": 1, "source": "-y*exp(-x)",
        "boundary": [{ "on": "left", "value": 1 }],
        "goal": { "reference": "1 - exp(-1)" }, "stop": { "tolerance": 1e-5, "maxDofs": 5000 },
    });
    let report = solve(&problem);
    let last = report.cycles.last().unwrap();
    assert!(report.stopped == Stopped::Tolerance && last.error.unwrap().abs() <= last.error_bar, "{last:?}");
    let balance = serde_json::to_value(&report.balance).unwrap();
    assert!(
        balance["residual"].as_f64().unwrap().abs() < 1e-8 && balance["boundaries"]["top"] == 0.0,
        "{balance}"
    );
}

#[test]
fn a_flow_that_cannot_be_computed_is_refused_by_its_field() {
    let (darcy, viscous) = (seepage(2), kovasznay());
    let flow = |fields: Value| json!({ "flow": fields });
    let refusals = [
        (&darcy, json!({ "velocity": [1, 0], "diffusion": 1 }), "velocity"),
        (&darcy, json!({ "parameters": { "p": 1 } }), "parameters.p"),
        (&darcy, json!({ "decay": 1 }), "decay"),
        (&darcy, json!({ "goal": { "of": null } }), "goal"),
        (&darcy, json!({ "goal": { "of": "u" } }), "goal.of"),
        (&darcy, json!({ "goal": { "type": "flux" } }), "goal.of"),
        (&darcy, json!({ "goal": { "type": "force", "of": null, "direction": [1, 0] } }), "goal.type"),
        (&darcy, json!({ "diffusion": 1, "exact": "x" }), "exact"),
        (&darcy, flow(json!({ "conductivity": 0 })), "flow.conductivity"),
        (&darcy, flow(json!({ "conductivity": "1 + p" })), "flow.conductivity"),
        (&darcy, flow(json!({ "viscosity": 1 })), "flow.viscosity"),
        (&darcy, flow(json!({ "boundary": [{ "on": "left", "flux": 1 }] })), "flow.boundary"),
        (&darcy, flow(json!({ "boundary": [{ "slip": true }] })), "flow.boundary[0]"),
        (&viscous, flow(json!({ "viscosity": null })), "flow.viscosity"),
        (&viscous, flow(json!({ "boundary": [{ "on": "left", "velocity": [1, 0] }] })), "flow.boundary"),
        (&viscous, flow(json!({ "boundary": [{ "pressure": 0 }] })), "flow.boundary"),
        (&viscous, json!({ "domain": unit_box(3, 1) }), "flow.model"),
        (&viscous, json!({ "method": { "degree": 1 } }), "method.degree"),
        (
            &viscous,
            json!({ "diffusion": 1, "time": { "end": 1 }, "flow": { "force": [0, "u"] } }),
            "flow.force[1]",
        ),
    ];
    for (base, change, expected) in refusals {
        let file = with(&with(base, json!({ "goal": { "of": "p" } })), change);
        let refusal = Problem::parse(file.to_string()).err();
        assert!(
            matches!(&refusal, Some(Error::Input { field, .. }) if field == expected),
            "{file}: {refusal:?}"
        );
    }
}
