//! Vectors, and the small matrices of one cell or one time step, stored by rows.

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).fold(0.0, |sum, (a, b)| sum + a * b)
}

/// y += a x
#[inline]
pub fn add_scaled(y: &mut [f64], a: f64, x: &[f64]) {
    y.iter_mut().zip(x).for_each(|(y, x)| *y += a * x);
}

/// y = A x
#[inline]
pub fn multiply(matrix: &[f64], x: &[f64], y: &mut [f64]) {
    y.iter_mut().zip(matrix.chunks_exact(x.len())).for_each(|(y, row)| *y = dot(row, x));
}

/// The inverse of a regular matrix, by Gauss–Jordan elimination with row pivoting.
/// It is written here because it is 15 lines on plain slices, and keeps nalgebra's LU out of the WebAssembly module.
pub fn inverse(matrix: &[f64], size: usize) -> Vec<f64> {
    let mut rows: Vec<Vec<f64>> = (matrix.chunks_exact(size).enumerate())
        .map(|(i, row)| row.iter().copied().chain((0..size).map(|j| f64::from(i == j))).collect())
        .collect();
    for k in 0..size {
        let largest = (k..size).max_by(|&i, &j| rows[i][k].abs().total_cmp(&rows[j][k].abs()));
        rows.swap(k, largest.unwrap_or(k));
        let pivot: Vec<f64> = rows[k].iter().map(|entry| entry / rows[k][k]).collect();
        for row in &mut rows {
            let factor = -row[k];
            add_scaled(row, factor, &pivot);
        }
        rows[k] = pivot;
    }
    rows.iter().flat_map(|row| &row[size..]).copied().collect()
}

/// `f64::max` is a function call in WebAssembly, because of its rule for NaN. This is an instruction.
#[inline]
pub fn larger(a: f64, b: f64) -> f64 {
    if b > a { b } else { a }
}
