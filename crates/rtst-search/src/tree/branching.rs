//! Choosing a split by reliability branching (Achterberg, Koch and Martin, "Branching rules revisited",
//! 2005). A candidate is tried out until its pseudocosts can be trusted: an item by a few pivots, and a price
//! by solving both halves.

use rtst_core::{Halt, tolerance};

use super::explore::Expansion;
use super::node::{Node, Origin};
use super::pseudocosts::{Candidate, Pseudocosts, Ranked, candidates, score};
use crate::bounds::bound::{Bound, Goal, Relaxed};
use crate::choice::Choice;
use crate::decisions::{Decisions, Split};
use crate::job::Job;

/// Looking at splits ends once this many in a row have not been the best.
const PATIENCE: usize = 6;

/// An item is probed until it has been tried this often.
const RELIABLE: u32 = 4;

pub(super) struct Brancher<'a> {
    pub(super) job: Job<'a>,
    pub(super) bound: Box<dyn Bound + 'a>,
    pub(super) pseudocosts: Pseudocosts,
}

/// The best split so far.
enum Best {
    Unsolved(Candidate, [f64; 2]),
    Solved(Expansion<Node>),
}

impl Brancher<'_> {
    /// Solves a node's relaxation, and learns from it.
    pub(super) fn solve(
        &self,
        decisions: &Decisions,
        node: (crate::bounds::start::Start, Option<Origin>),
    ) -> Result<Relaxed, Halt> {
        let (incumbent, (start, origin)) = (self.job.incumbent, node);
        let relaxed = self.bound.solve(
            decisions,
            start,
            Goal::within(self.job.context.gap(), incumbent.cutoff()),
        )?;
        self.job.meter.nodes.add(1);
        if let Some(Origin { candidate, half, value }) = origin {
            // A solve that was cut off would have gained more than it shows.
            let most = 1.5 * (incumbent.cutoff() - value);
            let gain =
                if relaxed.bound >= incumbent.cutoff() { most } else { relaxed.value - value };
            self.pseudocosts.record(candidate, half, gain);
        }
        Ok(relaxed)
    }

    /// Splits a solved node that stays open. `was_fixed` says that `decisions` have grown since the solve.
    pub(super) fn branch(
        &self,
        decisions: Decisions,
        relaxed: Relaxed,
        was_fixed: bool,
    ) -> Result<Expansion<Node>, Halt> {
        if let Some(split) = relaxed.advice {
            return Ok(halves(&decisions, relaxed, split, None));
        }
        let size = self.job.incumbent.magnitude(relaxed.value);
        let gap = (self.job.incumbent.cutoff() - relaxed.value).max(tolerance::ROUNDING * size);
        let (mut best, mut most, mut idle) = (None, 0.0, 0);
        for Ranked { candidate, mut gains, trials } in
            self.pseudocosts.rank(candidates(&relaxed, &decisions), gap)
        {
            let probed = match candidate.split {
                Split::Item(item) if trials < RELIABLE => {
                    self.bound.probe(&relaxed.start, item, gap)?
                }
                _ => None,
            };
            let mut solved = None;
            if let Some(probed) = probed {
                (0..2).for_each(|half| self.pseudocosts.record(candidate, half, probed[half]));
                gains = probed;
            } else if trials == 0 {
                let tried = self.try_out(&decisions, &relaxed, candidate, &mut gains)?;
                if tried.children.len() < 2 {
                    return Ok(tried);
                }
                solved = Some(Best::Solved(tried));
            }
            idle += 1;
            if score(gains, gap) > most {
                (best, most, idle) =
                    (solved.or(Some(Best::Unsolved(candidate, gains))), score(gains, gap), 0);
            } else if idle >= PATIENCE {
                break;
            }
        }
        Ok(match best {
            Some(Best::Solved(expansion)) => expansion,
            Some(Best::Unsolved(candidate, gains)) => {
                halves(&decisions, relaxed, candidate.split, Some((candidate, gains)))
            }
            None if was_fixed => {
                let children = vec![(relaxed.bound, Node::new(decisions, relaxed.start))];
                Expansion { children, plunges: true, pruned: f64::INFINITY }
            }
            None => self.split_whole_point(decisions, relaxed),
        })
    }

    fn try_out(
        &self,
        decisions: &Decisions,
        parent: &Relaxed,
        candidate: Candidate,
        gains: &mut [f64; 2],
    ) -> Result<Expansion<Node>, Halt> {
        let mut expansion =
            Expansion { children: Vec::new(), plunges: false, pruned: f64::INFINITY };
        for (half, decisions) in decisions.split(candidate.split).into_iter().enumerate() {
            let origin = Origin { candidate, half, value: parent.value };
            let Relaxed { bound, value, start, .. } =
                self.solve(&decisions, (parent.start.clone(), Some(origin)))?;
            gains[half] = value - parent.value;
            if bound < self.job.incumbent.cutoff() {
                expansion.children.push((bound.max(parent.bound), Node::new(decisions, start)));
            } else {
                expansion.pruned = expansion.pruned.min(bound);
            }
        }
        expansion.plunges = expansion.children.len() == 1;
        Ok(expansion)
    }

    /// Where a point is whole and yet the bound falls short, the relaxation is not exact there. Then any free
    /// item is split, so that the search ends at worst as an enumeration.
    fn split_whole_point(&self, decisions: Decisions, relaxed: Relaxed) -> Expansion<Node> {
        let used = relaxed.shares.iter().filter(|share| share.now > 0.5).chain(&relaxed.shares);
        let mut items = used.map(|share| share.item).chain(0..decisions.choices.len());
        let is_exact =
            relaxed.bound >= self.job.incumbent.cutoff() - tolerance::VALUE * relaxed.bound.abs();
        match items.find(|&item| decisions.choices[item] == Choice::Free) {
            Some(item) if !is_exact && self.bound.presolved().is_some() => {
                halves(&decisions, relaxed, Split::Item(item), None)
            }
            _ => Expansion { children: Vec::new(), plunges: false, pruned: relaxed.bound },
        }
    }
}

/// Both halves of a split. The one that is expected to gain less comes last, with the parent's own start.
fn halves(
    decisions: &Decisions,
    parent: Relaxed,
    split: Split,
    expected: Option<(Candidate, [f64; 2])>,
) -> Expansion<Node> {
    let mut halves: Vec<(usize, Decisions)> =
        decisions.split(split).into_iter().enumerate().collect();
    if expected.is_some_and(|(_, gains)| gains[0] < gains[1]) {
        halves.reverse();
    }
    let child = |((half, decisions), start)| {
        let origin = expected.map(|(candidate, _)| Origin { candidate, half, value: parent.value });
        (parent.bound, Node { decisions, start, origin })
    };
    let children =
        halves.into_iter().zip([parent.start.clone(), parent.start]).map(child).collect();
    // A new box of prices needs a new LP, so nothing is gained by plunging into it.
    Expansion {
        children,
        plunges: expected.is_some() && matches!(split, Split::Item(_)),
        pruned: f64::INFINITY,
    }
}
