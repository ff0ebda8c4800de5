//! Whether the terms of a sum cancel, everywhere or at one point.

use super::Expr;
use super::operation::{Binary, Id, Node, Unary};
use super::variable::Variable;
use crate::sort::sort_by;

/// Multiplying out is given up after this many steps.
const MAX_STEPS: usize = 100_000;

/// Coefficients that cancel to this share of their size differ only by rounding.
const ROUNDING: f64 = 1e-14;

/// A coefficient times powers of nodes.
#[derive(Clone)]
struct Monomial {
    coefficient: f64,
    powers: Vec<(Id, f64)>,
}

impl Monomial {
    fn times(mut self, factors: &[(Id, f64)]) -> Self {
        for &(id, power) in factors {
            match self.powers.binary_search_by_key(&id, |factor| factor.0) {
                Ok(place) => self.powers[place].1 += power,
                Err(place) => self.powers.insert(place, (id, power)),
            }
        }
        self.powers.retain(|factor| factor.1 != 0.0);
        self
    }

    fn scaled(self, factor: f64) -> Self {
        Self { coefficient: factor * self.coefficient, ..self }
    }

    /// What it becomes when one of its factors is multiplied out, if that can be.
    fn opened(&self, nodes: &[Node], (id, power): (Id, f64)) -> Option<Vec<Self>> {
        let constant =
            |id: Id| if let Node::Constant(bits) = nodes[id] { Some(f64::from_bits(bits)) } else { None };
        let (is_whole, is_positive) = (power.fract() == 0.0, |id: Id| constant(id) > Some(0.0));
        let with = |factors: &[(Id, f64)]| self.clone().times(&[(id, -power)]).times(factors);
        Some(match nodes[id] {
            Node::Constant(bits) => vec![with(&[]).scaled(f64::from_bits(bits).powf(power))],
            Node::Unary(Unary::Sqrt, a) => vec![with(&[(a, 0.5 * power)])],
            Node::Unary(Unary::Square, a) if is_whole => vec![with(&[(a, 2.0 * power)])],
            Node::Binary(Binary::Power, a, b) if is_whole => vec![with(&[(a, constant(b)? * power)])],
            Node::Binary(Binary::Divide, a, b) if is_whole => vec![with(&[(a, power), (b, -power)])],
            Node::Binary(Binary::Multiply | Binary::Chain, a, b)
                if is_whole || is_positive(a) || is_positive(b) =>
            {
                vec![with(&[(a, power), (b, power)])]
            }
            Node::Binary(operation @ (Binary::Add | Binary::Subtract), a, b) if is_whole && power > 0.0 => {
                let sign = if operation == Binary::Add { 1.0 } else { -1.0 };
                vec![with(&[(id, power - 1.0), (a, 1.0)]), with(&[(id, power - 1.0), (b, 1.0)]).scaled(sign)]
            }
            _ => return None,
        })
    }
}

impl Expr {
    /// Whether nothing is left once it is multiplied out. This is a proof, as no value is tried, but it knows no
    /// identity of the functions, and so misses some expressions that are zero.
    pub fn cancels(&self) -> bool {
        let mut open = vec![Monomial { coefficient: 1.0, powers: vec![(self.nodes.len() - 1, 1.0)] }];
        let mut done = Vec::new();
        for _ in 0..MAX_STEPS {
            let Some(term) = open.pop() else { break };
            match term.powers.iter().rev().find_map(|&factor| term.opened(&self.nodes, factor)) {
                Some(terms) => open.extend(terms),
                None => done.push(term),
            }
        }
        sort_by(&mut done, |a, b| a.powers.partial_cmp(&b.powers).unwrap_or(std::cmp::Ordering::Equal));
        let cancel = |alike: &[Monomial]| {
            let size: f64 = alike.iter().map(|term| term.coefficient.abs()).sum();
            size.is_finite()
                && alike.iter().map(|term| term.coefficient).sum::<f64>().abs() <= ROUNDING * size
        };
        open.is_empty() && done.chunk_by(|a, b| a.powers == b.powers).all(cancel)
    }

    /// Its value, and the value that it would have if no terms cancelled.
    pub fn value_and_size(&self, variables: &dyn Fn(Variable) -> f64) -> (f64, f64) {
        let (mut values, mut sizes) = (Vec::new(), Vec::<f64>::new());
        for node in self.nodes.iter() {
            let value = node.value(&values, &self.tables, variables);
            sizes.push(match *node {
                Node::Binary(Binary::Add | Binary::Subtract, a, b) => sizes[a] + sizes[b],
                Node::Binary(Binary::Multiply | Binary::Chain, a, b) => sizes[a] * sizes[b],
                Node::Binary(Binary::Divide, a, b) => sizes[a] / values[b].abs(),
                _ => value.abs(),
            });
            values.push(value);
        }
        (values[values.len() - 1], sizes[sizes.len() - 1])
    }
}

#[cfg(test)]
mod tests {
    use super::super::tests::read;
    use super::Variable;

    fn heat_defect(text: &str) -> super::Expr {
        let (u, x) = (read(text), Variable::Space(0));
        u.derivative(Variable::Time) - u.derivative(x).derivative(x)
    }

    #[test]
    fn solutions_of_the_heat_equation_leave_no_source() {
        let term = |n: usize| format!("4/({n}*pi)*sin({n}*pi*x)*exp(-{n}^2*pi^2*t)");
        let series = (0..100).map(|i| term(2 * i + 1)).collect::<Vec<_>>().join(" + ");
        for text in [&series, "x^3 + 6*x*t", "exp(-x^2/(4*t))/sqrt(t)", "exp(-x)*cos(2*t - x)"] {
            assert!(heat_defect(text).cancels(), "{text}");
        }
    }

    #[test]
    fn a_source_is_kept_however_small_or_narrow() {
        for extra in ["1e-30*x^4", "exp(-1e12*(x - 0.3)^2)", "1e-9*t*sin(pi*x)*exp(-pi^2*t)"] {
            assert!(!heat_defect(&format!("sin(pi*x)*exp(-pi^2*t) + {extra}")).cancels(), "{extra}");
        }
        assert!(!read("sqrt(x^2) - x").cancels());
    }
}
