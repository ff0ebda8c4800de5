//! The operations of which expressions are made, and their value at one point.

use super::lookup::{LookupTable, TableSlot};
use super::variable::Variable;

/// The index of a node. Operands always come before the node that uses them.
pub type Id = usize;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node {
    /// The bits of an `f64`, so that nodes can be hashed.
    Constant(u64),
    Variable(Variable),
    Unary(Unary, Id),
    Binary(Binary, Id, Id),
    /// Condition, value where it is not zero, value elsewhere.
    Select(Id, Id, Id),
    Lookup(TableSlot, Id),
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Unary {
    Square,
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    /// 1 / cosh a, which stays finite where cosh a overflows.
    Sech,
    /// 1 / (1 + e⁻ᵃ), likewise.
    Logistic,
    Erf,
    Erfc,
    Abs,
    Sign,
    Floor,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    /// A product made by differentiation, in which 0 · ∞ = 0: sqrt(max(x, 0)) has slope 0 for x < 0.
    Chain,
    Divide,
    Power,
    Atan2,
    Min,
    Max,
    Less,
    LessOrEqual,
    /// Equal up to rounding.
    Equal,
}

impl Node {
    pub fn operands(self) -> impl Iterator<Item = Id> {
        let (operands, count) = match self {
            Self::Constant(_) | Self::Variable(_) => ([0; 3], 0),
            Self::Unary(_, a) | Self::Lookup(_, a) => ([a, 0, 0], 1),
            Self::Binary(_, a, b) => ([a, b, 0], 2),
            Self::Select(condition, a, b) => ([condition, a, b], 3),
        };
        operands.into_iter().take(count)
    }

    /// The same operation on the nodes `new[operand]`.
    pub fn renumbered(self, new: &[Id]) -> Self {
        match self {
            Self::Constant(_) | Self::Variable(_) => self,
            Self::Unary(operation, a) => Self::Unary(operation, new[a]),
            Self::Binary(operation, a, b) => Self::Binary(operation, new[a], new[b]),
            Self::Select(condition, a, b) => Self::Select(new[condition], new[a], new[b]),
            Self::Lookup(slot, a) => Self::Lookup(slot, new[a]),
        }
    }

    /// The value, from those of the earlier nodes and of the variables.
    #[inline]
    pub fn value(self, values: &[f64], tables: &[LookupTable], variables: &dyn Fn(Variable) -> f64) -> f64 {
        match self {
            Self::Constant(bits) => f64::from_bits(bits),
            Self::Variable(variable) => variables(variable),
            Self::Unary(operation, a) => operation.apply(values[a]),
            Self::Binary(operation, a, b) => operation.apply(values[a], values[b]),
            Self::Select(condition, _, _) if values[condition].is_nan() => f64::NAN,
            Self::Select(condition, a, b) => values[if values[condition] != 0.0 { a } else { b }],
            Self::Lookup(slot, a) => tables[usize::from(slot)].value(values[a]),
        }
    }
}

impl Unary {
    pub fn apply(self, a: f64) -> f64 {
        match self {
            Self::Square => a * a,
            Self::Sqrt => a.sqrt(),
            Self::Exp => a.exp(),
            Self::Ln => a.ln(),
            Self::Sin => a.sin(),
            Self::Cos => a.cos(),
            Self::Tan => a.tan(),
            Self::Asin => a.asin(),
            Self::Acos => a.acos(),
            Self::Atan => a.atan(),
            Self::Sinh => a.sinh(),
            Self::Cosh => a.cosh(),
            Self::Tanh => a.tanh(),
            Self::Asinh => a.asinh(),
            Self::Acosh => a.acosh(),
            Self::Atanh => a.atanh(),
            Self::Sech => 1.0 / a.cosh(),
            Self::Logistic => 1.0 / (1.0 + (-a).exp()),
            Self::Erf => libm::erf(a),
            Self::Erfc => libm::erfc(a),
            Self::Abs => a.abs(),
            Self::Sign if a == 0.0 => 0.0,
            Self::Sign => a.signum(),
            Self::Floor => a.floor(),
        }
    }
}

impl Binary {
    /// NaN passes through every operation, so that a comparison cannot hide it.
    #[inline]
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Chain if a == 0.0 || b == 0.0 => 0.0,
            Self::Chain => a * b,
            Self::Power => a.powf(b),
            Self::Atan2 => a.atan2(b),
            Self::Min => a.min(b),
            Self::Max => a.max(b),
            Self::Less => f64::from(a < b),
            Self::LessOrEqual => f64::from(a <= b),
            Self::Equal => f64::from(a == b || (a - b).abs() < 1e-14 * a.abs().min(b.abs())),
        }
    }

    pub fn is_comparison(self) -> bool {
        matches!(self, Self::Less | Self::LessOrEqual | Self::Equal)
    }
}
