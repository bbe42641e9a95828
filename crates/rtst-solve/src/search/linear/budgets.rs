//! The dual rows of a set of budgets, tightened by a box of prices.
//!
//! At prices u, the share `cover(u)` of an item is paid for by the budgets, and the rest of what waits
//! is *exposed* to its cap. The paper's relaxation is weak because it buys part of an item now and
//! hides the remainder under the cover. On a box l ≤ u ≤ h, with x the share bought now,
//!
//! ```text
//! later − exposed ≤ cover(u) − cover(l) x          later − exposed ≤ cover(h) (1 − x)
//! ```
//!
//! hold for every plan, and remove that effect as the box shrinks. They still hold where x is the sum
//! over the item's rivals.

use rtst_core::{Halt, Scenario, Structure, tolerance};
use rtst_search::prices::PriceBox;
use rtst_uncertainty::Budgets;

use super::adversary::Adversary;
use super::sheet::{Role, Sheet, Solved};
use super::working::Pair;
use crate::search::relaxation::Share;
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Valuation;

/// Where budgets are not monotone, no bound on their prices is known. They are given this many times
/// the price that covers their heaviest item, and it is a failure if that is not enough.
const AMPLE: f64 = 1e4;

pub(in crate::search) struct Priced<'a> {
    shortlist: &'a Shortlist<'a>,
    budgets: &'a Budgets,
    /// What an exposed share of each item costs.
    caps: Vec<f64>,
    rivals: Vec<usize>,
    labels: usize,
    /// The prices of budgets that are not monotone.
    ample: Option<PriceBox>,
}

/// The deviations and prices of the last LP.
#[derive(Clone, Default)]
pub(in crate::search) struct Spending {
    deviations: Vec<(usize, f64)>,
    prices: Vec<f64>,
}

impl<'a> Priced<'a> {
    /// Unless `budgets` are monotone, `shortlist` has all items.
    pub(in crate::search) fn new(shortlist: &'a Shortlist, budgets: &'a Budgets) -> Self {
        // Once one item costs more than the known plan, it makes no difference how much more.
        let cap = |&item: &usize| match budgets.is_monotone() {
            true => budgets.caps()[item].min(2.0 * shortlist.value),
            false => budgets.reach()[item],
        };
        let rivals = (shortlist.problem().structure().and_then(Structure::rivals))
            .unwrap_or_else(|| (0..shortlist.len()).collect());
        Self {
            shortlist,
            budgets,
            caps: shortlist.items.iter().map(cap).collect(),
            labels: rivals.iter().max().map_or(0, |last| last + 1),
            rivals,
            ample: (!budgets.is_monotone()).then(|| ample(budgets)),
        }
    }

    fn weights(&self, item: usize) -> &[(usize, f64)] {
        self.budgets.weights(self.shortlist.items[item])
    }

    fn cover(&self, item: usize, prices: &[f64]) -> f64 {
        self.budgets.cover(self.shortlist.items[item], prices)
    }

    /// The columns of the prices, each as a part of its highest value.
    fn write_prices(&self, sheet: &mut Sheet, region: &PriceBox) -> Vec<usize> {
        let column = |(budget, (&lower, &upper)): (usize, (&f64, &f64))| {
            let cost = self.budgets.limit(budget) * self.scale(upper) / self.shortlist.unit;
            let range = (lower / self.scale(upper), upper / self.scale(upper));
            sheet.column((Role::Price, budget), cost, range)
        };
        region.lower.iter().zip(&region.upper).enumerate().map(column).collect()
    }

    fn scale(&self, highest: f64) -> f64 {
        if self.ample.is_some() { highest / AMPLE } else { highest.max(f64::MIN_POSITIVE) }
    }

    /// The paper's rows. Items that are not bought have them too, since their covers may be negative.
    fn write_plain(&self, sheet: &mut Sheet, pairs: &[Pair], region: &PriceBox) {
        let prices = self.write_prices(sheet, region);
        let mut pairs = pairs.iter().peekable();
        for item in 0..self.shortlist.len() {
            let later = pairs.next_if(|pair| pair.item == item).and_then(|pair| pair.later);
            let weights = self.weights(item);
            if weights.is_empty() {
                continue;
            }
            let range = (0.0, 2.0 + AMPLE * weights.len() as f64);
            let exposed =
                sheet.column((Role::Exposed, item), self.caps[item] / self.shortlist.unit, range);
            let cover = weights.iter().map(|&(b, w)| (prices[b], -w * self.scale(region.upper[b])));
            let terms = cover.chain([(exposed, -1.0)]).chain(later.map(|later| (later, 1.0)));
            sheet.row((Role::Cover, item), terms, (f64::NEG_INFINITY, 0.0));
        }
    }

    fn write_boxed(&self, sheet: &mut Sheet, pairs: &[Pair], region: &PriceBox) {
        let prices = self.write_prices(sheet, region);
        let mut now: Vec<(usize, usize)> =
            pairs.iter().filter_map(|pair| Some((self.rivals[pair.item], pair.now?))).collect();
        now.sort_unstable();
        for &Pair { item, later, .. } in pairs {
            let (least, most) = (self.cover(item, &region.lower), self.cover(item, &region.upper));
            let Some(later) = later.filter(|_| least < 1.0 && self.caps[item] > 0.0) else {
                continue;
            };
            let cost = self.caps[item] / self.shortlist.unit;
            let exposed = sheet.column((Role::Exposed, item), cost, (0.0, 2.0));
            let covered = [(later, 1.0), (exposed, -1.0)].into_iter();
            let rivals = &now[now.partition_point(|&(label, _)| label < self.rivals[item])..];
            let rivals = rivals.iter().take_while(|&&(label, _)| label == self.rivals[item]);
            let bought = |coefficient: f64| rivals.clone().map(move |rival| (rival.1, coefficient));
            let cover = self.weights(item).iter().map(|&(b, w)| (prices[b], -w * region.upper[b]));
            let terms = covered.clone().chain(cover).chain(bought(least));
            sheet.row((Role::Cover, item), terms, (f64::NEG_INFINITY, 0.0));
            if most < 1.0 && bought(most).next().is_some() {
                sheet.row((Role::Cap, item), covered.chain(bought(most)), (f64::NEG_INFINITY, most));
            }
        }
    }

