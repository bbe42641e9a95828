//! What the duals of the budgets' rows stand for.
//!
//! Each row holds for every plan in the box, so any multiple of it may join the objective. That multiple is a
//! *rise* of the factor's cost later, and puts a *toll* of rise × slope on the switch. A cover's rise also
//! spends budget, and what is left unspent costs at least its price at the cheaper side of the box. A cap's
//! rise spends none, and its constant side is *refunded*. The costs that remain are linear in the items.

use rtst_core::tolerance;

use super::{Budgeted, Spending};
use crate::bounds::lp::adversary::{Point, Reading};
use crate::bounds::valuation::Valuation;
use crate::lp::names::Role;
use crate::lp::solved::Solved;
use crate::region::PriceBox;

impl Budgeted<'_> {
    pub(super) fn reading(
        &self,
        lp: &Solved,
        region: &PriceBox,
        memory: &mut Spending,
    ) -> Option<Reading> {
        let mut rises = vec![0.0; self.scales.len()];
        self.read_unbought(lp, &mut rises);
        let (mut spent, mut tolls, mut refunds) = (rises.clone(), Vec::new(), 0.0);
        for role in [Role::Cover, Role::Cap] {
            for (number, dual) in lp.duals(role).filter(|&(_, dual)| dual < 0.0) {
                let (factor, switch) = self.row_of(number);
                // The duals of a factor's rows are its deviation, which no error may take beyond its cap.
                let rise =
                    (-dual * self.scales[factor]).min(self.prices.caps[factor] - rises[factor]);
                let toll = rise * self.slope(role, factor, region);
                rises[factor] += rise;
                tolls.extend(switch.map(|switch| (switch, toll)));
                if role == Role::Cover { spent[factor] += rise } else { refunds += toll }
            }
        }
        let prices = lp.values(Role::Price).map(|(b, part)| part * self.price_unit(b, region));
        memory.prices = prices.collect();
        memory.deviations = spent.into_iter().enumerate().filter(|&(_, rise)| rise > 0.0).collect();
        let (slopes, worth) = self.unspent(&memory.deviations, region)?;
        rises.iter_mut().zip(&self.prices.base).for_each(|(rise, base)| *rise += base);
        let mut valuation = Valuation::of(self.presolved, self.presolved.costs(&rises));
        valuation.constant += worth - refunds;
        let mut totals = vec![0.0; self.switches.all.len()];
        tolls.into_iter().for_each(|(switch, toll)| totals[switch] += toll);
        for (switch, toll) in self.switches.all.iter().zip(totals).filter(|&(_, toll)| toll > 0.0) {
            let (constant, sign, items) = switch.as_sum();
            valuation.constant += constant * toll;
            items.iter().for_each(|&item| valuation.now[item] += sign * toll);
        }
        Some(Reading { valuation, prices: memory.prices.clone(), slopes })
    }

    /// For each price, what the fractional switches gain by the distance from it to its side of the box.
    pub(super) fn blame_on_prices(
        &self,
        Point { lp, shares, region }: Point,
        memory: &Spending,
    ) -> Vec<f64> {
        let (mut now, mut blame) =
            (vec![0.0; self.presolved.len()], vec![0.0; memory.prices.len()]);
        shares.iter().for_each(|share| now[share.item] = share.now);
        for role in [Role::Cover, Role::Cap] {
            for (number, dual) in lp.duals(role) {
                let (factor, switch) = self.row_of(number);
                let on = switch.map_or(0.0, |switch| self.switches.all[switch].at(&now));
                if on.min(1.0 - on) <= tolerance::INTEGRALITY {
                    continue;
                }
                let (weights, is_cap) = (self.prices.weights(factor), role == Role::Cap);
                let cover: f64 = weights.iter().map(|&(b, w)| w * memory.prices[b]).sum();
                let excess = (cover - self.slope(role, factor, region)).abs()
                    * if is_cap { 1.0 - on } else { on };
                let distance = |&(b, w): &(usize, f64)| {
                    let side = if (w > 0.0) == is_cap { region.upper[b] } else { region.lower[b] };
                    (w * (side - memory.prices[b])).abs()
                };
                let worth = -dual * self.scales[factor] * excess
                    / weights.iter().map(distance).sum::<f64>();
                weights
                    .iter()
                    .filter(|_| worth.is_normal())
                    .for_each(|w| blame[w.0] += worth * distance(w));
            }
        }
        blame
    }

    /// Spreads the dual of each row of unbought factors over them, in proportion to their caps.
    fn read_unbought(&self, lp: &Solved, deviations: &mut [f64]) {
        let mut written = vec![false; deviations.len()];
        lp.values(Role::Exposed).for_each(|(factor, _)| written[factor] = true);
        for (number, dual) in lp.duals(Role::Unbought) {
            let (class, caps) = (&self.prices.classes[number], &self.prices.caps);
            let unbought = || class.iter().copied().filter(|&factor| !written[factor]);
            let part = -dual * self.scales[class[0]] / unbought().map(|f| caps[f]).sum::<f64>();
            unbought().for_each(|factor| deviations[factor] = caps[factor] * part.clamp(0.0, 1.0));
        }
    }

    /// What `deviations` leave of each budget, with the least that this is worth in `region`. There is
    /// `None` if that would rest on a side which only stands in for infinity.
    fn unspent(&self, deviations: &[(usize, f64)], region: &PriceBox) -> Option<(Vec<f64>, f64)> {
        let limits = (0..region.lower.len()).map(|budget| self.prices.budgets.limit(budget));
        let (mut unspent, mut sizes): (Vec<f64>, Vec<f64>) = limits.map(|l| (l, l.abs())).unzip();
        for &(factor, deviation) in deviations {
            for &(budget, weight) in self.prices.weights(factor) {
                unspent[budget] -= weight * deviation;
                sizes[budget] += weight.abs() * deviation;
            }
        }
        let mut worth = 0.0;
        for (budget, rest) in unspent.iter_mut().enumerate() {
            let side = if *rest > 0.0 { region.lower[budget] } else { region.upper[budget] };
            if self.prices.is_open(budget, side) {
                let noise = tolerance::ROUNDING * self.prices.heaviest[budget];
                (rest.abs() <= tolerance::FEASIBILITY * sizes[budget] + noise)
                    .then(|| *rest = 0.0)?;
            }
            worth += *rest * side;
        }
        Some((unspent, worth))
    }
}
