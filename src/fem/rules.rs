//! The choice of a quadrature rule for each cell or facet, with the elements tabulated at its points.

use super::{Integrator, Lagrange, MAX_DEGREE, Placement, Rule, Table};
use crate::mesh::Point;
use std::cell::OnceCell;
use std::rc::Rc;

/// A chart makes every integrand a rational function, which takes this many degrees more.
const CURVED_EXACTNESS: usize = 4;

/// The elements of every degree at the points of one rule, which are in the coordinates of the cell.
pub struct Tabulation {
    pub rule: Rc<Rule>,
    /// Whether the rule was fitted to formulas that are rough on the cell.
    pub composite: bool,
    dimension: usize,
    by_degree: [OnceCell<Box<Table>>; MAX_DEGREE],
}

impl Tabulation {
    pub fn new(dimension: usize, rule: Rule, composite: bool) -> Rc<Self> {
        Rc::new(Self { rule: Rc::new(rule), composite, dimension, by_degree: Default::default() })
    }

    #[inline]
    pub fn of(&self, degree: usize) -> &Table {
        self.by_degree[degree - 1].get_or_init(|| self.tabulate(degree))
    }

    fn tabulate(&self, degree: usize) -> Box<Table> {
        Box::new(Table::new(Lagrange::get(self.dimension, degree), self.rule.clone()))
    }
}

/// A standard rule of some exactness, or a composite one where certain formulas have sharp features.
pub struct Rules {
    dimension: usize,
    exactness: usize,
    features: Option<Rc<Integrator>>,
    /// How far the points of a facet are moved into the cell, as a share of its height.
    inset: f64,
    /// For the cell, and then for each of its facets; straight ones first, then curved ones.
    standard: [[OnceCell<Rc<Tabulation>>; 5]; 2],
}

impl Rules {
    pub fn new(dimension: usize, exactness: usize, features: Option<Rc<Integrator>>) -> Self {
        let features =
            features.filter(|own| own.program().formulas().iter().any(|own| own.expr.varies_in_space()));
        Self { dimension, exactness, features, inset: 0.0, standard: Default::default() }
    }

    /// Rules whose points on a facet lie just inside, since a coefficient may jump or be singular on the facet itself.
    pub fn just_inside(dimension: usize, exactness: usize) -> Self {
        Self { inset: 1e-9, ..Self::new(dimension, exactness, None) }
    }

    /// The tables for the cell or the facet that `vertices` span.
    #[inline]
    pub fn choose(&self, vertices: &[Point], facet: Option<usize>, placement: Placement) -> Rc<Tabulation> {
        let is_curved = placement.chart.is_some();
        match self
            .features
            .as_ref()
            .and_then(|own| own.composite_rule(vertices, placement, self.exactness(is_curved)))
        {
            Some(rule) => self.tabulate(&rule, facet, true),
            None => self.standard(facet, is_curved).clone(),
        }
    }

    fn exactness(&self, is_curved: bool) -> usize {
        self.exactness + if is_curved { CURVED_EXACTNESS } else { 0 }
    }

    pub fn standard(&self, facet: Option<usize>, is_curved: bool) -> &Rc<Tabulation> {
        let rule = || Rule::get(self.dimension - usize::from(facet.is_some()), self.exactness(is_curved));
        self.standard[usize::from(is_curved)][facet.map_or(0, |facet| facet + 1)]
            .get_or_init(|| self.tabulate(rule(), facet, false))
    }

    fn tabulate(&self, rule: &Rule, facet: Option<usize>, composite: bool) -> Rc<Tabulation> {
        let Some(facet) = facet else { return Tabulation::new(self.dimension, rule.clone(), composite) };
        let mut rule = rule.on_facet(facet);
        for at in &mut rule.points {
            *at = at.map(|share| (1.0 - self.inset) * share);
            at[facet] = self.inset;
        }
        Tabulation::new(self.dimension, rule, composite)
    }
}
