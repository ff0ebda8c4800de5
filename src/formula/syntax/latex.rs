//! Commands that begin with a backslash.

use super::lexer::{Lexer, TokenKind};
use super::term::Infix;
use super::{Reading, listed, names, refuse};

const LAYOUT_COMMANDS: &str =
    "left right big Big bigg Bigg bigl bigr Bigl Bigr biggl biggr quad qquad displaystyle";
const FONT_COMMANDS: &str = "mathrm mathit operatorname text textrm";

/// The LaTeX commands that are not names.
fn symbol(name: &str) -> Option<TokenKind> {
    Some(match name {
        "cdot" | "times" | "ast" => TokenKind::Infix(Infix::Times),
        "div" => TokenKind::Infix(Infix::Over),
        "bmod" => TokenKind::Infix(Infix::Modulo),
        "lt" => TokenKind::Infix(Infix::Less),
        "gt" => TokenKind::Infix(Infix::Greater),
        "le" | "leq" | "leqslant" => TokenKind::Infix(Infix::LessOrEqual),
        "ge" | "geq" | "geqslant" => TokenKind::Infix(Infix::GreaterOrEqual),
        "ne" | "neq" => TokenKind::Infix(Infix::Unequal),
        "land" | "wedge" => TokenKind::Infix(Infix::And),
        "lor" | "vee" => TokenKind::Infix(Infix::Or),
        "lnot" | "neg" => TokenKind::Not,
        "frac" | "dfrac" | "tfrac" | "cfrac" => TokenKind::Fraction,
        "sqrt" => TokenKind::Root(2),
        "vert" | "lvert" | "rvert" => TokenKind::Bar,
        "lfloor" => TokenKind::Open('⌊'),
        "rfloor" => TokenKind::Close('⌋'),
        "lceil" => TokenKind::Open('⌈'),
        "rceil" => TokenKind::Close('⌉'),
        _ => return None,
    })
}

impl Lexer<'_> {
    pub(super) fn command_from(&mut self, start: usize) -> Reading<()> {
        self.position = start;
        self.command()
    }

    /// A LaTeX command, or a Mathematica letter such as `\[Pi]`.
    pub(super) fn command(&mut self) -> Reading<()> {
        let start = self.position;
        let swallowed = match self.at(start) {
            '\x0c' => "f",
            '\x08' => "b",
            '\r' => "r",
            '\t' => "t",
            _ => "",
        };
        self.position += 1;
        let letters = |lexer: &mut Self| lexer.take_while(|c| c.is_ascii_alphabetic());
        let mut name = swallowed.to_string() + &letters(self);
        if name.is_empty() {
            if self.eat("[") {
                name = letters(self);
                if names::greek_letter(&name).is_some() && self.eat("]") {
                    return self.resolve(&name.to_ascii_lowercase(), start);
                }
                self.position = start + 2;
            }
            // Spaces and the marks round a formula mean nothing; braces and bars keep their meaning.
            else if !self.eat(", ; : ! ( ) ]") && !matches!(self.at(self.position), ' ' | '{' | '}' | '|') {
                return refuse(start, "\\ must begin a LaTeX command, such as \\sin; for division write /");
            }
            return Ok(());
        }
        if listed(LAYOUT_COMMANDS, &name) {
            return Ok(());
        }
        let is_upright = listed(FONT_COMMANDS, &name) && self.eat("{");
        if is_upright {
            self.take_while(char::is_whitespace);
            name = self.take_while(char::is_alphanumeric);
            self.take_while(char::is_whitespace);
            if name.is_empty() || !self.eat("}") {
                return refuse(start, "this command may hold only one name");
            }
        } else if let Some(kind) = symbol(&name) {
            self.push(kind, start);
            // \frac12 takes its arguments digit by digit.
            for _ in 0..if kind == TokenKind::Fraction { 2 } else { 0 } {
                let Some(digit) = self.at(self.position).to_digit(10) else { break };
                self.position += 1;
                self.push(TokenKind::Number(digit.into()), self.position - 1);
            }
            return Ok(());
        }
        name += &self.subscript();
        if is_upright && self.names.single(&name, true) == Ok(None) {
            self.check_bare_unit(&name, start)?;
        }
        match self.names.single(&name, true) {
            Ok(None) => refuse(start, self.unknown(&name)),
            _ => self.resolve(&name, start),
        }
    }
}
