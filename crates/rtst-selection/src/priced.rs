//! Selection at given budget prices.
//!
//! An item then costs its base up to the share that the prices cover and its highest price beyond,
//! unless it is bought now. With each item's cost made convex, choosing p is a fractional knapsack,
//! in which at most one item is bought now only in part. The search branches on that item.

use rtst_core::{Instance, cost_of};
use rtst_search::prices::{Pricing, Reply, Separable, Tangent};
use rtst_uncertainty::Budgets;

use crate::fill::{Offer, keep_cheapest};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Choice {
    Free,
    Now,
    NotNow,
}

pub(crate) struct Priced<'a> {
    pub(crate) p: usize,
    pub(crate) instance: &'a Instance,
    pub(crate) budgets: &'a Budgets,
}

impl Priced<'_> {
    fn stage(&self, now: &[usize], others: Choice) -> Option<Vec<Choice>> {
        let mut stage = vec![others; self.instance.items()];
        now.iter().for_each(|&item| stage[item] = Choice::Now);
        self.is_feasible(&stage).then_some(stage)
    }

    fn is_feasible(&self, stage: &[Choice]) -> bool {
        bought(stage).count() <= self.p && self.p <= stage.len()
    }

    /// The offers that fill what `stage` leaves open, and whether the last is taken in part.
    fn fill(&self, stage: &[Choice], at: Pricing) -> (Vec<Offer>, bool) {
        let mut offers = Vec::with_capacity(2 * stage.len());
        let mut open = self.p;
        for (item, &choice) in stage.iter().enumerate() {
            let mut offer = |unit_cost, amount, is_now| {
                offers.extend((amount > 0.0).then_some(Offer {
                    unit_cost,
                    amount,
                    item: item as u32,
                    is_now,
                }));
            };
            let now = match choice {
                Choice::Free => self.instance.first_stage_costs()[item],
                Choice::NotNow => f64::INFINITY,
                Choice::Now => {
                    open -= 1;
                    continue;
                }
            };
            let (base, rise) = (self.budgets.base()[item], self.rise(item, at));
            let covered = self.budgets.cover(item, at.prices).min(1.0);
            if now <= base {
                offer(now, 1.0, true);
                continue;
            }
            let beyond = (now - base) / (1.0 - covered);
            offer(base, covered, false);
            offer(base + beyond.min(rise), 1.0 - covered, beyond < rise);
        }
        let is_partial = keep_cheapest(&mut offers, open as f64);
        (offers, is_partial)
    }

    #[inline]
    fn rise(&self, item: usize, at: Pricing) -> f64 {
        self.budgets.reach()[item].min(at.ceiling)
    }

    /// What the adversary adds to an item when the dearest offer taken costs `level`.
    #[inline]
    fn deviation(&self, item: usize, level: f64, at: Pricing) -> f64 {
        let room = level - self.budgets.base()[item];
        let is_exposed = room > 0.0 && self.budgets.cover(item, at.prices) < 1.0;
        if is_exposed { room.min(self.rise(item, at)) } else { 0.0 }
    }

    /// Whether swapping the roles of the two items, so that `a` is the one bought now, never costs more.
    fn dominates(&self, a: usize, b: usize) -> bool {
        let (now, base, reach) =
            (self.instance.first_stage_costs(), self.budgets.base(), self.budgets.reach());
        let weakly = |a: usize, b: usize| {
            let is_heavier_in_b = |&(budget, weight): &(usize, f64)| {
                self.budgets.weights(b).iter().any(|other| other.0 == budget && other.1 >= weight)
            };
            now[a] <= now[b]
                && base[a] >= base[b]
                && reach[a] >= reach[b]
                && self.budgets.weights(a).iter().all(is_heavier_in_b)
        };
        weakly(a, b) && (a <= b || !weakly(b, a))
    }
}

fn bought(stage: &[Choice]) -> impl Iterator<Item = usize> {
    (0..stage.len()).filter(|&item| stage[item] == Choice::Now)
}

fn level(offers: &[Offer]) -> f64 {
    offers.last().map_or(0.0, |offer| offer.unit_cost)
}

