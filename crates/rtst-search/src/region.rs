//! A box of budget prices.

use rtst_uncertainty::Budgets;

/// The prices `lower ≤ u ≤ upper`, one for each budget.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PriceBox {
    /// Each price's least value.
    pub lower: Vec<f64>,
    /// Each price's greatest value.
    pub upper: Vec<f64>,
}

impl PriceBox {
    /// The prices that a plan of at most `value` can have at its best, times `margin`.
    pub fn enclosing(budgets: &Budgets, value: f64, margin: f64) -> Self {
        let highest = budgets.highest_prices().into_iter().enumerate();
        let upper =
            highest.map(|(budget, price)| margin * price.min(value / budgets.limit(budget)));
        Self { lower: vec![0.0; budgets.count()], upper: upper.collect() }
    }

    /// The two boxes on either side of `at` in the price of `budget`.
    pub fn split(&self, budget: usize, at: f64) -> [Self; 2] {
        let (mut below, mut above) = (self.clone(), self.clone());
        (below.upper[budget], above.lower[budget]) = (at, at);
        [below, above]
    }

    /// Whether `inner` lies inside this box and fills nearly all of it, so that this one serves as well.
    pub(crate) fn is_near(&self, inner: &Self) -> bool {
        (0..self.lower.len()).all(|b| {
            let is_inside = self.lower[b] <= inner.lower[b] && inner.upper[b] <= self.upper[b];
            is_inside && inner.width(b) >= 0.95 * self.width(b)
        })
    }

    /// The length of a side.
    pub fn width(&self, budget: usize) -> f64 {
        self.upper[budget] - self.lower[budget]
    }

    /// The middle of a side.
    pub fn middle(&self, budget: usize) -> f64 {
        self.lower[budget].midpoint(self.upper[budget])
    }

    /// The number of corners. Bit `b` of a corner's number says whether price `b` is high.
    pub(crate) fn corners(&self) -> usize {
        1 << self.lower.len()
    }

    /// The mixture of the corners by `weights`.
    pub(crate) fn mix(&self, weights: &[f64]) -> Vec<f64> {
        let side = |budget: usize| {
            let high = weights.iter().enumerate().filter(|(corner, _)| corner >> budget & 1 == 1);
            self.lower[budget] + self.width(budget) * high.map(|(_, weight)| weight).sum::<f64>()
        };
        (0..self.lower.len()).map(side).collect()
    }
}
