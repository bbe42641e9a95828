//! The dual rows of budgets (Goerigk, Kasperski and Zieliński, model (9)), tightened by a box of prices.
//!
//! At prices u, the amount `cover(u)` of a factor is paid for by the budgets, and the rest of what is
//! bought later is *exposed* to its cap. The paper's relaxation is weak because it buys part of an item now
//! and hides the remainder under the cover. Let s be one of the factor's
//! [switches](crate::presolve::switches), and let the cover lie between L and H on the box. Then
//!
//! ```text
//! amount − exposed ≤ cover(u) − L⁺ s          amount − exposed ≤ H⁺ (1 − s)
//! ```
//!
//! hold for every plan. They are McCormick's envelope of the product cover(u) × (1 − s), and remove that
//! effect as the box shrinks. The second, the *cap*, binds only where s is fractional, and is added then.
//!
//! Where weights have both signs, a cover can be negative, and then even a factor that nothing buys is
//! exposed. Those with the same weights share one row.

mod duals;
mod prices;

use rtst_core::{Halt, Scenario, Stop, tolerance};
use rtst_uncertainty::Budgets;

use self::prices::Prices;
use super::adversary::{Adversary, Point, Reading, amounts, exposed};
use crate::bounds::bound::Share;
use crate::bounds::start::Warm;
use crate::lp::builder::Builder;
use crate::lp::names::{Basis, Name, Role, Term};
use crate::lp::rows::Pair;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::presolve::switches::{MOST_SWITCHES, Switches};
use crate::region::PriceBox;

pub(crate) struct Budgeted<'a> {
    presolved: &'a Presolved<'a>,
    prices: Prices<'a>,
    switches: Switches,
    /// Each item's cost before any factor rises.
    base: Vec<f64>,
    /// What each factor's rows are multiplied by, so that their numbers are near 1.
    scales: Vec<f64>,
    /// The boxes of a search and of an evaluation.
    regions: [PriceBox; 2],
}

#[derive(Clone, Default)]
pub(crate) struct Spending {
    /// The rows beyond each factor's first that are in the LP, ascending. A row's number stands for a factor
    /// and one of its switches.
    added: Vec<Name>,
    /// The deviations and prices of the last LP.
    deviations: Vec<(usize, f64)>,
    prices: Vec<f64>,
}

impl Warm for Spending {
    fn bytes(&self) -> usize {
        size_of_val(&self.deviations[..]) + size_of_val(&self.added[..])
    }

    fn park(&mut self) {
        self.deviations = Vec::new();
    }
}

impl<'a> Budgeted<'a> {
    pub(crate) fn new(presolved: &'a Presolved<'a>, budgets: &'a Budgets) -> Result<Self, Stop> {
        let (prices, switches) = (Prices::new(presolved, budgets), Switches::new(presolved));
        let scale = |(factor, &most): (usize, &f64)| match prices.spans.get(factor) {
            Some(span) => span / presolved.unit,
            None => 1.0 / if most > 0.0 { most } else { 1.0 },
        };
        let scales = switches.most.iter().enumerate().map(scale).collect();
        let is_search = presolved.choices.contains(&crate::choice::Choice::Free);
        let regions =
            [prices.region(&switches.most, !is_search)?, prices.region(&switches.most, true)?];
        Ok(Self {
            presolved,
            base: presolved.costs(&prices.base),
            prices,
            switches,
            scales,
            regions,
        })
    }

    /// The price that a value of 1 in the budget's column stands for.
    fn price_unit(&self, budget: usize, region: &PriceBox) -> f64 {
        self.prices
            .units
            .get(budget)
            .copied()
            .unwrap_or(region.upper[budget].max(f64::MIN_POSITIVE))
    }

    /// The factor and the switch of a row's `number`.
    fn row_of(&self, number: usize) -> (usize, Option<usize>) {
        let factor = number / MOST_SWITCHES;
        (factor, self.switches.of_factor[factor][number % MOST_SWITCHES])
    }

    /// What a row of `factor` multiplies its switch by: L⁺ in a cover, and H⁺ in a cap.
    fn slope(&self, role: Role, factor: usize, region: &PriceBox) -> f64 {
        let (least, most) = self.prices.covers(factor, region);
        if role == Role::Cover { least.max(0.0) } else { most.max(0.0) }
    }

