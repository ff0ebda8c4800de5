//! The text of a CSV file as rows of cells, whichever separator it has.

use csv_core::{ReadFieldResult, Reader, ReaderBuilder};

use super::numerals::Numeral;

/// Where several fit equally well, the earlier one wins: 0,5;1,5 also has two numbers between its commas.
const SEPARATORS: [u8; 5] = *b"\t;| ,";

/// Cells beyond the width of a spreadsheet are dropped.
const MAX_COLUMNS: usize = 16_384;

pub struct Record {
    /// The line on which it starts, from 1.
    pub line: usize,
    /// Without the spaces and quotes round them.
    pub cells: Vec<String>,
}

impl Record {
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    /// The number of cells up to the last that is not empty.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
    }

    /// A spreadsheet's #DIV/0! and #N/A start like a comment, but stand for a value.
    pub fn is_comment(&self) -> bool {
        let is_code = |code: &str| {
            code.starts_with(|c: char| c.is_uppercase() || "#¡¿".contains(c))
                && !code.contains(|c: char| c.is_lowercase() || c.is_whitespace())
        };
        !(self.width() > 1 && self.cell(0).strip_prefix('#').is_some_and(is_code))
            && ["#", "%", "//"].iter().any(|mark| self.cell(0).starts_with(mark))
    }
}

/// The records that are not empty.
pub struct Records<'a> {
    reader: Reader,
    rest: &'a [u8],
    separator: u8,
    line: usize,
}

impl<'a> Records<'a> {
    /// The text must have `\n` as its only line end.
    pub fn new(text: &'a str, separator: u8) -> Self {
        Self {
            reader: ReaderBuilder::new().delimiter(separator).build(),
            rest: text.as_bytes(),
            separator,
            line: 1,
        }
    }

    /// The next cell, and whether it ends its record.
    fn cell(&mut self) -> Option<(String, bool)> {
        let (mut bytes, mut buffer) = (Vec::new(), [0; 64]);
        loop {
            let (result, read, written) = self.reader.read_field(self.rest, &mut buffer);
            self.line += self.rest[..read].iter().filter(|&&byte| byte == b'\n').count();
            self.rest = &self.rest[read..];
            bytes.extend_from_slice(&buffer[..written]);
            match result {
                ReadFieldResult::InputEmpty | ReadFieldResult::OutputFull => {}
                ReadFieldResult::Field { record_end } => {
                    let is_padding = |c: char| c.is_whitespace() || "\"'“”\u{feff}\u{200b}\x1a".contains(c);
                    return Some((
                        String::from_utf8_lossy(&bytes).trim_matches(is_padding).into(),
                        record_end,
                    ));
                }
                ReadFieldResult::End => return None,
            }
        }
    }
}

impl Iterator for Records<'_> {
    type Item = Record;

    fn next(&mut self) -> Option<Record> {
        loop {
            let empty_lines = self.rest.iter().take_while(|&&byte| byte == b'\n').count();
            let mut record = Record { line: self.line + empty_lines, cells: Vec::new() };
            let mut has_ended = false;
            while !has_ended {
                let cell;
                (cell, has_ended) = self.cell()?;
                // Several spaces are one separator.
                if (self.separator != b' ' || !cell.is_empty()) && record.cells.len() < MAX_COLUMNS {
                    record.cells.push(cell);
                }
            }
            // NumPy's header starts with "# ", which is no column.
            if self.separator == b' ' && record.cells.len() > 1 && matches!(record.cell(0), "#" | "%") {
                let mark = record.cells.remove(0);
                record.cells[0].insert_str(0, &mark);
            }
            if record.width() > 0 {
                return Some(record);
            }
        }
    }
}

/// The separator that sets the most numbers apart, counting up to two in a row.
pub fn separator(text: &str) -> u8 {
    let score = |separator: u8| -> usize {
        let numbers = |record: Record| {
            let mut numbers = record.cells.iter().map(|cell| Numeral::read(cell).is_some());
            // Spaces also stand in dates and remarks, and beside other separators.
            let is_aligned = || {
                numbers.clone().next() == Some(true)
                    && !record
                        .cells
                        .iter()
                        .any(|cell| cell.starts_with([',', ';']) || cell.ends_with([',', ';']))
            };
            if record.cells.len() < 2 || separator == b' ' && !is_aligned() {
                return 0;
            }
            numbers.by_ref().filter(|&is_number| is_number).take(2).count()
        };
        Records::new(text, separator).map(numbers).sum()
    };
    let scores = SEPARATORS.map(score);
    // A title or a faulty row may favour a later separator by a little.
    let best = scores.into_iter().max().unwrap_or(0);
    let is_close = |&(_, score): &(u8, usize)| score > 0 && 4 * score >= 3 * best;
    SEPARATORS.into_iter().zip(scores).find(is_close).map_or(b',', |pair| pair.0)
}
