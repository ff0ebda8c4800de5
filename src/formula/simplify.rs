//! Builds nodes in a normal form: constants folded, constant factors outermost, needless overflow avoided.
//!
//! Sums are never reordered, so a formula written to avoid cancellation still does.

use super::graph::Graph;
use super::lookup::{LookupTable, slot_in};
use super::operation::{Binary, Id, Node, Unary};

/// Whole powers up to this become products.
const MAX_EXPANDED_POWER: f64 = 8.0;

impl Graph {
    pub fn build(&mut self, node: Node) -> Id {
        match node {
            Node::Constant(_) | Node::Variable(_) => self.intern(node),
            Node::Unary(operation, a) => self.unary(operation, a),
            Node::Binary(operation, a, b) => self.binary(operation, a, b),
            Node::Select(condition, a, b) => self.select(condition, a, b),
            Node::Lookup(slot, a) => self.lookup(&self.table(slot).clone(), a),
        }
    }

    pub fn lookup(&mut self, table: &LookupTable, a: Id) -> Id {
        match self.as_constant(a) {
            Some(argument) => self.constant(table.value(argument)),
            None if table.knots().is_empty() => self.constant(table.value(0.0)),
            None => {
                let slot = slot_in(&mut self.tables, table);
                self.intern(Node::Lookup(slot, a))
            }
        }
    }

    pub fn unary(&mut self, operation: Unary, a: Id) -> Id {
        if let Some(a) = self.as_constant(a) {
            let value = operation.apply(a);
            // Were e⁻¹⁰⁰⁰ zero, its product with an overflowing factor would silently be zero too.
            let underflow = operation == Unary::Exp && value == 0.0;
            return self.constant(if underflow { f64::from_bits(1) } else { value });
        }
        match (operation, self.split_factor(a)) {
            (Unary::Square, (factor, rest)) if factor != 1.0 && (factor * factor).is_normal() => {
                let square = self.intern(Node::Unary(Unary::Square, rest));
                self.scale(factor * factor, square)
            }
            _ => self.intern(Node::Unary(operation, a)),
        }
    }

    pub fn binary(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        if let (Some(a), Some(b)) = (self.as_constant(a), self.as_constant(b)) {
            return self.constant(operation.apply(a, b));
        }
        match operation {
            Binary::Add | Binary::Subtract => self.sum(a, operation == Binary::Subtract, b),
            Binary::Multiply | Binary::Chain => self.product(operation, a, b),
            Binary::Divide => self.quotient(a, b),
            Binary::Power => self.power(a, b),
            _ => self.intern(Node::Binary(operation, a, b)),
        }
    }

    pub fn select(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match self.as_constant(condition) {
            Some(0.0) => otherwise,
            Some(value) if value.is_nan() => condition,
            Some(_) => then,
            None if then == otherwise => then,
            None => self.intern(Node::Select(condition, then, otherwise)),
        }
    }

