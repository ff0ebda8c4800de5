//! Goals of the form ∫ of(u, x, t), over the domain or a part of its boundary.

use super::goal::{Instant, Linearised};
use crate::Result;
use crate::fem::{Broken, Integrator, Lagrange, MAX_NODES, Rule, combine, compose};
use crate::formula::{NamedExpr, Program, Variable};
use crate::linalg::dense::{add_scaled, dot};
use crate::mesh::{Barycentric, Point, Simplex, distance_squared};
use crate::problem::BoundaryPart;
use crate::transport::{Facet, Level};

pub struct Integral {
    pub of: NamedExpr,
    pub integrand: Integrator,
    slope: Program,
    on: Option<BoundaryPart>,
    /// Restricts `on` to the facets of one boundary entry.
    entry: Option<usize>,
    pub linear: bool,
    /// Whether the integrand has a jump or a kink in u, as the area where u > ½ has.
    rough: bool,
}

/// A rule with the basis at its points, by [point][node].
struct Samples {
    rule: Rule,
    basis: Vec<f64>,
}

impl Samples {
    fn new(element: &Lagrange, rule: Rule) -> Self {
        let mut basis = vec![0.0; rule.points.len() * element.node_count()];
        rule.points
            .iter()
            .zip(basis.chunks_exact_mut(element.node_count()))
            .for_each(|(at, row)| element.values(at, row));
        Self { rule, basis }
    }

    fn values(&self, nodal: &[f64]) -> Vec<f64> {
        self.basis.chunks_exact(nodal.len()).map(|row| dot(row, nodal)).collect()
    }
}

/// A cell, or one of its facets.
struct Region<const D: usize> {
    cell: usize,
    simplex: Simplex<D>,
    facet: Option<usize>,
}

impl Integral {
    pub fn new(of: NamedExpr, on: Option<BoundaryPart>, entry: Option<usize>) -> Self {
        Self {
            integrand: Integrator::new(std::slice::from_ref(&of)),
            slope: Program::new(&[of.with(of.expr.derivative(Variable::U))]),
            linear: of.expr.is_affine_in_fields(),
            rough: of.expr.is_rough_in_fields(),
            of,
            on,
            entry,
        }
    }

    /// Whether it weighs some places more than others.
    pub fn is_local(&self) -> bool {
        self.on.is_some() || self.of.expr.varies_in_space()
    }

