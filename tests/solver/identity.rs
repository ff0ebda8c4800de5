//! Where the dual solution lies in the dual's space, the indicators must sum to ρ(u_h)(z), which is the true error.

use crate::support::{each_cycle, effectivity, unit_box, with};
use serde_json::{Value, json};

/// A goal made for the dual solution z = x (1 − x) w(t), with w = 1 or (1 − t)^(r + 1).
/// The flow diverges, the boundary values vary in space, and there is a boundary flux.
/// Diffusion is strong enough for the dual to keep its boundary value at the inflow.
fn exact_dual(dimension: usize, time_degree: Option<usize>) -> Value {
    let (weight, rate) = time_degree.map_or(("1".into(), "0".into()), |r| {
        (format!("(1 - t)^{}", r + 1), format!("{}*(1 - t)^{r}", r + 1))
    });
    let t = if time_degree.is_some() { "t" } else { "0.3" };
    let speed = "(1 + x)";
    let velocity: Vec<&str> = [speed, "0", "0"][..dimension].to_vec();
    // −∂z/∂t − ∇·(bz) − ∇·(ε∇z) + αz, with ε = 0.2 (1 + x) and α = 2
    let density = format!("x*(1 - x)*({rate}) + ({weight})*(x*(1 - x) - {speed}*(1 - 2*x) + 0.2*(1 + 4*x))");
    let profile = format!("(2 + sin(5*x + 9*{t}*x*(1 - x)))");
    let exact = if dimension == 1 { profile.clone() } else { format!("{profile}*(1 + y^2)") };
    let mut boundary = vec![json!({ "on": ["left", "right"], "value": exact })];
    if dimension > 1 {
        boundary.push(json!({ "on": "top", "flux": format!("0.4*(1 + x)*{profile}") }));
    }
    let problem = json!({
        "domain": unit_box(dimension, [4, 2, 2][dimension - 1]), "diffusion": "0.2*(1 + x)", "velocity": velocity, "decay": 2,
        "exact": exact, "boundary": boundary, "goal": { "type": "integral", "of": format!("({density})*u") },
        "method": { "degree": 1, "refine": "goal" }, "stop": { "maxCycles": 3 },
    });
    let in_time = |r| json!({ "time": { "end": 1, "steps": 4 }, "goal": { "when": "all" }, "method": { "timeDegree": r } });
    time_degree.map_or(problem.clone(), |r| with(&problem, in_time(r)))
}

fn assert_identity(problem: &Value) {
    let report = each_cycle(problem, |run, cycle| {
        let cells: Vec<f64> = (0..run.slabs().len())
            .flat_map(|slab| run.frame(slab).unwrap().indicators)
            .map(f64::from)
            .collect();
        let gross = cells.iter().map(|indicator| indicator.abs()).sum::<f64>() + cycle.estimate_time.abs();
        let mismatch = cells.iter().sum::<f64>() + cycle.estimate_time - cycle.error.unwrap();
        // Later cycles solve only as far as the estimate needs.
        let allowed = if cycle.cycle == 0 { 1e-3 } else { 1e-2 };
        assert!(
            mismatch.abs() < allowed * gross,
            "{problem}\ncycle {}: {mismatch:e} of {gross:e}, effectivity {}",
            cycle.cycle,
            effectivity(cycle)
        );
    });
    assert_eq!(report.cycles.len(), 3);
}

#[test]
fn holds_for_every_dimension_and_degree_in_time() {
    for dimension in 1..=3 {
        for time_degree in [None, Some(0), Some(1), Some(2)] {
            assert_identity(&exact_dual(dimension, time_degree));
        }
    }
}

#[test]
fn holds_with_a_fixed_rule_for_the_data() {
    assert_identity(&with(&exact_dual(2, Some(0)), json!({ "method": { "quadrature": "fixed" } })));
}

#[test]
fn holds_with_shock_capturing_and_without_stabilisation() {
    for stabilization in ["shock-capturing", "none"] {
        assert_identity(&with(&exact_dual(2, None), json!({ "method": { "stabilization": stabilization } })));
    }
}

/// The estimate is ρ(u_h)(z_H) itself, so the indicators must add up to it for any problem.
#[test]
fn indicators_add_up_to_the_residual_for_every_kind_of_problem() {
    let base = json!({
        "domain": unit_box(2, 3), "diffusion": "if(x + y < 0.7, 0.02, 0.1)", "velocity": ["1 + y", "x"], "source": "exp(-50*(x - 0.4)^2)",
        "reaction": "u^3", "stop": { "maxCycles": 1 },
        "boundary": [{ "on": "left", "value": "sin(4*y)" }, { "on": "top", "transfer": "1 + x", "ambient": 2 }],
    });
    let goals = [
        json!({ "type": "integral", "of": "u^2", "where": "x > y" }),
        json!({ "type": "integral", "on": "right" }),
        json!({ "type": "point", "at": [0.7, 0.6], "radius": 0.1 }),
        json!({ "type": "l2-error", "from": "enriched" }),
    ];
    for (index, goal) in goals.into_iter().enumerate() {
        for time in [json!({}), json!({ "time": { "end": 0.5, "steps": 3 }, "initial": "x < 0.45" })] {
            let problem =
                with(&with(&base, time), json!({ "goal": goal, "method": { "degree": index + 1 } }));
            let report = each_cycle(&problem, |run, cycle| {
                let cells: Vec<f64> = (0..run.slabs().len())
                    .flat_map(|slab| run.frame(slab).unwrap().indicators)
                    .map(f64::from)
                    .collect();
                let gross: f64 = cells.iter().map(|indicator| indicator.abs()).sum();
                assert!(
                    (cells.iter().sum::<f64>() + cycle.estimate_time - cycle.estimate).abs() < 1e-4 * gross,
                    "{problem}"
                );
            });
            assert_eq!(report.cycles.len(), 1, "{problem}: {:?}", report.message);
        }
    }
}

/// Without diffusion the dual solution, here z = 1 − x, does not vanish where the flow enters.
#[test]
fn holds_for_a_dual_solution_that_leaves_through_the_inflow() {
    for dimension in 1..=3 {
        assert_identity(&json!({
            "domain": unit_box(dimension, 3), "diffusion": 0, "velocity": &[1, 0, 0][..dimension], "exact": "exp(2*x)",
            "boundary": [{ "on": "left", "value": 1 }], "method": { "degree": 1, "refine": "goal" }, "stop": { "maxCycles": 3 },
        }));
    }
}
