//! Functions that are a polynomial on each cell and may jump between cells.

use super::{Lagrange, Space, combine, legendre};
use crate::mesh::Mesh;

/// Room for the nodal values of any element.
pub const MAX_NODES: usize = 84;

/// One or more functions, such as the Legendre modes in time of a function on a slab.
#[derive(Clone)]
pub struct Broken {
    pub element: &'static Lagrange,
    pub components: usize,
    /// [cell][component][node]
    pub values: Vec<f64>,
}

impl Broken {
    pub fn zero(element: &'static Lagrange, cells: usize, components: usize) -> Self {
        Self { element, components, values: vec![0.0; cells * components * element.node_count()] }
    }

    /// A stand-in for a function that is not known yet, or not needed.
    pub fn none(element: &'static Lagrange) -> Self {
        Self::zero(element, 0, 1)
    }

    /// Continuous functions, given one after the other, interpolated by `element`.
    pub fn from_continuous(space: &Space, functions: &[f64], element: &'static Lagrange) -> Self {
        let mut broken = Self::zero(element, space.cell_count(), functions.len() / space.count);
        let (size, components) = (element.node_count(), broken.components);
        let (interpolation, mut local) = (space.element.interpolation(element), [0.0; MAX_NODES]);
        for (cell, values) in broken.values.chunks_exact_mut(components * size).enumerate() {
            for component in 0..components {
                let (function, values) =
                    (&functions[component * space.count..], &mut values[component * size..][..size]);
                if element.degree == space.element.degree {
                    space.gather(function, cell, values);
                } else {
                    space.gather(function, cell, &mut local);
                    combine(values, &local[..space.element.node_count()], interpolation);
                }
            }
        }
        broken
    }

    pub fn cell_count(&self) -> usize {
        self.values.len() / (self.components * self.element.node_count())
    }

    /// All components on a cell.
    #[inline(always)]
    pub fn cell(&self, cell: usize) -> &[f64] {
        let size = self.components * self.element.node_count();
        &self.values[cell * size..][..size]
    }

    #[inline]
    pub fn cell_mut(&mut self, cell: usize) -> &mut [f64] {
        let size = self.components * self.element.node_count();
        &mut self.values[cell * size..][..size]
    }

    #[inline]
    pub fn component(&self, cell: usize, component: usize) -> &[f64] {
        let size = self.element.node_count();
        &self.values[(cell * self.components + component) * size..][..size]
    }

    /// Σ_c weights[c] · component c on a cell; missing components and weights count as zero.
    #[inline]
    pub fn mix(&self, cell: usize, weights: &[f64], nodal: &mut [f64]) {
        combine(nodal, &weights[..weights.len().min(self.components)], self.cell(cell));
    }

    /// The function whose Legendre modes these are, at a position from 0 to 1 in the slab.
    pub fn at(&self, position: f64) -> Self {
        let weights: Vec<f64> = (0..self.components).map(|mode| legendre(mode, position)).collect();
        let mut function = Self::zero(self.element, self.cell_count(), 1);
        for (cell, nodal) in function.values.chunks_exact_mut(self.element.node_count()).enumerate() {
            self.mix(cell, &weights, nodal);
        }
        function
    }

    pub fn scale(&mut self, factor: f64) {
        self.values.iter_mut().for_each(|value| *value *= factor);
    }

    /// ∫ self · other over the mesh, for functions with one component.
    pub fn inner_product(&self, other: &Self, mesh: &Mesh) -> f64 {
        let on_cell =
            |cell| mesh.simplex(cell).volume * self.element.mean_product(self.cell(cell), other.cell(cell));
        (0..mesh.cell_count()).map(on_cell).sum()
    }

    /// self = a · self + b · other, where `other` may have fewer components.
    pub fn blend(&mut self, a: f64, b: f64, other: &Self) {
        self.scale(a);
        for cell in 0..self.cell_count() {
            self.cell_mut(cell)
                .iter_mut()
                .zip(other.cell(cell))
                .for_each(|(value, other)| *value += b * other);
        }
    }
}
