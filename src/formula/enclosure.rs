//! Guaranteed bounds, up to rounding, on an expression over a simplex: a first-order Taylor model.
//!
//! Unlike a bounding box, the affine part follows a slanted cell exactly.

use super::lookup::LookupTable;
use super::operation::{Binary, Node, Unary};
use std::f64::consts::{FRAC_PI_2, PI};

/// The value lies in `low..=high`, and within `slack` of an affine function.
#[derive(Debug, Clone, Copy)]
pub struct Enclosure {
    /// The affine function at the vertices; a simplex with fewer than four repeats its last.
    pub affine: [f64; 4],
    pub slack: f64,
    pub low: f64,
    pub high: f64,
    /// How far rounding may have moved the value.
    pub noise: f64,
}

// These compile to one instruction, unlike `f64::min`, and give the second operand if either is NaN.
#[inline]
pub fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
pub fn extremes([a, b, c, d]: [f64; 4]) -> (f64, f64) {
    (lesser(lesser(a, b), lesser(c, d)), greater(greater(a, b), greater(c, d)))
}

impl Enclosure {
    pub const ANYTHING: Self = Self {
        affine: [0.0; 4],
        slack: f64::INFINITY,
        low: f64::NEG_INFINITY,
        high: f64::INFINITY,
        noise: 0.0,
    };

    pub fn constant(value: f64) -> Self {
        Self { affine: [value; 4], slack: 0.0, low: value, high: value, noise: 0.0 }
    }

    #[inline]
    pub fn affine(affine: [f64; 4], noise: f64) -> Self {
        let (low, high) = extremes(affine);
        Self { affine, slack: 0.0, low, high, noise }
    }

    /// Some value between the bounds, of which NaN means no bound.
    pub fn between(low: f64, high: f64) -> Self {
        let (low, high) = (greater(low, f64::NEG_INFINITY), lesser(high, f64::INFINITY));
        let slack = 0.5 * (high - low);
        let model =
            if slack.is_finite() { Self { slack, ..Self::constant(low + slack) } } else { Self::ANYTHING };
        Self { low, high, ..model }
    }

    #[inline]
    pub fn width(&self) -> f64 {
        self.high - self.low
    }

    #[inline]
    pub fn magnitude(&self) -> f64 {
        greater(self.high, -self.low)
    }

    /// Whether the value lies on both sides of `level`, by more than rounding.
    #[inline]
    pub fn straddles(&self, level: f64) -> bool {
        self.low + self.noise < level && level < self.high - self.noise
    }

    pub fn is_affine(&self) -> bool {
        self.slack <= self.noise
    }

    /// Whether it is not zero everywhere or zero everywhere; `None` if it may be either.
    pub fn truth(&self) -> Option<bool> {
        let is_zero = self.low == 0.0 && self.high == 0.0;
        (is_zero || self.low > 0.0 || self.high < 0.0).then_some(!is_zero)
    }

    /// Joins a model with the bounds from interval arithmetic; each is the tighter in some cases.
    #[inline]
    fn joined(affine: [f64; 4], slack: f64, (low, high): (f64, f64), noise: f64) -> Self {
        let (least, most) = extremes(affine);
        if !(most - least + slack + noise).is_finite() {
            return Self::between(low, high);
        }
        let (low, high) = (greater(low, least - slack), lesser(high, most + slack));
        Self { affine, slack, low, high, noise: noise + f64::EPSILON * greater(high, -low) }
    }

    /// value + slope (self − at), give or take `remainder`.
    #[inline]
    fn linearised(&self, at: f64, value: f64, slope: f64, remainder: f64, bounds: (f64, f64)) -> Self {
        let affine = self.affine.map(|a| value + slope * (a - at));
        Self::joined(affine, slope.abs() * self.slack + remainder, bounds, slope.abs() * self.noise)
    }

    #[inline(never)]
    fn scaled(&self, factor: f64) -> Self {
        if factor == 0.0 {
            return Self::constant(0.0);
        }
        let (a, b) = (factor * self.low, factor * self.high);
        self.linearised(0.0, 0.0, factor, 0.0, (lesser(a, b), greater(a, b)))
    }

    #[inline(never)]
    fn plus(&self, other: &Self, sign: f64) -> Self {
        let affine = std::array::from_fn(|i| self.affine[i] + sign * other.affine[i]);
        let (low, high) = if sign > 0.0 { (other.low, other.high) } else { (-other.high, -other.low) };
        Self::joined(
            affine,
            self.slack + other.slack,
            (self.low + low, self.high + high),
            self.noise + other.noise,
        )
    }

