//! Errors that primal and dual solution are both blind to. They have no sign; they add to the error bar and draw refinement.

use super::Goal;
use crate::fem::{Broken, Integrator, Lagrange, Quality, largest, spread};
use crate::linalg::dense::add_scaled;
use crate::mesh::{Simplex, dot};
use crate::transport::{Boundary, Facet, Model, Residual};

/// The greatest contrast of ε within a cell that is told from a greater one.
const MAX_CONTRAST: f64 = 1e4;

/// The doubt on the cell on which the primal residual was just evaluated.
/// If the goal is a flux, `flux_weight` is the mean weight that it gives to this slab's flux.
pub fn doubt<const D: usize>(
    model: &Model<D>,
    goal: &Goal<D>,
    cell: usize,
    simplex: &Simplex<D>,
    residual: &Residual<D>,
    weight: &Broken,
    flux_weight: f64,
) -> f64 {
    let local = Local {
        simplex,
        residual,
        solution: residual.solution.component(cell, 0),
        weight: weight.component(cell, 0),
    };
    let level = residual.slab.level;
    let facets = level.facets_of(cell).iter().map(|facet| {
        if !goal.flux.as_ref().is_some_and(|on| on.has_label(level.label(facet))) {
            return local.wrong_condition(model, facet, 0.0);
        }
        let inside = goal.flux.as_ref().is_some_and(|on| level.is_on(facet, on));
        let miscounted = local.wrong_share(goal.flux_region.as_ref(), facet, inside);
        let flux = match facet.entry {
            Some(entry) if miscounted > 0.0 => local.flux(&model.boundary[entry], facet),
            _ => 0.0,
        };
        let direct = if inside || miscounted > 0.0 { flux_weight } else { 0.0 };
        flux_weight * miscounted * flux + local.wrong_condition(model, facet, direct)
    });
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
    fn steepness(&self, nodal: &[f64]) -> f64 {
        let gradient = self.simplex.gradient(nodal);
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
        let normal = self.simplex.gradient(&moments);
        let across = (dot(&normal, &self.simplex.gradient(self.solution))
            * dot(&normal, &self.simplex.gradient(self.weight)))
        .abs()
            / dot(&normal, &normal);
        let in_any_direction = 0.1 * self.steepness(self.solution) * self.steepness(self.weight);
        self.simplex.volume * (arithmetic - harmonic) * in_any_direction.max(arithmetic / harmonic * across)
    }

    /// The share of a facet that lies on the other side of a region's edge than it is taken to.
    fn wrong_share(&self, region: Option<&Integrator>, facet: &Facet, is_inside: bool) -> f64 {
        let (vertices, linear) = (&self.simplex.facet_vertices(facet.index)[..D], Lagrange::get(D - 1, 1));
        let nodal = &mut [0.0; 3][..D];
        if region.is_none_or(|region| {
            region.project(vertices, 0.0, linear, nodal, &mut [Quality::default()]).is_err()
        }) {
            return 0.0;
        }
        let share = (nodal.iter().sum::<f64>() / D as f64 - f64::from(is_inside)).abs();
        if share < 1e-9 { 0.0 } else { share }
    }

    /// A facet takes the condition of its midpoint, although a `where` may change within it.
    /// Its flux counts in the goal with the weight `direct`, besides what it does to u.
    fn wrong_condition(&self, model: &Model<D>, facet: &Facet, direct: f64) -> f64 {
        let label = self.residual.slab.level.label(facet);
        let candidates =
            || model.boundary.iter().enumerate().filter(|(_, entry)| entry.part.has_label(label));
        let wrong_share: f64 = candidates()
            .take_while(|&(index, _)| facet.entry.is_none_or(|chosen| index <= chosen))
            .map(|(index, entry)| self.wrong_share(entry.region.as_ref(), facet, facet.entry == Some(index)))
            .sum();
        if wrong_share == 0.0 {
            return 0.0;
        }
        let change = |(_, entry)| self.influence(entry, facet) + direct * self.flux(entry, facet);
        wrong_share * candidates().map(change).sum::<f64>()
    }

    /// Roughly, the change of the goal if a whole facet took this condition or lost it.
    fn influence(&self, entry: &Boundary, facet: &Facet) -> f64 {
        if !entry.is_value() {
            return self.flux(entry, facet) * largest(self.weight);
        }
        let Some(value) = self.datum(entry, facet) else { return 0.0 };
        let (diffusion, speed) = self.diffusion_and_speed();
        let conduction = diffusion * self.steepness(self.weight);
        let mismatch = self.simplex.facet_measure(facet.index) * (value - self.solution_on(facet)).abs();
        mismatch * (conduction + speed * largest(self.weight))
            + self.simplex.volume * conduction * self.steepness(self.solution)
    }

    /// Roughly, the size of the flux through a facet under this condition.
    fn flux(&self, entry: &Boundary, facet: &Facet) -> f64 {
        let measure = self.simplex.facet_measure(facet.index);
        if entry.is_value() {
            // u changes over the cell's height, or else in a thinner layer, which takes up all that the flow brings.
            let ((diffusion, speed), normal) =
                (self.diffusion_and_speed(), &self.simplex.gradients[facet.index]);
            return measure * spread(self.solution) * (diffusion * dot(normal, normal).sqrt() + speed);
        }
        let (mut transfer, linear) = ([0.0; 16], Lagrange::get(D, 1));
        let known = entry.add_transfer(self.simplex, facet.index, self.time(), linear, &mut transfer).is_ok();
        let transfer: f64 = if known { transfer.iter().sum() } else { 0.0 };
        self.datum(entry, facet)
            .map_or(0.0, |load| (measure * load - transfer * self.solution_on(facet)).abs())
    }

    /// At the facet's midpoint. Data need not be a number beyond its own part of the boundary.
    fn datum(&self, entry: &Boundary, facet: &Facet) -> Option<f64> {
        let (midpoint, mut datum) = (self.simplex.facet_centroid(facet.index), [0.0]);
        entry.program.evaluate(&[midpoint], self.time(), &[], &mut datum).ok().map(|()| datum[0])
    }

    fn solution_on(&self, facet: &Facet) -> f64 {
        (self.solution[..=D].iter().sum::<f64>() - self.solution[facet.index]) / D as f64
    }

    fn diffusion_and_speed(&self) -> (f64, f64) {
        let form = &self.residual.form;
        (form.mean(|point| point.diffusion), form.mean(|point| dot(&point.velocity, &point.velocity).sqrt()))
    }

    fn time(&self) -> f64 {
        self.residual.slab.interval.time(0.5)
    }
}
