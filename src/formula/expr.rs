//! Expressions as values, for the rest of the crate.

use super::graph::{Dependence, Graph};
use super::operation::{Binary, Id, Node, Variable};
use std::sync::Arc;

/// A simplified formula in x, y, z, t and u. Cheap to clone.
#[derive(Clone)]
pub struct Expr {
    /// Distinct nodes, operands first; the last is the result.
    pub(super) nodes: Arc<[Node]>,
    pub(super) dependence: Dependence,
}

/// A formula with the path of the field it came from, for messages.
#[derive(Debug, Clone)]
pub struct Field {
    pub path: String,
    pub expr: Expr,
}

impl Field {
    pub fn new(path: impl Into<String>, expr: Expr) -> Self {
        Self { path: path.into(), expr }
    }

    /// Another formula, for which the same field is to blame.
    pub fn with(&self, expr: Expr) -> Self {
        Self { path: self.path.clone(), expr }
    }
}

impl Expr {
    fn build(operands: &[&Self], build: &dyn Fn(&mut Graph, &[Id]) -> Id) -> Self {
        let mut graph = Graph::default();
        let operands: Vec<Id> = operands.iter().map(|operand| graph.import(operand)).collect();
        let root = build(&mut graph, &operands);
        graph.export(root)
    }

    fn binary(operation: Binary, a: &Self, b: &Self) -> Self {
        Self::build(&[a, b], &|graph, ids| graph.binary(operation, ids[0], ids[1]))
    }

    pub fn constant(value: f64) -> Self {
        Self::build(&[], &|graph, _| graph.constant(value))
    }

    pub fn variable(variable: Variable) -> Self {
        Self::build(&[], &|graph, _| graph.intern(Node::Variable(variable)))
    }

    /// `then` where `condition` is not zero, else `otherwise`. The branch not taken may be undefined.
    pub fn select(condition: Self, then: Self, otherwise: Self) -> Self {
        Self::build(&[&condition, &then, &otherwise], &|graph, ids| graph.select(ids[0], ids[1], ids[2]))
    }

    /// 1 where a < b, else 0.
    pub fn less(a: Self, b: Self) -> Self {
        Self::binary(Binary::Less, &a, &b)
    }

    pub fn as_constant(&self) -> Option<f64> {
        match *self.nodes {
            [Node::Constant(bits)] => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn is_zero(&self) -> bool {
        self.as_constant() == Some(0.0)
    }

    pub fn depends_on(&self, variable: Variable) -> bool {
        self.dependence.on(variable)
    }

    pub fn varies_in_space(&self) -> bool {
        self.dependence.on_space()
    }

    /// Whether it has a comparison, `if`, `sign`, `floor`, `mod` or `atan2` of space or time.
    pub fn can_jump(&self) -> bool {
        self.dependence.can_jump()
    }

    /// The number of distinct nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The derivative away from jumps.
    pub fn derivative(&self, variable: Variable) -> Self {
        Self::build(&[self], &|graph, ids| graph.derivative(ids[0], variable))
    }

    pub fn substitute(&self, variable: Variable, replacement: &Self) -> Self {
        Self::build(&[replacement], &|graph, ids| {
            let replacement = graph.nodes[ids[0]];
            graph.import_with(self, &|node| if node == Node::Variable(variable) { replacement } else { node })
        })
    }

    /// The value at one point, which may be NaN. A `Program` is far quicker for many.
    pub fn value(&self, point: &[f64], time: f64, solution: f64) -> f64 {
        let mut variables = [0.0, 0.0, 0.0, time, solution];
        variables[..point.len()].copy_from_slice(point);
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter() {
            values.push(node.value(&values, &variables));
        }
        values[values.len() - 1]
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $operation:ident) => {
        impl std::ops::$name for Expr {
            type Output = Self;

            fn $method(self, other: Self) -> Self {
                Self::binary(Binary::$operation, &self, &other)
            }
        }
    };
}
operator!(Add, add, Add);
operator!(Sub, sub, Subtract);
operator!(Mul, mul, Multiply);
operator!(Div, div, Divide);

impl std::ops::Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        Self::build(&[&self], &|graph, ids| graph.scale(-1.0, ids[0]))
    }
}
