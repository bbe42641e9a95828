//! The dual rows of monotone budgets, tightened by a box of prices.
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

use rtst_core::{Halt, Scenario, Structure};
use rtst_search::prices::PriceBox;
use rtst_uncertainty::Budgets;

use super::adversary::Adversary;
use crate::search::relaxation::Share;
use crate::search::rows::Pair;
use crate::search::sheet::{Role, Sheet, Solved, Term};
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Valuation;

pub(in crate::search) struct Priced<'a> {
    shortlist: &'a Shortlist<'a>,
    budgets: &'a Budgets,
    /// What an exposed share of each item costs.
    caps: Vec<f64>,
    rivals: Vec<usize>,
    labels: usize,
}

/// The deviations and prices of the last LP.
#[derive(Clone, Default)]
pub(in crate::search) struct Spending {
    pub(super) deviations: Vec<(usize, f64)>,
    pub(super) prices: Vec<f64>,
}

impl Spending {
    pub(super) fn proof(&self, shortlist: &Shortlist, budgets: &Budgets) -> (Scenario, Vec<f64>) {
        let deviations = shortlist.scatter(self.deviations.iter().copied());
        (budgets.scenario(deviations), budgets.source_prices(&self.prices))
    }

    pub(super) fn weight(&self) -> usize {
        size_of_val(&self.deviations[..]) + size_of_val(&self.prices[..])
    }
}

impl<'a> Priced<'a> {
    pub(in crate::search) fn new(shortlist: &'a Shortlist, budgets: &'a Budgets) -> Self {
        // Once one item costs more than the known plan, it makes no difference how much more.
        let cap = |&item: &usize| budgets.caps()[item].min(2.0 * shortlist.value);
        let rivals = (shortlist.problem().structure().and_then(Structure::rivals))
            .unwrap_or_else(|| (0..shortlist.len()).collect());
        Self {
            shortlist,
            budgets,
            caps: shortlist.items.iter().map(cap).collect(),
            labels: rivals.iter().max().map_or(0, |last| last + 1),
            rivals,
        }
    }

    fn weights(&self, item: usize) -> &[(usize, f64)] {
        self.budgets.weights(self.shortlist.items[item])
    }

    fn cover(&self, item: usize, prices: &[f64]) -> f64 {
        self.budgets.cover(self.shortlist.items[item], prices)
    }

    /// The columns of the prices, each as a part of its highest value.
    fn write_prices(&self, sheet: &mut Sheet, region: &PriceBox) -> Vec<Term> {
        let column = |(budget, (&lower, &upper)): (usize, (&f64, &f64))| {
            let cost = self.budgets.limit(budget) * upper / self.shortlist.unit;
            sheet.column((Role::Price, budget), cost, (lower / upper.max(f64::MIN_POSITIVE), 1.0))
        };
        region.lower.iter().zip(&region.upper).enumerate().map(column).collect()
    }
}

impl Adversary for Priced<'_> {
    type Memory = Spending;

    const IS_LINEAR: bool = false;

    fn cold(&self) -> Spending {
        Spending::default()
    }

    fn guess(&self) -> &[f64] {
        &self.shortlist.floor
    }

    fn region(&self, margin: f64) -> PriceBox {
        PriceBox::enclosing(self.budgets, self.shortlist.value, margin)
    }

    fn base(&self, item: usize) -> f64 {
        self.shortlist.floor[item].min(2.0 * self.shortlist.value)
    }

    fn write(&self, sheet: &mut Sheet, pairs: &[Pair], region: &PriceBox, _: &Spending) {
        let prices = self.write_prices(sheet, region);
        let mut now: Vec<(usize, Term)> =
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
                sheet.row(
                    (Role::Cap, item),
                    covered.chain(bought(most)),
                    (f64::NEG_INFINITY, most),
                );
            }
        }
    }

    fn read(
        &self,
        solved: &Solved,
        region: &PriceBox,
        memory: &mut Spending,
    ) -> Result<(Valuation, Vec<f64>), Halt> {
        let shortlist = self.shortlist;
        let prices = solved.values(Role::Price).map(|(budget, part)| part * region.upper[budget]);
        *memory = Spending { deviations: Vec::new(), prices: prices.collect() };
        let mut valuation = Valuation::of(shortlist, shortlist.floor.clone());
        let mut unspent: Vec<f64> =
            (0..self.budgets.count()).map(|b| self.budgets.limit(b)).collect();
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
            tolls[self.rivals[item]] += deviation * self.cover(item, &region.lower);
        }
        let mut refunds = 0.0;
        for (item, dual) in solved.duals(Role::Cap).filter(|&(_, dual)| dual > 0.0) {
            let refund = raise(item, dual) * self.cover(item, &region.upper);
            tolls[self.rivals[item]] += refund;
            refunds += refund;
        }
        valuation.now.iter_mut().zip(&self.rivals).for_each(|(now, &label)| *now += tolls[label]);
        let ends = unspent.iter().zip(&region.lower).zip(&region.upper);
        let worth: f64 = ends.map(|((rest, low), high)| (rest * low).min(rest * high)).sum();
        valuation.constant = worth - refunds;
        Ok((valuation, memory.prices.clone()))
    }

    fn proof(&self, _: &[Share], memory: &Spending) -> Result<(Scenario, Vec<f64>), Halt> {
        Ok(memory.proof(self.shortlist, self.budgets))
    }

    fn weight(memory: &Spending) -> usize {
        memory.weight()
    }
}
