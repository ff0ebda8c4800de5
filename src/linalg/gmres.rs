//! One cycle of GMRES, preconditioned from the right.

use super::bytes_of;
use super::dense::{add_scaled, dot};
use wide::f64x8;

/// Up to this length the preconditioned vectors are kept, as in flexible GMRES (Saad 1993). Beyond it, one more
/// application of the preconditioner saves half of the workspace.
const LONGEST_STORED: usize = 1 << 16;

/// A linear map and an approximation of its inverse.
pub trait Preconditioned {
    fn multiply(&mut self, x: &[f64], y: &mut [f64]);
    fn precondition(&mut self, residual: &[f64], x: &mut [f64]);

    /// Whether the preconditioner is linear to double precision. If not, its results are kept at any length.
    fn is_linear(&self) -> bool {
        true
    }
}

/// The vectors grow with the longest cycle so far, and are reused.
#[derive(Default)]
pub struct Gmres {
    basis: Vec<Vec<f64>>,
    directions: Vec<Vec<f64>>,
}

impl Gmres {
    /// Adds to `x` the correction that leaves least of `residual`, after `limit` steps or as soon as the norm
    /// is down to `target`. Returns the steps taken.
    pub fn cycle(
        &mut self,
        system: &mut dyn Preconditioned,
        residual: &[f64],
        x: &mut [f64],
        target: f64,
        limit: usize,
    ) -> usize {
        // The Hessenberg matrix, made triangular by Givens rotations, column after column.
        let mut columns: Vec<Vec<f64>> = Vec::new();
        let mut rotations: Vec<(f64, f64)> = Vec::new();
        let mut length = norm(residual);
        let mut rotated = vec![length];
        let keeps = x.len() <= LONGEST_STORED || !system.is_linear();
        provide(&mut self.basis, 0, x.len()).copy_from_slice(residual);
        for step in 0..limit {
            provide(&mut self.basis, step + 1, x.len());
            let (known, rest) = self.basis.split_at_mut(step + 1);
            let next = &mut rest[0];
            let direction = provide(&mut self.directions, if keeps { step } else { 0 }, x.len());
            let scale = 1.0 / length;
            known[step].iter_mut().for_each(|entry| *entry *= scale);
            system.precondition(&known[step], direction);
            system.multiply(direction, next);
            let mut column = Vec::with_capacity(step + 1);
            for vector in known {
                let overlap = long_dot(vector, next);
                add_scaled(next, -overlap, vector);
                column.push(overlap);
            }
            length = norm(next);
            for (i, &(cosine, sine)) in rotations.iter().enumerate() {
                (column[i], column[i + 1]) =
                    (cosine * column[i] + sine * column[i + 1], cosine * column[i + 1] - sine * column[i]);
            }
            let diagonal = (column[step] * column[step] + length * length).sqrt();
            if !diagonal.is_normal() {
                break;
            }
            let (cosine, sine) = (column[step] / diagonal, length / diagonal);
            column[step] = diagonal;
            columns.push(column);
            rotations.push((cosine, sine));
            rotated.push(-sine * rotated[step]);
            rotated[step] *= cosine;
            if rotated[step + 1].abs() <= target {
                break;
            }
        }
        for (step, column) in columns.iter().enumerate().rev() {
            rotated[step] /= column[step];
            let weight = rotated[step];
            add_scaled(&mut rotated[..step], -weight, column);
        }
        let weights = &rotated[..columns.len()];
        if keeps {
            weights.iter().zip(&self.directions).for_each(|(&weight, vector)| add_scaled(x, weight, vector));
        } else {
            let (known, spare) = self.basis.split_at_mut(weights.len());
            spare[0].fill(0.0);
            weights.iter().zip(known).for_each(|(&weight, vector)| add_scaled(&mut spare[0], weight, vector));
            system.precondition(&spare[0], &mut self.directions[0]);
            add_scaled(x, 1.0, &self.directions[0]);
        }
        columns.len()
    }

    pub fn bytes(&self) -> usize {
        self.basis.iter().chain(&self.directions).map(bytes_of).sum()
    }
}

fn provide(vectors: &mut Vec<Vec<f64>>, index: usize, length: usize) -> &mut [f64] {
    if vectors.len() <= index {
        vectors.push(Vec::new());
    }
    let vector = &mut vectors[index];
    vector.reserve_exact(length.saturating_sub(vector.len()));
    vector.resize(length, 0.0);
    vector
}

/// A dot product in eight independent sums.
pub fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks(), b.as_chunks());
    let sums = a_blocks
        .iter()
        .zip(b_blocks)
        .fold(f64x8::ZERO, |sums, (&a, &b): (&[f64; 8], &[f64; 8])| sums + f64x8::from(a) * f64x8::from(b));
    sums.to_array().iter().sum::<f64>() + dot(a_rest, b_rest)
}

pub fn norm(vector: &[f64]) -> f64 {
    long_dot(vector, vector).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A diagonal matrix, whose preconditioner leaves the eigenvalues 1, 2 and 3.
    struct Diagonal;

    fn size(row: usize) -> f64 {
        1.0 + (row % 101) as f64
    }

    fn entry(row: usize) -> f64 {
        size(row) * (1 + row % 3) as f64
    }

    impl Preconditioned for Diagonal {
        fn multiply(&mut self, x: &[f64], y: &mut [f64]) {
            (0..x.len()).for_each(|row| y[row] = entry(row) * x[row]);
        }

        fn precondition(&mut self, residual: &[f64], x: &mut [f64]) {
            (0..x.len()).for_each(|row| x[row] = residual[row] / size(row));
        }
    }

    #[test]
    fn three_eigenvalues_take_three_steps_whether_or_not_directions_are_kept() {
        for (length, vectors) in [(LONGEST_STORED, 7), (LONGEST_STORED + 1, 5)] {
            let (mut gmres, mut x) = (Gmres::default(), vec![5.0; length]);
            assert_eq!(gmres.cycle(&mut Diagonal, &vec![1.0; length], &mut x, 1e-7, 8), 3);
            assert!((0..length).all(|row| (x[row] - 5.0 - 1.0 / entry(row)).abs() < 1e-9));
            assert_eq!(gmres.bytes(), 8 * length * vectors);
        }
    }
}
