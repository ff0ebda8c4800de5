//! A formula as it was written, before parameters are substituted and anything is simplified.

use super::functions::Function;
use crate::formula::Variable;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Infix {
    Or,
    And,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    Unequal,
    Plus,
    Minus,
    Times,
    Over,
    FloorOver,
    Modulo,
    Power,
}

/// How tightly operators bind, loosest first.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub enum Precedence {
    Choice,
    Or,
    And,
    Not,
    Comparison,
    Sum,
    Product,
    Sign,
    Power,
    Atom,
}

/// Operands are the indices of earlier terms; the last term is the whole formula.
#[derive(Debug, Clone, PartialEq)]
pub enum ParsedTerm {
    Number(f64),
    Pi,
    E,
    Variable(Variable),
    Parameter(usize),
    Negate(usize),
    Not(usize),
    Infix(Infix, usize, usize),
    /// a < b ≤ c …
    Comparisons(usize, Vec<(Infix, usize)>),
    Call(Function, Vec<usize>),
    /// A table of the scope, and its argument.
    Lookup(usize, usize),
    /// A name, and the regions that carry it.
    Inside(String, Vec<u16>),
}

impl Infix {
    /// Its own level, and the least that its right operand may have without brackets.
    pub fn levels(self) -> (Precedence, Precedence) {
        match self {
            Self::Or => (Precedence::Or, Precedence::And),
            Self::And => (Precedence::And, Precedence::Not),
            Self::Plus | Self::Minus => (Precedence::Sum, Precedence::Product),
            Self::Times | Self::Over | Self::FloorOver | Self::Modulo => {
                (Precedence::Product, Precedence::Sign)
            }
            Self::Power => (Precedence::Power, Precedence::Sign),
            _ => (Precedence::Comparison, Precedence::Sum),
        }
    }

    pub fn is_comparison(self) -> bool {
        self.levels().0 == Precedence::Comparison
    }
}
