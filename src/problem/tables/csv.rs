//! The rows of a table from a CSV file. A title, a header, units, comments and empty rows are passed over; any other
//! row that is not a pair of numbers is refused by its number.

use super::columns::{ColumnLayout, looks_numeric};
use super::numerals::{Notation, Numeral};
use super::records::{self, Record, Records};
use super::{MAX_TABLE_ROWS, TableRow, append, too_many_rows};
use crate::problem::file::TableSpec;
use crate::problem::spelling::quoted;
use crate::{Error, Result, encoding};

/// How the two generations of Excel's files start.
const WORKBOOKS: [&[u8]; 2] = [b"PK\x03\x04", b"\xD0\xCF\x11\xE0"];

pub fn rows(path: &str, bytes: &[u8], spec: &TableSpec) -> Result<Vec<TableRow>> {
    let refuse = |message: &str| Error::input(format!("{path}.csv"), message);
    let in_row = |line: usize, message: String| refuse(&format!("row {line}: {message}"));
    if WORKBOOKS.iter().any(|start| bytes.starts_with(start)) {
        return Err(refuse("this is a workbook or an archive; save the sheet as CSV"));
    }
    let text = encoding::text(bytes).replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let head = head(&text);
    let separator = records::separator(head);
    let layout = ColumnLayout::find(Records::new(head, separator), spec.columns.as_deref())
        .map_err(|message| Error::input(format!("{path}.columns"), message))?;

    let mut body = Body { layout: &layout, separator, first_length: None };
    let (mut notation, mut numerals) = (Notation::new(spec.decimal, separator), Vec::new());
    let header_line = layout.header.as_ref().map_or(0, |header| header.line);
    for record in Records::new(&text, separator).filter(|record| record.line > header_line) {
        let Some(pair) = body.pair(&record).map_err(|message| in_row(record.line, message))? else {
            continue;
        };
        pair.into_iter().for_each(|numeral| notation.learn(numeral));
        numerals.push((record.line, pair));
        if numerals.len() > MAX_TABLE_ROWS {
            return Err(refuse(&too_many_rows()));
        }
    }
    if numerals.is_empty() {
        let [a, b] = layout.columns.map(|column| column.saturating_add(1));
        return Err(refuse(&format!(
            "no row has numbers in the columns {a} and {b}; check the file and `columns`"
        )));
    }
    let mut rows = Vec::with_capacity(numerals.len());
    for (line, [argument, value]) in numerals {
        let row = notation.value(argument).and_then(|argument| Ok([argument, notation.value(value)?]));
        row.and_then(|row| append(&mut rows, row)).map_err(|message| in_row(line, message))?;
    }
    Ok(rows)
}

/// The first lines, which show the separator and hold the header.
fn head(text: &str) -> &str {
    const MAX_LINES: usize = 1000;
    const MAX_BYTES: usize = 1_000_000;
    let ends = text.bytes().take(MAX_BYTES).enumerate().filter(|&(_, byte)| byte == b'\n');
    let end = ends.map(|(end, _)| end).nth(MAX_LINES - 1);
    &text[..end.unwrap_or_else(|| text.floor_char_boundary(MAX_BYTES))]
}

/// Reads the records below the header.
struct Body<'a> {
    layout: &'a ColumnLayout,
    separator: u8,
    /// The number of cells in the first row of data, once that is read.
    first_length: Option<usize>,
}

impl Body<'_> {
    /// `None` for a record that holds no data.
    fn pair(&mut self, record: &Record) -> std::result::Result<Option<[Numeral; 2]>, String> {
        let hides_rows = |cell: &String| {
            cell.lines().skip(1).any(|line| looks_numeric(line) && line.contains(char::from(self.separator)))
        };
        if record.cells.iter().any(hides_rows) {
            return Err("a quote opens here and takes in the rows below; close it or remove it".into());
        }
        let cells = self.layout.columns.map(|column| record.cell(column));
        let is_title =
            self.layout.header.is_none() && record.width() == 1 && Numeral::read(record.cell(0)).is_none();
        let is_above_data =
            self.first_length.is_none() && (is_title || !cells.into_iter().any(looks_numeric));
        let is_blank = cells == [""; 2] && (record.cells.len() > 1 || !looks_numeric(record.cell(0)));
        let is_pair = || cells.into_iter().all(|cell| Numeral::read(cell).is_some());
        if record.is_comment() && self.separator != b' ' && is_pair() {
            return Err("it starts like a comment, but holds data; remove the mark, or the whole row".into());
        }
        if record.is_comment() || is_above_data || is_blank {
            return Ok(None);
        }
        let read = |side: usize| {
            Numeral::read(cells[side]).ok_or_else(|| fault(cells[side], self.layout.columns[side]))
        };
        let pair = [read(0)?, read(1)?];
        self.check_length(record)?;
        Ok(Some(pair))
    }

    /// A comma inside a number, or a gap in a file with spaces, shifts the cells into other columns.
    fn check_length(&mut self, record: &Record) -> std::result::Result<(), String> {
        let (length, first) = (record.cells.len(), *self.first_length.get_or_insert(record.cells.len()));
        let heading_count = self.layout.header.as_ref().map(|header| header.cells.len());
        let ends_in_number = Numeral::read(record.cell(record.width() - 1)).is_some();
        let (expected, is_shifted) = match (self.separator, heading_count) {
            (b' ', Some(count)) if self.layout.by_heading => (count, length != count),
            (b' ', _) => (first, length != first),
            (b',', Some(count)) => (count, record.width() > count && ends_in_number),
            (b',', None) => (first, length != first && (length < first || ends_in_number)),
            (_, Some(count)) if self.layout.by_heading => (count, record.width() > count && ends_in_number),
            _ => return Ok(()),
        };
        if is_shifted {
            return Err(format!(
                "it has {length} cells where {expected} are expected, so its columns are not clear; give every column \
                 a heading and a cell, and separate them with ; if numbers hold commas or headings hold spaces"
            ));
        }
        Ok(())
    }
}

/// What is wrong with a cell that should be a number.
fn fault(cell: &str, column: usize) -> String {
    let is_repeated = |mark: char| cell.matches(mark).count() > 1;
    let is_date = looks_numeric(cell) && (cell.contains(':') || ['-', '/', '.'].into_iter().any(is_repeated));
    match column.saturating_add(1) {
        column if cell.is_empty() => format!("column {column} is empty; fill it in, or remove the row"),
        column if is_date => format!(
            "{} in column {column} is a date or a clock time; give the time since the start as a number",
            quoted(cell)
        ),
        column => {
            format!("{} in column {column} is not a number; correct it, or remove the row", quoted(cell))
        }
    }
}
