//! What a name means, and what may have been meant by one that means nothing.

use super::functions::{FUNCTIONS, Function};
use super::lexer::TokenKind;
use crate::formula::{LookupTable, Variable};

/// The Greek alphabet in Unicode's order, from α; "-" stands for the final sigma.
const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho - \
                     sigma tau upsilon phi chi psi omega";

/// The letter that a name such as `eps`, `varphi` or `Delta` spells.
pub fn greek_letter(name: &str) -> Option<char> {
    let name = match name.strip_prefix("var").unwrap_or(name) {
        "eps" => "epsilon",
        "lamda" => "lambda",
        other => other,
    };
    let (first, rest) = name.split_at_checked(1)?;
    let place = GREEK.split(' ').position(|own| own[1..] == *rest && own[..1].eq_ignore_ascii_case(first))?;
    let start = if first.starts_with(char::is_uppercase) { 'Α' } else { 'α' };
    char::from_u32(start as u32 + place as u32)
}

/// The plain character for a typographic variant.
pub fn plain_character(character: char) -> char {
    let shifted = |from: u32, to: char| char::from_u32(to as u32 + from).unwrap_or(character);
    match character {
        '−' | '–' | '—' | '‐' | '‑' | '‒' => '-',
        '·' | '⋅' | '×' | '∗' | '∙' | '•' | '✕' | '\u{2062}' => '*',
        '÷' | '∕' | '⁄' => '/',
        'ˆ' => '^',
        '∣' => '|',
        '⩽' | '≦' => '≤',
        '⩾' | '≧' => '≥',
        'µ' => 'μ',
        'ϵ' | 'ɛ' | '𝜖' => 'ε',
        'ϕ' | '𝜙' => 'φ',
        'ϑ' => 'θ',
        'ϱ' => 'ρ',
        'ℯ' | 'ⅇ' => 'e',
        'ℎ' => 'h',
        '！'..='～' => shifted(character as u32 - '！' as u32, '!'),
        '𝐴'..='𝑍' => shifted(character as u32 - '𝐴' as u32, 'A'),
        '𝑎'..='𝑧' => shifted(character as u32 - '𝑎' as u32, 'a'),
        '𝛼'..='𝜔' => shifted(character as u32 - '𝛼' as u32, 'α'),
        '\u{200b}'..='\u{200d}' | '\u{2060}' | '\u{2061}' | '\u{feff}' => ' ',
        _ => character,
    }
}

/// A name as its stem, in Greek if it spells a Greek letter, and its subscript: eps_0, ε0 and ε₀ are alike.
pub fn stem_and_subscript(name: &str) -> (String, String) {
    let digit =
        |c: char| if ('₀'..='₉').contains(&c) { (c as u32 - '₀' as u32 + 48) as u8 as char } else { c };
    let name: String = name.chars().map(plain_character).map(digit).collect();
    let (stem, subscript) = (name.split_once('_').filter(|(stem, _)| !stem.is_empty()))
        .unwrap_or_else(|| name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len()));
    (greek_letter(stem).map_or(stem.into(), String::from), subscript.into())
}

fn lowercase(name: &str) -> String {
    let lower = |c: char| match c {
        'Α'..='Ω' => char::from_u32(c as u32 + 32).unwrap_or(c),
        'À'..='Þ' => (c as u8 + 32) as char,
        _ => c.to_ascii_lowercase(),
    };
    name.chars().map(lower).collect()
}

fn built_in(name: &str) -> Option<TokenKind> {
    Some(match name {
        "x" | "x_1" => TokenKind::Variable(Variable::Space(0)),
        "y" | "x_2" => TokenKind::Variable(Variable::Space(1)),
        "z" | "x_3" => TokenKind::Variable(Variable::Space(2)),
        "t" => TokenKind::Variable(Variable::Time),
        "u" => TokenKind::Variable(Variable::U),
        "pi" | "π" | "m_pi" => TokenKind::Pi,
        "e" | "m_e" => TokenKind::E,
        "true" => TokenKind::Number(1.0),
        "false" => TokenKind::Number(0.0),
        "not" => TokenKind::Not,
        "else" => TokenKind::Else,
        "then" => TokenKind::Then,
        _ => TokenKind::Function(Function::named(name)?),
    })
}

/// Whether the name is that of a variable, a constant or a function.
pub fn is_built_in(name: &str) -> bool {
    built_in(name).is_some()
}

