//! The branch and bound over items and prices, for any relaxation.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rtst_core::{Context, Halt, tolerance};
use rtst_search::{Branching, Incumbent};

use super::branching::{Candidate, Experience, Ranked, candidates, score};
use super::decisions::{Decisions, Split};
use super::planner::Planner;
use super::relaxation::{Goal, Relaxation, Relaxed};

/// Looking at splits ends once this many in a row have not been the best.
const PATIENCE: usize = 6;

/// An item is probed by a few pivots until it has been tried this often.
const RELIABLE: u32 = 4;

/// Every so many nodes are rounded to a plan, and every so many are dived from.
const ROUNDING: u64 = 8;
const DIVING: u64 = 512;

/// A part of the search.
pub(super) struct Node<Start> {
    decisions: Decisions,
    start: Arc<Start>,
    origin: Option<Origin>,
}

/// The split that made a node, which half of it the node is, and the value of the parent's relaxation.
#[derive(Clone, Copy)]
struct Origin {
    candidate: Candidate,
    half: usize,
    value: f64,
}

impl<Start> Node<Start> {
    pub(super) fn new(decisions: Decisions, start: Arc<Start>) -> Self {
        Self { decisions, start, origin: None }
    }
}

/// Nodes with their bounds.
type Parts<Start> = Vec<(f64, Node<Start>)>;

pub(super) struct Tree<'a, R: Relaxation> {
    planner: &'a Planner<'a, R>,
    incumbent: &'a Incumbent<Vec<usize>>,
    context: &'a Context,
    experience: Experience,
    expanded: AtomicU64,
}

/// A solved node that must be split.
struct Parent<'a, Start> {
    decisions: &'a Decisions,
    relaxed: Relaxed<Arc<Start>>,
    /// What its value lacks of the cutoff.
    gap: f64,
}

impl<Start> Parent<'_, Start> {
    fn halves(&self, candidate: Candidate) -> [(f64, Node<Start>); 2] {
        let (Relaxed { bound, value, start, .. }, mut half) = (&self.relaxed, 0..2);
        self.decisions.split(candidate.split).map(|decisions| {
            let origin = half.next().map(|half| Origin { candidate, half, value: *value });
            (*bound, Node { decisions, start: Arc::clone(start), origin })
        })
    }
}

impl<'a, R: Relaxation> Tree<'a, R> {
    pub(super) fn new(planner: &'a Planner<'a, R>, root: &Decisions, context: &'a Context) -> Self {
        let experience = Experience::new(root.choices.len(), root.region.lower.len());
        Self {
            planner,
            incumbent: planner.incumbent(),
            context,
            experience,
            expanded: AtomicU64::new(0),
        }
    }

    /// Solves a node's relaxation, and learns from it. There is `None` if that ends the node.
    fn solve(&self, node: &Node<R::Start>) -> Result<Option<Relaxed<R::Start>>, Halt> {
        let goal = Goal::within(self.context.gap(), self.incumbent.cutoff());
        let relaxed = self.planner.solve(&node.decisions, &node.start, goal)?;
        if let Some(Origin { candidate, half, value }) = node.origin {
            let gain = relaxed.as_ref().map_or(f64::INFINITY, |relaxed| relaxed.value - value);
            self.experience.record(
                candidate,
                half,
                gain.min(2.0 * (self.incumbent.value() - value)),
            );
        }
        Ok(relaxed.filter(|relaxed| !self.incumbent.discards(relaxed.bound)))
    }

    /// Looks for plans near a node's point, often at first and less often later.
    fn look_for_plans(
        &self,
        decisions: &Decisions,
        relaxed: &Relaxed<R::Start>,
    ) -> Result<(), Halt> {
        let count = self.expanded.fetch_add(1, Ordering::Relaxed) + 1;
        if count.is_power_of_two() || count.is_multiple_of(ROUNDING) {
            self.planner.round(decisions, relaxed)?;
        }
        if count >= ROUNDING && (count.is_power_of_two() || count.is_multiple_of(DIVING)) {
            self.planner.dive(decisions, relaxed)?;
        }
        Ok(())
    }

