//! The range that the maximum principle proves for each field.
//!
//! A constant is a lower bound if no data lies below it, if nothing flows where the field has that value, and if
//! neither the source nor a boundary law then takes anything away, whatever the other fields are within their ranges.

use super::{Field, Law, UNBOUNDED};
use crate::formula::{Derivative, Expr, Variable};

/// Data that is negative by this share of its size is zero but for rounding, as sin(πx) is at x = 1.
const ROUNDING: f64 = 1e-12;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Range {
    /// The least and the greatest value, each infinite if none is proved.
    pub ends: [f64; 2],
    /// The spread of the field's initial and boundary values, but at least a thousandth of their size; or else that size.
    pub scale: f64,
    /// Their size, or 1.
    pub size: f64,
}

/// Where and when the law holds: the corners of a box around the domain, and the end time.
#[derive(Clone, Copy)]
pub struct SpaceTime<'a> {
    pub corners: [&'a [f64]; 2],
    pub end: f64,
}

impl SpaceTime<'_> {
    /// The value at a point that is unlikely to be special.
    pub(super) fn sample(&self, expr: &Expr, ranges: &[Range]) -> f64 {
        expr.value_with(&|variable| match self.extent(variable, ranges) {
            [low, high] if (high - low).is_finite() => low + 0.382 * (high - low),
            [low, _] if low.is_finite() => low + 1.0,
            _ => 0.0,
        })
    }

    pub(super) fn extent(&self, variable: Variable, ranges: &[Range]) -> [f64; 2] {
        match variable {
            Variable::Space(axis) => self.corners.map(|corner| corner.get(axis).copied().unwrap_or(0.0)),
            Variable::Time => [0.0, self.end],
            Variable::Normal(_) => [-1.0, 1.0],
            Variable::Field(field, Derivative::Value) => ranges.get(field).map_or(UNBOUNDED, |own| own.ends),
            _ => UNBOUNDED,
        }
    }
}

/// The expression where one field is constant.
pub(super) fn at_level(expr: &Expr, field: usize, level: f64) -> Expr {
    expr.substitute_all(&|variable| match variable {
        Variable::Field(own, Derivative::Value) if own == field => Some(Expr::constant(level)),
        Variable::Field(own, _) if own == field => Some(Expr::zero()),
        _ => None,
    })
}

impl Law {
    /// The bounds are tried for all fields together, and each that fails gives way to the next, until all hold.
    pub fn ranges(&self, setting: SpaceTime) -> Vec<Range> {
        let data: Vec<[f64; 2]> = self.fields.iter().map(|field| field.data_range(setting)).collect();
        let first = |&[low, high]: &[f64; 2]| {
            let size = Some(high.max(-low)).filter(|size| size.is_normal()).unwrap_or(1.0);
            let scale = if high > low { (high - low).clamp(1e-3 * size, size) } else { size };
            let low = if low >= -ROUNDING * size { 0.0 } else { low };
            Range { ends: [low, if high > low { high } else { f64::INFINITY }], scale, size }
        };
        let mut ranges: Vec<Range> = data.iter().map(first).collect();
        let sides = || (0..self.fields.len()).flat_map(|field| [(field, 0), (field, 1)]);
        while let Some((field, side)) =
            sides().find(|&(field, side)| !self.holds(field, side, &ranges, setting))
        {
            let (end, of_data) = (&mut ranges[field].ends[side], data[field][side]);
            *end = if side == 0 && *end == 0.0 && of_data > 0.0 { of_data } else { UNBOUNDED[side] };
        }
        ranges
    }

