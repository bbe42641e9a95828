//! What the search asks of a way to bound a part of it.

use std::sync::Arc;

use rtst_core::{Completions, Halt, Recourse, Scenario, Weighted, tolerance};
use rtst_search::prices::PriceBox;

use super::decisions::{Choice, Decisions};
use super::sheet::Solved;
use super::shortlist::Shortlist;

/// The problem in which items may be bought now in part. It is exact once they are bought whole.
pub(super) trait Relaxation: Sync {
    /// What one solve hands to the next, so that it need not begin from nothing.
    type Start: Send + Sync + 'static;

    /// Whether its size depends so much on the known plan that a better one is worth starting anew for.
    const DEPENDS_ON_THE_GAP: bool = false;

    /// The start of the first solve.
    fn cold(&self) -> Self::Start;

    /// The prices to branch on, with their highest values times `margin`.
    fn region(&self, _margin: f64) -> PriceBox {
        PriceBox::default()
    }

    /// Solves the relaxation under `decisions`. There is `None` if they leave no solution.
    fn solve(
        &self,
        decisions: &Decisions,
        start: &Self::Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<Self::Start>>, Halt>;

    /// The proof of the value of a solve in which every item was settled.
    fn proof(&self, relaxed: &Relaxed<Self::Start>) -> Result<(Scenario, Recourse), Halt>;

    /// About how many bytes `start` holds.
    fn weight(start: &Self::Start) -> usize;
}

/// When a solve may end.
#[derive(Clone, Copy)]
pub(super) struct Goal<'a> {
    /// A bound that is high enough, whatever the optimum is.
    pub(super) cutoff: f64,
    /// How close the bound must come to the value of a plan, relative to that value.
    pub(super) precision: f64,
    /// Hears of each bound on the way.
    pub(super) listener: &'a dyn Fn(f64),
}

impl Goal<'_> {
    /// The goal of an evaluation.
    pub(super) const EXACT: Self =
        Self { cutoff: f64::INFINITY, precision: tolerance::EVALUATION, listener: &|_| {} };

    /// The goal of a part of a search for `gap`.
    pub(super) fn within(gap: f64, cutoff: f64) -> Self {
        Self { cutoff, precision: 0.1 * gap, ..Self::EXACT }
    }

    /// Whether `bound` is close enough to the `value` of a point. For one that is no plan and must be
    /// split anyway, that is soon.
    pub(super) fn is_met(self, bound: f64, value: f64, is_plan: bool) -> bool {
        let idle = if is_plan { 0.0 } else { 0.1 * (self.cutoff - value) };
        value - bound <= idle.max(self.precision * value)
    }
}

/// How much of an item a point buys in each stage.
#[derive(Clone, Copy, Debug)]
pub(super) struct Share {
    pub(super) item: usize,
    pub(super) now: f64,
    pub(super) later: f64,
}

impl Share {
    /// Whether the item is bought now only in part.
    pub(super) fn is_torn(&self) -> bool {
        self.now.min(1.0 - self.now) > tolerance::INTEGRALITY
    }
}

/// A solved relaxation. If the bound has reached the cutoff, the point means nothing.
pub(super) struct Relaxed<Start> {
    pub(super) bound: f64,
    /// For each item, a bound on the plans that do not buy it now, and on those that do. Or none.
    pub(super) bounds_if: Vec<[f64; 2]>,
    /// The best point: its cost, the items that it uses, ascending, and the budgets' prices.
    pub(super) value: f64,
    pub(super) shares: Vec<Share>,
    pub(super) prices: Vec<f64>,
    /// The LP that gave the point, if one did.
    pub(super) lp: Option<Solved>,
    pub(super) start: Start,
}

impl<Start> Relaxed<Start> {
    /// A point with no more than its bound.
    pub(super) fn new(bound: f64, value: f64, shares: Vec<Share>, start: Start) -> Self {
        Self { bound, bounds_if: Vec::new(), value, shares, prices: Vec::new(), lp: None, start }
    }

    /// The same, with a start that several nodes can hold.
    pub(super) fn shared(self) -> Relaxed<Arc<Start>> {
        let Self { bound, bounds_if, value, shares, prices, lp, start } = self;
        Relaxed { bound, bounds_if, value, shares, prices, lp, start: Arc::new(start) }
    }

    /// The point's first stage, if it buys nothing in part.
    pub(super) fn first_stage(&self) -> Option<Vec<usize>> {
        let whole = self.shares.iter().filter(|share| share.now > 0.5).map(|share| share.item);
        (!self.shares.iter().any(Share::is_torn)).then(|| whole.collect())
    }

    /// Settles each free item whose other choice would bring the bound to `cutoff`. It returns the
    /// least bound of what it has so ruled out.
    pub(super) fn fix(&self, choices: &mut [Choice], cutoff: f64) -> f64 {
        let mut ruled_out = f64::INFINITY;
        for (choice, &[if_not, if_now]) in choices.iter_mut().zip(&self.bounds_if) {
            if *choice == Choice::Free && if_now.max(if_not) >= cutoff {
                *choice = if if_now > if_not { Choice::NotNow } else { Choice::Now };
                ruled_out = ruled_out.min(if_now.max(if_not));
            }
        }
        ruled_out
    }
}

/// Each item's whole share.
pub(super) fn totals(shares: &[Share], items: usize) -> Vec<f64> {
    let mut totals = vec![0.0; items];
    shares.iter().for_each(|share| totals[share.item] = (share.now + share.later).min(1.0));
    totals
}

/// The completions of a point that buys nothing in part, numbered as in the instance. `solutions` gives
/// those whose mixture the point is, if they are known.
pub(super) fn completions(
    shortlist: &Shortlist,
    shares: &[Share],
    solutions: Option<Vec<Weighted>>,
) -> Completions {
    let (now, later): (Vec<&Share>, _) = shares.iter().partition(|share| share.now > 0.5);
    let now = shortlist.originals(now.iter().map(|share| share.item));
    let later = shortlist.scatter(later.iter().map(|share| (share.item, share.later)));
    let renumbered =
        |Weighted { weight, items }| Weighted { weight, items: shortlist.originals(items) };
    let solutions = solutions.map(|parts| parts.into_iter().map(renumbered).collect());
    rtst_search::completions(shortlist.instance.problem(), &now, later, solutions)
}
