//! Calls of functions, with and without brackets.

use super::{Function, Infix, ParsedTerm, Parser, Precedence, Reading, TokenKind};

impl Parser<'_> {
    pub(super) fn call(&mut self, function: Function, first: usize) -> Reading<usize> {
        if function == Function::If && !self.has_arguments_at(0) {
            return self.if_then_else(first);
        }
        let exponent = if self.eat(TokenKind::Infix(Infix::Power)) {
            Some(self.function_power(function)?)
        } else {
            None
        };
        let open = self.next;
        let arguments = match self.peek() {
            TokenKind::Open('(' | '[' | '{') => {
                self.next += 1;
                self.enclosed(
                    open,
                    if function == Function::Piecewise { Self::cases } else { Self::arguments },
                )?
            }
            _ => vec![self.bare_argument(function, first)?],
        };
        let (least, most) = function.arity();
        if !(least..=most).contains(&arguments.len()) {
            return self.refuse_at(first, function.usage());
        }
        self.check_argument_order(function, &arguments, first)?;
        let call = self.push(ParsedTerm::Call(function, arguments));
        Ok(exponent.map_or(call, |exponent| self.push(ParsedTerm::Infix(Infix::Power, call, exponent))))
    }

    pub(super) fn lookup(&mut self, table: usize, first: usize) -> Reading<ParsedTerm> {
        if let TokenKind::Open('(' | '[' | '{') = self.peek() {
            self.next += 1;
            if let [argument] = self.enclosed(first + 1, Self::arguments)?[..] {
                return Ok(ParsedTerm::Lookup(table, argument));
            }
        }
        let name = self.scope.tables[table].name();
        self.refuse_at(
            first,
            format!("{name} is a table, and takes one argument in brackets, as in {name}(t)"),
        )
    }

    /// Other languages give these names to functions whose arguments mean something else.
    fn check_argument_order(&mut self, function: Function, arguments: &[usize], first: usize) -> Reading<()> {
        const AT_ZERO: &str = "a step at a = 0 that has the value b there";
        const SHIFTED: &str = "a step where a = b, which is heaviside(a - b) or heaviside(b - a)";
        let number =
            |index: usize| if let ParsedTerm::Number(value) = self.terms[index] { Some(value) } else { None };
        match (function, arguments) {
            (Function::Heaviside, &[a, b]) => {
                let is_numpy = self.source(first, first + 1).to_lowercase().ends_with("heaviside");
                match self.terms[b] {
                    ParsedTerm::Number(0.0 | 0.5 | 1.0) if is_numpy => {}
                    ParsedTerm::Number(0.0..=1.0) if is_numpy || number(a).is_none() => {
                        self.warn_of_reading(first, AT_ZERO, SHIFTED);
                    }
                    ParsedTerm::Parameter(_) | ParsedTerm::Infix(..) if is_numpy && number(a).is_none() => {
                        self.warn_of_reading(first, AT_ZERO, SHIFTED);
                    }
                    _ => {
                        let message = "a step takes one argument and jumps where that is 0; for a jump at x = 0.5 \
                                       write step(x - 0.5)";
                        return self.refuse_at(first, message);
                    }
                }
            }
            (Function::Clamp, &[a, b, c]) if number(a).and(number(b)).is_some() && number(c).is_none() => {
                self.warn_of_reading(first, "clamp(value, least, greatest)", "clamp(least, greatest, value)");
            }
            _ => {}
        }
        Ok(())
    }

    fn if_then_else(&mut self, first: usize) -> Reading<usize> {
        let condition = self.expression(Precedence::Or)?;
        if self.eat(TokenKind::Then) {
            let then = self.expression(Precedence::Or)?;
            if self.eat(TokenKind::Else) {
                let otherwise = self.expression(Precedence::Choice)?;
                return Ok(self.push(ParsedTerm::Call(Function::If, vec![condition, then, otherwise])));
            }
        }
        self.refuse_at(first, Function::If.usage())
    }

    /// The 2 of sin^2(x).
    fn function_power(&mut self, function: Function) -> Reading<usize> {
        let (first, name) = (self.next, function.name());
        if self.peek() == TokenKind::Infix(Infix::Minus) || self.ahead(1) == TokenKind::Infix(Infix::Minus) {
            let inverse = Function::named(&format!("a{name}")).map_or("the inverse function", Function::name);
            let message = format!("{name}^-1 could mean {inverse} or 1/{name}; write one of them");
            return self.refuse_at(first, message);
        }
        self.latex_argument()
    }

    fn arguments(&mut self) -> Reading<Vec<usize>> {
        let mut arguments = Vec::new();
        while !matches!(self.peek(), TokenKind::Close(_)) || !arguments.is_empty() {
            arguments.push(self.expression(Precedence::Choice)?);
            if !self.eat(TokenKind::Comma) {
                break;
            }
        }
        Ok(arguments)
    }

    /// SymPy's `(value, condition), …` or Mathematica's `{{value, condition}, …}, otherwise`, as one list.
    fn cases(&mut self) -> Reading<Vec<usize>> {
        let list = self.next;
        let in_list = self.ahead(1) == TokenKind::Open('{') && self.eat(TokenKind::Open('{'));
        let mut arguments = Vec::new();
        loop {
            let open = self.next;
            self.next += usize::from(matches!(self.peek(), TokenKind::Open(_)));
            let pair = if self.next > open { self.enclosed(open, Self::arguments)? } else { Vec::new() };
            if pair.len() != 2 {
                return self.refuse_at(open, "piecewise takes pairs: piecewise((value, condition), …)");
            }
            arguments.extend(pair);
            if !self.eat(TokenKind::Comma) {
                break;
            }
        }
        if in_list {
            self.close(list)?;
            let given = self.eat(TokenKind::Comma);
            arguments.push(if given {
                self.expression(Precedence::Choice)?
            } else {
                self.push(ParsedTerm::Number(0.0))
            });
        }
        Ok(arguments)
    }

    /// The 2πx of `sin 2πx`: factors without a sign between them, up to the next function.
    fn bare_argument(&mut self, function: Function, first: usize) -> Reading<usize> {
        let start = self.next;
        if function.arity().0 > 1 || !(self.starts_factor() || self.peek() == TokenKind::Bar) {
            return self.refuse_at(first, function.usage());
        }
        let mut argument = self.expression(Precedence::Power)?;
        let mut doubtful_end = None;
        while self.starts_factor()
            && !matches!(self.peek(), TokenKind::Function(_) | TokenKind::Number(_) | TokenKind::Open(_))
        {
            let (split, is_exponential) = (self.next, self.peek() == TokenKind::E);
            let may_end = doubtful_end.is_none() && self.may_end_argument(start);
            let factor = self.expression(Precedence::Power)?;
            if is_exponential && self.has_variable(start, split) {
                let [inside, outside] = self.extents(function, start, split);
                return self.two_readings(first, &inside, &outside);
            }
            doubtful_end = doubtful_end.or(may_end.then_some(split));
            argument = self.push(ParsedTerm::Infix(Infix::Times, argument, factor));
        }
        if let Some(split) = doubtful_end {
            let [inside, outside] = self.extents(function, start, split);
            self.warn_of_reading(first, &inside, &outside);
        }
        let split = self.next;
        let has_sign = matches!(self.peek(), TokenKind::Infix(Infix::Over | Infix::Times));
        if (has_sign || matches!(self.peek(), TokenKind::Open(_)))
            && !matches!(self.ahead(1), TokenKind::Function(_))
        {
            self.next += usize::from(has_sign);
            self.expression(Precedence::Sign)?;
            let (name, inner, rest) =
                (function.name(), self.source(start, split), self.source(split, self.next));
            return self.two_readings(
                first,
                &format!("{name}({inner}{rest})"),
                &format!("{name}({inner}){rest}"),
            );
        }
        Ok(argument)
    }

    /// Whether a reader could take the bare argument that began at `start` to end before the next factor.
    fn may_end_argument(&self, start: usize) -> bool {
        let gap =
            self.text.get(self.tokens[self.next - 1].end..self.tokens[self.next].start).unwrap_or_default();
        let is_name = matches!(self.peek(), TokenKind::Pi | TokenKind::Variable(_) | TokenKind::Parameter(_));
        !is_name || gap.contains(&'\\') || !gap.is_empty() && self.has_variable(start, self.next)
    }

    /// Only the last few tokens count, which keeps a very long product quick to read.
    fn has_variable(&self, first: usize, end: usize) -> bool {
        self.tokens[first..end]
            .iter()
            .rev()
            .take(64)
            .any(|token| matches!(token.kind, TokenKind::Variable(_)))
    }

    /// The call with all that was read since `start` as its argument, and with only the part before `split`.
    fn extents(&self, function: Function, start: usize, split: usize) -> [String; 2] {
        let (name, inner, rest) = (function.name(), self.source(start, split), self.source(split, self.next));
        [format!("{name}({inner}*{rest})"), format!("{name}({inner})*{rest}")]
    }
}
