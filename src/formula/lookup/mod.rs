//! A function of one argument that is given by a table. Every operation on it is a binary search.

use super::enclosure::{greater, lesser};
use std::fmt;
use std::sync::{Arc, OnceLock};

/// The rows whose least and greatest value are kept, so that bounds over many rows are quick.
const BLOCK: usize = 256;

/// Linear or constant between its rows, and constant beyond its ends. Cheap to clone.
#[derive(Clone)]
pub struct LookupTable(Arc<Rows>);

struct Rows {
    name: String,
    is_step: bool,
    arguments: Vec<f64>,
    values: Vec<f64>,
    block_bounds: Vec<(f64, f64)>,
    slope: OnceLock<LookupTable>,
}

/// The place of a table in the list of its graph or expression.
pub type TableSlot = u16;

fn bounds_of(values: &[f64]) -> (f64, f64) {
    values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), |bounds, &value| union(bounds, (value, value)))
}

fn union(a: (f64, f64), b: (f64, f64)) -> (f64, f64) {
    (lesser(a.0, b.0), greater(a.1, b.1))
}

impl LookupTable {
    /// There must be a row, and the arguments must rise. Rows inside a flat stretch are dropped.
    pub fn linear(name: &str, rows: &[[f64; 2]]) -> Self {
        let differs =
            |row: usize, other: usize| rows.get(other).is_some_and(|other| other[1] != rows[row][1]);
        let mut corners: Vec<[f64; 2]> = (0..rows.len())
            .filter(|&row| differs(row, row.wrapping_sub(1)) || differs(row, row + 1))
            .map(|row| rows[row])
            .collect();
        if corners.is_empty() {
            corners.push(rows[0]);
        }
        Self::new(name, &corners, false)
    }

    /// As `linear`, but each value holds from its row until the next.
    pub fn step(name: &str, rows: &[[f64; 2]]) -> Self {
        let mut rows = rows.to_vec();
        rows.dedup_by_key(|row| row[1]);
        Self::new(name, &rows, true)
    }

    fn new(name: &str, rows: &[[f64; 2]], is_step: bool) -> Self {
        let [arguments, values] = [0, 1].map(|column| rows.iter().map(|row| row[column]).collect::<Vec<_>>());
        let block_bounds = values.chunks(BLOCK).map(bounds_of).collect();
        Self(Arc::new(Rows {
            name: name.into(),
            is_step,
            arguments,
            values,
            block_bounds,
            slope: OnceLock::new(),
        }))
    }

    pub fn name(&self) -> &str {
        &self.0.name
    }

    pub(super) fn is_step(&self) -> bool {
        self.0.is_step
    }

    /// The arguments at which it jumps or may have a kink.
    pub(super) fn knots(&self) -> &[f64] {
        &self.0.arguments[usize::from(self.0.is_step || self.0.arguments.len() == 1)..]
    }

    /// The knots strictly between two arguments.
    pub(super) fn knots_between(&self, low: f64, high: f64) -> &[f64] {
        let knots = self.knots();
        let above = &knots[knots.partition_point(|&knot| knot <= low)..];
        &above[..above.partition_point(|&knot| knot < high)]
    }

    /// The number of rows up to and including this argument.
    fn rows_until(&self, argument: f64) -> usize {
        self.0.arguments.partition_point(|&own| own <= argument)
    }

    pub(super) fn value(&self, argument: f64) -> f64 {
        let Rows { arguments, values, is_step, .. } = &*self.0;
        match self.rows_until(argument) {
            _ if argument.is_nan() => f64::NAN,
            0 => values[0],
            next if *is_step || next == values.len() => values[next - 1],
            next => {
                let share = (argument - arguments[next - 1]) / (arguments[next] - arguments[next - 1]);
                values[next - 1] + share * (values[next] - values[next - 1])
            }
        }
    }

    /// The least and the greatest value over a range of arguments.
    pub(super) fn bounds(&self, low: f64, high: f64) -> (f64, f64) {
        let Rows { values, block_bounds, .. } = &*self.0;
        let start = self.rows_until(low);
        let end = self.rows_until(high).max(start);
        let (first, last) = (start.div_ceil(BLOCK), end / BLOCK);
        let inner = if first < last {
            let edges =
                union(bounds_of(&values[start..first * BLOCK]), bounds_of(&values[last * BLOCK..end]));
            block_bounds[first..last].iter().copied().fold(edges, union)
        } else {
            bounds_of(&values[start..end])
        };
        union(inner, bounds_of(&[self.value(low), self.value(high)]))
    }

    /// The derivative of a linear table, as a step table. At a row it is the slope to the right.
    pub(super) fn slope(&self) -> Option<&Self> {
        let Rows { name, is_step, arguments, values, slope, .. } = &*self.0;
        let build = || {
            let mut rows = vec![[f64::NEG_INFINITY, 0.0]];
            let pieces = arguments.windows(2).zip(values.windows(2));
            rows.extend(
                pieces.map(|(ends, values)| [ends[0], (values[1] - values[0]) / (ends[1] - ends[0])]),
            );
            rows.push([arguments[arguments.len() - 1], 0.0]);
            Self::step(&format!("{name}′"), &rows)
        };
        (!is_step).then(|| slope.get_or_init(build))
    }
}

/// Two tables are equal only if they are one, so that comparing formulas never reads rows.
impl PartialEq for LookupTable {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for LookupTable {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}

/// The table's place in the list, to which it is added if it is new.
pub(super) fn slot_in(tables: &mut Vec<LookupTable>, table: &LookupTable) -> TableSlot {
    let place = tables.iter().position(|own| own == table).unwrap_or_else(|| {
        tables.push(table.clone());
        tables.len() - 1
    });
    place as TableSlot
}

#[cfg(test)]
mod tests;
