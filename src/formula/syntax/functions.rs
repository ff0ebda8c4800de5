//! The functions, under the names that common languages give them.

use crate::formula::operation::{Binary, Unary};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Function {
    Unary(Unary),
    Binary(Binary),
    /// 1 / f(a)
    Reciprocal(Unary),
    /// f(1 / a)
    OfReciprocal(Unary),
    Logarithm(u8),
    Log1p,
    Expm1,
    Cbrt,
    Ceil,
    Round,
    Heaviside,
    Boole,
    Mod,
    Hypot,
    Clamp,
    And,
    Or,
    If,
    /// Pairs of a value and its condition, and perhaps a value for the rest.
    Piecewise,
}

/// Each function with its names, the usual one first.
pub const FUNCTIONS: &[(Function, &str)] = &[
    (Function::Unary(Unary::Sin), "sin"),
    (Function::Unary(Unary::Cos), "cos"),
    (Function::Unary(Unary::Tan), "tan tg"),
    (Function::Unary(Unary::Exp), "exp"),
    (Function::Unary(Unary::Ln), "ln log"),
    (Function::Unary(Unary::Sqrt), "sqrt"),
    (Function::Unary(Unary::Abs), "abs fabs absolute"),
    (Function::Unary(Unary::Asin), "asin arcsin"),
    (Function::Unary(Unary::Acos), "acos arccos"),
    (Function::Unary(Unary::Atan), "atan arctan arctg"),
    (Function::Unary(Unary::Sinh), "sinh"),
    (Function::Unary(Unary::Cosh), "cosh"),
    (Function::Unary(Unary::Tanh), "tanh"),
    (Function::Unary(Unary::Sech), "sech"),
    (Function::Unary(Unary::Asinh), "asinh arcsinh arsinh"),
    (Function::Unary(Unary::Acosh), "acosh arccosh arcosh"),
    (Function::Unary(Unary::Atanh), "atanh arctanh artanh"),
    (Function::Unary(Unary::Erf), "erf"),
    (Function::Unary(Unary::Erfc), "erfc"),
    (Function::Unary(Unary::Sign), "sign sgn signum"),
    (Function::Unary(Unary::Floor), "floor"),
    (Function::Unary(Unary::Logistic), "logistic sigmoid expit logisticsigmoid"),
    (Function::Binary(Binary::Min), "min minimum fmin"),
    (Function::Binary(Binary::Max), "max maximum fmax"),
    (Function::Binary(Binary::Power), "pow power"),
    (Function::Binary(Binary::Atan2), "atan2 arctan2"),
    (Function::Reciprocal(Unary::Cos), "sec"),
    (Function::Reciprocal(Unary::Sin), "csc cosec"),
    (Function::Reciprocal(Unary::Tan), "cot"),
    (Function::Reciprocal(Unary::Sinh), "csch"),
    (Function::Reciprocal(Unary::Tanh), "coth"),
    (Function::OfReciprocal(Unary::Acos), "asec arcsec"),
    (Function::OfReciprocal(Unary::Asin), "acsc arccsc"),
    (Function::OfReciprocal(Unary::Atan), "acot arccot"),
    (Function::OfReciprocal(Unary::Acosh), "asech arcsech"),
    (Function::OfReciprocal(Unary::Asinh), "acsch arccsch"),
    (Function::OfReciprocal(Unary::Atanh), "acoth arccoth arcoth"),
    (Function::Logarithm(10), "log10 log_10 lg"),
    (Function::Logarithm(2), "log2 log_2"),
    (Function::Log1p, "log1p"),
    (Function::Expm1, "expm1"),
    (Function::Cbrt, "cbrt cuberoot"),
    (Function::Ceil, "ceil ceiling"),
    (Function::Round, "round"),
    (Function::Heaviside, "heaviside step unitstep heavisidetheta"),
    (Function::Boole, "boole"),
    (Function::Mod, "mod"),
    (Function::Hypot, "hypot"),
    (Function::Clamp, "clamp clip"),
    (Function::And, "and logical_and"),
    (Function::Or, "or logical_or"),
    (Function::If, "if where ifelse conditional"),
    (Function::Piecewise, "piecewise"),
];

impl Function {
    pub fn named(name: &str) -> Option<Self> {
        FUNCTIONS.iter().find(|(_, names)| names.split(' ').any(|own| own == name)).map(|entry| entry.0)
    }

    pub fn name(self) -> &'static str {
        let entry = FUNCTIONS.iter().find(|entry| entry.0 == self);
        entry.and_then(|(_, names)| names.split(' ').next()).unwrap_or_default()
    }

    /// The least and the greatest number of arguments.
    pub fn arity(self) -> (usize, usize) {
        match self {
            Self::Binary(Binary::Min | Binary::Max)
            | Self::Hypot
            | Self::And
            | Self::Or
            | Self::Piecewise => (2, usize::MAX),
            Self::Binary(_) | Self::Mod => (2, 2),
            Self::Clamp | Self::If => (3, 3),
            Self::Heaviside => (1, 2),
            _ => (1, 1),
        }
    }

    /// What to say when it is given the wrong number of arguments.
    pub fn usage(self) -> String {
        let name = self.name();
        match (self, self.arity()) {
            (Self::Unary(Unary::Ln), _) => "log takes one argument; for base b write ln(x)/ln(b)".into(),
            (Self::Unary(Unary::Atan), _) => "atan takes one argument; for an angle write atan2(y, x)".into(),
            (Self::If, _) => "if takes three arguments: if(condition, then, otherwise)".into(),
            (Self::Clamp, _) => "clamp takes three arguments: clamp(value, least, greatest)".into(),
            (_, (1, _)) => format!("{name} takes one argument, as in {name}(x)"),
            (_, (_, 2)) => format!("{name} takes two arguments, as in {name}(a, b)"),
            _ => format!("{name} takes two or more arguments, as in {name}(a, b)"),
        }
    }
}

pub fn unary_name(operation: Unary) -> &'static str {
    Function::Unary(operation).name()
}

pub fn binary_name(operation: Binary) -> &'static str {
    Function::Binary(operation).name()
}
