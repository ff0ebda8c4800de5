//! Numbers, with a decimal point or a decimal comma, and exponents in every usual style.

use super::lexer::{Lexer, TokenKind};
use super::{Reading, refuse};

impl Lexer<'_> {
    fn digit_at(&self, position: usize) -> bool {
        self.at(position).is_ascii_digit()
    }

    /// Digits, which may be grouped by underscores.
    fn digits(&mut self) -> String {
        let mut digits = String::new();
        while self.digit_at(self.position) {
            digits.push(self.at(self.position));
            self.position += 1;
            if self.at(self.position) == '_' && self.digit_at(self.position + 1) {
                self.position += 1;
            }
        }
        digits
    }

    /// Steps over a decimal comma, plain or in LaTeX's braces, if there is one.
    fn decimal_comma(&mut self) -> bool {
        let length = if self.looking_at("{,}") { 3 } else { usize::from(self.looking_at(",")) };
        let found =
            length > 0 && self.digit_at(self.position + length) && (length == 3 || !self.comma_separates());
        self.position += if found { length } else { 0 };
        found
    }

    pub(super) fn number(&mut self) -> Reading<TokenKind> {
        let start = self.position;
        let (whole, mut fraction) = (self.digits(), String::new());
        if self.looking_at(".") && !matches!(self.at(self.position + 1), '*' | '/' | '^') {
            self.position += 1;
            fraction = self.digits();
        } else if self.decimal_comma() {
            fraction = self.digits();
            if fraction.len() == 3 && whole.len() <= 3 && !whole.starts_with('0') && !self.several_marks() {
                let readings = format!("{whole}.{fraction} or {whole}{fraction}");
                return refuse(start, format!("{whole},{fraction} could mean {readings}; write one of them"));
            }
        }
        if self.several_marks() {
            return refuse(
                start,
                "write a number with one decimal point and no thousands marks, as in 1234.5",
            );
        }
        let exponent = self.exponent()?;
        match format!("0{whole}.{fraction}0e{exponent}").parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(TokenKind::Number(value)),
            _ => refuse(start, "this number is too large; the largest is about 1e308"),
        }
    }

    fn several_marks(&self) -> bool {
        (self.looking_at(".") || self.looking_at("'") || self.looking_at(",") && !self.comma_separates())
            && self.digit_at(self.position + 1)
    }

    /// The power of ten in 1e-3, Fortran's 1d-3 or Mathematica's 1*^-3.
    fn exponent(&mut self) -> Reading<String> {
        let (start, letter) = (self.position, self.at(self.position));
        let mark =
            if self.looking_at("*^") { 2 } else { usize::from(matches!(letter, 'e' | 'E' | 'd' | 'D')) };
        let sign = self.at(start + mark);
        let signed = matches!(sign, '+' | '-');
        if mark == 0 || !self.digit_at(start + mark + usize::from(signed)) {
            return Ok("0".into());
        }
        self.position += mark + usize::from(signed);
        let digits = self.digits();
        if signed && matches!(letter, 'd' | 'D') && self.names.is_parameter(&letter.to_string()) {
            let readings =
                format!("a power of ten (e{sign}{digits}) or a product (*{letter} {sign} {digits})");
            return refuse(
                start,
                format!("{letter} is a parameter, so this could mean {readings}; write one of them"),
            );
        }
        if self.looking_at(".") && self.digit_at(self.position + 1) {
            return refuse(start, "the exponent after e must be a whole number; for others write 10^(…)");
        }
        Ok(if sign == '-' { format!("-{digits}") } else { digits })
    }
}
