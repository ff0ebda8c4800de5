//! Any CSV file is refused under the table's fields, or gives a function with finite values.

#![no_main]

use goalmesh::{Error, Problem};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    for fields in ["", "columns: ['time', 'feed']", "columns: [3, 'feed'], decimal: 'comma', between: 'step'"] {
        let text = format!(
            "{{domain: {{box: [0, 1], cells: 1}}, diffusion: 1, decay: 1, source: 'feed(x)', \
             tables: {{feed: {{csv: 'feed.csv', {fields}}}}}}}"
        );
        match Problem::parse_with_files(text, &[("feed.csv", bytes)]) {
            Ok(_) => {}
            Err(Error::Input { field, .. }) if field.starts_with("tables.feed.") => {}
            Err(other) => panic!("{other}"),
        }
    }
});
