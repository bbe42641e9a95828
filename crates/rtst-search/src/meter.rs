//! What a search has done so far, counted so that one thread gets the same figures on every run.

use std::sync::atomic::{AtomicU64, Ordering};

/// A count that the threads share.
#[derive(Debug, Default)]
pub(crate) struct Counter(AtomicU64);

impl Counter {
    /// Adds `amount`, and returns the new count.
    pub(crate) fn add(&self, amount: u64) -> u64 {
        self.0.fetch_add(amount, Ordering::Relaxed) + amount
    }

    pub(crate) fn get(&self) -> u64 {
        self.0.load(Ordering::Relaxed)
    }
}

/// About a millisecond of [work](Meter::work).
pub(crate) const MILLISECOND: u64 = 1_000_000;

#[derive(Debug, Default)]
pub(crate) struct Meter {
    /// Each step's estimate of its own effort. It stands in for the clock wherever effort steers the search.
    pub(crate) work: Counter,
    pub(crate) nodes: Counter,
    pub(crate) deterministic_solves: Counter,
    pub(crate) pivots: Counter,
    /// The part of the work that the problem has reported of its own solves.
    pub(crate) reported: Counter,
}

impl Meter {
    /// Takes in a problem's count of its own work so far.
    pub(crate) fn catch_up(&self, reported: u64) {
        self.work
            .add(reported.saturating_sub(self.reported.0.fetch_max(reported, Ordering::Relaxed)));
    }

    /// Counts a deterministic solve that took this much `work`.
    pub(crate) fn solved(&self, work: usize) {
        self.deterministic_solves.add(1);
        self.work.add(work as u64);
    }
}
