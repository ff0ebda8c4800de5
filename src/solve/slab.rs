//! The primal, dual or enriched problem of one group of fields on one time slab.

use super::group::Kernels;
use super::{DofHandler, Group, Outflow, Stabilization};
use crate::fem::{Broken, Collocation, Interval, Numbering, combine};
use rustc_hash::FxHashMap;
use std::rc::Rc;

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Side {
    /// The law itself, tested with φ + δ b·∇φ.
    Primal,
    /// Its adjoint, tested with ψ − δ b·∇ψ: first dualised, then stabilised.
    Adjoint,
    /// The transpose of `Primal`: first stabilised, then dualised.
    Transposed,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Formulation {
    pub side: Side,
    pub stabilization: Stabilization,
    pub degree: usize,
    /// The value of `Variable::Smoothing`.
    pub smoothing: f64,
}

/// The right-hand side of one field on a slab, by Legendre modes in time.
#[derive(Default)]
pub struct Loads {
    /// A density, which is part of the cell's residual and so is stabilised.
    pub volume: Option<Broken>,
    /// By cell: the moments against the data's element of loads that are no density, such as those on facets.
    pub moments: FxHashMap<usize, Vec<f64>>,
    /// What the moments bring in through facets, by their numbers, in the mean over time.
    pub influxes: Vec<(usize, f64)>,
    /// For each cell, the estimated quadrature error of its total load; empty if there is none.
    pub errors: Vec<f32>,
}

/// The fields on one slab.
#[derive(Debug, Clone, Default)]
pub struct Solution {
    /// For each field, its nodal values at each stage, one stage after the other. The last is the slab's end.
    pub stages: Vec<Vec<f64>>,
    /// For each group, τ_K of shock capturing by [cell][field]; empty without it.
    pub crosswind: Vec<Vec<f32>>,
}

impl Solution {
    /// Repeats the one stage of a steady group for all the stages of a slab.
    pub fn hold(&mut self, group: &Group, stages: usize) {
        for &field in group.fields.iter().filter(|_| group.is_steady) {
            self.stages[field] = self.stages[field].repeat(stages);
        }
    }
}

/// Continuous fields at one time.
#[derive(Clone, Copy)]
pub struct Trace<'a> {
    pub handler: &'a DofHandler,
    pub degree: usize,
    /// For each field, a vector that ends with its nodal values.
    pub values: &'a [Vec<f64>],
}

impl<'a> Trace<'a> {
    pub fn field(&self, field: usize) -> &'a [f64] {
        let values = &self.values[field];
        &values[values.len() - self.handler.space(field, self.degree).count..]
    }
}

/// `start` and `loads` have an entry for every field of the law.
#[derive(Clone, Copy)]
pub struct SlabProblem<'a> {
    pub handler: &'a Rc<DofHandler>,
    pub group: &'a Group,
    pub form: Formulation,
    pub scheme: &'a Collocation,
    pub interval: Interval,
    /// What the march brings into the slab: the stored amounts, or the dual fields. Empty for a steady problem.
    pub start: &'a [Broken],
    pub loads: &'a [Loads],
    /// The modes of the primal fields, at which the law is linearised, and then those of any dual fields.
    pub state: &'a [&'a Broken],
    /// τ_K of shock capturing by [cell][field of the group], or empty.
    pub crosswind: &'a [f32],
    /// For a dual problem: the facets on which it drops its boundary value.
    pub outflow: Option<&'a Outflow>,
}

impl<'a> SlabProblem<'a> {
    pub fn is_steady(&self) -> bool {
        self.scheme.coupling.is_empty()
    }

    pub fn kernels(&self) -> &'a Kernels {
        if self.form.side == Side::Adjoint { &self.group.adjoint } else { &self.group.primal }
    }

    /// A transposed problem has no strong form. The adjoint has the same principal part, and stands in for it.
    pub fn with_strong_form(self) -> Self {
        let side = if self.form.side == Side::Transposed { Side::Adjoint } else { self.form.side };
        Self { form: Formulation { side, ..self.form }, ..self }
    }

    pub fn numbering(&self) -> Numbering<'a> {
        self.handler.numbering(&self.group.fields, self.form.degree)
    }

    /// Where the unknown at a place in the group stands in `state`.
    #[inline]
    pub fn state_index(&self, place: usize) -> usize {
        self.group.fields[place] + if self.form.side == Side::Primal { 0 } else { self.loads.len() }
    }

    /// The unknowns at which a value is imposed.
    pub fn fixed(&self) -> Vec<u32> {
        let (numbering, mut fixed) = (self.numbering(), Vec::new());
        for (place, &field) in self.group.fields.iter().enumerate() {
            let given = || &self.handler.dirichlet(field, self.form.degree).nodes;
            let nodes = self.outflow.map_or_else(given, |outflow| &outflow.fixed[place]);
            fixed.extend(nodes.iter().map(|node| node + numbering.range(place).start as u32));
        }
        fixed
    }

    /// Writes a stage's moments of the loads on a cell that are no density, if it has any.
    #[inline]
    pub fn load_moments(&self, field: usize, cell: usize, stage: usize, moments: &mut [f64]) -> bool {
        let Some(modes) = self.loads[field].moments.get(&cell) else { return false };
        let tested = self.scheme.tested(stage);
        combine(moments, &tested[..tested.len().min(modes.len() / moments.len())], modes);
        true
    }
}
