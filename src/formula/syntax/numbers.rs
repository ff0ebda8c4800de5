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
        self.check_kind_suffix(start)?;
        match format!("0{whole}.{fraction}0e{exponent}").parse::<f64>() {
            Ok(value) if value.is_finite() => Ok(TokenKind::Number(value)),
            _ => refuse(start, "this number is too large; the largest is about 1e308"),
        }
    }

    /// Fortran's 1.0_8 and 1d-3_dp name a precision, and are not digits in groups.
    fn check_kind_suffix(&mut self, start: usize) -> Reading<()> {
        let written = self.written(start, self.position);
        if self.looking_at("_") && self.at(self.position + 1).is_alphabetic() {
            return refuse(
                self.position,
                format!("remove Fortran's kind from this number, and write {written}"),
            );
        }
        let Some((number, group)) = written.rsplit_once('_') else { return Ok(()) };
        let in_exponent = number.contains(['e', 'E', 'd', 'D', '^']);
        if !in_exponent && group.len() >= 3 {
            return Ok(());
        }
        // Decimals are grouped from the left, so that their last group may be short: 3.141_592_7.
        let previous = number.rsplit(['_', '.', ',']).next().unwrap_or_default();
        if in_exponent || !number.contains(['.', ',']) || previous.len() < 3 {
            let readings = format!("{number} with Fortran's kind {group}, or {number}{group}");
            return refuse(start, format!("{written} could mean {readings}; write one of them"));
        }
        if !number.contains('_') && matches!(group, "4" | "8" | "16") {
            self.warn(
                start,
                format!("{written} is read as {number}{group}, not as {number} with Fortran's kind"),
            );
        }
        Ok(())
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
        if signed && matches!(letter, 'd' | 'D') && self.names.is_defined(&letter.to_string()) {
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
