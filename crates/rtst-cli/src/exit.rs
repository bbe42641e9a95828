//! How the program ends.

use rtst::{Outcome, Status, decide};

pub(crate) const HELP: &str = "\
Exit status:
  0  an answer, also at a time limit
  1  `verify` rejects the plan, or the program failed
  2  bad input or usage
  3  the problem has no solution, or the first stage no completion
  4  stopped with no plan";

/// An exit status.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Exit {
    Answer = 0,
    Failed = 1,
    BadInput = 2,
    NoSolution = 3,
    Stopped = 4,
}

impl Exit {
    pub(crate) fn of(outcome: &Outcome) -> Self {
        match (&outcome.plan, outcome.status) {
            (Some(_), _) => Self::Answer,
            (None, Status::Infeasible) => Self::NoSolution,
            (None, _) => Self::Stopped,
        }
    }
}

/// Why a command gave no answer.
#[derive(Debug)]
pub(crate) struct Failure {
    pub(crate) exit: Exit,
    pub(crate) message: String,
}

impl Failure {
    pub(crate) fn new(exit: Exit, message: impl Into<String>) -> Self {
        Self { exit, message: message.into() }
    }

    /// Bad input or usage.
    pub(crate) fn bad_input(message: impl Into<String>) -> Self {
        Self::new(Exit::BadInput, message)
    }
}

impl<T: Into<decide::Failure>> From<T> for Failure {
    fn from(cause: T) -> Self {
        let failure = cause.into();
        let exit = match failure {
            decide::Failure::Input(_) => Exit::BadInput,
            decide::Failure::NoSolution(_) => Exit::NoSolution,
            decide::Failure::Stopped(_) => Exit::Stopped,
            _ => Exit::Failed,
        };
        Self::new(exit, failure.to_string())
    }
}
