//! The ways in which a call can end without its answer.

use std::fmt;

/// Bad input: where it is, and what is wrong with it.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub struct Invalid {
    /// The field at fault, spelt as in an instance file: `nominal[3]`, `groups[0].budget`.
    pub place: String,
    /// The item at fault, so that a caller who knows its name can give it.
    pub item: Option<usize>,
    /// What is wrong.
    pub cause: String,
}

impl Invalid {
    /// A fault in the field `place`.
    pub fn new(place: impl Into<String>, cause: impl Into<String>) -> Self {
        Self { place: place.into(), item: None, cause: cause.into() }
    }

    /// Names the item at fault.
    #[must_use]
    pub fn for_item(self, item: usize) -> Self {
        Self { item: Some(item), ..self }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.item {
            Some(item) => write!(f, "{} (item {item}): {}", self.place, self.cause),
            None => write!(f, "{}: {}", self.place, self.cause),
        }
    }
}

/// A failure. Infeasibility and running out of time are no failures: see [`Status`](crate::Status).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The input is bad.
    #[error(transparent)]
    Invalid(#[from] Invalid),
    /// The method does not apply to this instance, for the given reason.
    #[error("{0}")]
    Unsupported(String),
    /// A solver failed, or its answer did not survive being recomputed.
    #[error("numerical failure: {0}")]
    Numerical(String),
}

/// Why work ended early.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Stop {
    /// The deadline passed.
    #[error("the time limit was reached")]
    TimeLimit,
    /// The caller cancelled.
    #[error("interrupted")]
    Interrupted,
}

/// Why a step inside a method gave no answer. A method turns a stop into an outcome.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Halt {
    /// The context asked for a stop.
    #[error(transparent)]
    Stopped(#[from] Stop),
    /// The step failed.
    #[error(transparent)]
    Failed(#[from] Error),
}

impl Halt {
    /// A [numerical failure](Error::Numerical).
    pub fn numerical(cause: impl Into<String>) -> Self {
        Self::Failed(Error::Numerical(cause.into()))
    }
}

impl From<Invalid> for Halt {
    fn from(invalid: Invalid) -> Self {
        Self::Failed(invalid.into())
    }
}
