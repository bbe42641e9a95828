//! What a group pays at given budget prices if it waits.
//!
//! It takes the covered share of its items, cheapest first, and the rest from the item whose highest
//! price is least. A search asks this of every group many times, so all that it reads is copied into
//! arrays that one pass walks from end to end.

use std::ops::Range;

use rtst_search::fast::Pricing;
use rtst_uncertainty::Budgets;

/// Every group's *contenders*: the items whose base is below the least highest price in the group.
pub(crate) struct Waiting {
    groups: Vec<Group>,
    /// The contenders, cheapest first within each group, and their bases.
    items: Vec<u32>,
    bases: Vec<f64>,
    /// For each contender, its weight in each of the `budgets`.
    weights: Vec<f64>,
    budgets: usize,
}

pub(crate) struct Group {
    /// The item whose highest price is least, and that price.
    safest: u32,
    top: f64,
    contenders: Range<u32>,
}

impl Group {
    #[inline]
    fn contenders(&self) -> Range<usize> {
        self.contenders.start as usize..self.contenders.end as usize
    }
}

/// A contender that the adversary raises.
pub(crate) struct Raised<'a> {
    pub(crate) item: usize,
    pub(crate) deviation: f64,
    /// Its weight in each budget.
    pub(crate) weights: &'a [f64],
}

impl Waiting {
    pub(crate) fn new(members: &[Vec<usize>], budgets: &Budgets) -> Self {
        let (base, reach) = (budgets.base(), budgets.reach());
        let mut items = Vec::with_capacity(base.len());
        let group = |members: &Vec<usize>| {
            let highest = members.iter().map(|&item| (item, base[item] + reach[item]));
            let (safest, top) = highest.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let start = items.len();
            items.extend(members.iter().filter(|&&item| base[item] < top).map(|&item| item as u32));
            items[start..].sort_unstable_by(|&a, &b| base[a as usize].total_cmp(&base[b as usize]));
            Some(Group { safest: safest as u32, top, contenders: start as u32..items.len() as u32 })
        };
        let mut groups = Vec::with_capacity(members.len());
        groups.extend(members.iter().filter_map(group));
        let bases = items.iter().map(|&item| base[item as usize]).collect();
        let mut weights = vec![0.0; items.len() * budgets.count()];
        for (contender, &item) in items.iter().enumerate() {
            for &(budget, weight) in budgets.weights(item as usize) {
                weights[contender * budgets.count() + budget] = weight;
            }
        }
        Self { groups, items, bases, weights, budgets: budgets.count() }
    }

    pub(crate) fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// As [`fill`](Self::fill), with the items that the adversary raises to the greatest unit cost.
    #[inline]
    pub(crate) fn complete(
        &self,
        group: &Group,
        at: Pricing,
        take: impl FnMut(usize, f64, f64),
    ) -> (f64, impl Iterator<Item = Raised<'_>>) {
        let (level, end) = self.fill(group, at, take);
        (level, self.raised(group, level, end))
    }

    /// As [`complete`](Self::complete), but with the level no higher than it takes to make waiting cost
    /// `enough`. Any level gives a bound, and a lower one loses less at other prices.
    #[inline]
    pub(crate) fn tangent(
        &self,
        group: &Group,
        at: Pricing,
        enough: f64,
    ) -> (f64, impl Iterator<Item = Raised<'_>>) {
        let (mut spent, mut missing, mut level) = (0.0, 1.0, f64::INFINITY);
        let (highest, end) = self.fill(group, at, |_, share, unit_cost| {
            if spent + missing * unit_cost > enough && level.is_infinite() {
                level = (enough - spent) / missing;
            }
            (spent, missing) = (spent + share * unit_cost, missing - share);
        });
        let level = level.min(highest);
        (level, self.raised(group, level, end))
    }

    /// The contenders before `end` that lie below `level`.
    #[inline]
    fn raised(
        &self,
        group: &Group,
        level: f64,
        end: usize,
    ) -> impl Iterator<Item = Raised<'_>> + use<'_> {
        let raised = move |contender: usize| Raised {
            item: self.items[contender] as usize,
            deviation: level - self.bases[contender],
            weights: self.weights(contender),
        };
        (group.contenders().start..end).map(raised).take_while(|raised| raised.deviation > 0.0)
    }

    /// Passes each item that `group` takes to `take`, with its share and its unit cost. It returns the
    /// greatest unit cost, and the first contender that need not be raised to it.
    #[inline]
    pub(crate) fn fill(
        &self,
        group: &Group,
        at: Pricing,
        mut take: impl FnMut(usize, f64, f64),
    ) -> (f64, usize) {
        let least = self.bases[group.contenders()].first();
        let top = least.map_or(group.top, |least| group.top.min(least + at.ceiling));
        let mut missing = 1.0;
        for contender in group.contenders() {
            let base = self.bases[contender];
            if base >= top {
                take(group.safest as usize, missing, top);
                return (top, contender);
            }
            let cover: f64 =
                self.weights(contender).iter().zip(at.prices).map(|(w, u)| w * u).sum();
            let share = cover.min(missing);
            take(self.items[contender] as usize, share, base);
            missing -= share;
            if missing <= 4.0 * f64::EPSILON {
                return (base, contender);
            }
        }
        take(group.safest as usize, missing, top);
        (top, group.contenders().end)
    }

    #[inline]
    fn weights(&self, contender: usize) -> &[f64] {
        &self.weights[contender * self.budgets..][..self.budgets]
    }
}
