//! What the features of some fields demand on one region.

use super::enclosure::Enclosure;
use super::features::{Feature, Features};
use super::graph::Graph;
use super::operation::{Binary, Id, Node, Unary};
use super::shape::{Demand, Shape};
use super::variable::{Site, Variable};

/// The features, with their enclosures on the region that was last looked at.
#[derive(Debug)]
pub struct RangeAnalysis {
    pub features: Features,
    enclosures: Vec<Enclosure>,
    /// At one point, or everywhere for the uniform nodes.
    values: Vec<f64>,
    /// Whether a node can affect the fields.
    live: Vec<bool>,
    /// The width of each feature's argument on the whole cell.
    cell_widths: Vec<f64>,
    site: Option<Site>,
}

/// The factor by which a valley is narrowed in one step.
pub const VALLEY_RATIO: f64 = 8.0;

/// The enclosures of x, y, z, t and u.
pub type Ranges = [Enclosure; 5];

impl RangeAnalysis {
    pub fn new(features: Features) -> Self {
        let count = features.graph.nodes.len();
        Self {
            enclosures: vec![Enclosure::ANYTHING; count],
            values: vec![0.0; count],
            live: vec![true; count],
            cell_widths: vec![0.0; features.list.len()],
            site: None,
            features,
        }
    }

    pub fn size(&self) -> usize {
        self.live.len()
    }

    /// Sets the nodes that do not vary.
    pub fn set_site(&mut self, site: Site) {
        if self.site.replace(site) != Some(site) {
            for &id in &self.features.uniform {
                self.values[id] = self.features.graph.nodes[id].value(
                    &self.values,
                    &self.features.graph.tables,
                    &|variable| site.value(variable, &[], 0.0),
                );
                self.enclosures[id] = Enclosure::constant(self.values[id]);
            }
        }
    }

    pub fn enclose(&mut self, region: &Ranges) {
        enclose(&self.features.graph, &self.features.enclosed, &mut self.enclosures, region);
        self.mark_live();
    }

    /// Takes the region that was last enclosed as the whole cell.
    pub fn mark_cell(&mut self) {
        for (width, feature) in self.cell_widths.iter_mut().zip(&self.features.list) {
            *width = self.enclosures[feature.argument].width();
        }
    }

    /// Encloses only what depends on the carrier alone, for a range of its values.
    pub fn enclose_range(&mut self, carrier: usize, low: f64, high: f64, noise: f64) {
        let carrier = &self.features.carriers[carrier];
        self.enclosures[carrier.node] = Enclosure::affine([low, high, high, high], noise);
        enclose(&self.features.graph, &carrier.chain, &mut self.enclosures, &[Enclosure::ANYTHING; 5]);
        self.mark_live();
    }

    /// Encloses only the carrier.
    pub fn enclose_carrier(&mut self, carrier: usize, region: &Ranges) -> Enclosure {
        enclose(&self.features.graph, self.features.inputs(carrier), &mut self.enclosures, region);
        self.carrier(carrier)
    }

    /// An affine expression that is about zero somewhere in the region, and whose square makes up nearly all of
    /// the carrier's variation.
    pub fn valley(&mut self, carrier: usize, region: &Ranges) -> Option<Enclosure> {
        let width = self.enclose_carrier(carrier, region).width();
        let (graph, inputs) = (&self.features.graph, self.features.inputs(carrier));
        let squares = inputs.iter().enumerate().filter_map(|(place, &id)| match graph.nodes[id] {
            Node::Unary(Unary::Square, a) => Some((place, id, a)),
            _ => None,
        });
        squares.take(4).find_map(|(place, square, a)| {
            let across = self.enclosures[a];
            let reach = across.magnitude() / VALLEY_RATIO;
            if !across.is_affine() || across.low > 0.5 * reach || across.high < -0.5 * reach {
                return None;
            }
            self.enclosures[square] = Enclosure::between(0.0, reach * reach);
            enclose(graph, &inputs[place + 1..], &mut self.enclosures, region);
            let narrowed = self.enclosures[self.features.carriers[carrier].node].width();
            enclose(graph, &inputs[place..], &mut self.enclosures, region);
            (narrowed < 2.0 * width / (VALLEY_RATIO * VALLEY_RATIO)).then_some(across)
        })
    }

    pub fn carrier(&self, carrier: usize) -> Enclosure {
        self.enclosures[self.features.carriers[carrier].node]
    }

