//! How a formula depends on the fields that are solved for.

use super::graph::Graph;
use super::operation::{Binary, Id, Node, Unary};
use super::{Derivative, Expr, Variable};

/// A formula as the sum of three parts, by how they depend on some unknown fields.
pub struct Summands {
    pub free: Expr,
    pub linear: Expr,
    pub nonlinear: Expr,
}

impl Expr {
    pub fn depends_on_fields(&self) -> bool {
        self.dependence.on_fields()
    }

    /// The values and derivatives of fields that it uses.
    pub fn field_variables(&self) -> impl Iterator<Item = Variable> + '_ {
        self.nodes.iter().filter_map(|node| match *node {
            Node::Variable(variable @ Variable::Field(..)) => Some(variable),
            _ => None,
        })
    }

    /// Whether it has a jump or a kink in a field.
    pub fn is_rough_in_fields(&self) -> bool {
        self.breaks_in_fields(&|_| true, true)
    }

    /// Whether it has a comparison, `if`, `sign` or `floor` of a field.
    pub fn jumps_in_fields(&self) -> bool {
        self.breaks_in_fields(&|_| true, false)
    }

    pub fn jumps_in_field(&self, field: usize) -> bool {
        self.breaks_in_fields(&|own| own == field, false)
    }

    fn breaks_in_fields(&self, is_chosen: &dyn Fn(usize) -> bool, kinks_count: bool) -> bool {
        let mut uses_field: Vec<bool> = Vec::with_capacity(self.nodes.len());
        self.nodes.iter().any(|&node| {
            let uses = matches!(node, Node::Variable(Variable::Field(field, _)) if is_chosen(field))
                || node.operands().any(|id| uses_field[id]);
            uses_field.push(uses);
            match node {
                Node::Unary(Unary::Sign | Unary::Floor, _) => uses,
                Node::Unary(Unary::Abs, _) | Node::Binary(Binary::Min | Binary::Max, ..) => {
                    uses && kinks_count
                }
                Node::Binary(operation, ..) => uses && operation.is_comparison(),
                Node::Select(condition, ..) => uses_field[condition],
                Node::Lookup(slot, _) => uses && (kinks_count || self.tables[usize::from(slot)].is_step()),
                _ => false,
            }
        })
    }

    /// Whether it is a(x, t) + Σ bᵢ(x, t) uᵢ.
    pub fn is_affine_in_fields(&self) -> bool {
        self.summands(&|_| true).nonlinear.is_zero()
    }

    /// Whether it is a polynomial of at most third degree in the fields.
    pub fn is_cubic_in_fields(&self) -> bool {
        let slopes = |all: Vec<Self>| -> Vec<Self> {
            all.iter().flat_map(|own| own.field_variables().map(|by| own.derivative(by))).collect()
        };
        !self.is_rough_in_fields() && slopes(slopes(vec![self.clone()])).iter().all(Self::is_affine_in_fields)
    }

    /// Sorts the terms, multiplying out the factors that are free of the unknown fields.
    pub fn summands(&self, is_unknown: &dyn Fn(usize) -> bool) -> Summands {
        let mut graph = Graph::default();
        let root = graph.import(self);
        let mut parts: Vec<[Id; 3]> = Vec::with_capacity(root + 1);
        for id in 0..=root {
            let own = graph.sort_terms(id, &parts, is_unknown);
            parts.push(own);
        }
        let [free, linear, nonlinear] = parts[root].map(|part| graph.export(part));
        Summands { free, linear, nonlinear }
    }

    /// The derivative along an axis, with the fields varying too. It must use no second derivative of theirs.
    pub fn total_derivative(&self, axis: usize) -> Self {
        let through = |variable: Variable| {
            let slope = Self::variable(variable.differentiated(axis));
            // The product is one in which 0 · ∞ = 0, as in the chain rule for any other variable.
            Self::build(&[&self.derivative(variable), &slope], &|graph, ids| {
                graph.binary(Binary::Chain, ids[0], ids[1])
            })
        };
        self.field_variables().map(through).chain([self.derivative(Variable::Space(axis))]).sum()
    }
}

impl Variable {
    fn differentiated(self, axis: usize) -> Self {
        let axis = axis as u8;
        match self {
            Self::Field(field, Derivative::Value) => Self::Field(field, Derivative::First(axis)),
            Self::Field(field, Derivative::First(own)) => {
                Self::Field(field, Derivative::Second(own.max(axis), own.min(axis)))
            }
            _ => unreachable!("a flux holds no second derivatives"),
        }
    }
}

impl Graph {
    /// The free, the linear and the nonlinear part of a node, from those of the nodes before it.
    fn sort_terms(&mut self, id: Id, parts: &[[Id; 3]], is_unknown: &dyn Fn(usize) -> bool) -> [Id; 3] {
        let (zero, node) = (self.constant(0.0), self.nodes[id]);
        let is_free = |operand: Id| parts[operand][1..] == [zero; 2];
        let sorted = match node {
            Node::Variable(Variable::Field(field, _)) if is_unknown(field) => return [zero, id, zero],
            _ if node.operands().all(is_free) => return [id, zero, zero],
            Node::Binary(operation @ (Binary::Add | Binary::Subtract), a, b) => {
                [0, 1, 2].map(|part| self.binary(operation, parts[a][part], parts[b][part]))
            }
            Node::Binary(operation @ (Binary::Multiply | Binary::Chain), a, b) if is_free(a) => {
                parts[b].map(|part| self.binary(operation, a, part))
            }
            Node::Binary(operation @ (Binary::Multiply | Binary::Chain | Binary::Divide), a, b)
                if is_free(b) =>
            {
                parts[a].map(|part| self.binary(operation, part, b))
            }
            Node::Select(condition, a, b) if is_free(condition) => {
                [0, 1, 2].map(|part| self.select(condition, parts[a][part], parts[b][part]))
            }
            _ => return [zero, zero, id],
        };
        // A node of one kind stays as it was written.
        match sorted.map(|part| part == zero) {
            [true, false, true] => [zero, id, zero],
            [true, true, false] => [zero, zero, id],
            _ => sorted,
        }
    }
}