    /// Minus the cover of `factor` times `scale`, over the columns of the prices.
    fn uncovered(
        &self,
        (factor, scale): (usize, f64),
        prices: &[(Term, f64)],
    ) -> impl Iterator<Item = (Term, f64)> {
        self.prices
            .weights(factor)
            .iter()
            .map(move |&(b, w)| (prices[b].0, -w * prices[b].1 * scale))
    }

    /// An amount that the exposed part of `factor` stays below.
    fn most_exposed(&self, factor: usize, region: &PriceBox) -> f64 {
        let least =
            |&(b, w): &(usize, f64)| (w * region.lower[b]).min(w * region.upper[b]).min(0.0);
        2.0 * (self.switches.most[factor]
            - self.prices.weights(factor).iter().map(least).sum::<f64>())
    }

    /// Writes a row for each class of the factors that are not `written` and whose cover can be negative.
    fn write_unbought(
        &self,
        lp: &mut Builder,
        written: &[bool],
        region: &PriceBox,
        prices: &[(Term, f64)],
    ) {
        for (number, class) in self.prices.classes.iter().enumerate() {
            let caps: f64 =
                class.iter().filter(|&&f| !written[f]).map(|&f| self.prices.caps[f]).sum();
            let (first, scale) = (class[0], self.scales[class[0]]);
            if caps > 0.0 && self.prices.covers(first, region).0 < 0.0 {
                let range = (0.0, scale * self.most_exposed(first, region));
                let idle =
                    lp.column((Role::Idle, number), caps / scale / self.presolved.unit, range);
                let terms = self.uncovered((first, scale), prices).chain([(idle, -1.0)]);
                lp.row((Role::Unbought, number), terms, (f64::NEG_INFINITY, 0.0));
            }
        }
    }
}

