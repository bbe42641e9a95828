//! The dynamic program: every undominated way to change the blocks so far that could still pay.

use std::cmp::Ordering;

use rtst_core::{Context, Stop};

use super::core::{Change, Core, Outlook};
use super::menu::{dot, is_within, minus};

/// The link of the state that changes nothing.
const UNCHANGED: u32 = u32::MAX;

/// A choice in every block, which need not fit.
#[derive(Clone, Copy)]
struct State<const K: usize> {
    room: [f64; K],
    cost: f64,
    link: u32,
}

/// States by descending room, and the best solution among all that there have been.
pub(super) struct States<const K: usize> {
    duals: [f64; K],
    start: State<K>,
    /// The states before the present stage, those of that stage so far, and a buffer.
    before: Vec<State<K>>,
    after: Vec<State<K>>,
    merged: Vec<State<K>>,
    /// A state's last change, and the link of the state that it was made in.
    links: Vec<(u32, u32)>,
    /// The cost of the best solution, or infinity.
    pub(super) best_cost: f64,
    best_link: u32,
    /// How many states have been looked at.
    pub(super) visits: u64,
}

impl<const K: usize> States<K> {
    pub(super) fn new(duals: [f64; K], room: [f64; K], cost: f64) -> Self {
        Self {
            duals,
            before: Vec::with_capacity(64),
            start: State { room, cost, link: UNCHANGED },
            after: Vec::with_capacity(64),
            merged: Vec::with_capacity(64),
            links: Vec::with_capacity(128),
            best_cost: if is_within([0.0; K], room) { cost } else { f64::INFINITY },
            best_link: UNCHANGED,
            visits: 0,
        }
    }

    /// The Lagrangian bound on all solutions.
    pub(super) fn bound(&self) -> f64 {
        self.start.cost - dot(self.duals, self.start.room)
    }

    /// Finds the best solution below the `threshold` that follows from the best cost so far. It returns
    /// `false` if the visits reach `most` first.
    pub(super) fn search(
        &mut self,
        core: &Core<K>,
        threshold: impl Fn(f64) -> f64,
        most: u64,
        context: &Context,
    ) -> Result<bool, Stop> {
        self.after.clear();
        self.after.push(self.start);
        let (bound, mut checked) = (self.bound(), self.visits);
        let (mut best_cost, mut limit) = (self.best_cost, threshold(self.best_cost));
        for stage in &core.stages {
            let mut is_open = false;
            for number in stage.changes.clone() {
                if bound + core.changes[number].reduced >= limit {
                    continue;
                }
                if !std::mem::replace(&mut is_open, true) {
                    self.open(&stage.outlook, limit);
                }
                self.add(number, &core.changes[number], &stage.outlook, limit);
                if self.best_cost < best_cost {
                    (best_cost, limit) = (self.best_cost, threshold(self.best_cost));
                }
                if self.visits > most {
                    return Ok(false);
                } else if self.visits > checked + 10_000 {
                    checked = self.visits;
                    context.check()?;
                }
            }
            if self.after.is_empty() {
                break;
            }
        }
        Ok(true)
    }

    /// Starts a block. Of the states that leave it unchanged, those that could still pay stay.
    fn open(&mut self, outlook: &Outlook<K>, threshold: f64) {
        std::mem::swap(&mut self.before, &mut self.after);
        self.after.clear();
        let could_pay = |state: &&State<K>| bound(state, self.duals, outlook) < threshold;
        self.after.extend(self.before.iter().filter(could_pay));
        self.visits += self.before.len() as u64;
    }

    /// Adds the states that make `change`, which has this `number`. A change keeps the order of states, so
    /// the two lists are merged, and a state that is dominated mostly follows the one that dominates it.
    fn add(&mut self, number: usize, change: &Change<K>, outlook: &Outlook<K>, threshold: f64) {
        let Self { before, after, merged, links, .. } = self;
        merged.clear();
        let mut waiting = after.iter().copied().peekable();
        let is_new = |merged: &[State<K>], state: &State<K>| {
            !merged.last().is_some_and(|l| l.cost <= state.cost && is_within(state.room, l.room))
        };
        for old in before.iter() {
            let (room, cost) = (minus(old.room, change.weights), old.cost + change.cost);
            let state = State { room, cost, link: links.len() as u32 };
            let mut is_linked = cost < self.best_cost && is_within([0.0; K], room);
            if is_linked {
                (self.best_cost, self.best_link) = (cost, state.link);
            }
            if bound(&state, self.duals, outlook) < threshold {
                while let Some(other) = waiting.next_if(|other| precedes(other, &state)) {
                    if is_new(merged, &other) {
                        merged.push(other);
                    }
                }
                if is_new(merged, &state) {
                    merged.push(state);
                    is_linked = true;
                }
            }
            if is_linked {
                links.push((number as u32, old.link));
            }
        }
        for other in waiting {
            if is_new(merged, &other) {
                merged.push(other);
            }
        }
        self.visits += (before.len() + after.len()) as u64;
        std::mem::swap(after, merged);
    }

    /// The numbers of the changes that make the best solution.
    pub(super) fn best_changes(&self) -> impl Iterator<Item = usize> {
        let follow = |link: u32| self.links.get(link as usize);
        std::iter::successors(follow(self.best_link), move |step| follow(step.1))
            .map(|step| step.0 as usize)
    }
}

/// No solution that further changes make of `state` costs less.
#[inline]
fn bound<const K: usize>(state: &State<K>, duals: [f64; K], outlook: &Outlook<K>) -> f64 {
    state.cost - dot(duals, state.room) + outlook.least_rise(state.room)
}

#[inline]
fn precedes<const K: usize>(a: &State<K>, b: &State<K>) -> bool {
    match a.room.partial_cmp(&b.room) {
        Some(Ordering::Equal) => a.cost <= b.cost,
        order => order == Some(Ordering::Greater),
    }
}
