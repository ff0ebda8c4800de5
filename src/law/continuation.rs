//! A law with the same solution, on which Newton's method is safe.
//!
//! A discrete solution overshoots the range of the true one. There the user's formulas may be undefined, as √u is,
//! or lead to a second solution, as u / (K + u) does beyond its pole. So outside the range they are replaced by
//! their mirror images, which push the field back. A jump or an infinite slope in a field is replaced by a ramp.

use super::range::{Range, SpaceTime, at_level};
use super::{BoundaryCondition, Law};
use crate::calibration::RAMP_SHARE;
use crate::formula::{Derivative, Expr, Variable};

pub struct Continued {
    pub law: Law,
    /// The greatest width of a ramp, in the units of its field; 0 if there is none.
    pub ramp: f64,
    /// For each field, the bounds beyond which the law is continued on the author's word alone.
    pub assumed: Vec<[f64; 2]>,
}

impl Law {
    pub fn continued(mut self, setting: SpaceTime) -> Continued {
        if self.is_linear() {
            return Continued { law: self, ramp: 0.0, assumed: Vec::new() };
        }
        self.start_where_defined(setting);
        let (ranges, assumed) = self.bounded_ranges(setting);
        let (groups, mut continuation) = (self.groups(), Continuation { ranges, setting, ramp: 0.0 });
        for (number, field) in self.fields.iter_mut().enumerate() {
            let group = groups.iter().find(|group| group.contains(&number)).map_or(&[][..], Vec::as_slice);
            let balance = &mut field.balance;
            balance.source = continuation.source(&balance.source, number, group);
            balance.flux = balance.flux.map(|flux| continuation.flux(flux));
            balance.storage = continuation.storage(&balance.storage);
            for entry in &mut field.boundary {
                if let BoundaryCondition::Influx(influx) = &mut entry.condition {
                    influx.expr = continuation.source(&influx.expr, number, group);
                }
            }
            for requirement in &mut field.requirements {
                let formula = &mut requirement.formula.expr;
                *formula = continuation.moved(formula, &|_| true, Range::mirrored);
            }
        }
        Continued { law: self, ramp: continuation.ramp, assumed }
    }
}

fn value(field: usize) -> Variable {
    Variable::Field(field, Derivative::Value)
}

/// The expression where no field has a slope.
fn flat(expr: &Expr) -> Expr {
    expr.substitute_all(&|own| matches!(own, Variable::Field(_, Derivative::First(_))).then(Expr::zero))
}

impl Range {
    /// `inside` where u is in the range, and `outside` of an end beyond that end.
    fn piecewise(&self, u: &Expr, inside: Expr, outside: impl Fn(Expr, usize) -> Expr) -> Expr {
        (0..2).filter(|&side| self.ends[side].is_finite()).fold(inside, |inside, side| {
            let end = Expr::constant(self.ends[side]);
            let [low, high] = if side == 0 { [u, &end] } else { [&end, u] };
            Expr::select(Expr::less(low.clone(), high.clone()), outside(end, side), inside)
        })
    }

    fn clamped(&self, u: &Expr) -> Expr {
        self.piecewise(u, u.clone(), |end, _| end)
    }

    fn mirrored(&self, u: &Expr) -> Expr {
        self.piecewise(u, u.clone(), |end, side| match (&end + &end - u, self.ends[1 - side]) {
            (image, other) if other.is_infinite() => image,
            (image, other) if side == 0 => image.min(&Expr::constant(other)),
            (image, other) => image.max(&Expr::constant(other)),
        })
    }
}

struct Continuation<'a> {
    ranges: Vec<Range>,
    setting: SpaceTime<'a>,
    ramp: f64,
}

