//! Terms → a simplified expression, with the parameters substituted.

use super::Scope;
use super::functions::Function;
use super::term::{Infix, ParsedTerm};
use crate::formula::Expr;
use crate::formula::graph::Graph;
use crate::formula::operation::{Binary, Id, Node, Unary};
use std::f64::consts::{E, PI};

/// Parameters that use each other can double a formula's size at every step.
const MAX_OPERATIONS: usize = 100_000;

pub fn lower(terms: &[ParsedTerm], scope: &Scope) -> Result<Expr, String> {
    let mut graph = Graph::default();
    let mut parameters = vec![None; scope.parameters.len()];
    let mut ids: Vec<Id> = Vec::with_capacity(terms.len());
    for term in terms {
        ids.push(match *term {
            ParsedTerm::Number(value) => graph.constant(value),
            ParsedTerm::Pi => graph.constant(PI),
            ParsedTerm::E => graph.constant(E),
            ParsedTerm::Variable(variable) => graph.intern(Node::Variable(variable)),
            ParsedTerm::Parameter(index) => {
                *parameters[index].get_or_insert_with(|| graph.import(&scope.parameters[index].1))
            }
            ParsedTerm::Lookup(table, a) => graph.lookup(&scope.tables[table], ids[a]),
            ParsedTerm::Inside(_, ref regions) => super::inside::lower(&mut graph, regions),
            ParsedTerm::Negate(a) => graph.scale(-1.0, ids[a]),
            ParsedTerm::Not(a) => not(&mut graph, ids[a]),
            ParsedTerm::Infix(Infix::Power, a, b) if terms[a] == ParsedTerm::E => {
                graph.unary(Unary::Exp, ids[b])
            }
            ParsedTerm::Infix(operator, a, b) => infix(&mut graph, operator, ids[a], ids[b]),
            ParsedTerm::Comparisons(first, ref links) => {
                let (mut left, mut all) = (ids[first], graph.constant(1.0));
                for &(operator, right) in links {
                    let link = infix(&mut graph, operator, left, ids[right]);
                    (left, all) = (ids[right], infix(&mut graph, Infix::And, all, link));
                }
                all
            }
            ParsedTerm::Call(function, ref arguments) => {
                call(&mut graph, function, &arguments.iter().map(|&a| ids[a]).collect::<Vec<_>>())
            }
        });
        if graph.nodes.len() > MAX_OPERATIONS {
            return Err(format!(
                "has more than {MAX_OPERATIONS} operations with its parameters; simplify it"
            ));
        }
    }
    Ok(graph.export(ids[ids.len() - 1]))
}

fn not(graph: &mut Graph, a: Id) -> Id {
    let (zero, one) = (graph.constant(0.0), graph.constant(1.0));
    graph.select(a, zero, one)
}

/// 1 where a is not zero, else 0.
fn truth(graph: &mut Graph, a: Id) -> Id {
    let (zero, one) = (graph.constant(0.0), graph.constant(1.0));
    match graph.nodes[a] {
        Node::Binary(operation, ..) if operation.is_comparison() => a,
        _ => graph.select(a, one, zero),
    }
}

fn infix(graph: &mut Graph, operator: Infix, a: Id, b: Id) -> Id {
    match operator {
        // The second condition may be undefined where the first decides.
        Infix::And | Infix::Or => {
            let (b, decided) = (truth(graph, b), graph.constant(f64::from(operator == Infix::Or)));
            if operator == Infix::Or { graph.select(a, decided, b) } else { graph.select(a, b, decided) }
        }
        Infix::Less => graph.binary(Binary::Less, a, b),
        Infix::LessOrEqual => graph.binary(Binary::LessOrEqual, a, b),
        Infix::Greater => graph.binary(Binary::Less, b, a),
        Infix::GreaterOrEqual => graph.binary(Binary::LessOrEqual, b, a),
        Infix::Equal => graph.binary(Binary::Equal, a, b),
        Infix::Unequal => {
            let equal = graph.binary(Binary::Equal, a, b);
            not(graph, equal)
        }
        Infix::Plus => graph.add(a, b),
        Infix::Minus => graph.subtract(a, b),
        Infix::Times => graph.multiply(a, b),
        Infix::Over => graph.divide(a, b),
        Infix::Power => graph.binary(Binary::Power, a, b),
        Infix::FloorOver => {
            let quotient = graph.divide(a, b);
            graph.unary(Unary::Floor, quotient)
        }
        Infix::Modulo => {
            let whole = infix(graph, Infix::FloorOver, a, b);
            let multiple = graph.multiply(b, whole);
            graph.subtract(a, multiple)
        }
    }
}

