//! Representatives selection at given budget prices, where each group decides alone.
//!
//! A group that waits takes the covered share of its items, cheapest first, and the rest from the item
//! whose highest price is least.

use rtst_core::Instance;
use rtst_search::prices::{Pricing, Reply, Separable, Tangent};
use rtst_uncertainty::Budgets;

/// What a group may do in the first stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    /// Buy this item now, or wait.
    Free(u32),
    Now(u32),
    Wait,
}

struct Group {
    /// The item whose highest price is least, and that price.
    safest: usize,
    top: f64,
    /// Where the items with a base below that price lie among the contenders.
    contenders: std::ops::Range<usize>,
}

pub(crate) struct Priced<'a> {
    instance: &'a Instance,
    members: &'a [Vec<usize>],
    budgets: &'a Budgets,
    groups: Vec<Group>,
    /// Items with their bases, cheapest first within each group.
    contenders: Vec<(usize, f64)>,
}

impl<'a> Priced<'a> {
    pub(crate) fn new(
        instance: &'a Instance,
        members: &'a [Vec<usize>],
        budgets: &'a Budgets,
    ) -> Self {
        let (base, reach) = (budgets.base(), budgets.reach());
        let mut contenders = Vec::new();
        let group = |items: &Vec<usize>| {
            let highest = items.iter().map(|&item| (item, base[item] + reach[item]));
            let (safest, top) = highest.min_by(|a, b| a.1.total_cmp(&b.1))?;
            let start = contenders.len();
            contenders.extend(items.iter().map(|&item| (item, base[item])).filter(|c| c.1 < top));
            contenders[start..].sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            Some(Group { safest, top, contenders: start..contenders.len() })
        };
        let groups = members.iter().filter_map(group).collect();
        Self { instance, members, budgets, groups, contenders }
    }

    /// Each group's choice, where `now` are bought and the other groups may buy at `quotes`.
    fn stage(&self, now: &[usize], quotes: Option<&[f64]>) -> Option<Vec<Choice>> {
        let mut is_bought = vec![false; self.instance.items()];
        now.iter().for_each(|&item| is_bought[item] = true);
        let cheapest = |items: &[usize], quotes: &[f64]| {
            let quoted = items.iter().copied().filter(|&item| quotes[item].is_finite());
            quoted.min_by(|&a, &b| quotes[a].total_cmp(&quotes[b]))
        };
        let choice = |items: &Vec<usize>| {
            let mut bought = items.iter().filter(|&&item| is_bought[item]);
            match (bought.next(), bought.next()) {
                (Some(&item), None) => Some(Choice::Now(item as u32)),
                (None, _) if !items.is_empty() => {
                    let best = quotes.and_then(|quotes| cheapest(items, quotes));
                    Some(best.map_or(Choice::Wait, |item| Choice::Free(item as u32)))
                }
                _ => None,
            }
        };
        self.members.iter().map(choice).collect()
    }

    /// Passes each item that a waiting group takes to `take`, with its share and its unit cost. It
    /// returns the greatest unit cost, and the items that the adversary raises to it.
    #[inline]
    fn wait(
        &self,
        group: &Group,
        at: Pricing,
        mut take: impl FnMut(usize, f64, f64),
    ) -> (f64, &[(usize, f64)]) {
        let contenders = &self.contenders[group.contenders.clone()];
        let top = contenders.first().map_or(group.top, |first| group.top.min(first.1 + at.ceiling));
        let mut missing = 1.0;
        for (taken, &(item, base)) in contenders.iter().enumerate() {
            if base >= top {
                take(group.safest, missing, top);
                return (top, &contenders[..taken]);
            }
            let share = self.budgets.cover(item, at.prices).min(missing);
            take(item, share, base);
            missing -= share;
            if missing <= 4.0 * f64::EPSILON {
                return (base, &contenders[..taken]);
            }
        }
        take(group.safest, missing, top);
        (top, contenders)
    }

    pub(crate) fn quote(&self, choice: Choice) -> f64 {
        match choice {
            Choice::Free(item) | Choice::Now(item) => {
                self.instance.first_stage_costs()[item as usize]
            }
            Choice::Wait => f64::INFINITY,
        }
    }
}

impl Separable for Priced<'_> {
    type Stage = Vec<Choice>;

    fn opening(&self) -> Option<Vec<Choice>> {
        self.stage(self.instance.buy_now(), Some(&self.instance.quotes()))
    }

    fn fixed(&self, first_stage: &[usize]) -> Option<Vec<Choice>> {
        self.stage(first_stage, None)
    }

    fn bound(&self, stage: &Vec<Choice>, at: Pricing, tangent: &mut Tangent) -> Option<usize> {
        for (group, &choice) in self.groups.iter().zip(stage) {
            if let Choice::Now(_) = choice {
                tangent.add(self.quote(choice));
                continue;
            }
            let (level, raised) = self.wait(group, at, |_, _, _| {});
            raised.iter().for_each(|&(item, base)| tangent.deviate(item, level - base));
            tangent.choose(self.quote(choice), level);
        }
        None
    }

    fn first_stage(&self, stage: &Vec<Choice>, at: Pricing) -> (Vec<usize>, f64) {
        let (mut first_stage, mut total) = (Vec::new(), 0.0);
        for (group, &choice) in self.groups.iter().zip(stage) {
            let mut later = 0.0;
            self.wait(group, at, |_, share, unit_cost| later += share * unit_cost);
            total += match choice {
                Choice::Free(item) | Choice::Now(item)
                    if choice == Choice::Now(item) || self.quote(choice) < later =>
                {
                    first_stage.push(item as usize);
                    self.quote(choice)
                }
                _ => later,
            };
        }
        (first_stage, total)
    }

    fn reply(&self, stage: &Vec<Choice>, at: Pricing) -> Reply {
        let mut shares = vec![0.0_f64; self.instance.items()];
        let mut deviations = shares.clone();
        for (group, _) in
            self.groups.iter().zip(stage).filter(|&(_, &choice)| choice == Choice::Wait)
        {
            let take = |item: usize, share: f64, _| shares[item] = (shares[item] + share).min(1.0);
            let (level, raised) = self.wait(group, at, take);
            raised.iter().for_each(|&(item, base)| deviations[item] = level - base);
        }
        Reply { shares, deviations }
    }

    /// At given prices no group is torn, so there is never an item to decide.
    fn branch(&self, stage: &Vec<Choice>, _: usize) -> Vec<Vec<Choice>> {
        vec![stage.clone()]
    }
}
