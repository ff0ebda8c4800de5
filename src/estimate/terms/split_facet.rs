//! A `where` that changes inside a boundary facet. The facet takes the condition of its midpoint all over.
//!
//! The bound is the wrongly assigned share of the facet, times a rough size of the condition's effect on the goal.

use super::Term;
use crate::estimate::slab::WeightedSlab;
use crate::fem::{Broken, CellValues, Integrator, Lagrange, Quality, largest, spread};
use crate::formula::{Site, Variable};
use crate::law::{BoundaryCondition, BoundaryLaw};
use crate::mesh::dot;
use crate::solve::{Facet, Residual};

pub struct SplitFacet;

impl Term for SplitFacet {
    fn cell_bound(&mut self, slab: &WeightedSlab, residual: &Residual) -> f64 {
        let mut bound = 0.0;
        for facet in slab.solved.handler.facets_of(residual.form.cell.cell) {
            for (row, &field) in residual.slab.group.fields.iter().enumerate() {
                bound += FieldOnFacet { slab, residual, row, field, facet }.bound();
            }
        }
        slab.solved.interval.length() * bound
    }
}

struct FieldOnFacet<'a> {
    slab: &'a WeightedSlab<'a>,
    residual: &'a Residual<'a>,
    row: usize,
    field: usize,
    facet: &'a Facet,
}

