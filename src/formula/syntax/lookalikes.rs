//! Runs of tokens that are valid here, but mean something else in print or in another language.
//!
//! Where our reading is hardly ever the intended one, the formula is refused. Otherwise it gets a warning.

use super::functions::Function;
use super::lexer::{Lexer, Token, TokenKind};
use super::term::Infix;
use super::{Reading, refuse};
use crate::formula::Variable;
use crate::formula::operation::{Binary, Unary};

impl Lexer<'_> {
    pub(super) fn check_lookalikes(&mut self) -> Reading<()> {
        // The spelling with which each name first appears.
        let mut spellings = Vec::new();
        for index in 0..self.tokens.len() {
            self.letter_as_times(index)?;
            self.detached_exponent(index)?;
            self.spreadsheet_habit(index)?;
            self.lowered_power(index);
            self.word_as_divisor(index);
            self.two_letter_cases(index, &mut spellings);
        }
        Ok(())
    }

    /// Past the end, the last token repeats.
    fn token_at(&self, index: usize) -> Token {
        self.tokens[index.min(self.tokens.len() - 1)]
    }

    fn kinds<const N: usize>(&self, first: usize) -> [TokenKind; N] {
        std::array::from_fn(|offset| self.token_at(first + offset).kind)
    }

    fn spelling(&self, index: usize) -> String {
        self.written(self.token_at(index).start, self.token_at(index).end)
    }

    fn touches_next(&self, index: usize) -> bool {
        self.token_at(index).end == self.token_at(index + 1).start
    }

    /// 2 x 10^-3
    fn letter_as_times(&mut self, index: usize) -> Reading<()> {
        use TokenKind::{Close, Number, Parameter, Pi};
        let [before, TokenKind::Variable(Variable::Space(0)), Number(number), after] = self.kinds(index)
        else {
            return Ok(());
        };
        let is_operand = matches!(before, Number(_) | Close(_) | Parameter(_) | Pi | TokenKind::Variable(_));
        if !is_operand || !self.spelling(index + 1).eq_ignore_ascii_case("x") {
            return Ok(());
        }
        let start = self.tokens[index + 1].start;
        if matches!(before, Number(_)) && number == 10.0 && after == TokenKind::Infix(Infix::Power) {
            let factor = self.spelling(index);
            return refuse(
                start,
                format!("this could mean {factor}*10^… or {factor}*x*10^…; write one of them"),
            );
        }
        self.warn(start, "x is read as the coordinate, not as a times sign; write *x* or *".into());
        Ok(())
    }

    /// 1.5 E-3, 1.5e -3, 1.5*e-3 and 1.5e^-3
    fn detached_exponent(&mut self, index: usize) -> Reading<()> {
        let kind = |index| self.token_at(index).kind;
        let has_times = kind(index + 1) == TokenKind::Infix(Infix::Times);
        let letter = index + 1 + usize::from(has_times);
        if !matches!(kind(index), TokenKind::Number(_)) || !self.spelling(letter).eq_ignore_ascii_case("e") {
            return Ok(());
        }
        let has_power = kind(letter + 1) == TokenKind::Infix(Infix::Power);
        let has_bracket = !has_power && kind(letter + 1) == TokenKind::Open('(');
        let sign = letter + 1 + usize::from(has_power || has_bracket);
        let has_sign = matches!(kind(sign), TokenKind::Infix(Infix::Plus | Infix::Minus));
        let digits = sign + usize::from(has_sign);
        let is_whole = matches!(kind(digits), TokenKind::Number(_))
            && self.spelling(digits).bytes().all(|byte| byte.is_ascii_digit());
        let is_tight = (letter..digits).all(|index| self.touches_next(index));
        let is_doubtful = match kind(letter) {
            _ if has_bracket => !has_times && matches!(kind(digits + 1), TokenKind::Close(_)),
            TokenKind::E if has_power => !has_times && has_sign,
            TokenKind::E => is_tight || !has_times,
            _ => is_tight && !has_times && !has_power,
        };
        if !is_whole || !is_doubtful {
            return Ok(());
        }
        let (start, mantissa, name) = (self.tokens[index].start, self.spelling(index), self.spelling(letter));
        let exponent = if has_sign { self.spelling(sign) } else { String::new() } + &self.spelling(digits);
        let product = match (has_power, has_sign && !has_bracket) {
            (true, _) => format!("{mantissa}*exp({exponent})"),
            (_, true) => format!("{mantissa}*{name} {} {}", self.spelling(sign), self.spelling(digits)),
            _ => format!("{mantissa}*{name}*({exponent})"),
        };
        let is_lopsided = !has_sign || self.touches_next(sign);
        if kind(letter) == TokenKind::E && !has_times && !has_power && (is_lopsided || name == "E") {
            return refuse(
                start,
                format!("this could mean {mantissa}e{exponent} or {product}; write one of them"),
            );
        }
        self.warn(
            start,
            format!("this is read as {product}, not as {mantissa}e{exponent}; write one of them"),
        );
        Ok(())
    }

    /// A spreadsheet's LOG is to base 10, its ATAN2 takes x first, and its powers bind in another order.
    fn spreadsheet_habit(&mut self, index: usize) -> Reading<()> {
        let (start, is_pasted) = (self.tokens[index].start, self.is_from_spreadsheet());
        let is_power = |index| self.token_at(index).kind == TokenKind::Infix(Infix::Power);
        let message = match self.tokens[index].kind {
            TokenKind::Function(Function::Unary(Unary::Ln)) => match self.spelling(index).as_str() {
                "LOG" if is_pasted => {
                    return refuse(
                        start,
                        "LOG could mean log10, as in a spreadsheet, or ln; write one of them",
                    );
                }
                name if name == "LOG" || is_pasted && name.eq_ignore_ascii_case("log") => {
                    "log is read as ln, not as a spreadsheet's log10; write one of them"
                }
                _ => return Ok(()),
            },
            _ if !is_pasted => return Ok(()),
            TokenKind::Function(Function::Binary(Binary::Atan2)) => {
                "this is read as atan2(y, x), not as a spreadsheet's ATAN2(x, y); check the order, and remove \
                 the leading = and any ;"
            }
            TokenKind::Infix(Infix::Minus)
                if self.is_sign(index) && is_power(self.after_operand(index + 1)) =>
            {
                "-a^b is read as -(a^b), not as a spreadsheet's (-a)^b; write one of them"
            }
            TokenKind::Infix(Infix::Power) if is_power(self.after_operand(index + 1)) => {
                "a^b^c is read as a^(b^c), not as a spreadsheet's (a^b)^c; write one of them"
            }
            _ => return Ok(()),
        };
        self.warn(start, message.into());
        Ok(())
    }

    fn is_sign(&self, minus: usize) -> bool {
        let before = self.tokens[..minus].last().map(|token| token.kind);
        matches!(before, None | Some(TokenKind::Infix(_) | TokenKind::Open(_) | TokenKind::Comma))
    }

    /// The token after the name, number, bracket or call that starts at `first`.
    fn after_operand(&self, first: usize) -> usize {
        let mut depth = 0;
        let length = self.tokens[first..].iter().take(200).position(|token| {
            depth += i32::from(matches!(token.kind, TokenKind::Open(_)));
            depth -= i32::from(matches!(token.kind, TokenKind::Close(_)));
            depth <= 0 && !matches!(token.kind, TokenKind::Function(_))
        });
        length.map_or(self.tokens.len(), |length| first + length + 1)
    }

    /// Text that is copied from print loses its raised digits: (x + 1)2.
    fn lowered_power(&mut self, index: usize) {
        if let [TokenKind::Close(')'), TokenKind::Number(_)] = self.kinds(index)
            && self.touches_next(index)
        {
            let number = self.spelling(index + 1);
            let message =
                format!("{number} is read as a factor, not as a power; write *{number} or ^{number}");
            self.warn(self.tokens[index + 1].start, message);
        }
    }

    /// `0.5 // decay`, where decay is also a parameter.
    fn word_as_divisor(&mut self, index: usize) {
        use TokenKind::{End, Number, Parameter};
        if let [
            Number(_),
            TokenKind::Infix(Infix::FloorOver | Infix::Modulo),
            Parameter(_),
            End | Parameter(_),
        ] = self.kinds(index)
            && !self.touches_next(index)
            && let mark @ ("//" | "%") = self.spelling(index + 1).as_str()
        {
            let instead = if mark == "%" { "mod(a, b)" } else { "floor(a/b)" };
            let message = format!("{mark} is read as {instead}, not as the start of a comment");
            self.warn(self.tokens[index + 1].start, message);
        }
    }

    /// In sin(2 pi t/T), an undefined T would be t.
    fn two_letter_cases(&mut self, index: usize, spellings: &mut Vec<(TokenKind, String)>) {
        let Token { kind: kind @ (TokenKind::Variable(_) | TokenKind::Parameter(_)), start, .. } =
            self.tokens[index]
        else {
            return;
        };
        let name = self.spelling(index);
        match spellings.iter().find(|earlier| earlier.0 == kind) {
            None => spellings.push((kind, name)),
            Some((_, first)) if *first != name && first.eq_ignore_ascii_case(&name) => self.warn(
                start,
                format!(
                    "{first} and {name} are read as one name, not as two; spell them alike, or define both"
                ),
            ),
            Some(_) => {}
        }
    }
}
