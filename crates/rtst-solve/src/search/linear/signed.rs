//! The dual rows of budgets with equations or negative weights: those of the paper's model (9).
//!
//! Every item has its row, bought or not, since its cover may be negative. No bound on the prices is
//! known, so they are not branched on, and the LP's deviations are checked to lie in the set.

use rtst_core::{Halt, Scenario, tolerance};
use rtst_search::prices::PriceBox;
use rtst_uncertainty::Budgets;

use super::adversary::Adversary;
use super::budgets::Spending;
use crate::search::relaxation::Share;
use crate::search::rows::Pair;
use crate::search::sheet::{Role, Sheet, Solved, Term};
use crate::search::shortlist::Shortlist;
use crate::search::valuation::Valuation;

/// How many times its natural size a price may be. It is a numerical failure if that is not enough.
const AMPLE: f64 = 1e4;

pub(in crate::search) struct Signed<'a> {
    /// It has all items.
    shortlist: &'a Shortlist<'a>,
    budgets: &'a Budgets,
    /// The unit of each item's deviation, and of each budget's price.
    spans: Vec<f64>,
    price_units: Vec<f64>,
    /// The most that one item's span spends of each budget.
    heaviest: Vec<f64>,
}

impl<'a> Signed<'a> {
    pub(in crate::search) fn new(shortlist: &'a Shortlist, budgets: &'a Budgets) -> Self {
        // An item deviates about as far as any of its budgets allows.
        let span = |item: usize| {
            let allowed = budgets.weights(item).iter().map(|&(b, w)| (budgets.limit(b) / w).abs());
            let known = allowed.filter(|allowed| allowed.is_normal()).reduce(f64::max);
            known.unwrap_or(f64::MAX).min(budgets.reach()[item]).min(shortlist.value)
        };
        let spans: Vec<f64> = (0..shortlist.len()).map(span).collect();
        let mut heaviest = vec![0.0_f64; budgets.count()];
        for (item, span) in spans.iter().enumerate() {
            for &(budget, weight) in budgets.weights(item) {
                heaviest[budget] = heaviest[budget].max(weight.abs() * span);
            }
        }
        let price_unit = |&most: &f64| if most.is_normal() { shortlist.unit / most } else { 1.0 };
        Self {
            shortlist,
            budgets,
            spans,
            price_units: heaviest.iter().map(price_unit).collect(),
            heaviest,
        }
    }

    fn is_within_budgets(&self, deviations: &[(usize, f64)]) -> bool {
        let limits = (0..self.budgets.count()).map(|budget| self.budgets.limit(budget));
        let mut sums: Vec<(f64, f64)> = limits.map(|limit| (-limit, limit.abs())).collect();
        for &(item, deviation) in deviations {
            for &(budget, weight) in self.budgets.weights(item) {
                sums[budget].0 += weight * deviation;
                sums[budget].1 += weight.abs() * deviation;
            }
        }
        sums.into_iter().enumerate().all(|(budget, (excess, size))| {
            let excess = if self.budgets.is_equation(budget) { excess.abs() } else { excess };
            excess <= tolerance::FEASIBILITY * size + tolerance::ROUNDING * self.heaviest[budget]
        })
    }
}

impl Adversary for Signed<'_> {
    type Memory = Spending;

    const IS_LINEAR: bool = false;

    fn cold(&self) -> Spending {
        Spending::default()
    }

    fn guess(&self) -> &[f64] {
        &self.shortlist.floor
    }

    fn base(&self, item: usize) -> f64 {
        self.shortlist.floor[item]
    }

    fn write(&self, sheet: &mut Sheet, pairs: &[Pair], _: &PriceBox, _: &Spending) {
        let (budgets, unit) = (self.budgets, self.shortlist.unit);
        let price = |(budget, price_unit): (usize, &f64)| {
            let least = if budgets.is_equation(budget) { -AMPLE } else { 0.0 };
            sheet.column(
                (Role::Price, budget),
                budgets.limit(budget) * price_unit / unit,
                (least, AMPLE),
            )
        };
        let prices: Vec<Term> = self.price_units.iter().enumerate().map(price).collect();
        let mut pairs = pairs.iter().peekable();
        for (item, &span) in self.spans.iter().enumerate() {
            let later = pairs.next_if(|pair| pair.item == item).and_then(|pair| pair.later);
            let (weights, scale) = (budgets.weights(item), span / unit);
            if weights.is_empty() || span == 0.0 {
                continue;
            }
            let range = (0.0, 2.0 * scale + AMPLE * weights.len() as f64);
            let exposed = sheet.column((Role::Exposed, item), budgets.reach()[item] / span, range);
            let cover = weights.iter().map(|&(b, w)| (prices[b], -w * self.price_units[b] * scale));
            let terms = cover.chain([(exposed, -1.0)]).chain(later.map(|later| (later, scale)));
            sheet.row((Role::Cover, item), terms, (f64::NEG_INFINITY, 0.0));
        }
    }

    fn read(
        &self,
        solved: &Solved,
        _: &PriceBox,
        memory: &mut Spending,
    ) -> Result<(Valuation, Vec<f64>), Halt> {
        let deviation = |(item, dual): (usize, f64)| {
            (item, (dual * self.spans[item]).min(self.budgets.reach()[item]))
        };
        *memory = Spending {
            deviations: solved
                .duals(Role::Cover)
                .filter(|&(_, dual)| dual > 0.0)
                .map(deviation)
                .collect(),
            prices: solved
                .values(Role::Price)
                .map(|(b, part)| part * self.price_units[b])
                .collect(),
        };
        if !self.is_within_budgets(&memory.deviations) {
            return Err(Halt::numerical("the LP's scenario lies outside the set"));
        }
        let mut later = self.shortlist.floor.clone();
        memory.deviations.iter().for_each(|&(item, deviation)| later[item] += deviation);
        Ok((Valuation::of(self.shortlist, later), Vec::new()))
    }

    fn proof(&self, _: &[Share], memory: &Spending) -> Result<(Scenario, Vec<f64>), Halt> {
        Ok(memory.proof(self.shortlist, self.budgets))
    }

    fn weight(memory: &Spending) -> usize {
        memory.weight()
    }
}
