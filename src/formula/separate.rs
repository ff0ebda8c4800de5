//! Splits a formula into products of a function of time and a function of space, so that the costly integrals
//! over space are taken once and not in every time step.

use super::enclosure::Enclosure;
use super::graph::Graph;
use super::operation::{Binary, Id, Node, Unary};
use super::ranges::{enclose, region_at};
use super::{Expr, Variable};

/// With more terms, storing them costs more than it saves.
const MAX_TERMS: usize = 8;

/// Larger formulas are left whole, since splitting multiplies their size.
const MAX_NODES: usize = 20_000;

/// Σ a(t) g(x) + rest(x, t)
#[derive(Debug, Clone)]
pub struct Separated {
    /// The pairs (a, g); a = 1 for a steady part.
    pub terms: Vec<(Expr, Expr)>,
    pub rest: Expr,
}

/// The same on nodes. No two terms have the same a, and no a has a constant factor.
#[derive(Clone)]
struct Sum {
    terms: Vec<(Id, Id)>,
    rest: Id,
}

impl Expr {
    pub fn separate_time(&self) -> Separated {
        let mut graph = Graph::default();
        let root = graph.import(self);
        let (zero, one) = (graph.constant(0.0), graph.constant(1.0));
        let mut splitter = Splitter { graph, zero, one, sums: Vec::new() };
        for id in 0..=root {
            let sum = splitter.split(id).filter(|sum| sum.terms.len() <= MAX_TERMS);
            splitter.sums.push(sum.unwrap_or(Sum { terms: Vec::new(), rest: id }));
        }
        let (graph, sum) = (&splitter.graph, &splitter.sums[root]);
        let terms = sum.terms.iter().map(|&(a, g)| (graph.export(a), graph.export(g))).collect();
        Separated { terms, rest: graph.export(sum.rest) }
    }
}

struct Splitter {
    graph: Graph,
    zero: Id,
    one: Id,
    sums: Vec<Sum>,
}

impl Splitter {
    fn sum(&mut self, terms: &[(Id, Id)], rest: Id) -> Sum {
        let mut merged: Vec<(Id, Id)> = Vec::new();
        for &(a, g) in terms {
            let (factor, a) = self.graph.as_constant(a).map_or(self.graph.split_factor(a), |a| (a, self.one));
            let g = self.graph.scale(factor, g);
            match merged.iter_mut().find(|term| term.0 == a) {
                Some(term) => term.1 = self.graph.add(term.1, g),
                None => merged.push((a, g)),
            }
        }
        merged.retain(|&(_, g)| g != self.zero);
        Sum { terms: merged, rest }
    }

    /// The terms of a node that splits completely.
    fn terms(&self, id: Id) -> Option<Vec<(Id, Id)>> {
        (self.sums[id].rest == self.zero).then(|| self.sums[id].terms.clone())
    }

    fn split(&mut self, id: Id) -> Option<Sum> {
        let dependence = self.graph.dependence[id];
        let (terms, rest) = match self.graph.nodes[id] {
            _ if dependence.on_fields() => return None,
            _ if !dependence.on(Variable::Time) => (vec![(self.one, id)], self.zero),
            _ if !dependence.on_place() => (vec![(id, self.one)], self.zero),
            _ if self.graph.nodes.len() > MAX_NODES => return None,
            Node::Binary(operation @ (Binary::Add | Binary::Subtract), a, b) => {
                let (mut terms, other) = (self.sums[a].terms.clone(), self.sums[b].terms.clone());
                terms.extend(other.into_iter().map(|(a, g)| (a, self.graph.binary(operation, self.zero, g))));
                (terms, self.graph.binary(operation, self.sums[a].rest, self.sums[b].rest))
            }
            Node::Binary(operation @ (Binary::Multiply | Binary::Chain), a, b) => {
                match self.graph.as_constant(a) {
                    Some(factor) => {
                        let Sum { mut terms, rest } = self.sums[b].clone();
                        terms.iter_mut().for_each(|term| term.1 = self.graph.scale(factor, term.1));
                        (terms, self.graph.scale(factor, rest))
                    }
                    None => (self.product(operation, &self.terms(a)?, &self.terms(b)?)?, self.zero),
                }
            }
            Node::Binary(Binary::Divide, a, b) => {
                let [divisor] = self.terms(b)?[..] else { return None };
                (self.product(Binary::Divide, &self.terms(a)?, &[divisor])?, self.zero)
            }
            Node::Unary(operation, a) => (self.unary(operation, a)?, self.zero),
            Node::Select(condition, a, b) => (self.select(condition, a, b)?, self.zero),
            _ => return None,
        };
        Some(self.sum(&terms, rest))
    }