    #[inline(never)]
    fn times(&self, other: &Self) -> Self {
        if self.low == self.high {
            return other.scaled(self.low);
        } else if other.low == other.high {
            return self.scaled(other.low);
        }
        let corners =
            [self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high];
        let bounds = extremes(corners.map(|corner| if corner.is_nan() { 0.0 } else { corner }));
        // a b = a q + p b − p q + (a − p)(b − q), about the centres p and q
        let (p, q) = (0.5 * (self.low + self.high), 0.5 * (other.low + other.high));
        let affine = std::array::from_fn(|i| self.affine[i] * q + p * (other.affine[i] - q));
        let slack = self.slack * q.abs() + other.slack * p.abs() + 0.25 * self.width() * other.width();
        Self::joined(affine, slack, bounds, self.noise * other.magnitude() + other.noise * self.magnitude())
    }

    #[inline]
    fn square(&self) -> Self {
        let (centre, half) = (0.5 * (self.low + self.high), 0.125 * self.width() * self.width());
        let (nearest, farthest) = (greater(greater(self.low, -self.high), 0.0), self.magnitude());
        self.linearised(
            centre,
            centre * centre + half,
            2.0 * centre,
            half,
            (nearest * nearest, farthest * farthest),
        )
    }

    /// A function of this value, on the part of the range that lies in `domain`. `turns` are the extreme values
    /// that it takes inside the range, and `inflects` says whether it may change from convex to concave there.
    fn through(
        &self,
        function: &dyn Fn(f64) -> f64,
        domain: (f64, f64),
        turns: [Option<f64>; 2],
        inflects: bool,
    ) -> Self {
        let (low, high) = (self.low.clamp(domain.0, domain.1), self.high.clamp(domain.0, domain.1));
        let (first, last) = (function(low), function(high));
        if first.is_nan() || last.is_nan() {
            return Self::ANYTHING;
        }
        let widen = |(least, most), value| (lesser(least, value), greater(most, value));
        let bounds = turns.into_iter().flatten().fold(widen((first, first), last), widen);
        let slope = (last - first) / (high - low);
        if !slope.is_finite() || !(high - low).is_finite() {
            return Self::between(bounds.0, bounds.1);
        }
        // A curve leaves its chord by at most 4/3 of the most that it does at the quarter points, if it is
        // convex; three times that allows for an inflection.
        let gaps =
            [0.25, 0.5, 0.75].map(|at| function(low + at * (high - low)) - first - at * (last - first));
        let (below, above) = gaps.into_iter().fold((0.0, 0.0), widen);
        let shift = 0.67 * (below + above);
        let remainder = (above - below) * if inflects { 2.0 } else { 0.67 };
        self.linearised(low, first + shift, slope, remainder, bounds)
    }

    /// Whether the range holds a point `offset` + k `period`.
    fn meets(&self, offset: f64, period: f64) -> bool {
        offset + ((self.low - offset) / period).ceil() * period <= self.high
    }

    fn power(&self, exponent: f64) -> Self {
        let function = |a: f64| if exponent == -1.0 { 1.0 / a } else { a.powf(exponent) };
        let may_be_negative = exponent.fract() == 0.0 && self.low < -self.noise;
        if may_be_negative && self.straddles(0.0) {
            let everywhere = (f64::NEG_INFINITY, f64::INFINITY);
            return if exponent < 0.0 {
                Self::ANYTHING
            } else {
                self.through(&function, everywhere, [Some(0.0), None], true)
            };
        }
        let domain =
            if may_be_negative { (f64::NEG_INFINITY, -f64::MIN_POSITIVE) } else { (0.0, f64::INFINITY) };
        self.through(&function, domain, [None; 2], false)
    }

    fn unary(&self, operation: Unary) -> Self {
        let (mut domain, mut turns) = ((f64::NEG_INFINITY, f64::INFINITY), [None; 2]);
        let centre = 0.5 * (self.low + self.high);
        match operation {
            Unary::Abs if !self.straddles(0.0) => return self.scaled(1f64.copysign(centre)),
            Unary::Sign | Unary::Floor => {
                let (low, high) = self.interior();
                return Self::between(operation.apply(low), operation.apply(high));
            }
            Unary::Sin | Unary::Cos if self.width() < PI => {
                let peak = if operation == Unary::Sin { FRAC_PI_2 } else { 0.0 };
                turns = [
                    self.meets(peak, 2.0 * PI).then_some(1.0),
                    self.meets(peak + PI, 2.0 * PI).then_some(-1.0),
                ];
            }
            Unary::Sin | Unary::Cos => return Self::between(-1.0, 1.0),
            Unary::Tan if self.meets(FRAC_PI_2, PI) => return Self::ANYTHING,
            Unary::Sech if self.straddles(0.0) && self.width() > 1.0 => return Self::between(0.0, 1.0),
            Unary::Abs | Unary::Cosh | Unary::Sech => {
                turns[0] = self.meets_zero().then(|| operation.apply(0.0))
            }
            Unary::Sqrt | Unary::Ln => domain.0 = 0.0,
            Unary::Acosh => domain.0 = 1.0,
            Unary::Asin | Unary::Acos | Unary::Atanh => domain = (-1.0, 1.0),
            _ => {}
        }
        let inflects = match operation {
            Unary::Sqrt | Unary::Exp | Unary::Ln | Unary::Abs | Unary::Cosh | Unary::Acosh => false,
            Unary::Sin | Unary::Tan => self.meets(0.0, PI),
            Unary::Cos => self.meets(FRAC_PI_2, PI),
            Unary::Sech => true,
            _ => self.meets_zero(),
        };
        self.through(&|a| operation.apply(a), domain, turns, inflects)
    }

