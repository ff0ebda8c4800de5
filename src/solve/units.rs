//! Units for the fields of a group, so that a norm over all of them overlooks none.
//!
//! The solvers scale each row by its sum. That is enough for one field, but beside a field of far greater numbers a
//! small one would never show in the residual.

use crate::fem::{Numbering, largest};
use nalgebra_sparse::CsrMatrix;

/// A field gets a larger unit once another acts on it this many times more strongly than it does itself.
const LOPSIDED: f64 = 64.0;

/// A matrix of a system, with its factor.
pub type Summand<'a> = (&'a CsrMatrix<f64>, f64);

fn places(numbering: &Numbering) -> Vec<usize> {
    (0..numbering.spaces.len()).flat_map(|place| numbering.range(place).map(move |_| place)).collect()
}

/// Σ_j |a_ij| weight(i, j) for each row i.
pub fn row_sums(matrices: &[Summand], weight: &dyn Fn(usize, usize) -> f64) -> Vec<f64> {
    let mut sums = vec![0.0; matrices[0].0.nrows()];
    for (matrix, factor) in matrices {
        matrix
            .triplet_iter()
            .for_each(|(row, column, value)| sums[row] += (factor * value).abs() * weight(row, column));
    }
    sums
}

/// For each unknown, a power of two by which to multiply its column; empty if the matrix needs none.
pub fn balancing(matrices: &[Summand], numbering: &Numbering) -> Vec<f64> {
    let (count, places) = (numbering.spaces.len(), places(numbering));
    let (mut blocks, mut units) = (vec![0.0; count * count], vec![1.0; count]);
    for (matrix, factor) in matrices {
        for (row, column, value) in matrix.triplet_iter() {
            blocks[places[row] * count + places[column]] += (factor * value).abs();
        }
    }
    for place in (0..count).cycle().take(count * count) {
        let row = &blocks[place * count..][..count];
        let driven =
            row.iter().zip(&units).map(|(block, unit)| block * unit).fold(0.0, f64::max) / row[place];
        if driven.is_finite() && driven > LOPSIDED * units[place] {
            units[place] = driven.log2().floor().exp2();
        }
    }
    if units.iter().all(|&unit| unit == 1.0) {
        Vec::new()
    } else {
        places.iter().map(|&place| units[place]).collect()
    }
}

/// For each unknown, the size of its field: that of its values, or of the change that its residual asks for.
pub fn sizes(matrices: &[Summand], numbering: &Numbering, stages: &[f64], residual: &[f64]) -> Vec<f64> {
    let places = places(numbering);
    let own = row_sums(matrices, &|row, column| f64::from(places[row] == places[column]));
    let changes = residual
        .iter()
        .zip(own.iter().cycle())
        .map(|(entry, &sum)| if sum > 0.0 { entry / sum } else { 0.0 });
    let mut sizes = vec![0.0_f64; numbering.spaces.len()];
    for ((value, change), &place) in stages.iter().zip(changes).zip(places.iter().cycle()) {
        sizes[place] = sizes[place].max(value.abs()).max(change.abs());
    }
    let greatest = Some(largest(&sizes)).filter(|size| size.is_normal()).unwrap_or(1.0);
    places.iter().map(|&place| if sizes[place].is_normal() { sizes[place] } else { greatest }).collect()
}
