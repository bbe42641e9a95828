//! Ending early: on Ctrl-C, SIGTERM or SIGHUP, and when reading outlasts the time limit.
//!
//! A search heeds its context and returns its best plan. Parsers and writers heed nothing, so a
//! thread of its own ends the program for them, and leaves no file half written. It also draws the progress.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use rtst::{Cancel, Context, Halt, Stop};
use signal_hook::consts::{SIGINT, SIGTERM};

use crate::exit::{Exit, Failure};
use crate::{output, progress, target};

/// How long reading may go on after a stop.
const GRACE: Duration = Duration::from_millis(700);

/// A second signal within this time is an echo: a terminal and a wrapper both pass one on.
const ECHO: Duration = Duration::from_millis(1400);

/// How often the thread looks.
const TICK: Duration = Duration::from_millis(20);

/// What a command still writes if it is ended while it reads.
pub(crate) type LastWords = Box<dyn Fn(Stop) -> Result<(), Failure> + Send>;

enum Stage {
    /// Nothing would come of going on, as in `convert`.
    Plain,
    Reading(Context, LastWords),
    /// The work heeds its context.
    Searching,
}

static STAGE: Mutex<Stage> = Mutex::new(Stage::Plain);
static CANCEL: LazyLock<Cancel> = LazyLock::new(Cancel::new);

/// Takes over the signals for the rest of the program.
pub(crate) fn listen() {
    let is_signalled = Arc::new(AtomicBool::new(false));
    let heard = Arc::clone(&is_signalled);
    // With no thread or no handler a signal still ends the program, so neither failure is an error.
    if thread::Builder::new().spawn(move || watch(&heard)).is_ok() {
        for signal in [SIGINT, SIGTERM].into_iter().chain(hangup()) {
            let _ = signal_hook::flag::register(signal, Arc::clone(&is_signalled));
        }
    }
}

/// Runs `read`, and returns `context` as signals cancel it. A stop cuts `read` short.
pub(crate) fn while_reading<T>(
    context: Context,
    last_words: LastWords,
    read: impl FnOnce(&Context) -> Result<T, Failure>,
) -> Result<(Context, T), Failure> {
    let context = context.with_cancel(CANCEL.clone());
    *stage() = Stage::Reading(context.clone(), last_words);
    let input = read(&context);
    *stage() = Stage::Searching;
    Ok((context, input?))
}

fn stage() -> MutexGuard<'static, Stage> {
    STAGE.lock().unwrap_or_else(PoisonError::into_inner)
}

/// SIGHUP, unless the program is to ignore it, as under `nohup`. Only Linux tells that safely.
#[cfg(target_os = "linux")]
fn hangup() -> Option<i32> {
    let signal = signal_hook::consts::SIGHUP;
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    (u128::from_str_radix(ignored.trim(), 16).ok()? >> (signal - 1) & 1 == 0).then_some(signal)
}

#[cfg(not(target_os = "linux"))]
fn hangup() -> Option<i32> {
    None
}

fn watch(is_signalled: &AtomicBool) {
    // Counting the cores reads several files. It is done once, and here it does not hold up the input.
    Context::default().threads();
    let (mut first_signal, mut stopped_at) = (None, None);
    loop {
        thread::sleep(TICK);
        progress::paint();
        let is_repeated = is_signalled.swap(false, Ordering::Relaxed) && {
            CANCEL.cancel();
            first_signal.get_or_insert_with(Instant::now).elapsed() > ECHO
        };
        // The stage is held to the end, so that no search starts meanwhile.
        match &*stage() {
            Stage::Plain if first_signal.is_some() => end(Halt::from(Stop::Interrupted).into()),
            Stage::Searching if is_repeated => end(Halt::from(Stop::Interrupted).into()),
            Stage::Reading(context, last_words) => {
                if let Err(stop) = context.check()
                    && stopped_at.get_or_insert_with(Instant::now).elapsed() > GRACE
                {
                    let message = format!("{stop} while the input was being read");
                    end(last_words(stop).err().unwrap_or(Failure::new(Exit::Stopped, message)));
                }
            }
            _ => {}
        }
    }
}

fn end(failure: Failure) -> ! {
    let _no_more_files = target::abandon();
    process::exit(output::report(failure) as i32)
}
