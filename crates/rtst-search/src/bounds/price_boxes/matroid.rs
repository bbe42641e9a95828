//! The bases of a matroid at given budget prices.
//!
//! The greedy algorithm finds the cheapest mixture of bases from the items' [`CostSegments`]. Its dual gives
//! each item a *level*, the cost above which it is of no use, and at those levels each item is a block.
//! The search branches on an item that the mixture buys now only in part.

use rtst_core::{Instance, cost_of};
use rtst_uncertainty::Budgets;

use super::segments::{CostSegments, Segment};
use super::separable::{Pricing, Reply, Separable};
use super::tangent::Tangent;
use crate::choice::{Choice, bought};

/// How often the items that are bought in part are rounded and the rest chosen again.
const DIVES: usize = 4;

/// The cheapest way to make up a mixture of bases from segments.
#[derive(Clone, Debug, Default)]
pub struct Filling {
    /// The segments that are taken, each cut down to the amount that is.
    pub taken: Vec<Segment>,
    /// The items that are bought now in part, with that part.
    pub torn: Vec<(usize, f64)>,
    /// Each item's level, or one level for all.
    pub levels: Vec<f64>,
    /// What the cheapest basis costs at those levels.
    pub total_level: f64,
}

impl Filling {
    #[inline]
    fn level(&self, item: usize) -> f64 {
        self.levels[if self.levels.len() == 1 { 0 } else { item }]
    }
}

/// A problem whose solutions are the bases of a matroid.
pub trait Matroid: Sync {
    /// Whether there is any solution.
    fn has_basis(&self) -> bool;

    /// Those of `items`, in their order, that fit in one solution with the ones kept before.
    fn independent(&self, items: Vec<usize>) -> Vec<usize>;

    /// Whether either item can stand for the other in every solution.
    fn are_twins(&self, a: usize, b: usize) -> bool;

    /// Runs the greedy algorithm. Unless `is_listed`, the segments that are taken need not be given.
    fn fill(&self, segments: &CostSegments, is_listed: bool) -> Filling;

    /// Completes the shares `bought` greedily from `order`, which has each item with its cost, cheapest
    /// first. It returns what the completion costs and what a basis costs at the items' `levels`, which it
    /// fills in. A matroid that does not answer gets no Benders cuts.
    fn complete(
        &self,
        _order: &[(u32, f64)],
        _bought: &[f64],
        _levels: &mut [f64],
    ) -> Option<(f64, f64)> {
        None
    }

    /// As [`Separable::effort`].
    fn effort(&self) -> usize {
        20
    }
}

/// An instance over a [`Matroid`].
#[derive(Debug)]
pub struct Bases<'a, M: ?Sized> {
    matroid: &'a M,
    instance: &'a Instance,
    budgets: &'a Budgets,
}

impl<'a, M: Matroid + ?Sized> Bases<'a, M> {
    /// Joins `instance` with its problem and its budgets.
    pub fn new(matroid: &'a M, instance: &'a Instance, budgets: &'a Budgets) -> Self {
        Self { matroid, instance, budgets }
    }

    fn segments<'b>(&'b self, choices: &'b [Choice], at: Pricing<'b>) -> CostSegments<'b> {
        CostSegments {
            quotes: self.instance.first_stage_costs(),
            budgets: self.budgets,
            choices,
            at,
        }
    }

    fn if_feasible(&self, stage: Vec<Choice>) -> Option<Vec<Choice>> {
        let now = bought(&stage);
        (now.len() == self.matroid.independent(now).len()).then_some(stage)
    }

    /// What `stage` and its best completion cost, where `filling` is that completion.
    fn cost(&self, stage: &[Choice], filling: &Filling) -> f64 {
        let taken = filling.taken.iter().map(|segment| segment.unit_cost * segment.amount);
        cost_of(&bought(stage), self.instance.first_stage_costs()) + taken.sum::<f64>()
    }

    /// What `stage` buys now, what `filling` buys whole, and of what it buys in part over `least` of,
    /// as much as fits.
    fn rounded(&self, stage: &[Choice], filling: &Filling, least: f64) -> Vec<usize> {
        let mut parts = filling.torn.clone();
        let is_whole = |item: &usize| parts.binary_search_by_key(item, |part| part.0).is_err();
        let now = filling
            .taken
            .iter()
            .filter(|segment| segment.is_now)
            .map(|segment| segment.item as usize);
        let mut items = bought(stage);
        items.extend(now.filter(is_whole));
        parts.sort_by(|a, b| b.1.total_cmp(&a.1));
        items.extend(parts.into_iter().filter(|&(_, part)| part > least).map(|(item, _)| item));
        self.matroid.independent(items)
    }

    fn fill(&self, stage: &[Choice], at: Pricing) -> Filling {
        let mut filling = self.matroid.fill(&self.segments(stage, at), true);
        filling.torn.sort_unstable_by_key(|&(item, _)| item);
        filling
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
        a == b || (self.matroid.are_twins(a, b) && weakly(a, b) && (a < b || !weakly(b, a)))
    }
}

