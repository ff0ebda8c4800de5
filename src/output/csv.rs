//! The convergence table as CSV.

use serde_json::Value;

use super::Cycle;

/// One row per cycle, under the names that the result uses. Numbers keep all digits; what is unknown is left empty.
pub fn csv(cycles: &[Cycle]) -> String {
    let fields = |cycle: &Cycle| match serde_json::to_value(cycle) {
        Ok(Value::Object(fields)) => fields,
        _ => serde_json::Map::new(),
    };
    let cell = |value: &Value| if value.is_null() { String::new() } else { value.to_string() };
    let header = fields(&Cycle::default()).keys().cloned().collect();
    let rows = cycles.iter().map(|cycle| fields(cycle).values().map(cell).collect());
    std::iter::once(header).chain(rows).map(|row: Vec<String>| row.join(",") + "\n").collect()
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
}
