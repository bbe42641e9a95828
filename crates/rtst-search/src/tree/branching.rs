//! Choosing a split.
//!
//! Items are chosen by reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005):
//! each is tried out until its pseudocosts can be trusted. Prices cannot be judged so, because a box gains
//! little until several of its sides are narrow. They are judged by the *blame* that the bound lays on them,
//! and the most blamed price is split where that outweighs what the best item promises.

use rtst_core::{Halt, tolerance};

use super::explore::Expansion;
use super::node::{Node, Origin};
use super::pseudocosts::{Candidate, Pseudocosts, score};
use crate::bounds::bound::{Bound, Goal, Relaxed, Share};
use crate::bounds::start::Start;
use crate::choice::{Choice, bought};
use crate::decisions::{Decisions, Split};
use crate::job::Job;

/// Looking at items ends once this many in a row have not been the best.
const PATIENCE: usize = 2;

/// An item is probed until it has been tried this often.
const RELIABLE: u32 = 2;

/// The part of a price's blame that its split is expected to gain.
const RECOVERED: f64 = 0.5;

/// A price is split this part of the way from its value to the middle of its range.
const INWARD: f64 = 0.35;

pub(super) struct Brancher<'a> {
    pub(super) job: Job<'a>,
    pub(super) bound: Box<dyn Bound + 'a>,
    pub(super) pseudocosts: Pseudocosts,
}

impl Brancher<'_> {
    /// Solves a node's relaxation, and learns from it.
    pub(super) fn solve(
        &self,
        decisions: &Decisions,
        start: Start,
        origin: Option<Origin>,
    ) -> Result<Relaxed, Halt> {
        let incumbent = self.job.incumbent;
        let relaxed = self.bound.solve(
            decisions,
            start,
            Goal::within(self.job.context.gap(), incumbent.cutoff()),
        )?;
        self.job.meter.nodes.add(1);
        if let Some(Origin { share, half, value }) = origin {
            // A solve that was cut off would have gained more than it shows.
            let most = 1.5 * (incumbent.cutoff() - value);
            let gain =
                if relaxed.bound >= incumbent.cutoff() { most } else { relaxed.value - value };
            self.pseudocosts.record(share, half, gain);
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
        let price = most_blamed(&decisions, &relaxed)
            .map(|(split, blame)| (split, score([RECOVERED * blame; 2], gap)));
        let is_open =
            |share: &Share| share.is_fractional() && decisions.choices[share.item] == Choice::Free;
        let (mut best, mut most, mut idle) = (None, 0.0, 0);
        let to_beat = price.map_or(0.0, |(_, score)| score);
        for mut candidate in
            self.pseudocosts.rank(relaxed.shares.iter().copied().filter(is_open), gap)
        {
            // Trying out more items is no use where a price is far ahead of the last.
            if idle >= PATIENCE || best.is_some() && 4.0 * most < to_beat {
                break;
            }
            let tried = self.judge(&decisions, &relaxed, &mut candidate, gap)?;
            if tried.as_ref().is_some_and(|tried| tried.children.len() < 2) {
                return Ok(tried.unwrap_or_else(|| Expansion::pruned(relaxed.bound)));
            }
            idle += 1;
            if score(candidate.gains, gap) > most {
                (best, most, idle) = (Some((candidate, tried)), score(candidate.gains, gap), 0);
            }
        }
        Ok(match (price.filter(|_| to_beat > most && best.is_some()), best) {
            (Some((split, _)), _) => halves(&decisions, relaxed, split, None),
            (_, Some((_, Some(tried)))) => tried,
            (_, Some((item, None))) => {
                halves(&decisions, relaxed, Split::Item(item.share.item), Some(item))
            }
            (_, None) if was_fixed => {
                let children = vec![(relaxed.bound, Node::new(decisions, relaxed.start))];
                Expansion { children, plunges: true, pruned: f64::INFINITY }
            }
            (_, None) => self.split_whole_point(decisions, relaxed),
        })
    }

    /// Corrects the gains of a candidate that is not yet trusted: by a few pivots where the bound can probe,
    /// and else, the first time, by solving both halves. Those are then returned.
    fn judge(
        &self,
        decisions: &Decisions,
        parent: &Relaxed,
        candidate: &mut Candidate,
        gap: f64,
    ) -> Result<Option<Expansion<Node>>, Halt> {
        let Candidate { share, trials, .. } = *candidate;
        let probed = if trials < RELIABLE {
            self.bound.probe(&parent.start, share.item, gap)?
        } else {
            None
        };
        if let Some(gains) = probed {
            (0..2).for_each(|half| self.pseudocosts.record(share, half, gains[half]));
            candidate.gains = gains;
        }
        if probed.is_some() || trials > 0 {
            return Ok(None);
        }
        let mut expansion = Expansion::pruned(f64::INFINITY);
        for (half, decisions) in decisions.split(Split::Item(share.item)).into_iter().enumerate() {
            let origin = Origin { share, half, value: parent.value };
            let Relaxed { bound, value, start, .. } =
                self.solve(&decisions, parent.start.clone(), Some(origin))?;
            candidate.gains[half] = value - parent.value;
            if bound < self.job.incumbent.cutoff() {
                expansion.children.push((bound.max(parent.bound), Node::new(decisions, start)));
            } else {
                expansion.pruned = expansion.pruned.min(bound);
            }
        }
        Ok(Some(Expansion { plunges: expansion.children.len() == 1, ..expansion }))
    }

    /// Where a point is whole and yet the bound falls short, the relaxation is not exact there. Then any free
    /// item is split, so that the search ends at worst as an enumeration.
    fn split_whole_point(&self, decisions: Decisions, relaxed: Relaxed) -> Expansion<Node> {
        let used = relaxed.shares.iter().filter(|share| share.now > 0.5).chain(&relaxed.shares);
        let mut items = used.map(|share| share.item).chain(0..decisions.choices.len());
        let is_exact = relaxed.bound.is_finite()
            && relaxed.bound
                >= self.job.incumbent.cutoff() - tolerance::VALUE * relaxed.bound.abs();
        match items.find(|&item| decisions.choices[item] == Choice::Free) {
            Some(item) if !is_exact && self.bound.presolved().is_some() => {
                halves(&decisions, relaxed, Split::Item(item), None)
            }
            None if self.breaks_a_limit(&decisions) => Expansion::pruned(f64::INFINITY),
            _ => Expansion::pruned(relaxed.bound),
        }
    }

    /// Whether the items that are bought break a limit, by less than an LP can tell.
    fn breaks_a_limit(&self, decisions: &Decisions) -> bool {
        self.bound.presolved().is_some_and(|presolved| {
            let mut first_stage = presolved.originals(bought(&decisions.choices));
            first_stage.sort_unstable();
            self.job.instance.broken_limit(&first_stage).is_some()
        })
    }
}

