//! A goal on one slab: its value, and its derivative as data for the dual problem.

use crate::fem::{Broken, Lagrange, MAX_NODES, combine, mode_weights};
use crate::linalg::dense::add_scaled;
use crate::mesh::Mesh;
use crate::solve::Loads;

pub struct Linearised {
    pub value: f64,
    /// The value without cancellation.
    pub size: f64,
    /// J′ by field, in modes of time.
    pub derivative: Vec<Loads>,
    /// For each cell, the part of J(u) − J(u_h) that J′ does not capture.
    pub remainders: Vec<f64>,
    /// For each cell, the possible error of the quadrature.
    pub quadrature_errors: Vec<f64>,
    /// Whether all but the value may be left out.
    pub is_value_only: bool,
    /// The possible error of the quadrature in time.
    pub time_error: f64,
    element: &'static Lagrange,
    modes: usize,
}

impl Linearised {
    pub(super) fn zero(element: &'static Lagrange, fields: usize, cells: usize, modes: usize) -> Self {
        let derivative = (0..fields).map(|_| Loads::default()).collect();
        Self {
            value: 0.0,
            size: 0.0,
            derivative,
            remainders: vec![0.0; cells],
            quadrature_errors: vec![0.0; cells],
            is_value_only: false,
            time_error: 0.0,
            element,
            modes,
        }
    }

    /// The density j in J′(ψ) = (j, ψ) + the moments.
    pub fn density(&mut self, field: usize) -> &mut Broken {
        self.derivative[field]
            .volume
            .get_or_insert_with(|| Broken::zero(self.element, self.remainders.len(), self.modes))
    }

    /// The moments on a cell of the part of J′ that is no density.
    pub fn moments(&mut self, field: usize, cell: usize) -> &mut [f64] {
        self.derivative[field]
            .moments
            .entry(cell)
            .or_insert_with(|| vec![0.0; self.modes * self.element.node_count()])
    }

    /// Another with the same cells and fields, at one time.
    pub fn blank(&self) -> Self {
        Self {
            is_value_only: self.is_value_only,
            ..Self::zero(self.element, self.derivative.len(), self.remainders.len(), 1)
        }
    }

    /// Adds a multiple of another, where both are at one time.
    pub fn add_scaled(&mut self, factor: f64, other: &Self) {
        let size = self.size + factor.abs() * other.size;
        self.accumulate(other, 0.0, factor, 1.0);
        add_scaled(&mut self.quadrature_errors, factor.abs() - factor, &other.quadrature_errors);
        self.size = size;
    }

    /// The derivative at one time, as loads on a slab of this length that pick out its end.
    pub fn as_impulse(&self, length: f64, modes: usize) -> Vec<Loads> {
        let mut impulse = Self::zero(self.element, self.derivative.len(), self.remainders.len(), modes);
        impulse.accumulate(self, 1.0, 1.0 / length, length);
        impulse.derivative
    }

    /// Adds a sample in time.
    pub(super) fn accumulate(&mut self, sample: &Self, position: f64, weight: f64, length: f64) {
        let (weights, size) = (mode_weights(position, weight), self.element.node_count());
        let spread = |modes: &mut [f64], values: &[f64]| {
            modes
                .chunks_exact_mut(size)
                .zip(weights)
                .for_each(|(mode, weight)| add_scaled(mode, weight, values));
        };
        self.value += weight * length * sample.value;
        self.size += weight * length * sample.size;
        add_scaled(&mut self.remainders, weight * length, &sample.remainders);
        add_scaled(&mut self.quadrature_errors, weight * length, &sample.quadrature_errors);
        for (field, loads) in sample.derivative.iter().enumerate() {
            if let Some(sampled) = &loads.volume {
                let density = self.density(field);
                (0..sampled.cell_count()).for_each(|cell| spread(density.cell_mut(cell), sampled.cell(cell)));
            }
            loads.moments.iter().for_each(|(&cell, moments)| spread(self.moments(field, cell), moments));
        }
    }

    /// ∫ |j| of a field's derivative, by cells and in the mean over time.
    pub fn mass(&self, field: usize, mesh: &Mesh) -> f64 {
        let Loads { volume, moments, .. } = &self.derivative[field];
        let of_cell = |density: &Broken, cell| {
            self.element.mean(density.component(cell, 0)) * mesh.simplex(cell).volume
        };
        let inside =
            volume.iter().flat_map(|density| (0..mesh.cell_count()).map(move |cell| of_cell(density, cell)));
        inside
            .chain(moments.values().map(|moments| moments[..self.element.node_count()].iter().sum()))
            .map(f64::abs)
            .sum()
    }

    /// A field's derivative at one time, as the density with the same moments.
    pub fn as_density(&self, field: usize, mesh: &Mesh) -> Broken {
        let Loads { volume, moments, .. } = &self.derivative[field];
        let mut all = volume.clone().unwrap_or_else(|| Broken::zero(self.element, mesh.cell_count(), 1));
        let density = &mut [0.0; MAX_NODES][..self.element.node_count()];
        for (&cell, moments) in moments {
            combine(density, moments, &self.element.inverse_mass);
            add_scaled(all.cell_mut(cell), 1.0 / mesh.simplex(cell).volume, density);
        }
        all
    }
}
