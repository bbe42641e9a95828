//! What the items of a matroid cost at given budget prices.
//!
//! An item costs its base up to the share that the prices cover and its highest price beyond, unless it
//! is bought now. Made convex, that is two linear segments.

use rtst_uncertainty::Budgets;

use super::separable::Pricing;
use crate::choice::Choice;

/// Part of an item at one cost for each unit.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    /// What a whole share would cost.
    pub unit_cost: f64,
    /// The share that it spans.
    pub amount: f64,
    /// The item.
    pub item: u32,
    /// Whether taking all of it means buying the item now.
    pub is_now: bool,
}

/// The segments of all items, made on demand.
#[derive(Clone, Copy, Debug)]
pub struct CostSegments<'a> {
    pub(super) quotes: &'a [f64],
    pub(super) budgets: &'a Budgets,
    pub(super) choices: &'a [Choice],
    pub(super) at: Pricing<'a>,
}

impl CostSegments<'_> {
    /// What is settled about each item. One that is bought now has no segment.
    pub fn choices(&self) -> &[Choice] {
        self.choices
    }

    /// An item's two segments, the cheaper first. An amount may be zero.
    #[inline(always)]
    pub fn of(&self, item: usize) -> [Segment; 2] {
        let (choice, base, rise) = (self.choices[item], self.budgets.base()[item], self.rise(item));
        let now = if choice == Choice::NotNow { f64::INFINITY } else { self.quotes[item] };
        let cover = self.budgets.cover(item, self.at.prices);
        let whole = f64::from(choice != Choice::Now);
        let covered = if now <= base {
            0.0
        } else if cover < whole {
            cover
        } else {
            whole
        };
        let beyond = (now - base) / (1.0 - covered);
        let (item, is_now) = (item as u32, beyond < rise);
        let unit_cost = if now <= base { now } else { base + if is_now { beyond } else { rise } };
        [
            Segment { unit_cost: base, amount: covered, item, is_now: false },
            Segment { unit_cost, amount: whole - covered, item, is_now },
        ]
    }

    #[inline(always)]
    fn rise(&self, item: usize) -> f64 {
        let reach = self.budgets.reach()[item];
        if reach < self.at.ceiling { reach } else { self.at.ceiling }
    }

    /// What the adversary adds to an item that is taken at any cost below `level`.
    #[inline(always)]
    pub(super) fn deviation(&self, item: usize, level: f64) -> f64 {
        let room = level - self.budgets.base()[item];
        let is_exposed = room > 0.0 && self.budgets.cover(item, self.at.prices) < 1.0;
        if is_exposed { room.min(self.rise(item)) } else { 0.0 }
    }
}