    /// Splits by the best candidate. If fixing has left none, the node is solved again.
    fn branch(&self, parent: &Parent<R::Start>) -> Result<Parts<R::Start>, Halt> {
        let Parent { decisions, relaxed, gap } = parent;
        let again = Node::new((*decisions).clone(), Arc::clone(&relaxed.start));
        let (mut best, mut most, mut idle) = (vec![(relaxed.bound, again)], 0.0, 0);
        for ranked in self.experience.rank(candidates(relaxed, decisions), *gap) {
            let (gains, solved) = self.judge(parent, ranked)?;
            if solved.as_ref().is_some_and(|parts| parts.len() < 2) {
                return Ok(solved.unwrap_or_default());
            }
            idle += 1;
            if score(gains, *gap) > most {
                best = solved.unwrap_or_else(|| parent.halves(ranked.candidate).into());
                (most, idle) = (score(gains, *gap), 0);
            } else if idle >= PATIENCE {
                break;
            }
        }
        Ok(best)
    }

    /// What a split's halves gain, and those that stay open if they had to be solved to tell.
    fn judge(
        &self,
        parent: &Parent<R::Start>,
        ranked: Ranked,
    ) -> Result<Judgement<R::Start>, Halt> {
        let Ranked { candidate, gains, trials } = ranked;
        match (candidate.split, &parent.relaxed.lp) {
            (Split::Item(item), Some(lp)) if trials < RELIABLE => {
                let gains = lp.probe(item, parent.gap, self.context)?;
                (0..2).for_each(|half| self.experience.record(candidate, half, gains[half]));
                Ok((gains, None))
            }
            _ if trials > 0 => Ok((gains, None)),
            _ => self.try_out(parent, candidate),
        }
    }

    fn try_out(
        &self,
        parent: &Parent<R::Start>,
        candidate: Candidate,
    ) -> Result<Judgement<R::Start>, Halt> {
        let (mut gains, mut open) = ([f64::INFINITY; 2], Vec::new());
        for (gain, (bound, node)) in gains.iter_mut().zip(parent.halves(candidate)) {
            if let Some(relaxed) = self.solve(&node)? {
                *gain = relaxed.value - parent.relaxed.value;
                open.push((
                    bound.max(relaxed.bound),
                    Node::new(node.decisions, relaxed.start.into()),
                ));
            }
        }
        Ok((gains, Some(open)))
    }
}

type Judgement<Start> = ([f64; 2], Option<Parts<Start>>);

impl<R: Relaxation> Branching for Tree<'_, R> {
    type Node = Node<R::Start>;
    type Plan = Vec<usize>;

    fn expand(
        &self,
        mut node: Self::Node,
        bound: f64,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<Parts<R::Start>, Halt> {
        let Some(mut relaxed) = self.solve(&node)? else { return Ok(Vec::new()) };
        relaxed.bound = relaxed.bound.max(bound);
        if relaxed.first_stage().is_some() {
            incumbent.discard(relaxed.bound);
            return Ok(Vec::new());
        }
        self.look_for_plans(&node.decisions, &relaxed)?;
        if incumbent.discards(relaxed.bound) {
            return Ok(Vec::new());
        }
        incumbent.discard(relaxed.fix(&mut node.decisions.choices, incumbent.cutoff()));
        let gap = (incumbent.cutoff() - relaxed.value).max(tolerance::ROUNDING * relaxed.value);
        self.branch(&Parent { decisions: &node.decisions, relaxed: relaxed.shared(), gap })
    }

    fn weight(&self, node: &Self::Node) -> usize {
        let own = node.decisions.choices.len() + 16 * node.decisions.region.lower.len();
        own + R::weight(&node.start) + 256
    }
}
