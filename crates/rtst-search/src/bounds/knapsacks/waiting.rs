//! What it costs each group to wait, as a function of the budget's price.
//!
//! A group has one item that can wait, and its factors are its own. At the price u it costs its base plus
//! slope × (kink − u)⁺ for each factor: the part of the factor's rise that the price does not cover.

use rtst_uncertainty::Budgets;

use crate::presolve::Presolved;
use crate::region::PriceBox;

struct Kink {
    group: usize,
    price: f64,
    /// What the factor's whole rise spends of the budget.
    slope: f64,
}

pub(super) struct Waiting {
    /// It is infinite for a group that cannot wait.
    base: Vec<f64>,
    /// The highest first.
    kinks: Vec<Kink>,
    pub(super) limit: f64,
    /// Zero and the kinks, ascending. Every plan has its least cost at one of them.
    prices: Vec<f64>,
}

impl Waiting {
    pub(super) fn new(presolved: &Presolved, budgets: &Budgets, groups: &[Vec<usize>]) -> Self {
        let costs = presolved.costs(&presolved.gather(budgets.base()));
        let (mut base, mut kinks) = (vec![f64::INFINITY; groups.len()], Vec::new());
        for (group, members) in groups.iter().enumerate() {
            let Some(&item) = members.iter().find(|&&item| presolved.can_wait(item)) else {
                continue;
            };
            base[group] = costs[item];
            for &(factor, amount) in presolved.exposure.of(item) {
                let factor = presolved.factors[factor];
                // Once one item costs more than the known plan, it makes no difference how much more.
                let rise = budgets.reach()[factor].min(2.0 * presolved.ceiling / amount);
                let kink =
                    |&(_, weight)| Kink { group, price: amount / weight, slope: rise * weight };
                kinks.extend(budgets.weights(factor).iter().map(kink));
            }
        }
        kinks.sort_by(|a, b| b.price.total_cmp(&a.price));
        let mut prices = Vec::from_iter(kinks.iter().map(|kink| kink.price).chain([0.0]).rev());
        prices.dedup();
        let limit = (0..budgets.count()).map(|budget| budgets.limit(budget)).sum();
        Self { base, kinks, limit, prices }
    }

    /// The prices that a plan can have if it pays at most `room` for the budget.
    pub(super) fn region(&self, room: f64) -> PriceBox {
        PriceBox {
            lower: vec![f64::NEG_INFINITY],
            upper: vec![room / self.limit.max(f64::MIN_POSITIVE)],
        }
    }

    /// The prices of interest in `region`. Its lower side is left out, so that two halves share none.
    pub(super) fn prices(&self, region: &PriceBox) -> &[f64] {
        let after = |side: f64| self.prices.partition_point(|&price| price <= side);
        &self.prices[after(region.lower[0])..after(region.upper[0])]
    }

    /// Each group's tangent at the middle of a range of prices, at both of its `ends`.
    pub(super) fn tangents(&self, ends: [f64; 2]) -> Vec<[f64; 2]> {
        let mut costs = Vec::from_iter(self.base.iter().map(|&base| [base; 2]));
        let middle = ends[0] + 0.5 * (ends[1] - ends[0]);
        let is_above = |kink: &&Kink| kink.price > middle || kink.price >= ends[1];
        for kink in self.kinks.iter().take_while(is_above) {
            (0..2).for_each(|end| costs[kink.group][end] += kink.slope * (kink.price - ends[end]));
        }
        costs
    }

    /// About what the groups gain by the distance between the `ends`, where they wait with these `shares`.
    ///
    /// A tangent is too low across a kink, and a group that waits in part does so at the better end.
    pub(super) fn blame(&self, ends: [f64; 2], shares: &[f64]) -> f64 {
        let blame = |kink: &Kink| {
            let share = shares[kink.group].clamp(0.0, 1.0);
            kink.slope * if kink.price < ends[1] { share } else { share.min(1.0 - share) }
        };
        let kinks = self.kinks.iter().take_while(|kink| kink.price > ends[0]);
        0.25 * (ends[1] - ends[0]) * kinks.map(blame).sum::<f64>()
    }

    /// The worst cost of the groups that are not `served`: the budget goes to the highest kinks.
    pub(super) fn worst(&self, is_served: &[bool]) -> f64 {
        let unserved = self.base.iter().zip(is_served).filter(|(_, is_served)| !**is_served);
        let (mut cost, mut left) = (unserved.map(|(base, _)| base).sum::<f64>(), self.limit);
        for kink in self.kinks.iter().filter(|kink| !is_served[kink.group]) {
            cost += kink.slope.min(left) * kink.price;
            left -= kink.slope.min(left);
        }
        cost
    }
}
