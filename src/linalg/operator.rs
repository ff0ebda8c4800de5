//! A stage system as the Krylov method sees it: in modes, with rows scaled to size 1, and preconditioned.

use super::gmres::Preconditioned;
use super::modes::{Mode, add_to_stages, to_modes};
use super::multigrid::Multigrid;
use super::pencil::Pencil;
use super::scalar::{Complex, Scalar};
use super::sparse::Matrix;
use super::system::StageSystem;

/// `T` is real if the one mode is.
pub struct Operator<'a, T> {
    pub system: &'a StageSystem<'a>,
    pub modes: &'a [Mode],
    pub pencil: Pencil<'a, T>,
    pub preconditioner: &'a mut Multigrid<T>,
    pub scratch: &'a mut Vec<f64>,
}

impl<T: Scalar> Operator<'_, T> {
    /// The product where each stage has matrices of its own, which couples the modes.
    fn multiply_by_stages(&mut self, x: &[f64], y: &mut [f64]) {
        let (size, stages) = (self.system.size(), self.system.stages());
        self.scratch.resize((2 * stages + 2) * size, 0.0);
        let (values, rest) = self.scratch.split_at_mut(stages * size);
        let (products, rest) = rest.split_at_mut(stages * size);
        values.fill(0.0);
        add_to_stages(self.modes, Complex::view(x), values);
        self.system.multiply(values, products, rest);
        to_modes(self.modes, products, Complex::view_mut(y));
    }
}

pub fn scale_rows<T: Scalar>(vector: &mut [T], row_sizes: &[f64]) {
    for mode in vector.chunks_exact_mut(row_sizes.len()) {
        mode.iter_mut().zip(row_sizes).for_each(|(entry, size)| *entry = *entry * (1.0 / size));
    }
}

impl<T: Scalar> Preconditioned for Operator<'_, T> {
    fn multiply(&mut self, x: &[f64], y: &mut [f64]) {
        let size = self.system.size();
        if self.system.separates() {
            let parts = T::view(x).chunks_exact(size).zip(T::view_mut(y).chunks_exact_mut(size));
            for (mode, (x, y)) in self.modes.iter().zip(parts) {
                Pencil { shift: T::from_complex(mode.eigenvalue), ..self.pencil }.multiply(x, y);
            }
        } else {
            self.multiply_by_stages(x, y);
        }
        scale_rows(T::view_mut(y), self.preconditioner.row_sizes());
    }

    fn precondition(&mut self, residual: &[f64], x: &mut [f64]) {
        let size = self.system.size();
        for (residual, x) in T::view(residual).chunks_exact(size).zip(T::view_mut(x).chunks_exact_mut(size)) {
            let sizes = self.preconditioner.row_sizes();
            x.iter_mut().zip(residual).zip(sizes).for_each(|((x, &entry), &size)| *x = entry * size);
            self.preconditioner.solve(&self.pencil, x);
        }
        for (mode, x) in self.modes.iter().zip(T::view_mut(x).chunks_exact_mut(size)) {
            if mode.is_real() && self.modes.len() > 1 {
                x.iter_mut().for_each(|entry| *entry = T::from_real(entry.real()));
            }
        }
    }
}
