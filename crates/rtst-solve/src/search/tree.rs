//! The branch and bound over items and prices, for any relaxation.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use rtst_core::{Context, Halt};
use rtst_search::{Branching, Incumbent};

use super::branching::{Candidate, Experience, candidates, score};
use super::decisions::{Choice, Decisions, Split};
use super::planner::Planner;
use super::relaxation::{Goal, Relaxation, Relaxed};

/// Trying splits ends once this many in a row have not been the best.
const PATIENCE: usize = 4;

/// A part of the search.
pub(super) struct Node<Start> {
    decisions: Decisions,
    start: Arc<Start>,
    /// The split and the half of it that made the part, and the value of the parent's relaxation.
    origin: Option<(Candidate, usize, f64)>,
}

impl<Start> Node<Start> {
    pub(super) fn root(decisions: Decisions, start: Arc<Start>) -> Self {
        Self { decisions, start, origin: None }
    }
}

type Parts<Start> = Vec<(f64, Node<Start>)>;

pub(super) struct Tree<'a, R: Relaxation> {
    planner: &'a Planner<'a, R>,
    context: &'a Context,
    experience: Experience,
    expanded: AtomicU64,
}

impl<'a, R: Relaxation> Tree<'a, R> {
    pub(super) fn new(planner: &'a Planner<'a, R>, root: &Decisions, context: &'a Context) -> Self {
        let experience = Experience::new(root.choices.len(), root.region.lower.len());
        Self { planner, context, experience, expanded: AtomicU64::new(0) }
    }

    /// Solves a node's relaxation, and learns from it. There is `None` if that ends the node.
    fn bound(
        &self,
        node: &Node<R::Start>,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<Option<Relaxed<R::Start>>, Halt> {
        let goal = Goal::within(self.context.gap(), incumbent.cutoff());
        let relaxed = self.planner.solve(&node.decisions, &node.start, goal)?;
        if let Some((candidate, half, before)) = node.origin {
            let after = relaxed.as_ref().map_or(f64::INFINITY, |relaxed| relaxed.value);
            let most = before + 2.0 * (incumbent.value() - before);
            self.experience.record(candidate, half, after.min(most) - before);
        }
        Ok(relaxed.filter(|relaxed| !incumbent.discards(relaxed.bound)))
    }

    /// Splits by the best candidate. Those of which little is known are tried first.
    fn branch(
        &self,
        decisions: &Decisions,
        relaxed: Relaxed<R::Start>,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<Parts<R::Start>, Halt> {
        let (bound, value) = (relaxed.bound, relaxed.value);
        let gap = (incumbent.cutoff() - value).max(1e-12 * value);
        let mut open = candidates(&relaxed, &decisions.region);
        open.retain(|c| !matches!(c.split, Split::Item(i) if decisions.choices[i] != Choice::Free));
        let start = Arc::new(relaxed.start);
        let halves = |candidate: Candidate| {
            let halves = decisions.split(candidate.split).into_iter().enumerate();
            let node = |(half, decisions)| {
                let origin = Some((candidate, half, value));
                (bound, Node { decisions, start: Arc::clone(&start), origin })
            };
            halves.map(node).collect::<Parts<_>>()
        };
        let mut best = (0.0, vec![(bound, Node::root(decisions.clone(), Arc::clone(&start)))]);
        let mut idle = 0;
        for ranked in self.experience.rank(open, gap) {
            let candidate = ranked.candidate;
            let is_known = |least: f64| ranked.trials >= least as u32;
            let (gains, solved) = match (candidate.split, &relaxed.lp) {
                (Split::Item(item), Some(lp)) if !is_known(crate::search::knob("RELI", 4.0)) => {
                    let gains = lp.probe(item, gap, self.context)?;
                    (0..2).for_each(|half| self.experience.record(candidate, half, gains[half]));
                    (gains, None)
                }
                (Split::Item(_), Some(_)) => (ranked.gains, None),
                _ if is_known(crate::search::knob("REL", 1.0)) => (ranked.gains, None),
                _ => match self.try_out(halves(candidate), value, incumbent)? {
                    (_, parts) if parts.len() < 2 => return Ok(parts),
                    (gains, parts) => (gains, Some(parts)),
                },
            };
            let worth = score(gains, gap);
            let parts =
                solved.or_else(|| (worth > best.0).then(|| halves(candidate))).unwrap_or_default();
            (best, idle) = if worth > best.0 { ((worth, parts), 0) } else { (best, idle + 1) };
            if idle >= crate::search::knob("PAT", PATIENCE as f64) as usize {
                break;
            }
        }
        Ok(best.1)
    }

    /// Solves both halves of a split. It returns their gains over `value`, and those that stay open.
    fn try_out(
        &self,
        halves: Parts<R::Start>,
        value: f64,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<([f64; 2], Parts<R::Start>), Halt> {
        let (mut gains, mut open) = ([f64::INFINITY; 2], Vec::new());
        for (gain, (bound, node)) in gains.iter_mut().zip(halves) {
            if let Some(relaxed) = self.bound(&node, incumbent)? {
                *gain = relaxed.value - value;
                open.push((
                    bound.max(relaxed.bound),
                    Node::root(node.decisions, relaxed.start.into()),
                ));
            }
        }
        Ok((gains, open))
    }
}

impl<R: Relaxation> Branching for Tree<'_, R> {
    type Node = Node<R::Start>;
    type Plan = Vec<usize>;

    fn expand(
        &self,
        mut node: Self::Node,
        bound: f64,
        incumbent: &Incumbent<Vec<usize>>,
    ) -> Result<Parts<R::Start>, Halt> {
        let Some(mut relaxed) = self.bound(&node, incumbent)? else { return Ok(Vec::new()) };
        relaxed.bound = relaxed.bound.max(bound);
        if relaxed.first_stage().is_some() {
            incumbent.discard(relaxed.bound);
            return Ok(Vec::new());
        }
        super::count(5);
        let count = self.expanded.fetch_add(1, Ordering::Relaxed) + 1;
        if count.is_power_of_two()
            || count.is_multiple_of(crate::search::knob("ROUND", 16.0) as u64)
        {
            self.planner.round(&node.decisions, &relaxed)?;
        }
        if count >= 8 && (count.is_power_of_two() || count.is_multiple_of(512)) {
            self.planner.dive(&node.decisions, &relaxed)?;
        }
        if incumbent.discards(relaxed.bound) {
            return Ok(Vec::new());
        }
        incumbent.discard(relaxed.fix(&mut node.decisions.choices, incumbent.cutoff()));
        self.branch(&node.decisions, relaxed, incumbent)
    }

    fn weight(&self, node: &Self::Node) -> usize {
        let own = node.decisions.choices.len() + 16 * node.decisions.region.lower.len();
        own + R::weight(&node.start) + 256
    }
}
