//! Expressions as values, for the rest of the crate.

use super::graph::{Dependence, Graph};
use super::lookup::LookupTable;
use super::operation::{Binary, Id, Node, Unary};
use super::variable::{Site, Variable};
use std::sync::Arc;

/// A simplified formula in space, time and the fields. Cheap to clone.
#[derive(Clone, PartialEq)]
pub struct Expr {
    /// Distinct nodes, operands first; the last is the result.
    pub(super) nodes: Arc<[Node]>,
    pub(super) tables: Vec<LookupTable>,
    pub(super) dependence: Dependence,
}

/// A formula with its path in the problem file, for messages.
#[derive(Debug, Clone)]
pub struct NamedExpr {
    pub path: String,
    pub expr: Expr,
    /// The user's formulas from which it was derived. A fault is reported under the one that causes it.
    pub(super) origins: Arc<[NamedExpr]>,
}

impl NamedExpr {
    pub fn new(path: impl Into<String>, expr: Expr) -> Self {
        Self { path: path.into(), expr, origins: Arc::new([]) }
    }

    /// A formula that is derived from several of the user's.
    pub fn derived(origins: &Arc<[Self]>, expr: Expr) -> Self {
        let path = origins.first().map(|first| first.path.clone()).unwrap_or_default();
        Self { path, expr, origins: origins.clone() }
    }

    /// Another formula, whose faults are reported under the same path.
    pub fn with(&self, expr: Expr) -> Self {
        Self { expr, ..self.clone() }
    }
}

impl Expr {
    pub(super) fn build(operands: &[&Self], build: &dyn Fn(&mut Graph, &[Id]) -> Id) -> Self {
        let mut graph = Graph::default();
        let operands: Vec<Id> = operands.iter().map(|operand| graph.import(operand)).collect();
        let root = build(&mut graph, &operands);
        graph.export(root)
    }

    fn binary(operation: Binary, a: &Self, b: &Self) -> Self {
        Self::build(&[a, b], &|graph, ids| graph.binary(operation, ids[0], ids[1]))
    }

    fn unary(&self, operation: Unary) -> Self {
        Self::build(&[self], &|graph, ids| graph.unary(operation, ids[0]))
    }

    pub fn zero() -> Self {
        Self::constant(0.0)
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

    pub fn min(&self, other: &Self) -> Self {
        Self::binary(Binary::Min, self, other)
    }

    pub fn max(&self, other: &Self) -> Self {
        Self::binary(Binary::Max, self, other)
    }

    pub fn sqrt(&self) -> Self {
        self.unary(Unary::Sqrt)
    }

    pub fn floor(&self) -> Self {
        self.unary(Unary::Floor)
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
        self.dependence.on(variable) && self.nodes.contains(&Node::Variable(variable))
    }

    pub fn varies_in_space(&self) -> bool {
        self.dependence.on_space()
    }

    /// Whether it has a comparison, `if`, `sign`, `floor`, `mod`, `atan2` or step table of space or time.
    pub fn can_jump(&self) -> bool {
        self.dependence.can_jump()
    }

    /// The values of the variable, in rising order, at which a table jumps or has a kink. Only tables whose
    /// argument is a · variable + b count.
    pub fn table_knots(&self, variable: Variable) -> Vec<f64> {
        let (mut graph, mut knots) = (Graph::default(), Vec::new());
        for id in 0..=graph.import(self) {
            let Node::Lookup(slot, argument) = graph.nodes[id] else { continue };
            let argument = graph.export(argument);
            let offset = argument.substitute(variable, &Self::zero()).as_constant();
            let rate = argument.derivative(variable).as_constant().filter(|_| !argument.can_jump());
            if let (Some(rate), Some(offset)) = (rate, offset) {
                knots.extend(graph.table(slot).knots().iter().map(|knot| (knot - offset) / rate));
            }
        }
        knots.retain(|knot| knot.is_finite());
        knots.sort_unstable_by(f64::total_cmp);
        knots.dedup();
        knots
    }

    /// The number of distinct nodes.
    pub fn size(&self) -> usize {
        self.nodes.len()
    }

    /// The derivative away from jumps.
    pub fn derivative(&self, variable: Variable) -> Self {
        if !self.depends_on(variable) {
            return Self::zero();
        }
        Self::build(&[self], &|graph, ids| graph.derivative(ids[0], variable))
    }

    pub fn substitute(&self, variable: Variable, replacement: &Self) -> Self {
        self.substitute_all(&|own| (own == variable).then(|| replacement.clone()))
    }

    /// The formula with the coordinates of a point put in.
    pub fn at_point(&self, point: &[f64]) -> Self {
        self.substitute_all(&|own| {
            if let Variable::Space(axis) = own { Some(Self::constant(point[axis])) } else { None }
        })
    }

    /// Replaces, all at once, the variables for which `replacement` gives a formula.
    pub fn substitute_all(&self, replacement: &dyn Fn(Variable) -> Option<Self>) -> Self {
        let (mut graph, mut new) = (Graph::default(), Vec::with_capacity(self.nodes.len()));
        for node in self.nodes.iter() {
            let replaced = if let Node::Variable(variable) = node { replacement(*variable) } else { None };
            new.push(match replaced {
                Some(replaced) => graph.import(&replaced),
                None => {
                    let node = graph.translate(self, *node, &new);
                    graph.build(node)
                }
            });
        }
        graph.export(new[new.len() - 1])
    }

    /// The value at one point where every field equals `solution`. It may be NaN.
    pub fn value(&self, point: &[f64], site: impl Into<Site>, solution: f64) -> f64 {
        let site = site.into();
        self.value_with(&|variable| site.value(variable, point, solution))
    }

    /// The value for these values of the variables. A `Program` is far quicker for many points.
    pub fn value_with(&self, variables: &dyn Fn(Variable) -> f64) -> f64 {
        let mut values = Vec::with_capacity(self.nodes.len());
        for node in self.nodes.iter() {
            values.push(node.value(&values, &self.tables, variables));
        }
        values[values.len() - 1]
    }
}

/// An operator on expressions, for operands by value and by reference.
macro_rules! operator {
    ($name:ident, $method:ident, $operation:ident) => {
        operator!($name, $method, $operation: Expr, Expr; Expr, &Expr; &Expr, Expr; &Expr, &Expr);
    };
    ($name:ident, $method:ident, $operation:ident: $($left:ty, $right:ty);*) => {$(
        impl std::ops::$name<$right> for $left {
            type Output = Expr;

            fn $method(self, other: $right) -> Expr {
                Expr::binary(Binary::$operation, &self, &other)
            }
        }
    )*};
}
operator!(Add, add, Add);
operator!(Sub, sub, Subtract);
operator!(Mul, mul, Multiply);
operator!(Div, div, Divide);

impl std::ops::Neg for &Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Expr::build(&[self], &|graph, ids| graph.scale(-1.0, ids[0]))
    }
}

impl std::ops::Neg for Expr {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}

impl std::iter::Sum for Expr {
    fn sum<Terms: Iterator<Item = Self>>(terms: Terms) -> Self {
        terms.filter(|term| !term.is_zero()).reduce(|sum, term| sum + term).unwrap_or_else(Self::zero)
    }
}