fn price(offers: &[Offer]) -> f64 {
    offers.iter().map(|offer| offer.unit_cost * offer.amount).sum()
}

impl Separable for Priced<'_> {
    type Stage = Vec<Choice>;

    fn opening(&self) -> Option<Vec<Choice>> {
        let mut stage = self.stage(self.instance.buy_now(), Choice::Free)?;
        self.instance.not_now().iter().for_each(|&item| stage[item] = Choice::NotNow);
        Some(stage)
    }

    fn fixed(&self, first_stage: &[usize]) -> Option<Vec<Choice>> {
        self.stage(first_stage, Choice::NotNow)
    }

    /// The count of items gets a price too, the level of the dearest offer, so each item is a block.
    fn bound(&self, stage: &Vec<Choice>, at: Pricing, tangent: &mut Tangent) -> Option<usize> {
        let (offers, is_partial) = self.fill(stage, at);
        let level = level(&offers);
        tangent.add(level * self.p as f64);
        for (item, (&choice, &now)) in
            stage.iter().zip(self.instance.first_stage_costs()).enumerate()
        {
            if choice == Choice::Now {
                tangent.add(now - level);
                continue;
            }
            let now = if choice == Choice::Free { now - level } else { f64::INFINITY };
            let deviation = self.deviation(item, level, at);
            let later = (self.budgets.base()[item] + deviation - level).min(0.0);
            if deviation > 0.0 {
                tangent.deviate(item, deviation);
                tangent.choose(now, later);
            } else {
                tangent.add(now.min(later));
            }
        }
        offers.last().filter(|last| is_partial && last.is_now).map(|last| last.item as usize)
    }

    fn first_stage(&self, stage: &Vec<Choice>, at: Pricing) -> (Vec<usize>, f64) {
        let (offers, is_partial) = self.fill(stage, at);
        let torn = offers.last().filter(|last| is_partial && last.is_now);
        let mut rounded: Vec<Choice> = stage
            .iter()
            .map(|&choice| if choice == Choice::Now { choice } else { Choice::NotNow })
            .collect();
        let now = self.instance.first_stage_costs();
        let committed = cost_of(&bought(stage).collect::<Vec<_>>(), now);
        for offer in offers.iter().filter(|offer| offer.is_now) {
            rounded[offer.item as usize] = Choice::Now;
        }
        let Some(torn) = torn else {
            return (bought(&rounded).collect(), committed + price(&offers));
        };
        let mut candidates = Vec::new();
        for choice in [Choice::Now, Choice::NotNow] {
            rounded[torn.item as usize] = choice;
            if self.is_feasible(&rounded) {
                let first_stage: Vec<usize> = bought(&rounded).collect();
                let cost = cost_of(&first_stage, now) + price(&self.fill(&rounded, at).0);
                candidates.push((first_stage, cost));
            }
        }
        candidates
            .into_iter()
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .unwrap_or((Vec::new(), f64::INFINITY))
    }

    fn reply(&self, stage: &Vec<Choice>, at: Pricing) -> Reply {
        let (offers, _) = self.fill(stage, at);
        let mut shares = vec![0.0_f64; stage.len()];
        for offer in &offers {
            let share = &mut shares[offer.item as usize];
            *share = (*share + offer.amount).min(1.0);
        }
        let deviation = |item: usize| match stage[item] {
            Choice::Now => 0.0,
            _ => self.deviation(item, level(&offers), at),
        };
        Reply { shares, deviations: (0..stage.len()).map(deviation).collect() }
    }

    /// Deciding an item also decides those that it dominates, or that dominate it, so that equal
    /// items are not tried in every order.
    fn branch(&self, stage: &Vec<Choice>, item: usize) -> Vec<Vec<Choice>> {
        let (mut now, mut not_now) = (stage.clone(), stage.clone());
        for other in (0..stage.len()).filter(|&other| stage[other] == Choice::Free) {
            if self.dominates(other, item) {
                now[other] = Choice::Now;
            }
            if self.dominates(item, other) {
                not_now[other] = Choice::NotNow;
            }
        }
        [now, not_now].into_iter().filter(|stage| self.is_feasible(stage)).collect()
    }
}
