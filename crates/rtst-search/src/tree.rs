//! Best-first branch and bound on several threads, within a limit on memory.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::{Condvar, Mutex, PoisonError};
use std::time::{Duration, Instant};

use rtst_core::{Context, Halt};

use crate::incumbent::{Incumbent, lock};

/// Once the waiting nodes hold this many bytes, new ones are searched depth first.
const MEMORY: usize = 768 << 20;

/// Freeing this many bytes of nodes takes long enough to delay a stop.
const SLOW_TO_FREE: usize = 16 << 20;

/// A search that ends within this time starts no thread.
const ALONE: Duration = Duration::from_micros(500);

/// The part of a branch and bound that knows the problem.
pub trait Branching: Sync {
    /// A part of the search space.
    type Node: Send + 'static;
    /// What the incumbent holds.
    type Plan: Send;

    /// Bounds `node`, whose parent gave it `bound`, and offers the plans that it finds. It returns
    /// the parts to search on, with their bounds, and tells the incumbent of all that it discards.
    fn expand(
        &self,
        node: Self::Node,
        bound: f64,
        incumbent: &Incumbent<Self::Plan>,
    ) -> Result<Vec<(f64, Self::Node)>, Halt>;

    /// About how many bytes a waiting node holds.
    fn weight(&self, node: &Self::Node) -> usize;
}

/// Searches from `root`, whose bound is `bound`. It returns the proven bound on the optimum, and why
/// it ended early if it did. On one thread it takes the same steps on every run.
pub fn explore<B: Branching>(
    branching: &B,
    (bound, root): (f64, B::Node),
    incumbent: &Incumbent<B::Plan>,
    context: &Context,
) -> (f64, Option<Halt>) {
    let mut queue = Queue::default();
    queue.push(bound, branching.weight(&root), root);
    let tree = Tree { branching, incumbent, context, queue: queue.into(), news: Condvar::new() };
    let start = Instant::now();
    tree.work(|waiting| waiting < 2 || start.elapsed() < ALONE);
    let is_open = lock(&tree.queue).waiting() > 0;
    let others = if is_open { context.threads() - 1 } else { 0 };
    let pool = (others > 0).then(|| rayon::ThreadPoolBuilder::new().num_threads(others).build());
    match pool {
        Some(Ok(pool)) => pool.in_place_scope(|scope| {
            scope.spawn_broadcast(|_, _| tree.work(|_| true));
            tree.work(|_| true);
        }),
        _ => tree.work(|_| true),
    }
    let mut queue = std::mem::take(&mut *lock(&tree.queue));
    let ending = (incumbent.lower_bound(queue.least_bound()), queue.halt.take());
    if queue.bytes > SLOW_TO_FREE {
        // If there is no thread to be had, the nodes are freed here.
        std::thread::Builder::new().spawn(move || drop(queue)).ok();
    }
    ending
}

struct Waiting<N> {
    bound: f64,
    number: u64,
    weight: usize,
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

struct Queue<N> {
    best_first: BinaryHeap<Waiting<N>>,
    depth_first: Vec<Waiting<N>>,
    /// The bounds of the nodes that are being expanded, or whose expansion was halted.
    running: Vec<f64>,
    bytes: usize,
    created: u64,
    expanded: u64,
    halt: Option<Halt>,
}

impl<N> Default for Queue<N> {
    fn default() -> Self {
        Self {
            best_first: BinaryHeap::new(),
            depth_first: Vec::new(),
            running: Vec::new(),
            bytes: 0,
            created: 0,
            expanded: 0,
            halt: None,
        }
    }
}

impl<N> Queue<N> {
    fn push(&mut self, bound: f64, weight: usize, node: N) {
        let weight = weight + 2 * size_of::<Waiting<N>>();
        let waiting = Waiting { bound, number: self.created, weight, node };
        self.created += 1;
        self.bytes += weight;
        if self.bytes < MEMORY {
            self.best_first.push(waiting)
        } else {
            self.depth_first.push(waiting)
        }
    }

    fn pop(&mut self) -> Option<Waiting<N>> {
        let waiting = self.depth_first.pop().or_else(|| self.best_first.pop())?;
        self.bytes -= waiting.weight;
        Some(waiting)
    }

    fn waiting(&self) -> usize {
        self.best_first.len() + self.depth_first.len()
    }

    fn least_bound(&self) -> f64 {
        let waiting = self.depth_first.iter().chain(self.best_first.peek()).map(|node| node.bound);
        waiting.chain(self.running.iter().copied()).fold(f64::INFINITY, f64::min)
    }
}

struct Tree<'a, B: Branching> {
    branching: &'a B,
    incumbent: &'a Incumbent<B::Plan>,
    context: &'a Context,
    queue: Mutex<Queue<B::Node>>,
    news: Condvar,
}

impl<B: Branching> Tree<'_, B> {
    /// Expands nodes until the search ends, or `go_on(nodes waiting)` is false.
    fn work(&self, go_on: impl Fn(usize) -> bool) {
        let _guard = WakeOthers(self);
        while let Some(Waiting { bound, node, .. }) = self.next(&go_on) {
            let children = (self.context.check().map_err(Halt::from))
                .and_then(|()| self.branching.expand(node, bound, self.incumbent));
            let mut queue = lock(&self.queue);
            let children = match children {
                Ok(children) => children,
                Err(halt) => {
                    queue.halt.get_or_insert(halt);
                    return;
                }
            };
            for (bound, child) in children {
                queue.push(bound, self.branching.weight(&child), child);
            }
            if let Some(at) = queue.running.iter().position(|other| other.total_cmp(&bound).is_eq())
            {
                queue.running.swap_remove(at);
            }
            queue.expanded += 1;
            let (bound, steps) = (self.incumbent.lower_bound(queue.least_bound()), queue.expanded);
            drop(queue);
            self.news.notify_all();
            self.context.report(self.incumbent.summary(), bound, steps);
        }
    }

    fn next(&self, go_on: impl Fn(usize) -> bool) -> Option<Waiting<B::Node>> {
        let mut queue = lock(&self.queue);
        while queue.halt.is_none() && go_on(queue.waiting()) {
            match queue.pop() {
                Some(waiting) if self.incumbent.discards(waiting.bound) => {}
                Some(waiting) => {
                    queue.running.push(waiting.bound);
                    return Some(waiting);
                }
                None if queue.running.is_empty() => break,
                None => queue = self.news.wait(queue).unwrap_or_else(PoisonError::into_inner),
            }
        }
        None
    }
}

/// Keeps the other threads from waiting for ever on one that has left, even by a panic.
struct WakeOthers<'a, B: Branching>(&'a Tree<'a, B>);

impl<B: Branching> Drop for WakeOthers<'_, B> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.queue).halt = Some(Halt::numerical("a thread of the search panicked"));
        }
        self.0.news.notify_all();
    }
}