/// The problem's own names, and how they are spelt.
pub struct Vocabulary<'a> {
    /// Those of the parameters, and then those of the tables.
    names: Vec<&'a str>,
    parameter_count: usize,
    spellings: Vec<(String, String)>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(parameters: Vec<&'a str>, tables: &'a [LookupTable]) -> Self {
        let (parameter_count, mut names) = (parameters.len(), parameters);
        names.extend(tables.iter().map(LookupTable::name));
        Self {
            spellings: names.iter().map(|name| stem_and_subscript(name)).collect(),
            names,
            parameter_count,
        }
    }

    fn token(&self, index: usize) -> TokenKind {
        index.checked_sub(self.parameter_count).map_or(TokenKind::Parameter(index), TokenKind::Table)
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.names.contains(&name)
    }

    /// One name: exactly, then in another spelling, then in any letter case. `Err` if several match.
    pub fn single(&self, name: &str, before_bracket: bool) -> Result<Option<TokenKind>, String> {
        let exact = self.names.iter().position(|own| *own == name).map(|index| self.token(index));
        match (exact, built_in(name)) {
            (Some(_), Some(function @ TokenKind::Function(_))) if before_bracket => {
                return Ok(Some(function));
            }
            (Some(kind), _) | (None, Some(kind)) => return Ok(Some(kind)),
            (None, None) => {}
        }
        let (stem, subscript) = stem_and_subscript(name);
        let lower = lowercase(name);
        for any_case in [false, true] {
            let alike = |a: &str, b: &str| a == b || any_case && lowercase(a) == lowercase(b);
            let mut matches: Vec<(&str, TokenKind)> = (self.spellings.iter().enumerate())
                .filter(|&(index, own)| {
                    alike(&own.0, &stem) && alike(&own.1, &subscript) || alike(self.names[index], name)
                })
                .map(|(index, _)| (self.names[index], self.token(index)))
                .collect();
            if any_case && !self.is_defined(&lower) {
                matches.extend(built_in(&lower).map(|kind| (lower.as_str(), kind)));
            }
            match matches[..] {
                [] => {}
                [(_, kind)] => return Ok(Some(kind)),
                [(a, _), (b, _), ..] => {
                    return Err(format!("{name} could mean {a} or {b}; write one of them"));
                }
            }
        }
        Ok(None)
    }

    /// A name as a product of one-letter variables, parameters and constants.
    pub fn product(&self, name: &str) -> Option<Vec<TokenKind>> {
        let letter = |letter: char| match self.single(letter.encode_utf8(&mut [0; 4]), false) {
            Ok(Some(kind)) if letter.is_alphabetic() => Some(kind),
            _ => None,
        };
        name.chars().map(letter).collect()
    }

    /// The message for a name that means nothing.
    pub fn unknown(&self, name: &str) -> String {
        let functions = FUNCTIONS.iter().flat_map(|(_, names)| names.split(' '));
        let known: Vec<&str> = self.names.iter().copied().chain(functions).chain(["pi"]).collect();
        let lower = lowercase(name);
        let nearest = (known.iter().map(|own| (strsim::osa_distance(&lower, &lowercase(own)), *own)))
            .min_by_key(|&(distance, _)| distance)
            .filter(|&(distance, _)| distance <= (name.chars().count() + 1) / 3);
        // Two names run together, such as sinx or xexp; a stray e is more often a slip.
        let is_factor = |part: &str| part != "e" && (known.contains(&part) || self.product(part).is_some());
        let apart = name.char_indices().skip(1).map(|(at, _)| name.split_at(at)).find_map(|(a, b)| {
            match Function::named(a) {
                Some(_) if is_factor(b) || b.parse::<u32>().is_ok() => Some(format!("{a}({b})")),
                None if is_factor(a) && is_factor(b) => Some(format!("{a}*{b}")),
                _ => None,
            }
        });
        match (apart, nearest) {
            (Some(apart), Some((_, own))) => format!("{name} is unknown; did you mean {apart} or {own}?"),
            (Some(apart), None) => format!("{name} is unknown; did you mean {apart}?"),
            (None, Some((_, own))) => format!("{name} is unknown; did you mean {own}?"),
            (None, None) => format!("{name} is unknown; check its spelling, or define it under parameters"),
        }
    }
}
