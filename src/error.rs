//! The two ways in which a run goes wrong.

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
        }
    }
}

impl std::error::Error for Error {}
