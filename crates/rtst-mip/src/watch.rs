//! Ending a solve on time, whatever the back end is doing.
//!
//! A stop escalates. The back end is first asked to end at a safe point, then its LPs are cut
//! short, and at last its thread is left to wind down alone while the caller goes on.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rtst_core::{Answer, Context, Error, Stop, Termination};

use crate::program::Program;

const POLL_EVERY: Duration = Duration::from_millis(10);
const ABORT_AFTER: Duration = Duration::from_millis(50);
const ABANDON_AFTER: Duration = Duration::from_millis(250);

/// An LP or cone program of at most this size is over too soon to need a thread.
const SMALL: usize = 20_000;

/// CBC recurses, and would overflow a thread's default stack on large models.
const STACK_BYTES: usize = 32 << 20;

/// What a running solve and its caller share.
pub(crate) struct Watch {
    program: Arc<Program>,
    context: Context,
    stopped: OnceLock<(Stop, Instant)>,
    is_aborted: AtomicBool,
    /// The best point and the best bound so far.
    best: Mutex<(Option<Vec<f64>>, f64)>,
}

impl Watch {
    /// The reason to end at the next safe point, if there is one.
    pub(crate) fn stop(&self) -> Option<Stop> {
        let stop = self.context.check().err()?;
        Some(self.stopped.get_or_init(|| (stop, Instant::now())).0)
    }

    /// Whether to end at once. From then on, the back end takes unfinished LPs for solved ones.
    pub(crate) fn must_abort(&self) -> bool {
        let is_due = self.stopped_for(ABORT_AFTER);
        if is_due {
            self.is_aborted.store(true, Ordering::Relaxed);
        }
        is_due
    }

    /// Keeps `values` if they are feasible and the best so far.
    pub(crate) fn found(&self, values: &[f64]) {
        let Some(point) = self.program.accept(values) else { return };
        let incumbent = &mut self.best().0;
        let value = |point: &[f64]| self.program.value(point);
        if incumbent.as_ref().is_none_or(|best| value(&point) < value(best)) {
            *incumbent = Some(point);
        }
    }

    /// Keeps `bound`, unless it may rest on an unfinished LP.
    pub(crate) fn proved(&self, bound: f64) {
        if !self.is_aborted.load(Ordering::Relaxed) {
            let best = &mut self.best().1;
            *best = best.max(bound);
        }
    }

    /// The best point and bound so far, as an answer.
    pub(crate) fn answer(&self, termination: Termination) -> Answer {
        let (values, bound) = self.best().clone();
        self.program.answer(termination, values, bound)
    }

    fn stopped_for(&self, wait: Duration) -> bool {
        self.stop().and(self.stopped.get()).is_some_and(|(_, since)| since.elapsed() >= wait)
    }

    fn best(&self) -> MutexGuard<'_, (Option<Vec<f64>>, f64)> {
        self.best.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Runs the back end `solve` on `program`, and returns soon after the context asks for a stop.
pub(crate) fn run(
    program: &Arc<Program>,
    context: &Context,
    solve: impl FnOnce(&Program, &Arc<Watch>) -> Result<Answer, Error> + Send + 'static,
) -> Result<Answer, Error> {
    let watch = Arc::new(Watch {
        program: Arc::clone(program),
        context: context.silent(),
        stopped: OnceLock::new(),
        is_aborted: AtomicBool::new(false),
        best: Mutex::new((None, f64::NEG_INFINITY)),
    });
    // Even a small MIP may have to wait for CBC's lock, which another caller can hold for long.
    let result = if watch.stop().is_some() {
        None
    } else if program.integers.is_empty() && program.size() <= SMALL {
        Some(solve(program, &watch))
    } else {
        on_a_thread(&watch, solve)
    };
    match (watch.stopped.get(), result) {
        (Some(&(stop, _)), _) => Ok(watch.answer(Termination::Stopped(stop))),
        (None, Some(result)) => result,
        (None, None) => Err(Error::Numerical("the solver's thread failed".into())),
    }
}

fn on_a_thread<T: Send + 'static>(
    watch: &Arc<Watch>,
    solve: impl FnOnce(&Program, &Arc<Watch>) -> T + Send + 'static,
) -> Option<T> {
    let (sender, receiver) = mpsc::channel();
    let shared = Arc::clone(watch);
    let worker = thread::Builder::new().name("rtst-mip".into()).stack_size(STACK_BYTES);
    worker.spawn(move || drop(sender.send(solve(&shared.program, &shared)))).ok()?;
    loop {
        match receiver.recv_timeout(POLL_EVERY) {
            Err(RecvTimeoutError::Timeout) if !watch.stopped_for(ABANDON_AFTER) => {}
            result => return result.ok(),
        }
    }
}
