//! What is derived from a balance, against finite differences of the balance itself.

use super::{Balance, Block, Law, Linearisation, Row, Slot, Unknown};
use crate::formula::{Derivative, Expr, Variable};
use crate::testing::{FULLY_COUPLED, Statement, formula, task, unit_box, with_fields};
use serde_json::json;

/// Smooth functions for u, v and their two duals.
const FUNCTIONS: [&str; 4] = ["1 + sin(x + 2*y) + x*t", "cos(2*x - y - t)", "exp(x*y)", "x^2 - x*y^2"];

/// x, y, t
const PLACE: [f64; 3] = [0.3, 0.6, 0.4];

fn law(statements: &[Statement]) -> Law {
    let base = task(&json!({ "domain": unit_box(2, 1), "diffusion": 1, "time": { "end": 1 } }));
    with_fields(base, statements, &["x*y", "x + t"]).law
}

/// The value of a variable when the fields are `FUNCTIONS`.
fn variable_at(place: [f64; 3], variable: Variable) -> f64 {
    let by = |expr: Expr, axis: u8| expr.derivative(Variable::Space(axis.into()));
    let expr = match variable {
        Variable::Field(field, Derivative::Value) => formula(FUNCTIONS[field]),
        Variable::Field(field, Derivative::First(a)) => by(formula(FUNCTIONS[field]), a),
        Variable::Field(field, Derivative::Second(a, b)) => by(by(formula(FUNCTIONS[field]), a), b),
        _ => Expr::variable(variable),
    };
    expr.value(&place[..2], place[2], 0.0)
}

fn value(expr: &Expr) -> f64 {
    expr.value_with(&|variable| variable_at(PLACE, variable))
}

fn central_difference(function: impl Fn(f64) -> f64) -> f64 {
    (function(1e-5) - function(-1e-5)) / 2e-5
}

/// The partial derivative by one variable, with all others held.
fn partial(expr: &Expr, by: Variable) -> f64 {
    central_difference(|step| {
        expr.value_with(&|variable| variable_at(PLACE, variable) + if variable == by { step } else { 0.0 })
    })
}

/// The derivative along x, y or t, with the fields varying too.
fn total(expr: &Expr, axis: usize) -> f64 {
    central_difference(|step| {
        let mut place = PLACE;
        place[axis] += step;
        expr.value_with(&|variable| variable_at(place, variable))
    })
}

/// u, ∂u/∂x, ∂u/∂y
fn jet(field: usize) -> [Variable; 3] {
    [Derivative::Value, Derivative::First(0), Derivative::First(1)].map(|own| Variable::Field(field, own))
}

fn coefficient(form: &Linearisation, slot: Slot) -> f64 {
    value(&(if slot.varies { &form.varying } else { &form.uniform })[slot.index].expr)
}

fn block(row: &Row, column: usize) -> &Block {
    row.blocks.iter().find(|block| block.column == column).unwrap()
}

/// K_ab
fn entry(form: &Linearisation, block: &Block, a: usize, b: usize) -> f64 {
    let slot = match (a, b) {
        (0, 0) => block.reaction,
        (0, _) => block.advection.unwrap_or_default()[b - 1],
        (_, 0) => block.convection.unwrap_or_default()[a - 1],
        _ => block.diffusion[a - 1][b - 1],
    };
    coefficient(form, slot)
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (0..count).map(move |second| (first, second)))
}

/// The strong operator of a row, applied to the functions from `first` on.
fn strong_operator(form: &Linearisation, row: &Row, first: usize) -> f64 {
    let of_block = |block: &Block| {
        let at = |derivative| variable_at(PLACE, Variable::Field(first + block.column, derivative));
        let slope = |e: usize| coefficient(form, block.strong_slope[e]) * at(Derivative::First(e as u8));
        let curvature = |(d, e): (usize, usize)| {
            coefficient(form, block.diffusion[d][e]) * at(Derivative::Second(d as u8, e as u8))
        };
        coefficient(form, block.strong_value) * at(Derivative::Value) + slope(0) + slope(1)
            - pairs(2).map(curvature).sum::<f64>()
    };
    coefficient(form, row.strong_offset) + row.blocks.iter().map(of_block).sum::<f64>()
}

/// ∇·flux − source
fn steady_residual(balance: &Balance) -> f64 {
    total(&balance.flux.0[0], 0) + total(&balance.flux.0[1], 1) - value(&balance.source)
}

#[track_caller]
fn assert_close(found: f64, wanted: f64) {
    assert!((found - wanted).abs() < 1e-7, "found {found}, wanted {wanted}");
}

#[test]
fn the_jacobian_is_the_derivative_of_the_balances() {
    let law = law(&FULLY_COUPLED);
    let form = law.cell_form().linearise(&[0, 1]);
    for (field, column) in pairs(2) {
        let (balance, block) = (&law.fields[field].balance, block(&form.rows[field], column));
        let terms = [&balance.source, &balance.flux.0[0], &balance.flux.0[1]];
        assert_close(coefficient(&form, block.capacity), partial(&balance.storage, jet(column)[0]));
        for (a, b) in pairs(3) {
            assert_close(entry(&form, block, a, b), -partial(terms[a], jet(column)[b]));
        }
    }
}