    /// A formula in the fields, with each held within its range if the formula has no value beyond, as √u has none
    /// below zero. A discrete solution passes that range by its own error.
    pub fn where_defined(&self, expr: &Expr, setting: SpaceTime) -> Expr {
        let (ranges, mut held) = (self.ranges(setting), expr.clone());
        for (field, Range { ends, scale, .. }) in ranges.iter().enumerate() {
            let variable = Variable::Field(field, Derivative::Value);
            let u = Expr::variable(variable);
            for (end, outwards) in ends.iter().zip([-1.0, 1.0]).filter(|side| side.0.is_finite()) {
                if setting.sample(&at_level(expr, field, end + outwards * 1e-3 * scale), &ranges).is_nan() {
                    let end = Expr::constant(*end);
                    held = held.substitute(variable, &if outwards < 0.0 { u.max(&end) } else { u.min(&end) });
                }
            }
        }
        held
    }

    /// A steady problem starts from zero, unless its source has no value there, as log u has none. It then starts
    /// from its greatest boundary value.
    pub(super) fn start_where_defined(&mut self, setting: SpaceTime) {
        for (number, field) in self.fields.iter_mut().enumerate().filter(|_| setting.end == 0.0) {
            let ([_, greatest], at_zero) =
                (field.data_range(setting), at_level(&field.balance.source, number, 0.0));
            if field.initial.expr.is_zero()
                && greatest.is_finite()
                && !setting.sample(&at_zero, &[]).is_finite()
            {
                field.initial.expr = Expr::constant(greatest);
            }
        }
    }

    /// The same as [`Self::ranges`], narrowed to the bounds that the author gives, and for each field those bounds that are not proved.
    pub(super) fn bounded_ranges(&self, setting: SpaceTime) -> (Vec<Range>, Vec<[f64; 2]>) {
        let (mut ranges, mut assumed) = (self.ranges(setting), Vec::new());
        for (Range { ends, .. }, field) in ranges.iter_mut().zip(&self.fields) {
            let is_narrower = [field.bounds[0] > ends[0], field.bounds[1] < ends[1]];
            assumed.push(
                [0, 1].map(|side| if is_narrower[side] { field.bounds[side] } else { UNBOUNDED[side] }),
            );
            *ends = [ends[0].max(field.bounds[0]), ends[1].min(field.bounds[1])];
        }
        (ranges, assumed)
    }

    fn holds(&self, number: usize, side: usize, ranges: &[Range], setting: SpaceTime) -> bool {
        let (field, level) = (&self.fields[number], ranges[number].ends[side]);
        if level.is_infinite() {
            return true;
        }
        let there = |expr: &Expr| at_level(expr, number, level);
        let pushes_inwards = |expr: &Expr| {
            let inwards = if side == 0 { there(expr) } else { -there(expr) };
            inwards.as_constant().is_none_or(f64::is_finite)
                && inwards.lower_bound(&|variable| setting.extent(variable, ranges), 0.0) >= 0.0
        };
        let stored = there(&field.balance.storage);
        !stored.depends_on_fields()
            && !stored.depends_on(Variable::Time)
            && field.balance.flux.0.iter().all(|flux| there(flux).is_zero())
            && pushes_inwards(&field.balance.source)
            && field.point_sources.iter().all(|source| pushes_inwards(&source.rate.expr))
            && field.boundary.iter().filter_map(|entry| entry.influx()).all(|own| pushes_inwards(&own.expr))
    }
}

impl Field {
    /// Bounds on its initial and boundary values.
    fn data_range(&self, setting: SpaceTime) -> [f64; 2] {
        let values = || self.boundary.iter().filter_map(|entry| entry.value());
        // A steady problem only starts from its initial values, and 0 is no choice of the user's.
        let counts = setting.end > 0.0 || !self.initial.expr.is_zero() || values().next().is_none();
        let data = || values().chain(counts.then_some(&self.initial));
        let least = |expr: &Expr| expr.lower_bound(&|variable| setting.extent(variable, &[]), f64::INFINITY);
        [
            data().map(|own| least(&own.expr)).fold(f64::INFINITY, f64::min),
            data().map(|own| -least(&-&own.expr)).fold(f64::NEG_INFINITY, f64::max),
        ]
    }
}
