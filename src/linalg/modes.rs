//! The stages of a time step in the eigenbasis of their coupling.
//!
//! With C = Σ λ v wᵀ, the system C ⊗ M + I ⊗ A falls apart into (λ M + A) y = w · b, one for each eigenvalue.
//! Conjugate eigenvalues have conjugate solutions, so two stages cost one complex system, and a third adds a real one.

use super::scalar::{Complex, Scalar};
use super::system::MAX_STAGES;

type StageVector = [Complex; MAX_STAGES];

/// A real eigenvalue, or the upper one of a conjugate pair.
#[derive(Debug, Clone, Copy)]
pub struct Mode {
    pub eigenvalue: Complex,
    /// y = Σ_j `left[j]` x_j
    left: StageVector,
    /// x_j = Σ Re(`right[j]` y), over the modes.
    right: StageVector,
}

impl Mode {
    pub fn is_real(&self) -> bool {
        self.eigenvalue.imaginary() == 0.0
    }
}

/// A steady system has no coupling, and one mode with the eigenvalue 0.
pub fn decompose(coupling: &[f64], stages: usize) -> Vec<Mode> {
    if stages == 1 {
        let (eigenvalue, one) =
            (coupling.first().copied().unwrap_or(0.0), [Complex::from_real(1.0); MAX_STAGES]);
        return vec![Mode { eigenvalue: Complex::from_real(eigenvalue), left: one, right: one }];
    }
    let unit = coupling.iter().fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
    let matrix: Vec<f64> = coupling.iter().map(|entry| entry / unit).collect();
    let roots = eigenvalues(&matrix, stages);
    let mode = |k: usize| {
        // Π_{l≠k} (C − λ_l) / (λ_k − λ_l) = v wᵀ, so any start that is not special gives v, and w by transposing.
        let eigenvector = |row_stride: usize, column_stride: usize| {
            let mut vector: StageVector = [1.0, 0.37, -0.61, 0.83].map(Complex::from_real);
            for l in (0..stages).filter(|&l| l != k) {
                let previous = vector;
                for i in 0..stages {
                    let terms = (0..stages).map(|j| previous[j] * matrix[i * row_stride + j * column_stride]);
                    vector[i] = terms.fold(previous[i] * roots[l] * -1.0, |sum, term| sum + term);
                }
            }
            vector
        };
        let (right, left) = (eigenvector(stages, 1), eigenvector(1, stages));
        let left = left.map(|entry| entry * (1.0 / left[..stages].iter().map(|w| w.size()).sum::<f64>()));
        let overlap = Complex::sum_of_products((0..stages).map(|j| (left[j], right[j])));
        let factor = overlap.reciprocal() * if roots[k].imaginary() == 0.0 { 1.0 } else { 2.0 };
        Mode { eigenvalue: roots[k] * unit, left, right: right.map(|entry| entry * factor) }
    };
    (0..stages).filter(|&k| roots[k].imaginary() >= 0.0).map(mode).collect()
}

/// The μ of the one preconditioner for all modes: a mean of their eigenvalues. A real mode keeps only the real part
/// of what it gets back, which cancels the first-order effect of Im μ, so it counts less.
pub fn common_shift(modes: &[Mode]) -> Complex {
    let weight = |mode: &Mode| if mode.is_real() { 0.25 } else { 1.0 };
    let sum = modes.iter().fold(Complex::default(), |sum, mode| sum + mode.eigenvalue * weight(mode));
    sum * (1.0 / modes.iter().map(weight).sum::<f64>())
}

/// The roots (Durand–Kerner) of the characteristic polynomial (Faddeev–LeVerrier).
/// That is accurate for at most four stages, and keeps a general eigensolver out of the WebAssembly module.
fn eigenvalues(matrix: &[f64], size: usize) -> StageVector {
    let mut coefficients = [0.0; MAX_STAGES];
    let mut power = matrix.to_vec();
    for k in 0..size {
        coefficients[k] = -(0..size).map(|i| power[i * size + i]).sum::<f64>() / (k + 1) as f64;
        (0..size).for_each(|i| power[i * size + i] += coefficients[k]);
        let entry =
            |at: usize| (0..size).map(|j| matrix[at / size * size + j] * power[j * size + at % size]).sum();
        power = (0..size * size).map(entry).collect();
    }
    let mut roots =
        [Complex::new(0.4, 0.9), Complex::new(0.7, -0.8), Complex::new(1.1, 0.2), Complex::new(-0.3, -0.4)];
    for _ in 0..100 {
        let mut change = 0.0;
        for k in 0..size {
            let one = Complex::from_real(1.0);
            let value =
                coefficients[..size].iter().fold(one, |sum, &c| sum * roots[k] + Complex::from_real(c));
            let slope = (0..size).filter(|&l| l != k).fold(one, |product, l| product * (roots[k] - roots[l]));
            let step = value * slope.reciprocal();
            roots[k] = roots[k] - step;
            change += step.size();
        }
        if change < 1e-13 {
            break;
        }
    }
    roots.map(|root| if root.imaginary().abs() < 1e-9 { Complex::from_real(root.real()) } else { root })
}

/// From stage after stage to mode after mode.
pub fn to_modes<T: Scalar>(modes: &[Mode], stages: &[f64], amplitudes: &mut [T]) {
    let size = amplitudes.len() / modes.len();
    amplitudes.fill(T::default());
    for (mode, amplitude) in modes.iter().zip(amplitudes.chunks_exact_mut(size)) {
        for (weight, stage) in mode.left.map(T::from_complex).into_iter().zip(stages.chunks_exact(size)) {
            amplitude.iter_mut().zip(stage).for_each(|(y, &x)| *y = *y + weight * x);
        }
    }
}

/// Adds these modes to the stages.
pub fn add_to_stages<T: Scalar>(modes: &[Mode], amplitudes: &[T], stages: &mut [f64]) {
    let size = amplitudes.len() / modes.len();
    for (mode, amplitude) in modes.iter().zip(amplitudes.chunks_exact(size)) {
        for (weight, stage) in mode.right.map(T::from_complex).into_iter().zip(stages.chunks_exact_mut(size))
        {
            stage.iter_mut().zip(amplitude).for_each(|(x, &y)| *x += (y * weight).real());
        }
    }
}
