//! The approximation scheme for group budgets (Theorem 9).
//!
//! Give each group's budget Γ a price u between 0 and 1. An item's share in the second stage is then
//! capped at the sum of its groups' prices, and costs its nominal price. With f(u) the optimum of that
//! *capped problem*, the paper's (17), the instance's optimum is the least Γ·u + f(u).

mod boxes;
mod evaluate;

use rtst_core::{Context, Error, Halt, Instance, Invalid, Outcome, Stop, tolerance};
use rtst_uncertainty::{BudgetGroup, GroupBudgets};

use crate::run::Run;

/// The most steps from a price of 0 to a price of 1. A sum of all items' caps still fits 64 bits.
const FINEST: u64 = 1 << 40;

/// Which prices the scheme tries.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Grid {
    /// Boxes of prices are halved until the factor 1 + ε is proven.
    #[default]
    Halved,
    /// Every multiple of ε, as the paper prints it. The error is then at most ε times the sum of the
    /// budgets, which is no factor of the optimum, so nothing is promised.
    Printed,
}

/// The data of a capped problem.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Capped<'a> {
    /// Each item's price now.
    pub now: &'a [f64],
    /// Each item's price later.
    pub nominal: &'a [f64],
    /// The most of each item that may be bought later, in steps.
    pub caps: &'a [u64],
    /// The steps in a whole item.
    pub whole: u64,
}

impl<'a> Capped<'a> {
    /// The problem with these data. No cap is above `whole`.
    pub fn new(now: &'a [f64], nominal: &'a [f64], caps: &'a [u64], whole: u64) -> Self {
        Self { now, nominal, caps, whole }
    }

    /// The share that `steps` make.
    pub fn share(&self, steps: u64) -> f64 {
        steps as f64 / self.whole as f64
    }
}

/// A capped problem's optimum, and the items that it buys now.
pub type Optimum = (f64, Vec<usize>);

/// Refuses any set but group budgets.
pub fn groups_of(instance: &Instance) -> Result<&GroupBudgets, Error> {
    let cause = match instance.set().factors() {
        Some(_) => "it needs group budgets on the items' own costs, not on factors",
        None => "it needs group budgets",
    };
    instance.set_as().ok_or_else(|| Error::Unsupported(cause.into()))
}

/// Runs the scheme, with `cheapest` as the solver of the capped problem.
pub fn solve(
    instance: &Instance,
    (epsilon, grid): (f64, Grid),
    cheapest: impl Fn(Capped) -> Result<Optimum, Stop>,
    context: &Context,
) -> Result<Outcome, Error> {
    if !(epsilon > 0.0 && epsilon.is_finite()) {
        return Err(Invalid::new("epsilon", format!("{epsilon} is not a number above 0")).into());
    }
    let set = groups_of(instance)?;
    let whole = match grid {
        Grid::Halved => FINEST,
        Grid::Printed => {
            ((epsilon.recip() - tolerance::FEASIBILITY).ceil() as u64).clamp(1, FINEST)
        }
    };
    Run::approximate(instance, evaluate::evaluate, context, |run, _| {
        let best = (f64::INFINITY, Vec::new());
        let mut trials = Trials { run, set, whole, cheapest: &cheapest, best };
        let ending = match grid {
            Grid::Halved => boxes::halve(&mut trials, epsilon).map(|()| Some(1.0 + epsilon)),
            Grid::Printed => trials.try_every_multiple().map(|()| None),
        };
        let (_, first_stage) = trials.best;
        let promise = ending.inspect_err(|_| run.salvage(&first_stage))?;
        Ok((run.plan_for(&first_stage)?, promise))
    })
}

/// Tries prices, which are counted in steps, and keeps the best.
struct Trials<'r, 'a> {
    run: &'r mut Run<'a>,
    set: &'a GroupBudgets,
    whole: u64,
    cheapest: &'r dyn Fn(Capped) -> Result<Optimum, Stop>,
    /// The least Γ·u + f(u) so far, with its first stage.
    best: Optimum,
}

impl<'a> Trials<'_, 'a> {
    fn groups(&self) -> &'a [BudgetGroup] {
        self.set.groups()
    }

    /// Γ·u.
    fn paid(&self, prices: &[u64]) -> f64 {
        let each = self.groups().iter().zip(prices);
        each.map(|(group, &price)| group.budget * (price as f64 / self.whole as f64)).sum()
    }

    /// f(u).
    fn attempt(&mut self, prices: &[u64]) -> Result<f64, Halt> {
        self.run.step()?;
        let mut caps = vec![0; self.run.instance.items()];
        for (group, price) in self.groups().iter().zip(prices) {
            group.items.iter().for_each(|&item| caps[item] = self.whole.min(caps[item] + price));
        }
        let now = self.run.instance.first_stage_costs();
        let (value, first_stage) =
            (self.cheapest)(Capped::new(now, self.set.nominal(), &caps, self.whole))?;
        let total = value + self.paid(prices);
        if total < self.best.0 {
            self.best = (total, first_stage);
        }
        Ok(value)
    }

    /// The grid as printed. Rounding the best prices up to it costs at most one step of each budget.
    fn try_every_multiple(&mut self) -> Result<(), Halt> {
        let mut prices = vec![0; self.groups().len()];
        self.attempt(&prices)?;
        while let Some(place) = prices.iter().position(|&price| price < self.whole) {
            prices[..place].fill(0);
            prices[place] += 1;
            self.attempt(&prices)?;
        }
        let error = self.paid(&vec![1; prices.len()]);
        self.run.raise(self.best.0 - error);
        Ok(())
    }
}
