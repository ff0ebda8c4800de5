//! The error of boundary values that the mesh and the time steps cannot represent.
//!
//! It is the dual residual applied to a lifting of g − g_h. That is the dual's boundary flux in variational form,
//! which needs no resolved dual boundary layer.

use super::Indicators;
use crate::Result;
use crate::fem::Broken;
use crate::fem::Lagrange;
use crate::transport::{Kind, Model, Residual};

/// g − g_h at the boundary nodes of the data's space, by [mode][node].
struct Gap {
    /// Against the data's interpolant in time.
    in_space: Vec<f64>,
    /// Between the data and that interpolant.
    in_time: Vec<f64>,
    /// For each node, the measure of the facets around it.
    measures: Vec<f64>,
}

pub fn add_boundary_error<const D: usize>(
    model: &Model<D>,
    dual: &mut Residual<D>,
    solution: &Broken,
    indicators: &mut Indicators,
) -> Result<()> {
    let mut values = model
        .boundary
        .iter()
        .filter_map(|entry| if let Kind::Value { constant } = entry.kind { Some(constant) } else { None });
    let first = values.next();
    if first.is_none_or(|first| first.is_some() && values.all(|other| other == first)) {
        return Ok(());
    }
    let (level, gap) = (dual.slab.level, gap(model, dual, solution)?);
    let space = &level.nodes(model.data.degree).space;
    let modes = dual.slab.scheme.stage_count().min(model.modes());
    let at = |node: u32| (0..modes).map(move |mode| (mode, mode * space.count + node as usize));
    let matters = |&node: &u32| {
        gap.measures[node as usize] > 0.0
            && at(node).any(|(_, i)| gap.in_space[i] != 0.0 || gap.in_time[i] != 0.0)
    };
    let mut terms = vec![0.0; space.count];
    for cell in (0..level.cell_count()).filter(|&cell| space.cell(cell).iter().any(matters)) {
        dual.evaluate(cell, &level.mesh().simplex(cell))?;
        for (local, &node) in space.cell(cell).iter().enumerate() {
            for (mode, index) in at(node) {
                let moment = mode * model.data.node_count() + local;
                let reaction = dual.galerkin[moment] + dual.stabilisation[moment];
                terms[node as usize] += reaction * gap.in_space[index];
                indicators.time += reaction * gap.in_time[index];
            }
        }
    }
    for facet in level.facets.iter().filter(|facet| level.has_value(facet)) {
        let measure = level.mesh().simplex(facet.cell).facet_measure(facet.index);
        for node in space.on_facet(facet.cell, facet.index) {
            indicators.space[facet.cell] += terms[node as usize] * measure / gap.measures[node as usize];
        }
    }
    Ok(())
}

/// g is projected onto each facet, and averaged where facets meet. That keeps its integral, however rough it is.
fn gap<const D: usize>(model: &Model<D>, dual: &Residual<D>, solution: &Broken) -> Result<Gap> {
    let (level, interval) = (dual.slab.level, dual.slab.interval);
    let (space, element) = (&level.nodes(model.data.degree).space, Lagrange::get(D - 1, model.data.degree));
    let (modes, size) = (model.modes(), element.node_count());
    let on_facet: Vec<Vec<usize>> = (0..=D).map(|facet| model.data.facet_nodes(facet)).collect();
    let zero = vec![0.0; modes * space.count];
    let mut gap = Gap { in_space: zero.clone(), in_time: zero, measures: vec![0.0; space.count] };
    let (mut interpolated, mut projected) = (vec![0.0; modes * size], vec![0.0; modes * size]);
    for (entry, boundary) in model.boundary.iter().enumerate().filter(|(_, boundary)| boundary.is_value()) {
        let interpolating = boundary.datum.interpolating_plan(interval, &model.scheme)?;
        let projecting = boundary.datum.plan(interval, modes, Some(&model.bounds))?;
        for facet in level.facets.iter().filter(|facet| facet.entry == Some(entry)) {
            let simplex = level.mesh().simplex(facet.cell);
            let (vertices, measure) =
                (&simplex.facet_vertices(facet.index)[..D], simplex.facet_measure(facet.index));
            boundary.datum.project_simplex(vertices, element, &interpolating, &mut interpolated)?;
            if !model.is_steady() {
                boundary.datum.project_simplex(vertices, element, &projecting, &mut projected)?;
            }
            for (index, &local) in on_facet[facet.index].iter().enumerate() {
                let node = space.cell(facet.cell)[local] as usize;
                gap.measures[node] += measure;
                for mode in 0..modes {
                    let imposed = if mode < solution.components {
                        solution.component(facet.cell, mode)[local]
                    } else {
                        0.0
                    };
                    let (data, place) = (mode * size + index, mode * space.count + node);
                    gap.in_space[place] += measure * (interpolated[data] - imposed);
                    gap.in_time[place] += if model.is_steady() {
                        0.0
                    } else {
                        measure * (projected[data] - interpolated[data])
                    };
                }
            }
        }
    }
    for sums in [&mut gap.in_space, &mut gap.in_time] {
        sums.iter_mut()
            .zip(gap.measures.iter().cycle())
            .filter(|(_, measure)| **measure > 0.0)
            .for_each(|(sum, measure)| *sum /= measure);
    }
    Ok(gap)
}
