//! The fields of the problem file that can be written in two ways.
//!
//! Serde's derived reader for untagged enums forgets which way was meant, and with it the path and the reason of a
//! mistake. These readers choose by the kind of JSON value instead.

use std::fmt;
use std::marker::PhantomData;

use serde::de::value::{MapAccessDeserializer, SeqAccessDeserializer};
use serde::de::{Deserialize, Deserializer, Error, MapAccess, SeqAccess, Visitor};

use super::file::SpeciesSpec;
use super::file::{GoalSpec, InlineFile, SliderSpec, TableSpec};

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

    /// A formula, a list of formulas for the diagonal, or a list of rows.
    pub enum Tensor { Scalar(Formula), Rows(#[cfg_attr(target_arch = "wasm32", tsify(type = "Formula[] | Formula[][]"))] Vec<Vec<Formula>>) }
    expecting "a number, a formula in quotes, a list for the diagonal or a list of rows" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Tensor, E> {
            Ok(Tensor::Scalar(Formula::Number(number)))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Tensor, E> {
            Ok(Tensor::Scalar(Formula::Text(text.into())))
        }
        fn visit_seq<List: SeqAccess<'de>>(self, list: List) -> Result<Tensor, List::Error> {
            Vec::deserialize(SeqAccessDeserializer::new(list)).map(Tensor::Rows)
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

    /// A column's heading, in any letter case, or its number from 1.
    pub enum Column { Heading(String), Number(f64) } expecting "a heading in quotes or the number of a column" {
        fn visit_f64<E: Error>(self, number: f64) -> Result<Column, E> {
            Ok(Column::Number(number))
        }
        fn visit_str<E: Error>(self, text: &str) -> Result<Column, E> {
            Ok(Column::Heading(text.into()))
        }
    }

    /// The path of a file, relative to the problem file, or the file itself.
    pub enum FileSource { File(String), Inline(InlineFile) } expecting "a file name or {\"base64\": \"…\"}" {
        fn visit_str<E: Error>(self, text: &str) -> Result<FileSource, E> {
            Ok(FileSource::File(text.into()))
        }
        fn visit_map<Map: MapAccess<'de>>(self, map: Map) -> Result<FileSource, Map::Error> {
            InlineFile::deserialize(MapAccessDeserializer::new(map)).map(FileSource::Inline)
        }
    }
}

/// Declares an object whose field names are the author's own, and whose order is kept.
macro_rules! by_name {
    ($(#[$attribute:meta])* pub struct $name:ident($item:ty) as $typescript:literal, $schema:literal expecting $expected:literal) => {
        $(#[$attribute])*
        #[derive(Debug, Clone, Default)]
        #[cfg_attr(target_arch = "wasm32", derive(tsify::Tsify))]
        #[cfg_attr(not(target_arch = "wasm32"), derive(schemars::JsonSchema))]
        pub struct $name(
            #[cfg_attr(target_arch = "wasm32", tsify(type = $typescript))]
            #[cfg_attr(not(target_arch = "wasm32"), schemars(with = $schema))]
            pub Vec<(String, $item)>,
        );

        impl<'de> Deserialize<'de> for $name {
            fn deserialize<Source: Deserializer<'de>>(source: Source) -> Result<Self, Source::Error> {
                source.deserialize_any(InOrder($expected, PhantomData)).map(Self)
            }
        }
    };
}

by_name! {
    /// Parameters by name.
    pub struct Parameters(Parameter) as "Record<string, Parameter>", "std::collections::BTreeMap<String, Parameter>"
    expecting "names with values, such as {\"eps\": 0.01}"
}

by_name! {
    /// Tables by name.
    pub struct Tables(TableSpec) as "Record<string, TableSpec>", "std::collections::BTreeMap<String, TableSpec>"
    expecting "names with tables, such as {\"feed\": {\"rows\": [[0, 1], [10, 2]]}}"
}

by_name! {
    /// Goals by name.
    pub struct GoalsByName(GoalSpec) as "Record<string, GoalSpec>", "std::collections::BTreeMap<String, GoalSpec>"
    expecting "names with goals, such as {\"peak\": {\"at\": [1], \"when\": \"max\"}}"
}

by_name! {
    /// Species by name.
    pub struct SpeciesByName(SpeciesSpec) as "Record<string, SpeciesSpec>", "std::collections::BTreeMap<String, SpeciesSpec>"
    expecting "names with species, such as {\"oxygen\": {\"decay\": 0.1}}"
}

/// Reads names with their items. It holds the words for what it expects.
struct InOrder<Item>(&'static str, PhantomData<Item>);

impl<'de, Item: Deserialize<'de>> Visitor<'de> for InOrder<Item> {
    type Value = Vec<(String, Item)>;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.0)
    }

    fn visit_map<Map: MapAccess<'de>>(self, mut map: Map) -> Result<Self::Value, Map::Error> {
        std::iter::from_fn(|| map.next_entry().transpose()).collect()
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
