//! The ways in which a run goes wrong.

use std::fmt;

/// Why a problem was refused or a solve gave up.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// The problem is at fault.
    #[non_exhaustive]
    Input {
        /// Path of the field in the problem file, such as `boundary[0].value`; empty for the file as a whole.
        field: String,
        /// What is wrong, and the remedy.
        message: String,
        /// Index of the offending character within a formula.
        position: Option<usize>,
    },
    /// A solve did not converge. The text says what failed and what to try.
    Failed(String),
    /// Only within the crate: a [`Run`](crate::Run) recovers from it, or ends with its message.
    #[doc(hidden)]
    Halted(Halt),
}

/// Why a computation was given up. Callers choose what to try next by the variant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Halt {
    OutOfTime,
    OutOfMemory,
    /// The cells or steps that hold the error cannot be cut any further.
    Indivisible,
    /// All that is left of the error is rounding, of this size.
    Rounded(f64),
    NewtonDiverged,
    /// The solution, or a number in the linear system, is too large to compute with.
    Unbounded,
    /// A mode grows faster than the time step can follow.
    Outgrown,
    /// The data has more pulses or waves within the time step than can be followed.
    TooManyPulses,
    /// The linear solver did not converge on this many unknowns.
    Singular(usize),
    /// The remesher gave up, for this reason.
    Remeshing(&'static str),
}

impl Halt {
    /// Whether a shorter step or a better start may help.
    pub(crate) fn is_divergence(self) -> bool {
        matches!(self, Self::NewtonDiverged | Self::Unbounded | Self::Singular(_))
            || self.needs_shorter_step()
    }

    /// Whether only a shorter step can help.
    pub(crate) fn needs_shorter_step(self) -> bool {
        matches!(self, Self::Outgrown | Self::TooManyPulses)
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        Self::Halted(halt)
    }
}

impl fmt::Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match *self {
            Self::OutOfTime => "the limit on time was reached",
            Self::OutOfMemory => "the limit on memory was reached",
            Self::Indivisible => {
                "the cells or steps that hold the error are as small as rounding allows. The goal may converge very \
                 slowly or be infinite, as a flux is beside a jump of the boundary value. Smooth the data or loosen \
                 the tolerance"
            }
            Self::Rounded(size) => {
                let advice = "Loosen the tolerance";
                return write!(formatter, "the goal is as exact as rounding allows, which leaves {size:.0e}. {advice}");
            }
            Self::NewtonDiverged => {
                "Newton's method found no solution, even on finer meshes. There may be none, as when a `reaction` \
                 releases more than can escape. Try a weaker one, or a shorter time"
            }
            Self::Outgrown => {
                "the solution blows up: it grows faster than any time step can follow. Check the signs of `decay` \
                 and `reaction`, or end `time.end` before that"
            }
            Self::TooManyPulses => {
                "a formula has more pulses or waves within one time step than can be followed. Raise `time.steps`, \
                 or put their mean in their place"
            }
            Self::Unbounded => {
                "the solution grows without bound. Check the signs of `decay` and `reaction`, shorten `time.end`, or \
                 choose units in which the data are closer to 1"
            }
            Self::Singular(unknowns) => {
                return write!(
                    formatter,
                    "the linear solver did not converge on {unknowns} unknowns: the system is singular or nearly so. \
                     Check that the boundary conditions and the reaction determine the solution, or try SUPG \
                     stabilization, more diffusion or a lower degree"
                );
            }
            Self::Remeshing(reason) => reason,
        })
    }
}

/// A result whose error is [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn input(field: impl Into<String>, message: impl Into<String>) -> Self {
        Self::Input { field: field.into(), message: message.into(), position: None }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Input { field, message, .. } if !field.is_empty() => {
                write!(formatter, "{field}: {message}")
            }
            Self::Input { message, .. } | Self::Failed(message) => formatter.write_str(message),
            Self::Halted(halt) => halt.fmt(formatter),
        }
    }
}

impl std::error::Error for Error {}
