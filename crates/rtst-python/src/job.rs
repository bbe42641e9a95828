//! One call: its flags, its clock, its news, and the handle that stops it.

use std::ffi::OsString;
use std::sync::{Arc, Mutex};

use pyo3::prelude::*;
use rtst::decide::{Failure, Options, Wording};
use rtst::io::Document;
use rtst::{Cancel, Context};
use rtst_cli::embedded::Flags;

use crate::errors::{raised, unlocked, written};

/// The latest that a job has told.
#[derive(Clone, Default)]
struct News {
    step: String,
    search: Option<(Wording, rtst::Progress)>,
    is_searching: bool,
}

/// The work runs in one thread, while another reads the news and may cancel it. So no thread of a
/// search ever waits for the interpreter.
#[pyclass(frozen, module = "rtst._native")]
pub(crate) struct Job {
    pub(crate) flags: Flags,
    pub(crate) context: Context,
    cancel: Cancel,
    news: Arc<Mutex<News>>,
}

#[pymethods]
impl Job {
    /// Parses the flags, and starts the clock.
    #[new]
    fn new(args: Vec<OsString>) -> PyResult<Self> {
        let (flags, cancel) = (Flags::of(args).map_err(raised)?, Cancel::new());
        flags.method().map_err(raised)?;
        let context = flags.context().with_cancel(cancel.clone());
        Ok(Self { flags, context, cancel, news: Arc::default() })
    }

    fn paths(&self) -> Vec<OsString> {
        self.flags.paths().map(OsString::from).collect()
    }

    fn cancel(&self) {
        self.cancel.cancel();
    }

    /// A line for a person, and the search's best value, bound and nodes.
    fn news(&self) -> (String, Option<f64>, Option<f64>, u64) {
        let news = self.news.lock().map(|news| news.clone()).unwrap_or_default();
        let Some((wording, so_far)) = news.search else { return (news.step, None, None, 0) };
        let bound = so_far.lower_bound.min(so_far.value.unwrap_or(f64::INFINITY));
        (
            if news.is_searching { wording.progress(so_far) } else { news.step },
            so_far.value.map(|value| wording.objective(value)),
            bound.is_finite().then(|| wording.objective(bound)),
            so_far.steps,
        )
    }

    /// The result of a `method` that was stopped before its search began.
    fn stopped(&self, py: Python<'_>, method: &str) -> PyResult<String> {
        let stop = self.context.check().err().unwrap_or(rtst::Stop::TimeLimit);
        unlocked(py, || written(|out| rtst::io::write_stopped(stop, method, out)))
    }
}

impl Job {
    /// The settings for work on `document` that tells its news.
    pub(crate) fn watched(&self, document: &Document) -> Result<(Options, Context), Failure> {
        let (of_search, of_steps) = (Arc::clone(&self.news), Arc::clone(&self.news));
        let wording = Wording::of(document);
        let context = self.context.clone().with_progress(move |progress| {
            if let Ok(mut news) = of_search.try_lock() {
                (news.search, news.is_searching) = (Some((wording.clone(), progress)), true);
            }
        });
        let options = Options::default().with_steps(move |step| {
            if let Ok(mut news) = of_steps.lock() {
                (news.step, news.is_searching) = (step.into(), false);
            }
        });
        Ok((options.with_method(self.flags.method()?), context))
    }
}
