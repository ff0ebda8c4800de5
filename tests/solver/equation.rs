//! The terms beyond the paper's equation: their rates of convergence, and the estimate's accuracy with them.

use crate::support::{assert_refused, effectivity, last, problem, solve_within_bars, unit_box, with};
use serde_json::{Value, json};

/// Halving cells and steps cuts the goal's error by at least 2^order, and the estimate is then within a tenth of it.
#[track_caller]
fn converges(base: &Value, dimension: usize, cells: usize, order: f64) {
    let cycle = |cells: usize| {
        let mut changes = json!({ "domain": unit_box(dimension, cells), "stop": { "maxCycles": 1 } });
        if base.get("time").is_some() {
            changes["time"] = json!({ "steps": cells });
        }
        last(&with(base, changes))
    };
    let [coarse, fine] = [cycle(cells), cycle(2 * cells)];
    let found = (coarse.error.unwrap() / fine.error.unwrap()).abs().log2();
    assert!(found > order - 0.3, "order {found} for {base}");
    assert!((effectivity(&fine) - 1.0).abs() < 0.1, "effectivity {} for {base}", effectivity(&fine));
}

#[test]
fn steady_terms_converge_with_a_sharp_estimate() {
    let base = json!({
        "diffusion": 0.5, "velocity": ["1 + x", "0.5*y"], "exact": "1 + sin(2*x + 0.5)*exp(y)/3", "method": { "degree": 1 },
    });
    for term in [
        json!({ "form": "conservative" }),
        json!({ "diffusion": [["0.5 + x", 0.2], [0.2, 0.3]] }),
        json!({ "diffusion": [0.5, "0.2 + y"], "goal": { "type": "mean", "where": "x < 0.5" } }),
        json!({ "diffusion": null, "dispersivity": { "longitudinal": 0.5, "transverse": 0.2 } }),
        json!({ "diffusion": "0.2*exp(u)", "goal": { "type": "mean", "of": "u^2" } }),
        json!({ "form": "conservative", "velocity": ["u/2", "u^2/9"] }),
    ] {
        converges(&with(&base, term), 2, 4, 2.0);
    }
}

#[test]
fn storage_converges_with_a_sharp_estimate() {
    let base = json!({
        "diffusion": 0.1, "velocity": 1, "exact": "2 + sin(2*x + 3*t)", "time": { "end": 1 },
        "boundary": [{ "on": "left", "flux": "-0.2*cos(3*t)" }, { "flux": "0.2*cos(2 + 3*t)" }],
    });
    for term in [
        json!({ "capacity": 3 }),
        json!({ "capacity": "1 + x^2", "form": "conservative" }),
        json!({ "storage": "u + 4*u^2/(1 + u)" }),
    ] {
        converges(&with(&base, term), 1, 8, 3.0);
    }
}

#[test]
fn boundary_laws_and_both_fluxes_hold_in_either_form() {
    // For u = eˣ, ε u′ − bu is −eˣ.
    let base =
        json!({ "diffusion": 2, "velocity": 3, "decay": 9, "exact": "exp(x)", "method": { "degree": 1 } });
    let (inlet, given) = (json!({ "on": "left", "inflow": "1/3" }), json!({ "value": "exp(x)" }));
    for form in ["advective", "conservative"] {
        for (boundary, goal) in [
            (json!([inlet, given]), json!({ "type": "flux", "on": "right" })),
            (json!([inlet, given]), json!({ "type": "flux", "on": "right", "total": true })),
            (json!([inlet, { "flux": "2*u^2/e" }]), json!({ "at": 1, "of": "u^2" })),
            (json!([{ "on": "right", "totalFlux": "-e" }, given]), json!({ "type": "integral" })),
        ] {
            converges(&with(&base, json!({ "form": form, "boundary": boundary, "goal": goal })), 1, 16, 2.0);
        }
    }
}

#[test]
fn a_point_source_gives_greens_function() {
    let base = json!({
        "diffusion": 1, "decay": 1, "pointSources": [{ "at": 0.25, "rate": 3 }], "boundary": [{ "value": 0 }],
        "goal": { "at": 0.75, "reference": "3*sinh(0.25)^2/sinh(1)" }, "method": { "degree": 1 },
    });
    converges(&base, 1, 4, 2.0);
}

