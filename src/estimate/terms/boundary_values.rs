//! The error of boundary values that the mesh and the time steps cannot represent.
//!
//! It is the dual residual applied to a lifting of g − g_h. That is the dual's boundary flux in variational form,
//! which needs no resolved dual boundary layer.

use super::Term;
use crate::Result;
use crate::estimate::indicators::Indicators;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::fem::{CellValues, Lagrange};
use crate::law::Field;
use crate::solve::Residual;

pub struct BoundaryValues;

/// g − g_h at the boundary nodes of the data's space, by [mode][node].
struct Gap {
    /// Against the data's interpolant in time.
    in_space: Vec<f64>,
    /// Between the data and that interpolant.
    in_time: Vec<f64>,
    /// For each node, the measure of the facets around it.
    measures: Vec<f64>,
}

impl Term for BoundaryValues {
    fn add(&mut self, slab: &WeightedSlab, estimate: &mut SlabEstimate) -> Result<()> {
        for group in &slab.model.groups {
            for (place, &field) in group
                .fields
                .iter()
                .enumerate()
                .filter(|pair| !is_held_exactly(&slab.model.law.fields[*pair.1]))
            {
                let state = slab.dual.state(slab.dual_data);
                let mut dual = Residual::new(
                    slab.model,
                    slab.dual.problem(slab.dual_data, group, &state).with_strong_form(),
                )?;
                add_field(&mut dual, place, &gap(slab, field)?, &mut estimate.indicators)?;
            }
        }
        Ok(())
    }
}

/// Whether all boundary values of a field are one and the same number.
fn is_held_exactly(field: &Field) -> bool {
    let mut values = field.boundary.iter().filter_map(|entry| Some(entry.value()?.expr.as_constant()));
    values.next().is_none_or(|first| first.is_some() && values.all(|other| other == first))
}

fn add_field(dual: &mut Residual, place: usize, gap: &Gap, indicators: &mut Indicators) -> Result<()> {
    let (model, handler, field) = (dual.form.model, dual.slab.handler, dual.slab.group.fields[place]);
    let (space, modes) =
        (handler.space_of_degree(model.data.degree), dual.slab.scheme.stage_count().min(model.modes()));
    let at = |node: u32| (0..modes).map(move |mode| (mode, mode * space.count + node as usize));
    let matters = |&node: &u32| {
        gap.measures[node as usize] > 0.0
            && at(node).any(|(_, i)| gap.in_space[i] != 0.0 || gap.in_time[i] != 0.0)
    };
    let mut terms = vec![0.0; space.count];
    for cell in (0..handler.cell_count()).filter(|&cell| space.cell(cell).iter().any(matters)) {
        dual.evaluate(cell)?;
        for (local, &node) in space.cell(cell).iter().enumerate() {
            for (mode, index) in at(node) {
                let moment = mode * model.data.node_count() + local;
                let reaction = dual.rows[place].galerkin[moment] + dual.rows[place].stabilisation[moment];
                terms[node as usize] += reaction * gap.in_space[index];
                indicators.time += reaction * gap.in_time[index];
            }
        }
    }
    if model.law.is_flow(field) {
        indicators.flow += terms.iter().sum::<f64>();
    }
    for facet in handler.facets.iter().filter(|facet| handler.has_value(field, facet)) {
        let measure = handler.mesh().simplex(facet.cell).facet_measure(facet.index);
        for node in space.on_facet(facet.cell, facet.index) {
            indicators.space[facet.cell] += terms[node as usize] * measure / gap.measures[node as usize];
        }
    }
    Ok(())
}

