//! The normal form of sets that limit deviations by linear rows.

mod adversary;
mod build;

use std::sync::Arc;

use rtst_core::UncertaintySet;

/// base + δ, where 0 ≤ δ ≤ cap and a few rows, the *budgets*, couple the items: Σ weight × δ ≤ limit.
///
/// Rows on one item have become bases and caps, and rows that cannot bind are gone. By duality, with
/// a price u for each budget, shares y cost at worst
///
/// ```text
/// base·y + min over u of { limit·u + Σ cap × (y − cover)⁺ },     cover = Σ weight × u.
/// ```
#[derive(Clone, Debug)]
pub struct Budgets {
    /// The bases mostly are the least costs, and the reaches the caps. Each pair then shares its memory.
    least: Arc<[f64]>,
    base: Arc<[f64]>,
    caps: Arc<[f64]>,
    /// The most that each deviation can be, by its cap or by the rows.
    reach: Arc<[f64]>,
    rows: Vec<Budget>,
    /// `weights[starts[item]..starts[item + 1]]` are the item's budgets with its weight in each.
    starts: Vec<usize>,
    weights: Vec<(usize, f64)>,
    source_rows: usize,
    monotone: bool,
    /// Deviations that meet the rows, where zero may not.
    inside: Option<Vec<f64>>,
}

#[derive(Clone, Copy, Debug)]
struct Budget {
    limit: f64,
    is_equation: bool,
    /// The row as the user gave it, and −1 if it was turned round.
    source: usize,
    sign: f64,
}

impl Budgets {
    /// The normal form of `set`, if it has this one.
    pub fn of(set: &dyn UncertaintySet) -> Option<&Self> {
        set.normal_form()?.downcast_ref()
    }

    /// The number of budgets.
    #[inline]
    pub fn count(&self) -> usize {
        self.rows.len()
    }

    /// Each item's cost before it draws on any budget.
    #[inline]
    pub fn base(&self) -> &[f64] {
        &self.base
    }

    /// The most that each item can deviate. It is infinite where a budget runs out first.
    #[inline]
    pub fn caps(&self) -> &[f64] {
        &self.caps
    }

    /// A finite bound on each item's deviation. For [monotone](Self::is_monotone) budgets it is met.
    #[inline]
    pub fn reach(&self) -> &[f64] {
        &self.reach
    }

    /// A budget's right-hand side.
    #[inline]
    pub fn limit(&self, budget: usize) -> f64 {
        self.rows[budget].limit
    }

    /// Whether a budget must be spent exactly, so that its price may be negative.
    pub fn is_equation(&self, budget: usize) -> bool {
        self.rows[budget].is_equation
    }

    /// The budgets that an item draws on, ascending, with its weight in each.
    #[inline]
    pub fn weights(&self, item: usize) -> &[(usize, f64)] {
        &self.weights[self.starts[item]..self.starts[item + 1]]
    }

    /// The share of an item that `prices` pay for.
    #[inline]
    pub fn cover(&self, item: usize, prices: &[f64]) -> f64 {
        self.weights(item).iter().map(|&(budget, weight)| weight * prices[budget]).sum()
    }

    /// Whether smaller deviations always stay in the set. Then all weights and limits are positive.
    pub fn is_monotone(&self) -> bool {
        self.monotone
    }

    /// For monotone budgets, each one's price at which it covers all its items whole.
    pub fn highest_prices(&self) -> Vec<f64> {
        let mut highest = vec![0.0_f64; self.count()];
        for &(budget, weight) in &self.weights {
            highest[budget] = highest[budget].max(weight.recip());
        }
        highest
    }

    /// The budgets' `prices` as a proof states them: one for each row that the user gave.
    pub fn source_prices(&self, prices: &[f64]) -> Vec<f64> {
        let mut stated = vec![0.0; self.source_rows];
        for (row, price) in self.rows.iter().zip(prices) {
            stated[row.source] = row.sign * price + 0.0;
        }
        stated
    }

    /// Each item's least cost. It is below the base for an item that draws on no budget, which every
    /// worst case raises unless a negative amount of it is bought.
    #[inline]
    pub fn least(&self) -> &[f64] {
        &self.least
    }

    /// How much of each budget `deviations` spend.
    fn spent(&self, deviations: impl Iterator<Item = f64>) -> Vec<f64> {
        let mut spent = vec![0.0; self.count()];
        for (item, deviation) in deviations.enumerate() {
            for &(budget, weight) in self.weights(item) {
                spent[budget] += weight * deviation;
            }
        }
        spent
    }
}

/// Makes a type with a field `budgets` an uncertainty set.
macro_rules! set_of_budgets {
    ($set:ty) => {
        impl rtst_core::UncertaintySet for $set {
            fn items(&self) -> usize {
                self.budgets.least().len()
            }

            fn floor(&self) -> Vec<f64> {
                self.budgets.least().to_vec()
            }

            fn worst(
                &self,
                shares: &[f64],
                context: &rtst_core::Context,
            ) -> Result<rtst_core::Worst, rtst_core::Halt> {
                self.budgets.worst(shares, context)
            }

            fn ceiling(&self, shares: &[f64], prices: &[f64]) -> f64 {
                self.budgets.ceiling(shares, prices)
            }

            fn admits(&self, scenario: &rtst_core::Scenario) -> Result<(), String> {
                self.budgets.admits(&scenario.costs)
            }

            fn negligible(&self) -> f64 {
                self.budgets.negligible()
            }

            fn normal_form(&self) -> Option<&dyn std::any::Any> {
                Some(&self.budgets)
            }

            fn describe(
                &self,
                model: &mut rtst_core::model::Model,
                shares: &[rtst_core::model::Var],
                unit: f64,
            ) {
                self.budgets.describe(model, shares, unit);
            }
        }
    };
}
pub(crate) use set_of_budgets;
