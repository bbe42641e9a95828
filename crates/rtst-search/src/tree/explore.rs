//! The node loop, on several threads (Land and Doig, 1960).
//!
//! A thread takes the node of least bound, and *plunges*: it goes on with a child while that stays near the
//! least bound, since a child starts from its parent's LP at no cost. On one thread it takes the same steps
//! on every run.

use std::sync::{Condvar, Mutex, PoisonError};

use rtst_core::{Context, Halt};

use super::queue::Queue;
use crate::sync::lock;

/// A plunge ends once its bound has gone this part of the way from the least bound to the cutoff.
const PLUNGE: f64 = 0.4;

/// The part of a branch and bound that knows the problem.
pub(crate) trait Expand: Sync {
    type Node: Send + 'static;

    /// Bounds `node`, whose parent gave it `bound`, and splits it if it stays open.
    fn expand(&self, node: Self::Node, bound: f64) -> Result<Expansion<Self::Node>, Halt>;

    /// The bound at which a node is pruned.
    fn cutoff(&self) -> f64;

    /// Readies `node` for waiting in a queue that may be crowded, and returns about how many bytes it then holds.
    fn park(&self, node: &mut Self::Node, is_crowded: bool) -> usize;

    /// Hears what the tree has proven after each node.
    fn report(&self, bound: f64);
}

pub(crate) struct Expansion<N> {
    /// The nodes to search on, with their bounds.
    pub(crate) children: Vec<(f64, N)>,
    /// Whether to plunge into the last of them.
    pub(crate) plunges: bool,
    /// The least bound of all that was pruned on the way.
    pub(crate) pruned: f64,
}

impl<N> Expansion<N> {
    /// The end of a node with this `bound`.
    pub(crate) fn pruned(bound: f64) -> Self {
        Self { children: Vec::new(), plunges: false, pruned: bound }
    }
}

/// A branch and bound that can be paused.
pub(crate) struct Explorer<E: Expand> {
    pub(crate) expander: E,
    shared: Mutex<(Queue<E::Node>, Option<Halt>)>,
    news: Condvar,
}

impl<E: Expand> Explorer<E> {
    /// A search whose root has yet to be [planted](Self::plant), and has proven nothing.
    pub(crate) fn new(expander: E) -> Self {
        let mut queue = Queue::new();
        queue.running.push(f64::NEG_INFINITY);
        Self { expander, shared: Mutex::new((queue, None)), news: Condvar::new() }
    }

    /// Records a bound on the root that is to be planted.
    pub(crate) fn raise_root(&self, bound: f64) {
        lock(&self.shared).0.running.iter_mut().for_each(|known| *known = known.max(bound));
    }

    pub(crate) fn plant(&self, root: E::Node) {
        let queue = &mut lock(&self.shared).0;
        let bound = queue.running.pop().unwrap_or(f64::NEG_INFINITY);
        queue.push(bound, 0, root);
    }

    /// What the tree has proven, also after a halt.
    pub(crate) fn bound(&self) -> f64 {
        lock(&self.shared).0.bound()
    }

    pub(crate) fn is_exhausted(&self) -> bool {
        lock(&self.shared).0.waiting() == 0
    }

    /// Expands nodes on this many `threads` until none is left, or `go_on` is false.
    pub(crate) fn explore(
        &self,
        context: &Context,
        threads: usize,
        go_on: impl Fn() -> bool + Sync,
    ) -> Result<(), Halt> {
        std::thread::scope(|scope| {
            for _ in 1..threads {
                // If there is no thread to be had, the others do its share.
                _ = std::thread::Builder::new().spawn_scoped(scope, || self.work(context, &go_on));
            }
            self.work(context, &go_on);
        });
        lock(&self.shared).1.take().map_or(Ok(()), Err)
    }

    fn work(&self, context: &Context, go_on: impl Fn() -> bool) {
        let (_guard, mut child) = (WakeOthers(self), None);
        while let Some((bound, node)) = child.take().or_else(|| self.next(&go_on)) {
            let expansion = context
                .check()
                .map_err(Halt::from)
                .and_then(|()| self.expander.expand(node, bound));
            let (queue, halt) = &mut *lock(&self.shared);
            let Expansion { mut children, plunges, pruned } = match expansion {
                Ok(expansion) => expansion,
                Err(cause) => {
                    halt.get_or_insert(cause);
                    return;
                }
            };
            let least = queue.least_waiting().min(self.expander.cutoff());
            let is_near = |bound: f64| bound <= least + PLUNGE * (self.expander.cutoff() - least);
            child = children.pop_if(|last| plunges && halt.is_none() && is_near(last.0) && go_on());
            for (bound, mut node) in children {
                let bytes = self.expander.park(&mut node, queue.is_crowded());
                queue.push(bound, bytes, node);
            }
            let at = queue.running.iter().position(|other| other.total_cmp(&bound).is_eq());
            at.map(|at| queue.running.swap_remove(at));
            queue.running.extend(child.as_ref().map(|child| child.0));
            queue.pruned = queue.pruned.min(pruned);
            self.news.notify_all();
            self.expander.report(queue.bound());
        }
    }

    fn next(&self, go_on: impl Fn() -> bool) -> Option<(f64, E::Node)> {
        let mut shared = lock(&self.shared);
        while shared.1.is_none() && go_on() {
            let queue = &mut shared.0;
            match queue.pop() {
                Some((bound, _)) if bound >= self.expander.cutoff() => {
                    queue.pruned = queue.pruned.min(bound)
                }
                Some((bound, node)) => {
                    queue.running.push(bound);
                    return Some((bound, node));
                }
                None if queue.running.is_empty() => break,
                None => shared = self.news.wait(shared).unwrap_or_else(PoisonError::into_inner),
            }
        }
        None
    }
}

/// Keeps the other threads from waiting for ever on one that has left, even by a panic.
struct WakeOthers<'a, E: Expand>(&'a Explorer<E>);

impl<E: Expand> Drop for WakeOthers<'_, E> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            lock(&self.0.shared).1 = Some(Halt::numerical("a thread of the search panicked"));
        }
        self.0.news.notify_all();
    }
}