    fn product(&mut self, operation: Binary, left: &[(Id, Id)], right: &[(Id, Id)]) -> Option<Vec<(Id, Id)>> {
        let pairs = left.iter().flat_map(|left| right.iter().map(move |right| (left, right)));
        let graph = &mut self.graph;
        (left.len() * right.len() <= 2 * MAX_TERMS).then(|| {
            // Plain products in time, so that equal factors are recognised.
            let in_time = if operation == Binary::Chain { Binary::Multiply } else { operation };
            pairs.map(|(p, q)| (graph.binary(in_time, p.0, q.0), graph.binary(operation, p.1, q.1))).collect()
        })
    }

    /// The node as a(t) + g(x).
    fn summands(&mut self, id: Id) -> Option<(Id, Id)> {
        let (mut time, mut space) = (self.zero, self.zero);
        for (a, g) in self.terms(id)? {
            if a == self.one {
                space = g;
            } else {
                let term = self.graph.scale(self.graph.as_constant(g)?, a);
                time = self.graph.add(time, term);
            }
        }
        Some((time, space))
    }

    fn unary(&mut self, operation: Unary, argument: Id) -> Option<Vec<(Id, Id)>> {
        match operation {
            Unary::Square => self.product(Binary::Multiply, &self.terms(argument)?, &self.terms(argument)?),
            Unary::Abs | Unary::Sign => {
                let [(a, g)] = self.terms(argument)?[..] else { return None };
                Some(vec![(self.graph.unary(operation, a), self.graph.unary(operation, g))])
            }
            Unary::Exp => {
                let (a, g) = self.summands(argument)?;
                let shift = self.safe_shift(a, g)?;
                let (a, g) = (
                    self.graph.with_number(-shift, Binary::Add, a),
                    self.graph.with_number(shift, Binary::Add, g),
                );
                Some(vec![(self.graph.unary(Unary::Exp, a), self.graph.unary(Unary::Exp, g))])
            }
            Unary::Sin | Unary::Cos => {
                let (a, g) = self.summands(argument)?;
                let [sin_a, cos_a, sin_g, cos_g] =
                    [(Unary::Sin, a), (Unary::Cos, a), (Unary::Sin, g), (Unary::Cos, g)]
                        .map(|(operation, id)| self.graph.unary(operation, id));
                Some(if operation == Unary::Sin {
                    vec![(sin_a, cos_g), (cos_a, sin_g)]
                } else {
                    vec![(cos_a, cos_g), (sin_a, self.graph.scale(-1.0, sin_g))]
                })
            }
            _ => None,
        }
    }

    /// A number c for which neither exp(a − c) nor exp(g + c) overflows where exp(a + g) does not.
    fn safe_shift(&self, a: Id, g: Id) -> Option<f64> {
        const MODERATE: f64 = 10.0;
        let (peak, peak_in_space) = (self.upper_bound(a), self.upper_bound(g));
        let (a, g) = (self.graph.export(a), self.graph.export(g));
        let start = a.value(&[], 0.0, 0.0);
        if peak.is_finite() && (peak <= start + MODERATE || peak + peak_in_space < 700.0) {
            return Some(peak);
        }
        // Growth without bound: only if it is slow, and does not make up for a factor that has underflowed.
        let is_slow = a.value(&[], 1.0, 0.0) - start <= MODERATE;
        (is_slow && (start + g.value(&[], 0.0, 0.0)).abs() <= MODERATE).then_some(start)
    }

    /// Over all of space and all t ≥ 0.
    fn upper_bound(&self, id: Id) -> f64 {
        let mut enclosures = vec![Enclosure::ANYTHING; id + 1];
        let region = region_at(Enclosure::between(0.0, f64::INFINITY));
        enclose(&self.graph, &self.graph.needed_for(&[id]), &mut enclosures, &region);
        enclosures[id].high
    }

    /// A condition on space goes into each g, one on time into each a.
    fn select(&mut self, condition: Id, then: Id, otherwise: Id) -> Option<Vec<(Id, Id)>> {
        let (branches, zero) = ([self.terms(then)?, self.terms(otherwise)?], self.zero);
        let dependence = self.graph.dependence[condition];
        let mut terms = Vec::new();
        if dependence.on_place() && dependence.on(Variable::Time) {
            // a(t) and g(x), as in `t < 1 and x < 1`: a product of conditions.
            let ([(a, g)], true) = (&self.terms(condition)?[..], otherwise == zero) else { return None };
            let guard = |(p, q): (Id, Id)| (self.graph.select(*a, p, zero), self.graph.select(*g, q, zero));
            return Some(branches[0].iter().copied().map(guard).collect());
        }
        for (branch, taken) in branches.into_iter().zip([true, false]) {
            for (a, g) in branch {
                let mut guard = |id| {
                    if taken {
                        self.graph.select(condition, id, zero)
                    } else {
                        self.graph.select(condition, zero, id)
                    }
                };
                terms.push(if dependence.on_place() { (a, guard(g)) } else { (guard(a), g) });
            }
        }
        Some(terms)
    }
}
