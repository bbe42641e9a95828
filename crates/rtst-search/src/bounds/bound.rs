//! What the search asks of a way to bound a node.
//!
//! A bound relaxes the instance so that items may be bought now in part. No solver's word is taken for it:
//! each recomputes its number from a scenario and multipliers, by one deterministic solve or by arithmetic.

use rtst_core::{Halt, Plan, Recourse, Scenario, Stop, Weighted, tolerance};

use super::start::Start;
use crate::choice::Choice;
use crate::decisions::{Decisions, Split};
use crate::job::Job;
use crate::presolve::Presolved;
use crate::region::PriceBox;

pub(crate) trait Bound: Sync {
    /// The items that it works on, unless those are the instance's own.
    fn presolved(&self) -> Option<&Presolved<'_>>;

    /// The node that holds every plan of interest.
    fn root(&self) -> Decisions;

    /// Bounds the plans that keep `decisions`, and offers the incumbent any plan that it comes across.
    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt>;

    /// A quick guess at what it adds to the last solve not to buy `item` now, and to buy it, up to `most`.
    fn probe(&self, _: &Start, _item: usize, _most: f64) -> Result<Option<[f64; 2]>, Stop> {
        Ok(None)
    }

    /// The worst-case cost of `first_stage`, which is numbered as in the instance, with its proof.
    fn prove(&self, first_stage: &[usize], start: Start) -> Result<Plan, Unproven>;

    /// Whether its size depends so much on the known plan that a better one is worth starting anew for.
    fn depends_on_the_gap(&self) -> bool {
        false
    }
}

/// Why there is no proof, and about what the first stage costs if that was found.
pub(crate) struct Unproven {
    pub(crate) halt: Halt,
    pub(crate) value: Option<f64>,
    /// The two sides that did not meet. Each may still be the best that any bound finds.
    pub(crate) sides: Option<Box<(Scenario, Recourse)>>,
}

/// The plan of `first_stage`, which costs about `value`, if the two `sides` of its proof meet.
pub(crate) fn proven(
    job: Job,
    (first_stage, value): (&[usize], f64),
    sides: (Scenario, Recourse),
) -> Result<Plan, Unproven> {
    let (scenario, recourse) = sides.clone();
    Plan::proven(job.instance, first_stage.to_vec(), scenario, recourse, job.context)
        .map_err(|halt| Unproven { halt, value: Some(value), sides: Some(sides.into()) })
}

impl<E: Into<Halt>> From<E> for Unproven {
    fn from(halt: E) -> Self {
        Self { halt: halt.into(), value: None, sides: None }
    }
}

/// When a solve may end.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    /// A bound that is high enough, whatever the optimum is.
    pub(crate) cutoff: f64,
    /// How close the bound must come to the value of a plan, relative to that value.
    pub(crate) precision: f64,
    /// Whether the node is the root, whose every bound holds for the whole instance.
    pub(crate) is_root: bool,
    /// The meter's work at which a solve may pause, so that a long root does not keep other bounds waiting.
    pub(crate) pause_at: u64,
}

impl Goal {
    /// The goal of an evaluation.
    pub(crate) const EXACT: Self = Self {
        cutoff: f64::INFINITY,
        precision: tolerance::EVALUATION,
        is_root: false,
        pause_at: u64::MAX,
    };

    /// The goal of a node in a search for `gap`.
    pub(crate) fn within(gap: f64, cutoff: f64) -> Self {
        Self { cutoff, precision: 0.1 * gap, ..Self::EXACT }
    }

    /// How far below `value`, that of a point, the bound may stay. A point that is no plan must be split
    /// anyway, so there the bound need not be close.
    pub(crate) fn slack(self, value: f64, is_plan: bool, presolved: &Presolved) -> f64 {
        let close = self.precision * presolved.job.incumbent.magnitude(value);
        // Under limits the first plans are poor, and good ones come only from a point that is nearly optimal.
        let most = if presolved.limits.is_empty() { f64::INFINITY } else { 10.0 * close };
        if is_plan { close } else { (0.1 * (self.cutoff - value)).min(most).max(close) }
    }
}

/// How much of an item a point buys in each stage.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub(crate) item: usize,
    pub(crate) now: f64,
    pub(crate) later: f64,
}

