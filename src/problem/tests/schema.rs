use std::collections::BTreeSet;

use schemars::generate::SchemaSettings;
use schemars::transform::RecursiveTransform;
use serde_json::Value;

use crate::problem::file::ProblemFile;
use crate::problem::spelling::{FIELDS, WORDS};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/schema/problem.schema.json");

/// Draft 7 is the one that editors support in full. They would offer each `"default": null` as a completion.
fn schema() -> Value {
    let tidy = RecursiveTransform(|schema: &mut schemars::Schema| {
        schema.remove("default");
        schema.remove("format");
    });
    let mut schema = SchemaSettings::draft07()
        .with_transform(tidy)
        .into_generator()
        .into_root_schema_for::<ProblemFile>()
        .into();
    super::schema_rules::apply(&mut schema);
    schema
}

#[test]
fn the_committed_schema_is_current() {
    if std::env::var_os("UPDATE_SCHEMA").is_some() {
        std::fs::write(PATH, format!("{:#}\n", schema())).unwrap();
    }
    let committed: Value = serde_json::from_slice(&std::fs::read(PATH).unwrap()).unwrap();
    assert!(committed == schema(), "run `UPDATE_SCHEMA=1 cargo test --lib schema`");
}

#[test]
fn every_field_and_word_is_known_in_any_letter_case() {
    let schema = schema();
    let (mut fields, mut words) = (BTreeSet::new(), BTreeSet::new());
    for definition in schema["definitions"].as_object().unwrap().values().chain([&schema]) {
        fields.extend(
            definition["properties"].as_object().into_iter().flat_map(|all| all.keys()).map(String::as_str),
        );
        words.extend(definition["enum"].as_array().into_iter().flatten().filter_map(Value::as_str));
        words.extend(
            definition["oneOf"].as_array().into_iter().flatten().filter_map(|one| one["const"].as_str()),
        );
    }
    for (file, names, compiled) in [("fields", fields, FIELDS), ("words", words, WORDS)] {
        let path = format!("{}/src/problem/generated/{file}.txt", env!("CARGO_MANIFEST_DIR"));
        let text: String = names.into_iter().flat_map(|name| [name, "\n"]).collect();
        if std::env::var_os("UPDATE_SCHEMA").is_some() {
            std::fs::write(path, text).unwrap();
        } else {
            assert_eq!(compiled, text, "run `UPDATE_SCHEMA=1 cargo test --lib schema`");
        }
    }
}