    /// The facets of a boundary integral; none for an integral over the domain.
    pub fn facets<'a, const D: usize>(&self, level: &'a Level<D>) -> Option<Vec<&'a Facet>> {
        let on = self.on.as_ref()?;
        let chosen = |facet: &&Facet| {
            level.is_on(facet, on) && self.entry.is_none_or(|entry| facet.entry == Some(entry))
        };
        Some(level.facets.iter().filter(chosen).collect())
    }

    /// Adds the integral and its derivative at one time.
    pub fn add<const D: usize>(&self, at: &Instant<D>, goal: &mut Linearised) -> Result<()> {
        let (mesh, element) = (at.level.mesh(), at.solution.element);
        let regions: Vec<(usize, Option<usize>)> = match self.facets(at.level) {
            Some(facets) => facets.iter().map(|facet| (facet.cell, Some(facet.index))).collect(),
            None => (0..mesh.cell_count()).map(|cell| (cell, None)).collect(),
        };
        let exactness = 2 * element.degree + usize::from(self.of.expr.varies_in_space());
        let standard = Samples::new(element, Rule::get(D, exactness).clone());
        let (moments, density) =
            (&mut [0.0; MAX_NODES][..element.node_count()], &mut [0.0; MAX_NODES][..element.node_count()]);
        for (cell, facet) in regions {
            let region = Region { cell, simplex: mesh.simplex(cell), facet };
            let measure = facet.map_or(region.simplex.volume, |facet| region.simplex.facet_measure(facet));
            let (special, doubt) = self.special_rule(at, &region, exactness)?;
            let special = special.map(|rule| Samples::new(element, rule));
            let [value, size, remainder] =
                self.means(at, &region, special.as_ref().unwrap_or(&standard), moments)?;
            goal.value += measure * value;
            goal.size += measure * size;
            goal.remainders[cell] += measure * remainder;
            goal.doubts[cell] += measure * doubt;
            if facet.is_some() {
                add_scaled(
                    goal.surface.entry(cell).or_insert_with(|| vec![0.0; moments.len()]),
                    measure,
                    moments,
                );
            } else {
                combine(density, moments, &element.inverse_mass);
                add_scaled(goal.density.cell_mut(cell), 1.0, density);
            }
        }
        Ok(())
    }

    /// The means of the integrand, of its size and of the remainder of(u_H) − of(u_h) − j (u_H − u_h); and the moments of j.
    /// j is the derivative half-way to u_H, which leaves a remainder of third order.
    fn means<const D: usize>(
        &self,
        at: &Instant<D>,
        region: &Region<D>,
        samples: &Samples,
        moments: &mut [f64],
    ) -> Result<[f64; 3]> {
        let weights = &samples.rule.weights;
        let points: Vec<Point<D>> = samples.rule.points.iter().map(|at| region.simplex.point(at)).collect();
        let evaluate = |program: &Program, solution: &[f64]| {
            let mut values = vec![0.0; points.len()];
            program.evaluate(&points, at.time, solution, &mut values).map(|()| values)
        };
        let solution = samples.values(at.solution.cell(region.cell));
        let values = evaluate(self.integrand.program(), &solution)?;
        let (mut slopes, mut remainder);
        if let Some(higher) = at.higher.filter(|_| !self.linear) {
            let better = samples.values(higher.cell(region.cell));
            let middle = |shift: f64| -> Vec<f64> {
                solution.iter().zip(&better).map(|(a, b)| 0.5 * (a + b) + shift).collect()
            };
            if self.rough {
                // A jump has no derivative to sample, so it is smeared over the cell's range of u.
                let all = || solution.iter().chain(&better).copied();
                let range = all().fold(f64::NEG_INFINITY, f64::max) - all().fold(f64::INFINITY, f64::min);
                let width = range.max(1e-9 * solution[0].abs()).max(1e-100);
                slopes = evaluate(self.integrand.program(), &middle(0.5 * width))?;
                add_scaled(&mut slopes, -1.0, &evaluate(self.integrand.program(), &middle(-0.5 * width))?);
                slopes.iter_mut().for_each(|slope| *slope /= width);
            } else {
                slopes = evaluate(&self.slope, &middle(0.0))?;
            }
            remainder = dot(weights, &evaluate(self.integrand.program(), &better)?);
            remainder -= (0..points.len())
                .map(|i| weights[i] * (values[i] + slopes[i] * (better[i] - solution[i])))
                .sum::<f64>();
        } else {
            (slopes, remainder) = (evaluate(&self.slope, &solution)?, 0.0);
        }
        slopes.iter_mut().zip(weights).for_each(|(slope, weight)| *slope *= weight);
        combine(moments, &slopes, &samples.basis);
        Ok([
            dot(weights, &values),
            weights.iter().zip(&values).map(|(weight, value)| weight * value.abs()).sum(),
            remainder,
        ])
    }

    /// A rule for a region where the standard one will not do, with the doubt about the mean that it leaves.
    fn special_rule<const D: usize>(
        &self,
        at: &Instant<D>,
        region: &Region<D>,
        exactness: usize,
    ) -> Result<(Option<Rule>, f64)> {
        let dimension = D - usize::from(region.facet.is_some());
        let corners: Vec<Barycentric> = (0..=D)
            .filter(|&i| Some(i) != region.facet)
            .map(|i| std::array::from_fn(|j| f64::from(i == j)))
            .collect();
        let mut pieces = vec![(std::array::from_fn::<_, 4, _>(|i| corners[i.min(dimension)]), 0)];
        let place = |piece: &[Barycentric; 4]| piece.map(|corner| region.simplex.point(&corner));
        let composite = |piece: &[Barycentric; 4]| {
            self.integrand.composite_rule(&place(piece)[..=dimension], at.time, exactness)
        };
        if !self.rough && region.facet.is_none() {
            return Ok((composite(&pieces[0].0), 0.0));
        }
        // Bisect wherever the integrand is far from linear, which closes in on the level lines of its jumps.
        let (mut rule, mut doubt) = (Rule::default(), 0.0);
        while let Some((piece, depth)) = pieces.pop() {
            let share = 0.5f64.powi(depth);
            let bend =
                if self.rough && dimension > 0 { self.bend(at, region, &piece, dimension)? } else { 0.0 };
            if bend > 0.0 && depth < [0, 30, 8, 6][dimension] {
                let vertices = place(&piece);
                let edges = (0..=dimension).flat_map(|i| (0..i).map(move |j| (i, j)));
                let length = |&(i, j): &(usize, usize)| distance_squared(&vertices[i], &vertices[j]);
                let (i, j) = edges.max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or((0, 1));
                for replaced in [i, j] {
                    let mut half = piece;
                    half[replaced] = std::array::from_fn(|k| 0.5 * (piece[i][k] + piece[j][k]));
                    pieces.push((half, depth + 1));
                }
                continue;
            }
            doubt += 0.05 * share * bend;
            let own = composite(&piece);
            let own = own.as_ref().unwrap_or(Rule::get(dimension, exactness));
            rule.points.extend(own.points.iter().map(|at| compose(&piece, at)));
            rule.weights.extend(own.weights.iter().map(|weight| share * weight));
        }
        Ok((Some(rule), doubt))
    }

    /// How far the integrand at the midpoints of a piece's edges is from linear; 0 if that is small beside its range.
    fn bend<const D: usize>(
        &self,
        at: &Instant<D>,
        region: &Region<D>,
        piece: &[Barycentric; 4],
        dimension: usize,
    ) -> Result<f64> {
        let quadratic = Lagrange::get(dimension, 2);
        let nodes: Vec<Barycentric> =
            (0..quadratic.node_count()).map(|node| compose(piece, &quadratic.node(node))).collect();
        // At one fixed place, so that only the dependence on u shows.
        let places =
            vec![region.simplex.point(&compose(piece, &Rule::get(dimension, 0).points[0])); nodes.len()];
        let bend_of = |function: &Broken| {
            let solution: Vec<f64> = nodes
                .iter()
                .map(|node| function.element.evaluate(function.cell(region.cell), node))
                .collect();
            let mut values = vec![0.0; nodes.len()];
            self.integrand.program().evaluate(&places, at.time, &solution, &mut values)?;
            let off_line =
                |node: usize| (values[node] - dot(&quadratic.node(node)[..=dimension], &values)).abs();
            let bend = (0..nodes.len()).map(off_line).fold(0.0, f64::max);
            let range = values.iter().map(|value| (value - values[0]).abs()).fold(0.0, f64::max);
            Ok(if bend > 0.05 * range && bend > 1e-9 * values[0].abs() { bend } else { 0.0 })
        };
        [at.solution]
            .into_iter()
            .chain(at.higher)
            .try_fold(0.0, |most: f64, function| bend_of(function).map(|bend| most.max(bend)))
    }
}
