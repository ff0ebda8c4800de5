//! Tokens → terms, by Pratt's method. What has two sensible readings is refused, with both.

use super::functions::Function;
use super::lexer::{Token, TokenKind};
use super::term::{Infix, ParsedTerm, Precedence};
use super::{Fault, Reading, Scope, refuse};

mod call;
mod operand;

/// Bounds the recursion, and with it the stack.
const MAX_NESTING: usize = 200;

/// `is_condition` says that the whole formula is a condition, in which `=` can only compare.
pub fn parse(
    tokens: &[Token],
    text: &[char],
    scope: &Scope,
    is_condition: bool,
    warnings: &mut Vec<Fault>,
) -> Reading<Vec<ParsedTerm>> {
    let terms = Vec::new();
    let mut parser =
        Parser { tokens, text, scope, terms, warnings, next: 0, depth: 0, in_bars: false, is_condition };
    parser.expression(Precedence::Choice)?;
    match parser.peek() {
        TokenKind::End => Ok(parser.terms),
        _ => parser.unexpected(),
    }
}

struct Parser<'a> {
    tokens: &'a [Token],
    text: &'a [char],
    scope: &'a Scope<'a>,
    terms: Vec<ParsedTerm>,
    warnings: &'a mut Vec<Fault>,
    next: usize,
    depth: usize,
    /// A `|` after an operand closes an absolute value.
    in_bars: bool,
    is_condition: bool,
}

