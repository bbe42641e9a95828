//! `rtst._native`, the compiled half of the Python package. Its other half is in `python/rtst`.
//!
//! It passes values between Python and [`rtst::decide`], and decides nothing itself. Whatever may
//! take long runs without the interpreter's lock.
#![cfg(feature = "extension")]

mod decision;
mod errors;
mod job;
mod source;
mod tree;

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::path::PathBuf;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::decision::{Decision, Input};
    #[pymodule_export]
    use crate::job::Job;
    #[pymodule_export]
    use crate::source::Source;
    #[pymodule_export]
    use crate::tree::Numbers;

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_BYTES: usize = rtst::io::limits::MAX_BYTES;
    #[pymodule_export]
    const MAX_VALUES: usize = rtst::io::limits::MAX_VALUES;

    /// Runs the program `rtst`, and gives its exit status.
    #[pyfunction]
    fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| rtst_cli::main(args))
    }

    /// Writes a file whole or not at all, and never over one of the `inputs`.
    #[pyfunction]
    fn save(py: Python<'_>, path: PathBuf, text: &str, inputs: Vec<PathBuf>) -> PyResult<()> {
        crate::errors::unlocked(py, || rtst_cli::embedded::save(&path, text.as_bytes(), &inputs))
    }
}
