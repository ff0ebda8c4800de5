//! Tables of measured data, from the problem's own rows or from CSV files.

mod columns;
mod csv;
mod numerals;
mod records;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::choices::Between;
use super::context::check_name;
use super::file::{ProblemFile, TableSpec};
use super::limits::{MAX_CSV_BYTES, MAX_TABLE_ROWS, MAX_TABLES, MAX_TOTAL_CSV_BYTES};
use crate::formula::{self, LookupTable};
use crate::{Error, Result};

/// An argument and its value.
type TableRow = [f64; 2];

pub fn read(file: &ProblemFile, files: &[(&str, &[u8])]) -> Result<Vec<LookupTable>> {
    let specs = file.tables.as_ref().map_or(&[][..], |tables| &tables.0);
    if specs.len() > MAX_TABLES {
        return Err(Error::input("tables", format!("there may be at most {MAX_TABLES}")));
    }
    let (mut tables, mut row_count, mut byte_count) = (Vec::new(), 0, 0);
    for (name, spec) in specs {
        let path = format!("tables.{name}");
        check_table_name(&path, name, file)?;
        let rows = match (&spec.rows, &spec.csv) {
            (Some(rows), None) => inline_rows(&path, rows, spec)?,
            (None, Some(source)) => {
                let bytes =
                    source.bytes(files).map_err(|message| Error::input(format!("{path}.csv"), message))?;
                byte_count += bytes.len();
                if bytes.len() > MAX_CSV_BYTES || byte_count > MAX_TOTAL_CSV_BYTES {
                    let [one, all] = [MAX_CSV_BYTES, MAX_TOTAL_CSV_BYTES].map(|limit| limit / 1_000_000);
                    let message = format!(
                        "a table may read {one} MB, and all tables {all} MB; remove the rows and columns that are not needed"
                    );
                    return Err(Error::input(format!("{path}.csv"), message));
                }
                csv::rows(&path, &bytes, spec)?
            }
            _ => return Err(Error::input(path, "needs exactly one of `rows` and `csv`")),
        };
        row_count += rows.len();
        if row_count > MAX_TABLE_ROWS {
            return Err(Error::input(path, too_many_rows()));
        }
        tables.push(match spec.between.unwrap_or(Between::Linear) {
            Between::Linear => LookupTable::linear(name, &rows),
            Between::Step => LookupTable::step(name, &rows),
        });
    }
    Ok(tables)
}

fn too_many_rows() -> String {
    format!("the tables may have {MAX_TABLE_ROWS} rows in all; thin them out")
}

fn check_table_name(path: &str, name: &str, file: &ProblemFile) -> Result<()> {
    check_name(path, name)?;
    let owner = if formula::is_built_in(name) {
        "a function or a constant"
    } else if file.parameters.iter().flat_map(|all| &all.0).any(|parameter| parameter.0 == name) {
        "a parameter"
    } else {
        return Ok(());
    };
    Err(Error::input(
        path,
        format!("{name} is already {owner}; give the table another name, such as {name}_data"),
    ))
}

fn inline_rows(path: &str, given: &[Vec<f64>], spec: &TableSpec) -> Result<Vec<TableRow>> {
    let for_files = [("columns", spec.columns.is_some()), ("decimal", spec.decimal.is_some())];
    if let Some((field, _)) = for_files.iter().find(|field| field.1) {
        return Err(Error::input(format!("{path}.{field}"), "belongs with `csv`; remove it"));
    }
    if given.is_empty() {
        return Err(Error::input(format!("{path}.rows"), "needs a row, as in [[0, 1], [10, 2.5]]"));
    }
    let mut rows = Vec::with_capacity(given.len());
    for (index, row) in given.iter().enumerate() {
        let pair = TableRow::try_from(&row[..])
            .map_err(|_| "must be a pair [argument, value], as in [10, 2.5]".into());
        pair.and_then(|row| append(&mut rows, row))
            .map_err(|message| Error::input(format!("{path}.rows[{index}]"), message))?;
    }
    Ok(rows)
}

/// Adds a row if it can follow the last one.
fn append(rows: &mut Vec<TableRow>, row @ [argument, value]: TableRow) -> std::result::Result<(), String> {
    if let Some(&[last, last_value]) = rows.last() {
        if argument < last {
            return Err(format!(
                "the argument {argument} comes after {last}; sort the rows so that it rises"
            ));
        }
        if argument == last {
            return Err(format!(
                "the argument {argument} is given twice; remove one row. For a jump, set \"between\": \"step\" or move \
                 one argument a little"
            ));
        }
        if !((value - last_value) / (argument - last) + (argument - last)).is_finite() {
            return Err("the slope from the row before is too large to compute; use other units".into());
        }
    }
    rows.push(row);
    Ok(())
}
