//! The instructions of the register machine: how they are chosen, and how they run.

use super::graph::Graph;
use super::lanes::{self, GROUPS, Lanes, zip, zip3};
use super::lookup::{LookupTable, TableSlot};
use super::operation::{Binary, Id, Node, Unary};
use std::cell::Cell;

#[derive(Debug, Clone, Copy)]
enum Operation {
    Add,
    Subtract,
    Multiply,
    /// a b + c
    MultiplyAdd,
    /// a b − c
    MultiplySubtract,
    /// c − a b
    SubtractProduct,
    /// a b c
    TripleProduct,
    /// (a + b) c
    AddMultiply,
    /// (a − b) c
    SubtractMultiply,
    Select,
    Unary(Unary),
    Binary(Binary),
    Lookup(TableSlot),
}

/// `result` and `operands` are nodes at first, and registers once those are allocated.
#[derive(Debug, Clone, Copy)]
pub struct Instruction {
    operation: Operation,
    pub result: usize,
    pub operands: [usize; 3],
}

/// A sum, difference or product.
fn arithmetic(node: Node) -> Option<(Operation, Id, Id)> {
    match node {
        Node::Binary(Binary::Add, a, b) => Some((Operation::Add, a, b)),
        Node::Binary(Binary::Subtract, a, b) => Some((Operation::Subtract, a, b)),
        Node::Binary(Binary::Multiply, a, b) => Some((Operation::Multiply, a, b)),
        Node::Unary(Unary::Square, a) => Some((Operation::Multiply, a, a)),
        _ => None,
    }
}

/// The operation that does `inner` and then `outer`, of which the inner result is the first or second operand.
fn fused(outer: Operation, inner: Operation, is_first: bool) -> Option<Operation> {
    Some(match (outer, inner) {
        (Operation::Add, Operation::Multiply) => Operation::MultiplyAdd,
        (Operation::Subtract, Operation::Multiply) if is_first => Operation::MultiplySubtract,
        (Operation::Subtract, Operation::Multiply) => Operation::SubtractProduct,
        (Operation::Multiply, Operation::Multiply) => Operation::TripleProduct,
        (Operation::Multiply, Operation::Add) => Operation::AddMultiply,
        (Operation::Multiply, Operation::Subtract) => Operation::SubtractMultiply,
        _ => return None,
    })
}

/// The instructions for the varying nodes. A result that is used once is fused with its use, to save a pass.
pub fn instructions(graph: &Graph, varying: &[Id], roots: &[Id]) -> Vec<Instruction> {
    let (mut uses, mut pending) = (vec![0; graph.nodes.len()], vec![false; graph.nodes.len()]);
    for &id in varying {
        graph.nodes[id].operands().for_each(|operand| uses[operand] += 1);
        pending[id] = true;
    }
    roots.iter().for_each(|&id| uses[id] += 1);
    let mut instructions = Vec::new();
    for &result in varying.iter().rev() {
        let (operation, operands) = match (graph.nodes[result], arithmetic(graph.nodes[result])) {
            _ if !pending[result] => continue,
            (_, Some((outer, a, b))) => {
                let mut fuse = |id: Id, other: Id, is_first: bool| {
                    let (inner, p, q) =
                        arithmetic(graph.nodes[id]).filter(|_| uses[id] == 1 && id != other)?;
                    let operation = fused(outer, inner, is_first)?;
                    std::mem::take(&mut pending[id]).then_some((operation, [p, q, other]))
                };
                fuse(a, b, true).or_else(|| fuse(b, a, false)).unwrap_or((outer, [a, b, b]))
            }
            (Node::Unary(operation, a), _) => (Operation::Unary(operation), [a; 3]),
            (Node::Binary(operation, a, b), _) => (Operation::Binary(operation), [a, b, b]),
            (Node::Select(condition, a, b), _) => (Operation::Select, [condition, a, b]),
            (Node::Lookup(slot, a), _) => (Operation::Lookup(slot), [a; 3]),
            _ => continue,
        };
        instructions.push(Instruction { operation, result, operands });
    }
    instructions.reverse();
    instructions
}

/// Kept apart from its callers and from the elementary functions, so that its loops have the machine's registers.
#[inline(never)]
pub fn run(
    instructions: &[Instruction],
    tables: &[LookupTable],
    registers: &mut [[Lanes; GROUPS]],
    groups: usize,
) {
    let registers = Cell::from_mut(registers).as_slice_of_cells();
    let register = |index: usize| &registers[index].as_array_of_cells()[..groups.clamp(1, GROUPS)];
    for &Instruction { operation, result, operands: [a, b, c] } in instructions {
        let (out, a, b, c) = (register(result), register(a), register(b), register(c));
        match operation {
            Operation::Add => zip(out, a, b, |a, b| a + b),
            Operation::Subtract => zip(out, a, b, |a, b| a - b),
            Operation::Multiply => zip(out, a, b, |a, b| a * b),
            Operation::MultiplyAdd => zip3(out, [a, b, c], |a, b, c| a * b + c),
            Operation::MultiplySubtract => zip3(out, [a, b, c], |a, b, c| a * b - c),
            Operation::SubtractProduct => zip3(out, [a, b, c], |a, b, c| c - a * b),
            Operation::TripleProduct => zip3(out, [a, b, c], |a, b, c| a * b * c),
            Operation::AddMultiply => zip3(out, [a, b, c], |a, b, c| (a + b) * c),
            Operation::SubtractMultiply => zip3(out, [a, b, c], |a, b, c| (a - b) * c),
            Operation::Select => zip3(out, [a, b, c], lanes::select),
            Operation::Unary(operation) => lanes::unary(operation, out, a),
            Operation::Binary(operation) => lanes::binary(operation, out, a, b),
            Operation::Lookup(slot) => lanes::lookup(&tables[usize::from(slot)], out, a),
        }
    }
}
