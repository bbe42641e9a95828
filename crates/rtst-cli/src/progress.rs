//! What a job is doing, or its best plan, bound and gap, on standard error once it has run for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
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
    let start = Instant::now();
    let (running, ended) = mpsc::channel();
    let painter = thread::Builder::new().spawn(move || paint(start, line, &ended));
    let answer = job(options, &context);
    drop(running);
    // A quick job has drawn nothing, and need not wait for the painter to wake.
    if let Ok(painter) = painter
        && start.elapsed() >= FIRST
    {
        let _ = painter.join();
    }
    answer
}

fn paint(start: Instant, state: impl Fn() -> String, ended: &Receiver<()>) {
    let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(FIRST) {
        return;
    }
    let mut out = io::stderr();
    let is_terminal = out.is_terminal();
    let mut width = 0;
    loop {
        let line = format!("{} s: {}", start.elapsed().as_secs(), state());
        width = line.len().max(width);
        let _ = if is_terminal { write!(out, "\r{line:width$}") } else { writeln!(out, "{line}") };
        if !goes_on(if is_terminal { REDRAW } else { LOG }) {
            break;
        }
    }
    if is_terminal {
        let _ = write!(out, "\r{:width$}\r", "");
    }
}
