//! Characters → tokens, with names resolved and the spellings of other languages made alike.

use super::functions::Function;
use super::names::{self, Vocabulary};
use super::term::Infix;
use super::{Fault, MAX_CHARACTERS, Reading, refuse};
use crate::formula::Variable;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum TokenKind {
    Number(f64),
    Pi,
    E,
    Variable(Variable),
    Parameter(usize),
    Table(usize),
    /// `inside(NAME)`, with the start and the end of the name in the text.
    Inside(usize, usize),
    Function(Function),
    Infix(Infix),
    /// A single `=`.
    Equals,
    Not,
    Then,
    Else,
    Question,
    Colon,
    Comma,
    Bar,
    Degrees,
    Fraction,
    Root(u8),
    Open(char),
    Close(char),
    End,
}

#[derive(Debug, Clone, Copy)]
pub struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
}

/// Longer spellings come before their beginnings.
const OPERATORS: &[(Infix, &str)] = &[
    (Infix::Power, "** .^ ^"),
    (Infix::Times, ".* *"),
    (Infix::FloorOver, "//"),
    (Infix::Over, "./ /"),
    (Infix::Unequal, "!== != ~= <> ≠"),
    (Infix::LessOrEqual, "<= =< ≤"),
    (Infix::GreaterOrEqual, ">= ≥"),
    (Infix::Equal, "=== =="),
    (Infix::Less, "<"),
    (Infix::Greater, ">"),
    (Infix::And, "&& & ∧"),
    (Infix::Or, "∨"),
    (Infix::Plus, ".+ +"),
    (Infix::Minus, ".- -"),
    (Infix::Modulo, "%"),
];

const MODULES: &str = "np. numpy. math. Math. sp. sympy. scipy. special. torch. jnp. ufl. std::";
const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿˣʸᶻᵗᵘᵃᵇᵏᵐᵖ";
const ON_THE_LINE: &str = "0123456789+-()nxyztuabkmp";

fn lowered(superscript: char) -> Option<char> {
    SUPERSCRIPTS.chars().zip(ON_THE_LINE.chars()).find(|pair| pair.0 == superscript).map(|pair| pair.1)
}

fn is_letter(character: char) -> bool {
    character.is_ascii_alphabetic() || character.is_alphabetic() && lowered(character).is_none()
}