impl Continuation<'_> {
    /// The expression with the values of the chosen fields moved into their ranges.
    fn moved(&self, expr: &Expr, is_chosen: &dyn Fn(usize) -> bool, by: fn(&Range, &Expr) -> Expr) -> Expr {
        expr.substitute_all(&|variable| match variable {
            Variable::Field(field, Derivative::Value) if is_chosen(field) => {
                Some(by(&self.ranges[field], &Expr::variable(variable)))
            }
            _ => None,
        })
    }

    /// The point reflection at the ends of the ranges, which keeps the slope. It is taken in the fields but `except`.
    fn odd(&self, expr: &Expr, except: Option<usize>) -> Expr {
        let is_curved = |field: usize| {
            Some(field) != except
                && self.ranges[field].ends.iter().any(|end| end.is_finite())
                && expr.depends_on(value(field))
                && !expr.summands(&|own| own == field).nonlinear.is_zero()
        };
        if !(0..self.ranges.len()).any(is_curved) {
            return expr.clone();
        }
        Expr::constant(2.0) * self.moved(expr, &is_curved, Range::clamped)
            - self.moved(expr, &is_curved, Range::mirrored)
    }

    fn storage(&mut self, storage: &Expr) -> Expr {
        let ramped = self.ramped(storage);
        self.odd(&ramped, None)
    }

    /// A diffusion coefficient is mirrored, which keeps its sign. What is carried is reflected in the point.
    fn flux(&self, flux: &Expr) -> Expr {
        let parts = flux.summands(&|_| true);
        let is_curved = |field: usize| !flux.summands(&|own| own == field).nonlinear.is_zero();
        if !(0..self.ranges.len()).any(is_curved) {
            return flux.clone();
        }
        let carried = flat(&parts.nonlinear);
        let diffusive = self.moved(&(&parts.nonlinear - &carried), &is_curved, Range::mirrored);
        parts.free + parts.linear + diffusive + self.odd(&carried, None)
    }

    /// Beyond an end of its own range, a rate follows its reflection, its tangent or its value at the end, whichever
    /// pushes back hardest. A rate that absorbs then keeps its slope, and none drives the field further out.
    fn source(&mut self, source: &Expr, field: usize, group: &[usize]) -> Expr {
        let parts = source.summands(&|_| true);
        if parts.nonlinear.is_zero() {
            return source.clone();
        }
        let ramped = self.ramped(&parts.nonlinear);
        let (nonlinear, range) = (self.odd(&ramped, Some(field)), self.ranges[field]);
        let needs_newton = !nonlinear.summands(&|own| group.contains(&own)).nonlinear.is_zero();
        if !needs_newton
            || !nonlinear.depends_on(value(field))
            || range.ends.iter().all(|end| end.is_infinite())
        {
            return parts.free + parts.linear + nonlinear;
        }
        let carried = parts
            .linear
            .substitute_all(&|own| matches!(own, Variable::Field(_, Derivative::Value)).then(Expr::zero));
        let rate = flat(&parts.linear) + nonlinear;
        let [at_end, at_image] =
            [Range::clamped, Range::mirrored].map(|by| self.moved(&rate, &|own| own == field, by));
        let (gain, u) = (flat(&at_end) - flat(&at_image), Expr::variable(value(field)));
        let slope = flat(&rate).derivative(value(field));
        let push = range.piecewise(&u, Expr::zero(), |end, side| {
            let tangent = slope.substitute(value(field), &end) * (&u - &end);
            [tangent, Expr::zero()]
                .iter()
                .fold(gain.clone(), |most, own| if side == 0 { most.max(own) } else { most.min(own) })
        });
        parts.free + carried + at_end + push
    }

    /// Linear interpolation on a fine lattice of each field in which the expression jumps, or has an infinite slope
    /// at an end of the range. `Variable::Smoothing` widens the lattice, by that share of the field's size.
    fn ramped(&mut self, expr: &Expr) -> Expr {
        let mut expr = expr.clone();
        for (field, range) in self.ranges.iter().enumerate() {
            let slope = expr.derivative(value(field));
            let is_steep = |&end: &f64| {
                end.is_finite()
                    && self.setting.sample(&at_level(&slope, field, end), &self.ranges).is_infinite()
            };
            if !expr.jumps_in_field(field) && !range.ends.iter().any(is_steep) {
                continue;
            }
            let widened = Expr::constant(range.size) * Expr::variable(Variable::Smoothing);
            let width = Expr::constant(RAMP_SHARE * range.scale).max(&widened);
            let origin = Expr::constant(range.ends.into_iter().find(|end| end.is_finite()).unwrap_or(0.0));
            let place = (Expr::variable(value(field)) - &origin) / &width;
            let [before, after] = [0.0, 1.0].map(|step| {
                let knot = &origin + &width * (place.floor() + Expr::constant(step));
                expr.substitute(value(field), &range.clamped(&knot))
            });
            expr = &before + (&place - place.floor()) * (after - &before);
            self.ramp = self.ramp.max(RAMP_SHARE * range.scale);
        }
        expr
    }
}
