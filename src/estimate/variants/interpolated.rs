//! `weights: interpolated`: a solution in the primal's space, lifted by one degree in space and in time.

use crate::estimate::dual::DualSlab;
use crate::fem::{Broken, Collocation, average, lift};
use crate::goal::Target;
use crate::solve::{DofHandler, Model};

/// The weight on the boundary of a reaction defines the goal, so lifting must not change it.
pub fn weights(model: &Model, target: &Target, handler: &DofHandler, dual: &DualSlab) -> Vec<Broken> {
    let of_field = |field: usize| {
        let mut modes =
            lifted(model, handler, field, &dual.scheme, dual.start.get(field), &dual.solution.stages[field]);
        let space = handler.space(field, model.data.degree);
        if let Some(reaction) = target.goal.reaction() {
            let nodes = reaction.nodes(handler, field, model.data.degree);
            for (mode, value) in modes.chunks_exact_mut(space.count).zip(dual.reaction_modes) {
                nodes.iter().for_each(|&node| mode[node as usize] = reaction.factor(field) * value);
            }
        }
        Broken::from_continuous(space, &modes, model.data)
    };
    (0..model.field_count()).map(of_field).collect()
}

/// The modes of a field in the dual's space.
pub fn lifted(
    model: &Model,
    handler: &DofHandler,
    field: usize,
    scheme: &Collocation,
    start: Option<&Broken>,
    stages: &[f64],
) -> Vec<f64> {
    let [low, high] = [model.method.degree, model.data.degree].map(|degree| handler.space(field, degree));
    let modes =
        start.map_or_else(|| stages.to_vec(), |start| scheme.modes_with_start(&average(low, start), stages));
    lift(handler.mesh(), low, &modes, high, &handler.dirichlet(field, model.data.degree).nodes)
}
