//! Which two columns of a CSV file a table takes, and which row is their header.

use super::numerals::Numeral;
use super::records::Record;
use crate::problem::either::Column;
use crate::problem::spelling::{quoted, suggest};

pub struct ColumnLayout {
    /// Of the argument and of the value, from 0.
    pub columns: [usize; 2],
    pub header: Option<Record>,
    pub by_heading: bool,
}

/// Whether a cell is meant as a number or a date, however badly. 1/s is a unit.
pub fn looks_numeric(cell: &str) -> bool {
    let mut rest = cell.trim_start_matches(['+', '-', '−', '.', ',', '<', '>', '~', '$', '€']).chars();
    rest.next().is_some_and(|first| first.is_ascii_digit())
        && !(cell.starts_with("1/") && rest.nth(1).is_some_and(char::is_alphabetic))
}

/// A heading in lower case, without a comment's mark and with single spaces.
fn plain(heading: &str) -> String {
    let words = heading.trim_start_matches(['#', '%']).split(|c: char| c.is_whitespace() || c == '_');
    words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ").to_lowercase()
}

/// The columns with this heading, or else those that have it followed by a unit in brackets.
fn matching(record: &Record, heading: &str) -> Vec<usize> {
    let (heading, cells) = (plain(heading), record.cells.iter().map(|cell| plain(cell)).collect::<Vec<_>>());
    let find = |unit_marks: &[char]| -> Vec<usize> {
        let name = |cell: &String| cell.split(unit_marks).next().is_some_and(|name| name.trim() == heading);
        (0..cells.len()).filter(|&column| name(&cells[column])).collect()
    };
    Some(find(&[])).filter(|exact| !exact.is_empty()).unwrap_or_else(|| find(&['(', '[']))
}

fn position(number: f64) -> Result<usize, String> {
    if number >= 1.0 && number.fract() == 0.0 {
        Ok(number as usize - 1)
    } else {
        Err("columns are counted from 1, as in [1, 2]".into())
    }
}

impl ColumnLayout {
    pub fn find(records: impl Iterator<Item = Record>, wanted: Option<&[Column]>) -> Result<Self, String> {
        let layout = match wanted {
            None => Self::by_position(records, [0, 1]),
            Some(&[Column::Number(a), Column::Number(b)]) => {
                Self::by_position(records, [position(a)?, position(b)?])
            }
            Some([a, b]) => Self::by_heading(records, [a, b])?,
            Some(_) => {
                return Err("needs the argument's column and the value's, as in [\"time\", \"level\"]".into());
            }
        };
        if layout.columns[0] == layout.columns[1] {
            return Err("names one column twice; give the argument's column and then the value's".into());
        }
        let header = layout.header.as_ref();
        if wanted.is_none() && header.is_some_and(|header| header.cell(0).is_empty() && header.width() > 2) {
            return Err("is needed, since the first column has no heading and may only count the rows".into());
        }
        Ok(layout)
    }

    /// The header is the last row of words above the first pair of numbers.
    fn by_position(records: impl Iterator<Item = Record>, columns: [usize; 2]) -> Self {
        let is_data = |record: &Record| {
            !record.is_comment() && columns.iter().all(|&column| Numeral::read(record.cell(column)).is_some())
        };
        let is_header = |record: &Record| {
            !record.is_comment()
                && record.width() > 1
                && !columns.iter().any(|&column| looks_numeric(record.cell(column)))
        };
        let above = records.take_while(|record| !is_data(record));
        Self { columns, header: above.filter(is_header).last(), by_heading: false }
    }

    fn by_heading(records: impl Iterator<Item = Record>, wanted: [&Column; 2]) -> Result<Self, String> {
        // The likeliest header, by its matches and then its words, with a heading that it lacks.
        let mut nearest: Option<((usize, usize), Record, &str)> = None;
        for record in records {
            let (mut columns, mut missing) = ([0; 2], Vec::new());
            for (column, wanted) in columns.iter_mut().zip(wanted) {
                match wanted {
                    Column::Number(number) => *column = position(*number)?,
                    Column::Heading(heading) => match matching(&record, heading)[..] {
                        [] => missing.push(heading.as_str()),
                        [one] => *column = one,
                        [a, b, ..] => {
                            let (heading, a, b) = (quoted(heading), a + 1, b + 1);
                            return Err(format!(
                                "{heading} heads the columns {a} and {b}; give one by its number"
                            ));
                        }
                    },
                }
            }
            let Some(&heading) = missing.first() else {
                return Ok(Self { columns, header: Some(record), by_heading: true });
            };
            let rank = (2 - missing.len(), record.cells.iter().filter(|cell| is_word(cell)).count());
            if nearest.as_ref().is_none_or(|best| rank > best.0) {
                nearest = Some((rank, record, heading));
            }
        }
        Err(match nearest {
            Some(((_, 1..), record, heading)) => {
                let known: Vec<&str> =
                    record.cells.iter().map(String::as_str).filter(|cell| is_word(cell)).collect();
                let introduction = format!("TableRow {} has", record.line);
                format!(
                    "no column is headed {}. {}",
                    quoted(heading),
                    suggest(heading, &known, &introduction)
                )
            }
            _ => "the file has no headings; give the columns by number, as in [1, 2]".into(),
        })
    }
}

fn is_word(cell: &str) -> bool {
    !cell.is_empty() && !looks_numeric(cell)
}
