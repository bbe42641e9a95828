//! Representatives selection at given budget prices, where each group decides alone.

use rtst_core::Instance;
use rtst_search::fast::{Pricing, Reply, Separable, Tangent};
use rtst_uncertainty::{AbsoluteBudget, Budgets};

use crate::sweep;
use crate::waiting::Waiting;

/// What a group may do in the first stage.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Choice {
    /// Buy this item now at this price, or wait.
    Free(u32, f64),
    Now(u32, f64),
    Wait,
}

impl Choice {
    /// What the group pays if it buys now.
    pub(crate) fn quote(self) -> f64 {
        match self {
            Self::Free(_, quote) | Self::Now(_, quote) => quote,
            Self::Wait => f64::INFINITY,
        }
    }
}

pub(crate) struct Priced<'a> {
    instance: &'a Instance,
    members: &'a [Vec<usize>],
    waiting: Waiting,
}

impl<'a> Priced<'a> {
    pub(crate) fn new(
        instance: &'a Instance,
        members: &'a [Vec<usize>],
        budgets: &Budgets,
    ) -> Self {
        Self { instance, members, waiting: Waiting::new(members, budgets) }
    }

    /// Each group's choice, where `now` are bought and the other groups may buy at `quotes`.
    fn stage(&self, now: &[usize], quotes: Option<&[f64]>) -> Option<Vec<Choice>> {
        let costs = self.instance.first_stage_costs();
        let mut is_bought = vec![false; self.instance.items()];
        now.iter().for_each(|&item| is_bought[item] = true);
        let cheapest = |items: &[usize], quotes: &[f64]| {
            let quoted = items.iter().copied().filter(|&item| quotes[item].is_finite());
            quoted.min_by(|&a, &b| quotes[a].total_cmp(&quotes[b]))
        };
        let choice = |items: &Vec<usize>| {
            let mut bought = items.iter().filter(|&&item| is_bought[item]);
            match (bought.next(), bought.next()) {
                (Some(&item), None) => Some(Choice::Now(item as u32, costs[item])),
                (None, _) if !items.is_empty() => {
                    let best = quotes.and_then(|quotes| cheapest(items, quotes));
                    Some(best.map_or(Choice::Wait, |item| Choice::Free(item as u32, costs[item])))
                }
                _ => None,
            }
        };
        self.members.iter().map(choice).collect()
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
        for (group, &choice) in self.waiting.groups().iter().zip(stage) {
            if let Choice::Now(_, quote) = choice {
                tangent.add(quote);
                continue;
            }
            let (level, raised) = self.waiting.tangent(group, at, choice.quote());
            raised.for_each(|raised| tangent.deviate(raised.weights, raised.deviation));
            tangent.choose(choice.quote(), level);
        }
        None
    }

    fn first_stage(&self, stage: &Vec<Choice>, at: Pricing) -> (Vec<usize>, f64) {
        let (mut first_stage, mut total) = (Vec::new(), 0.0);
        for (group, &choice) in self.waiting.groups().iter().zip(stage) {
            let mut later = 0.0;
            self.waiting.fill(group, at, |_, share, unit_cost| later += share * unit_cost);
            total += match choice {
                Choice::Free(item, quote) | Choice::Now(item, quote)
                    if matches!(choice, Choice::Now(..)) || quote < later =>
                {
                    first_stage.push(item as usize);
                    quote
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
            self.waiting.groups().iter().zip(stage).filter(|&(_, &choice)| choice == Choice::Wait)
        {
            let take = |item: usize, share: f64, _| shares[item] = (shares[item] + share).min(1.0);
            let (_, raised) = self.waiting.complete(group, at, take);
            raised.for_each(|raised| deviations[raised.item] = raised.deviation);
        }
        Reply { shares, deviations }
    }

    fn optimum(&self, stage: &Vec<Choice>) -> Option<(Vec<f64>, f64)> {
        let set = self.instance.set_as::<AbsoluteBudget>()?;
        let options = self.members.iter().zip(stage).map(|(items, &choice)| {
            ((!matches!(choice, Choice::Now(..))).then_some(&items[..]), choice.quote())
        });
        let largest = self.members.iter().map(Vec::len).max().unwrap_or(0);
        let (price, optimum) = sweep::best_price(options, largest, set);
        Some((vec![price; Budgets::of(set)?.count()], optimum))
    }

    /// At given prices no group is fractional, so there is never an item to decide.
    fn branch(&self, stage: &Vec<Choice>, _: usize) -> Vec<Vec<Choice>> {
        vec![stage.clone()]
    }
}
