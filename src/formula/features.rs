//! Finds, from the formula alone, every place where it can change abruptly.
//!
//! A *feature* is the argument of a nonlinear operation, with the shape of that operation. Its *carrier* is the
//! innermost expression of which the argument is a function alone: 2x − y for exp(−(2x − y)² / w²). The feature
//! is constant on the carrier's level sets, so they are the lines to cut along.

use super::NamedExpr;
use super::graph::{Dependence, Graph};
use super::operation::{Binary, Id, Node, Unary};
use super::shape::{DIGITS, Shape};
use super::variable::Variable;
use crate::sort::sort_by;
use std::cell::OnceCell;

#[derive(Debug, Clone, Copy)]
pub struct Feature {
    /// The operation, which may lie in a branch that is not taken.
    pub owner: Id,
    pub argument: Id,
    pub shape: Shape,
}

#[derive(Debug)]
pub struct Carrier {
    pub node: Id,
    /// Its part of `Features::list`.
    pub features: std::ops::Range<usize>,
    /// The enclosed nodes that are functions of it alone.
    pub chain: Vec<Id>,
    pub is_quadratic: bool,
    inputs: OnceCell<Vec<Id>>,
}

#[derive(Debug)]
pub struct Features {
    pub(crate) graph: Graph,
    pub roots: Vec<Id>,
    pub list: Vec<Feature>,
    /// Inner ones first.
    pub carriers: Vec<Carrier>,
    /// The varying nodes that features and conditions need, and those that are the same everywhere.
    pub enclosed: Vec<Id>,
    pub uniform: Vec<Id>,
    /// Whether a condition can switch features off.
    pub has_conditions: bool,
    /// The degree of the polynomials in the fields, without their features.
    pub polynomial_degree: usize,
    varies: fn(Dependence) -> bool,
}

impl Features {
    /// The features in space, at any one time.
    pub fn in_space(fields: &[NamedExpr]) -> Self {
        Self::new(fields, Dependence::on_space, Dependence::on_space)
    }

    /// The features that change in time.
    pub fn in_time(fields: &[NamedExpr]) -> Self {
        Self::new(fields, |on| on.on_place() || on.on(Variable::Time), |on| on.on(Variable::Time))
    }

    fn new(fields: &[NamedExpr], varies: fn(Dependence) -> bool, matters: fn(Dependence) -> bool) -> Self {
        let mut graph = Graph::default();
        let roots: Vec<Id> = fields.iter().map(|field| graph.import(&field.expr)).collect();
        let mut conditions = Vec::new();
        let mut finder = Finder { graph: &mut graph, list: Vec::new(), owner: 0 };
        for (owner, power) in powers(finder.graph).into_iter().enumerate() {
            finder.owner = owner;
            finder.examine(power);
            match finder.graph.nodes[owner] {
                Node::Select(condition, ..) => conditions.push(condition),
                Node::Binary(operation, ..) if operation.is_comparison() => conditions.push(owner),
                _ => {}
            }
        }
        let mut list = finder.list;
        let is_known = |id: &Id| !graph.dependence[*id].on_fields();
        list.retain(|feature| is_known(&feature.argument) && matters(graph.dependence[feature.argument]));
        conditions.retain(is_known);

        let (carrier_of, degrees) = carriers_and_degrees(&graph, varies);
        let mut order: Vec<(Id, Id, usize)> =
            list.iter().enumerate().map(|(index, f)| (carrier_of[f.argument], f.argument, index)).collect();
        sort_by(&mut order, Ord::cmp);
        let mut list: Vec<Feature> = order.iter().map(|&(.., index)| list[index]).collect();
        let has_conditions = !conditions.is_empty();
        list.dedup_by(|a, b| !has_conditions && (a.argument, a.shape) == (b.argument, b.shape));

        conditions.extend(list.iter().map(|feature| feature.argument));
        let needed = graph.needed_for(&conditions);
        let (enclosed, uniform): (Vec<Id>, _) =
            needed.into_iter().partition(|&id| varies(graph.dependence[id]));
        let mut carriers: Vec<Carrier> = Vec::new();
        for features in list.chunk_by(|a, b| carrier_of[a.argument] == carrier_of[b.argument]) {
            let (node, start) =
                (carrier_of[features[0].argument], carriers.last().map_or(0, |c| c.features.end));
            let (features, is_quadratic) =
                (start..start + features.len(), matches!(degrees[node], (..=2, true)));
            carriers.push(Carrier {
                node,
                features,
                chain: Vec::new(),
                is_quadratic,
                inputs: OnceCell::new(),
            });
        }
        for &id in enclosed.iter().filter(|&&id| carrier_of[id] != id) {
            if let Ok(index) = carriers.binary_search_by_key(&carrier_of[id], |carrier| carrier.node) {
                carriers[index].chain.push(id);
            }
        }
        let polynomial_degree = roots.iter().map(|&root| degrees[root].0).max().unwrap_or(0);
        Self { graph, roots, list, carriers, enclosed, uniform, has_conditions, polynomial_degree, varies }
    }

