//! What a caller gives a method besides the instance: a solver, limits and a listener.

use std::fmt;
use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::model::Model;
use crate::simplex::{Ending, Simplex};
use crate::{Answer, Error, Halt, Stop, Termination, linear, tolerance};

/// Stops work from another thread or a signal handler. Clones share one flag.
#[derive(Clone, Debug, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// A handle that has not been cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks all work under this handle to stop.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The state of a running search.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The worst-case cost of the best plan, if there is one.
    pub value: Option<f64>,
    /// How many items that plan buys now.
    pub bought_now: usize,
    /// The proven bound on the optimum.
    pub lower_bound: f64,
    /// Nodes or rounds so far.
    pub steps: u64,
}

/// Solves a [`Model`].
pub trait Solver: Send + Sync {
    /// Minimizes `model`. With integers, it may end at a relative `gap`. It ends soon after
    /// [`Context::check`] asks it to.
    fn solve(&self, model: &Model, gap: f64, context: &Context) -> Result<Answer, Error>;
}

type Listener = dyn Fn(Progress) + Send + Sync;

/// The settings of a run. By default: a gap of 1e-4, all cores, no deadline and no solver.
#[derive(Clone)]
pub struct Context {
    solver: Option<Arc<dyn Solver>>,
    gap: f64,
    threads: Option<NonZeroUsize>,
    deadline: Option<Instant>,
    cancel: Cancel,
    /// The handles of the runs that this one is a part of.
    outer: Vec<Cancel>,
    listener: Option<Arc<Listener>>,
}

impl Default for Context {
    fn default() -> Self {
        Self {
            solver: None,
            gap: tolerance::DEFAULT_GAP,
            threads: None,
            deadline: None,
            cancel: Cancel::new(),
            outer: Vec::new(),
            listener: None,
        }
    }
}

impl Context {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the solver for LPs, MIPs and cone programs.
    #[must_use]
    pub fn with_solver(self, solver: impl Solver + 'static) -> Self {
        Self { solver: Some(Arc::new(solver)), ..self }
    }

    /// Sets the relative gap to prove, which is at least [`tolerance::LEAST_GAP`].
    #[must_use]
    pub fn with_gap(self, gap: f64) -> Self {
        Self {
            gap: if gap >= tolerance::LEAST_GAP { gap.min(1.0) } else { tolerance::LEAST_GAP },
            ..self
        }
    }

    /// Sets the number of threads, or all cores for 0. One thread repeats its answer on every run.
    #[must_use]
    pub fn with_threads(self, threads: usize) -> Self {
        Self { threads: NonZeroUsize::new(threads), ..self }
    }

    /// Sets the moment at which work stops.
    #[must_use]
    pub fn with_deadline(self, deadline: Instant) -> Self {
        Self { deadline: Some(deadline), ..self }
    }

    /// Sets the deadline to `limit` from now.
    #[must_use]
    pub fn with_time_limit(self, limit: Duration) -> Self {
        Self { deadline: Instant::now().checked_add(limit), ..self }
    }

    /// Sets the handle that interrupts work.
    #[must_use]
    pub fn with_cancel(self, cancel: Cancel) -> Self {
        Self { cancel, outer: Vec::new(), ..self }
    }

    /// The settings for a part of a run, which `cancel` stops alone and the run's handle stops too. It
    /// is outside the promise of compatibility.
    #[doc(hidden)]
    #[must_use]
    pub fn part(&self, cancel: Cancel) -> Self {
        let outer = self.outer.iter().chain([&self.cancel]).cloned().collect();
        Self { cancel, outer, ..self.silent() }
    }

    /// Sets a function that hears of progress. It is called often and from any thread.
    #[must_use]
    pub fn with_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// The same settings with no listener, for a search inside another.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { listener: None, ..self.clone() }
    }

    /// Whether there is a solver for LPs, MIPs and cone programs.
    pub fn has_solver(&self) -> bool {
        self.solver.is_some()
    }

    /// The relative gap to prove.
    pub fn gap(&self) -> f64 {
        self.gap
    }

    /// The number of threads to use.
    pub fn threads(&self) -> usize {
        // Asking the system takes several files to read, and a search asks at each turn.
        static CORES: LazyLock<Option<NonZeroUsize>> =
            LazyLock::new(|| std::thread::available_parallelism().ok());
        self.threads.or_else(|| *CORES).map_or(1, usize::from)
    }

    /// The moment at which work stops, if there is one.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// Says whether work may go on. Long loops call this many times a second.
    pub fn check(&self) -> Result<(), Stop> {
        if self.cancel.is_cancelled() || self.outer.iter().any(Cancel::is_cancelled) {
            Err(Stop::Interrupted)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stop::TimeLimit)
        } else {
            Ok(())
        }
    }

    /// Tells the listener of the best `(value, items bought now)`, the bound and the steps so far.
    pub fn report(&self, best: Option<(f64, usize)>, lower_bound: f64, steps: u64) {
        if let Some(listener) = &self.listener {
            let (value, bought_now) = best.unzip();
            listener(Progress { value, bought_now: bought_now.unwrap_or(0), lower_bound, steps });
        }
    }

    /// Hands `model` to the solver. A stop is part of the answer, with what was found until then.
    ///
    /// With no solver, only an LP is solved.
    pub fn solve(&self, model: &Model, gap: f64) -> Result<Answer, Error> {
        match &self.solver {
            Some(solver) => solver.solve(model, gap, self),
            None => linear::solve(model, &|| self.check()),
        }
    }

    /// Solves `model` with no gap. The answer is optimal, infeasible or unbounded.
    pub fn solve_fully(&self, model: &Model) -> Result<Answer, Halt> {
        let answer = self.solve(model, 0.0)?;
        match answer.termination {
            Termination::Stopped(stop) => Err(stop.into()),
            _ => Ok(answer),
        }
    }
}

impl Simplex {
    /// Pivots until the optimum, until the objective reaches `cutoff`, or `most` times.
    pub fn solve(&mut self, cutoff: f64, most: usize, context: &Context) -> Result<Ending, Stop> {
        self.solve_while(cutoff, most, &|| context.check())
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("gap", &self.gap)
            .field("threads", &self.threads)
            .field("deadline", &self.deadline)
            .finish_non_exhaustive()
    }
}