/// The split of the price that has the most blame, and that blame.
fn most_blamed(Decisions { region, .. }: &Decisions, relaxed: &Relaxed) -> Option<(Split, f64)> {
    let is_wide = |&budget: &usize| {
        region.width(budget) > tolerance::INTEGRALITY * region.middle(budget).abs()
    };
    let budget = (0..relaxed.blame.len())
        .filter(is_wide)
        .max_by(|&a, &b| relaxed.blame[a].total_cmp(&relaxed.blame[b]))?;
    let price = relaxed.prices[budget].clamp(region.lower[budget], region.upper[budget]);
    Some((
        Split::Price(budget, price + INWARD * (region.middle(budget) - price)),
        relaxed.blame[budget],
    ))
}

/// Both halves of a split. The one that is expected to gain less comes last, with the parent's own start.
fn halves(
    decisions: &Decisions,
    parent: Relaxed,
    split: Split,
    item: Option<Candidate>,
) -> Expansion<Node> {
    let mut halves: Vec<(usize, Decisions)> =
        decisions.split(split).into_iter().enumerate().collect();
    if item.is_some_and(|item| item.gains[0] < item.gains[1]) {
        halves.reverse();
    }
    let child = |((half, decisions), start)| {
        let origin = item.map(|item| Origin { share: item.share, half, value: parent.value });
        (parent.bound, Node::new(decisions, start).with(origin))
    };
    let children =
        halves.into_iter().zip([parent.start.clone(), parent.start]).map(child).collect();
    // A new box of prices needs a new LP, so nothing is gained by plunging into it.
    Expansion { children, plunges: item.is_some(), pruned: f64::INFINITY }
}