fn call(graph: &mut Graph, function: Function, arguments: &[Id]) -> Id {
    let a = arguments[0];
    let mut fold = |combine: &dyn Fn(&mut Graph, Id, Id) -> Id| {
        arguments[1..].iter().fold(a, |a, &b| combine(graph, a, b))
    };
    match function {
        Function::Binary(operation) => fold(&|graph, a, b| graph.binary(operation, a, b)),
        Function::Mod => fold(&|graph, a, b| infix(graph, Infix::Modulo, a, b)),
        Function::And => fold(&|graph, a, b| infix(graph, Infix::And, a, b)),
        Function::Or => fold(&|graph, a, b| infix(graph, Infix::Or, a, b)),
        Function::Hypot => {
            let sum = arguments.iter().fold(graph.constant(0.0), |sum, &a| {
                let square = graph.unary(Unary::Square, a);
                graph.add(sum, square)
            });
            graph.unary(Unary::Sqrt, sum)
        }
        Function::Unary(operation) => graph.unary(operation, a),
        Function::Reciprocal(operation) => {
            let value = graph.unary(operation, a);
            graph.with_number(1.0, Binary::Divide, value)
        }
        Function::OfReciprocal(operation) => {
            let reciprocal = graph.with_number(1.0, Binary::Divide, a);
            graph.unary(operation, reciprocal)
        }
        Function::Logarithm(base) => match graph.as_constant(a) {
            Some(a) => graph.constant(if base == 2 { a.log2() } else { a.log10() }),
            None => {
                let natural = graph.unary(Unary::Ln, a);
                graph.scale(1.0 / f64::from(base).ln(), natural)
            }
        },
        // ln(1 + a) = 2 atanh(a / (2 + a)), without cancellation for small a
        Function::Log1p => {
            let sum = graph.with_number(2.0, Binary::Add, a);
            let ratio = graph.divide(a, sum);
            let half = graph.unary(Unary::Atanh, ratio);
            graph.scale(2.0, half)
        }
        // eᵃ − 1 = tanh(a / 2) (eᵃ + 1), likewise
        Function::Expm1 => {
            let (half, exponential) = (graph.scale(0.5, a), graph.unary(Unary::Exp, a));
            let (tanh, sum) =
                (graph.unary(Unary::Tanh, half), graph.with_number(1.0, Binary::Add, exponential));
            graph.multiply(tanh, sum)
        }
        Function::Cbrt => {
            let (sign, size, third) =
                (graph.unary(Unary::Sign, a), graph.unary(Unary::Abs, a), graph.constant(1.0 / 3.0));
            let root = graph.binary(Binary::Power, size, third);
            graph.multiply(sign, root)
        }
        Function::Ceil => {
            let negated = graph.scale(-1.0, a);
            let floor = graph.unary(Unary::Floor, negated);
            graph.scale(-1.0, floor)
        }
        Function::Round => {
            let shifted = graph.with_number(0.5, Binary::Add, a);
            graph.unary(Unary::Floor, shifted)
        }
        Function::Heaviside => {
            let at_zero = arguments.get(1).copied().unwrap_or_else(|| graph.constant(0.5));
            let (is_zero, positive) =
                (graph.with_number(0.0, Binary::Equal, a), graph.with_number(0.0, Binary::Less, a));
            graph.select(is_zero, at_zero, positive)
        }
        Function::Boole => truth(graph, a),
        Function::Clamp => {
            let raised = graph.binary(Binary::Max, a, arguments[1]);
            graph.binary(Binary::Min, raised, arguments[2])
        }
        Function::If => graph.select(a, arguments[1], arguments[2]),
        Function::Piecewise => {
            let (pairs, rest) = arguments.as_chunks::<2>();
            let rest = rest.first().copied().unwrap_or_else(|| graph.constant(f64::NAN));
            pairs.iter().rev().fold(rest, |rest, &[value, condition]| graph.select(condition, value, rest))
        }
    }
}