    /// The carrier at a point of the region that was last enclosed. On a jump that bounds the region, this is its
    /// limit from the inside.
    pub fn carrier_at(&mut self, carrier: usize, [x, y, z]: [f64; 3]) -> f64 {
        for &id in self.features.inputs(carrier) {
            self.values[id] = match (self.features.graph.nodes[id], &self.enclosures) {
                (_, known) if known[id].low == known[id].high => known[id].low,
                (Node::Binary(Binary::Atan2, a, b), known) if !known[a].straddles(0.0) => {
                    self.values[a].copysign(known[a].low + known[a].high).atan2(self.values[b])
                }
                (node, _) => node.value(&self.values, &self.features.graph.tables, &|variable| {
                    Site::default().value(variable, &[x, y, z], 0.0)
                }),
            };
        }
        self.values[self.features.carriers[carrier].node]
    }

    pub fn argument(&self, feature: usize) -> &Enclosure {
        &self.enclosures[self.features.list[feature].argument]
    }

    pub fn varies_in_space(&self, feature: usize) -> bool {
        self.features.graph.dependence[self.features.list[feature].argument].on_place()
    }

    /// The knots of a table that its argument passes in the region. Other features have none.
    pub fn knots(&self, feature: usize) -> &[f64] {
        let (argument, Feature { owner, shape, .. }) = (self.argument(feature), self.features.list[feature]);
        match shape {
            Shape::Knots(slot) if self.live[owner] => {
                let table = self.features.graph.table(slot);
                table.knots_between(argument.low + argument.noise, argument.high - argument.noise)
            }
            _ => &[],
        }
    }

    /// A table acts as a jump at its middle knot in the region, so that each cut halves the knots that are left.
    #[inline]
    fn shape(&self, feature: usize) -> Shape {
        let shape = self.features.list[feature].shape;
        let knots = if matches!(shape, Shape::Knots(_)) { self.knots(feature) } else { &[] };
        knots.get(knots.len() / 2).map_or(shape, |&knot| Shape::Jump(knot))
    }

    #[inline]
    pub fn feature_demand(&self, feature: usize) -> Demand {
        let Feature { owner, argument, .. } = self.features.list[feature];
        if self.live[owner] {
            self.shape(feature).demand(&self.enclosures[argument], self.cell_widths[feature])
        } else {
            Demand::default()
        }
    }

    /// The demand of all features of one carrier.
    pub fn demand(&self, carrier: usize) -> Demand {
        let features = self.features.carriers[carrier].features.clone();
        features.fold(Demand::default(), |demand, feature| demand.max(self.feature_demand(feature)))
    }

    /// How far from the first vertex to the second the feature jumps, if its argument is affine between them.
    pub fn jump(&self, feature: usize) -> Option<f64> {
        let (argument, owner) = (self.argument(feature), self.features.list[feature].owner);
        let level = self.shape(feature).cut(argument).filter(|_| self.live[owner] && argument.is_affine())?;
        Some((level - argument.affine[0]) / (argument.affine[1] - argument.affine[0]))
    }

    /// Follows the fields back through the branches that are taken and the factors that are not multiplied by 0.
    fn mark_live(&mut self) {
        if !self.features.has_conditions {
            return;
        }
        self.live.fill(false);
        self.features.roots.iter().for_each(|&root| self.live[root] = true);
        let truth = |id: Id| self.enclosures[id].truth();
        for (id, &node) in self.features.graph.nodes.iter().enumerate().rev() {
            match node {
                _ if !self.live[id] => {}
                Node::Select(condition, a, b) if truth(condition).is_some() => {
                    self.live[if truth(condition) == Some(true) { a } else { b }] = true;
                }
                Node::Binary(Binary::Multiply | Binary::Chain, a, b)
                    if [truth(a), truth(b)].contains(&Some(false)) => {}
                Node::Binary(operation, ..) if operation.is_comparison() && truth(id).is_some() => {}
                _ => node.operands().for_each(|operand| self.live[operand] = true),
            }
        }
    }
}

/// A region in which nothing is known but what is set afterwards.
pub fn region_at(time: Enclosure) -> Ranges {
    let mut region = [Enclosure::ANYTHING; 5];
    region[Variable::Time.index()] = time;
    region
}

pub(super) fn enclose(graph: &Graph, ids: &[Id], enclosures: &mut [Enclosure], region: &Ranges) {
    for &id in ids {
        enclosures[id] = Enclosure::of(graph.nodes[id], enclosures, &graph.tables, region);
    }
}
