//! The constants that decide the error bar and when it is believed, each with its reason.
//!
//! They are shares and ratios, so none depends on units. Those that theory does not fix were set on random problems
//! with known answers, and checked on others; `docs/error-bar.md` has the measured coverage.

// The bar of one cycle

/// Signed indicators can cancel by luck. This share of their absolute sum is in the bar however well they cancel.
pub const UNCANCELLED_SHARE: f64 = 0.07;

/// The first cycle has no other to be checked against, so its estimate may be off by this many times that sum.
pub const FIRST_CYCLE_FACTOR: f64 = 16.0;

/// Where the dual solution is not resolved, a step's indicator may be off by more than its size, and so have the
/// wrong sign.
pub const UNRESOLVED_STEP_FACTOR: f64 = 1.5;

/// The same for the cells, which are many, so that not all of them are off the same way.
pub const UNRESOLVED_CELL_FACTOR: f64 = 0.75;

/// The share θ of the dual solution that the cells miss counts as at most this, so that θ / (1 − θ) stays finite.
pub const GREATEST_UNRESOLVED_SHARE: f64 = 0.9;

/// The enriched solution has an error of its own, which is taken to be at most this share of that of u_h.
pub const SATURATION: f64 = 0.3;

/// Rounding leaves this share of the goal uncertain, taken without cancellation: some hundred units in the last place.
pub const ROUNDING: f64 = 1e-13;

/// A goal within this many times its rounding error counts as zero, of which no share can be asked for.
pub const ZERO_GOAL: f64 = 10.0;

/// Where u and z share a singularity, η is a fixed share of the error, which shows in how J moves while η shrinks.
/// That share falls slowly itself, so the factor found that way is raised to this power, and multiplied by it.
pub const EXTRAPOLATION_MARGIN: f64 = 1.25;

/// If η does not shrink while J moves on, the goal may be infinite. The factor is then taken to be this.
pub const GREATEST_EXTRAPOLATION: f64 = 25.0;

/// If a cycle leaves the share q of the error of J + η, that error is q / (1 − q) times the drift. These bound q.
pub const DRIFT_CONTRACTION: [f64; 2] = [1.0 / 3.0, 0.6];

/// J + η converges faster than the indicators do. Even so, q is taken to be this many times the share left of them.
pub const LEFT_SHARE_MARGIN: f64 = 2.0;

/// A drift that keeps this share of itself over two cycles is slow: more is to come than has just passed.
pub const SLOW_DRIFT: f64 = 0.5;

// When a tolerance is met

/// A cycle cuts the error by a bounded factor. So a bar that was more than this many times the tolerance one cycle
/// earlier has probably dropped by luck, and has to be confirmed.
pub const EARLIER_SLACK: f64 = 4.0;

/// Such luck matters less to a bar that is well below the tolerance. The slack grows in proportion, up to this.
pub const GREATEST_SLACK: f64 = 8.0;

/// While a layer is still being found, the absolute sum of the indicators grows or stagnates. It has to fall to this
/// share over two cycles, or over four if it falls steadily.
pub const REQUIRED_FALL: f64 = 0.6;

/// Indicators that sum to less than this share of the tolerance need not fall, since they may be rounding errors.
pub const NEGLIGIBLE_SHARE: f64 = 1e-3;

// The dual problem

/// The dual drops its boundary value at an inflow where its layer is this many times thinner than the spacing of
/// the nodes. What that neglects is about the reciprocal of this number.
pub const OUTFLOW_PECLET: f64 = 5.0;

// Reactions

/// A jump in a field is replaced by a ramp over this share of the field's size. The slope of a narrower one would be
/// lost to rounding.
pub const RAMP_SHARE: f64 = 1e-8;

/// A front can move once the nodes are at most this many of its widths apart. It is in doubt in full at twice that.
pub const RESOLVED_FRONT: f64 = 0.7;

/// A reaction pins the dual solution where its slope is this many times the rate at which a cell or a step exchanges.
pub const STIFF_RATE: f64 = 20.0;

/// A kink of z within a cell or a step leaves this share of it to weigh the residual: the widest gap to its chord.
pub const SWITCH_SHARE: f64 = 0.25;

/// About this share of a cell's width lies beyond the outermost point of its rule.
pub const UNSAMPLED_RIM: f64 = 0.05;

/// A reaction between fields does not switch off on a cell where its rate stays above this share of the greatest.
pub const STEADY_EXCHANGE: f64 = 0.1;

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

/// u_H − u_h measures the error only while it is less than this share of the solution's spread.
pub const TRUSTED_ERROR_SHARE: f64 = 0.02;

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

/// A cell cannot hold a layer at its boundary that is thinner than this share of it.
pub const THIN_LAYER: f64 = 0.25;

// Curves over time and along lines

/// The true curve is taken to lie within this many times |q_H − q_h| of the enriched one, as `SATURATION` implies.
pub const ENRICHED_MARGIN: f64 = SATURATION / (1.0 - SATURATION);

/// A curve is to be right to this share of its range, which is about the width of a drawn line.
pub const CURVE_SHARE: f64 = 0.01;

/// A curve whose range is less than this share of its field's size counts as flat, and is not refined for its noise.
pub const FLAT_CURVE: f64 = 1e-3;

/// A step shorter than this share of the whole time is narrower than a drawn line. A jump stays inside one.
pub const UNSEEN_STEP: f64 = 1e-3;

/// Once the goals are met, curves hold a run up for at most this many cycles, since one may cross a singularity.
pub const CURVE_PATIENCE: usize = 8;

/// A rival peak or crossing is refined for until it takes no more than this share of the tolerance.
pub const RIVAL_SHARE: f64 = 0.2;
