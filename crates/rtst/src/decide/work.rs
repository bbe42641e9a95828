//! Sharing time and threads among the many small searches of a job.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use rtst_core::{Cancel, Context, Error, Instance, Outcome, Progress};

/// A silent context that ends after this `share` of the time that is left.
pub(super) fn share_of_time(context: &Context, share: f64) -> Context {
    let left = context.deadline().map(|end| end.saturating_duration_since(Instant::now()));
    context
        .silent()
        .with_time_limit(left.map_or(Duration::MAX, |left| left.mul_f64(share.min(1.0))))
}

/// A silent context that ends after `limit`, or with `context`.
pub(super) fn within(context: &Context, limit: Duration) -> Context {
    let ends = context.deadline().into_iter().chain(Instant::now().checked_add(limit));
    ends.min().map_or_else(|| context.silent(), |end| context.silent().with_deadline(end))
}

/// Does `count` tasks side by side, and gives their answers in order.
///
/// Each gets one thread, so that its answer is the same on every run, and a fair share of the time.
pub(super) fn each<T: Send>(
    count: usize,
    context: &Context,
    task: impl Fn(usize, &Context) -> T + Sync,
) -> Vec<T> {
    let (next, threads) = (AtomicUsize::new(0), context.threads().min(count));
    let work = || {
        let places = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let answer = |at: usize| {
            let share = threads as f64 / (count - at) as f64;
            (at, task(at, &share_of_time(context, share).with_threads(1)))
        };
        Vec::from_iter(places.take_while(|&at| at < count).map(answer))
    };
    let mut answers = thread::scope(|scope| {
        let spawn = |_| thread::Builder::new().spawn_scoped(scope, work).ok();
        let others = Vec::from_iter((1..threads).filter_map(spawn));
        let mut answers = work();
        for other in others {
            answers.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        answers
    });
    answers.sort_by_key(|answer| answer.0);
    answers.into_iter().map(|answer| answer.1).collect()
}

/// A search that settles for its best plan once its progress `is_enough`. Unlike a time limit, a count
/// of nodes gives the same plan on every machine.
pub(super) fn brief_search(
    instance: &Instance,
    is_enough: impl Fn(f64, Progress) -> bool + Send + Sync + 'static,
    context: &Context,
) -> Result<Outcome, Error> {
    let enough = Cancel::new();
    let context = context.part(enough.clone()).with_progress(move |progress| {
        if progress.value.is_some_and(|value| is_enough(value, progress)) {
            enough.cancel();
        }
    });
    rtst_search::conclude(instance, &context)
}
