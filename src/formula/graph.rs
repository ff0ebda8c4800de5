//! The workspace in which expressions are built: a list of distinct nodes, operands first.
//!
//! Every pass is a loop over that list, so a shared part is visited once and depth costs no stack.

use super::Expr;
use super::lookup::{LookupTable, TableSlot, slot_in};
use super::operation::{Binary, Id, Node, Unary};
use super::variable::Variable;
use rustc_hash::FxHashMap;

/// What a node depends on: one bit for each of x, y, z and t, one for all fields together, one for the region and
/// the normal, and one for passing through a jump.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Dependence(u8);

impl Dependence {
    const JUMP: u8 = 1 << 5;
    const SITE: u8 = 1 << 6;

    fn bit(variable: Variable) -> u8 {
        if matches!(variable, Variable::Region | Variable::Normal(_) | Variable::Smoothing) {
            Self::SITE
        } else {
            1 << variable.index()
        }
    }

    /// Also true if the node depends on another variable with the same bit.
    pub fn on(self, variable: Variable) -> bool {
        self.0 & Self::bit(variable) != 0
    }

    pub fn on_fields(self) -> bool {
        self.on(Variable::U)
    }

    /// Whether it can differ between two places at one time, the fields aside.
    pub fn on_place(self) -> bool {
        self.on_space() || self.0 & Self::SITE != 0
    }

    pub fn on_space(self) -> bool {
        self.0 & 0b111 != 0
    }

    pub fn can_jump(self) -> bool {
        self.0 & Self::JUMP != 0
    }
}

#[derive(Debug, Clone, Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub dependence: Vec<Dependence>,
    pub tables: Vec<LookupTable>,
    index: FxHashMap<Node, Id>,
}

impl Graph {
    /// Adds the node as it is, unless it is there already.
    pub fn intern(&mut self, node: Node) -> Id {
        if let Some(&id) = self.index.get(&node) {
            return id;
        }
        let mut bits = node.operands().fold(0, |bits, operand| bits | self.dependence[operand].0);
        let switched_by = match node {
            Node::Variable(variable) => {
                bits = Dependence::bit(variable);
                0
            }
            Node::Select(condition, ..) => self.dependence[condition].0,
            Node::Unary(Unary::Sign | Unary::Floor, _) => bits,
            Node::Lookup(slot, _) if self.table(slot).is_step() => bits,
            Node::Binary(operation, ..) if operation.is_comparison() || operation == Binary::Atan2 => bits,
            _ => 0,
        };
        if switched_by & 0b1111 != 0 {
            bits |= Dependence::JUMP;
        }
        self.index.insert(node, self.nodes.len());
        self.nodes.push(node);
        self.dependence.push(Dependence(bits));
        self.nodes.len() - 1
    }

    pub fn constant(&mut self, value: f64) -> Id {
        // Adding zero turns −0 into 0.
        self.intern(Node::Constant((value + 0.0).to_bits()))
    }

    pub fn as_constant(&self, id: Id) -> Option<f64> {
        match self.nodes[id] {
            Node::Constant(bits) => Some(f64::from_bits(bits)),
            _ => None,
        }
    }

    pub fn is_zero(&self, id: Id) -> bool {
        self.as_constant(id) == Some(0.0)
    }

    pub fn table(&self, slot: TableSlot) -> &LookupTable {
        &self.tables[usize::from(slot)]
    }

    /// A node of the expression as this graph numbers it, given the `new` numbers of the nodes before it.
    pub fn translate(&mut self, expr: &Expr, node: Node, new: &[Id]) -> Node {
        match node.renumbered(new) {
            Node::Lookup(slot, a) => {
                Node::Lookup(slot_in(&mut self.tables, &expr.tables[usize::from(slot)]), a)
            }
            other => other,
        }
    }

    pub fn import(&mut self, expr: &Expr) -> Id {
        let mut new = Vec::with_capacity(expr.nodes.len());
        for node in expr.nodes.iter() {
            let node = self.translate(expr, *node, &new);
            new.push(self.intern(node));
        }
        new[new.len() - 1]
    }

    /// Imports the expression with every node changed by `change`, and simplifies it anew.
    pub fn import_with(&mut self, expr: &Expr, change: &dyn Fn(Node) -> Node) -> Id {
        let mut new = Vec::with_capacity(expr.nodes.len());
        for node in expr.nodes.iter() {
            let node = self.translate(expr, *node, &new);
            new.push(self.build(change(node)));
        }
        new[new.len() - 1]
    }

    pub fn export(&self, root: Id) -> Expr {
        let mut new = vec![0; root + 1];
        let (mut nodes, mut tables) = (Vec::new(), Vec::new());
        for id in self.needed_for(&[root]) {
            new[id] = nodes.len();
            nodes.push(match self.nodes[id].renumbered(&new) {
                Node::Lookup(slot, a) => Node::Lookup(slot_in(&mut tables, self.table(slot)), a),
                other => other,
            });
        }
        Expr { nodes: nodes.into(), tables, dependence: self.dependence[root] }
    }

    /// The roots and all they are computed from, operands first.
    pub fn needed_for(&self, roots: &[Id]) -> Vec<Id> {
        let mut needed = vec![false; roots.iter().max().map_or(0, |last| last + 1)];
        roots.iter().for_each(|&root| needed[root] = true);
        for id in (0..needed.len()).rev() {
            if needed[id] {
                self.nodes[id].operands().for_each(|operand| needed[operand] = true);
            }
        }
        (0..needed.len()).filter(|&id| needed[id]).collect()
    }
}
