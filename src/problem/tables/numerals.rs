//! Numbers as spreadsheets write them, with either decimal mark and with thousands marks.

use crate::problem::choices::DecimalMark;

#[derive(Debug, Clone, Copy)]
pub enum Numeral {
    /// A number with one reading. It may show which decimal mark the file uses, and whether the other mark
    /// groups thousands.
    Plain { value: f64, decimal: Option<DecimalMark>, is_grouped: bool },
    /// 1,234 or 1.234: the mark, and the value if that is the decimal mark.
    Ambiguous { mark: DecimalMark, as_decimal: f64 },
}

impl DecimalMark {
    fn character(self) -> char {
        if self == Self::Comma { ',' } else { '.' }
    }

    fn other(self) -> Self {
        if self == Self::Comma { Self::Point } else { Self::Comma }
    }
}

/// Whether the digits stand in groups of three after the first.
fn is_in_thousands(whole: &str, marks: &[char]) -> bool {
    let mut groups = whole.split(marks);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'))
        && groups.all(|group| group.len() == 3)
}

impl Numeral {
    pub fn read(cell: &str) -> Option<Self> {
        const SPACERS: [char; 6] = [' ', '\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];
        let plain = |c: char| match c {
            '−' | '–' => '-',
            'E' | 'D' | 'd' => 'e',
            _ => c,
        };
        let text: String = cell.chars().map(plain).collect();
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with(['-', '+'])));
        let (mantissa, exponent) = unsigned.split_at(unsigned.find('e').unwrap_or(unsigned.len()));
        let last = mantissa.rfind(['.', ',']).map(|at| {
            (at, if mantissa[at..].starts_with(',') { DecimalMark::Comma } else { DecimalMark::Point })
        });
        let (whole, fraction, decimal) = match last {
            // A mark that is repeated groups thousands.
            Some((at, mark)) if mantissa[..at].contains(mark.character()) => {
                (mantissa, "", Some(mark.other()))
            }
            Some((at, mark)) => (&mantissa[..at], &mantissa[at + 1..], Some(mark)),
            None => (mantissa, "", None),
        };
        let grouping = decimal.map(|mark| mark.other().character()).filter(|&mark| whole.contains(mark));
        let marks = grouping.as_ref().map_or(&SPACERS[..], std::slice::from_ref);
        let digits: String = whole.split(marks).collect();
        let has_groups = digits.len() < whole.len();
        let all_digits = || digits.bytes().chain(fraction.bytes());
        if all_digits().next().is_none()
            || !all_digits().all(|byte| byte.is_ascii_digit())
            || has_groups && !is_in_thousands(whole, marks)
        {
            return None;
        }
        let value =
            format!("{sign}0{digits}.{fraction}0{exponent}").parse().ok().filter(|v: &f64| v.is_finite())?;
        Some(match decimal {
            Some(mark)
                if fraction.len() == 3
                    && exponent.is_empty()
                    && !has_groups
                    && is_in_thousands(whole, &[]) =>
            {
                Self::Ambiguous { mark, as_decimal: value }
            }
            _ => Self::Plain { value, decimal, is_grouped: grouping.is_some() },
        })
    }
}

/// What is known of a file's way of writing numbers. The lists are indexed by the decimal mark.
pub struct Notation {
    /// The mark that the table's `decimal` names.
    given: Option<DecimalMark>,
    /// The mark that goes with the separator.
    usual: DecimalMark,
    seen: [bool; 2],
    seen_grouped: [bool; 2],
}

impl Notation {
    pub fn new(given: Option<DecimalMark>, separator: u8) -> Self {
        let usual = if separator == b';' { DecimalMark::Comma } else { DecimalMark::Point };
        Self { given, usual, seen: [false; 2], seen_grouped: [false; 2] }
    }

    pub fn learn(&mut self, numeral: Numeral) {
        if let Numeral::Plain { decimal: Some(mark), is_grouped, .. } = numeral {
            self.seen[mark as usize] = true;
            self.seen_grouped[mark as usize] |= is_grouped;
        }
    }

    pub fn value(&self, numeral: Numeral) -> Result<f64, String> {
        let (mark, as_decimal) = match numeral {
            Numeral::Plain { value, .. } => return Ok(value),
            Numeral::Ambiguous { mark, as_decimal } => (mark, as_decimal),
        };
        let (own, other, as_thousands) = (mark as usize, mark.other() as usize, (1e3 * as_decimal).round());
        match self.given {
            Some(given) => Ok(if given == mark { as_decimal } else { as_thousands }),
            None if !self.seen[other] && (self.seen[own] || mark == self.usual) => Ok(as_decimal),
            None if !self.seen[own] && self.seen_grouped[other] => Ok(as_thousands),
            None => Err(format!(
                "a number could mean {as_decimal} or {as_thousands}; give the table \"decimal\": \"point\" or \"comma\""
            )),
        }
    }
}