    /// The varying nodes from which a carrier is computed, and the carrier itself.
    pub fn inputs(&self, carrier: usize) -> &[Id] {
        self.carriers[carrier].inputs.get_or_init(|| {
            let mut nodes = self.graph.needed_for(&[self.carriers[carrier].node]);
            nodes.retain(|&id| (self.varies)(self.graph.dependence[id]));
            nodes
        })
    }
}

/// The power to which each node is raised by squaring: sin⁸ a oscillates eight times as fast as sin a.
fn powers(graph: &Graph) -> Vec<f64> {
    let mut powers = vec![1.0_f64; graph.nodes.len()];
    for id in (0..powers.len()).rev() {
        let power = match graph.nodes[id] {
            Node::Unary(Unary::Square, _) => 2.0 * powers[id],
            Node::Binary(Binary::Add | Binary::Subtract | Binary::Multiply | Binary::Chain, ..) => powers[id],
            _ => 1.0,
        };
        graph.nodes[id].operands().for_each(|operand| powers[operand] = powers[operand].max(power.min(16.0)));
    }
    powers
}

/// For each node its carrier; and the degree of its polynomial part, with whether that is all of it.
fn carriers_and_degrees(graph: &Graph, varies: fn(Dependence) -> bool) -> (Vec<Id>, Vec<(usize, bool)>) {
    let (mut carriers, mut degrees): (Vec<Id>, Vec<(usize, bool)>) = (Vec::new(), Vec::new());
    for (id, &node) in graph.nodes.iter().enumerate() {
        let mut inner = node.operands().filter(|&a| varies(graph.dependence[a])).map(|a| carriers[a]);
        let carrier = inner.next().filter(|&first| inner.all(|other| other == first)).unwrap_or(id);
        carriers.push(carrier);
        let is_polynomial = node.operands().all(|a| degrees[a].1);
        let (degree, is_polynomial) = match node {
            _ if !varies(graph.dependence[id]) => (0, true),
            Node::Variable(_) => (1, true),
            Node::Unary(Unary::Square, a) => (2 * degrees[a].0, is_polynomial),
            Node::Binary(Binary::Add | Binary::Subtract, a, b) => {
                (degrees[a].0.max(degrees[b].0), is_polynomial)
            }
            Node::Binary(Binary::Multiply | Binary::Chain, a, b) => {
                (degrees[a].0 + degrees[b].0, is_polynomial)
            }
            Node::Binary(Binary::Divide, a, b) => (degrees[a].0, is_polynomial && degrees[b] == (0, true)),
            Node::Binary(Binary::Min | Binary::Max, a, b) | Node::Select(_, a, b) => {
                (degrees[a].0.max(degrees[b].0), false)
            }
            Node::Unary(Unary::Abs, a) => (degrees[a].0, false),
            Node::Lookup(slot, a) if !graph.table(slot).is_step() => (degrees[a].0, false),
            _ => (0, false),
        };
        degrees.push((degree.min(64), is_polynomial));
    }
    (carriers, degrees)
}

