//! The localised error representation.
//!
//! With z̄ the weight's projection onto the scheme's polynomials in time and φ = I_h z̄,
//! ρ(z) = ρ(z − z̄) + ρ(z̄ − φ) + ρ(φ). The first term is the time error. The second is the cell residual with the
//! jumps across facets and in time. By the discrete equations, the third is minus the stabilisation terms.

use super::facets::FacetFlux;
use crate::Result;
use crate::fem::{Broken, Lagrange, combine};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{NO_NEIGHBOUR, Simplex};
use crate::transport::{Facet, Loads, Residual};

/// Signed parts of J(u) − J(u_h) on one slab.
#[derive(Debug, Clone, Default)]
pub struct Indicators {
    /// For each cell.
    pub space: Vec<f64>,
    pub time: f64,
    /// The residual of the discrete equations at φ: what the solvers' tolerances left.
    /// Where φ is −1 on a part of the boundary, it is the variational flux through that part.
    pub algebraic: f64,
}

impl Indicators {
    pub fn zero(cells: usize) -> Self {
        Self { space: vec![0.0; cells], ..Self::default() }
    }

    /// self = a · self + b · other
    pub fn blend(&mut self, a: f64, b: f64, other: &Self) {
        self.space.iter_mut().zip(&other.space).for_each(|(own, other)| *own = a * *own + b * other);
        self.time = a * self.time + b * other.time;
        self.algebraic = a * self.algebraic + b * other.algebraic;
    }
}

/// Gives a cell's residual, after it has been evaluated there, to whoever wants more of it.
pub type Observer<'a, const D: usize> = &'a mut dyn FnMut(usize, &Simplex<D>, &Residual<D>);

/// Weighs a residual. `loads` is the true right-hand side, of which only the top mode in time is read here.
/// `beside_flux` picks the facets with a given value on which the weight leaks out of the goal's part of the boundary.
pub fn weigh<const D: usize>(
    residual: &mut Residual<D>,
    loads: &Loads,
    weight: &Broken,
    beside_flux: &dyn Fn(&Facet) -> bool,
    observe: Observer<D>,
) -> Result<Indicators> {
    let (slab, element) = (residual.slab, weight.element);
    let (level, size, modes) = (slab.level, element.node_count(), slab.scheme.stage_count());
    let interpolation = interpolation(element, slab.form.degree);
    let mut facets = FacetFlux::new(element, slab.form.degree);
    let mut indicators = Indicators::zero(level.cell_count());
    let mut fluxes = vec![0.0; level.cell_count() * (D + 1)];
    let (mut discrete, mut surplus) = (vec![0.0; modes * size], vec![0.0; modes * size]);
    for (cell, fluxes) in fluxes.chunks_exact_mut(D + 1).enumerate() {
        let simplex = level.mesh().simplex(cell);
        residual.evaluate(cell, &simplex)?;
        observe(cell, &simplex, residual);
        for mode in 0..modes {
            combine(&mut discrete[mode * size..][..size], weight.component(cell, mode), &interpolation);
        }
        surplus.copy_from_slice(&weight.cell(cell)[..modes * size]);
        add_scaled(&mut surplus, -1.0, &discrete);
        let stabilisation = dot(&residual.stabilisation, &discrete);
        indicators.space[cell] = dot(&residual.galerkin, &surplus) - stabilisation;
        indicators.algebraic += dot(&residual.galerkin, &discrete) + stabilisation;

        let conductance = slab.interval.length() * residual.form.mean(|point| point.diffusion);
        let mut flux = |tested: &[f64], fluxes: &mut [f64]| {
            for (mode, tested) in tested.chunks_exact(size).enumerate() {
                facets.add(
                    &simplex,
                    conductance / (2 * mode + 1) as f64,
                    residual.solution.component(cell, mode),
                    tested,
                    fluxes,
                );
            }
        };
        flux(&surplus, fluxes);
        for facet in level.facets_of(cell).iter().filter(|facet| beside_flux(facet)) {
            let mut leak = [0.0; 4];
            flux(&discrete, &mut leak);
            indicators.algebraic += leak[facet.index];
            indicators.space[cell] += fluxes[facet.index];
        }
        indicators.time += residual.time_part(cell, &simplex, loads, weight)?;
    }
    // The weak residual plus the mean flux is the strong residual less half the jump of the flux. Unlike
    // that, it also holds where ε jumps inside a cell, and the facet terms cancel exactly in the sum.
    for (index, &other) in level.neighbours().iter().enumerate().filter(|&(_, &other)| other != NO_NEIGHBOUR)
    {
        indicators.space[index / (D + 1)] += 0.5 * (fluxes[index] - fluxes[other as usize]);
    }
    Ok(indicators)
}

/// One row per basis function of `element`: the nodal values of its interpolant of a lower degree.
fn interpolation(element: &Lagrange, degree: usize) -> Vec<f64> {
    let low = Lagrange::get(element.dimension, degree);
    let (down, up) = (element.interpolation(low), low.interpolation(element));
    let mut matrix = vec![0.0; element.node_count().pow(2)];
    for (row, coarse) in
        matrix.chunks_exact_mut(element.node_count()).zip(down.chunks_exact(low.node_count()))
    {
        combine(row, coarse, &up);
    }
    matrix
}
