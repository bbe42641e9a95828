//! The LP's choice in each block, and the changes to it that could pay, the likeliest first.
//!
//! For duals λ ≥ 0, a solution costs L(λ) + the reduced costs of its choices + λ·(the room it leaves). So a
//! change whose reduced cost exceeds the gap is in no better solution.

use std::ops::Range;

use super::menu::{Menu, dot, minus};

/// A reduced cost below this, against its terms, is a tie.
const TIE: f64 = 1e-14;

/// Another entry in place of the LP's.
#[derive(Clone, Copy)]
pub(super) struct Change<const K: usize> {
    pub(super) block: usize,
    pub(super) entry: usize,
    /// What it adds to the cost, to the weights, and to the bound.
    pub(super) cost: f64,
    pub(super) weights: [f64; K],
    pub(super) reduced: f64,
}

/// The least that the changes in some blocks add to the bound.
#[derive(Clone, Copy)]
pub(super) struct Outlook<const K: usize> {
    /// For any one change.
    any: f64,
    /// For each unit by which a knapsack is overfull, and for each unit of room, be it filled or left.
    shedding: [f64; K],
    filling: [f64; K],
}

impl<const K: usize> Outlook<K> {
    /// The least that is added on the way from a state with this `room` to another that is a solution.
    #[inline]
    pub(super) fn least_rise(&self, room: [f64; K]) -> f64 {
        let rise =
            |k: usize| room[k] * if room[k] < 0.0 { -self.shedding[k] } else { self.filling[k] };
        let sum = (1..K).fold(rise(0), |sum, k| sum + rise(k));
        if sum > self.any { sum } else { self.any }
    }

    /// Takes in a change whose reduced cost is `rate` for each unit of weight, measured by `worth`.
    fn admit(&mut self, change: &Change<K>, rate: f64, worth: [f64; K]) {
        self.any = self.any.min(change.reduced);
        for (k, &weight) in change.weights.iter().enumerate().filter(|&(_, &w)| w != 0.0) {
            let least = if weight < 0.0 { &mut self.shedding[k] } else { &mut self.filling[k] };
            *least = least.min(rate * worth[k]);
        }
    }
}

/// The changes of one block, with the outlook for the blocks after it.
pub(super) struct Stage<const K: usize> {
    pub(super) changes: Range<usize>,
    pub(super) outlook: Outlook<K>,
}

/// Makes each of `chosen` the cheapest of its block under `duals`, whatever the LP's errors were.
pub(super) fn mend<const K: usize>(menu: &Menu<K>, duals: [f64; K], chosen: &mut [usize]) {
    let priced = |at: usize| menu.entries[at].cost + dot(duals, menu.entries[at].weights);
    for (block, chosen) in menu.blocks.iter().zip(chosen) {
        let cost = menu.entries[*chosen].cost;
        let mut least = priced(*chosen) - TIE * (cost.abs() + priced(*chosen) - cost);
        for entry in block.clone() {
            if priced(entry) < least {
                (*chosen, least) = (entry, priced(entry));
            }
        }
    }
}

/// All changes that could pay, and the stages in which they are tried.
pub(super) struct Core<const K: usize> {
    pub(super) changes: Vec<Change<K>>,
    pub(super) stages: Vec<Stage<K>>,
}

/// The changes to `chosen` whose reduced cost is below `gap`, in stages by reduced cost for each unit of weight.
pub(super) fn find<const K: usize>(
    menu: &Menu<K>,
    duals: [f64; K],
    chosen: &[usize],
    gap: f64,
) -> Core<K> {
    // Weight counts for more in a knapsack whose dual is larger, and for something in all.
    let largest = duals.into_iter().fold(0.0, f64::max);
    let worth = duals.map(|dual| if largest > 0.0 { (dual / largest).max(0.05) } else { 1.0 });
    let rate_of = |change: &Change<K>| change.reduced / dot(worth, change.weights.map(f64::abs));
    let mut changes = Vec::with_capacity(menu.entries.len());
    let mut order = Vec::with_capacity(chosen.len());
    for (block, (entries, &chosen)) in menu.blocks.iter().zip(chosen).enumerate() {
        let (start, from, mut rate) = (changes.len(), menu.entries[chosen], f64::INFINITY);
        for entry in entries.clone().filter(|&entry| entry != chosen) {
            let to = menu.entries[entry];
            let (cost, weights) = (to.cost - from.cost, minus(to.weights, from.weights));
            let reduced = (cost + dot(duals, weights)).max(0.0);
            if reduced < gap {
                let change = Change { block, entry, cost, weights, reduced };
                rate = rate.min(rate_of(&change));
                changes.push(change);
            }
        }
        if changes.len() > start {
            order.push((rate.to_bits(), start as u32, changes.len() as u32));
        }
    }
    order.sort_unstable_by_key(|stage| stage.0);

    let mut outlook = Outlook { any: f64::INFINITY, shedding: [f64::INFINITY; K], filling: duals };
    let mut stages = Vec::with_capacity(order.len());
    for (_, start, end) in order.into_iter().rev() {
        let own = start as usize..end as usize;
        stages.push(Stage { changes: own.clone(), outlook });
        changes[own].iter().for_each(|change| outlook.admit(change, rate_of(change), worth));
    }
    stages.reverse();
    Core { changes, stages }
}
