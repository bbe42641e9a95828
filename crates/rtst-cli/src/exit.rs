//! How the program ends.

use std::process::ExitCode;

use rtst::{Error, Halt, Invalid, Outcome, Status};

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

impl From<Exit> for ExitCode {
    fn from(exit: Exit) -> Self {
        Self::from(exit as u8)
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

impl From<Invalid> for Failure {
    fn from(invalid: Invalid) -> Self {
        Self::bad_input(invalid.to_string())
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Invalid(_) | Error::Unsupported(_) => Self::bad_input(error.to_string()),
            _ => Self::new(Exit::Failed, error.to_string()),
        }
    }
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::Stopped(stop) => Self::new(Exit::Stopped, format!("{stop} before any answer")),
            Halt::Failed(error) => error.into(),
        }
    }
}

impl From<rtst::io::BadFile> for Failure {
    fn from(bad: rtst::io::BadFile) -> Self {
        Self::bad_input(bad.to_string())
    }
}

impl From<rtst::io::Error> for Failure {
    fn from(error: rtst::io::Error) -> Self {
        match error {
            rtst::io::Error::Halted(halt) => halt.into(),
            _ => Self::bad_input(error.to_string()),
        }
    }
}