/// What happens where an argument takes a certain value.
#[derive(Clone, Copy)]
enum FeatureEvent {
    Jump,
    /// The function behaves like this power of the distance.
    Singular(f64),
}

struct Finder<'a> {
    graph: &'a mut Graph,
    list: Vec<Feature>,
    owner: Id,
}

impl Finder<'_> {
    fn add(&mut self, argument: Id, shape: Shape) {
        self.list.push(Feature { owner: self.owner, argument, shape });
    }

    fn examine(&mut self, rate: f64) {
        let root = FeatureEvent::Singular(0.5);
        match self.graph.nodes[self.owner] {
            Node::Unary(operation, a) => match operation {
                Unary::Square => {}
                Unary::Exp => self.add(a, Shape::Decay { rate }),
                Unary::Sin | Unary::Cos | Unary::Sinh | Unary::Cosh => self.add(a, Shape::Wave { rate }),
                Unary::Tanh => self.add(a, Shape::Saturation { rate: 1.0 }),
                Unary::Logistic => self.add(a, Shape::Saturation { rate: 0.5 }),
                Unary::Sech => {
                    // It has the poles of tanh a, but fades only half as fast.
                    self.add(a, Shape::Saturation { rate: 1.0 });
                    self.add(a, Shape::Saturation { rate: 0.5 });
                }
                Unary::Erf | Unary::Erfc => {
                    let exponent = self.graph.bell_exponent(a);
                    self.add(exponent, Shape::Decay { rate: 1.0 });
                }
                Unary::Sqrt => self.event(a, (0.0, 0.0), root),
                Unary::Ln => self.event(a, (0.0, 0.0), FeatureEvent::Singular(0.0)),
                Unary::Atan | Unary::Asinh => self.event(a, (0.0, 1.0), root),
                Unary::Asin | Unary::Acos | Unary::Acosh | Unary::Atanh => {
                    [-1.0, 1.0].into_iter().for_each(|end| self.event(a, (end, 0.0), root));
                }
                Unary::Tan => {
                    let cosine = self.graph.unary(Unary::Cos, a);
                    self.event(cosine, (0.0, 0.0), FeatureEvent::Singular(-1.0));
                    self.add(a, Shape::Wave { rate });
                }
                Unary::Abs | Unary::Sign => self.event(a, (0.0, 0.0), FeatureEvent::Jump),
                Unary::Floor => self.add(a, Shape::Steps),
            },
            Node::Lookup(slot, a) => self.add(a, Shape::Knots(slot)),
            Node::Binary(Binary::Divide, _, b) => self.event(b, (0.0, 0.0), FeatureEvent::Singular(-1.0)),
            Node::Binary(Binary::Power, base, exponent) => self.power(base, exponent),
            Node::Binary(Binary::Atan2, y, x) => {
                self.event(y, (0.0, 0.0), FeatureEvent::Jump);
                let radius = self.graph.sum_of_squares(x, y);
                self.event(radius, (0.0, 0.0), FeatureEvent::Singular(0.0));
            }
            Node::Binary(Binary::Min | Binary::Max | Binary::Less | Binary::LessOrEqual, a, b) => {
                let difference = self.graph.subtract(a, b);
                self.event(difference, (0.0, 0.0), FeatureEvent::Jump);
            }
            _ => {}
        }
    }

    /// aᵖ is singular at a = 0, and for large p as steep as exp(p ln a).
    fn power(&mut self, base: Id, exponent: Id) {
        let order = self.graph.as_constant(exponent);
        if order.is_none_or(|order| order < 8.0) {
            self.event(base, (0.0, 0.0), FeatureEvent::Singular(order.unwrap_or(0.0)));
        }
        if order.is_none_or(|order| order.abs() >= 4.0) {
            let size = self.graph.unary(Unary::Abs, base);
            let logarithm = self.graph.unary(Unary::Ln, size);
            let argument = self.graph.multiply(exponent, logarithm);
            self.add(argument, Shape::Decay { rate: 1.0 });
        }
    }

    /// Records an event where the node takes a complex value, traced back as far as operations can be undone.
    /// So 1 / (1 + a²) has poles at a = ±i, which is a far sharper statement than one about its denominator.
    fn event(&mut self, node: Id, value: (f64, f64), event: FeatureEvent) {
        const MAX_STEPS: usize = 32;
        let (mut pending, mut steps) = (vec![(node, value, event)], 0);
        while let Some((node, (real, imaginary), event)) = pending.pop() {
            steps += 1;
            let constant = |id: Id| self.graph.as_constant(id);
            let (is_real, is_zero) = (imaginary == 0.0, real == 0.0 && imaginary == 0.0);
            let raised = |by: f64| {
                if let FeatureEvent::Singular(order) = event {
                    FeatureEvent::Singular(order * by)
                } else {
                    event
                }
            };
            let mut next = |node: Id, real: f64, imaginary: f64, event| {
                pending.push((node, (real, imaginary.abs()), event))
            };
            match self.graph.nodes[node] {
                _ if steps > MAX_STEPS => self.place(node, real, imaginary, event),
                Node::Binary(operation @ (Binary::Add | Binary::Subtract), a, b) => {
                    let sign = if operation == Binary::Add { 1.0 } else { -1.0 };
                    match (constant(a), constant(b)) {
                        (Some(a), _) => next(b, sign * (real - a), imaginary, event),
                        (_, Some(b)) => next(a, real - sign * b, imaginary, event),
                        _ => self.place(node, real, imaginary, event),
                    }
                }
                Node::Binary(Binary::Multiply | Binary::Chain, a, b) => match constant(a) {
                    Some(factor) => next(b, real / factor, imaginary / factor, event),
                    None if is_zero => [a, b].into_iter().for_each(|factor| next(factor, 0.0, 0.0, event)),
                    None => self.place(node, real, imaginary, event),
                },
                Node::Unary(Unary::Square, a) if is_zero => next(a, 0.0, 0.0, raised(2.0)),
                Node::Unary(Unary::Square, a) if is_real && real < 0.0 => next(a, 0.0, (-real).sqrt(), event),
                Node::Unary(operation @ (Unary::Square | Unary::Abs), a) if is_real && real > 0.0 => {
                    let size = if operation == Unary::Square { real.sqrt() } else { real };
                    [-size, size].into_iter().for_each(|real| next(a, real, 0.0, event));
                }
                Node::Unary(Unary::Sqrt, a) if is_real && real >= 0.0 => {
                    next(a, real * real, 0.0, if is_zero { raised(0.5) } else { event });
                }
                Node::Unary(Unary::Exp, _) if is_zero => {}
                _ => self.place(node, real, imaginary, event),
            }
        }
    }

    fn place(&mut self, node: Id, real: f64, imaginary: f64, event: FeatureEvent) {
        match event {
            _ if !(real + imaginary).is_finite() => {}
            FeatureEvent::Jump if imaginary == 0.0 => self.add(node, Shape::Jump(real)),
            FeatureEvent::Jump => {}
            FeatureEvent::Singular(order) if imaginary == 0.0 => {
                // Within d of the point lies a share d^(order + 1) of the integral.
                let negligible = (-DIGITS / (order + 1.0).max(0.75)).exp();
                self.add(node, Shape::Singular { at: real, negligible });
            }
            FeatureEvent::Singular(_) => self.add(node, Shape::Pole { real, imaginary }),
        }
    }
}
