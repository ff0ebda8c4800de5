//! The constants that decide the error bar and when it is believed, each with its reason.
//!
//! They are shares and ratios, so none depends on units. Those that theory does not fix were set on random problems
//! with known answers, and checked on others; `docs/error-bar.md` has the measured coverage.

// The bar of one cycle

/// Signed indicators can cancel by luck. This share of their absolute sum is in the bar however well they cancel.
pub const UNCANCELLED_SHARE: f64 = 0.05;

/// Where the dual solution is not resolved, an indicator may have the wrong sign. It is then off by twice its size.
pub const UNRESOLVED_FACTOR: f64 = 2.0;

/// The enriched solution has an error of its own, which is taken to be at most this share of that of u_h.
pub const SATURATION: f64 = 0.3;

/// Rounding leaves this share of the goal uncertain, taken without cancellation: some hundred units in the last place.
pub const ROUNDING: f64 = 1e-13;

/// A goal within this many times its rounding error counts as zero, of which no share can be asked for.
pub const ZERO_GOAL: f64 = 10.0;

// When a tolerance is met

/// A cycle cuts the error by a bounded factor. So a bar that was more than this many times the tolerance one cycle
/// earlier has probably dropped by luck, and has to be confirmed.
pub const EARLIER_SLACK: f64 = 4.0;

/// While a layer is still being found, the absolute sum of the indicators grows or stagnates. It has to fall to this
/// share over two cycles, or over four if it falls steadily.
pub const REQUIRED_FALL: f64 = 0.6;

/// Indicators that sum to less than this share of the tolerance need not fall, since they may be rounding errors.
pub const NEGLIGIBLE_SHARE: f64 = 1e-3;

// The dual problem

/// The dual drops its boundary value at an inflow where its layer is this many times thinner than the spacing of
/// the nodes. What that neglects is about the reciprocal of this number.
pub const OUTFLOW_PECLET: f64 = 5.0;

// A jump of the diffusion inside a cell

/// A greater contrast than this counts as this one, so that an insulating sliver leaves the term finite.
pub const GREATEST_CONTRAST: f64 = 1e4;

/// The direction of the jump is only fitted, so this share of |∇u| |∇z| counts in any direction.
pub const MISALIGNED_SHARE: f64 = 0.1;

// An integrand with a jump in u

/// A piece of a cell is cut further while the integrand is off a linear function by this share of its range there.
pub const BENT_SHARE: f64 = 0.05;

/// On the smallest pieces, the rule is taken to miss this share of that deviation. Their errors have either sign.
pub const BENT_ERROR_SHARE: f64 = 0.05;

// What the scheme mixes into a local goal

/// A smeared front dissipates about this share of the variance of u_h, on any mesh.
pub const FRONT_DISSIPATION: f64 = 0.2;

/// The hidden error is at most this many roots of the dissipation: 0.8 for a unit jump, whose error is at most 0.6.
pub const MIXING_FACTOR: f64 = 4.0;

/// Once this share of z varies, all of it counts, since z may be flat on a small cell only because it was smeared.
pub const MOSTLY_VARYING: f64 = 0.7;

/// z counts as varying in full where it changes by this share of itself over a cell or a step.
pub const FULL_VARIATION: f64 = 0.25;

/// Over many steps, the jumps in time damp detail that is about this many times as long as one step's travel.
pub const DAMPED_TRAVEL: f64 = 2.0;
