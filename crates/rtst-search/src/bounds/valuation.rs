//! Lagrangian bounds that rest on one deterministic solve, and on no LP.
//!
//! A relaxation only proposes a *valuation*: in the simplest case the prices now, and a scenario. The
//! cheapest solution, with each item bought when it is cheaper, then bounds the optimum from below
//! (Goerigk, Kasperski and Zieliński, Lemma 1). The duals of limits and of price boxes shift those costs.

use rtst_core::{Halt, Row, cost_of, tolerance};

use super::bound::Reduced;
use crate::choice::{Choice, bought};
use crate::presolve::Presolved;

/// Linear costs that no plan of a node falls below.
#[derive(Clone, Debug)]
pub(crate) struct Valuation {
    pub(crate) now: Vec<f64>,
    pub(crate) later: Vec<f64>,
    pub(crate) constant: f64,
    /// The size of the terms that have cancelled in the constant.
    pub(crate) doubt: f64,
}

/// The solutions among which the cheapest is sought.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Scope {
    /// The problem's own.
    Exact,
    /// Those of its structure if it has one, with reduced costs up to this.
    Estimated(f64),
    /// All sets of items, where the duals of the problem's rows are in the costs.
    Free,
}

/// A valuation with its cheapest solution.
#[derive(Clone, Debug)]
pub(crate) struct Appraisal {
    pub(crate) bound: f64,
    pub(crate) solution: Vec<usize>,
    pub(crate) valuation: Valuation,
    /// As the surcharges of [`rtst_core::Estimate`], or none.
    reduced_costs: Vec<f64>,
    /// Whether the scope was free, so that the solution is every item that its reduced cost speaks for.
    pub(crate) is_free: bool,
}

/// Where an item stands in an [`Appraisal`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Margin {
    /// Whether the cheapest solution has it.
    pub(crate) is_used: bool,
    /// The least that it adds to the bound to have the item, and to go without.
    pub(crate) with: f64,
    pub(crate) without: f64,
}

impl Valuation {
    /// The prices now, and `later` for the items that can wait.
    pub(crate) fn of(presolved: &Presolved, mut later: Vec<f64>) -> Self {
        for (cost, floor) in later.iter_mut().zip(&presolved.floor) {
            *cost = if floor.is_finite() { *cost } else { f64::INFINITY };
        }
        Self { now: presolved.quotes.clone(), later, constant: presolved.constant(), doubt: 0.0 }
    }

    /// Moves `row` into the costs at its `dual`. It binds the first stage, or if `is_whole` both together.
    pub(crate) fn dualize(&mut self, row: &Row, dual: f64, is_whole: bool) {
        let side = if dual > 0.0 { row.range().0 } else { row.range().1 };
        // A dual of the wrong sign is a rounding error, and zero is always allowed in its place.
        if side.is_finite() {
            self.constant += dual * side;
            self.doubt += (dual * side).abs();
            for &(item, a) in &row.terms {
                self.now[item] -= dual * a;
                self.later[item] -= if is_whole { dual * a } else { 0.0 };
            }
        }
    }

    /// Whether an item under `choice` is best bought now.
    pub(crate) fn is_now(&self, item: usize, choice: Choice) -> bool {
        choice == Choice::Now || (choice == Choice::Free && self.now[item] < self.later[item])
    }

    /// Each item's cost in the better of the stages that `choices` leave it.
    pub(crate) fn costs(&self, choices: &[Choice]) -> Vec<f64> {
        let cost = |((choice, &now), &later): ((&Choice, &f64), &f64)| match choice {
            Choice::Now => now,
            Choice::Free if now < later => now,
            _ => later,
        };
        choices.iter().zip(&self.now).zip(&self.later).map(cost).collect()
    }

    /// For a problem that takes no negative cost, counts each as earned whether the item is bought or not.
    pub(crate) fn suit(&mut self, presolved: &Presolved, choices: &[Choice]) {
        if !presolved.problem().takes_negative_costs() {
            for (now, &choice) in self.now.iter_mut().zip(choices).filter(|(now, _)| **now < 0.0) {
                self.constant += if choice == Choice::NotNow { 0.0 } else { *now };
                *now = 0.0;
            }
            // A later cost is negative only by rounding.
            self.later.iter_mut().for_each(|later| *later = later.max(0.0));
        }
    }

