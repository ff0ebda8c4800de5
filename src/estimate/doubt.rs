//! Errors that primal and dual solution are both blind to. They have no sign; they add to the error bar and draw refinement.

use crate::fem::{Broken, Lagrange, Quality, largest};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Point, Simplex, dot};
use crate::transport::{Boundary, Facet, Model, Residual};

/// The greatest contrast of ε within a cell that is told from a greater one.
const MAX_CONTRAST: f64 = 1e4;

/// The doubt on the cell on which the primal residual was just evaluated.
pub fn doubt<const D: usize>(
    model: &Model<D>,
    cell: usize,
    simplex: &Simplex<D>,
    residual: &Residual<D>,
    weight: &Broken,
) -> f64 {
    let local = Local {
        simplex,
        residual,
        solution: residual.solution.component(cell, 0),
        weight: weight.component(cell, 0),
    };
    let facets = residual.slab.level.facets_of(cell).iter().map(|facet| local.wrong_condition(model, facet));
    residual.slab.interval.length() * (local.rough_diffusion() + facets.sum::<f64>())
}

/// u and z on a cell, averaged over the slab.
struct Local<'a, const D: usize> {
    simplex: &'a Simplex<D>,
    residual: &'a Residual<'a, D>,
    solution: &'a [f64],
    weight: &'a [f64],
}

impl<const D: usize> Local<'_, D> {
    /// The gradient of the linear interpolant.
    fn gradient(&self, nodal: &[f64]) -> Point<D> {
        std::array::from_fn(|axis| (0..=D).map(|i| nodal[i] * self.simplex.gradients[i][axis]).sum())
    }

    fn steepness(&self, nodal: &[f64]) -> f64 {
        let gradient = self.gradient(nodal);
        dot(&gradient, &gradient).sqrt()
    }

    /// Across a jump of ε a cell conducts with the harmonic mean H, but polynomials see the arithmetic mean A.
    /// The goal is then off by (1/H − 1/A) times the fluxes A ∂u/∂n and A ∂z/∂n, however thin the sliver.
    fn rough_diffusion(&self) -> f64 {
        let form = &self.residual.form;
        if !form.tables.composite {
            return 0.0;
        }
        let arithmetic = form.mean(|point| point.diffusion);
        let harmonic = 1.0 / form.mean(|point| 1.0 / point.diffusion.max(arithmetic / MAX_CONTRAST));
        if arithmetic == 0.0 || harmonic >= arithmetic {
            return 0.0;
        }
        // n follows the linear function that fits ε best.
        let (rule, mut moments) = (&form.tables.data.rule, [0.0; 4]);
        for (index, at) in rule.points.iter().enumerate() {
            add_scaled(&mut moments, rule.weights[index] * (form.point(index).diffusion - arithmetic), at);
        }
        let normal = self.gradient(&moments);
        let across =
            (dot(&normal, &self.gradient(self.solution)) * dot(&normal, &self.gradient(self.weight))).abs()
                / dot(&normal, &normal);
        let in_any_direction = 0.1 * self.steepness(self.solution) * self.steepness(self.weight);
        self.simplex.volume * (arithmetic - harmonic) * in_any_direction.max(arithmetic / harmonic * across)
    }

    /// A facet takes the condition of its midpoint, although a `where` may change within it.
    fn wrong_condition(&self, model: &Model<D>, facet: &Facet) -> f64 {
        let label = self.residual.slab.level.label(facet);
        let candidates =
            || {
                model.boundary.iter().enumerate().filter(|(_, entry)| {
                    entry.part.labels.as_ref().is_none_or(|labels| labels.contains(&label))
                })
            };
        let (vertices, linear) = (&self.simplex.facet_vertices(facet.index)[..D], Lagrange::get(D - 1, 1));
        let mut wrong_share = 0.0;
        for (index, entry) in
            candidates().take_while(|&(index, _)| facet.entry.is_none_or(|chosen| index <= chosen))
        {
            let nodal = &mut [0.0; 3][..D];
            if entry.region.as_ref().is_some_and(|region| {
                region.project(vertices, 0.0, linear, nodal, &mut [Quality::default()]).is_ok()
            }) {
                wrong_share +=
                    (nodal.iter().sum::<f64>() / D as f64 - f64::from(facet.entry == Some(index))).abs();
            }
        }
        if wrong_share < 1e-9 {
            0.0
        } else {
            wrong_share * candidates().map(|(_, entry)| self.influence(entry, facet)).sum::<f64>()
        }
    }

    /// Roughly, the change of the goal if a whole facet took this condition or lost it.
    fn influence(&self, entry: &Boundary, facet: &Facet) -> f64 {
        let (form, time) = (&self.residual.form, self.residual.slab.interval.time(0.5));
        let measure = self.simplex.facet_measure(facet.index);
        let mut datum = [0.0];
        // Data need not be a number beyond its own part of the boundary.
        if entry.program.evaluate(&[self.simplex.facet_centroid(facet.index)], time, &[], &mut datum).is_err()
        {
            return 0.0;
        }
        let solution = (self.solution[..=D].iter().sum::<f64>() - self.solution[facet.index]) / D as f64;
        if entry.is_value() {
            let conduction = form.mean(|point| point.diffusion) * self.steepness(self.weight);
            let convection =
                form.mean(|point| dot(&point.velocity, &point.velocity).sqrt()) * largest(self.weight);
            return measure * (datum[0] - solution).abs() * (conduction + convection)
                + self.simplex.volume * conduction * self.steepness(self.solution);
        }
        let mut transfer = [0.0; 16];
        let known =
            entry.add_transfer(self.simplex, facet.index, time, Lagrange::get(D, 1), &mut transfer).is_ok();
        let transfer: f64 = if known { transfer.iter().sum() } else { 0.0 };
        (measure * datum[0] - transfer * solution).abs() * largest(self.weight)
    }
}