/// g is projected onto each facet, and averaged where facets meet. That keeps its integral, however rough it is.
fn gap(slab: &WeightedSlab, field: usize) -> Result<Gap> {
    let (model, handler, interval, solution) =
        (slab.model, slab.solved.handler, slab.solved.interval, slab.solution[field]);
    let (space, element) =
        (handler.space_of_degree(model.data.degree), Lagrange::get(model.dimension() - 1, model.data.degree));
    let (modes, size) = (model.modes(), element.node_count());
    let on_facet: Vec<Vec<usize>> =
        (0..=model.dimension()).map(|facet| model.data.facet_nodes(facet)).collect();
    let zero = vec![0.0; modes * space.count];
    let mut gap = Gap { in_space: zero.clone(), in_time: zero, measures: vec![0.0; space.count] };
    let (mut interpolated, mut projected) = (vec![0.0; modes * size], vec![0.0; modes * size]);
    // For a viscous flow, each facet with the mean of its own gap.
    let mut means = Vec::new();
    let mut values = CellValues::new(handler.mesh(), &model.inside_rules);
    for (entry, _) in
        model.law.fields[field].boundary.iter().enumerate().filter(|(_, law)| law.value().is_some())
    {
        let datum = &model.fields[field].boundary[entry].datum;
        let (interpolating, projecting) = (
            datum.interpolating_plan(interval, &model.scheme)?,
            datum.plan(interval, modes, Some(&model.bounds))?,
        );
        for facet in handler.facets_with(field, entry) {
            values.move_to(handler.mesh(), facet.cell, Some(facet.index));
            datum.project_facet(&values, element, &interpolating, &mut interpolated)?;
            if model.is_steady() {
                projected.copy_from_slice(&interpolated);
            } else {
                datum.project_facet(&values, element, &projecting, &mut projected)?;
                match_end_values(&mut projected, &interpolated, size);
            }
            for (index, &local) in on_facet[facet.index].iter().enumerate() {
                let node = space.cell(facet.cell)[local] as usize;
                gap.measures[node] += values.measure;
                for mode in 0..modes {
                    let imposed = if mode < solution.components {
                        solution.component(facet.cell, mode)[local]
                    } else {
                        0.0
                    };
                    let (data, place) = (mode * size + index, mode * space.count + node);
                    gap.in_space[place] += values.measure * (interpolated[data] - imposed);
                    gap.in_time[place] += values.measure * (projected[data] - interpolated[data]);
                }
            }
            if model.law.is_viscous(field) {
                let imposed = solution.component(facet.cell, 0);
                on_facet[facet.index]
                    .iter()
                    .zip(&mut interpolated)
                    .for_each(|(&local, own)| *own -= imposed[local]);
                means.push((facet, element.mean(&interpolated[..size])));
            }
        }
    }
    for sums in [&mut gap.in_space, &mut gap.in_time] {
        let on_boundary =
            sums.iter_mut().zip(gap.measures.iter().cycle()).filter(|(_, measure)| **measure > 0.0);
        on_boundary.for_each(|(sum, measure)| *sum /= measure);
    }
    // Where a moving side meets a wall, averaging moves fluid from one to the other, which have different normals.
    // So the inner nodes of each facet restore its mean.
    let inner: Vec<f64> = (0..size).map(|index| f64::from(index >= model.dimension())).collect();
    for (facet, mean) in means {
        let nodes = || on_facet[facet.index].iter().map(|&local| space.cell(facet.cell)[local] as usize);
        let averaged: Vec<f64> = nodes().map(|node| gap.in_space[node]).collect();
        let lack = (mean - element.mean(&averaged)) / element.mean(&inner);
        nodes().zip(&inner).for_each(|(node, share)| gap.in_space[node] += share * lack);
    }
    Ok(gap)
}

/// Changes the top mode so that the function ends at the values of `exact_at_end`. The dual's residual weighs the end
/// of a step by itself, and a flux at the end time has its leading error there.
fn match_end_values(modes: &mut [f64], exact_at_end: &[f64], size: usize) {
    let top = modes.len() - size;
    for node in 0..size {
        let at_end = |modes: &[f64]| modes[node..].iter().step_by(size).sum::<f64>();
        modes[top + node] += at_end(exact_at_end) - at_end(modes);
    }
}
