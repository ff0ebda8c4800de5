//! Units, comments and functions of degrees. Formulas have none of them, and the messages say so.

use super::lexer::{Lexer, TokenKind};
use super::term::Infix;
use super::{Reading, listed, refuse};

/// The tonne and the year are left out, since t, y and a are far more often names.
const UNITS: &str = "m km cm mm μm um nm ft in s ms sec min h hr d day days yr year years kg g mg μg ug ng lb \
    l L ml mL mol mmol M mM ppm ppb K C F degC degF deg rad N kN Pa kPa MPa bar atm psi J kJ MJ W kW MW Hz V";

const NO_UNITS: &str = "formulas have no units, so convert all values to one system and leave the units out";
const NO_COMMENTS: &str = "formulas have no comments, so move the remark to the problem's `notes`";

/// A unit, perhaps with its power written on the line, as in m2.
fn is_unit(word: &str) -> bool {
    listed(UNITS, word.trim_end_matches(['2', '3']))
}

impl Lexer<'_> {
    /// Refuses a comment or a unit that starts at the current position.
    pub(super) fn check_remark(&mut self) -> Reading<()> {
        let start = self.position;
        if let Some(mark) = ["#", "/*", "(*"].into_iter().find(|mark| self.looking_at(mark)) {
            return refuse(start, format!("{mark} has no meaning here; {NO_COMMENTS}"));
        }
        if let Some(mark) = ["// ", "% ", "! "].into_iter().find(|mark| self.looking_at(mark))
            && self.is_prose(start + mark.len())
        {
            return refuse(start, format!("{mark}is an operator; {NO_COMMENTS}"));
        }
        let is_scale = matches!(self.at(start + 1), 'C' | 'F' | 'K') && !self.at(start + 2).is_alphabetic();
        if self.looking_at("°") && is_scale {
            return refuse(start, format!("°{} is a unit; {NO_UNITS}", self.at(start + 1)));
        }
        if self.looking_at("[") { self.check_bracketed_unit() } else { Ok(()) }
    }

    /// Whether several words start there, one of which is no name. Its letters would be taken for factors.
    fn is_prose(&self, start: usize) -> bool {
        let rest = self.text[start..].iter().take(80);
        let words: String = rest.take_while(|&&c| c.is_alphabetic() || c == ' ').collect();
        let is_word = |word: &str| word.len() > 3 && self.names.single(word, false) == Ok(None);
        words.trim().contains(' ') && words.split(' ').any(is_word)
    }

    /// COMSOL's 5[K] and 1e-9 [m^2/s].
    fn check_bracketed_unit(&mut self) -> Reading<()> {
        let before = self.tokens.last().map(|token| token.kind);
        let after_number = matches!(before, Some(TokenKind::Number(_)));
        let after_operand = matches!(
            before,
            Some(TokenKind::Close(_) | TokenKind::Parameter(_) | TokenKind::Variable(_) | TokenKind::Pi)
        );
        let rest = &self.text[self.position + 1..];
        let Some(length) = rest.iter().take(40).position(|&c| c == ']') else { return Ok(()) };
        let inside: String = rest[..length].iter().collect();
        let words = || inside.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        let is_sum = inside.contains('+') || inside.contains(" - ");
        if !(after_number || after_operand) || is_sum || words().next().is_none() || !words().all(is_unit) {
            return Ok(());
        }
        if !words().all(|word| self.names.is_defined(word)) {
            return refuse(self.position, format!("[{inside}] is a unit; {NO_UNITS}"));
        }
        if after_number {
            self.warn(self.position, format!("[{inside}] is read as the factor ({inside}), not as a unit"));
        }
        Ok(())
    }

    /// Whether the last token is a number, or a bracket that opens after one.
    fn follows_number(&self) -> bool {
        let mut before = self.tokens.iter().rev().take(2).map(|token| token.kind);
        matches!(before.find(|kind| !matches!(kind, TokenKind::Open(_))), Some(TokenKind::Number(_)))
    }

    /// `5 K` beside a parameter k, and `5 kg` beside k and g, can be read, but hardly as they are meant.
    pub(super) fn check_bare_unit(&mut self, name: &str, start: usize) -> Reading<()> {
        let is_call = name == "min" && matches!(self.next_visible(), '(' | '[' | '{' | '\\');
        if !self.follows_number() || !is_unit(name) || is_call || self.names.is_defined(name) {
            return Ok(());
        }
        let is_known = self.names.single(name, false).is_ok_and(|kind| kind.is_some())
            || self.names.product(name).is_some();
        if !is_known || name == "min" {
            return refuse(start, format!("{name} is no parameter, and looks like a unit; {NO_UNITS}"));
        }
        if name != "sec" {
            self.warn(start, format!("{name} is read as a factor made of parameters, not as a unit"));
        }
        Ok(())
    }

    fn next_visible(&self) -> char {
        self.text[self.position..].iter().copied().find(|c| !c.is_whitespace()).unwrap_or('\0')
    }

    /// The message for a name that means nothing.
    pub(super) fn unknown(&self, name: &str) -> String {
        let kinds = || self.tokens.iter().rev().map(|token| token.kind);
        let in_brackets = kinds().next() == Some(TokenKind::Open('[')) && self.follows_number();
        // Only words stand between the mark of a comment and this name.
        let mark =
            self.tokens.iter().rev().find(|token| !self.at(token.start).is_alphanumeric()).filter(|token| {
                matches!(token.kind, TokenKind::Infix(Infix::FloorOver | Infix::Modulo) | TokenKind::Not)
                    && self.at(token.start) != '\\'
            });
        match (in_degrees(name), mark) {
            _ if name.chars().count() > 40 => "this name is unknown".into(),
            (Some(instead), _) => {
                format!("{name} works in degrees, but angles are in radians here; write {instead}")
            }
            (_, Some(mark)) if mark.start > 0 => {
                format!(
                    "{name} is unknown, and {} is an operator; {NO_COMMENTS}",
                    self.written(mark.start, mark.end)
                )
            }
            _ if in_brackets => format!("{name} is no parameter, and looks like a unit; {NO_UNITS}"),
            _ => self.names.unknown(name),
        }
    }
}

/// What to write for MATLAB's `sind` and its kin.
fn in_degrees(name: &str) -> Option<String> {
    let name = name.to_ascii_lowercase();
    match name.strip_suffix('d').unwrap_or_default() {
        _ if listed("radians deg2rad", &name) => Some("a*pi/180".into()),
        _ if listed("degrees rad2deg", &name) => Some("a*180/pi".into()),
        stem if listed("sin cos tan cot sec csc", stem) => Some(format!("{stem}(a*pi/180) or {stem}(30°)")),
        stem if listed("asin acos atan acot asec acsc atan2", stem) => Some(format!("{stem}(…)*180/pi")),
        _ => None,
    }
}
