//! Guaranteed bounds on a formula over a box of its variables, by branch and bound.

use super::enclosure::Enclosure;
use super::operation::Node;
use super::{Expr, Variable};
use crate::sort::sort_by;

/// How often a box is halved at most.
const MAX_CUTS: usize = 200;

/// The least and the greatest value of each variable.
pub type Extents<'a> = &'a dyn Fn(Variable) -> [f64; 2];

impl Expr {
    /// A number that no value lies below. The search ends once it is `enough`.
    pub fn lower_bound(&self, extents: Extents, enough: f64) -> f64 {
        let own = |node: &Node| if let Node::Variable(variable) = *node { Some(variable) } else { None };
        let whole: Vec<(Variable, [f64; 2])> =
            self.nodes.iter().filter_map(own).map(|variable| (variable, extents(variable))).collect();
        let cuttable: Vec<usize> =
            (0..whole.len()).filter(|&index| (whole[index].1[1] - whole[index].1[0]).is_normal()).collect();
        let mut boxes = vec![(self.enclose(&whole).low, 0, whole)];
        for cuts in 0.. {
            sort_by(&mut boxes, |a, b| b.0.total_cmp(&a.0).then(a.1.cmp(&b.1)));
            let Some((low, depth, extents)) = boxes.pop() else { break };
            if low >= enough || cuts == MAX_CUTS || cuttable.is_empty() {
                return low;
            }
            let index = cuttable[depth % cuttable.len()];
            for end in 0..2 {
                let mut half = extents.clone();
                half[index].1[end] = 0.5 * (extents[index].1[0] + extents[index].1[1]);
                boxes.push((self.enclose(&half).low.max(low), depth + 1, half));
            }
        }
        f64::NEG_INFINITY
    }

    fn enclose(&self, extents: &[(Variable, [f64; 2])]) -> Enclosure {
        let mut enclosures = Vec::with_capacity(self.nodes.len());
        for &node in self.nodes.iter() {
            enclosures.push(match extents.iter().find(|own| node == Node::Variable(own.0)) {
                Some(&(_, [low, high])) => Enclosure::between(low, high),
                None => Enclosure::of(node, &enclosures, &self.tables, &[Enclosure::ANYTHING; 5]),
            });
        }
        enclosures[enclosures.len() - 1]
    }
}
