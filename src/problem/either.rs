//! The fields of the problem file that can be written in two ways.
//!
//! Serde's derived reader for untagged enums forgets which way was meant, and with it the path and the reason of a
//! mistake. These readers choose by the kind of JSON value instead.

use std::fmt;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::file::{InlineMesh, SliderSpec};

macro_rules! either {
    ($($(#[$attribute:meta])* pub enum $name:ident { $($variants:tt)* } expecting $expected:literal { $($visits:tt)* })*) => {$(
        $(#[$attribute])*
        #[derive(Debug, Clone)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
        #[serde(untagged)]
        pub enum $name { $($variants)* }

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<Source: Deserializer<'de>>(source: Source) -> Result<Self, Source::Error> {
                struct Choose;
                impl<'de> Visitor<'de> for Choose {
                    type Value = $name;
                    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                        formatter.write_str($expected)
                    }
                    $($visits)*
                }
                source.deserialize_any(Choose)
            }
        }
    )*};
}

either! {
    /// A number, or a formula in quotes.
    pub enum Formula { Number(f64), Text(String) } expecting "a number or a formula in quotes" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Formula, E> {
            Ok(Formula::Number(number))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Formula, E> {
            Ok(Formula::Text(text.into()))
        }
    }

    /// A formula, or a slider.
    pub enum Parameter { Fixed(Formula), Slider(SliderSpec) }
    expecting "a number, a formula in quotes or a slider such as {\"value\": 1, \"min\": 0, \"max\": 2}" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Parameter, E> {
            Ok(Parameter::Fixed(Formula::Number(number)))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Parameter, E> {
            Ok(Parameter::Fixed(Formula::Text(text.into())))
        }
        fn visit_map<Map: MapAccess<'de>>(self, map: Map) -> Result<Parameter, Map::Error> {
            SliderSpec::deserialize(MapAccessDeserializer::new(map)).map(Parameter::Slider)
        }
    }

    /// A boundary's name, or the number of a physical group.
    pub enum Name { Text(String), Number(f64) } expecting "the name of a boundary" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Name, E> {
            Ok(Name::Number(number))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Name, E> {
            Ok(Name::Text(text.into()))
        }
    }

    /// One boundary or several.
    pub enum Names { One(Name), Many(Vec<Name>) } expecting "the name of a boundary or a list of names" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Names, E> {
            Ok(Names::One(Name::Number(number)))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Names, E> {
            Ok(Names::One(Name::Text(text.into())))
        }
        fn visit_seq<List: SeqAccess<'de>>(self, list: List) -> Result<Names, List::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(list)).map(Names::Many)
        }
    }

    /// The path of a file, relative to the problem file, or the file itself.
    pub enum GmshSource { File(String), Inline(InlineMesh) } expecting "a file name or {\"base64\": \"…\"}" {
        fn visit_str<E: Error>(self, text: &str) -> Result<GmshSource, E> {
            Ok(GmshSource::File(text.into()))
        }
        fn visit_map<Map: MapAccess<'de>>(self, map: Map) -> Result<GmshSource, Map::Error> {
            InlineMesh::deserialize(MapAccessDeserializer::new(map)).map(GmshSource::Inline)
        }
    }
}

/// Parameters by name.
#[derive(Debug, Clone, Default)]
#[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
#[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
pub struct Parameters(
    #[cfg_attr(target_arch = "wasm32", tsify(type = "Record<string, Parameter>"))]
    #[cfg_attr(
        not(target_arch = "wasm32"),
        schemars(with = "std::collections::BTreeMap<String, Parameter>")
    )]
    pub Vec<(String, Parameter)>,
);

impl<'de> Deserialize<'de> for Parameters {
    fn deserialize<Source: Deserializer<'de>>(source: Source) -> Result<Self, Source::Error> {
        struct InOrder;
        impl<'de> Visitor<'de> for InOrder {
            type Value = Parameters;
            fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.write_str("names with values, such as {\"eps\": 0.01}")
            }
            fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Parameters, Map::Error> {
                std::iter::from_fn(|| map.next_entry().transpose()).collect::<Result<_, _>>().map(Parameters)
            }
        }
        source.deserialize_any(InOrder)
    }
}

impl Formula {
    pub fn text(&self) -> String {
        match self {
            Self::Number(number) => format!("{number:?}").trim_end_matches(".0").into(),
            Self::Text(text) => text.clone(),
        }
    }
}

impl Names {
    pub fn list(&self) -> Vec<String> {
        let names = match self {
            Self::One(name) => std::slice::from_ref(name),
            Self::Many(names) => names,
        };
        let spelled = |name: &Name| match name {
            Name::Text(text) => text.trim().to_owned(),
            Name::Number(number) => number.to_string(),
        };
        names.iter().map(spelled).collect()
    }
}

impl Parameter {
    pub fn formula(&self) -> &Formula {
        match self {
            Self::Fixed(formula) | Self::Slider(SliderSpec { value: formula, .. }) => formula,
        }
    }
}
