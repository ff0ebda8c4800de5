//! Symbolic differentiation. It adds at most a fixed number of nodes for each node.

use super::graph::Graph;
use super::operation::{Binary, Id, Node, Unary};
use super::variable::Variable;
use std::f64::consts::FRAC_2_SQRT_PI;

impl Graph {
    /// The derivative away from jumps.
    pub fn derivative(&mut self, root: Id, variable: Variable) -> Id {
        let zero = self.constant(0.0);
        let mut slopes = vec![zero; root + 1];
        for id in self.needed_for(&[root]) {
            if !self.dependence[id].on(variable) {
                continue;
            }
            slopes[id] = match self.nodes[id] {
                Node::Constant(_) => zero,
                Node::Variable(own) => self.constant(f64::from(own == variable)),
                Node::Unary(operation, a) => {
                    let outer = self.unary_slope(operation, a, id);
                    self.chain(slopes[a], outer)
                }
                Node::Binary(operation, a, b) => {
                    self.binary_slope(operation, [a, b], [slopes[a], slopes[b]], id)
                }
                Node::Select(condition, a, b) => self.select(condition, slopes[a], slopes[b]),
                Node::Lookup(slot, a) => {
                    let outer =
                        self.table(slot).slope().cloned().map_or(zero, |slope| self.lookup(&slope, a));
                    self.chain(slopes[a], outer)
                }
            };
        }
        slopes[root]
    }

    fn chain(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Chain, a, b)
    }

    /// f′(a), where `value` is f(a).
    fn unary_slope(&mut self, operation: Unary, a: Id, value: Id) -> Id {
        use Binary::{Add, Divide, Subtract};
        // scale / (1 ± a²), or its root
        let mut algebraic = |scale: f64, sign: Binary, root: Option<f64>| {
            let square = self.unary(Unary::Square, a);
            let mut denominator = self.with_number(1.0, sign, square);
            if let Some(orientation) = root {
                denominator = self.scale(orientation, denominator);
                denominator = self.unary(Unary::Sqrt, denominator);
            }
            self.with_number(scale, Divide, denominator)
        };
        match operation {
            Unary::Asin => algebraic(1.0, Subtract, Some(1.0)),
            Unary::Acos => algebraic(-1.0, Subtract, Some(1.0)),
            Unary::Atan => algebraic(1.0, Add, None),
            Unary::Asinh => algebraic(1.0, Add, Some(1.0)),
            Unary::Acosh => algebraic(1.0, Subtract, Some(-1.0)),
            Unary::Atanh => algebraic(1.0, Subtract, None),
            Unary::Square => self.scale(2.0, a),
            Unary::Sqrt => self.with_number(0.5, Divide, value),
            Unary::Exp => value,
            Unary::Ln => self.with_number(1.0, Divide, a),
            Unary::Sin => self.unary(Unary::Cos, a),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, a);
                self.scale(-1.0, sine)
            }
            Unary::Tan | Unary::Tanh => {
                let square = self.unary(Unary::Square, value);
                self.with_number(1.0, if operation == Unary::Tan { Add } else { Subtract }, square)
            }
            Unary::Sinh => self.unary(Unary::Cosh, a),
            Unary::Cosh => self.unary(Unary::Sinh, a),
            Unary::Sech => {
                let tanh = self.unary(Unary::Tanh, a);
                let product = self.multiply(value, tanh);
                self.scale(-1.0, product)
            }
            Unary::Logistic => {
                let complement = self.with_number(1.0, Subtract, value);
                self.multiply(value, complement)
            }
            Unary::Erf | Unary::Erfc => {
                let bell = self.bell_exponent(a);
                let bell = self.unary(Unary::Exp, bell);
                self.scale(if operation == Unary::Erf { FRAC_2_SQRT_PI } else { -FRAC_2_SQRT_PI }, bell)
            }
            Unary::Abs => self.unary(Unary::Sign, a),
            Unary::Sign | Unary::Floor => self.constant(0.0),
        }
    }

    /// −a²
    pub fn bell_exponent(&mut self, a: Id) -> Id {
        let square = self.unary(Unary::Square, a);
        self.scale(-1.0, square)
    }

    /// a² + b²
    pub fn sum_of_squares(&mut self, a: Id, b: Id) -> Id {
        let (a, b) = (self.unary(Unary::Square, a), self.unary(Unary::Square, b));
        self.add(a, b)
    }

    fn binary_slope(&mut self, operation: Binary, [a, b]: [Id; 2], [da, db]: [Id; 2], value: Id) -> Id {
        match operation {
            Binary::Add | Binary::Subtract => self.binary(operation, da, db),
            Binary::Multiply | Binary::Chain => {
                let (left, right) = (self.chain(da, b), self.chain(a, db));
                self.add(left, right)
            }
            // (a′ − (a / b) b′) / b needs no b², which could overflow, and all orders share one division.
            Binary::Divide => {
                let reciprocal = self.with_number(1.0, Binary::Divide, b);
                let correction = self.chain(value, db);
                let numerator = self.subtract(da, correction);
                self.chain(numerator, reciprocal)
            }
            Binary::Power => {
                let lowered = self.with_number(-1.0, Binary::Add, b);
                let lowered = self.binary(Binary::Power, a, lowered);
                let by_base = self.chain(b, lowered);
                let logarithm = self.unary(Unary::Ln, a);
                let by_exponent = self.chain(value, logarithm);
                let (left, right) = (self.chain(da, by_base), self.chain(db, by_exponent));
                self.add(left, right)
            }
            Binary::Atan2 => {
                let (left, right) = (self.chain(da, b), self.chain(a, db));
                let (numerator, denominator) = (self.subtract(left, right), self.sum_of_squares(a, b));
                let reciprocal = self.with_number(1.0, Binary::Divide, denominator);
                self.chain(numerator, reciprocal)
            }
            Binary::Min | Binary::Max => {
                let below = self.binary(Binary::Less, a, b);
                if operation == Binary::Min { self.select(below, da, db) } else { self.select(below, db, da) }
            }
            Binary::Less | Binary::LessOrEqual | Binary::Equal => self.constant(0.0),
        }
    }
}
