//! The choice of a quadrature rule for each cell or facet, with the elements tabulated at its points.

use super::{Integrator, Lagrange, MAX_DEGREE, Rule, Table};
use crate::formula::Site;
use crate::mesh::Point;
use std::cell::OnceCell;
use std::rc::Rc;

/// The elements of every degree at the points of one rule, which are in the coordinates of the cell.
pub struct Tables {
    pub rule: Rc<Rule>,
    /// Whether the rule was fitted to formulas that are rough on the cell.
    pub composite: bool,
    dimension: usize,
    by_degree: [OnceCell<Box<Table>>; MAX_DEGREE],
}

impl Tables {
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
    /// For the cell, and then for each of its facets.
    standard: [OnceCell<Rc<Tables>>; 5],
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
    pub fn choose<const D: usize>(
        &self,
        vertices: &[Point<D>],
        facet: Option<usize>,
        site: Site,
    ) -> Rc<Tables> {
        match self.features.as_ref().and_then(|own| own.composite_rule(vertices, site, self.exactness)) {
            Some(rule) => self.tabulate(&rule, facet, true),
            None => self.standard(facet).clone(),
        }
    }

    pub fn standard(&self, facet: Option<usize>) -> &Rc<Tables> {
        let rule = || Rule::get(self.dimension - usize::from(facet.is_some()), self.exactness);
        self.standard[facet.map_or(0, |facet| facet + 1)].get_or_init(|| self.tabulate(rule(), facet, false))
    }

    fn tabulate(&self, rule: &Rule, facet: Option<usize>, composite: bool) -> Rc<Tables> {
        let Some(facet) = facet else { return Tables::new(self.dimension, rule.clone(), composite) };
        let mut rule = rule.on_facet(facet);
        for at in &mut rule.points {
            *at = at.map(|share| (1.0 - self.inset) * share);
            at[facet] = self.inset;
        }
        Tables::new(self.dimension, rule, composite)
    }
}
