//! The best plan, bound and gap on standard error, once a search has run for a second.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use rtst::{Context, Progress};

use crate::text;

const FIRST: Duration = Duration::from_secs(1);
/// A terminal's line is redrawn often. A log gets a new line seldom.
const REDRAW: Duration = Duration::from_millis(200);
const LOG: Duration = Duration::from_secs(5);

/// Runs `search` and shows what it reports. The line is gone when this returns.
pub(crate) fn watch<T>(context: &Context, search: impl FnOnce(&Context) -> T) -> T {
    let latest = Arc::new(Mutex::new(None));
    let heard = Arc::clone(&latest);
    let context = context.clone().with_progress(move |progress| {
        if let Ok(mut latest) = heard.try_lock() {
            *latest = Some(progress);
        }
    });
    let start = Instant::now();
    let (running, ended) = mpsc::channel();
    let painter = thread::Builder::new().spawn(move || paint(start, &latest, &ended));
    let answer = search(&context);
    drop(running);
    // A quick search has drawn nothing, and need not wait for the painter to wake.
    if let Ok(painter) = painter
        && start.elapsed() >= FIRST
    {
        let _ = painter.join();
    }
    answer
}

fn paint(start: Instant, latest: &Mutex<Option<Progress>>, ended: &Receiver<()>) {
    let goes_on = |wait| ended.recv_timeout(wait) == Err(RecvTimeoutError::Timeout);
    if !goes_on(FIRST) {
        return;
    }
    let mut out = io::stderr();
    let is_terminal = out.is_terminal();
    let mut width = 0;
    loop {
        let line = line(start.elapsed(), latest.lock().ok().and_then(|latest| *latest));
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

fn line(elapsed: Duration, progress: Option<Progress>) -> String {
    let state = progress.map_or("searching".into(), |progress| {
        let bound = progress.lower_bound.max(0.0);
        let Some(value) = progress.value else {
            return format!("no plan yet, bound {}", text::amount(bound));
        };
        format!(
            "best {} ({} now), bound {}, gap {}",
            text::amount(value),
            progress.bought_now,
            text::amount(bound.min(value)),
            text::gap(value, bound),
        )
    });
    format!("{:.0} s: {state}", elapsed.as_secs_f64().floor())
}
