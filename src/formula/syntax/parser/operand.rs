//! Operands: numbers, names, brackets, fractions and roots.

use super::{Function, Infix, ParsedTerm, Parser, Precedence, Reading, TokenKind};
use crate::formula::Variable;
use crate::formula::operation::Unary;

fn closing(bracket: char) -> char {
    match bracket {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '⌊' => '⌋',
        _ => '⌉',
    }
}

impl Parser<'_> {
    pub(super) fn operand(&mut self) -> Reading<usize> {
        let (first, kind) = (self.next, self.peek());
        self.next += 1;
        let term = match kind {
            TokenKind::Number(value) => ParsedTerm::Number(value),
            TokenKind::E => ParsedTerm::E,
            TokenKind::Pi => {
                // A spreadsheet's PI()
                self.next += 2 * usize::from(
                    self.peek() == TokenKind::Open('(') && self.ahead(1) == TokenKind::Close(')'),
                );
                ParsedTerm::Pi
            }
            TokenKind::Variable(variable) => {
                self.check_variable(variable, first)?;
                self.check_not_applied(first, variable == Variable::U)?;
                ParsedTerm::Variable(variable)
            }
            TokenKind::Parameter(index) => {
                self.check_not_applied(first, self.scope.parameters[index].1.as_constant().is_none())?;
                ParsedTerm::Parameter(index)
            }
            TokenKind::Open(bracket) => {
                let inner = self.enclosed(first, |parser| parser.expression(Precedence::Choice))?;
                match bracket {
                    '⌊' => ParsedTerm::Call(Function::Unary(Unary::Floor), vec![inner]),
                    '⌈' => ParsedTerm::Call(Function::Ceil, vec![inner]),
                    _ => return Ok(inner),
                }
            }
            TokenKind::Bar => {
                self.check_pairing(first)?;
                let outer = std::mem::replace(&mut self.in_bars, true);
                let inner = self.expression(Precedence::Choice)?;
                self.in_bars = outer;
                if !self.eat(TokenKind::Bar) {
                    return self.refuse_at(
                        first,
                        "this | is never closed; write abs(…), or `or` between conditions",
                    );
                }
                ParsedTerm::Call(Function::Unary(Unary::Abs), vec![inner])
            }
            TokenKind::Fraction => {
                ParsedTerm::Infix(Infix::Over, self.latex_argument()?, self.latex_argument()?)
            }
            TokenKind::Root(order) => self.root(order, first)?,
            TokenKind::Table(table) => self.lookup(table, first)?,
            TokenKind::Inside(start, end) => {
                let name = String::from(self.text[start..end].iter().collect::<String>().trim());
                match self
                    .scope
                    .regions
                    .map_or(Err("there are no regions here".into()), |known| known.find(&name))
                {
                    Ok(regions) => ParsedTerm::Inside(name, regions),
                    Err(message) => return self.refuse_at(first, message),
                }
            }
            TokenKind::Function(function) => return self.call(function, first),
            _ if first == 0 && kind == TokenKind::End => return self.refuse_at(0, "the formula is empty"),
            _ if first == 0 => {
                return self.refuse_at(0, format!("a formula cannot begin with {}", self.source(0, 1)));
            }
            _ => {
                return self
                    .refuse_at(first, format!("a value is missing after {}", self.source(first - 1, first)));
            }
        };
        Ok(self.push(term))
    }

    fn check_variable(&self, variable: Variable, token: usize) -> Reading<()> {
        let name = self.source(token, token + 1);
        let message = match variable {
            Variable::Space(axis) if axis >= self.scope.dimension => {
                let known =
                    ["there are no coordinates", "the only coordinate is x", "the coordinates are x and y"];
                let hint = if name.contains('[') { " (x[0] is the first)" } else { "" };
                format!("{name} has no meaning here: {}{hint}", known[self.scope.dimension])
            }
            Variable::Time if !self.scope.time => {
                format!(
                    "{name} has no meaning here: the problem is steady, or this field cannot change in time"
                )
            }
            Variable::U if !self.scope.solution => {
                format!("{name} has no meaning in this field, which cannot depend on the solution")
            }
            _ => return Ok(()),
        };
        self.refuse_at(token, message)
    }

    /// Refuses |2|x| − 1|, whose third bar could as well close as open.
    fn check_pairing(&self, bar: usize) -> Reading<()> {
        let mut before = self.tokens[..bar].iter().rev().map(|token| token.kind);
        let after_operand = matches!(
            before.next(),
            Some(
                TokenKind::Number(_) | TokenKind::Variable(_) | TokenKind::Parameter(_) | TokenKind::Close(_)
            )
        );
        let before_sign = matches!(self.peek(), TokenKind::Infix(Infix::Plus | Infix::Minus));
        if after_operand && before_sign && before.any(|kind| kind == TokenKind::Bar) {
            return self.refuse_at(bar, "this | could open or close an absolute value; write abs(…)");
        }
        Ok(())
    }

    /// Refuses k(x), where k is itself a function, and MATLAB's x(1).
    fn check_not_applied(&mut self, name: usize, is_function: bool) -> Reading<()> {
        let closes = matches!(self.ahead(2), TokenKind::Close(_) | TokenKind::Comma);
        if self.peek() != TokenKind::Open('(')
            || !closes
            || self.tokens[name].end != self.tokens[self.next].start
        {
            return Ok(());
        }
        let (written, inner) = (self.source(name, name + 1), self.source(name + 2, name + 3));
        let other = match (self.tokens[name].kind, self.ahead(1)) {
            (TokenKind::Variable(Variable::Space(0)), TokenKind::Number(1.0 | 2.0 | 3.0)) => {
                format!("the coordinate x_{inner}")
            }
            (_, TokenKind::Variable(_) | TokenKind::Number(_)) if is_function => format!("just {written}"),
            _ => return Ok(()),
        };
        self.next += 3;
        self.two_readings(name, &format!("{written}*{inner}"), &other)
    }

    /// What `inside` reads, up to the match of the bracket at the token `open`.
    pub(super) fn enclosed<T>(&mut self, open: usize, inside: fn(&mut Self) -> Reading<T>) -> Reading<T> {
        let outer = (self.in_bars, self.is_condition);
        (self.in_bars, self.is_condition) = (false, true);
        let result = inside(self)?;
        (self.in_bars, self.is_condition) = outer;
        self.close(open)?;
        Ok(result)
    }

    pub(super) fn close(&mut self, open: usize) -> Reading<()> {
        let TokenKind::Open(bracket) = self.tokens[open].kind else { return Ok(()) };
        let wanted = closing(bracket);
        match self.peek() {
            _ if self.eat(TokenKind::Close(wanted)) => Ok(()),
            TokenKind::End => self.refuse_at(open, format!("this {bracket} is never closed; add {wanted}")),
            TokenKind::Close(found) => {
                self.refuse_at(self.next, format!("{bracket} is closed by {found}; write {wanted}"))
            }
            _ => self.unexpected(),
        }
    }

    /// A group in braces, or one token.
    pub(super) fn latex_argument(&mut self) -> Reading<usize> {
        match self.peek() {
            TokenKind::Fraction | TokenKind::Root(_) | TokenKind::Function(_) => {
                self.refuse_at(self.next, "put this argument in braces, as in \\frac{a}{b}")
            }
            _ => self.operand(),
        }
    }

    fn root(&mut self, order: u8, first: usize) -> Reading<ParsedTerm> {
        let is_latex = self.text[self.tokens[first].start] == '\\';
        let mut order = if is_latex && self.peek() == TokenKind::Open('[') {
            self.operand()?
        } else {
            self.push(ParsedTerm::Number(order.into()))
        };
        let radicand = match self.peek() {
            TokenKind::Open(_) => self.operand()?,
            _ => self.expression(Precedence::Sign)?,
        };
        let (last, split) = (self.tokens[self.next - 1], self.next);
        if !matches!(last.kind, TokenKind::Close(_))
            && last.end == self.tokens[split].start
            && self.starts_factor()
        {
            self.expression(Precedence::Power)?;
            let (root, inner) = (self.source(first, first + 1), self.source(first + 1, split));
            let factor = self.source(split, self.next);
            return self.two_readings(
                first,
                &format!("{root}({inner}*{factor})"),
                &format!("{root}({inner})*{factor}"),
            );
        }
        Ok(match self.terms[order] {
            ParsedTerm::Number(2.0) => ParsedTerm::Call(Function::Unary(Unary::Sqrt), vec![radicand]),
            ParsedTerm::Number(3.0) => ParsedTerm::Call(Function::Cbrt, vec![radicand]),
            _ => {
                let one = self.push(ParsedTerm::Number(1.0));
                order = self.push(ParsedTerm::Infix(Infix::Over, one, order));
                ParsedTerm::Infix(Infix::Power, radicand, order)
            }
        })
    }
}