impl Parser<'_> {
    fn ahead(&self, offset: usize) -> TokenKind {
        self.tokens.get(self.next + offset).map_or(TokenKind::End, |token| token.kind)
    }

    fn peek(&self) -> TokenKind {
        self.ahead(0)
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.peek() == kind;
        self.next += usize::from(found);
        found
    }

    fn push(&mut self, term: ParsedTerm) -> usize {
        self.terms.push(term);
        self.terms.len() - 1
    }

    /// The text of the tokens `first..end`, shortened.
    fn source(&self, first: usize, end: usize) -> String {
        let start = self.tokens[first].start;
        let text = &self.text[start..self.tokens[end - 1].end.max(start)];
        if text.len() > 40 { "…".into() } else { text.iter().collect() }
    }

    fn refuse_at<T>(&self, token: usize, message: impl Into<String>) -> Reading<T> {
        refuse(self.tokens[token].start, message)
    }

    fn two_readings<T>(&self, first: usize, one: &str, other: &str) -> Reading<T> {
        let written = self.source(first, self.next);
        self.refuse_at(first, format!("{written} could mean {one} or {other}; write one of them"))
    }

    /// Keeps one reading of the tokens from `first` on, and warns that there is another.
    fn warn_of_reading(&mut self, first: usize, taken: &str, other: &str) {
        let message = format!("{} is read as {taken}, not as {other}", self.source(first, self.next));
        self.warnings.push(Fault { position: self.tokens[first].start, message });
    }

    /// The next token cannot follow an operand.
    fn unexpected<T>(&self) -> Reading<T> {
        let written = self.source(self.next, self.next + 1);
        let message = match self.peek() {
            TokenKind::Close(_) => format!("this {written} closes no bracket; remove it or open one"),
            TokenKind::Comma => {
                format!("{written} may only separate the arguments of a function; a field takes one formula")
            }
            TokenKind::Equals => "write only the right-hand side, or == for a comparison".into(),
            TokenKind::Not if written == "!" => "there is no factorial; write its value".into(),
            TokenKind::Colon => "write / for division, or condition ? a : b for a choice".into(),
            _ => format!("{written} cannot stand here"),
        };
        self.refuse_at(self.next, message)
    }

    /// Operators that bind at least as tightly as `least`.
    fn expression(&mut self, least: Precedence) -> Reading<usize> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return self.refuse_at(self.next, format!("the formula is nested more than {MAX_NESTING} deep"));
        }
        let first = self.next;
        let mut left = self.signed_operand(least)?;
        let mut in_comparison = false;
        while let Some((operator, length)) = self.operator() {
            let (level, right_level) = operator.levels();
            if level < least {
                break;
            }
            let sign = self.next;
            self.next += length;
            if length == 0
                && matches!(
                    (self.tokens[sign - 1].kind, self.peek()),
                    (TokenKind::Number(_), TokenKind::Number(_))
                )
            {
                return self
                    .refuse_at(sign, "two numbers follow each other; join them, or put an operator between");
            }
            let right = self.expression(right_level)?;
            if matches!(operator, Infix::Over | Infix::FloorOver | Infix::Modulo) && self.starts_factor() {
                return self.ambiguous_divisor(first, sign);
            }
            left = match &self.terms[left] {
                ParsedTerm::Comparisons(..) if in_comparison && operator.is_comparison() => {
                    self.extend(left, operator, right)
                }
                _ if operator.is_comparison() => {
                    self.push(ParsedTerm::Comparisons(left, vec![(operator, right)]))
                }
                _ => self.push(ParsedTerm::Infix(operator, left, right)),
            };
            in_comparison = operator.is_comparison();
        }
        if least == Precedence::Choice {
            left = self.choice(left)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// Moves a chain of comparisons behind its new operand.
    fn extend(&mut self, chain: usize, operator: Infix, right: usize) -> usize {
        let mut term = std::mem::replace(&mut self.terms[chain], ParsedTerm::Number(0.0));
        if let ParsedTerm::Comparisons(_, links) = &mut term {
            links.push((operator, right));
        }
        self.push(term)
    }

    /// The next infix operator and its number of tokens: none for a product without a sign.
    fn operator(&self) -> Option<(Infix, usize)> {
        Some(match self.peek() {
            TokenKind::Infix(operator) => (operator, 1),
            TokenKind::Function(Function::And) => (Infix::And, 1),
            TokenKind::Function(Function::Or) => (Infix::Or, 1),
            TokenKind::Function(Function::Mod) if !self.has_arguments_at(1) => (Infix::Modulo, 1),
            TokenKind::Equals if self.is_condition => (Infix::Equal, 1),
            TokenKind::Bar if self.in_bars => return None,
            TokenKind::Bar if self.ahead(1) == TokenKind::Bar && self.touches_next() => (Infix::Or, 2),
            TokenKind::Bar if self.bar_means_or() => (Infix::Or, 1),
            _ if self.starts_factor() => (Infix::Times, 0),
            _ => return None,
        })
    }

    fn touches_next(&self) -> bool {
        self.tokens[self.next].end == self.tokens[self.next + 1].start
    }

    /// The tokens from `offset` ahead to the end of the bracket they are in, without inner brackets.
    fn same_level(&self, offset: usize) -> impl Iterator<Item = TokenKind> {
        let tokens = self.tokens[self.next + offset..].iter();
        let depths = tokens.scan(0, |depth: &mut isize, token| {
            *depth += isize::from(matches!(token.kind, TokenKind::Open(_)))
                - isize::from(matches!(token.kind, TokenKind::Close(_)));
            (*depth >= 0).then_some((*depth, token.kind))
        });
        depths.filter(|&(depth, _)| depth == 0).map(|(_, kind)| kind)
    }

    /// Whether a bracket with several arguments opens there, which tells `mod(a, b)` from `a mod (b)`.
    fn has_arguments_at(&self, offset: usize) -> bool {
        matches!(self.ahead(offset), TokenKind::Open(_))
            && self.same_level(offset + 1).any(|kind| kind == TokenKind::Comma)
    }

    /// NumPy's and MATLAB's `|` before a comparison: nobody takes the absolute value of one.
    fn bar_means_or(&self) -> bool {
        let compares = |offset| {
            let mut until_bar = self.same_level(offset).take_while(|&kind| kind != TokenKind::Bar);
            until_bar.any(|kind| matches!(kind, TokenKind::Infix(operator) if operator.is_comparison()))
        };
        let after_bracket = matches!(self.tokens[self.next - 1].kind, TokenKind::Close(_));
        compares(1) || after_bracket && matches!(self.ahead(1), TokenKind::Open(_)) && compares(2)
    }

    /// Whether the next token, after an operand, begins another.
    fn starts_factor(&self) -> bool {
        match self.peek() {
            TokenKind::Function(Function::And | Function::Or) => false,
            TokenKind::Function(Function::If | Function::Mod) => self.has_arguments_at(1),
            TokenKind::Bar => {
                !(self.in_bars
                    || self.ahead(1) == TokenKind::Bar && self.touches_next()
                    || self.bar_means_or())
            }
            TokenKind::Number(_)
            | TokenKind::Pi
            | TokenKind::E
            | TokenKind::Variable(_)
            | TokenKind::Parameter(_)
            | TokenKind::Inside(..)
            | TokenKind::Table(_) => true,
            TokenKind::Function(_) | TokenKind::Fraction | TokenKind::Root(_) | TokenKind::Open(_) => true,
            _ => false,
        }
    }

    /// 1/2x
    fn ambiguous_divisor<T>(&mut self, first: usize, sign: usize) -> Reading<T> {
        let split = self.next;
        self.expression(Precedence::Power)?;
        let factor = self.source(split, self.next);
        let (before, divisor) = (self.source(first, sign + 1), self.source(sign + 1, split));
        self.two_readings(
            first,
            &format!("{before}{divisor}*{factor}"),
            &format!("{before}({divisor}*{factor})"),
        )
    }

    /// `condition ? a : b`, or Python's `a if condition else b`, after the first operand.
    fn choice(&mut self, first: usize) -> Reading<usize> {
        let sign = self.next;
        let (condition, then) = if self.eat(TokenKind::Question) {
            let then = self.expression(Precedence::Choice)?;
            if !self.eat(TokenKind::Colon) {
                return self.refuse_at(sign, "this ? has no : after it; write condition ? a : b");
            }
            (first, then)
        } else if self.eat(TokenKind::Function(Function::If)) {
            let condition = self.expression(Precedence::Or)?;
            if !self.eat(TokenKind::Else) {
                return self.refuse_at(sign, "this if has no else; write if(condition, then, otherwise)");
            }
            (condition, first)
        } else {
            return Ok(first);
        };
        let otherwise = self.expression(Precedence::Choice)?;
        Ok(self.push(ParsedTerm::Call(Function::If, vec![condition, then, otherwise])))
    }

    fn signed_operand(&mut self, least: Precedence) -> Reading<usize> {
        if self.eat(TokenKind::Not) {
            // C's ! binds tightly and Python's not loosely; only `not` and ¬ may take a comparison whole.
            let (sign, tight) =
                (self.next - 1, matches!(self.text[self.tokens[self.next - 1].start], '!' | '~'));
            let operand = self.expression(if tight || least > Precedence::Not {
                Precedence::Sign
            } else {
                Precedence::Not
            })?;
            if tight && matches!(self.peek(), TokenKind::Infix(operator) if operator.is_comparison()) {
                return self
                    .refuse_at(sign, "this could negate the comparison or its left side; add brackets");
            }
            Ok(self.push(ParsedTerm::Not(operand)))
        } else if self.eat(TokenKind::Infix(Infix::Minus)) {
            let operand = self.expression(Precedence::Sign)?;
            Ok(self.push(ParsedTerm::Negate(operand)))
        } else if self.eat(TokenKind::Infix(Infix::Plus)) {
            self.expression(Precedence::Sign)
        } else {
            self.power()
        }
    }

    /// An operand with its postfix signs and its exponent.
    fn power(&mut self) -> Reading<usize> {
        let first = self.next;
        let mut base = self.operand()?;
        if self.eat(TokenKind::Degrees) {
            let pi = self.push(ParsedTerm::Pi);
            let turned = self.push(ParsedTerm::Infix(Infix::Times, base, pi));
            base = self.divided(turned, 180.0);
        } else if self.eat(TokenKind::Infix(Infix::Modulo)) {
            match self.peek() {
                TokenKind::Infix(Infix::Plus | Infix::Minus) => {
                    return self.two_readings(first, "a percentage (/100)", "a remainder (mod(a, b))");
                }
                _ if self.starts_factor() || self.source(self.next - 1, self.next) != "%" => self.next -= 1,
                _ => base = self.divided(base, 100.0),
            }
        }
        let sign = self.next;
        if !self.eat(TokenKind::Infix(Infix::Power)) {
            return Ok(base);
        }
        let exponent = self.expression(Precedence::Sign)?;
        // x^2y and 10^-3x are clear, but e^2x and 2^xy are not.
        let (last, split) = (self.tokens[self.next - 1], self.next);
        let is_clear = matches!(last.kind, TokenKind::Close(_) | TokenKind::Bar)
            || matches!(last.kind, TokenKind::Number(_)) && self.terms[base] != ParsedTerm::E;
        if !is_clear && last.end == self.tokens[split].start && self.starts_factor() {
            self.expression(Precedence::Power)?;
            let (base, factor) = (self.source(first, sign), self.source(split, self.next));
            let exponent = self.source(sign + 1, split);
            let readings = [format!("{base}^({exponent}*{factor})"), format!("{base}^({exponent})*{factor}")];
            return self.two_readings(first, &readings[0], &readings[1]);
        }
        Ok(self.push(ParsedTerm::Infix(Infix::Power, base, exponent)))
    }

    fn divided(&mut self, term: usize, divisor: f64) -> usize {
        let divisor = self.push(ParsedTerm::Number(divisor));
        self.push(ParsedTerm::Infix(Infix::Over, term, divisor))
    }
}