impl<M: Matroid + ?Sized> Separable for Bases<'_, M> {
    type Stage = Vec<Choice>;

    fn effort(&self) -> usize {
        self.matroid.effort()
    }

    fn opening(&self) -> Option<Vec<Choice>> {
        self.if_feasible(Choice::committed(self.instance)).filter(|_| self.matroid.has_basis())
    }

    fn fixed(&self, first_stage: &[usize]) -> Option<Vec<Choice>> {
        self.if_feasible(Choice::exactly(self.instance.items(), first_stage))
            .filter(|_| self.matroid.has_basis())
    }

    fn bound(&self, stage: &Vec<Choice>, at: Pricing, tangent: &mut Tangent) -> Option<usize> {
        let segments = self.segments(stage, at);
        let filling = self.matroid.fill(&segments, false);
        tangent.add(filling.total_level);
        for (item, (&choice, &now)) in stage.iter().zip(segments.quotes).enumerate() {
            let level = filling.level(item);
            if choice == Choice::Now {
                tangent.add(now - level);
                continue;
            }
            let now = if choice == Choice::Free { now - level } else { f64::INFINITY };
            let deviation = segments.deviation(item, level);
            let later = (self.budgets.base()[item] + deviation - level).min(0.0);
            if deviation > 0.0 {
                tangent.choose_alone(item, deviation, now, later);
            } else {
                tangent.add(now.min(later));
            }
        }
        // What a fractional item gains by hiding its remainder under the cover.
        let gain = |&(item, part): &(usize, f64)| {
            let hidden =
                self.budgets.cover(item, at.prices) * segments.deviation(item, filling.level(item));
            part.min(1.0 - part) * hidden
        };
        filling.torn.iter().max_by(|a, b| gain(a).total_cmp(&gain(b))).map(|&(item, _)| item)
    }

    fn first_stage(&self, stage: &Vec<Choice>, at: Pricing) -> (Vec<usize>, f64) {
        let (mut stage, mut dives) = (stage.clone(), 0..DIVES);
        let mut filling = self.fill(&stage, at);
        while filling.torn.len() > 1 && dives.next().is_some() {
            let kept = self.rounded(&stage, &filling, 0.5);
            filling.torn.iter().for_each(|&(item, _)| stage[item] = Choice::NotNow);
            kept.into_iter().for_each(|item| stage[item] = Choice::Now);
            filling = self.fill(&stage, at);
        }
        if filling.torn.is_empty() {
            return (self.rounded(&stage, &filling, 1.0), self.cost(&stage, &filling));
        }
        let [down, up] = [1.0, 0.0].map(|least| {
            let first_stage = self.rounded(&stage, &filling, least);
            let fixed = Choice::exactly(stage.len(), &first_stage);
            (first_stage, self.cost(&fixed, &self.fill(&fixed, at)))
        });
        if up.1 < down.1 { up } else { down }
    }

    fn reply(&self, stage: &Vec<Choice>, at: Pricing) -> Reply {
        let (segments, filling) = (self.segments(stage, at), self.fill(stage, at));
        let mut shares = vec![0.0_f64; stage.len()];
        for segment in &filling.taken {
            let share = &mut shares[segment.item as usize];
            *share = (*share + segment.amount).min(1.0);
        }
        let deviation = |item: usize| match stage[item] {
            Choice::Now => 0.0,
            _ => segments.deviation(item, filling.level(item)),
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
        [now, not_now].into_iter().filter_map(|stage| self.if_feasible(stage)).collect()
    }
}
