//! JSON as people type it: with comments, trailing commas, curly or single quotes, bare field names, and any letter
//! case. Strict parsers stop at these, and lenient ones keep the last of two equal fields without a word.

use serde_json::{Map, Number, Value};

use super::limits::{MAX_NESTING, MAX_PROBLEM_BYTES, MAX_VALUES};
use super::spelling::{proper_field, proper_word, quoted};
use crate::{Error, Result, encoding};

const DOUBLE_QUOTES: [char; 6] = ['"', '“', '”', '„', '«', '»'];
const SINGLE_QUOTES: [char; 4] = ['\'', '‘', '’', '‚'];

/// What other kinds of file start with.
const OTHER_KINDS: [(&str, &str); 4] = [
    ("$MeshFormat", "this is a mesh; name it in a problem file, as in \"domain\": {\"gmsh\": \"mesh.msh\"}"),
    ("{\\rtf", "this is rich text; save the problem as plain text"),
    ("PK\x03\x04", "this is an archive or an office document; save the problem as plain text"),
    ("<", "this is a web page or XML, not a problem; check the file's name or address"),
];

pub fn read(bytes: &[u8]) -> Result<Value> {
    if bytes.len() > MAX_PROBLEM_BYTES {
        let megabytes = MAX_PROBLEM_BYTES / 1_000_000;
        let message =
            format!("the problem is larger than {megabytes} MB; keep a large mesh in a file of its own");
        return Err(Error::input("", message));
    }
    let text = encoding::text(bytes);
    let text = text.trim_start_matches('\u{feff}');
    let unfenced = without_fence(text);
    if let Some((_, message)) = OTHER_KINDS.iter().find(|(start, _)| text.trim_start().starts_with(start)) {
        return Err(Error::input("", *message));
    }
    let reader = |mixed_quotes| Reader { text, rest: unfenced, mixed_quotes, path: String::new(), values: 0 };
    reader(false).document().or_else(|error| reader(true).document().map_err(|_| error))
}

/// Text that is copied from Markdown may bring its code fence along.
fn without_fence(text: &str) -> &str {
    text.trim_start().strip_prefix("```").map_or(text, |rest| rest.trim_start_matches(char::is_alphanumeric))
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    /// Whether a curly quote may close a straight one. In proper JSON it is part of the text.
    mixed_quotes: bool,
    /// Of the value that is being read.
    path: String,
    values: usize,
}

impl<'a> Reader<'a> {
    fn document(&mut self) -> Result<Value> {
        if self.peek()? != Some('{') {
            return Err(self.unexpected("a problem, which starts with {"));
        }
        let value = self.value(0)?;
        match self.peek()? {
            None => Ok(value),
            Some(_) if self.rest.trim_end() == "```" => Ok(value),
            Some(_) => Err(self.fault("the problem has ended, but more text follows; look for a } too many")),
        }
    }

    fn value(&mut self, depth: usize) -> Result<Value> {
        self.values += 1;
        if self.values > MAX_VALUES {
            return Err(self.fault(&format!("a problem may hold at most {MAX_VALUES} values")));
        }
        if depth > MAX_NESTING {
            return Err(self.fault(&format!("brackets may be nested at most {MAX_NESTING} deep")));
        }
        match self.peek()? {
            Some('{') => self.object(depth),
            Some('[') => self.list(depth),
            Some(first) if is_quote(first) => {
                let text = self.string(first)?;
                Ok(Value::String(proper_word(&self.path, &text).map_or(text, String::from)))
            }
            _ => self.bare_value(),
        }
    }

    fn object(&mut self, depth: usize) -> Result<Value> {
        let mut fields = Map::new();
        let outer = self.path.len();
        self.eat('{')?;
        while !self.eat('}')? {
            let start = self.rest;
            let key = self.key()?;
            self.path += if outer == 0 { "" } else { "." };
            self.path.extend(key.chars().take(100));
            if fields.contains_key(&key) {
                self.rest = start;
                return Err(self.fault("this field is given twice; remove one of the two"));
            }
            if !self.eat(':')? {
                return Err(self.unexpected("a colon after the field's name"));
            }
            fields.insert(key, self.value(depth + 1)?);
            if !self.eat(',')? && self.peek()? != Some('}') {
                return Err(self.unexpected("a comma or }"));
            }
            self.path.truncate(outer);
        }
        Ok(Value::Object(fields))
    }

    fn list(&mut self, depth: usize) -> Result<Value> {
        let mut items = Vec::new();
        let outer = self.path.len();
        self.eat('[')?;
        while !self.eat(']')? {
            self.path += &format!("[{}]", items.len());
            items.push(self.value(depth + 1)?);
            self.path.truncate(outer);
            if !self.eat(',')? && self.peek()? != Some(']') {
                return Err(self.unexpected("a comma or ]"));
            }
        }
        Ok(Value::Array(items))
    }

    fn key(&mut self) -> Result<String> {
        let key = match self.peek()? {
            Some(first) if is_quote(first) => self.string(first)?,
            Some(first) if first.is_ascii_digit() => {
                return Err(
                    self.unexpected("a field's name (write numbers without commas, as in 0.5 or 1000)")
                );
            }
            Some(first) if is_in_word(first) => self.take_while(is_in_word).into(),
            _ => return Err(self.unexpected("a field's name or }")),
        };
        let is_authors_own = matches!(self.path.as_str(), "parameters" | "tables" | "species" | "goals");
        Ok(proper_field(&key).filter(|_| !is_authors_own).map_or(key, String::from))
    }