impl Adversary for Budgeted<'_> {
    type Memory = Spending;

    const IS_LINEAR: bool = false;

    fn cold(&self) -> Spending {
        Spending::default()
    }

    fn guess(&self) -> &[f64] {
        &self.base
    }

    fn region(&self, is_evaluation: bool) -> PriceBox {
        self.regions[usize::from(is_evaluation)].clone()
    }

    fn base(&self, item: usize) -> f64 {
        self.presolved.tamed(self.base[item])
    }

    fn write(&self, lp: &mut Builder, pairs: &[Pair], region: &PriceBox, memory: &Spending) {
        let (presolved, unit) = (self.presolved, self.presolved.unit);
        let price = |budget: usize| {
            let size = self.price_unit(budget, region);
            let range = (region.lower[budget] / size, region.upper[budget] / size);
            (
                lp.column(
                    (Role::Price, budget),
                    self.prices.budgets.limit(budget) * size / unit,
                    range,
                ),
                size,
            )
        };
        let prices: Vec<(Term, f64)> = (0..region.lower.len()).map(price).collect();
        let (mut now, mut written) = (vec![None; presolved.len()], vec![false; self.scales.len()]);
        pairs.iter().for_each(|pair| now[pair.item] = pair.now);
        for same in exposed(presolved, pairs).chunk_by(|a, b| a.0 == b.0) {
            let factor = same[0].0;
            let (scale, cap, most) =
                (self.scales[factor], self.prices.caps[factor], self.switches.most[factor]);
            if cap == 0.0 || self.prices.covers(factor, region).0 >= most {
                continue;
            }
            written[factor] = true;
            let range = (0.0, scale * self.most_exposed(factor, region));
            let exposed = lp.column((Role::Exposed, factor), cap / scale / unit, range);
            let numbers = factor * MOST_SWITCHES..(factor + 1) * MOST_SWITCHES;
            for name in
                numbers.clone().flat_map(|number| [(Role::Cover, number), (Role::Cap, number)])
            {
                let is_first = name == (Role::Cover, numbers.start);
                if !is_first && memory.added.binary_search(&name).is_err() {
                    continue;
                }
                let (slope, is_cap) =
                    (scale * self.slope(name.0, factor, region), name.0 == Role::Cap);
                let switch = self.row_of(name.1).1.filter(|_| slope > 0.0);
                let (constant, sign, items) =
                    switch.map_or((0.0, 0.0, &[][..]), |s| self.switches.all[s].as_sum());
                let terms = (same.iter().map(|&(_, later, weight)| (later, weight * scale)))
                    .chain([(exposed, -1.0)])
                    .chain(items.iter().filter_map(|&item| Some((now[item]?, sign * slope))))
                    .chain(self.uncovered((factor, scale), &prices).filter(|_| !is_cap));
                if slope.is_finite() {
                    lp.row(
                        name,
                        terms,
                        (f64::NEG_INFINITY, slope * (f64::from(is_cap) - constant)),
                    );
                }
            }
        }
        self.write_unbought(lp, &written, region, &prices);
    }

    fn object(
        &self,
        Point { lp, shares, region }: Point,
        _: f64,
        memory: &mut Spending,
    ) -> Result<bool, Halt> {
        let (mut now, amounts) = (vec![0.0; self.presolved.len()], amounts(self.presolved, shares));
        shares.iter().for_each(|share| now[share.item] = share.now);
        let prices: Vec<f64> =
            lp.values(Role::Price).map(|(b, part)| part * self.price_unit(b, region)).collect();
        let (mut wanted, mut is_violated) = (Vec::new(), false);
        for (factor, exposed) in lp.values(Role::Exposed) {
            let covered = amounts[factor] - exposed / self.scales[factor];
            let noise = tolerance::VALUE * self.switches.most[factor];
            if covered <= noise {
                continue;
            }
            let (least, most) = self.prices.covers(factor, region);
            let cover: f64 = self.prices.weights(factor).iter().map(|&(b, w)| w * prices[b]).sum();
            for (slot, switch) in self.switches.of_factor[factor].into_iter().flatten().enumerate()
            {
                let on = self.switches.all[switch].at(&now);
                let rooms = [
                    (Role::Cover, cover - least.max(0.0) * on),
                    (Role::Cap, most.max(0.0) * (1.0 - on)),
                ];
                for (role, room) in rooms.into_iter().skip(usize::from(slot == 0)) {
                    let name = (role, factor * MOST_SWITCHES + slot);
                    if covered > room + noise && memory.added.binary_search(&name).is_err() {
                        wanted.push(name);
                        is_violated = true;
                    }
                }
            }
        }
        if is_violated {
            memory.added.extend(wanted);
            memory.added.sort_unstable();
        }
        Ok(is_violated)
    }

    fn read(&self, lp: &Solved, region: &PriceBox, memory: &mut Spending) -> Option<Reading> {
        self.reading(lp, region, memory)
    }

    fn waiting(&self, _: &[f64], memory: &Spending) -> Vec<f64> {
        let cost = |item: usize| {
            let exposed = self.presolved.exposure.of(item).iter().map(|&(factor, weight)| {
                let cover: f64 =
                    self.prices.weights(factor).iter().map(|&(b, w)| w * memory.prices[b]).sum();
                self.prices.caps[factor] * (weight - cover).max(0.0)
            });
            if self.presolved.can_wait(item) {
                self.base[item] + exposed.sum::<f64>()
            } else {
                f64::INFINITY
            }
        };
        (0..self.base.len()).map(cost).collect()
    }

    /// A row that binds at a fractional switch lets the point hide more than cover(u) × (1 − s). Its dual
    /// prices that excess, which is shared among the prices by how far each leaves the row's slope off.
    fn blame(&self, point: Point, memory: &Spending) -> Vec<f64> {
        self.blame_on_prices(point, memory)
    }

    fn holds(&self, basis: &Basis, item: usize) -> bool {
        // A deviation that the LP's rows are not behind would vanish with the column.
        self.presolved.exposure.of(item).iter().any(|&(factor, _)| {
            let rows = (0..MOST_SWITCHES).map(|slot| factor * MOST_SWITCHES + slot);
            let mut rows = rows.flat_map(|number| [(Role::Cover, number), (Role::Cap, number)]);
            basis.holds((Role::Exposed, factor)) || rows.any(|name| basis.holds(name))
        })
    }

    fn thin(&self, basis: &Basis, memory: &mut Spending) {
        memory.added.retain(|&name| basis.holds(name));
    }

    fn proof(&self, _: &[Share], memory: &Spending) -> Result<(Scenario, Vec<f64>), Halt> {
        let (presolved, budgets) = (self.presolved, self.prices.budgets);
        let deviations = presolved.scatter(memory.deviations.iter().copied());
        let mut point = budgets.scenario(deviations.clone());
        for (at, &factor) in presolved.factors.iter().enumerate() {
            if budgets.weights(factor).is_empty() {
                point.costs[factor] = self.prices.base[at] + deviations[factor];
            }
        }
        Ok((presolved.scenario(point), budgets.source_prices(&memory.prices)))
    }
}