    /// The least that what is `unspent` of the budgets is worth at the prices of `region`.
    fn worth(&self, unspent: &[f64], region: &PriceBox, prices: &[f64]) -> Result<f64, Halt> {
        if self.ample.is_none() {
            let ends = unspent.iter().zip(&region.lower).zip(&region.upper);
            return Ok(ends.map(|((rest, low), high)| (rest * low).min(rest * high)).sum());
        }
        // The deviations must be in the set. They are, unless a price has run into its bound.
        let is_held = |budget: usize| {
            let gain = -unspent[budget] * prices[budget];
            prices[budget].abs() > 0.5 * region.upper[budget]
                && gain > tolerance::EVALUATION * self.shortlist.value
        };
        match (0..prices.len()).any(is_held) {
            true => Err(Halt::numerical("a budget's price is out of range")),
            false => Ok(0.0),
        }
    }
}

fn ample(budgets: &Budgets) -> PriceBox {
    let mut heaviest = vec![0.0_f64; budgets.count()];
    for &(budget, weight) in (0..budgets.base().len()).flat_map(|item| budgets.weights(item)) {
        heaviest[budget] = heaviest[budget].max(weight.abs());
    }
    let upper: Vec<f64> = heaviest.iter().map(|&w| if w > 0.0 { AMPLE / w } else { 1.0 }).collect();
    let lower = |budget: usize| if budgets.is_equation(budget) { -upper[budget] } else { 0.0 };
    PriceBox { lower: (0..upper.len()).map(lower).collect(), upper }
}

impl Adversary for Priced<'_> {
    type Memory = Spending;

    fn cold(&self) -> Spending {
        Spending::default()
    }

    fn region(&self, margin: f64) -> PriceBox {
        match self.ample {
            None => PriceBox::enclosing(self.budgets, self.shortlist.value, margin),
            Some(_) => PriceBox::default(),
        }
    }

    fn base(&self, item: usize) -> f64 {
        match self.ample {
            None => self.shortlist.floor[item].min(2.0 * self.shortlist.value),
            Some(_) => self.shortlist.floor[item],
        }
    }

    fn write(&self, sheet: &mut Sheet, pairs: &[Pair], region: &PriceBox, _: &Spending) {
        match &self.ample {
            None => self.write_boxed(sheet, pairs, region),
            Some(ample) => self.write_plain(sheet, pairs, ample),
        }
    }

    fn read(
        &self,
        solved: &Solved,
        region: &PriceBox,
        memory: &mut Spending,
    ) -> Result<(Valuation, Vec<f64>), Halt> {
        let (shortlist, region) = (self.shortlist, self.ample.as_ref().unwrap_or(region));
        let prices = solved.values(Role::Price).map(|(b, part)| part * self.scale(region.upper[b]));
        *memory = Spending { deviations: Vec::new(), prices: prices.collect() };
        let mut valuation = Valuation::of(shortlist, shortlist.floor.clone());
        let mut unspent: Vec<f64> = (0..self.budgets.count()).map(|b| self.budgets.limit(b)).collect();
        let mut tolls = vec![0.0; self.labels];
        let mut raise = |item: usize, dual: f64| {
            let room = shortlist.floor[item] + self.caps[item] - valuation.later[item];
            let deviation = (dual * shortlist.unit).min(room.max(0.0));
            valuation.later[item] += deviation;
            deviation
        };
        for (item, dual) in solved.duals(Role::Cover).filter(|&(_, dual)| dual > 0.0) {
            let deviation = raise(item, dual);
            memory.deviations.push((item, deviation));
            self.weights(item).iter().for_each(|&(b, weight)| unspent[b] -= weight * deviation);
            if self.ample.is_none() {
                tolls[self.rivals[item]] += deviation * self.cover(item, &region.lower);
            }
        }
        let mut refunds = 0.0;
        for (item, dual) in solved.duals(Role::Cap).filter(|&(_, dual)| dual > 0.0) {
            let refund = raise(item, dual) * self.cover(item, &region.upper);
            tolls[self.rivals[item]] += refund;
            refunds += refund;
        }
        valuation.now.iter_mut().zip(&self.rivals).for_each(|(now, &label)| *now += tolls[label]);
        valuation.constant = self.worth(&unspent, region, &memory.prices)? - refunds;
        Ok((valuation, if self.ample.is_none() { memory.prices.clone() } else { Vec::new() }))
    }

    fn proof(&self, _: &[Share], memory: &Spending) -> Result<(Scenario, Vec<f64>), Halt> {
        let deviations = self.shortlist.scatter(memory.deviations.iter().copied());
        Ok((self.budgets.scenario(deviations), self.budgets.source_prices(&memory.prices)))
    }

    fn weight(memory: &Spending) -> usize {
        16 * memory.deviations.capacity()
    }
}
