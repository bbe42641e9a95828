//! What the threads of a search share: the best plan, and the least bound of all that was cut off.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::sync::lock;

/// A number that is not negative, and only falls. The bits of such numbers sort as they do.
#[derive(Debug)]
struct Falling(AtomicU64);

impl Falling {
    fn new() -> Self {
        Self(AtomicU64::new(f64::INFINITY.to_bits()))
    }

    fn get(&self) -> f64 {
        f64::from_bits(self.0.load(Ordering::Relaxed))
    }

    fn lower(&self, value: f64) {
        let value = if value > 0.0 { value } else { 0.0 };
        self.0.fetch_min(value.to_bits(), Ordering::Relaxed);
    }
}

/// The best plan of a search, of any type `T`.
#[deprecated(note = "the engine keeps its own; call `rtst_search::solve`")]
#[derive(Debug)]
pub struct Incumbent<T> {
    best: Mutex<Option<(usize, T)>>,
    value: Falling,
    discarded: Falling,
    gap: f64,
}

impl<T> Incumbent<T> {
    /// No plan yet, in a search that is to prove `gap`.
    pub fn new(gap: f64) -> Self {
        Self { best: Mutex::new(None), value: Falling::new(), discarded: Falling::new(), gap }
    }

    /// The best plan's value, or infinity.
    pub fn value(&self) -> f64 {
        self.value.get()
    }

    /// The bound at which a part of the search can be discarded.
    pub fn cutoff(&self) -> f64 {
        // A little of the gap is kept back for the rounding in a plan's final evaluation.
        self.value() * (1.0 - 0.99 * self.gap)
    }

    /// Keeps `plan`, which buys `bought_now` items now, if its `value` is the best so far.
    pub fn offer(&self, value: f64, bought_now: usize, plan: T) -> bool {
        let mut best = lock(&self.best);
        let is_better = value < self.value();
        if is_better {
            *best = Some((bought_now, plan));
            self.value.lower(value);
        }
        is_better
    }

    /// Records that a part of the search with this `bound` is given up.
    pub fn discard(&self, bound: f64) {
        self.discarded.lower(bound);
    }

    /// Whether `bound` reaches the cutoff. If so, it is recorded as given up.
    pub fn discards(&self, bound: f64) -> bool {
        let is_reached = bound >= self.cutoff();
        if is_reached {
            self.discard(bound);
        }
        is_reached
    }

    /// The bound on the optimum, where `open` bounds the parts that are still to be searched.
    pub fn lower_bound(&self, open: f64) -> f64 {
        open.min(self.discarded.get()).min(self.value())
    }

    /// The best plan.
    pub fn plan(&self) -> Option<T>
    where
        T: Clone,
    {
        lock(&self.best).as_ref().map(|(_, plan)| plan.clone())
    }

    /// The best plan's value, and how many items it buys now.
    pub fn summary(&self) -> Option<(f64, usize)> {
        lock(&self.best).as_ref().map(|&(bought_now, _)| (self.value(), bought_now))
    }
}