    pub fn add(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Add, a, b)
    }

    pub fn subtract(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Subtract, a, b)
    }

    pub fn multiply(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Multiply, a, b)
    }

    pub fn divide(&mut self, a: Id, b: Id) -> Id {
        self.binary(Binary::Divide, a, b)
    }

    /// The operation with a number as its first operand.
    pub fn with_number(&mut self, number: f64, operation: Binary, b: Id) -> Id {
        let a = self.constant(number);
        self.binary(operation, a, b)
    }

    pub fn scale(&mut self, factor: f64, a: Id) -> Id {
        if let Some(a) = self.as_constant(a) {
            return self.constant(factor * a);
        }
        let (factor, rest) = match self.split_factor(a) {
            (inner, rest) if (factor * inner).is_normal() => (factor * inner, rest),
            _ => (factor, a),
        };
        match factor {
            0.0 => self.constant(0.0),
            1.0 => rest,
            _ => {
                let factor = self.constant(factor);
                self.intern(Node::Binary(Binary::Multiply, factor, rest))
            }
        }
    }

    /// The node as a constant factor times the rest.
    pub fn split_factor(&self, id: Id) -> (f64, Id) {
        match self.nodes[id] {
            Node::Binary(Binary::Multiply, a, b) => {
                self.as_constant(a).map_or((1.0, id), |factor| (factor, b))
            }
            _ => (1.0, id),
        }
    }

    fn sum(&mut self, a: Id, subtract: bool, b: Id) -> Id {
        let sign = if subtract { -1.0 } else { 1.0 };
        let ((p, left), (q, right)) = (self.split_factor(a), self.split_factor(b));
        if self.is_zero(b) {
            a
        } else if self.is_zero(a) {
            self.scale(sign, b)
        } else if left == right {
            self.scale(p + sign * q, left)
        } else {
            let (subtract, b) = if q == -1.0 { (!subtract, right) } else { (subtract, b) };
            self.intern(match (subtract, p == -1.0) {
                (true, _) => Node::Binary(Binary::Subtract, a, b),
                (false, true) => Node::Binary(Binary::Subtract, b, left),
                (false, false) => Node::Binary(Binary::Add, a.min(b), a.max(b)),
            })
        }
    }

    fn product(&mut self, operation: Binary, a: Id, b: Id) -> Id {
        match (self.as_constant(a), self.as_constant(b)) {
            (Some(factor), _) => return self.scale(factor, b),
            (_, Some(factor)) => return self.scale(factor, a),
            _ => {}
        }
        let (factor, a, b) = match (self.split_factor(a), self.split_factor(b)) {
            ((p, a), (q, b)) if (p * q).is_normal() => (p * q, a, b),
            _ => (1.0, a, b),
        };
        let product = match (self.nodes[a], self.nodes[b]) {
            _ if a == b => self.unary(Unary::Square, a),
            (Node::Unary(Unary::Exp, a), Node::Unary(Unary::Exp, b)) => {
                let sum = self.add(a, b);
                self.unary(Unary::Exp, sum)
            }
            // eᵃ / (1 + eᵃ) = 1 / (1 + e⁻ᵃ)
            (Node::Unary(Unary::Exp, p), Node::Unary(Unary::Logistic, q))
            | (Node::Unary(Unary::Logistic, q), Node::Unary(Unary::Exp, p))
                if self.scale(-1.0, p) == q =>
            {
                self.unary(Unary::Logistic, p)
            }
            _ => self.intern(Node::Binary(operation, a.min(b), a.max(b))),
        };
        self.scale(factor, product)
    }

    fn quotient(&mut self, a: Id, b: Id) -> Id {
        match self.as_constant(b) {
            // Whole numbers from `floor` must divide exactly, and 49 · (1 / 49) < 1.
            Some(b) if (1.0 / b).is_normal() && !self.dependence[a].can_jump() => {
                return self.scale(1.0 / b, a);
            }
            Some(1.0) => return a,
            Some(_) => return self.intern(Node::Binary(Binary::Divide, a, b)),
            None if self.is_zero(a) => return a,
            None => {}
        }
        let (factor, a, b) = match (self.split_factor(a), self.split_factor(b)) {
            ((p, a), (q, b)) if (p / q).is_normal() => (p / q, a, b),
            _ => (1.0, a, b),
        };
        let quotient = match self.bounded_reciprocal(b, 3) {
            Some(reciprocal) => self.multiply(a, reciprocal),
            None => self.intern(Node::Binary(Binary::Divide, a, b)),
        };
        self.scale(factor, quotient)
    }

    /// 1 / a in a form whose derivatives stay finite where a overflows, if a is of that kind.
    fn bounded_reciprocal(&mut self, a: Id, depth: usize) -> Option<Id> {
        match self.nodes[a] {
            Node::Unary(Unary::Cosh, a) => Some(self.unary(Unary::Sech, a)),
            Node::Unary(Unary::Exp, a) => {
                let negated = self.scale(-1.0, a);
                Some(self.unary(Unary::Exp, negated))
            }
            Node::Unary(operation @ (Unary::Square | Unary::Sqrt), a) if depth > 0 => {
                let reciprocal = self.bounded_reciprocal(a, depth - 1)?;
                Some(self.unary(operation, reciprocal))
            }
            Node::Binary(Binary::Multiply, a, b) if depth > 0 => {
                let (a, b) = (self.bounded_reciprocal(a, depth - 1)?, self.bounded_reciprocal(b, depth - 1)?);
                Some(self.multiply(a, b))
            }
            // 1 / (c + k eᵃ) = logistic(ln(c / k) − a) / c
            Node::Binary(Binary::Add, a, b) => {
                let (c, other) =
                    self.as_constant(a).map(|c| (c, b)).or(self.as_constant(b).map(|c| (c, a)))?;
                let (k, exponential) = self.split_factor(other);
                let Node::Unary(Unary::Exp, a) = self.nodes[exponential] else { return None };
                (c / k > 0.0).then(|| {
                    let argument = self.with_number((c / k).ln(), Binary::Subtract, a);
                    let logistic = self.unary(Unary::Logistic, argument);
                    self.scale(1.0 / c, logistic)
                })
            }
            _ => None,
        }
    }

    fn power(&mut self, base: Id, exponent: Id) -> Id {
        if let Some(base) = self.as_constant(base).filter(|&base| base > 0.0)
            && !self.dependence[exponent].can_jump()
        {
            let argument = self.scale(base.ln(), exponent);
            return self.unary(Unary::Exp, argument);
        }
        let Some(p) = self.as_constant(exponent) else {
            return self.intern(Node::Binary(Binary::Power, base, exponent));
        };
        if let Node::Unary(Unary::Exp, a) = self.nodes[base] {
            let argument = self.scale(p, a);
            return self.unary(Unary::Exp, argument);
        }
        let (base, p) = match (p < 0.0).then(|| self.bounded_reciprocal(base, 3)).flatten() {
            Some(reciprocal) => (reciprocal, -p),
            None => (base, p),
        };
        if p.abs() > MAX_EXPANDED_POWER || (2.0 * p).fract() != 0.0 {
            let exponent = self.constant(p);
            return self.intern(Node::Binary(Binary::Power, base, exponent));
        }
        let mut product = if p.fract() == 0.0 { self.constant(1.0) } else { self.unary(Unary::Sqrt, base) };
        let (mut bits, mut square) = (p.abs() as u32, base);
        while bits > 0 {
            if bits & 1 == 1 {
                product = self.multiply(product, square);
            }
            (bits, square) = (bits >> 1, self.unary(Unary::Square, square));
        }
        if p < 0.0 { self.with_number(1.0, Binary::Divide, product) } else { product }
    }
}
