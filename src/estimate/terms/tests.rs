//! Each term alone, on a problem where what the weighted residual misses is known.

use super::{
    Term, boundary_values::BoundaryValues, diffusion_jump::DiffusionJump, fixed_rule::FixedRule,
    goal_remainder::GoalRemainder, mixing::Mixing, nonlinear_storage::NonlinearStorage,
    quadrature::DataQuadrature, split_facet::SplitFacet,
};
use crate::adapt::{Adaptation, Stage, Task};
use crate::budget::Budget;
use crate::estimate::Sweep;
use crate::goal::Target;
use crate::testing::{formula, task, unit_box};
use serde_json::{Value, json};
use std::rc::Rc;

#[derive(Debug, Default)]
struct Effect {
    /// J(u) − J(u_h), less the estimate without any term.
    missed: f64,
    /// What the term adds to the estimate, and to the bound.
    signed: f64,
    bound: f64,
}

/// J(u_h), the estimate and the bound of the first cycle, with only these terms.
fn first_cycle(task: &Task, terms: Vec<Box<dyn Term>>) -> [f64; 3] {
    let mut adaptation = Adaptation::new(task, None, Rc::new(Budget::unlimited())).unwrap();
    while !matches!(adaptation.stage, Stage::Dual(_)) {
        adaptation.step().unwrap();
    }
    let Adaptation { model, timeline, .. } = &mut adaptation;
    let target = Target::new(&task.goals[0], &task.law).unwrap();
    let mut sweep = Sweep::new(model, &target);
    sweep.terms = terms;
    let [mut value, mut estimate, mut bound, mut deferred] = [0.0; 4];
    for index in (0..timeline.slabs.len()).rev() {
        let slab =
            timeline.with_slab(model, index, true, |solved| sweep.step(model, &target, solved)).unwrap();
        value += slab.value;
        estimate += slab.indicators.space.iter().sum::<f64>() + slab.indicators.time;
        bound += slab.bounds.iter().sum::<f64>();
        deferred += slab.deferred.iter().map(|own| own.cells.iter().sum::<f64>() + own.step).sum::<f64>();
    }
    [value, estimate, bound + deferred * sweep.finish().iter().sum::<f64>()]
}

/// `goal` is J(u).
fn effect(term: impl Term + 'static, task: &Task, goal: f64) -> Effect {
    let ([value, plain, _], [_, estimate, bound]) =
        (first_cycle(task, Vec::new()), first_cycle(task, vec![Box::new(term)]));
    Effect { missed: goal - value - plain, signed: estimate - plain, bound }
}

/// One cycle on the unit box, with linear elements unless the description says otherwise.
fn on_box<const D: usize>(cells: usize, mut description: Value) -> Task {
    description["domain"] = unit_box(D, cells);
    description["stop"] = json!({ "maxCycles": 1 });
    description["method"]["degree"] = json!(description["method"]["degree"].as_u64().unwrap_or(1));
    task(&description)
}

/// The term is what is missed, to this share.
#[track_caller]
fn assert_completes(effect: &Effect, share: f64) {
    assert!((effect.signed / effect.missed - 1.0).abs() < share && effect.bound == 0.0, "{effect:?}");
}

/// The term bounds what is missed, and is at most this many times as large.
#[track_caller]
fn assert_bounds(effect: &Effect, factor: f64) {
    let ratio = effect.bound / effect.missed.abs();
    assert!((0.999..factor).contains(&ratio) && effect.signed == 0.0, "{effect:?}");
}

/// With z = x (1 − x), the term is −∫ (g − g_h) ∂z/∂n = −h²/6 for g = y², and J(u) = ∫ g.
#[test]
fn boundary_values_add_their_interpolation_error() {
    let description = json!({
        "diffusion": 1, "boundary": [{ "on": "left", "value": "y^2" }, { "on": "right", "value": 0 }],
        "goal": { "of": "2*u" },
    });
    let effect = effect(BoundaryValues, &on_box::<2>(2, description), 1.0 / 3.0);
    assert!((effect.signed + 1.0 / 24.0).abs() < 1e-6, "{effect:?}");
    assert_completes(&effect, 1e-4);
}

/// The enriched solution is u = x (1 − x) itself, and the dual is of a degree to hold z.
#[test]
fn the_goal_remainder_completes_a_cubic_goal() {
    let description = json!({
        "diffusion": 1, "source": 2, "boundary": [{ "value": 0 }], "goal": { "of": "u^3" },
        "method": { "dualDegree": 6 },
    });
    let effect = effect(GoalRemainder, &on_box::<1>(2, description), 1.0 / 140.0);
    // Beyond its slope at the midpoint, u³ leaves e³/4, and ∫ e³ = h⁶/140.
    assert!((effect.signed * 4.0 * 140.0 * 64.0 - 1.0).abs() < 1e-3, "{effect:?}");
    assert_completes(&effect, 1e-2);
}