impl FieldOnFacet<'_> {
    fn bound(&self) -> f64 {
        let (handler, reaction) = (self.slab.solved.handler, self.slab.target.goal.reaction());
        let Some(reaction) = reaction.filter(|reaction| reaction.part.has_label(handler.label(self.facet)))
        else {
            return self.wrong_condition(0.0);
        };
        // The goal's own part of the boundary may end inside the facet too.
        let weight = (reaction.factor(self.field) * self.slab.dual.reaction_modes[0]).abs();
        let inside = handler.is_on(self.facet, &reaction.part);
        let miscounted = self.wrong_share(reaction.indicator.as_ref(), inside);
        let flux = handler
            .entry(self.field, self.facet)
            .filter(|_| miscounted > 0.0)
            .map_or(0.0, |entry| self.flux(&self.entries()[entry]));
        weight * miscounted * flux
            + self.wrong_condition(if inside || miscounted > 0.0 { weight } else { 0.0 })
    }

    fn entries(&self) -> &[BoundaryLaw] {
        &self.slab.model.law.fields[self.field].boundary
    }

    /// The share of the facet that lies on the other side of a condition's edge than it is taken to.
    fn wrong_share(&self, indicator: Option<&Integrator>, is_inside: bool) -> f64 {
        let dimension = self.slab.model.dimension();
        let Some(indicator) = indicator else { return 0.0 };
        let (cell, nodal) = (&self.residual.form.cell, &mut [0.0; 3][..dimension]);
        let vertices = &cell.simplex.facet_vertices(self.facet.index)[..dimension];
        if indicator
            .project(
                vertices,
                cell.placement(),
                Lagrange::get(dimension - 1, 1),
                nodal,
                &mut [Quality::default()],
            )
            .is_err()
        {
            return 0.0;
        }
        let share = (nodal.iter().sum::<f64>() / dimension as f64 - f64::from(is_inside)).abs();
        if share < 1e-9 { 0.0 } else { share }
    }

    /// The facet's flux counts in the goal with the weight `direct`, besides what it does to u.
    fn wrong_condition(&self, direct: f64) -> f64 {
        let (handler, data) = (self.slab.solved.handler, &self.slab.model.fields[self.field].boundary);
        let (label, chosen) = (handler.label(self.facet), handler.entry(self.field, self.facet));
        let candidates =
            || self.entries().iter().enumerate().filter(|(_, entry)| entry.part.has_label(label));
        let wrong_share: f64 = candidates()
            .take_while(|&(index, _)| chosen.is_none_or(|chosen| index <= chosen))
            .map(|(index, _)| self.wrong_share(data[index].indicator.as_ref(), chosen == Some(index)))
            .sum();
        if wrong_share == 0.0 {
            return 0.0;
        }
        wrong_share
            * candidates().map(|(_, entry)| self.influence(entry) + direct * self.flux(entry)).sum::<f64>()
    }

    /// Roughly, the change of the goal if the whole facet took this condition or lost it.
    fn influence(&self, entry: &BoundaryLaw) -> f64 {
        let dimension = self.slab.model.dimension();
        let (form, simplex) = (&self.residual.form, &self.residual.form.cell.simplex);
        let [solution, weight] = [self.slab.solution, self.slab.weights]
            .map(|fields| fields[self.field].component(self.facet.cell, 0));
        if entry.value().is_none() {
            return self.flux(entry) * largest(weight);
        }
        let Some(value) = self.at_midpoint(entry) else { return 0.0 };
        let steepness = |nodal: &[f64]| dot(&simplex.gradient(nodal), &simplex.gradient(nodal)).sqrt();
        let conduction = form.mean_diffusivity(self.row) * steepness(weight);
        let on_facet =
            (solution[..=dimension].iter().sum::<f64>() - solution[self.facet.index]) / dimension as f64;
        let mismatch = simplex.facet_measure(self.facet.index) * (value - on_facet).abs();
        mismatch * (conduction + form.mean_speed(self.row) * largest(weight))
            + simplex.volume * conduction * steepness(solution)
            + (value - on_facet).abs().max(self.gap_at_ends(entry)) * self.push_on_velocity()
    }

    /// How far the solution is from the entry's value at the facet's vertices. A profile that falls to zero at the
    /// edge of its part may agree with the wall's value at the midpoint.
    fn gap_at_ends(&self, entry: &BoundaryLaw) -> f64 {
        let (cell, dimension) = (&self.residual.form.cell, self.slab.model.dimension());
        let solution = self.slab.solution[self.field].component(self.facet.cell, 0);
        let gap = |vertex: usize| {
            let point = cell.position(&std::array::from_fn(|own| f64::from(own == vertex)));
            Some((entry.value()?.expr.value(&point, cell.site, 0.0) - solution[vertex]).abs())
        };
        let ends = (0..=dimension).filter(|&vertex| vertex != self.facet.index);
        ends.filter_map(gap).filter(|gap| gap.is_finite()).fold(0.0, f64::max)
    }

    /// ∫ |p| over the facet, roughly, if the field is a viscous flow's velocity. `fields` are primal or dual.
    fn pressure_force(&self, fields: &[&Broken]) -> f64 {
        let (law, mesh, Facet { cell, index, .. }) =
            (&self.slab.model.law, self.slab.solved.handler.mesh(), *self.facet);
        let Some(flow) = law.flow.as_ref().filter(|_| law.is_viscous(self.field)) else { return 0.0 };
        let ring = law.weight.value(&mesh.facet_midpoint(cell, index), 0.0, 0.0);
        ring * self.residual.form.cell.simplex.facet_measure(index)
            * largest(fields[flow.pressure].component(cell, 0))
    }

    /// What a unit of velocity on the facet does to the goal besides shearing: by the mass it feeds, and directly.
    fn push_on_velocity(&self) -> f64 {
        let moments = self.slab.dual_data.loads[self.field].moments.get(&self.facet.cell);
        let direct = moments.filter(|_| self.slab.model.law.is_viscous(self.field)).into_iter().flatten();
        self.pressure_force(self.slab.weights) + direct.map(|moment| moment.abs()).sum::<f64>()
    }

    /// Roughly, the size of the flux through the facet under this condition.
    fn flux(&self, entry: &BoundaryLaw) -> f64 {
        let (form, simplex) = (&self.residual.form, &self.residual.form.cell.simplex);
        let (measure, normal) =
            (simplex.facet_measure(self.facet.index), &simplex.gradients[self.facet.index]);
        if entry.value().is_none() {
            return measure * self.at_midpoint(entry).map_or(0.0, f64::abs);
        }
        // u changes over the cell's height, or else in a thinner layer, which takes up all that the flow brings.
        // The sum over the modes bounds that change at any time in the slab.
        let solution = self.slab.solution[self.field];
        let change: f64 =
            (0..solution.components).map(|mode| spread(solution.component(self.facet.cell, mode))).sum();
        measure
            * change
            * (form.mean_diffusivity(self.row) * dot(normal, normal).sqrt() + form.mean_speed(self.row))
            + self.pressure_force(self.slab.solution)
    }

    /// The entry's value or influx. It need not be a number beyond its own part of the boundary.
    fn at_midpoint(&self, entry: &BoundaryLaw) -> Option<f64> {
        let dimension = self.slab.model.dimension();
        let (BoundaryCondition::Value(formula) | BoundaryCondition::Influx(formula)) = &entry.condition;
        let (model, mesh) = (self.slab.model, self.slab.solved.handler.mesh());
        let mut facet = CellValues::new(mesh, &model.inside_rules);
        facet.move_to(mesh, self.facet.cell, Some(self.facet.index));
        let (site, point) = (
            Site { time: self.slab.solved.interval.time(0.5), ..facet.site },
            mesh.facet_midpoint(self.facet.cell, self.facet.index),
        );
        let midpoint =
            std::array::from_fn(|i| f64::from(i <= dimension && i != self.facet.index) / dimension as f64);
        let value = formula.expr.value_with(&|variable| match variable {
            Variable::Field(field, derivative) => facet.derivative_at(
                model.data,
                self.slab.solution[field].component(facet.cell, 0),
                derivative,
                &midpoint,
            ),
            _ => site.value(variable, &point, 0.0),
        });
        Some(value).filter(|value| value.is_finite())
    }
}
