//! The next cycle's slabs on stretched cells: shapes from the solutions, sizes from the indicators.

mod form;
mod kept;
mod plan;
mod recovery;
#[cfg(test)]
mod tests;
mod windows;
mod wish;

use super::bisect::halved;
use super::marking::Aim;
use super::slab::Levels;
use super::{Slab, SlabMesh};
use crate::fem::Interval;
use crate::mesh::remesh::{Metric, grade, remesh};
use crate::mesh::{Grid, distance_squared, dot};
use crate::problem::{Compiled, Quantity};
use crate::transport::Model;
use crate::{Error, Result};
use plan::{Plan, Window};
use std::rc::Rc;

/// From one cell to the next, lengths may grow by this share of their value.
const GRADING: f64 = 1.0;

/// No edge is asked to be longer than this share of the domain's diagonal,
const LONGEST: f64 = 0.2;
/// or shorter than this share of its coordinates, where rounding would spoil the cell.
const SHORTEST: f64 = 1e-11;

/// The slabs that follow from those of a finished cycle, whose indicators must not all be zero. `progress` is
/// the share of the indicators that the cycle left over.
pub fn refine(
    problem: &Compiled<2>,
    model: &Model<2>,
    levels: &mut Levels<2>,
    slabs: &[Slab<2>],
    aim: Aim,
    progress: f64,
) -> Result<Vec<Slab<2>>> {
    let (method, is_norm) = (&model.method, matches!(problem.goal.quantity, Quantity::L2Error { .. }));
    // The indicators of the L² error behave like its square.
    let orders =
        [method.degree, method.time_degree].map(|degree| (2 * degree + 1 + usize::from(is_norm)) as f64);
    let aim = Aim { wanted: aim.wanted.map(|wanted| if is_norm { wanted * wanted } else { wanted }), ..aim };
    let mut windows = Vec::new();
    for slabs in windows::divide(slabs, orders[0]) {
        let level = levels.get(model, &slabs[0].mesh);
        // The dual solution of the L² error is driven by that error, so it shows the cells and not the problem.
        let wishes = wish::wishes(level.mesh(), &level.nodes(method.degree).space, slabs, !is_norm);
        windows.push(Window::new(slabs, wishes, orders[0]));
    }
    let plan = Plan::new(windows, orders, aim, progress);

    let mut next = Vec::new();
    for window in &plan.windows {
        let level = levels.get(model, &window.slabs[0].mesh);
        let mut metrics = metrics(model, &plan, window)?;
        grade(level.mesh(), &mut metrics, GRADING);
        let times = [window.slabs[0].interval.start, window.slabs[window.slabs.len() - 1].interval.end];
        let cells = plan.cell_count(window);
        let most_vertices = 10_000 + 10 * (cells as usize + metrics.len());
        let mesh = remesh(level.mesh(), &metrics, &kept::kept(problem, &level, times), most_vertices)?;
        let mesh = Rc::new(SlabMesh::Free(mesh, Grid::<2>::new_family()));
        if plan.joins_steps(window, cells) {
            let joined = |pair: &[Slab<2>]| Interval {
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

fn metrics(model: &Model<2>, plan: &Plan, window: &Window) -> Result<Vec<Metric>> {
    const MOST_ASPECT: f64 = 1e6;
    let [low, high] = &model.bounds;
    let longest = LONGEST * distance_squared(low, high).sqrt();
    let shortest = SHORTEST * dot(low, low).max(dot(high, high)).sqrt();
    let metric = |(vertex, wish): (usize, &wish::Wish)| {
        let ([short, long], axis) = wish.lengths(plan.factors(window, vertex));
        if short < shortest {
            return Err(Error::Failed("the cells asked for are as thin as rounding allows".into()));
        }
        Ok(Metric::from_lengths([short.min(longest), long.min(longest).min(MOST_ASPECT * short)], &axis))
    };
    window.wishes.iter().enumerate().map(metric).collect()
}
