//! A formula as it was written, before parameters are substituted and anything is simplified.

use super::functions::Function;
use crate::formula::Variable;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Operator {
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
pub enum Level {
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
pub enum Term {
    Number(f64),
    Pi,
    E,
    Variable(Variable),
    Parameter(usize),
    Negate(usize),
    Not(usize),
    Infix(Operator, usize, usize),
    /// a < b ≤ c …
    Comparisons(usize, Vec<(Operator, usize)>),
    Call(Function, Vec<usize>),
}

impl Operator {
    /// Its own level, and the least that its right operand may have without brackets.
    pub fn levels(self) -> (Level, Level) {
        match self {
            Self::Or => (Level::Or, Level::And),
            Self::And => (Level::And, Level::Not),
            Self::Plus | Self::Minus => (Level::Sum, Level::Product),
            Self::Times | Self::Over | Self::FloorOver | Self::Modulo => (Level::Product, Level::Sign),
            Self::Power => (Level::Power, Level::Sign),
            _ => (Level::Comparison, Level::Sum),
        }
    }

    pub fn is_comparison(self) -> bool {
        self.levels().0 == Level::Comparison
    }
}
