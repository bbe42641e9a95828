//! The limits of a run: its time, its threads, and Ctrl-C.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};
use std::{process, thread};

use rtst::{Cancel, Context, Halt, Stop};

use crate::exit::Failure;
use crate::values;

/// How long reading may go on after Ctrl-C, and how soon a second Ctrl-C is taken for an echo.
const GRACE: Duration = Duration::from_millis(700);

#[derive(clap::Args)]
#[command(next_help_heading = "Limits")]
pub(crate) struct Limits {
    /// Stop after this many seconds, with the best plan so far
    #[arg(long, value_name = "SECONDS", value_parser = values::seconds)]
    time_limit: Option<Duration>,

    /// Threads to use; one gives the same answer on every run [default: all cores]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(..=1024))]
    threads: Option<u16>,
}

impl Limits {
    /// Starts the clock, listens for Ctrl-C, and runs `read`.
    ///
    /// Ctrl-C cancels the returned context. It ends the program instead if `read` is slow to
    /// return, or if it is pressed again.
    pub(crate) fn start<T>(
        &self,
        read: impl FnOnce(&Context) -> Result<T, Failure>,
    ) -> Result<(Context, T), Failure> {
        let cancel = Cancel::new();
        let context = rtst::context()
            .with_threads(self.threads.map_or(0, usize::from))
            .with_time_limit(self.time_limit.unwrap_or(Duration::MAX))
            .with_cancel(cancel.clone());
        let is_reading = Arc::new(AtomicBool::new(true));
        let still_reading = Arc::clone(&is_reading);
        let mut first_press = None;
        // Without a handler Ctrl-C still ends the program, so failing to set one is no error.
        let _ = ctrlc::set_handler(move || {
            cancel.cancel();
            let is_repeated = first_press.get_or_insert_with(Instant::now).elapsed() > 2 * GRACE;
            if !is_repeated {
                thread::sleep(GRACE);
            }
            if is_repeated || still_reading.load(Ordering::Relaxed) {
                process::exit(Failure::from(Halt::from(Stop::Interrupted)).report() as i32);
            }
        });
        let input = read(&context)?;
        is_reading.store(false, Ordering::Relaxed);
        Ok((context, input))
    }
}