    /// A number, true, false or null.
    fn bare_value(&mut self) -> Result<Value> {
        let start = self.rest;
        let word = self.take_while(|c| is_in_word(c) || "+-−.".contains(c)).replace('−', "-");
        let digits = word.trim_start_matches(['+', '-']).as_bytes();
        let is_numeral = digits.first().is_some_and(|first| first.is_ascii_digit() || *first == b'.');
        let goes_on = self.peek()?.is_some_and(|next| "*/^(<>+-".contains(next));
        let fault = match (word.as_str(), word.parse::<f64>()) {
            ("true", _) => return Ok(Value::Bool(true)),
            ("false", _) => return Ok(Value::Bool(false)),
            ("null", _) => return Ok(Value::Null),
            ("", _) if !goes_on => None,
            (_, Ok(_)) if matches!(digits, [b'0', b'0'..=b'9', ..]) => {
                Some("a number cannot start with 0; write numbers without commas, as in 0.05 or 1000")
            }
            (_, Ok(number)) if is_numeral && !goes_on => {
                match word.parse::<i64>().map(Number::from).ok().or(Number::from_f64(number)) {
                    Some(number) => return Ok(Value::Number(number)),
                    None => Some("this number is too large"),
                }
            }
            (_, Ok(_)) if !is_numeral => Some("a number must be finite"),
            _ if self.rest.is_empty() => return Err(self.unexpected("more")),
            _ => Some("a formula or a name needs quotes around it, as in \"1/2\""),
        };
        self.rest = start;
        Err(fault.map_or_else(|| self.unexpected("a value"), |fault| self.fault(fault)))
    }

    fn string(&mut self, opening: char) -> Result<String> {
        let closing: &[char] = if SINGLE_QUOTES.contains(&opening) { &SINGLE_QUOTES } else { &DOUBLE_QUOTES };
        let is_proper = opening == '"' && !self.mixed_quotes;
        let mut text = String::new();
        let mut characters = self.rest[opening.len_utf8()..].chars();
        while let Some(character) = characters.next().filter(|c| !matches!(c, '\n' | '\r')) {
            let may_close = !is_proper && closing.contains(&character) && ends_value(characters.as_str());
            if may_close || (opening, character) == ('"', '"') {
                self.rest = characters.as_str();
                // Written out again, these two would look like the start of \beta and \frac.
                return Ok(text.replace(['\x08', '\x0c'], " "));
            }
            match (character == '\\').then(|| escape(characters.as_str())).flatten() {
                Some((meant, length)) => {
                    text.push(meant);
                    characters = characters.as_str()[length..].chars();
                }
                None => text.push(character),
            }
        }
        Err(self.fault("the text that starts here has no closing quote on its line"))
    }

    /// The next character after spaces and comments.
    fn peek(&mut self) -> Result<Option<char>> {
        loop {
            self.take_while(|c| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
            if self.rest.starts_with("//") || self.rest.starts_with('#') {
                self.take_while(|c| !matches!(c, '\n' | '\r'));
            } else if let Some(comment) = self.rest.strip_prefix("/*") {
                self.rest =
                    comment.split_once("*/").ok_or_else(|| self.fault("this comment has no closing */"))?.1;
            } else {
                return Ok(self.rest.chars().next());
            }
        }
    }

    fn eat(&mut self, wanted: char) -> Result<bool> {
        let found = self.peek()? == Some(wanted);
        self.rest = &self.rest[usize::from(found)..];
        Ok(found)
    }

    fn take_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let (taken, rest) = self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let found: String = self.rest.chars().take_while(|c| !matches!(c, '\n' | '\r')).take(20).collect();
        self.fault(&if self.rest.is_empty() {
            format!("the file ends here, but needs {wanted}; is it cut off?")
        } else {
            format!("expected {wanted}, but found {}", quoted(found.trim_matches('"')))
        })
    }

    fn fault(&self, message: &str) -> Error {
        let before = self.text[..self.text.len() - self.rest.len()].replace("\r\n", "\n");
        let line = before.split(['\n', '\r']).count();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count() + 1;
        Error::input(self.path.clone(), format!("line {line}, column {column}: {message}"))
    }
}

fn is_quote(character: char) -> bool {
    DOUBLE_QUOTES.contains(&character) || SINGLE_QUOTES.contains(&character)
}

fn is_in_word(character: char) -> bool {
    character.is_alphanumeric() || matches!(character, '_' | '$')
}

/// Tells a closing quote from an apostrophe or a quotation inside the text.
fn ends_value(rest: &str) -> bool {
    let next = rest.chars().find(|&c| !c.is_whitespace() || matches!(c, '\n' | '\r'));
    next.is_none_or(|next| ",:}]/#\n\r".contains(next))
}

/// The character that follows a backslash, and the bytes it takes. None keeps the backslash, as `\frac` and `\pi` need.
fn escape(rest: &str) -> Option<(char, usize)> {
    let unit = |at: usize| u16::from_str_radix(rest.get(at..at + 4)?, 16).ok();
    let meant = match rest.as_bytes() {
        [b'u', ..] => {
            let second = unit(7).filter(|_| rest.get(5..7) == Some("\\u"));
            let meant = char::decode_utf16([unit(1)?, second.unwrap_or(0)]).next()?;
            let meant = meant.unwrap_or(char::REPLACEMENT_CHARACTER);
            return Some((meant, 6 * meant.len_utf16() - 1));
        }
        [b'n', ..] => '\n',
        [b'r', ..] => '\r',
        [b't', ..] => '\t',
        [same @ (b'"' | b'\'' | b'\\' | b'/'), ..] => char::from(*same),
        _ => return None,
    };
    Some((meant, 1))
}