fn square(changes: Value) -> Value {
    with(
        &json!({ "domain": unit_box(2, 2), "diffusion": 1, "boundary": [{ "on": "left", "value": 1 }] }),
        changes,
    )
}

#[test]
fn unsound_terms_are_refused_with_the_field() {
    let time = json!({ "end": 1 });
    for (changes, field, mention) in [
        (json!({ "diffusion": [[1, 2], [2, 1]] }), "diffusion", "semidefinite"),
        (json!({ "diffusion": [[1, 0.2], [0.1, 1]] }), "diffusion", "symmetric"),
        (json!({ "diffusion": [1, 1, 1] }), "diffusion", "2 rows of 2"),
        (json!({ "diffusion": null }), "diffusion", "is missing"),
        (json!({ "dispersivity": { "longitudinal": -1 } }), "dispersivity.longitudinal", "negative"),
        (json!({ "capacity": "x - 0.5", "time": time }), "capacity", "positive"),
        (json!({ "capacity": "x > 0.5", "time": time }), "capacity", "positive"),
        (json!({ "storage": "1 - u", "time": time }), "storage", "rise"),
        (json!({ "storage": "u - u^2", "time": time }), "storage", "rise"),
        (json!({ "storage": "u + (u > 0.5)", "time": time }), "storage", "jump"),
        (json!({ "storage": "u", "capacity": 1, "time": time }), "storage", "capacity"),
        (
            json!({ "capacity": 2, "time": time, "method": { "estimate": "two-sided" } }),
            "method.estimate",
            "capacity",
        ),
        (json!({ "pointSources": [{ "at": [2, 2], "rate": 1 }] }), "pointSources[0].at", "outside"),
        (
            json!({ "pointSources": [{ "at": [1, 1], "rate": 1 }], "goal": { "at": [1, 1] } }),
            "goal.at",
            "infinite",
        ),
        (json!({ "bounds": [0, 0.5] }), "boundary[0].value", "bound 0.5 by 0.5"),
        (json!({ "bounds": [0, null], "initial": "x - 0.5", "time": time }), "initial", "`bounds`"),
        (json!({ "bounds": [1, 0] }), "bounds", "[low, high]"),
        (json!({ "velocity": [1, 0], "boundary": [{ "totalFlux": 0 }] }), "boundary", "unique"),
    ] {
        assert_refused(&square(changes), field, mention);
    }
}

#[test]
fn a_flow_through_an_island_and_a_diffusive_flux_at_an_outlet_are_pointed_out() {
    let warnings = |changes| problem(&square(changes)).description().warnings.join(" ");
    let island = json!({
        "box": null, "cells": null, "outline": { "box": [[0, 0], [1, 1]], "name": "bank" },
        "holes": [{ "circle": [0.5, 0.5], "radius": 0.2, "sides": 8, "name": "island" }],
    });
    let river =
        json!({ "domain": island, "velocity": [1, 0], "boundary": [{ "where": "x == 0", "value": 1 }] });
    assert!(warnings(river.clone()).contains("totalFlux"));
    let walls = json!([{ "where": "x == 0", "value": 1 }, { "on": "island", "totalFlux": 0 }]);
    assert_eq!(warnings(with(&river, json!({ "boundary": walls }))), "");

    let outlet = json!({ "velocity": [1, 0], "goal": { "type": "flux", "on": "right" } });
    assert!(warnings(outlet.clone()).contains("\"total\": true"));
    assert_eq!(warnings(with(&outlet, json!({ "goal": { "total": true } }))), "");
}

#[test]
fn shock_capturing_in_time_keeps_the_bar_true() {
    solve_within_bars(&json!({
        "domain": unit_box(2, 4), "diffusion": 1e-4, "velocity": [1, 0.2], "exact": "tanh(8*(y - 0.2*x - 0.4))*exp(-t)",
        "time": { "end": 0.3, "steps": 2 }, "method": { "stabilization": "shock-capturing", "degree": 1 },
        "goal": { "of": "u*y" }, "stop": { "tolerance": 3e-3 },
    }));
}
