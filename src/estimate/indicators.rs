//! The localised error representation.
//!
//! With z̄ the weight's projection onto the scheme's polynomials in time and φ = I_h z̄,
//! ρ(z) = ρ(z − z̄) + ρ(z̄ − φ) + ρ(φ). The first term is the time error. The second is the cell residual with the
//! jumps across facets and in time. By the discrete equations, the third is minus the stabilisation terms.

use super::facets::FacetFlux;
use crate::Result;
use crate::fem::{Broken, MAX_NODES, combine, largest, spread};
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
    /// The absolute indicators, each times the share of the weight's variation on its cell that I_h misses.
    /// That share tends to 0 as the dual solution is resolved; until then, the indicators are guesses.
    pub shaky: f64,
    /// The same for the time indicator, with the ratio of the weight's last two modes as the share.
    pub shaky_time: f64,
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
        self.shaky = a * self.shaky + b * other.shaky;
        self.shaky_time = a * self.shaky_time + b * other.shaky_time;
    }
}

/// Gives a cell's residual, after it has been evaluated there, to whoever wants more of it.
pub type Observer<'a, const D: usize> = &'a mut dyn FnMut(usize, &Simplex<D>, &Residual<D>);

/// Where a weight does not vanish on the boundary with a given value.
pub struct Edge<'a> {
    /// The facets on which the flux through the boundary is then part of the residual.
    pub leaks: &'a dyn Fn(&Facet) -> bool,
    /// For each node of the solution's space, whether φ has to vanish there although the weight does not. May be empty.
    pub released: Vec<bool>,
}

/// Weighs a residual. `loads` is the true right-hand side, of which only the top mode in time is read here.
pub fn weigh<const D: usize>(
    residual: &mut Residual<D>,
    loads: &Loads,
    weight: &Broken,
    edge: &Edge,
    observe: Observer<D>,
) -> Result<Indicators> {
    let (slab, element) = (residual.slab, weight.element);
    let (level, size, modes) = (slab.level, element.node_count(), slab.scheme.stage_count());
    let space = &level.nodes(slab.form.degree).space;
    let (down, up) = (element.interpolation(space.element), space.element.interpolation(element));
    let coarse = &mut [0.0; MAX_NODES][..space.element.node_count()];
    let mut facets = FacetFlux::new(element, slab.form.degree);
    let mut indicators = Indicators::zero(level.cell_count());
    let mut fluxes = vec![0.0; level.cell_count() * (D + 1)];
    let mut missed = Vec::with_capacity(level.cell_count());
    let (mut time_parts, mut shaky_time_parts) = (0.0, 0.0);
    let (mut discrete, mut surplus) = (vec![0.0; modes * size], vec![0.0; modes * size]);
    for (cell, fluxes) in fluxes.chunks_exact_mut(D + 1).enumerate() {
        let simplex = level.mesh().simplex(cell);
        residual.evaluate(cell, &simplex)?;
        observe(cell, &simplex, residual);
        for mode in 0..modes {
            combine(coarse, weight.component(cell, mode), &down);
            for (value, &node) in coarse.iter_mut().zip(space.cell(cell)) {
                if edge.released.get(node as usize) == Some(&true) {
                    *value = 0.0;
                }
            }
            combine(&mut discrete[mode * size..][..size], coarse, &up);
        }
        surplus.copy_from_slice(&weight.cell(cell)[..modes * size]);
        add_scaled(&mut surplus, -1.0, &discrete);
        missed.push(spread(&surplus[..size]) / spread(weight.component(cell, 0)));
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
        for facet in level.facets_of(cell).iter().filter(|facet| (edge.leaks)(facet)) {
            let mut leak = [0.0; 4];
            flux(&discrete, &mut leak);
            indicators.algebraic += leak[facet.index];
            indicators.space[cell] += fluxes[facet.index];
        }
        let part = residual.time_part(cell, &simplex, loads, weight)?;
        indicators.time += part;
        if part != 0.0 && modes < weight.components {
            let [below, top] = [modes - 1, modes].map(|mode| largest(weight.component(cell, mode)));
            time_parts += part.abs();
            shaky_time_parts += part.abs() * if top < below { top / below } else { 1.0 };
        }
    }
    // The weak residual plus the mean flux is the strong residual less half the jump of the flux. Unlike
    // that, it also holds where ε jumps inside a cell, and the facet terms cancel exactly in the sum.
    for (index, &other) in level.neighbours().iter().enumerate().filter(|&(_, &other)| other != NO_NEIGHBOUR)
    {
        indicators.space[index / (D + 1)] += 0.5 * (fluxes[index] - fluxes[other as usize]);
    }
    let shaky =
        |(indicator, &share): (&f64, &f64)| if share > 0.0 { indicator.abs() * share.min(1.0) } else { 0.0 };
    indicators.shaky = indicators.space.iter().zip(&missed).map(shaky).sum();
    if time_parts > 0.0 {
        indicators.shaky_time = indicators.time.abs() * shaky_time_parts / time_parts;
    }
    Ok(indicators)
}