    /// Solves the problem at these costs. There is `None` if `choices` leave no solution.
    pub(crate) fn appraise(
        mut self,
        presolved: &Presolved,
        choices: &[Choice],
        scope: Scope,
    ) -> Result<Option<Appraisal>, Halt> {
        if !matches!(scope, Scope::Free) {
            self.suit(presolved, choices);
        }
        let (problem, costs, forced) = (presolved.problem(), self.costs(choices), bought(choices));
        let found = match (scope, problem.structure()) {
            (Scope::Free, _) => {
                presolved.job.meter.work.add(10 * costs.len() as u64);
                let is_used = |&item: &usize| costs[item] < 0.0 || choices[item] == Choice::Now;
                let reduced = costs.iter().map(|cost| cost.abs()).collect();
                Some(((0..costs.len()).filter(is_used).collect(), reduced))
            }
            (Scope::Estimated(horizon), Some(structure)) => {
                count_solve(presolved);
                let estimate = structure.estimate(&costs, &forced, horizon.max(0.0));
                estimate.map(|estimate| (estimate.items, estimate.surcharges))
            }
            _ => {
                count_solve(presolved);
                let cheapest = problem.cheapest(&costs, &forced, presolved.job.context)?;
                cheapest.map(|items| (items, Vec::new()))
            }
        };
        Ok(found.map(|(solution, reduced_costs)| Appraisal {
            bound: self.sure_constant() + cost_of(&solution, &costs),
            solution,
            valuation: self,
            reduced_costs,
            is_free: matches!(scope, Scope::Free),
        }))
    }

    /// As [`appraise`](Self::appraise), with reduced costs up to `horizon`. Below
    /// `cutoff` the solution is one of the problem's own, and beyond it there is only a bound.
    pub(crate) fn appraise_below(
        self,
        presolved: &Presolved,
        choices: &[Choice],
        (horizon, cutoff): (f64, f64),
    ) -> Result<Option<Appraisal>, Halt> {
        let (problem, context) = (presolved.problem(), presolved.job.context);
        let is_sure = problem.structure().is_none() || presolved.is_integral();
        let scope =
            if is_sure && horizon == 0.0 { Scope::Exact } else { Scope::Estimated(horizon) };
        let Some(mut quick) = self.appraise(presolved, choices, scope)? else { return Ok(None) };
        if is_sure || quick.bound >= cutoff || problem.is_solution(&quick.solution) {
            return Ok(Some(quick));
        }
        // A simple route through given arcs can be so dear that the search for it would not end.
        let (costs, room) = (quick.valuation.costs(choices), cutoff - quick.valuation.constant);
        if room.is_finite()
            && problem.cheaper_than(room, &costs, &bought(choices), context)?.is_none()
        {
            quick.bound = cutoff;
            return Ok(Some(quick));
        }
        quick.valuation.appraise(presolved, choices, Scope::Exact)
    }

    /// The constant, less what rounding may have added to it.
    pub(crate) fn sure_constant(&self) -> f64 {
        self.constant - 0.01 * tolerance::ROUNDING * self.doubt
    }
}

/// Tells the meter of a deterministic solve, and of what the last ones have taken if the problem counts that.
pub(crate) fn count_solve(presolved: &Presolved) {
    presolved.job.meter.solved(60 * presolved.len());
    presolved.job.meter.catch_up(presolved.problem().work());
}

impl Appraisal {
    pub(crate) fn margins(&self) -> impl Iterator<Item = Margin> {
        let mut solution = self.solution.iter().peekable();
        (0..self.valuation.now.len()).map(move |item| {
            let reduced = self.reduced_costs.get(item).copied().unwrap_or(0.0);
            let is_used = solution.next_if_eq(&&item).is_some();
            let (with, without) = if is_used { (0.0, reduced) } else { (reduced, 0.0) };
            Margin { is_used, with, without }
        })
    }

    /// What each choice of each item adds to the bound.
    pub(crate) fn reduced(&self) -> Reduced {
        let choices = |(item, Margin { with, without, .. })| {
            let saving: f64 = self.valuation.later[item] - self.valuation.now[item];
            [without.min(saving.max(0.0)), with + (-saving).max(0.0)]
        };
        let items = self.margins().enumerate().map(choices).collect();
        Reduced { bound: self.bound, items, ..Reduced::default() }
    }
}
