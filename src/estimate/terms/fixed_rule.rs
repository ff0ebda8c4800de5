//! (f − f_h, z̄) + (u₀ − u₀ₕ, z(0)), for the data that the scheme saw under `quadrature: fixed`.

use super::Term;
use crate::Result;
use crate::estimate::slab::{SlabEstimate, WeightedSlab};
use crate::linalg::dense::add_scaled;
use crate::solve::Accuracy;

pub struct FixedRule;

impl Term for FixedRule {
    fn add(&mut self, slab: &WeightedSlab, SlabEstimate { indicators, .. }: &mut SlabEstimate) -> Result<()> {
        let (model, handler, interval) = (slab.model, slab.solved.handler, slab.solved.interval);
        let mut difference = vec![0.0; model.data.node_count()];
        let mut mean = |better: &[f64], worse: &[f64], tested: &[f64]| {
            difference.copy_from_slice(better);
            add_scaled(&mut difference, -1.0, worse);
            model.data.mean_product(&difference, tested)
        };
        for (field, in_space) in model.loads(handler, interval, Accuracy::InSpace)?.iter().enumerate() {
            let sources =
                [&slab.loads[field], in_space, &slab.true_loads[field]].map(|loads| loads.volume.as_ref());
            let initial = slab.initial.get(field).map(|initial| (initial, slab.weights[field].at(0.0)));
            for (cell, indicator) in indicators.space.iter_mut().enumerate() {
                let volume = handler.mesh().simplex(cell).volume;
                for mode in 0..model.scheme.stage_count() {
                    let [Some(used), Some(in_space), Some(in_both)] = sources else { break };
                    let [used, in_space, in_both, weight] = [used, in_space, in_both, slab.weights[field]]
                        .map(|modes| modes.component(cell, mode));
                    let measure = volume * interval.length() / (2 * mode + 1) as f64;
                    *indicator += measure * mean(in_space, used, weight);
                    indicators.time += measure * mean(in_both, in_space, weight);
                }
                if let Some((initial, weight)) = &initial {
                    *indicator += volume
                        * mean(initial.modes.cell(cell), slab.start[field].cell(cell), weight.cell(cell));
                }
            }
        }
        Ok(())
    }
}
