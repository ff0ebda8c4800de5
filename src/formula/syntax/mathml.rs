//! Terms → MathML Core, with brackets only where the reading needs them.

use super::Scope;
use super::functions::Function;
use super::names::stem_and_subscript;
use super::term::{Level, Operator, Term};
use crate::formula::operation::{Binary, Unary};
use crate::formula::print;

/// The markup of a term: a row of elements, and how tightly it binds.
type Markup = (String, Level);

pub fn write(terms: &[Term], scope: &Scope) -> String {
    let mut writer = Writer { terms, written: Vec::with_capacity(terms.len()) };
    for term in terms {
        let markup = writer.term(term, scope);
        writer.written.push(markup);
    }
    format!("<math>{}</math>", writer.row(terms.len() - 1, Level::Choice))
}

struct Writer<'a> {
    terms: &'a [Term],
    written: Vec<Markup>,
}

fn fenced(open: char, inner: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inner}<mo>{close}</mo></mrow>")
}

fn identifier(name: &str) -> String {
    format!("<mi>{}</mi>", name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
}

fn number(value: f64) -> Markup {
    let text = print::number(value);
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return (format!("<mn>{text}</mn>"), Level::Atom);
    };
    let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"));
    if mantissa == "1" {
        (power, Level::Power)
    } else {
        (format!("<mn>{mantissa}</mn><mo>×</mo>{power}"), Level::Product)
    }
}

fn sign(operator: Operator) -> String {
    let sign = match operator {
        Operator::Or => "∨",
        Operator::And => "∧",
        Operator::Less => "&lt;",
        Operator::LessOrEqual => "≤",
        Operator::Greater => "&gt;",
        Operator::GreaterOrEqual => "≥",
        Operator::Equal => "=",
        Operator::Unequal => "≠",
        Operator::Plus => "+",
        Operator::Minus => "−",
        Operator::Modulo => "mod",
        Operator::Times | Operator::Over | Operator::FloorOver | Operator::Power => "·",
    };
    format!("<mo>{sign}</mo>")
}

impl Writer<'_> {
    /// Takes a term's markup, in brackets unless it binds at least as tightly as `least`.
    fn take(&mut self, term: usize, least: Level) -> String {
        let markup = std::mem::take(&mut self.written[term].0);
        if self.written[term].1 < least { fenced('(', &markup, ')') } else { markup }
    }

    fn row(&mut self, term: usize, least: Level) -> String {
        format!("<mrow>{}</mrow>", self.take(term, least))
    }

    fn term(&mut self, term: &Term, scope: &Scope) -> Markup {
        match *term {
            Term::Number(value) => number(value),
            Term::Pi => (identifier("π"), Level::Atom),
            Term::E => (identifier("e"), Level::Atom),
            Term::Variable(variable) => (identifier(variable.name()), Level::Atom),
            Term::Parameter(index) => match stem_and_subscript(&scope.parameters[index].0) {
                (stem, subscript) if subscript.is_empty() => (identifier(&stem), Level::Atom),
                (stem, subscript) if subscript.bytes().all(|byte| byte.is_ascii_digit()) => {
                    (format!("<msub>{}<mn>{subscript}</mn></msub>", identifier(&stem)), Level::Atom)
                }
                (stem, subscript) => {
                    (format!("<msub>{}{}</msub>", identifier(&stem), identifier(&subscript)), Level::Atom)
                }
            },
            Term::Negate(a) => {
                (format!("<mrow><mo>−</mo>{}</mrow>", self.take(a, Level::Power)), Level::Sign)
            }
            Term::Not(a) => (format!("<mo>¬</mo>{}", self.take(a, Level::Atom)), Level::Not),
            Term::Infix(operator, a, b) => self.infix(operator, a, b),
            Term::Comparisons(first, ref links) => {
                let mut markup = self.take(first, Level::Sum);
                for &(operator, right) in links {
                    markup += &(sign(operator) + &self.take(right, Level::Sum));
                }
                (markup, Level::Comparison)
            }
            Term::Call(function, ref arguments) => self.call(function, arguments),
        }
    }

    fn infix(&mut self, operator: Operator, a: usize, b: usize) -> Markup {
        let (level, right_level) = operator.levels();
        match operator {
            Operator::Power => {
                (format!("<msup>{}{}</msup>", self.row(a, Level::Atom), self.row(b, Level::Choice)), level)
            }
            Operator::Over | Operator::FloorOver => {
                let fraction =
                    format!("<mfrac>{}{}</mfrac>", self.row(a, Level::Choice), self.row(b, Level::Choice));
                if operator == Operator::Over {
                    (fraction, Level::Power)
                } else {
                    (fenced('⌊', &fraction, '⌋'), Level::Atom)
                }
            }
            _ => {
                let negative = matches!(self.terms[b], Term::Negate(_)) && level >= Level::Sum;
                let right = self.take(b, if negative { Level::Atom } else { right_level });
                let before_number = ["<mn>", "<mfrac>", "<msup><mn>", "<msup><mrow><mn>"]
                    .iter()
                    .any(|tag| right.starts_with(tag));
                let sign = if operator == Operator::Times && !before_number {
                    "<mspace width=\"0.17em\"></mspace>".into()
                } else {
                    sign(operator)
                };
                (
                    self.take(a, level) + &sign + &right,
                    if operator == Operator::Modulo { Level::Sum } else { level },
                )
            }
        }
    }

    fn call(&mut self, function: Function, arguments: &[usize]) -> Markup {
        if function == Function::Binary(Binary::Power) {
            return self.infix(Operator::Power, arguments[0], arguments[1]);
        }
        let mut rows: Vec<String> =
            arguments.iter().map(|&argument| self.row(argument, Level::Choice)).collect();
        let markup = match function {
            Function::Unary(Unary::Sqrt) => format!("<msqrt>{}</msqrt>", rows[0]),
            Function::Cbrt => format!("<mroot>{}<mn>3</mn></mroot>", rows[0]),
            Function::Unary(Unary::Abs) => fenced('|', &rows[0], '|'),
            Function::Unary(Unary::Floor) => fenced('⌊', &rows[0], '⌋'),
            Function::Ceil => fenced('⌈', &rows[0], '⌉'),
            Function::If | Function::Piecewise => {
                if function == Function::If {
                    rows.swap(0, 1);
                }
                let case = |case: &[String]| {
                    let condition = case
                        .get(1)
                        .map_or("<mtext>otherwise</mtext>".into(), |c| format!("<mtext>if\u{a0}</mtext>{c}"));
                    format!("<mtr><mtd>{}</mtd><mtd>{condition}</mtd></mtr>", case[0])
                };
                let cases: String = rows.chunks(2).map(case).collect();
                return (format!("<mrow><mo>{{</mo><mtable>{cases}</mtable></mrow>"), Level::Choice);
            }
            _ => identifier(function.name()) + &fenced('(', &rows.join("<mo>,</mo>"), ')'),
        };
        (markup, Level::Atom)
    }
}
