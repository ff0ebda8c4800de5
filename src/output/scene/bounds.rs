//! The range that the true solution cannot leave: that of the exact solution, or else by the maximum principle.

use super::Setting;
use super::boundary::DrawnFacet;
use crate::formula::{Expr, NamedExpr, Program, Variable};
use crate::mesh::Point;
use crate::physics::{Condition, Form};

/// Maps the unit cube onto the places where a formula applies, each with its region.
type Parametrisation<'a> = &'a dyn Fn(Point) -> Option<(Point, u16)>;

const SAMPLES: usize = 16_384;
const TIMES: usize = 32;

/// Powers of 1/g with g⁵ = g + 1: their multiples fill the unit cube of space and time evenly.
const STRIDES: [f64; 4] =
    [0.856_674_883_854_5, 0.733_891_856_627_1, 0.628_706_721_037_8, 0.538_597_257_223_6];

pub fn program(expr: &Expr) -> Program {
    Program::new(&[NamedExpr::new("", expr.clone())])
}

struct Extremes<'a> {
    program: Program,
    places: Parametrisation<'a>,
    end: f64,
    drawn: usize,
    /// The least and the greatest value so far, with their shares of space and time.
    best: [(f64, [f64; 4]); 2],
}

impl Extremes<'_> {
    /// Samples a cube, which may stick out of the unit cube so as to press samples onto its faces.
    fn sample(&mut self, centre: [f64; 4], width: f64, times: usize, count: usize) -> Option<()> {
        let share = |axis: usize, index: usize| {
            (centre[axis] + width * ((index as f64 * STRIDES[axis]).fract() - 0.5)).clamp(0.0, 1.0)
        };
        for _ in 0..times {
            let when = share(3, self.drawn / count);
            let shares =
                (self.drawn..self.drawn + count).map(|index| [0, 1, 2].map(|axis| share(axis, index)));
            let (shares, points): (Vec<_>, Vec<_>) =
                shares.filter_map(|at| Some((at, (self.places)(at)?))).unzip();
            self.drawn += count;
            for (value, [x, y, z]) in
                self.program.evaluate_places(&points, 3, when * self.end).ok()?.into_iter().zip(shares)
            {
                for (best, better) in self.best.iter_mut().zip([f64::lt, f64::gt]) {
                    if better(&value, &best.0) {
                        *best = (value, [x, y, z, when]);
                    }
                }
            }
        }
        Some(())
    }
}

/// By sampling everywhere, then closing in on the best samples.
fn extremes(expr: &Expr, places: Parametrisation, end: f64) -> Option<[f64; 2]> {
    if let Some(constant) = expr.as_constant() {
        return Some([constant; 2]);
    }
    if expr.depends_on_fields() {
        return None;
    }
    let best = [f64::INFINITY, f64::NEG_INFINITY].map(|start| (start, [0.5; 4]));
    let mut search = Extremes { program: program(expr), places, end, drawn: 0, best };
    let times = if expr.depends_on(Variable::Time) { TIMES } else { 1 };
    search.sample([0.5; 4], 1.1, times, SAMPLES / times.min(16))?;
    for round in 0..24 {
        search.sample(search.best[round % 2].1, 0.1 * 0.5f64.powi(round as i32 / 2), times.min(4), 32)?;
    }
    Some(search.best.map(|best| best.0)).filter(|[low, high]| low <= high)
}

/// A formula that seems constant and is not has a feature that fell between the samples.
fn extremes_if_seen(expr: &Expr, places: Parametrisation, end: f64) -> Option<[f64; 2]> {
    extremes(expr, places, end).filter(|[low, high]| low < high || expr.as_constant().is_some())
}

fn on_facets(facets: &[&DrawnFacet], dimension: usize, [along, across, _]: Point) -> Option<(Point, u16)> {
    let position = along * facets.len() as f64;
    let index = (position as usize).min(facets.len().saturating_sub(1));
    let first = if dimension > 1 { position - index as f64 } else { 0.0 };
    let second = if dimension > 2 { (1.0 - first) * across } else { 0.0 };
    let facet = facets.get(index)?;
    Some((facet.point([1.0 - first - second, first, second]), facet.region))
}

/// A constant M bounds u from above if it bounds the initial, boundary and ambient values,
/// no flux enters, and αM + r(M) ≥ f everywhere. From below, likewise.
fn by_maximum_principle(
    setting: &Setting,
    facets: &[DrawnFacet],
    domain: Parametrisation,
) -> Option<[Option<f64>; 2]> {
    let Setting { equation, end, .. } = *setting;
    let compresses = equation.form == Form::Conservative
        && (!equation.flow().div().is_zero() || equation.velocity.iter().any(|own| own.expr.can_jump()));
    if compresses || !equation.point_sources.is_empty() {
        return None;
    }
    let mut data = [f64::INFINITY, f64::NEG_INFINITY];
    let mut fluxes = [0.0f64; 2];
    let widen =
        |range: &mut [f64; 2], [low, high]: [f64; 2]| *range = [range[0].min(low), range[1].max(high)];
    if end > 0.0 {
        widen(&mut data, extremes_if_seen(&equation.initial.expr, domain, 0.0)?);
    }
    let owners: Vec<_> = facets.iter().map(|facet| facet.entry(setting)).collect();
    for (index, entry) in setting.entries.iter().enumerate() {
        let own: Vec<_> =
            facets.iter().zip(&owners).filter(|pair| *pair.1 == Some(index)).map(|pair| pair.0).collect();
        // A part too small for any facet of the picture still takes effect once the mesh is fine.
        let own = if own.is_empty() { facets.iter().collect() } else { own };
        let places = |shares| on_facets(&own, setting.dimension, shares);
        let (range, field) = match &entry.condition {
            Condition::Value(field)
            | Condition::Inflow(field)
            | Condition::Transfer { ambient: field, .. } => (&mut data, field),
            Condition::TotalFlux(_) if equation.is_carried() => return None,
            Condition::Flux(field) | Condition::TotalFlux(field) => (&mut fluxes, field),
        };
        // On a side, a smooth formula may well be constant.
        let search = if field.expr.can_jump() { extremes_if_seen } else { extremes };
        widen(range, search(&field.expr, &places, end)?);
    }
    extremes_if_seen(&equation.source.expr, domain, end)?;
    let bound = |side: usize| {
        let outwards = [-1.0, 1.0][side];
        let holds = |&candidate: &f64| {
            let gain = equation.gain(0).substitute(Variable::U, &Expr::constant(candidate));
            extremes(&gain, domain, end).is_some_and(|gains| outwards * gains[side] <= 0.0)
        };
        let beyond_data =
            |candidate: &f64| candidate.is_finite() && outwards * (candidate - data[side]) >= 0.0;
        [data[side], 0.0].into_iter().filter(beyond_data).find(holds).filter(|_| fluxes[side] == 0.0)
    };
    Some([bound(0), bound(1)])
}

/// The lower and the upper bound, each where it is known.
pub fn implied(setting: &Setting, facets: &[DrawnFacet]) -> [Option<f64>; 2] {
    let domain = |shares| Some((setting.point(shares), (setting.region_at)(&setting.point(shares))?));
    match &setting.equation.exact {
        Some(exact) => extremes_if_seen(&exact.expr, &domain, setting.end).map(|range| range.map(Some)),
        None => by_maximum_principle(setting, facets, &domain),
    }
    .unwrap_or_default()
}