    /// The range without the margins that may be due to rounding, and without its upper end, where the next step
    /// of a staircase starts.
    fn interior(&self) -> (f64, f64) {
        let margin = lesser(self.noise, 0.5 * self.width());
        let low = self.low + margin;
        (low, greater(low, (self.high - margin).next_down()))
    }

    /// By the mean value theorem, f(a) = f(c) + s (a − c) with s between the table's least and greatest slope.
    #[inline(never)]
    pub(super) fn looked_up(&self, table: &LookupTable) -> Self {
        let (low, high) = self.interior();
        let Some(slope) = table.slope() else {
            let (least, most) = table.bounds(low, high);
            return Self::between(least, most);
        };
        let (bounds, (least, most)) = (table.bounds(self.low, self.high), slope.bounds(low, high));
        let (centre, remainder) = (0.5 * (self.low + self.high), 0.25 * (most - least) * self.width());
        if remainder <= 0.5 * (bounds.1 - bounds.0) {
            self.linearised(centre, table.value(centre), 0.5 * (least + most), remainder, bounds)
        } else {
            Self::between(bounds.0, bounds.1)
        }
    }

    fn meets_zero(&self) -> bool {
        self.low <= 0.0 && 0.0 <= self.high
    }

    fn binary(&self, operation: Binary, other: &Self) -> Self {
        match operation {
            Binary::Divide => self.times(&other.power(-1.0)),
            Binary::Power if other.low == other.high => self.power(other.low),
            Binary::Power => self.unary(Unary::Ln).times(other).unary(Unary::Exp),
            Binary::Atan2 if other.low > 0.0 => self.binary(Binary::Divide, other).unary(Unary::Atan),
            Binary::Atan2 if !self.straddles(0.0) => {
                let quarter = Self::constant(FRAC_PI_2.copysign(self.low + self.high));
                quarter.plus(&other.binary(Binary::Divide, self).unary(Unary::Atan), -1.0)
            }
            Binary::Atan2 => Self::between(-PI, PI),
            _ => self.compare(operation, other),
        }
    }

    fn compare(&self, operation: Binary, other: &Self) -> Self {
        let excess = self.plus(other, -1.0);
        let (is_below, is_above) = (excess.high <= excess.noise, excess.low >= -excess.noise);
        match operation {
            Binary::Min | Binary::Max if is_below || is_above => {
                *if is_below == (operation == Binary::Min) { self } else { other }
            }
            Binary::Min | Binary::Max => {
                let sign = if operation == Binary::Max { 1.0 } else { -1.0 };
                let model = self.plus(other, 1.0).plus(&excess.unary(Unary::Abs), sign).scaled(0.5);
                let bounds = (operation.apply(self.low, other.low), operation.apply(self.high, other.high));
                Self::joined(model.affine, model.slack, bounds, model.noise)
            }
            _ if is_below == is_above => Self::between(0.0, 1.0),
            _ => Self::constant(f64::from(is_below && operation != Binary::Equal)),
        }
    }

    /// Encloses an operation from the enclosures of the earlier nodes and of x, y, z, t, u.
    #[inline]
    pub fn of(node: Node, earlier: &[Self], tables: &[LookupTable], variables: &[Self; 5]) -> Self {
        match node {
            Node::Constant(bits) => Self::constant(f64::from_bits(bits)),
            Node::Variable(variable) => variables[variable.index()],
            Node::Unary(Unary::Square, a) => earlier[a].square(),
            Node::Unary(operation, a) => earlier[a].unary(operation),
            Node::Binary(Binary::Add, a, b) => earlier[a].plus(&earlier[b], 1.0),
            Node::Binary(Binary::Subtract, a, b) => earlier[a].plus(&earlier[b], -1.0),
            Node::Binary(Binary::Multiply | Binary::Chain, a, b) => earlier[a].times(&earlier[b]),
            Node::Binary(operation, a, b) => earlier[a].binary(operation, &earlier[b]),
            Node::Lookup(slot, a) => earlier[a].looked_up(&tables[usize::from(slot)]),
            Node::Select(condition, a, b) => match earlier[condition].truth() {
                Some(truth) => earlier[if truth { a } else { b }],
                None => Self::between(
                    lesser(earlier[a].low, earlier[b].low),
                    greater(earlier[a].high, earlier[b].high),
                ),
            },
        }
    }
}
