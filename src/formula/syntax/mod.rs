//! Reads formulas as people type them: characters → tokens → terms → an expression, or MathML.

mod functions;
mod inside;
mod latex;
mod lexer;
mod lookalikes;
mod lower;
mod mathml;
mod names;
mod numbers;
mod parser;
mod remarks;
mod term;

#[cfg(test)]
mod tests;

pub(super) use functions::{binary_name, unary_name};
pub use inside::RegionNames;
pub use names::is_built_in;

use super::{Expr, LookupTable};
use crate::{Error, Result};
use lexer::{Lexer, TokenKind};
use names::Vocabulary;
use term::ParsedTerm;

const MAX_CHARACTERS: usize = 100_000;

/// More warnings about one formula would only repeat themselves.
const MAX_WARNINGS: usize = 3;

/// The names that have a meaning in a field.
#[derive(Debug, Clone, Copy)]
pub struct Scope<'a> {
    pub dimension: usize,
    pub time: bool,
    pub solution: bool,
    pub parameters: &'a [(String, Expr)],
    pub tables: &'a [LookupTable],
    pub regions: Option<&'a dyn RegionNames>,
}

/// What is wrong or doubtful in a formula, and at which character.
struct Fault {
    position: usize,
    message: String,
}

impl Fault {
    fn located(&self, text: &str) -> String {
        format!("{} (at character {}: {})", self.message, self.position + 1, excerpt(text, self.position))
    }
}

type Reading<T> = std::result::Result<T, Fault>;

fn refuse<T>(position: usize, message: impl Into<String>) -> Reading<T> {
    Err(Fault { position, message: message.into() })
}

fn listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|own| own == word)
}

/// Reads the formula of the field `path`.
pub fn parse(path: &str, text: &str, scope: &Scope) -> Result<Expr> {
    Ok(parse_with_warnings(path, text, scope)?.0)
}

/// Also gives a sentence for each place that its author may have meant in another way.
pub fn parse_with_warnings(path: &str, text: &str, scope: &Scope) -> Result<(Expr, Vec<String>)> {
    let (terms, warnings) = read(path, text, scope)?;
    let expr = lower::lower(&terms, scope).map_err(|message| Error::input(path, message))?;
    let sentence = |warning: &Fault| format!("In `{path}`, {}.", warning.located(text));
    Ok((expr, warnings.iter().take(MAX_WARNINGS).map(sentence).collect()))
}

/// The formula as it was understood, with parameters by name, as a `<math>` element.
pub fn mathml(path: &str, text: &str, scope: &Scope) -> Result<String> {
    Ok(mathml::write(&read(path, text, scope)?.0, scope))
}

/// Which of the parameters the formula uses, as far as it can be read.
pub fn parameters_used(text: &str, names: &[String], tables: &[LookupTable]) -> Vec<usize> {
    let mut lexer = Lexer::new(text, Vocabulary::new(names.iter().map(String::as_str).collect(), tables));
    // `parse` reports the fault.
    lexer.run().ok();
    let used = |&index: &usize| lexer.tokens.iter().any(|token| token.kind == TokenKind::Parameter(index));
    (0..names.len()).filter(used).collect()
}

fn read(path: &str, text: &str, scope: &Scope) -> Result<(Vec<ParsedTerm>, Vec<Fault>)> {
    let parameters = scope.parameters.iter().map(|(name, _)| name.as_str()).collect();
    let mut lexer = Lexer::new(text, Vocabulary::new(parameters, scope.tables));
    let is_condition = path.ends_with("where");
    let terms = lexer
        .run()
        .and_then(|()| lexer.check_lookalikes())
        .and_then(|()| parser::parse(&lexer.tokens, &lexer.text, scope, is_condition, &mut lexer.warnings));
    match terms {
        Ok(terms) => Ok((terms, lexer.warnings)),
        Err(fault) => Err(Error::Input {
            field: path.into(),
            message: fault.located(text),
            position: Some(fault.position),
        }),
    }
}

/// The text round a position, with a mark before it.
fn excerpt(text: &str, position: usize) -> String {
    const REACH: usize = 16;
    let start = position.saturating_sub(REACH);
    let mut characters = text.chars().skip(start).map(|c| if c.is_control() { ' ' } else { c });
    let before: String = characters.by_ref().take(position - start).collect();
    let after: String = characters.by_ref().take(REACH).collect();
    let dots = |cut: bool| if cut { "…" } else { "" };
    format!("{}{before}▸{after}{}", dots(start > 0), dots(characters.next().is_some()))
}
