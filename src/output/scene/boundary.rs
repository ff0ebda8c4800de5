//! The boundary, sorted by kind of condition.

use super::segments::{Stroke, chained, key};
use super::{BoundaryMark, ConditionKind, GoalMark, Setting, region};
use crate::formula::{Expr, Site, Variable};
use crate::law::BoundaryPart;
use crate::mesh::{Label, Mesh, NO_NEIGHBOUR, Point, dot};
use crate::physics::Condition;
use crate::sort::sort_by;

/// Where a `where` condition may cut across facets, they are divided into about this many in all.
const PIECES: [usize; 3] = [0, 4_000, 20_000];

/// The cosine of the angle from which two facets meet in a crease.
const CREASE: f64 = 0.85;

#[derive(Clone, Copy)]
pub struct DrawnFacet {
    /// As many are used as there are dimensions.
    pub corners: [Point; 3],
    pub label: Label,
    pub region: u16,
}

impl DrawnFacet {
    /// A facet of a mesh, in several parts if it may be curved.
    pub fn along(mesh: &Mesh, cell: usize, facet: usize) -> impl Iterator<Item = Self> {
        let corners = mesh.simplex(cell).facet_vertices(facet);
        let whole = Self {
            corners,
            label: mesh.labels[cell * (mesh.dimension + 1) + facet],
            region: mesh.region(cell),
        };
        let count = if mesh.chart(cell).is_some() { (PIECES[1] / mesh.charts.len()).clamp(2, 32) } else { 1 };
        (0..count).map(move |part| {
            let Some(chart) = mesh.chart(cell) else { return whole };
            let share = |step: usize| (part + step) as f64 / count as f64;
            let corners =
                [0, 1, 1].map(|step| chart.image(&whole.point([1.0 - share(step), share(step), 0.0])));
            Self { corners, ..whole }
        })
    }

    /// The same from both facets along an edge, to the last bit.
    pub fn point(&self, weights: [f64; 3]) -> Point {
        std::array::from_fn(|axis| (0..3).map(|i| weights[i] * self.corners[i][axis]).sum())
    }

    fn midpoint(&self, dimension: usize) -> Point {
        self.point(std::array::from_fn(|i| if i < dimension { 1.0 / dimension as f64 } else { 0.0 }))
    }

    /// The index of the boundary entry that holds here.
    pub fn entry(&self, setting: &Setting) -> Option<usize> {
        let midpoint = self.midpoint(setting.dimension);
        setting.entries.iter().position(|entry| entry.part.contains(self.label, self.region, &midpoint))
    }

    fn unit_normal(&self) -> Point {
        let [a, b]: [Point; 2] =
            [1, 2].map(|i| std::array::from_fn(|axis| self.corners[i][axis] - self.corners[0][axis]));
        let normal: Point =
            std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
        normal.map(|part| part / dot(&normal, &normal).sqrt())
    }
}

/// Refinement will match conditions on ever smaller facets, so the picture should not stop at the first mesh's.
pub fn divided(setting: &Setting, facets: Vec<DrawnFacet>, goal: Option<&BoundaryPart>) -> Vec<DrawnFacet> {
    let by_formula = goal.is_some() || setting.entries.iter().any(|entry| entry.part.condition.is_some());
    let each = PIECES[setting.dimension - 1] / facets.len().max(1);
    let n = if setting.dimension == 3 { each.isqrt() } else { each };
    if !by_formula || n < 2 {
        return facets;
    }
    let mut pieces = Vec::new();
    for facet in &facets {
        let mut push = |corners: [(usize, usize); 3]| {
            let point =
                |(i, j): (usize, usize)| facet.point([n - i - j, i, j].map(|steps| steps as f64 / n as f64));
            pieces.push(DrawnFacet { corners: corners.map(point), ..*facet });
        };
        for i in 0..n {
            for j in 0..if setting.dimension == 3 { n - i } else { 1 } {
                push([(i, j), (i + 1, j), (i, j + 1)]);
                if setting.dimension == 3 && i + j + 1 < n {
                    push([(i + 1, j), (i + 1, j + 1), (i, j + 1)]);
                }
            }
        }
    }
    pieces
}

