//! Small kernels for the work on a cell, above all the weighted sum of the rows of a table.

use crate::linalg::dense::larger;
use wide::f64x2;

/// out = Σ_r weights[r] · rows[r], where each row is as long as `out`.
#[inline]
pub fn combine(out: &mut [f64], weights: &[f64], rows: &[f64]) {
    combine_strided(out, weights, rows, out.len());
}

/// The same for rows that lie `stride` apart.
pub fn combine_strided(mut out: &mut [f64], weights: &[f64], mut rows: &[f64], stride: usize) {
    let last_start = weights.len().saturating_sub(1).checked_mul(stride);
    let room = rows.len().checked_sub(out.len());
    assert!(weights.is_empty() || last_start.is_some_and(|start| Some(start) <= room));
    while out.len() > 12 {
        block::<10>(out, weights, rows, stride);
        // An empty sum may come without rows.
        (out, rows) = (&mut out[10..], &rows[rows.len().min(10)..]);
    }
    macro_rules! by_width {
        ($($width:literal)*) => {
            match out.len() {
                $($width => block::<$width>(out, weights, rows, stride),)*
                _ => {}
            }
        };
    }
    by_width!(1 2 3 4 5 6 7 8 9 10 11 12);
}

/// A fixed width keeps the sums in registers, two to each.
#[inline(always)]
fn block<const WIDTH: usize>(out: &mut [f64], weights: &[f64], rows: &[f64], stride: usize) {
    let (mut pairs, mut last) = ([f64x2::ZERO; 6], 0.0);
    let mut start = 0_usize;
    for &weight in weights {
        // SAFETY: `combine_strided` has checked that the last row ends within `rows`.
        let row = unsafe { &*rows.as_ptr().add(start).cast::<[f64; WIDTH]>() };
        for i in 0..WIDTH / 2 {
            pairs[i] += f64x2::splat(weight) * f64x2::from([row[2 * i], row[2 * i + 1]]);
        }
        if WIDTH % 2 == 1 {
            last += weight * row[WIDTH - 1];
        }
        start = start.wrapping_add(stride);
    }
    let out = &mut out[..WIDTH];
    out[WIDTH - 1] = last;
    for i in 0..WIDTH / 2 {
        out[2 * i..][..2].copy_from_slice(&pairs[i].to_array());
    }
}

/// The transpose of a table with rows of this width.
pub fn transpose(table: &[f64], width: usize) -> Vec<f64> {
    let (mut turned, height) = (vec![0.0; table.len()], table.len() / width);
    // A few rows at a time stay in the cache while their columns are written.
    for (band, rows) in table.chunks(8 * width).enumerate() {
        let count = (height - 8 * band).min(8);
        for column in 0..width {
            let part = &mut turned[column * height + 8 * band..][..count];
            part.iter_mut().enumerate().for_each(|(row, entry)| *entry = rows[row * width + column]);
        }
    }
    turned
}

/// The greatest absolute value.
#[inline]
pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| larger(most, value.abs()))
}

/// The greatest value less the least.
#[inline]
pub fn spread(values: &[f64]) -> f64 {
    let widen = |(low, high), &value: &f64| {
        (if value < low { value } else { low }, if value > high { value } else { high })
    };
    let (low, high) = values.iter().fold((f64::INFINITY, f64::NEG_INFINITY), widen);
    high - low
}
