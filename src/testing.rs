//! What the unit tests share: tasks from problem files, and models of two fields from formulas.

use crate::adapt::Task;
use crate::formula::{Expr, NamedExpr, Scope, Variable, parse};
use crate::law::{Balance, BoundaryCondition, BoundaryLaw, BoundaryPart, Field, Unknown, Vector};
use crate::mesh::Label;
use crate::problem::Problem;
use serde_json::{Value, json};

/// The label of the side x = 1 of a box.
const RIGHT: Label = 2;

/// The task of a problem file.
pub fn task(description: &Value) -> Task {
    Problem::parse(description.to_string()).unwrap().0.task
}

pub fn unit_box(dimension: usize, cells: usize) -> Value {
    json!({ "box": [vec![0; dimension], vec![1; dimension]], "cells": vec![cells; dimension] })
}

/// A formula in x, y and t, the fields u and v, and their derivatives u_x, u_y, v_x and v_y.
pub fn formula(text: &str) -> Expr {
    let [u, v] = [0, 1].map(|number| Unknown { number, dimension: 2 });
    let names = ["v", "u_x", "u_y", "v_x", "v_y"].map(String::from);
    let parameters: Vec<_> =
        names.into_iter().zip([v.value()].into_iter().chain(u.grad().0).chain(v.grad().0)).collect();
    let scope = Scope {
        dimension: 2,
        time: true,
        solution: true,
        parameters: &parameters,
        tables: &[],
        regions: None,
    };
    parse("test", text, &scope).unwrap()
}

/// ∂storage/∂t + ∇·flux = source on the unit square, with −flux·n = influx on the side x = 1.
#[derive(Clone, Copy)]
pub struct Statement {
    pub storage: &'static str,
    pub flux: [&'static str; 2],
    pub source: &'static str,
    pub influx: &'static str,
}

impl Statement {
    pub fn balance(&self) -> Balance {
        let flux = Vector(self.flux.map(formula).into());
        Balance { storage: formula(self.storage), flux, source: formula(self.source) }
    }
}

/// Two fields, each of which enters every part of the other's statement. The storage is nonlinear, and the diffusion
/// is a tensor that depends on the fields and is not symmetric.
pub const FULLY_COUPLED: [Statement; 2] = [
    Statement {
        storage: "(1 + x)*u + 0.2*u^3 + 0.1*v",
        flux: ["0.5*u^2 - (1 + 0.2*v^2)*u_x - 0.3*u_y - 0.1*v_x", "x*u*v - 0.1*u_x - (1 + y + 0.1*t)*u_y"],
        source: "sin(x) - u*v - 0.3*v*u_y",
        influx: "y - 0.2*u^3 + 0.3*v",
    },
    Statement {
        storage: "2*v + 0.1*u*v",
        flux: ["v - v_x - 0.2*v*u_x", "-(1 + 0.1*v_y^2)*v_y"],
        source: "0.5*u - v - 0.2*u_x",
        influx: "-u*v",
    },
];

/// Replaces the law of a task on the unit square. The sources and influxes gain what makes `exact` the solution,
/// which also gives the initial values and those on the other three sides.
pub fn with_fields(mut task: Task, statements: &[Statement], exact: &[&str]) -> Task {
    let at_start = |expr: &Expr| expr.substitute(Variable::Time, &Expr::zero());
    let is_steady = task.time.is_none();
    let in_time = |expr: &Expr| if is_steady { at_start(expr) } else { expr.clone() };
    let solution: Vec<Expr> = exact.iter().map(|text| in_time(&formula(text))).collect();
    let named = |expr: Expr| NamedExpr::new("test", expr);
    let template = task.law.fields[0].clone();
    let field = |number: usize| Field {
        processes: Default::default(),
        bounds: template.bounds,
        point_sources: Vec::new(),
        balance: statements[number].balance(),
        initial: named(at_start(&solution[number])),
        exact: Some(named(solution[number].clone())),
        requirements: Vec::new(),
        ..template.clone()
    };
    task.law.fields = (0..statements.len()).map(field).collect();
    for (number, statement) in statements.iter().enumerate() {
        let (mut balance, influx) = (statement.balance(), formula(statement.influx));
        balance.flux = balance.flux.map(in_time);
        let missing = task.law.at_exact(&(-&balance.flux.0[0] - &influx)).unwrap();
        let right = BoundaryPart { labels: Some(vec![RIGHT]), ..BoundaryPart::default() };
        let field = &mut task.law.fields[number];
        field.balance = Balance { source: &balance.source + balance.defect(&solution), ..balance };
        field.boundary = vec![
            BoundaryLaw { part: right, condition: BoundaryCondition::Influx(named(influx + missing)) },
            BoundaryLaw {
                part: BoundaryPart::default(),
                condition: BoundaryCondition::Value(named(solution[number].clone())),
            },
        ];
    }
    task
}
