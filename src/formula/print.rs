//! Expressions as text that reads back to the same values. The slope of a table f is written f′.

use super::Expr;
use super::lookup::LookupTable;
use super::operation::{Binary, Id, Node, Unary};
use super::syntax::{binary_name, unary_name};
use std::fmt;

/// Shared parts are written out each time, which can take exponential space; longer text ends in "…".
const MAX_LENGTH: usize = 100_000;

enum Fragment<'a> {
    Text(&'a str),
    /// A node, in brackets unless it binds at least this tightly.
    Node(Id, u8),
}

/// How tightly the node binds, and its parts.
fn layout(node: Node, tables: &[LookupTable]) -> (u8, Vec<Fragment<'_>>) {
    let infix = |a, sign, b, level: u8| {
        (level, vec![Fragment::Node(a, level.max(1)), Fragment::Text(sign), Fragment::Node(b, level + 1)])
    };
    let call = |name| {
        let mut parts = vec![Fragment::Text(name)];
        for (place, operand) in node.operands().enumerate() {
            parts.extend([Fragment::Text(if place == 0 { "(" } else { ", " }), Fragment::Node(operand, 0)]);
        }
        parts.push(Fragment::Text(")"));
        (4, parts)
    };
    match node {
        Node::Constant(bits) => (if f64::from_bits(bits) < 0.0 { 2 } else { 4 }, Vec::new()),
        Node::Variable(variable) => (4, vec![Fragment::Text(variable.name())]),
        Node::Unary(Unary::Square, a) => (3, vec![Fragment::Node(a, 4), Fragment::Text("^2")]),
        Node::Unary(operation, _) => call(unary_name(operation)),
        Node::Binary(Binary::Less, a, b) => infix(a, " < ", b, 0),
        Node::Binary(Binary::LessOrEqual, a, b) => infix(a, " <= ", b, 0),
        Node::Binary(Binary::Equal, a, b) => infix(a, " == ", b, 0),
        Node::Binary(Binary::Add, a, b) => infix(a, " + ", b, 1),
        Node::Binary(Binary::Subtract, a, b) => infix(a, " - ", b, 1),
        Node::Binary(Binary::Multiply | Binary::Chain, a, b) => infix(a, "*", b, 2),
        Node::Binary(Binary::Divide, a, b) => infix(a, "/", b, 2),
        Node::Binary(operation, ..) => call(binary_name(operation)),
        Node::Select(..) => call("if"),
        Node::Lookup(slot, _) => call(tables[usize::from(slot)].name()),
    }
}

/// The shortest text that reads back to this number.
pub fn number(value: f64) -> String {
    if value == 0.0 || (1e-4..1e9).contains(&value.abs()) { format!("{value}") } else { format!("{value:e}") }
}

impl fmt::Display for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (mut text, mut pending) = (String::new(), vec![Fragment::Node(self.size() - 1, 0)]);
        while let Some(part) = pending.pop() {
            match part {
                _ if text.len() > MAX_LENGTH => return write!(formatter, "{text}…"),
                Fragment::Text(piece) => text.push_str(piece),
                Fragment::Node(id, least) => {
                    let (level, parts) = layout(self.nodes[id], &self.tables);
                    if level < least {
                        text.push('(');
                        pending.push(Fragment::Text(")"));
                    }
                    if let Node::Constant(bits) = self.nodes[id] {
                        text.push_str(&number(f64::from_bits(bits)));
                    }
                    pending.extend(parts.into_iter().rev());
                }
            }
        }
        formatter.write_str(&text)
    }
}

impl fmt::Debug for Expr {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
