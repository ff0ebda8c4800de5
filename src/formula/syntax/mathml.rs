//! Terms → MathML Core, with brackets only where the reading needs them.

use super::Scope;
use super::functions::Function;
use super::names::stem_and_subscript;
use super::term::{Infix, ParsedTerm, Precedence};
use crate::formula::operation::{Binary, Unary};
use crate::formula::print;

/// The markup of a term: a row of elements, and how tightly it binds.
type Markup = (String, Precedence);

pub fn write(terms: &[ParsedTerm], scope: &Scope) -> String {
    let mut writer = Writer { terms, written: Vec::with_capacity(terms.len()) };
    for term in terms {
        let markup = writer.term(term, scope);
        writer.written.push(markup);
    }
    format!("<math>{}</math>", writer.row(terms.len() - 1, Precedence::Choice))
}

struct Writer<'a> {
    terms: &'a [ParsedTerm],
    written: Vec<Markup>,
}

fn fenced(open: char, inner: &str, close: char) -> String {
    format!("<mrow><mo>{open}</mo>{inner}<mo>{close}</mo></mrow>")
}

fn identifier(name: &str) -> String {
    format!("<mi>{}</mi>", name.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;"))
}

fn subscripted(name: &str) -> String {
    match stem_and_subscript(name) {
        (stem, subscript) if subscript.is_empty() => identifier(&stem),
        (stem, subscript) if subscript.bytes().all(|byte| byte.is_ascii_digit()) => {
            format!("<msub>{}<mn>{subscript}</mn></msub>", identifier(&stem))
        }
        (stem, subscript) => format!("<msub>{}{}</msub>", identifier(&stem), identifier(&subscript)),
    }
}

fn number(value: f64) -> Markup {
    let text = print::number(value);
    let Some((mantissa, exponent)) = text.split_once('e') else {
        return (format!("<mn>{text}</mn>"), Precedence::Atom);
    };
    let power = format!("<msup><mn>10</mn><mn>{}</mn></msup>", exponent.replace('-', "−"));
    if mantissa == "1" {
        (power, Precedence::Power)
    } else {
        (format!("<mn>{mantissa}</mn><mo>×</mo>{power}"), Precedence::Product)
    }
}

fn sign(operator: Infix) -> String {
    let sign = match operator {
        Infix::Or => "∨",
        Infix::And => "∧",
        Infix::Less => "&lt;",
        Infix::LessOrEqual => "≤",
        Infix::Greater => "&gt;",
        Infix::GreaterOrEqual => "≥",
        Infix::Equal => "=",
        Infix::Unequal => "≠",
        Infix::Plus => "+",
        Infix::Minus => "−",
        Infix::Modulo => "mod",
        Infix::Times | Infix::Over | Infix::FloorOver | Infix::Power => "·",
    };
    format!("<mo>{sign}</mo>")
}

impl Writer<'_> {
    /// Takes a term's markup, in brackets unless it binds at least as tightly as `least`.
    fn take(&mut self, term: usize, least: Precedence) -> String {
        let markup = std::mem::take(&mut self.written[term].0);
        if self.written[term].1 < least { fenced('(', &markup, ')') } else { markup }
    }

    fn row(&mut self, term: usize, least: Precedence) -> String {
        format!("<mrow>{}</mrow>", self.take(term, least))
    }

    fn term(&mut self, term: &ParsedTerm, scope: &Scope) -> Markup {
        match *term {
            ParsedTerm::Number(value) => number(value),
            ParsedTerm::Pi => (identifier("π"), Precedence::Atom),
            ParsedTerm::E => (identifier("e"), Precedence::Atom),
            ParsedTerm::Variable(variable) => (identifier(variable.name()), Precedence::Atom),
            ParsedTerm::Parameter(index) => (subscripted(&scope.parameters[index].0), Precedence::Atom),
            ParsedTerm::Lookup(table, a) => {
                let argument = fenced('(', &self.row(a, Precedence::Choice), ')');
                (subscripted(scope.tables[table].name()) + &argument, Precedence::Atom)
            }
            ParsedTerm::Inside(ref name, _) => {
                (identifier("inside") + &fenced('(', &identifier(name), ')'), Precedence::Atom)
            }
            ParsedTerm::Negate(a) => {
                (format!("<mrow><mo>−</mo>{}</mrow>", self.take(a, Precedence::Power)), Precedence::Sign)
            }
            ParsedTerm::Not(a) => (format!("<mo>¬</mo>{}", self.take(a, Precedence::Atom)), Precedence::Not),
            ParsedTerm::Infix(operator, a, b) => self.infix(operator, a, b),
            ParsedTerm::Comparisons(first, ref links) => {
                let mut markup = self.take(first, Precedence::Sum);
                for &(operator, right) in links {
                    markup += &(sign(operator) + &self.take(right, Precedence::Sum));
                }
                (markup, Precedence::Comparison)
            }
            ParsedTerm::Call(function, ref arguments) => self.call(function, arguments),
        }
    }

    fn infix(&mut self, operator: Infix, a: usize, b: usize) -> Markup {
        let (level, right_level) = operator.levels();
        match operator {
            Infix::Power => (
                format!("<msup>{}{}</msup>", self.row(a, Precedence::Atom), self.row(b, Precedence::Choice)),
                level,
            ),
            Infix::Over | Infix::FloorOver => {
                let fraction = format!(
                    "<mfrac>{}{}</mfrac>",
                    self.row(a, Precedence::Choice),
                    self.row(b, Precedence::Choice)
                );
                if operator == Infix::Over {
                    (fraction, Precedence::Power)
                } else {
                    (fenced('⌊', &fraction, '⌋'), Precedence::Atom)
                }
            }
            _ => {
                let negative = matches!(self.terms[b], ParsedTerm::Negate(_)) && level >= Precedence::Sum;
                let right = self.take(b, if negative { Precedence::Atom } else { right_level });
                let before_number = ["<mn>", "<mfrac>", "<msup><mn>", "<msup><mrow><mn>"]
                    .iter()
                    .any(|tag| right.starts_with(tag));
                let sign = if operator == Infix::Times && !before_number {
                    "<mspace width=\"0.17em\"></mspace>".into()
                } else {
                    sign(operator)
                };
                (
                    self.take(a, level) + &sign + &right,
                    if operator == Infix::Modulo { Precedence::Sum } else { level },
                )
            }
        }
    }

    fn call(&mut self, function: Function, arguments: &[usize]) -> Markup {
        if function == Function::Binary(Binary::Power) {
            return self.infix(Infix::Power, arguments[0], arguments[1]);
        }
        let mut rows: Vec<String> =
            arguments.iter().map(|&argument| self.row(argument, Precedence::Choice)).collect();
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
                return (format!("<mrow><mo>{{</mo><mtable>{cases}</mtable></mrow>"), Precedence::Choice);
            }
            _ => identifier(function.name()) + &fenced('(', &rows.join("<mo>,</mo>"), ')'),
        };
        (markup, Precedence::Atom)
    }
}