pub struct Lexer<'a> {
    pub text: Vec<char>,
    pub tokens: Vec<Token>,
    pub(super) warnings: Vec<Fault>,
    pub(super) position: usize,
    pub(super) names: Vocabulary<'a>,
    /// For each open bracket, whether a comma between digits separates arguments in it.
    separating: Vec<bool>,
    /// Arguments are separated by semicolons, as in spreadsheets that use the decimal comma.
    has_semicolons: bool,
    /// It starts with a bare `=`.
    is_cell_formula: bool,
    has_x1: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &str, names: Vocabulary<'a>) -> Self {
        let has_x1 = text.contains("x1");
        let mut text: Vec<char> = text.chars().take(MAX_CHARACTERS + 1).map(names::plain_character).collect();
        while text.len() <= MAX_CHARACTERS
            && text.pop_if(|last| last.is_whitespace() || *last == ';').is_some()
        {}
        let has_semicolons = text.windows(2).any(|w| w[1] == ';' && w[0] != '\\');
        let is_cell_formula = text.iter().find(|c| !c.is_whitespace()) == Some(&'=');
        let (tokens, warnings, separating) = (Vec::new(), Vec::new(), Vec::new());
        Self {
            text,
            tokens,
            warnings,
            position: 0,
            names,
            separating,
            has_semicolons,
            is_cell_formula,
            has_x1,
        }
    }

    pub fn run(&mut self) -> Reading<()> {
        if self.text.len() > MAX_CHARACTERS {
            return refuse(MAX_CHARACTERS, format!("a formula may have at most {MAX_CHARACTERS} characters"));
        }
        self.skip_heading();
        while self.position < self.text.len() {
            self.token()?;
        }
        self.push(TokenKind::End, self.position);
        Ok(())
    }

    pub(super) fn at(&self, position: usize) -> char {
        self.text.get(position).copied().unwrap_or('\0')
    }

    #[inline(never)]
    pub(super) fn looking_at(&self, word: &str) -> bool {
        word.chars().enumerate().all(|(offset, character)| self.at(self.position + offset) == character)
    }

    pub(super) fn written(&self, start: usize, end: usize) -> String {
        self.text.get(start..end).unwrap_or_default().iter().collect()
    }

    #[inline(never)]
    pub(super) fn warn(&mut self, position: usize, message: String) {
        self.warnings.push(Fault { position, message });
    }

    pub(super) fn is_from_spreadsheet(&self) -> bool {
        self.is_cell_formula || self.has_semicolons
    }

    pub(super) fn comma_separates(&self) -> bool {
        !self.has_semicolons && self.separating.last() == Some(&true)
    }

    /// Steps over one of the words, if it is next.
    #[inline(never)]
    pub(super) fn eat(&mut self, words: &str) -> bool {
        let word = words.split(' ').find(|word| self.looking_at(word));
        self.position += word.map_or(0, |word| word.chars().count());
        word.is_some()
    }

    #[inline(never)]
    pub(super) fn take_while(&mut self, wanted: fn(char) -> bool) -> String {
        let taken: String = self.text[self.position..].iter().take_while(|&&c| wanted(c)).collect();
        self.position += taken.chars().count();
        taken
    }

    #[inline(never)]
    pub(super) fn push(&mut self, kind: TokenKind, start: usize) {
        match (kind, self.tokens.last().map(|token| token.kind)) {
            (TokenKind::Open(bracket), Some(TokenKind::Function(function))) => {
                self.separating.push(function.arity().1 > 1 && bracket != '⌊');
            }
            // Lists, as in Max[{1,2}] and the pairs of a piecewise function.
            (TokenKind::Open(_), Some(TokenKind::Open(_) | TokenKind::Comma)) if self.opens_list(start) => {
                self.separating.push(true)
            }
            (TokenKind::Open(_), _) => self.separating.push(false),
            (TokenKind::Close(_), _) => drop(self.separating.pop()),
            _ => {}
        }
        self.tokens.push(Token { kind, start, end: self.position });
    }

    fn opens_list(&self, start: usize) -> bool {
        let piecewise = |token: &Token| token.kind == TokenKind::Function(Function::Piecewise);
        self.comma_separates() && (self.at(start) == '{' || self.tokens.iter().rev().take(200).any(piecewise))
    }

    /// Steps over `=`, `f(x, y) =`, `@(x, y)` or `lambda x, y:` at the start.
    fn skip_heading(&mut self) {
        let is_list = |c: char| c.is_alphanumeric() || matches!(c, ',' | ' ' | '_');
        self.take_while(|c| matches!(c, ' ' | '\n' | '$'));
        let start = self.position;
        let name = self.take_while(|c| c.is_alphanumeric() || c == '_');
        self.take_while(char::is_whitespace);
        let anonymous = name.is_empty() && self.eat("@");
        let closing = if name == "lambda" { ":" } else { ") ]" };
        let has_list = (name == "lambda" || self.eat("( ["))
            && !self.take_while(is_list).is_empty()
            && self.eat(closing);
        if has_list && (anonymous || name == "lambda") {
            return;
        }
        self.take_while(char::is_whitespace);
        let is_new = match self.names.single(&name, false) {
            Ok(None) => {
                name.is_empty() && !has_list
                    || name.starts_with(is_letter) && self.names.product(&name).is_none()
            }
            Ok(Some(TokenKind::Variable(Variable::U))) => has_list,
            _ => false,
        };
        if !(is_new && !self.looking_at("==") && self.eat("= :=")) {
            self.position = start;
        }
    }

    fn token(&mut self) -> Reading<()> {
        self.check_remark()?;
        let (start, character, next) = (self.position, self.at(self.position), self.at(self.position + 1));
        let kind = match character {
            _ if character.is_ascii_digit() || character == '.' && next.is_ascii_digit() => {
                if self.tokens.last().is_some_and(|last| last.end == start && is_letter(self.at(start - 1)))
                    && character == '.'
                {
                    return refuse(start, "write * between a name and a number");
                }
                self.number()?
            }
            _ if is_letter(character) || character == '_' => return self.name(),
            _ if lowered(character).is_some() => return self.superscript(),
            '\\' => return self.command(),
            // In a JSON string, the start of \frac, \tan, \right or \beta has become a control character.
            '\x0c' if self.looking_at("\x0crac") => return self.command(),
            '\x08' => return self.command(),
            '\r' if self.eat("\right \rho \rfloor \rceil \rvert") => return self.command_from(start),
            '\t' if self.eat("\tan \times \theta \tau \text \tfrac") => return self.command_from(start),
            _ if character.is_whitespace() || character == '$' => {
                self.position += 1;
                return Ok(());
            }
            _ => match OPERATORS.iter().find(|(_, spellings)| self.eat(spellings)) {
                Some(&(operator, _)) => TokenKind::Infix(operator),
                None => self.symbol()?,
            },
        };
        self.push(kind, start);
        Ok(())
    }

    fn symbol(&mut self) -> Reading<TokenKind> {
        let character = self.at(self.position);
        self.position += 1;
        Ok(match character {
            '(' | '[' | '{' | '⌊' | '⌈' => TokenKind::Open(character),
            ')' | ']' | '}' | '⌋' | '⌉' => TokenKind::Close(character),
            ',' | ';' => TokenKind::Comma,
            '=' => TokenKind::Equals,
            '!' | '~' | '¬' => TokenKind::Not,
            '?' => TokenKind::Question,
            ':' => TokenKind::Colon,
            '|' => TokenKind::Bar,
            '°' => TokenKind::Degrees,
            '√' => TokenKind::Root(2),
            '∛' => TokenKind::Root(3),
            '∜' => TokenKind::Root(4),
            '½' => TokenKind::Number(0.5),
            '¼' => TokenKind::Number(0.25),
            '¾' => TokenKind::Number(0.75),
            '⅓' => TokenKind::Number(1.0 / 3.0),
            '⅔' => TokenKind::Number(2.0 / 3.0),
            _ if character.is_control() => return refuse(self.position - 1, "remove this control character"),
            _ => return refuse(self.position - 1, format!("{character} has no meaning in a formula")),
        })
    }

    /// x⁻² becomes x^(-2), and e⁻ˣ² becomes e^(-x^2).
    fn superscript(&mut self) -> Reading<()> {
        let start = self.position;
        self.push(TokenKind::Infix(Infix::Power), start);
        self.push(TokenKind::Open('('), start);
        while let Some(character) = self.next_superscript() {
            let begin = self.position;
            self.position += 1;
            let kind = match character {
                '+' => TokenKind::Infix(Infix::Plus),
                '-' => TokenKind::Infix(Infix::Minus),
                '(' => TokenKind::Open('('),
                ')' => TokenKind::Close(')'),
                '0'..='9' => {
                    let before = lowered(self.at(begin.saturating_sub(1)));
                    if begin > start && before.is_some_and(|before| before == ')' || before.is_alphabetic()) {
                        self.tokens.push(Token {
                            kind: TokenKind::Infix(Infix::Power),
                            start: begin,
                            end: begin,
                        });
                    }
                    let mut value = f64::from(character as u8 - b'0');
                    while let Some(digit) = lowered(self.at(self.position)).and_then(|c| c.to_digit(10)) {
                        (value, self.position) = (10.0 * value + f64::from(digit), self.position + 1);
                    }
                    TokenKind::Number(value)
                }
                _ => {
                    self.resolve(&character.to_string(), begin)?;
                    continue;
                }
            };
            self.push(kind, begin);
        }
        self.push(TokenKind::Close(')'), self.position);
        if self.looking_at("^") || self.looking_at("**") {
            return refuse(start, "this could mean (a^b)^c or a^(b^c); write one of them");
        }
        Ok(())
    }

    /// Spaces between raised characters belong to the exponent.
    fn next_superscript(&mut self) -> Option<char> {
        let spaces = self.text[self.position..].iter().take_while(|c| c.is_whitespace()).count();
        let character = lowered(self.at(self.position + spaces))?;
        self.position += spaces;
        Some(character)
    }

    fn name(&mut self) -> Reading<()> {
        while self.eat(MODULES) {}
        let start = self.position;
        let name = self.take_while(|c| is_letter(c) || c.is_ascii_digit());
        let name = name + &self.subscript();
        if matches!(name.as_str(), "x" | "X") && self.looking_at("[") && self.at(self.position + 2) == ']' {
            let Some(axis @ 0..3) = self.at(self.position + 1).to_digit(10) else {
                return self.resolve(&name, start);
            };
            self.position += 3;
            self.push(TokenKind::Variable(Variable::Space(axis as usize)), start);
            return Ok(());
        }
        if name.eq_ignore_ascii_case("inside") && matches!(self.names.single(&name, false), Ok(None)) {
            return self.inside(start);
        }
        self.check_bare_unit(&name, start)?;
        self.resolve(&name, start)
    }

    /// `_0`, `_{0}` or `₀`, as `_0`.
    pub(super) fn subscript(&mut self) -> String {
        let digits = self.take_while(|c| ('₀'..='₉').contains(&c));
        if !digits.is_empty() {
            return format!("_{}", names::stem_and_subscript(&digits).1);
        }
        let is_part = |c: char| is_letter(c) || c.is_ascii_digit() || c == '_';
        let start = self.position;
        if self.eat("_{") {
            let inside = self.take_while(is_part);
            if self.eat("}") {
                return format!("_{inside}");
            }
            self.position = start;
        }
        if self.looking_at("_") { self.take_while(is_part) } else { String::new() }
    }

    pub(super) fn resolve(&mut self, name: &str, start: usize) -> Reading<()> {
        let before_bracket = matches!(self.at(self.position), '(' | '[');
        match self.names.single(name, before_bracket) {
            Err(message) => return refuse(start, message),
            Ok(Some(kind)) => self.push(kind, start),
            Ok(None) if matches!(name, "x1" | "x2" | "x3") => {
                let (index, axis) = (&name[1..], usize::from(name.as_bytes()[1] - b'1'));
                if !self.has_x1 {
                    return refuse(
                        start,
                        format!("{name} could mean x_{index} or x^{index}; write one of them"),
                    );
                }
                self.push(TokenKind::Variable(Variable::Space(axis)), start);
            }
            Ok(None) if matches!(name, "x10" | "X10") => {
                return refuse(start, "x is the coordinate; for a power of ten write *10^, as in 2*10^-3");
            }
            Ok(None) => {
                let Some(factors) = self.names.product(name).filter(|factors| !factors.is_empty()) else {
                    return refuse(start, self.unknown(name));
                };
                for (offset, kind) in factors.into_iter().enumerate() {
                    self.tokens.push(Token { kind, start: start + offset, end: start + offset + 1 });
                }
            }
        }
        Ok(())
    }
}
