//! The convergence table and the curves as CSV. Numbers keep all digits; what is unknown is left empty.

use serde_json::Value;

use super::{Cycle, Profile, Report, TimeSeries};

/// Headings, each with its column.
type Columns = Vec<(String, Vec<Option<f64>>)>;

/// One row per cycle, under the names that the result uses. A goal's own fields stand under `goals.NAME.`.
pub fn csv(cycles: &[Cycle]) -> String {
    let mut columns: Vec<(String, Vec<String>)> = Vec::new();
    for (row, cycle) in cycles.iter().chain(cycles.is_empty().then_some(&Cycle::default())).enumerate() {
        visit("", &serde_json::to_value(cycle).unwrap_or_default(), &mut |name, value| {
            let index = columns.iter().position(|column| column.0 == name).unwrap_or(columns.len());
            if index == columns.len() {
                columns.push((name.into(), vec![String::new(); cycles.len()]));
            }
            if let Some(cell) = columns[index].1.get_mut(row).filter(|_| !value.is_null()) {
                *cell = value.to_string();
            }
        });
    }
    table(&columns)
}

fn visit(path: &str, value: &Value, take: &mut dyn FnMut(&str, &Value)) {
    let Value::Object(fields) = value else { return take(path, value) };
    let dot = if path.is_empty() { "" } else { "." };
    fields.iter().for_each(|(name, own)| visit(&format!("{path}{dot}{name}"), own, take));
}

/// `history.csv` and `lines.csv`, as far as the result has such curves.
pub fn curves(report: &Report) -> Vec<(&'static str, String)> {
    let mut fields: Vec<(&str, &Option<TimeSeries>, &[Profile])> =
        report.species.iter().map(|(name, own)| (name.as_str(), &own.history, &own.lines[..])).collect();
    if fields.is_empty() {
        fields.push(("u", &report.history, &report.lines));
    }
    let known = |values: &[f64]| values.iter().copied().map(Some).collect();
    let (mut history, mut lines): (Columns, Columns) = Default::default();
    if let Some(own) = &report.history {
        history = vec![("time".into(), known(&own.times)), ("goal".into(), own.goal.clone())];
    }
    if !report.lines.is_empty() {
        let numbers = report
            .lines
            .iter()
            .enumerate()
            .flat_map(|(index, own)| vec![Some((index + 1) as f64); own.values.len()]);
        let distances = report.lines.iter().flat_map(|own| &own.distance).copied().map(Some);
        lines = vec![("line".into(), numbers.collect()), ("distance".into(), distances.collect())];
    }
    for (name, series, profiles) in fields {
        let probes = series.iter().flat_map(|own| &own.probes).enumerate();
        history
            .extend(probes.map(|(index, values)| (format!("{name} at probe {}", index + 1), known(values))));
        lines.extend(
            (!profiles.is_empty())
                .then(|| (name.into(), profiles.iter().flat_map(|own| own.values.clone()).collect())),
        );
    }
    let written = |(name, values): (String, Vec<Option<f64>>)| {
        let cell = |value: &Option<f64>| {
            value.map_or(String::new(), |own| format!("{own:?}").trim_end_matches(".0").into())
        };
        (name, values.iter().map(cell).collect())
    };
    let files =
        [("history.csv", history), ("lines.csv", lines)].into_iter().filter(|file| !file.1.is_empty());
    files
        .map(|(name, columns)| (name, table(&columns.into_iter().map(written).collect::<Vec<_>>())))
        .collect()
}

/// A heading starts with a letter or an underscore, so a spreadsheet takes none for a formula.
fn table(columns: &[(String, Vec<String>)]) -> String {
    let heading = |(name, _): &(String, _)| match name.contains([',', ';', '"', '\t', '\n', '\r']) {
        true => format!("\"{}\"", name.replace('"', "\"\"")),
        false => name.clone(),
    };
    let row = |row: usize| columns.iter().map(|column| column.1[row].clone()).collect();
    let rows = (0..columns.first().map_or(0, |column| column.1.len())).map(row);
    std::iter::once(columns.iter().map(heading).collect())
        .chain(rows)
        .map(|row: Vec<String>| row.join(",") + "\n")
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_keep_all_digits_and_leave_the_unknown_empty() {
        let table = csv(&[Cycle { dofs: 545, goal: Some(0.1 + 0.2), ..Cycle::default() }]);
        let lines: Vec<Vec<&str>> = table.lines().map(|line| line.split(',').collect()).collect();
        let column = |name| lines[1][lines[0].iter().position(|&known| known == name).unwrap()];
        assert_eq!((lines.len(), lines[0].len()), (2, lines[1].len()));
        assert_eq!([column("dofs"), column("goal"), column("l2Error")], ["545", "0.30000000000000004", ""]);
    }

    #[test]
    fn goals_and_curves_have_columns_of_their_own() {
        let problem = r#"{
            "domain": { "box": [0, 1] }, "diffusion": 1, "time": { "end": 1 }, "stop": { "maxCycles": 1 },
            "species": { "a": { "initial": 2 }, "b": {} }, "goals": { "=1,2": { "at": 0 } },
            "probes": [0.5], "lines": [{ "from": 1, "to": 2, "points": 2 }]
        }"#;
        let report = crate::solve(crate::Problem::parse(problem).unwrap()).unwrap();
        assert!(csv(&report.cycles).contains(",\"goals.=1,2.errorBar\","));
        let [(_, history), (_, lines)] = &curves(&report)[..] else { panic!("two files are expected") };
        assert!(history.starts_with("time,goal,a at probe 1,b at probe 1\n0,"), "{history}");
        assert!(lines.starts_with("line,distance,a,b\n1,0,") && lines.ends_with(",0\n1,1,,\n"), "{lines}");
    }
}
