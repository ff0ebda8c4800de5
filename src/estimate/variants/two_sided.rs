//! `estimate: two-sided`: the same error from the dual's side, ρ(u_h)(z_h) + ρ*(z_h)(u − u_h).

use super::interpolated::lifted;
use crate::Result;
use crate::estimate::dual::DualSlab;
use crate::estimate::indicators::{Indicators, Weighting, weigh};
use crate::estimate::slab::WeightedSlab;
use crate::fem::Broken;
use crate::solve::Residual;

/// With a `discrete` dual, the enriched solution stands in for u. Otherwise the slab's own dual is the discrete one,
/// and u_h is lifted.
pub fn other_side(slab: &WeightedSlab, discrete: Option<&DualSlab>) -> Result<Indicators> {
    let (model, dual) = (slab.model, discrete.unwrap_or(slab.dual));
    let errors: Vec<Broken> =
        (0..model.field_count()).map(|field| primal_error(slab, field, discrete.is_some())).collect();
    let mut indicators = Indicators::zero(slab.solved.handler.cell_count());
    let at_interpolant =
        slab.weigh(&dual.modes.iter().collect::<Vec<_>>(), dual, &mut indicators, &mut |_| ())?;
    indicators.algebraic = if slab.target.goal.reaction().is_some() { 0.0 } else { at_interpolant };
    let (state, functions) = (dual.state(slab.dual_data), errors.iter().collect::<Vec<_>>());
    let weighting = Weighting {
        functions: &functions,
        loads: slab.dual_data.loads,
        leaks: &|_, _| false,
        released: Vec::new(),
    };
    for group in &model.groups {
        let mut residual =
            Residual::new(model, dual.problem(slab.dual_data, group, &state).with_strong_form())?;
        indicators.algebraic += weigh(&mut residual, &weighting, &mut indicators, &mut |_| ())?;
    }
    Ok(indicators)
}

/// u − u_h, but zero at the nodes with a boundary value, which has a term of its own.
fn primal_error(slab: &WeightedSlab, field: usize, from_enriched: bool) -> Broken {
    let (model, solved) = (slab.model, slab.solved);
    let space = solved.handler.space(field, model.data.degree);
    let better = match from_enriched {
        true => &solved.enriched[field],
        false => &lifted(
            model,
            solved.handler,
            field,
            &model.scheme,
            slab.start.get(field),
            &solved.solution.stages[field],
        ),
    };
    let mut error = Broken::from_continuous(space, better, model.data);
    error.blend(1.0, -1.0, slab.solution[field]);
    let mut free = vec![1.0; space.count];
    solved
        .handler
        .dirichlet(field, model.data.degree)
        .nodes
        .iter()
        .for_each(|&node| free[node as usize] = 0.0);
    for cell in 0..space.cell_count() {
        let values = error.cell_mut(cell).iter_mut().zip(space.cell(cell).iter().cycle());
        values.for_each(|(value, &node)| *value *= free[node as usize]);
    }
    error
}
