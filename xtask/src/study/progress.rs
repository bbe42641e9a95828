//! How far a study has come, on standard error.

use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

/// A terminal's line is redrawn for every job. A log gets a new line this seldom.
const LOG: Duration = Duration::from_secs(5);

pub(super) struct Progress {
    total: usize,
    started: usize,
    start: Instant,
    logged: Option<Instant>,
    is_terminal: bool,
}

impl Progress {
    pub(super) fn new(total: usize) -> Self {
        let is_terminal = io::stderr().is_terminal();
        Self { total, started: 0, start: Instant::now(), logged: None, is_terminal }
    }

    /// Says that the job `name` starts.
    pub(super) fn begin(&mut self, name: &str) {
        self.started += 1;
        let seconds = self.start.elapsed().as_secs();
        let line = format!("[{}/{}, {seconds} s] {name}", self.started, self.total);
        if self.is_terminal {
            let _ = write!(io::stderr(), "\r\x1b[K{line:.79}");
        } else if self.logged.is_none_or(|logged| logged.elapsed() >= LOG) {
            self.logged = Some(Instant::now());
            self.say(&line);
        }
    }

    /// Writes a line that stays. A study goes on even if nobody reads it.
    pub(super) fn say(&self, line: &str) {
        let clear = if self.is_terminal { "\r\x1b[K" } else { "" };
        let _ = writeln!(io::stderr(), "{clear}{line}");
    }

    pub(super) fn seconds(&self) -> f64 {
        self.start.elapsed().as_secs_f64()
    }
}
