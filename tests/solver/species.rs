//! Several species.

use crate::support::{assert_refused, built_in, last, solve, solve_within_bars, unit_box, with};
use serde_json::{Value, json};

#[test]
fn the_bar_covers_what_reaches_the_goal_through_another_species() {
    solve_within_bars(&built_in("oxygen-sag"));
    solve_within_bars(&json!({
        "domain": unit_box(1, 4), "diffusion": 0.1, "time": { "end": 1 }, "reaction": "a*b", "stop": { "tolerance": 1e-5 },
        "species": { "a": { "exact": "1 + t*x" }, "b": { "velocity": "a", "exact": "2 + sin(9*x - 4*t)", "decay": 1 } },
        "goal": { "at": 0.4 },
    }));
}

#[test]
fn uncoupled_species_give_the_answers_of_separate_runs() {
    let base = json!({
        "domain": unit_box(2, 2), "diffusion": 0.1, "source": 1, "boundary": [{ "on": "left", "value": 0 }],
        "probes": [[0.6, 0.3]], "stop": { "maxCycles": 1 },
    });
    let own = [json!({ "velocity": [1, 0], "reaction": "u^2" }), json!({ "decay": 2, "reaction": "u^3" })];
    let together = solve(&with(&base, json!({ "species": { "a": own[0], "b": own[1] } })));
    for (own, (_, species)) in own.into_iter().zip(&together.species) {
        assert!((solve(&with(&base, own)).probes[0] - species.probes[0]).abs() < 1e-9);
    }
}

/// a ⇌ b at this rate in a closed tank, where b rests and is counted in units of `unit`.
fn exchange(rate: f64, unit: f64) -> Value {
    json!({
        "domain": unit_box(2, 2), "time": { "end": 1 }, "parameters": { "r": format!("{rate}*(a^2 - {unit}*b)") },
        "species": {
            "a": { "diffusion": 0.1, "reaction": "r", "initial": "1 + x" },
            "b": { "diffusion": 0, "source": format!("r/{unit}"), "initial": format!("(1 + x)^2/{unit}") },
        },
        "goal": { "of": format!("{unit}*b*x") }, "stop": { "maxCycles": 1 },
    })
}

#[test]
fn a_stiff_exchange_keeps_the_sum_and_needs_no_short_steps() {
    let report = solve(&exchange(1e6, 1.0));
    let [a, b] = [0, 1].map(|index| report.species[index].1.balance.clone().unwrap().stored);
    assert!(a.abs() > 1e-3 && (a + b).abs() < 1e-8, "{a} and {b}");
    assert_eq!(report.cycles[0].steps, 8);
}

#[test]
fn the_unit_of_a_species_changes_nothing() {
    let plain = last(&exchange(3.0, 1.0));
    for unit in [1e-9, 1e9] {
        let scaled = last(&exchange(3.0, unit));
        assert!((scaled.goal.unwrap() - plain.goal.unwrap()).abs() < 1e-8, "{scaled:?} and {plain:?}");
        assert!((scaled.estimate / plain.estimate - 1.0).abs() < 0.02, "{scaled:?} and {plain:?}");
    }
}

#[test]
fn names_that_clash_or_are_misspelt_are_refused() {
    let base = json!({ "domain": unit_box(1, 2), "diffusion": 1, "decay": 1, "parameters": { "k": 1 } });
    for (species, field, mention) in [
        (json!({ "nitrate": {}, "nitrite": { "source": "nitrat" } }), "species.nitrite.source", "nitrate"),
        (json!({ "k": {} }), "species.k", "parameter"),
        (json!({ "sin": {} }), "species.sin", "function"),
        (json!({ "t": {} }), "species.t", "variables"),
        (json!({ "a": {}, "b": { "decay": "a" } }), "species.b.decay", "`reaction`"),
        (json!({ "a": {}, "b": { "decay": 0, "source": "a" } }), "species.b.boundary", "unique"),
        (json!({ "a": { "exact": "x" }, "b": {} }), "species.a.exact", "every species"),
        (json!({}), "species", "1 to 8"),
    ] {
        assert_refused(&with(&base, json!({ "species": species })), field, mention);
    }
}
