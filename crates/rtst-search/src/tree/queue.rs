//! The nodes that wait: best first, and depth first once memory runs short.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

/// Once the waiting nodes hold this many bytes, new ones are searched depth first.
const MEMORY: usize = 768 << 20;

/// Beyond this many bytes, it is worth the time to pack each node that is to wait. This crate's own tests
/// pack every one.
const CROWDED: usize = if cfg!(test) { 1 } else { 16 << 20 };

/// Freeing this many bytes of nodes takes long enough to delay a stop.
const SLOW_TO_FREE: usize = 16 << 20;

struct Waiting<N> {
    bound: f64,
    number: u64,
    bytes: usize,
    node: N,
}

impl<N> Ord for Waiting<N> {
    /// The least bound is greatest, and among equals the newest.
    fn cmp(&self, other: &Self) -> Ordering {
        other.bound.total_cmp(&self.bound).then(self.number.cmp(&other.number))
    }
}

impl<N> PartialOrd for Waiting<N> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<N> PartialEq for Waiting<N> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl<N> Eq for Waiting<N> {}

pub(crate) struct Queue<N: Send + 'static> {
    best_first: BinaryHeap<Waiting<N>>,
    depth_first: Vec<Waiting<N>>,
    /// The bounds of the nodes that are being expanded, or whose expansion was halted.
    pub(super) running: Vec<f64>,
    /// The least bound of all that was pruned.
    pub(super) pruned: f64,
    bytes: usize,
    created: u64,
}

impl<N: Send + 'static> Queue<N> {
    pub(super) fn new() -> Self {
        let (best_first, depth_first, running) = Default::default();
        Self { best_first, depth_first, running, pruned: f64::INFINITY, bytes: 0, created: 0 }
    }

    pub(super) fn push(&mut self, bound: f64, bytes: usize, node: N) {
        let bytes = bytes + 2 * size_of::<Waiting<N>>();
        let waiting = Waiting { bound, number: self.created, bytes, node };
        self.created += 1;
        self.bytes += bytes;
        if self.bytes < MEMORY {
            self.best_first.push(waiting)
        } else {
            self.depth_first.push(waiting)
        }
    }

    pub(super) fn pop(&mut self) -> Option<(f64, N)> {
        let waiting = self.depth_first.pop().or_else(|| self.best_first.pop())?;
        self.bytes -= waiting.bytes;
        Some((waiting.bound, waiting.node))
    }

    pub(super) fn is_crowded(&self) -> bool {
        self.bytes >= CROWDED
    }

    pub(super) fn waiting(&self) -> usize {
        self.best_first.len() + self.depth_first.len()
    }

    /// The least bound of the nodes that wait.
    pub(super) fn least_waiting(&self) -> f64 {
        let waiting = self.depth_first.iter().chain(self.best_first.peek());
        waiting.map(|node| node.bound).fold(f64::INFINITY, f64::min)
    }

    /// What the whole tree has proven.
    pub(super) fn bound(&self) -> f64 {
        self.running.iter().copied().fold(self.least_waiting().min(self.pruned), f64::min)
    }
}

impl<N: Send + 'static> Drop for Queue<N> {
    fn drop(&mut self) {
        if self.bytes > SLOW_TO_FREE {
            let nodes =
                (std::mem::take(&mut self.best_first), std::mem::take(&mut self.depth_first));
            // If there is no thread to be had, the nodes are freed here.
            std::thread::Builder::new().spawn(move || drop(nodes)).ok();
        }
    }
}