impl Share {
    /// Whether the item is bought now only in part.
    pub(crate) fn is_fractional(&self) -> bool {
        self.now.min(1.0 - self.now) > tolerance::INTEGRALITY
    }
}

/// The first stage of `shares`, if they buy nothing in part.
pub(crate) fn whole_first_stage(shares: &[Share]) -> Option<Vec<usize>> {
    let whole = shares.iter().filter(|share| share.now > 0.5).map(|share| share.item);
    (!shares.iter().any(Share::is_fractional)).then(|| whole.collect())
}

/// Each item's whole share.
pub(crate) fn totals(shares: &[Share], items: usize) -> Vec<f64> {
    let mut totals = vec![0.0; items];
    shares.iter().for_each(|share| totals[share.item] = share.now + share.later);
    totals
}

/// A solved node. If the bound has reached the cutoff, the rest means nothing.
#[derive(Default)]
pub(crate) struct Relaxed {
    /// It is infinite where the decisions leave no plan.
    pub(crate) bound: f64,
    /// The best point: its cost, the items that it uses, ascending, and the budgets' prices.
    pub(crate) value: f64,
    pub(crate) shares: Vec<Share>,
    pub(crate) prices: Vec<f64>,
    /// The solutions that the point mixes, if the bound knows them, the heaviest first.
    pub(crate) members: Vec<Weighted>,
    /// For each price, about what the point gains by that side of the box being wide.
    pub(crate) blame: Vec<f64>,
    /// Under limits, about what each item would cost later if it waited whole. Or none.
    pub(crate) waiting: Vec<f64>,
    /// The dual of each limit that has one, by its number.
    pub(crate) limit_duals: Vec<(usize, f64)>,
    /// What is known of the plans that depart from the point.
    pub(crate) reduced: Reduced,
    /// The split that the bound itself asks for, if it knows better than pseudocosts would.
    pub(crate) advice: Option<Split>,
    pub(crate) start: Start,
    /// Whether the solve has only paused, and goes on from `start`.
    pub(crate) is_paused: bool,
}

impl Relaxed {
    /// A solve that has paused.
    pub(crate) fn paused(bound: f64, start: Start) -> Self {
        Self { start, is_paused: true, ..Self::bounded(bound) }
    }

    /// Offers the incumbent the point, if it buys nothing in part. A solve that has paused, or has ended with
    /// no state, has no shares either, and that is not the plan which buys nothing. It says whether the
    /// point is the best plan now.
    pub(crate) fn offer_if_plan(&self, presolved: &Presolved) -> bool {
        let has_point = !self.start.is_empty() && !self.is_paused;
        whole_first_stage(&self.shares).filter(|_| has_point).is_some_and(|first_stage| {
            presolved.job.incumbent.offer(self.value, || presolved.originals(first_stage))
        })
    }

    /// A node with a bound and no point.
    pub(crate) fn bounded(bound: f64) -> Self {
        Self { bound, value: bound, ..Self::default() }
    }
}

/// The reduced costs of one Lagrangian bound.
#[derive(Clone, Default)]
pub(crate) struct Reduced {
    pub(crate) bound: f64,
    /// For each item, what it adds to that bound not to buy it now, and to buy it. Or none.
    pub(crate) items: Vec<[f64; 2]>,
    /// The prices at which that bound stays below `cutoff`, if they are fewer than the node's.
    pub(crate) prices: Option<PriceBox>,
    pub(crate) cutoff: f64,
}

impl Reduced {
    /// Rules out each choice and each price that would bring the bound to `cutoff`. It returns the least
    /// bound of what it has so ruled out.
    pub(crate) fn fix(&self, decisions: &mut Decisions, cutoff: f64) -> f64 {
        let (room, mut ruled_out) = (cutoff - self.bound, f64::INFINITY);
        for (item, &[if_not, if_now]) in self.items.iter().enumerate() {
            if if_now.max(if_not) >= room && decisions.choices[item] == Choice::Free {
                decisions.choose(item, if if_now > if_not { Choice::NotNow } else { Choice::Now });
                ruled_out = ruled_out.min(self.bound + if_now.max(if_not));
            }
        }
        if let Some(region) = &self.prices {
            decisions.region.clone_from(region);
            ruled_out = ruled_out.min(self.cutoff);
        }
        ruled_out
    }
}
