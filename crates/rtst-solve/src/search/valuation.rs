//! Lower bounds that rest on one deterministic solve, and on no LP.
//!
//! A relaxation only proposes a valuation: in the simplest case the prices now, and a scenario. The
//! cheapest solution, with each item bought when it is cheaper, then bounds the optimum from below.

use rtst_core::{Context, Halt, cost_of};

use super::decisions::{Choice, bought};
use super::shortlist::Shortlist;

/// Linear costs that no plan of a part of the search falls below.
#[derive(Clone, Debug)]
pub(super) struct Valuation {
    pub(super) now: Vec<f64>,
    pub(super) later: Vec<f64>,
    pub(super) constant: f64,
}

/// The solutions among which the cheapest is sought.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scope {
    /// The problem's own.
    Exact,
    /// Those of its structure if it has one, with surcharges up to this.
    Estimated(f64),
}

/// A valuation with its cheapest solution.
#[derive(Clone, Debug)]
pub(super) struct Appraisal {
    pub(super) bound: f64,
    pub(super) solution: Vec<usize>,
    pub(super) valuation: Valuation,
    /// As in [`rtst_core::Estimate`], or none.
    surcharges: Vec<f64>,
}

/// Where an item stands in an [`Appraisal`].
#[derive(Clone, Copy, Debug)]
pub(super) struct Margin {
    /// Whether the cheapest solution has it.
    pub(super) is_used: bool,
    /// The least that it adds to the bound to have the item, and to go without.
    pub(super) with: f64,
    pub(super) without: f64,
}

impl Valuation {
    /// The prices now, and `later`.
    pub(super) fn of(shortlist: &Shortlist, later: Vec<f64>) -> Self {
        Self { now: shortlist.quotes.clone(), later, constant: 0.0 }
    }

    /// Whether an item under `choice` is best bought now.
    pub(super) fn is_now(&self, item: usize, choice: Choice) -> bool {
        choice == Choice::Now || (choice == Choice::Free && self.now[item] < self.later[item])
    }

    /// Each item's cost in the better of the stages that `choices` leave it.
    pub(super) fn costs(&self, choices: &[Choice]) -> Vec<f64> {
        let cost = |((choice, &now), &later): ((&Choice, &f64), &f64)| match choice {
            Choice::Now => now,
            Choice::Free if now < later => now,
            _ => later,
        };
        choices.iter().zip(&self.now).zip(&self.later).map(cost).collect()
    }

    /// Solves the problem at these costs. There is `None` if `choices` leave no solution.
    pub(super) fn appraise(
        self,
        shortlist: &Shortlist,
        choices: &[Choice],
        scope: Scope,
        context: &Context,
    ) -> Result<Option<Appraisal>, Halt> {
        let (problem, costs, forced) = (shortlist.problem(), self.costs(choices), bought(choices));
        let found = match (scope, problem.structure()) {
            (Scope::Estimated(horizon), Some(structure)) => structure
                .estimate(&costs, &forced, horizon.max(0.0))
                .map(|estimate| (estimate.items, estimate.surcharges)),
            _ => problem.cheapest(&costs, &forced, context)?.map(|items| (items, Vec::new())),
        };
        Ok(found.map(|(solution, surcharges)| Appraisal {
            bound: self.constant + cost_of(&solution, &costs),
            solution,
            valuation: self,
            surcharges,
        }))
    }
}

impl Appraisal {
    pub(super) fn margins(&self) -> impl Iterator<Item = Margin> {
        let mut solution = self.solution.iter().peekable();
        (0..self.valuation.now.len()).map(move |item| {
            let surcharge = self.surcharges.get(item).copied().unwrap_or(0.0);
            let is_used = solution.next_if_eq(&&item).is_some();
            let (with, without) = if is_used { (0.0, surcharge) } else { (surcharge, 0.0) };
            Margin { is_used, with, without }
        })
    }

    /// For each item, a bound on the plans that do not buy it now, and on those that do.
    pub(super) fn bounds_if(&self) -> Vec<[f64; 2]> {
        let bounds = |(item, Margin { with, without, .. })| {
            let saving = self.valuation.later[item] - self.valuation.now[item];
            [self.bound + without.min(saving), self.bound + with + (-saving).max(0.0)]
        };
        self.margins().enumerate().map(bounds).collect()
    }
}
