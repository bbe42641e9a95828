//! What a job is doing, or its best plan, bound and gap, on standard error once it has run for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rtst::decide::{Options, Wording};
use rtst::{Context, Progress};

const FIRST: Duration = Duration::from_secs(1);
/// A terminal's line is redrawn often. A log gets a new line seldom.
const REDRAW: Duration = Duration::from_millis(200);
const LOG: Duration = Duration::from_secs(5);

/// The latest news of a job.
enum State {
    Step(String),
    Search(Progress),
}

/// The line of a job, when it is next drawn, and how much of a terminal's line it has covered.
struct Display {
    line: Box<dyn Fn() -> String + Send>,
    start: Instant,
    due: Duration,
    width: usize,
}

/// Runs `job` and shows what it reports. The line is gone when this returns.
pub(crate) fn watch<T>(
    context: &Context,
    wording: Wording,
    job: impl FnOnce(Options, &Context) -> T,
) -> T {
    let latest = Arc::new(Mutex::new(State::Step("working".into())));
    let (of_search, of_steps) = (Arc::clone(&latest), Arc::clone(&latest));
    let context = context.clone().with_progress(move |progress| {
        if let Ok(mut latest) = of_search.try_lock() {
            *latest = State::Search(progress);
        }
    });
    let options = Options::default().with_steps(move |step| {
        if let Ok(mut latest) = of_steps.lock() {
            *latest = State::Step(step.into());
        }
    });
    let line = move || match latest.lock().as_deref() {
        Ok(State::Step(step)) => step.clone(),
        Ok(State::Search(progress)) => wording.progress(*progress),
        Err(_) => String::new(),
    };
    *display() =
        Some(Display { line: Box::new(line), start: Instant::now(), due: FIRST, width: 0 });
    let answer = job(options, &context);
    if let Some(Display { width: width @ 1.., .. }) = display().take() {
        let _ = write!(io::stderr(), "\r{:width$}\r", "");
    }
    answer
}

/// Draws the line of the job that is being watched, if that is due.
///
/// The thread that looks for signals calls this. One more thread would slow every start, since the system
/// then tends to put the next one on the search's own core.
pub(crate) fn paint() {
    let mut display = display();
    let Some(Display { line, start, due, width }) = &mut *display else { return };
    let (elapsed, mut out) = (start.elapsed(), io::stderr());
    if elapsed < *due {
        return;
    }
    let line = format!("{} s: {}", elapsed.as_secs(), line());
    let _ = if out.is_terminal() {
        (*due, *width) = (elapsed + REDRAW, line.len().max(*width));
        write!(out, "\r{line:width$}", width = *width)
    } else {
        *due = elapsed + LOG;
        writeln!(out, "{line}")
    };
}

fn display() -> MutexGuard<'static, Option<Display>> {
    static DISPLAY: Mutex<Option<Display>> = Mutex::new(None);
    DISPLAY.lock().unwrap_or_else(PoisonError::into_inner)
}
