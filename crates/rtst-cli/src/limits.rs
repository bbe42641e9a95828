//! The limits of a run: its time and its threads.

use std::time::Duration;

use rtst::Context;

use crate::exit::Failure;
use crate::stop::{self, LastWords};
use crate::values;

#[derive(clap::Args)]
#[command(next_help_heading = "Time and threads")]
pub(crate) struct Limits {
    /// Stop after this many seconds, with the best plan so far
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_limit: Option<Duration>,

    /// Threads to use; one gives the same answer on every run [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
}

impl Limits {
    /// Starts the clock and runs `read`, which the time limit or a signal cuts short.
    pub(crate) fn start<T>(
        &self,
        read: impl FnOnce(&Context) -> Result<T, Failure>,
    ) -> Result<(Context, T), Failure> {
        self.start_or(Box::new(|_| Ok(())), read)
    }

    /// As [`start`](Self::start), with the `last_words` for a read that is cut short.
    pub(crate) fn start_or<T>(
        &self,
        last_words: LastWords,
        read: impl FnOnce(&Context) -> Result<T, Failure>,
    ) -> Result<(Context, T), Failure> {
        stop::while_reading(self.context(), last_words, read)
    }

    /// Starts the clock.
    pub(crate) fn context(&self) -> Context {
        rtst::context()
            .with_threads(self.threads.map_or(0, usize::from))
            .with_time_limit(self.time_limit.unwrap_or(Duration::MAX))
    }
}
