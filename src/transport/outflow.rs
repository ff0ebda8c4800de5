//! Where the dual solution leaves the domain without its boundary layer.
//!
//! On a boundary with a given value z = 0. Where the flow enters, z gets there in a layer of width ε / |b·n|.
//! Forcing that onto a much wider cell makes z_H wrong by O(1) in it, and hides the cell's error. So on such facets
//! the dual problem has a free outflow instead. Then J′(e) = ρ(z) + ⟨ε ∂u/∂n, z⟩ + ⟨|b·n| (g − g_h), z⟩,
//! and taking u_h for u in the second term is wrong only by the reciprocal of the cell's Péclet number.

use super::boundary::add_facet_mass;
use super::{Facet, Level, Model};
use crate::Result;
use crate::fem::{Interval, Lagrange, Rule};
use crate::mesh::{Point, Simplex, dot};

/// The layer is given up where it is this many times thinner than the spacing of the nodes.
const LEAST_PECLET: f64 = 5.0;

#[derive(Default)]
pub struct Outflow {
    /// (cell, facet), in rising order.
    facets: Vec<(usize, usize)>,
    /// The nodes of the dual's space at which a value is still imposed.
    pub fixed: Vec<u32>,
}

impl Outflow {
    /// Frees those of the `candidates` through which the flow enters fast enough throughout a slab.
    pub fn new<const D: usize>(
        model: &Model<D>,
        level: &Level<D>,
        interval: Interval,
        degree: usize,
        candidates: &dyn Fn(&Facet) -> bool,
    ) -> Result<Self> {
        let positions: &[f64] = if model.coefficients.varies_in_time { &[0.1, 0.5, 0.9] } else { &[0.5] };
        let (mut outflow, rule) = (Self::default(), Rule::get(D - 1, 2));
        for facet in level.facets.iter().filter(|facet| level.has_value(facet) && candidates(facet)) {
            let (simplex, rule) = (level.mesh().simplex(facet.cell), rule.on_facet(facet.index));
            let spacing = D as f64 * simplex.volume / simplex.facet_measure(facet.index) / degree as f64;
            let mut fast = true;
            for &position in positions {
                let samples = inflow(model, &simplex, facet.index, &rule, interval.time(position))?;
                fast &= samples.iter().all(|(speed, diffusion)| speed * spacing > LEAST_PECLET * diffusion);
            }
            if fast {
                outflow.facets.push((facet.cell, facet.index));
            }
        }
        let released = outflow.released(level, degree);
        let held = |node: &&u32| released.get(**node as usize) != Some(&true);
        outflow.fixed = level.nodes(degree).fixed.iter().filter(held).copied().collect();
        Ok(outflow)
    }

    pub fn contains(&self, facet: &Facet) -> bool {
        self.facets.binary_search(&(facet.cell, facet.index)).is_ok()
    }

    /// For each node of a space, whether the primal problem has a value there and the dual has none. Empty if there is no such node.
    pub fn released<const D: usize>(&self, level: &Level<D>, degree: usize) -> Vec<bool> {
        if self.facets.is_empty() {
            return Vec::new();
        }
        let space = &level.nodes(degree).space;
        let mut released = vec![false; space.count];
        for free in [true, false] {
            for facet in
                level.facets.iter().filter(|facet| level.has_value(facet) && self.contains(facet) == free)
            {
                space.on_facet(facet.cell, facet.index).for_each(|node| released[node as usize] = free);
            }
        }
        released
    }
}

/// Adds ∫ |b·n| φᵢ φⱼ over a facet to the matrix of its cell. It cancels what transposing b·∇ leaves on the boundary.
pub fn add_outflow<const D: usize>(
    model: &Model<D>,
    simplex: &Simplex<D>,
    facet: usize,
    time: f64,
    element: &Lagrange,
    matrix: &mut [f64],
) -> Result<()> {
    let rule = Rule::get(D - 1, 2 * element.degree + 1).on_facet(facet);
    let speeds: Vec<f64> =
        inflow(model, simplex, facet, &rule, time)?.iter().map(|&(speed, _)| speed).collect();
    add_facet_mass(simplex.facet_measure(facet), &rule, &speeds, element, matrix);
    Ok(())
}

/// −b·n and ε at the points of a rule on a facet.
fn inflow<const D: usize>(
    model: &Model<D>,
    simplex: &Simplex<D>,
    facet: usize,
    rule: &Rule,
    time: f64,
) -> Result<Vec<(f64, f64)>> {
    // Just inside, since a coefficient may jump or be singular on the boundary itself.
    let inside = |at: &[f64; 4]| {
        simplex.point(&std::array::from_fn(|i| if i == facet { 1e-9 } else { (1.0 - 1e-9) * at[i] }))
    };
    let (points, mut values): (Vec<Point<D>>, _) = (rule.points.iter().map(inside).collect(), Vec::new());
    model.coefficients.evaluate(&points, time, &mut values)?;
    let (inward, count) = (&simplex.gradients[facet], points.len());
    let speed = |point: usize| {
        dot(&std::array::from_fn(|axis| values[(3 + axis) * count + point]), inward)
            / dot(inward, inward).sqrt()
    };
    Ok((0..count).map(|point| (speed(point), values[point])).collect())
}
