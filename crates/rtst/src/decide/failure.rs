//! Why a job gave no answer.

use rtst_core::{Error, Halt, Invalid, Stop};
use rtst_io::BadFile;

/// Why a job gave no answer. A search that finds no solution, or is stopped, still gives a
/// [`Decision`](super::Decision).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Failure {
    /// The input or a setting is bad. The message names the place and the cure.
    #[error("{0}")]
    Input(String),
    /// There is nothing to work on: no solution, no completion or no plan.
    #[error("{0}")]
    NoSolution(String),
    /// A plan's proof does not hold, or a solver failed.
    #[error("{0}")]
    Failed(String),
    /// The context asked for a stop.
    #[error("{0} before any answer")]
    Stopped(#[from] Stop),
}

impl From<Invalid> for Failure {
    fn from(invalid: Invalid) -> Self {
        Self::Input(invalid.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(_) | Error::Unsupported(_) => Self::Input(error.to_string()),
            _ => Self::Failed(error.to_string()),
        }
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(stop) => stop.into(),
            Halt::Failed(error) => error.into(),
        }
    }
}

impl From<BadFile> for Failure {
    fn from(bad: BadFile) -> Self {
        Self::Input(bad.to_string())
    }
}

impl From<rtst_io::Error> for Failure {
    fn from(error: rtst_io::Error) -> Self {
        match error {
            rtst_io::Error::Halted(halt) => halt.into(),
            _ => Self::Input(error.to_string()),
        }
    }
}
