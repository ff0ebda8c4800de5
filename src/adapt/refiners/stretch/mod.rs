//! The next cycle's slabs on stretched cells: shapes from the solutions, sizes from the indicators.

mod constraints;
mod homogeneous;
mod plan;
mod recovery;
#[cfg(test)]
mod tests;
mod vertex_model;
mod windows;

use super::bisection::halved;
use super::interface::{Aim, Refiner};
use crate::Result;
use crate::adapt::slab::{Handlers, Slab, SlabMesh};
use crate::adapt::task::Task;
use crate::adapt::timeline::Timeline;
use crate::error::Halt;
use crate::fem::Interval;
use crate::mesh::remesh::{Metric, grade, remesh};
use crate::mesh::{Grid, distance_squared, dot, padded};
use crate::solve::Model;
use constraints::Discontinuities;
use plan::{Plan, Window};
use std::rc::Rc;
use vertex_model::{VertexModel, vertex_models};

/// From one cell to the next, lengths may grow by this share of their value.
const GRADING: f64 = 1.0;

/// No edge is asked to be longer than this share of the domain's diagonal,
const LONGEST: f64 = 0.2;
/// or shorter than this share of its coordinates, where rounding would spoil the cell.
const SHORTEST: f64 = 1e-11;

pub struct Stretcher(Discontinuities);

impl Stretcher {
    pub fn new(task: &Task) -> Self {
        Self(Discontinuities::new(task))
    }
}

impl Refiner for Stretcher {
    fn refine(
        &mut self,
        model: &Model,
        aim: Option<Aim>,
        timeline: &mut Timeline,
        first: usize,
    ) -> Result<usize> {
        let Some(aim) = aim.filter(|aim| !aim.is_noise) else { return Ok(first) };
        timeline.slabs = next_slabs(&self.0, model, &mut timeline.handlers, &timeline.finished, aim)?;
        Ok(timeline.finished.len())
    }
}

fn next_slabs(
    jumps: &Discontinuities,
    model: &Model,
    handlers: &mut Handlers,
    slabs: &[Slab],
    aim: Aim,
) -> Result<Vec<Slab>> {
    let (method, is_norm) = (&model.method, aim.goal_is_error);
    let orders =
        [method.degree, method.time_degree].map(|degree| (2 * degree + 1 + usize::from(is_norm)) as f64);
    let aim = Aim { wanted: aim.wanted.map(|wanted| if is_norm { wanted * wanted } else { wanted }), ..aim };
    let mut windows = Vec::new();
    for slabs in windows::divide(slabs, orders[0]) {
        model.budget.check(0)?;
        let handler = handlers.get(model, &slabs[0].mesh);
        let vertices = vertex_models(handler.mesh(), handler.space(0, method.degree), slabs, !is_norm);
        windows.push(Window::new(slabs, vertices, orders[0]));
    }
    let plan = Plan::new(windows, orders, aim);

    let mut next = Vec::new();
    for window in &plan.windows {
        model.budget.check(0)?;
        let handler = handlers.get(model, &window.slabs[0].mesh);
        let mut metrics = metrics(model, &plan, window)?;
        grade(handler.mesh(), &mut metrics, GRADING);
        let times = [window.slabs[0].interval.start, window.slabs[window.slabs.len() - 1].interval.end];
        let cells = plan.cell_count(window);
        let most_vertices = 10_000 + 10 * (cells as usize + metrics.len());
        let mesh = remesh(handler.mesh(), &metrics, &jumps.constraints(&handler, times), most_vertices)?;
        let mesh = Rc::new(SlabMesh::Free(mesh, Grid::new_family()));
        if plan.joins_steps(window, cells) {
            let joined = |pair: &[Slab]| Interval {
                start: pair[0].interval.start,
                end: pair[pair.len() - 1].interval.end,
            };
            next.extend(window.slabs.chunks(2).map(|pair| Slab::new(joined(pair), mesh.clone())));
            continue;
        }
        for slab in window.slabs {
            let halvings = if model.is_steady() { 0 } else { plan.halvings(slab, cells) };
            next.extend(
                halved(slab.interval, halvings).into_iter().map(|step| Slab::new(step, mesh.clone())),
            );
        }
    }
    Ok(next)
}

fn metrics(model: &Model, plan: &Plan, window: &Window) -> Result<Vec<Metric>> {
    const MOST_ASPECT: f64 = 1e6;
    let [low, high] = &model.bounds.each_ref().map(|corner| padded(corner));
    let longest = LONGEST * distance_squared(low, high).sqrt();
    let shortest = SHORTEST * dot(low, low).max(dot(high, high)).sqrt();
    let metric = |(vertex, local): (usize, &VertexModel)| {
        let ([short, long], axis) = local.lengths(plan.factors(window, vertex));
        if short < shortest {
            return Err(Halt::Remeshing("the cells asked for are as thin as rounding allows").into());
        }
        Ok(Metric::from_lengths([short.min(longest), long.min(longest).min(MOST_ASPECT * short)], &axis))
    };
    window.vertices.iter().enumerate().map(metric).collect()
}
