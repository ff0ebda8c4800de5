use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use serde_json::{Value, json};

use super::TableRow;
use crate::Problem;
use crate::problem::decode::decode;

const ROWS: [TableRow; 3] = [[0.0, 0.0], [1.5, -4.0], [3.0, 1234.5]];

/// The rows of a file, or the message that refuses it.
fn read(bytes: impl AsRef<[u8]>, fields: Value) -> Result<Vec<TableRow>, String> {
    let file = decode(&json!({ "domain": {}, "diffusion": 1, "tables": { "feed": fields } })).unwrap();
    super::csv::rows("feed", bytes.as_ref(), &file.tables.unwrap().0[0].1).map_err(|error| error.to_string())
}

#[test]
fn files_are_read_as_people_save_them() {
    for text in [
        "time,feed\n0,0\n1.5,-4\n3,1234.5",
        "time;feed\r\n0;0\r\n1,5;−4\r\n3;1.234,5\r\n",
        "sep=;\rTIME;FEED\r0;0\r1,500;-4\r3;1 234,5\r",
        "time\tfeed\n0\t0\n1,5\t-4\n3\t1'234,5\n",
        "time|feed\n+0|.0\n15e-1|-4.\n3|1.2345D+03\n",
        "  time   feed\n  0  0\n  1,5  -4\n  3  1234,5\n",
        "# time feed\n0 0\n1.5 -4\n3 1234.5\n",
        "\u{feff}Gauge 7, spring; 2024\n\nStation,7\ntime,feed\ns,1/s\n0,0\n,\n1.5,-4\n# 2,9\n3,1234.5\n\n\n",
        "\"Time (s)\", \"Feed [mg/l]\"\n\"0\", \"0\"\n\"1.5\", \"-4\"\n\"3\",\"1,234.5\"\n",
        "time,feed,note\n0,0,\"two\nlines; 1 2\"\n1.5,-4\n3,1234.5,a;b\n,,end\n",
    ] {
        for fields in [json!({}), json!({ "columns": ["time", "feed"] }), json!({ "columns": [1, "Feed"] })] {
            assert_eq!(read(text, fields.clone()), Ok(ROWS.into()), "{text:?} with {fields}");
        }
    }
    assert_eq!(read("2024 spring\n0 , 0\n1.5 , -4\n3 , 1234.5", json!({})), Ok(ROWS.into()));
    let long: String = (0..3000).map(|row| format!("{row};0,5\n")).collect();
    assert_eq!(read(long, json!({})).map(|rows| (rows.len(), rows[2999])), Ok((3000, [2999.0, 0.5])));
    assert_eq!(read("a,0,0\n,-4,1.5\nb,1234.5,3", json!({ "columns": [3, 2] })), Ok(ROWS.into()));
    let (text, columns) = ("Höhe;Zeit\n0;0\n-4;1,5\n1234,5;3", json!({ "columns": ["zeit", "HÖHE"] }));
    let utf16: Vec<u8> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, text.chars().map(|c| c as u8).collect()] {
        assert_eq!(read(bytes, columns.clone()), Ok(ROWS.into()));
    }
}

#[test]
fn three_digits_after_a_mark_are_read_only_where_the_file_shows_how() {
    for (text, fields, wanted) in [
        ("0,1.234", json!({}), Some(1.234)),
        ("0;1,234", json!({}), Some(1.234)),
        ("0;1.234\n0.5;0", json!({}), Some(1.234)),
        ("0;1.234\n1;2.345,6", json!({}), Some(1234.0)),
        ("0;1.234", json!({ "decimal": "comma" }), Some(1234.0)),
        ("0\t1,234", json!({ "decimal": "comma" }), Some(1.234)),
        ("0;1.234", json!({}), None),
        ("0;1.234\n0,5;0", json!({}), None),
        ("0\t1,234", json!({}), None),
        ("0,\"1,234\"", json!({}), None),
    ] {
        match read(text, fields) {
            Ok(rows) => assert_eq!(Some(rows[0][1]), wanted, "{text}"),
            Err(message) => {
                assert!(wanted.is_none() && message.contains("1.234 or 1234"), "{text}: {message}")
            }
        }
    }
}

