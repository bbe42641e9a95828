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

    /// Keeps what lies in `other` too, or the nearest point on a side where nothing does.
    pub(crate) fn intersect(&mut self, other: &Self) {
        for (budget, (lower, upper)) in self.lower.iter_mut().zip(&mut self.upper).enumerate() {
            *lower = other.lower[budget].clamp(*lower, *upper);
            *upper = other.upper[budget].clamp(*lower, *upper);
        }
    }

    /// The part of the box where a linear function with these `slopes` is at most `room` above its least.
    pub(crate) fn within(&self, slopes: &[f64], room: f64) -> Self {
        let mut part = self.clone();
        for (budget, slope) in slopes.iter().enumerate() {
            let (lower, upper, reach) =
                (self.lower[budget], self.upper[budget], room / slope.abs());
            match *slope > 0.0 {
                true => part.upper[budget] = upper.min(lower + reach),
                false => part.lower[budget] = lower.max(upper - reach),
            }
        }
        part
    }

    /// The part of the box where a concave function with these values at the `corners` can be below `level`.
    ///
    /// Such a function is at least what it interpolates along each edge.
    pub(crate) fn below(&self, corners: &[f64], level: f64) -> Self {
        let mut part = self.clone();
        for budget in 0..self.lower.len() {
            let (mut from, mut to) = (1.0_f64, 0.0_f64);
            for block in corners.chunks_exact(2 << budget) {
                let (lows, highs) = block.split_at(1 << budget);
                for (&low, &high) in
                    lows.iter().zip(highs).filter(|(low, high)| low.min(**high) < level)
                {
                    let crossing = (level - low) / (high - low);
                    from = from.min(if low < level { 0.0 } else { crossing });
                    to = to.max(if high < level { 1.0 } else { crossing });
                }
            }
            if from <= to {
                part.lower[budget] += from * self.width(budget);
                part.upper[budget] -= (1.0 - to) * self.width(budget);
            }
        }
        part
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
