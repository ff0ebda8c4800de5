//! From a JSON value to the typed problem file, with messages in the author's terms.

use std::fmt;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{self, Expected, IntoDeserializer, Unexpected, Visitor};
use serde_json::Value;

use super::file::ProblemFile;
use super::spelling::{quoted, suggest};
use crate::Error;

const VERSION: f64 = 1.0;

pub fn decode(value: &Value) -> crate::Result<ProblemFile> {
    // A later version may have fields that are unknown here, so it is looked at first.
    let version = value.get("version").and_then(|version| JsonNode(version).number()).unwrap_or(VERSION);
    if version > VERSION {
        let message =
            format!("this goalmesh reads version {VERSION} of the format, not {version}; update goalmesh");
        return Err(Error::input("version", message));
    }
    if version != VERSION {
        return Err(Error::input("version", format!("must be {VERSION}")));
    }
    serde_path_to_error::deserialize(JsonNode(value)).map_err(|error| {
        let path = if error.path().iter().len() == 0 { String::new() } else { error.path().to_string() };
        match error.into_inner() {
            Mistake::Missing(field) if path.is_empty() => Error::input(field, missing(field)),
            Mistake::Missing(field) => Error::input(format!("{path}.{field}"), missing(field)),
            Mistake::Other(message) => Error::input(path, message),
        }
    })
}

fn missing(field: &str) -> String {
    let example = match field {
        "domain" => "{\"box\": [[0, 0], [1, 1]]}",
        "at" | "from" | "to" => "[0, 0]",
        "base64" => "\"JE1lc2hGb3JtYXQK…\"",
        _ => "1",
    };
    format!("is missing; add it, as in \"{field}\": {example}")
}

#[derive(Debug)]
enum Mistake {
    Missing(&'static str),
    Other(String),
}

impl fmt::Display for Mistake {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Missing(text) => text,
            Self::Other(text) => text,
        })
    }
}

impl std::error::Error for Mistake {}

impl de::Error for Mistake {
    fn custom<Message: fmt::Display>(message: Message) -> Self {
        Self::Other(message.to_string())
    }

    fn invalid_type(found: Unexpected, expected: &dyn Expected) -> Self {
        let found = match found {
            Unexpected::Str(text) => format!("the text {}", quoted(text)),
            Unexpected::Float(number) => format!("the number {number:?}").trim_end_matches(".0").to_owned(),
            Unexpected::Bool(truth) => truth.to_string(),
            Unexpected::Seq => "a list".into(),
            Unexpected::Map => "an object".into(),
            _ => "null".into(),
        };
        Self::Other(format!("must be {expected}, not {found}"))
    }

    fn unknown_variant(word: &str, known: &'static [&'static str]) -> Self {
        Self::Other(format!(
            "{} is not a choice here. {}",
            quoted(word),
            suggest(word, known, "The choices are")
        ))
    }

    fn unknown_field(field: &str, known: &'static [&'static str]) -> Self {
        let known: Vec<_> = known.iter().copied().filter(|name| !name.starts_with('$')).collect();
        Self::Other(format!("unknown field. {}", suggest(field, &known, "The fields here are")))
    }

    fn missing_field(field: &'static str) -> Self {
        Self::Missing(field)
    }
}

/// Reads a value more strictly than serde_json where that prevents a misreading (a list is never an object), and
/// less strictly where there is one reading (1e4 is a count, "0.5" is a number).
#[derive(Clone, Copy)]
struct JsonNode<'a>(&'a Value);

impl JsonNode<'_> {
    fn number(self) -> Option<f64> {
        self.0.as_f64().or_else(|| self.0.as_str()?.trim().parse().ok()).filter(|number| number.is_finite())
    }

    fn is_not(self, expected: &str) -> Mistake {
        let found = match self.0 {
            Value::Null => Unexpected::Unit,
            Value::Bool(truth) => Unexpected::Bool(*truth),
            Value::Number(_) => Unexpected::Float(self.number().unwrap_or_default()),
            Value::String(text) => Unexpected::Str(text),
            Value::Array(_) => Unexpected::Seq,
            Value::Object(_) => Unexpected::Map,
        };
        de::Error::invalid_type(found, &expected)
    }
}

impl<'de> IntoDeserializer<'de, Mistake> for JsonNode<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

type Read<T> = Result<T, Mistake>;
type Words = &'static [&'static str];

fn list<'de, V: Visitor<'de>>(items: &'de [Value], visitor: V) -> Read<V::Value> {
    visitor.visit_seq(SeqDeserializer::new(items.iter().map(JsonNode)))
}

fn object<'de, V: Visitor<'de>>(fields: &'de serde_json::Map<String, Value>, visitor: V) -> Read<V::Value> {
    visitor.visit_map(MapDeserializer::new(fields.iter().map(entry)))
}

fn entry<'de>((key, value): (&'de String, &'de Value)) -> (&'de str, JsonNode<'de>) {
    (key, JsonNode(value))
}

impl<'de> de::Deserializer<'de> for JsonNode<'de> {
    type Error = Mistake;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0 {
            Value::Null => visitor.visit_unit(),
            Value::Bool(truth) => visitor.visit_bool(*truth),
            Value::Number(_) => self.deserialize_f64(visitor),
            Value::String(text) => visitor.visit_str(text),
            Value::Array(items) => list(items, visitor),
            Value::Object(fields) => object(fields, visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        if self.0.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_f64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_f64(self.number().ok_or_else(|| self.is_not("a number"))?)
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        visitor.visit_bool(self.0.as_bool().ok_or_else(|| self.is_not("true or false"))?)
    }

    /// Counts saturate, so that a huge one meets its limit's message on every platform.
    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        let count = self.number().filter(|number| *number >= 0.0 && number.fract() == 0.0);
        let count = count.ok_or_else(|| self.is_not("a whole number that is not negative"))?;
        visitor.visit_u64(u64::from(count as u32))
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0 {
            Value::Number(number) => visitor.visit_str(&number.to_string()),
            other => visitor.visit_str(other.as_str().ok_or_else(|| self.is_not("text in quotes"))?),
        }
    }

    /// A single value stands for a list of one, as a point or a velocity in 1D is naturally written.
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Read<V::Value> {
        match self.0 {
            Value::Array(items) => list(items, visitor),
            Value::Null | Value::Bool(_) => Err(self.is_not("a list in square brackets")),
            single => list(std::slice::from_ref(single), visitor),
        }
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: Words,
        visitor: V,
    ) -> Read<V::Value> {
        let first = fields.iter().find(|name| !matches!(**name, "$schema" | "version")).unwrap_or(&"");
        let expected = || self.is_not(&format!("an object in braces, such as {{\"{first}\": …}}"));
        object(self.0.as_object().ok_or_else(expected)?, visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &'static str, words: Words, visitor: V) -> Read<V::Value> {
        let word =
            self.0.as_str().ok_or_else(|| self.is_not(&format!("one of \"{}\"", words.join("\", \""))))?;
        visitor.visit_enum(word.into_deserializer())
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i32 i64 u8 u16 u32 f32 char str bytes byte_buf unit unit_struct newtype_struct tuple
        tuple_struct map identifier ignored_any
    }
}
