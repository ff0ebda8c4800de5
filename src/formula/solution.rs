//! How a formula depends on u.

use super::operation::{Binary, Node, Unary};
use super::{Expr, Variable};

impl Expr {
    /// Whether it has a jump or a kink in u.
    pub fn is_rough_in_solution(&self) -> bool {
        let mut uses_solution: Vec<bool> = Vec::with_capacity(self.nodes.len());
        self.nodes.iter().any(|&node| {
            let uses =
                node == Node::Variable(Variable::Solution) || node.operands().any(|id| uses_solution[id]);
            uses_solution.push(uses);
            match node {
                Node::Unary(operation, _) => {
                    uses && matches!(operation, Unary::Abs | Unary::Sign | Unary::Floor)
                }
                Node::Binary(operation, ..) => {
                    uses && (operation.is_comparison() || matches!(operation, Binary::Min | Binary::Max))
                }
                Node::Select(condition, ..) => uses_solution[condition],
                _ => false,
            }
        })
    }

    /// Whether it is a(x, t) + b(x, t) u.
    pub fn is_linear_in_solution(&self) -> bool {
        !self.is_rough_in_solution() && !self.derivative(Variable::Solution).depends_on(Variable::Solution)
    }
}
