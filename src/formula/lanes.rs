//! The operations on several points at once, with SIMD.

use super::lookup::LookupTable;
use super::operation::{Binary, Unary};
use std::cell::Cell;

pub type Lanes = wide::f64x4;
pub const LANES: usize = 4;

/// Groups of lanes in a register: enough to hide the dispatch, few enough to stay in the first cache.
pub const GROUPS: usize = 16;

/// The values of one node at a batch of points. Cells, because a result may overwrite its operand.
pub type Register<'a> = &'a [Cell<Lanes>];

#[inline(always)]
fn map(out: Register, a: Register, function: impl Fn(Lanes) -> Lanes) {
    out.iter().zip(a).for_each(|(out, a)| out.set(function(a.get())));
}

#[inline(always)]
pub fn zip(out: Register, a: Register, b: Register, function: impl Fn(Lanes, Lanes) -> Lanes) {
    out.iter().zip(a).zip(b).for_each(|((out, a), b)| out.set(function(a.get(), b.get())));
}

#[inline(always)]
pub fn zip3(out: Register, [a, b, c]: [Register; 3], function: impl Fn(Lanes, Lanes, Lanes) -> Lanes) {
    out.iter()
        .zip(a)
        .zip(b)
        .zip(c)
        .for_each(|(((out, a), b), c)| out.set(function(a.get(), b.get(), c.get())));
}

/// One copy of the exponential serves all that need it.
#[inline(never)]
fn exp(out: Register, a: Register) {
    map(out, a, Lanes::exp);
}

#[inline(never)]
pub fn unary(operation: Unary, out: Register, a: Register) {
    match operation {
        Unary::Sqrt => map(out, a, Lanes::sqrt),
        Unary::Abs => map(out, a, Lanes::abs),
        Unary::Exp => exp(out, a),
        Unary::Ln => map(out, a, Lanes::ln),
        Unary::Sin => map(out, a, Lanes::sin),
        Unary::Cos => map(out, a, Lanes::cos),
        Unary::Atan => map(out, a, Lanes::atan),
        Unary::Tanh => map(out, a, Lanes::tanh),
        Unary::Logistic => {
            map(out, a, |a| -a);
            exp(out, out);
            map(out, out, |decay| Lanes::ONE / (Lanes::ONE + decay));
        }
        Unary::Sech => {
            map(out, a, |a| -a.abs());
            exp(out, out);
            map(out, out, |decay| (decay + decay) / (Lanes::ONE + decay * decay));
        }
        _ => map(out, a, |a| Lanes::from_array(a.to_array().map(|a| operation.apply(a)))),
    }
}

#[inline(never)]
pub fn binary(operation: Binary, out: Register, a: Register, b: Register) {
    // A lane with all bits set is NaN.
    let undefined = |a: Lanes, b: Lanes| a.is_nan() | b.is_nan();
    match operation {
        Binary::Divide => zip(out, a, b, |a, b| a / b),
        Binary::Min => zip(out, a, b, |a, b| a.fast_min(b) | undefined(a, b)),
        Binary::Max => zip(out, a, b, |a, b| a.fast_max(b) | undefined(a, b)),
        Binary::Less => zip(out, a, b, |a, b| a.simd_lt(b) & Lanes::ONE | undefined(a, b)),
        Binary::LessOrEqual => zip(out, a, b, |a, b| a.simd_le(b) & Lanes::ONE | undefined(a, b)),
        _ => zip(out, a, b, |a, b| {
            let (a, b) = (a.to_array(), b.to_array());
            Lanes::from_array(std::array::from_fn(|lane| operation.apply(a[lane], b[lane])))
        }),
    }
}

#[inline(never)]
pub fn lookup(table: &LookupTable, out: Register, a: Register) {
    map(out, a, |a| Lanes::from_array(a.to_array().map(|a| table.value(a))));
}

#[inline]
pub fn select(condition: Lanes, then: Lanes, otherwise: Lanes) -> Lanes {
    condition.simd_eq(Lanes::ZERO).select(otherwise, then) | condition.is_nan()
}
