//! What the estimate of one slab is made from, and what it comes to.

use super::dual::{DualData, DualSlab};
use super::indicators::{Indicators, Weighting, weigh};
use crate::Result;
use crate::fem::{Broken, Interval, Projection};
use crate::goal::{Linearised, Target};
use crate::solve::{DofHandler, Facet, Group, Loads, Model, Outflow, Residual, SlabProblem, Solution, Trace};
use std::rc::Rc;

/// The primal solution on one slab.
pub struct SolvedSlab<'a> {
    pub handler: &'a Rc<DofHandler>,
    pub interval: Interval,
    pub solution: &'a Solution,
    /// The end of the slab before.
    pub before: Option<Trace<'a>>,
    /// For each field, the modes of the enriched solution; empty if it is not needed.
    pub enriched: &'a [Vec<f64>],
    /// Whether no later slab has a share in the goal.
    pub is_last: bool,
}

impl SolvedSlab<'_> {
    /// The modes of u_H in the data's element.
    pub fn enriched_modes(&self, model: &Model) -> Vec<Broken> {
        let raised = |(field, modes): (usize, &Vec<f64>)| {
            Broken::from_continuous(self.handler.space(field, model.data.degree), modes, model.data)
        };
        self.enriched.iter().enumerate().map(raised).collect()
    }
}

/// A slab with its dual solution. All lists have an entry for each field.
pub struct WeightedSlab<'a> {
    pub model: &'a Model,
    pub target: &'a Target,
    pub solved: &'a SolvedSlab<'a>,
    /// The modes of u_h.
    pub solution: &'a [&'a Broken],
    /// The start and the loads as the scheme saw them.
    pub start: &'a [Broken],
    pub loads: &'a [Loads],
    /// The loads integrated accurately.
    pub true_loads: &'a [Loads],
    /// The accurate initial data; empty after the first slab.
    pub initial: &'a [Projection],
    /// The goal, if the slab has a share in it.
    pub goal: Option<&'a Linearised>,
    pub dual_data: &'a DualData<'a>,
    pub dual: &'a DualSlab,
    /// The modes of z, or of what stands in for it.
    pub weights: &'a [&'a Broken],
}

impl<'a> WeightedSlab<'a> {
    /// The problem that a group's u_h solves.
    pub fn primal(&self, group: &'a Group) -> SlabProblem<'a> {
        SlabProblem {
            handler: self.solved.handler,
            group,
            form: self.model.primal_form(),
            scheme: &self.model.scheme,
            interval: self.solved.interval,
            start: self.start,
            loads: self.loads,
            state: self.solution,
            crosswind: &self.solved.solution.crosswind[group.number],
            outflow: None,
        }
    }

    /// Adds ρ(u_h)(weights) of every group to the indicators, as [`weigh`] does.
    pub fn weigh(
        &self,
        weights: &[&Broken],
        dual: &DualSlab,
        indicators: &mut Indicators,
        observe: &mut dyn FnMut(&Residual),
    ) -> Result<f64> {
        let (handler, reaction) = (self.solved.handler, self.target.goal.reaction());
        let leaks = |field: usize, facet: &Facet| {
            handler.has_value(field, facet)
                && !reaction.is_some_and(|reaction| reaction.covers(handler, field, facet))
        };
        let of_group = |(group, outflow): (&'a Group, &Option<Outflow>)| {
            let released = |own| {
                outflow
                    .as_ref()
                    .map_or(Vec::new(), |outflow| outflow.released(handler, own, self.model.method.degree))
            };
            let released = group.fields.iter().copied().enumerate().map(released).collect();
            let weighting = Weighting { functions: weights, loads: self.true_loads, leaks: &leaks, released };
            weigh(&mut Residual::new(self.model, self.primal(group))?, &weighting, indicators, observe)
        };
        self.model.groups.iter().zip(&dual.outflows).map(of_group).sum()
    }
}

/// A slab's share of the goal's sum and of its error.
#[derive(Default)]
pub struct SlabEstimate {
    pub value: f64,
    /// The value without cancellation.
    pub size: f64,
    pub indicators: Indicators,
    /// For each cell, a bound on errors of unknown sign that the indicators miss.
    pub bounds: Vec<f64>,
    /// More such bounds, which wait for a factor from the end of the sweep.
    pub deferred: Vec<Deferred>,
    /// The indicators that steer the mesh instead, under `refine: residual`.
    pub steering: Option<Indicators>,
    /// For each field, the dual solution's mean over the slab at the primal nodes.
    pub dual: Vec<Vec<f32>>,
    /// ‖u − u_h‖ of the first field at the end time, for the last slab of a problem with a known solution.
    pub end_error: Option<f64>,
}

/// Bounds by what has to be refined to lessen them.
#[derive(Debug, Default)]
pub struct Deferred {
    pub cells: Vec<f64>,
    pub step: f64,
}
