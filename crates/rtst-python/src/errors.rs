//! Failures as Python's exceptions.

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};

use pyo3::import_exception;
use pyo3::prelude::*;
use rtst::decide::Failure;

import_exception!(rtst._errors, InputError);
import_exception!(rtst._errors, NoPlanError);
import_exception!(rtst._errors, SolverError);
import_exception!(rtst._errors, StoppedError);

/// The exception for a `failure`.
pub(crate) fn raised(failure: impl Into<Failure>) -> PyErr {
    let failure = failure.into();
    let message = failure.to_string();
    match failure {
        Failure::Input(_) => InputError::new_err(message),
        Failure::NoSolution(_) => NoPlanError::new_err(message),
        Failure::Stopped(_) => StoppedError::new_err(message),
        _ => SolverError::new_err(message),
    }
}

/// Does `work` without the interpreter's lock. Even a panic ends as an ordinary exception.
pub(crate) fn unlocked<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    let ended = py.detach(|| {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
            let cause = panic.downcast_ref::<String>().map(String::as_str);
            let cause = cause.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default();
            Err(Failure::Failed(format!("rtst has a bug, please report it: {cause}")))
        })
    });
    ended.map_err(raised)
}

/// The text that `write` writes.
pub(crate) fn written(
    write: impl FnOnce(&mut dyn io::Write) -> io::Result<()>,
) -> Result<String, Failure> {
    let mut bytes = Vec::new();
    let text = write(&mut bytes).and_then(|()| String::from_utf8(bytes).map_err(io::Error::other));
    text.map_err(|error| Failure::Failed(error.to_string()))
}