/// With z = 1, J(u) is the initial mass plus all that the source gives.
#[test]
fn the_fixed_rule_adds_what_it_missed_of_the_source_and_the_initial_values() {
    for (source, initial, goal) in [("x^9", "0", 0.1), ("t^9", "0", 0.1), ("0", "x^7", 0.125)] {
        let description = json!({
            "diffusion": 1, "source": source, "initial": initial, "time": { "end": 1, "steps": 1 },
            "method": { "quadrature": "fixed" },
        });
        assert_completes(&effect(FixedRule, &on_box::<1>(1, description), goal), 1e-3);
    }
}

/// ∂(u²)/∂t = 1 from u = 1 has the solution √(1 + t).
#[test]
fn nonlinear_storage_completes_the_error_in_time() {
    let description = json!({
        "diffusion": 1, "source": 1, "initial": 1, "time": { "end": 1, "steps": 8 }, "goal": { "when": "all" },
    });
    let mut task = on_box::<1>(1, description);
    task.law.fields[0].balance.storage = formula("u^2");
    assert_completes(&effect(NonlinearStorage, &task, (8f64.sqrt() - 1.0) / 1.5), 0.05);
}

/// With z = 1, J(u) is the integral of the source, so only its quadrature errs.
#[test]
fn the_quadrature_term_bounds_the_error_of_a_rough_source() {
    let with = |source: &str, goal: f64| {
        effect(DataQuadrature, &on_box::<2>(2, json!({ "diffusion": 1, "decay": 1, "source": source })), goal)
    };
    assert_bounds(&with("(x - 0.4)^2 + (y - 0.45)^2 < 0.09", 0.09 * std::f64::consts::PI), 1e3);
    assert!(with("x*y", 0.25).bound < 1e-12);
}

/// The flux through two layers in series is the reciprocal of the sum of their resistances.
#[test]
fn the_diffusion_term_bounds_the_error_of_a_jump_inside_a_cell() {
    let with = |place: f64| {
        let description = json!({
            "diffusion": format!("if(x < {place}, 1, 0.1)"), "goal": { "type": "flux", "on": "right" },
            "boundary": [{ "on": "left", "value": 0 }, { "on": "right", "value": 1 }],
        });
        let mut task = on_box::<1>(8, description);
        task.mesh = crate::mesh::box_mesh([[0.0], [1.0]], [8]);
        effect(DiffusionJump, &task, 1.0 / (place + 10.0 * (1.0 - place)))
    };
    [0.39, 0.44, 0.49].into_iter().for_each(|place| assert_bounds(&with(place), 20.0));
    assert!(with(0.5).bound < 1e-12);
}

/// With z = 1, J(u) is the length over which the flux enters. The facet from 0 to 0.5 takes it in all over.
#[test]
fn the_split_facet_term_is_the_flux_through_the_wrong_share() {
    let with = |end: f64| {
        let boundary = json!([{ "on": "left", "where": format!("y < {end}"), "flux": 1 }]);
        let mut task = on_box::<2>(2, json!({ "diffusion": 1, "decay": 1, "boundary": boundary }));
        task.mesh = crate::mesh::box_mesh([[0.0; 2], [1.0; 2]], [2; 2]);
        effect(SplitFacet, &task, end)
    };
    [0.2, 0.3].into_iter().for_each(|end| assert_bounds(&with(end), 1.001));
    assert_eq!(with(0.5).bound, 0.0);
}

fn carried(cells: usize, initial: &str, goal: f64) -> Effect {
    let description = json!({
        "diffusion": 1e-9, "velocity": [1], "initial": initial, "time": { "end": 0.3, "steps": cells / 2 },
        "boundary": [{ "on": "left", "value": 1 }], "goal": { "at": [0.605] },
    });
    effect(Mixing::new(0), &on_box::<1>(cells, description), goal)
}

/// The front arrives at 0.61, just beyond the point, where the computed value is near 1/2 on any coarse mesh.
#[test]
fn the_mixing_term_bounds_the_error_beside_a_smeared_front() {
    [16, 32].into_iter().for_each(|cells| assert_bounds(&carried(cells, "x < 0.31", 1.0), 10.0));
}

/// A smooth solution dissipates like h³ with linear elements, and the term is to fall no more slowly than the error.
#[test]
fn the_dissipation_of_a_smooth_solution_fades() {
    let [coarse, fine] = [16, 32].map(|cells| carried(cells, "1 + x^4", 1.0 + 0.305f64.powi(4)).bound);
    assert!(fine > 0.0 && fine < coarse / 4.0, "{coarse}, then {fine}");
}
