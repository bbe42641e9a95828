//! The approximation scheme for selection under group budgets (Theorem 15).
//!
//! The dynamic program takes the items by nominal price. Each is left out, bought now, or bought
//! later up to its cap; the last one bought later may stop short of its cap, where the amount so far
//! becomes whole. The table holds the least cost of each amount that occurs.
//!
//! Most entries are of no use. Price the count at the λ of the linear relaxation: a choice's *regret*
//! is what it then costs over the item's best choice, and a selection costs a constant plus its
//! regrets. So entries whose regret exceeds a slack are dropped, and the slack grows until one of the
//! rest reaches p.

use rtst_core::{Context, Error, Instance, Outcome, Stop};
use rtst_search::fast::Segment;
use rtst_search::fptas::{self, Capped, Grid, Optimum};

use crate::fill::keep_cheapest;
use crate::problem::selection_of;

/// A plan within 1 + `epsilon` of the optimum, for a [`Selection`](crate::Selection) under group
/// budgets. It needs no solver.
///
/// About (2K/ε)ᴷ choices of the K budgets' prices are tried at worst. Each costs O(n) times the
/// number of amounts up to p that sums of its caps make, which is O(p nᶜ) for c different caps.
pub fn fptas(
    instance: &Instance,
    epsilon: f64,
    grid: Grid,
    context: &Context,
) -> Result<Outcome, Error> {
    let (p, nominal) = (selection_of(instance)?.p(), fptas::groups_of(instance)?.nominal());
    let mut order: Vec<usize> = (0..nominal.len()).collect();
    order.sort_by(|&a, &b| nominal[a].total_cmp(&nominal[b]));
    let cheapest = |capped: Capped| cheapest(capped, p, &order, context);
    fptas::solve(instance, (epsilon, grid), cheapest, context)
}

/// The capped problem (41), for at most as large a `p` as there are items in `order`.
fn cheapest(capped: Capped, p: usize, order: &[usize], context: &Context) -> Result<Optimum, Stop> {
    let program =
        Program { capped, wanted: p as u64 * capped.whole, price: count_price(capped, p) };
    let mut slack = (program.price / 1024.0).max(f64::MIN_POSITIVE);
    loop {
        if let Some(optimum) = program.run(order, slack, context)? {
            return Ok(optimum);
        }
        slack *= 4.0;
    }
}

/// What the last bit of the p items costs, if items could be bought now in parts.
fn count_price(capped: Capped, p: usize) -> f64 {
    let mut segments = Vec::with_capacity(2 * capped.now.len());
    for (item, (&now, &nominal)) in capped.now.iter().zip(capped.nominal).enumerate() {
        let later = if nominal < now { capped.share(capped.caps[item]) } else { 0.0 };
        let rest = ((now - nominal * later) / (1.0 - later), 1.0 - later, true);
        let parts = [(nominal, later, false), rest].into_iter().filter(|part| part.1 > 0.0);
        let item = item as u32;
        segments.extend(parts.map(|(unit_cost, amount, is_now)| Segment {
            unit_cost,
            amount,
            item,
            is_now,
        }));
    }
    keep_cheapest(&mut segments, p as f64);
    segments.last().map_or(0.0, |last| last.unit_cost)
}

/// The cheapest way to an amount.
#[derive(Clone, Copy)]
struct Entry {
    amount: u64,
    cost: f64,
    regret: f64,
    /// The last item that it buys now, as a place in the trail.
    last: Option<usize>,
    buys_this_item_now: bool,
}

struct Program<'a> {
    capped: Capped<'a>,
    /// p items, in steps.
    wanted: u64,
    price: f64,
}

impl Program<'_> {
    /// The optimum, if its regret is within `slack`.
    fn run(&self, order: &[usize], slack: f64, context: &Context) -> Result<Option<Optimum>, Stop> {
        let start =
            Entry { amount: 0, cost: 0.0, regret: 0.0, last: None, buys_this_item_now: false };
        let (mut table, mut next) = (vec![start], Vec::new());
        // Each item bought now, with the place of the one before it.
        let mut trail: Vec<(usize, Option<usize>)> = Vec::new();
        for (done, &item) in order.iter().enumerate() {
            context.check()?;
            let to_come = (order.len() - done - 1) as u64 * self.capped.whole;
            let useful = self.wanted.saturating_sub(to_come)..=self.wanted;
            next.clear();
            for entry in &table {
                let is_useful = |new: &Entry| new.regret <= slack && useful.contains(&new.amount);
                next.extend(self.extend(entry, item).filter(is_useful));
            }
            next.sort_by(|a, b| a.amount.cmp(&b.amount).then(a.cost.total_cmp(&b.cost)));
            next.dedup_by_key(|entry| entry.amount);
            for entry in next.iter_mut().filter(|entry| entry.buys_this_item_now) {
                trail.push((item, entry.last.replace(trail.len())));
            }
            std::mem::swap(&mut table, &mut next);
        }
        Ok(table.last().map(|entry| {
            let places = std::iter::successors(entry.last, |&place| trail[place].1);
            (entry.cost, places.map(|place| trail[place].0).collect())
        }))
    }

    /// `entry` with each of the choices for `item`.
    fn extend(&self, entry: &Entry, item: usize) -> impl Iterator<Item = Entry> {
        let Capped { now, nominal, caps, whole, .. } = self.capped;
        let (gain_now, gain_later) = (self.price - now[item], self.price - nominal[item]);
        let best_gain = gain_now.max(gain_later * self.capped.share(caps[item])).max(0.0);
        let short = Some(whole - entry.amount % whole).filter(|&steps| steps < caps[item]);
        let later = [0, caps[item]].into_iter().chain(short).map(move |steps| (steps, false));
        later.chain([(whole, true)]).map(move |(steps, is_now)| {
            let (share, each) =
                (self.capped.share(steps), if is_now { now } else { nominal }[item]);
            Entry {
                amount: entry.amount + steps,
                cost: entry.cost + each * share,
                regret: entry.regret + (best_gain - (self.price - each) * share),
                last: entry.last,
                buys_this_item_now: is_now,
            }
        })
    }
}