/// The edges of triangles, except those that two of them share in about one plane.
fn rims_and_creases(facets: &[&DrawnFacet]) -> Vec<Stroke> {
    let edge = |index: usize| [index % 3, (index + 1) % 3].map(|corner| facets[index / 3].corners[corner]);
    let name = |index: usize| {
        let [a, b] = edge(index).map(|end| key(&end));
        [a.min(b), a.max(b)]
    };
    let mut order: Vec<usize> = (0..3 * facets.len()).collect();
    sort_by(&mut order, |&a, &b| name(a).cmp(&name(b)));
    let normal = |index: usize| facets[index / 3].unit_normal();
    order
        .chunk_by(|&a, &b| name(a) == name(b))
        .filter(|same| !matches!(**same, [a, b] if dot(&normal(a), &normal(b)).abs() > CREASE))
        .map(|same| edge(same[0]))
        .collect()
}

fn outline(setting: &Setting, facets: &[&DrawnFacet]) -> Vec<f64> {
    let segments = match setting.dimension {
        3 => rims_and_creases(facets),
        dimension => facets.iter().map(|facet| [facet.corners[0], facet.corners[dimension - 1]]).collect(),
    };
    chained(setting, &segments)
}

pub fn interfaces(setting: &Setting, mesh: &Mesh) -> Vec<f64> {
    if mesh.dimension != 2 || mesh.patches.is_empty() {
        return Vec::new();
    }
    let pairs = mesh.neighbours().into_iter().enumerate().filter(|&(_, other)| other != NO_NEIGHBOUR);
    let borders = pairs.filter(|&(own, other)| mesh.region(own / 3) < mesh.region(other as usize / 3));
    let facets: Vec<_> = borders.flat_map(|(own, _)| DrawnFacet::along(mesh, own / 3, own % 3)).collect();
    outline(setting, &facets.iter().collect::<Vec<_>>())
}

pub fn marks(setting: &Setting, facets: &[DrawnFacet]) -> Vec<BoundaryMark> {
    let kind_of =
        |facet: &DrawnFacet| match facet.entry(setting).map(|entry| &setting.entries[entry].condition) {
            Some(Condition::Value(_) | Condition::Inflow(_)) => ConditionKind::Value,
            Some(Condition::Flux(flux) | Condition::TotalFlux(flux)) if !flux.expr.is_zero() => {
                ConditionKind::Flux
            }
            Some(Condition::Transfer { .. }) => ConditionKind::Transfer,
            _ => ConditionKind::Insulated,
        };
    let kinds: Vec<_> = facets.iter().map(kind_of).collect();
    [ConditionKind::Value, ConditionKind::Flux, ConditionKind::Transfer, ConditionKind::Insulated]
        .into_iter()
        .filter(|kind| kinds.contains(kind))
        .map(|kind| {
            let part: Vec<_> =
                facets.iter().zip(&kinds).filter(|pair| *pair.1 == kind).map(|pair| pair.0).collect();
            BoundaryMark { kind, segments: outline(setting, &part) }
        })
        .collect()
}

/// The part of the boundary over which the goal integrates, less where the integrand is switched off.
pub fn goal(setting: &Setting, facets: &[DrawnFacet], part: &BoundaryPart, integrand: &Expr) -> GoalMark {
    let counts = |facet: &&DrawnFacet| {
        let midpoint = facet.midpoint(setting.dimension);
        part.contains(facet.label, facet.region, &midpoint)
            && (!integrand.can_jump() && !integrand.depends_on(Variable::Region)
                || region::counts(integrand, &midpoint, Site::in_region(facet.region, setting.end)))
    };
    GoalMark::Boundary { segments: outline(setting, &facets.iter().filter(counts).collect::<Vec<_>>()) }
}
