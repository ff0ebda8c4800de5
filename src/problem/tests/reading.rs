//! Problem files as people type and save them.

use proptest::prelude::*;
use serde_json::{Value, json};

use crate::mesh::testing::seeded;
use crate::problem::Problem;

const CLEAN: &str = r#"{
  "title": "Abflüsse – it's 5 €",
  "parameters": { "Size": 2, "size": { "value": 0.5, "scale": "log" } },
  "domain": { "box": [[0, 0], [1, 1]] },
  "diffusion": 0.1,
  "method": { "dualDegree": 3, "dual": "stabilize-first" }
}"#;

#[test]
fn every_way_of_saving_gives_the_clean_file() {
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<u8>>();
    let windows_1252 = |character| match character {
        '–' => 0x96,
        '€' => 0x80,
        '“' => 0x93,
        '”' => 0x94,
        other => other as u8,
    };
    let quoted_with = |open: &str, close: &str| {
        let parts = CLEAN.split('"').enumerate();
        parts
            .map(|(index, part)| if index % 2 == 1 { format!("{open}{part}{close}") } else { part.into() })
            .collect::<String>()
    };
    let marked = format!("\u{feff}{CLEAN}");
    let saved: [Vec<u8>; 15] = [
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf16(CLEAN, u16::to_le_bytes),
        marked.into(),
        format!("```json\n{CLEAN}\n```\n").into(),
        quoted_with("“", "”").chars().map(windows_1252).collect(),
        quoted_with("„", "“").into(),
        quoted_with("\"", "”").into(),
        quoted_with("'", "'").into(),
        CLEAN.replace('\n', " // why\r\n").into(),
        CLEAN.replace('\n', " # why\r").replace("  ", "\u{a0}/* \"a\": 1, */").into(),
        CLEAN.replace(" }", ", }").replace("]]", ",],]").into(),
        CLEAN.replace("\"diffusion\": 0.1", "diffusion: +.1").into(),
        CLEAN.replace("dualDegree", "dual_degree").replace("stabilize-first", "Stabilize First").into(),
        CLEAN
            .replace("param", "PARAM")
            .replace("box", "Box")
            .replace("scale\": \"log", "Scale\": \"LOG")
            .into(),
    ];
    let clean = serde_json::from_str::<Value>(CLEAN).unwrap().to_string();
    for (index, bytes) in saved.iter().enumerate() {
        assert_eq!(Problem::normalize(bytes).as_ref(), Ok(&clean), "way {index}");
    }
}

#[test]
fn backslashes_that_start_no_escape_are_kept() {
    let normalized =
        Problem::normalize(r#"{"source": "\frac{1}{2}\sin(\pi x)", "notes": "\u00e9\ud83d\ude00\n\""}"#);
    assert_eq!(
        normalized.unwrap(),
        json!({ "source": r"\frac{1}{2}\sin(\pi x)", "notes": "é😀\n\"" }).to_string()
    );
}

#[test]
fn a_form_feed_does_not_turn_into_a_backslash_on_the_second_reading() {
    assert_eq!(Problem::normalize(r#"{"notes": "a\u000cb"}"#).unwrap(), r#"{"notes":"a b"}"#);
}

#[test]
fn syntax_errors_give_the_field_the_place_and_the_remedy() {
    let cases = [
        ("", "line 1, column 1: the file ends here"),
        ("{\r\n\"domain\": {\"box\": [[0,", "domain.box[0][1]: line 2, column 23: the file ends here"),
        ("{\"decay\": 1,\n \"Decay\": 2}", "decay: line 2, column 2: this field is given twice"),
        ("{\"decay\": 1\n \"source\": 2}", "decay: line 2, column 2: expected a comma or }"),
        ("{\"decay\": 0,5}", "line 1, column 13: expected a field's name (write numbers without commas"),
        ("{\"velocity\": [1,000]}", "velocity[1]: line 1, column 17: a number cannot start with 0"),
        ("{\"velocity\": [\"x\" \"y\"]}", "velocity: line 1, column 19: expected a comma or ]"),
        ("{\"decay\": 1/2}", "decay: line 1, column 11: a formula or a name needs quotes"),
        ("{\"decay\": NaN}", "decay: line 1, column 11: a number must be finite"),
        ("{\"decay\": 1e999}", "decay: line 1, column 11: this number is too large"),
        ("{\"title\": \"ü\n}", "title: line 1, column 11: the text that starts here has no closing quote"),
        ("{} }", "line 1, column 4: the problem has ended"),
        ("{ /* ", "line 1, column 3: this comment has no closing"),
        ("$MeshFormat\n4.1 0 8", "this is a mesh"),
    ];
    for (text, start) in cases {
        let message = Problem::parse(text).unwrap_err().to_string();
        assert!(message.starts_with(start), "{message}");
    }
    let deep = format!("{{\"probes\": {}", "[".repeat(100_000));
    assert!(Problem::parse(deep).unwrap_err().to_string().contains("nested at most"));
}

#[test]
fn hosts_learn_which_file_is_needed() {
    assert_eq!(Problem::needed_file("{Domain: {GMSH: 'a/b.msh'}}"), Ok(Some("a/b.msh".into())));
    assert_eq!(Problem::needed_file("{domain: {gmsh: {base64: ''}}}"), Ok(None));
    assert_eq!(Problem::needed_file(CLEAN), Ok(None));
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn proper_json_keeps_its_meaning(text in "(\\PC|[\"\\\\\n\t“”',:/#]){0,20}", number in prop::num::f64::NORMAL, count: i64) {
        let value = json!({ "notes": text, "parameters": { &text: [number, count, null, true, {}] } });
        prop_assert_eq!(Problem::normalize(format!("{value:#}")), Ok(value.to_string()));
    }
}

#[test]
fn a_doubtful_formula_warns_once_under_its_field() {
    let changes = serde_json::json!({ "parameters": { "a": { "value": "2e - 3" } }, "source": "a sin x y" });
    let warnings = super::plane(changes).warnings;
    let fields: Vec<_> = warnings.iter().filter_map(|warning| warning.split('`').nth(1)).collect();
    assert_eq!(fields, ["parameters.a.value", "source"]);
}