#[test]
fn the_jacobian_of_a_boundary_law_is_its_derivative() {
    let law = law(&FULLY_COUPLED);
    for (field, column) in pairs(2) {
        let form = law.facet_form(field, 0).unwrap().linearise(&[0, 1]);
        let wanted = -partial(&formula(FULLY_COUPLED[field].influx), jet(column)[0]);
        assert_close(entry(&form, block(&form.rows[0], column), 0, 0), wanted);
    }
}

#[test]
fn the_linearisation_has_the_value_of_the_balance_at_its_state() {
    let law = law(&FULLY_COUPLED);
    for group in [&[0, 1][..], &[0], &[1]] {
        let form = law.cell_form().linearise(group);
        for row in &form.rows {
            let (field, [x, y, _]) = (&law.fields[row.field], row.flux_offset.unwrap_or_default());
            let source = &field.balance.source - &field.load().expr;
            let terms = [&source, &field.balance.flux.0[0], &field.balance.flux.0[1]];
            for (a, offset) in [row.offset, x, y].into_iter().enumerate() {
                let of_block = |block: &Block| -> f64 {
                    let state = jet(group[block.column]).map(|variable| variable_at(PLACE, variable));
                    (0..3).map(|b| entry(&form, block, a, b) * state[b]).sum()
                };
                let linear: f64 = row.blocks.iter().map(of_block).sum();
                assert_close(coefficient(&form, offset) + linear, -value(terms[a]));
            }
        }
    }
}

#[test]
fn the_adjoint_has_the_transposed_coefficients() {
    let cell = law(&FULLY_COUPLED).cell_form();
    let (primal, adjoint) = (cell.linearise(&[0, 1]), cell.adjoint(2).linearise(&[0, 1]));
    for (i, j) in pairs(2) {
        let (own, transposed) = (block(&primal.rows[i], j), block(&adjoint.rows[j], i));
        assert_close(coefficient(&adjoint, transposed.capacity), coefficient(&primal, own.capacity));
        pairs(3)
            .for_each(|(a, b)| assert_close(entry(&adjoint, transposed, b, a), entry(&primal, own, a, b)));
    }
    assert!(!adjoint.rows.iter().any(Row::has_offset));
}

#[test]
fn the_strong_operator_is_the_divergence_of_the_flux_less_the_source() {
    let law = law(&FULLY_COUPLED);
    let form = law.cell_form().linearise(&[0, 1]);
    for (row, field) in form.rows.iter().zip(&law.fields) {
        let found = strong_operator(&form, row, 0) - value(&field.load().expr);
        assert_close(found, steady_residual(&field.balance));
    }
}

#[test]
fn the_strong_adjoint_of_transport_is_the_textbook_one() {
    let description = json!({
        "domain": unit_box(2, 1), "diffusion": "1 + x*y", "velocity": ["x^2", "y"], "reaction": "u^3", "decay": 1,
    });
    let form = task(&description).law.cell_form().adjoint(1).linearise(&[0]);
    // The dual of a single field is the second function, v: −∇·(bv + ε∇v) + (α + r′)v.
    let textbook = Statement {
        flux: ["-x^2*v - (1 + x*y)*v_x", "-y*v - (1 + x*y)*v_y"],
        source: "-(1 + 3*u^2)*v",
        ..FULLY_COUPLED[0]
    };
    assert_close(strong_operator(&form, &form.rows[0], 1), steady_residual(&textbook.balance()));
}

#[test]
fn the_defect_is_the_residual_of_a_given_solution() {
    for balance in FULLY_COUPLED.map(|statement| statement.balance()) {
        let defect = balance.defect(&FUNCTIONS.map(formula)[..2]);
        assert!(!defect.depends_on_fields());
        assert_close(value(&defect), total(&balance.storage, 2) + steady_residual(&balance));
    }
}

#[test]
fn groups_come_after_the_fields_that_they_need() {
    let groups = |needs: &[&[usize]]| {
        let mut law = task(&json!({ "domain": unit_box(2, 1), "diffusion": 1, "decay": 1 })).law;
        law.fields = vec![law.fields[0].clone(); needs.len()];
        for (number, field) in law.fields.iter_mut().enumerate() {
            let unknown = |number: usize| Unknown { number, dimension: 2 };
            let source = needs[number].iter().map(|&other| unknown(other).value()).sum();
            field.balance =
                Balance { storage: unknown(number).value(), flux: -unknown(number).grad(), source };
        }
        law.groups()
    };
    assert_eq!(groups(&[&[], &[]]), [[0], [1]]);
    assert_eq!(groups(&[&[1], &[2], &[]]), [[2], [1], [0]]);
    assert_eq!(groups(&[&[1], &[2], &[0]]), [[0, 1, 2]]);
    assert_eq!(groups(&[&[3], &[2, 3], &[], &[1]]), [&[2][..], &[1, 3], &[0]]);
}

#[test]
fn boundary_laws_and_storage_couple_fields_too() {
    let u = Statement { storage: "u", flux: ["-u_x", "-u_y"], source: "0", influx: "0" };
    let v = Statement { storage: "v", flux: ["-v_x", "-v_y"], ..u };
    assert_eq!(law(&[Statement { influx: "v", ..u }, v]).groups(), [[1], [0]]);
    assert_eq!(law(&[Statement { storage: "u + v", ..u }, v]).groups(), [[0, 1]]);
}