#[test]
fn anything_else_is_refused_by_its_row() {
    let named = || json!({ "columns": ["time", "feed"] });
    for (text, fields, mention) in [
        ("time,feed\n0,0\n\n1,n/a\n2,1", json!({}), "csv: row 4: \"n/a\" in column 2 is not a number"),
        ("time,feed\n0,NaN\n2,1", json!({}), "row 2: \"NaN\""),
        ("time,feed\n0,0\n#DIV/0!,1\n2,1", named(), "row 3: \"#DIV/0!\""),
        ("id,time,feed\n#1,0,0\nb,2,1", named(), "row 2: it starts like a comment"),
        ("0,0.75-", json!({}), "row 1: \"0.75-\" in column 2 is not a number"),
        ("0 s,5 mg\n1,2", json!({}), "row 1: \"0 s\""),
        ("time,feed\r\n0,0\r\n1,\r\n", named(), "row 3: column 2 is empty"),
        ("time,feed\n0,0\n1,2\nTotal,2", named(), "row 4: \"Total\""),
        ("time;feed\n01.02.2024;1,5\n02.02.2024;2", json!({}), "row 2: \"01.02.2024\" in column 1 is a date"),
        ("time,feed\n2024-02-01 12:00,1.5", named(), "row 2: \"2024-02-01 12:00\" in column 1 is a date"),
        ("time,feed\n0,0\n2,1\n1,1", named(), "row 4: the argument 1 comes after 2"),
        ("time,feed\n0,0\n0,1", named(), "row 3: the argument 0 is given twice"),
        ("time,feed\n0,0\n1,5,2,5", named(), "row 3: it has 4 cells where 2"),
        ("0,0\n1,1,234.5", json!({}), "row 2: it has 3 cells"),
        ("0 1 2\n1   2\n2 3 4", json!({}), "row 2: it has 2 cells"),
        ("time,feed,note\n0,0,\"open\n1,2,\n2,3,", named(), "row 2: a quote opens"),
        ("0,0\n1e-300,1e300", json!({}), "row 2: the slope"),
        ("Title\ntime,fede\n0,0", named(), "columns: no column is headed \"feed\". Did you mean \"fede\"?"),
        ("time,feed,Feed\n0,0,0", named(), "heads the columns 2 and 3"),
        (",time,feed\n0,0,0", json!({}), "columns: is needed"),
        ("0,0", named(), "no headings"),
        ("0,0", json!({ "columns": [0, 1] }), "counted from 1"),
        ("0,0", json!({ "columns": [1, 3] }), "row 1: column 3 is empty"),
        ("0,0", json!({ "columns": [1, 1] }), "one column twice"),
        ("time,feed\n", json!({}), "no row has numbers"),
        ("PK\x03\x04", json!({}), "save the sheet as CSV"),
    ] {
        let outcome = read(text, fields);
        assert!(outcome.as_ref().is_err_and(|message| message.contains(mention)), "{text:?}: {outcome:?}");
    }
}

fn problem(tables: Value) -> String {
    let parameters = json!({ "rate": "Source(t) * later", "later": 2 });
    let base = json!({ "domain": { "box": [0, 1] }, "diffusion": 1, "time": { "end": 4 }, "source": "rate" });
    let mut problem = base.as_object().unwrap().clone();
    problem.extend([("parameters".into(), parameters), ("tables".into(), tables)]);
    Value::Object(problem).to_string()
}

#[test]
fn a_table_feeds_the_solver_from_rows_a_file_or_base64() {
    let csv = "t,q\n0,0\n1.3,4\n3.1,1";
    for (table, integral) in [
        (json!({ "rows": [[0, 0], [1.3, 4], [3.1, 1]] }), 8.0),
        (json!({ "CSV": "data/feed.csv" }), 8.0),
        (json!({ "csv": { "base64": STANDARD.encode(csv) }, "between": "Step" }), 8.1),
    ] {
        let text = problem(json!({ "Source": table }));
        let problem = Problem::parse_with_files(text, &[("feed.csv", csv.as_bytes())]).unwrap();
        let report = serde_json::to_value(crate::solve(problem).unwrap()).unwrap();
        let goal = report["cycles"][0]["goal"].as_f64().unwrap();
        assert!((goal - 2.0 * integral).abs() < 1e-7, "{goal}");
    }
}

#[test]
fn a_problem_lists_each_file_that_it_needs_once() {
    let text = "{domain: {gmsh: 'a.msh'}, tables: {p: {csv: 'b.csv'}, q: {CSV: 'b.csv'}, r: {rows: []}}}";
    assert_eq!(Problem::needed_files(text), Ok(vec!["a.msh".into(), "b.csv".into()]));
}

#[test]
fn a_faulty_table_is_refused_under_its_field() {
    let rows = json!({ "rows": [[0, 1]] });
    for (tables, mention) in [
        (json!({ "later": rows }), "tables.later: later is already a parameter"),
        (json!({ "step": rows }), "tables.step: step is already a function"),
        (json!({ "t": rows }), "tables.t: x, y, z, t and u are the variables"),
        (json!({ "my feed": rows }), "cannot be a name"),
        (json!({ "a": {} }), "tables.a: needs exactly one"),
        (json!({ "a": { "rows": [] } }), "tables.a.rows: needs a row"),
        (json!({ "a": { "rows": [[0, 1, 2]] } }), "tables.a.rows[0]: must be a pair"),
        (json!({ "a": { "rows": [[1, 1], [0, 1]] } }), "tables.a.rows[1]: the argument 0 comes after 1"),
        (json!({ "a": { "rows": [[0, 1]], "columns": [1, 2] } }), "tables.a.columns: belongs with `csv`"),
        (json!({ "a": { "csv": "absent.csv" } }), "tables.a.csv: the file \"absent.csv\" was not given"),
        (json!({ "a": { "csv": "huge.csv" } }), "tables.a.csv: a table may read 20 MB"),
    ] {
        let outcome = Problem::parse_with_files(problem(tables), &[("huge.csv", &vec![0; 20_000_001])]);
        let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(mention), "{mention}: {message}");
    }
}
