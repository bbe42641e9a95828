//! Random uncertainty sets around given prices.
//!
//! The number of draws never depends on the budget, so that one seed gives sets that grow with it.

use std::sync::Arc;

use rtst_core::{Context, Error, Halt, Invalid, Row, Sense, UncertaintySet};
use rtst_uncertainty::{
    AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, GroupBudgets, Hull, Polytope, RelativeBudget,
};

use crate::SetKind;
use crate::prices::{Prices, cents};
use crate::random::RandomSource;

/// What a set is drawn from.
pub(crate) struct Adversary<'a> {
    pub(crate) prices: &'a Prices,
    /// The share of a solution's deviations that he can bring about.
    pub(crate) budget: f64,
    /// About how many items a good solution holds.
    pub(crate) length: usize,
    /// The number of groups, rows, scenarios or factors.
    pub(crate) dimension: usize,
    pub(crate) random: RandomSource,
}

impl Adversary<'_> {
    pub(crate) fn draw(mut self, kind: SetKind) -> Result<Arc<dyn UncertaintySet>, Invalid> {
        let (nominal, deviation) = (self.prices.nominal.clone(), self.prices.deviation.clone());
        Ok(match kind {
            SetKind::AbsoluteBudget => {
                Arc::new(AbsoluteBudget::new(nominal, deviation, cents(self.total_rise()))?)
            }
            SetKind::RelativeBudget => {
                let rises = cents(self.budget * self.length as f64);
                Arc::new(RelativeBudget::new(nominal, deviation, rises)?)
            }
            SetKind::GroupBudgets => Arc::new(GroupBudgets::new(nominal, self.groups())?),
            SetKind::Polytope => Arc::new(packing_polytope(nominal, self.rows())?),
            SetKind::Hull => Arc::new(Hull::new(self.scenarios())?),
            SetKind::Ellipsoid => Arc::new(self.ellipsoid()?),
            SetKind::Discrete => Arc::new(Discrete::new(self.scenarios())?),
        })
    }

    fn items(&self) -> usize {
        self.prices.nominal.len()
    }

    /// The money that he may add to a solution.
    fn total_rise(&self) -> f64 {
        self.budget * self.length as f64 * self.prices.mean_deviation()
    }

    /// Each item is in one group, and about a quarter of them in a second.
    fn groups(&mut self) -> Vec<BudgetGroup> {
        let even = self.total_rise() / self.dimension as f64;
        let group = |_| BudgetGroup {
            items: Vec::new(),
            budget: cents(even * self.random.between(0.5, 1.5)),
        };
        let mut groups: Vec<BudgetGroup> = (0..self.dimension).map(group).collect();
        for item in 0..self.items() {
            let (home, other) =
                (self.random.below(self.dimension), self.random.below(self.dimension));
            groups[home].items.push(item);
            if self.random.chance(0.25) && other != home {
                groups[other].items.push(item);
            }
        }
        groups
    }

    /// Budgets in which each item weighs 1 to 5, then the items' caps.
    fn rows(&mut self) -> Vec<Row> {
        let (items, limit) = (self.items(), 3.0 * self.total_rise());
        let budget = |_| {
            let limit = cents(limit * self.random.between(0.8, 1.2));
            let weights = (0..items).map(|item| (item, (1 + self.random.below(5)) as f64));
            Row::new(weights, Sense::AtMost, limit)
        };
        let cap = |(item, &most): (usize, &f64)| Row::count([item], Sense::AtMost, most);
        let caps = self.prices.deviation.iter().enumerate().map(cap);
        (0..self.dimension).map(budget).chain(caps).collect()
    }

    /// In each scenario, each price rises fully with the budget as its probability.
    fn scenarios(&mut self) -> Vec<Vec<f64>> {
        let Prices { nominal, deviation, .. } = self.prices;
        let mut price = |(&nominal, &deviation): (&f64, &f64)| {
            if self.random.chance(self.budget) { cents(nominal + deviation) } else { nominal }
        };
        (0..self.dimension)
            .map(|_| nominal.iter().zip(deviation).map(&mut price).collect())
            .collect()
    }

    /// A price reaches budget × deviation from a centre that lies half as far above its nominal.
    /// Factors mostly move prices together.
    fn ellipsoid(&mut self) -> Result<Ellipsoid, Invalid> {
        let (mut centre, mut matrix, mut radii) = (Vec::new(), Vec::new(), Vec::new());
        for (nominal, deviation) in self.prices.nominal.iter().zip(&self.prices.deviation) {
            let reach = self.budget * deviation;
            let own = self.random.between(0.2, 1.0);
            let shared: Vec<f64> =
                (0..self.dimension).map(|_| self.random.between(-0.5, 1.0)).collect();
            let scale = reach / shared.iter().fold(own * own, |sum, a| sum + a * a).sqrt();
            centre.push(cents(nominal + reach / 2.0));
            matrix.push(shared.iter().map(|loading| cents(scale * loading)).collect());
            radii.push(cents(scale * own));
        }
        Ellipsoid::new(centre, Some(matrix), Some(radii))
    }
}

/// A polytope of upper limits with no negative weight, which is checked without a solver.
pub(crate) fn packing_polytope(nominal: Vec<f64>, rows: Vec<Row>) -> Result<Polytope, Invalid> {
    Polytope::new(nominal, rows, &Context::new()).map_err(|halt| match halt {
        Halt::Failed(Error::Invalid(invalid)) => invalid,
        other => Invalid::new("constraints", other.to_string()),
    })
}
