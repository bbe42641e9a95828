//! The adversary who spends the budgets, and the dual that limits him.

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Scenario, Worst, dot, tolerance};

use super::Budgets;

/// The adversary's LP. Each deviation is measured in a unit of its own, and each row against its
/// largest term, so that costs of any size suit a solver.
pub(crate) struct Spending {
    pub(crate) model: Model,
    pub(crate) vars: Vec<(usize, Var, f64)>,
    row_units: Vec<f64>,
}

impl Spending {
    /// The deviations that the solver's `values` stand for.
    pub(crate) fn deviations(&self, values: &[f64], items: usize) -> Vec<f64> {
        let mut deviations = vec![0.0; items];
        for &(item, var, unit) in &self.vars {
            deviations[item] = values[var.index()].max(0.0) * unit;
        }
        deviations
    }
}

impl Budgets {
    /// The scenario base + `deviations`, with rounding errors that lead out of the set removed.
    pub fn scenario(&self, mut deviations: Vec<f64>) -> Scenario {
        for (deviation, &reach) in deviations.iter_mut().zip(self.reach()) {
            *deviation = deviation.clamp(0.0, reach);
        }
        let spent = self.spent(deviations.iter().copied());
        let part = |(budget, spent)| if self.monotone { self.limit(budget) / spent } else { 1.0 };
        let parts: Vec<f64> = spent.into_iter().enumerate().map(part).collect();
        let affordable = |&(budget, _): &(usize, f64)| parts[budget];
        for (item, deviation) in deviations.iter_mut().enumerate() {
            let part = self.weights(item).iter().map(affordable).fold(1.0, f64::min);
            *deviation = self.base[item] + part * *deviation;
        }
        Scenario::new(deviations, Vec::new())
    }

    pub(crate) fn worst(&self, shares: &[f64], context: &Context) -> Result<Worst, Halt> {
        let (deviations, prices) = if self.rows.is_empty() || shares.iter().all(|&y| y == 0.0) {
            (self.inside.clone().unwrap_or_else(|| vec![0.0; shares.len()]), Vec::new())
        } else if self.monotone && self.count() == 1 {
            self.spend_greedily(shares)
        } else {
            self.spend_by_lp(shares, context)?
        };
        let mut scenario = self.scenario(deviations);
        for item in (0..shares.len()).filter(|&item| shares[item] < 0.0) {
            scenario.costs[item] -= self.base[item] - self.least[item];
        }
        Ok(Worst::new(scenario, self.source_prices(&prices)))
    }

    /// One budget is a fractional knapsack, whose price is the worth of the item that exhausts it.
    fn spend_greedily(&self, shares: &[f64]) -> (Vec<f64>, Vec<f64>) {
        let mut order: Vec<(f64, usize, f64)> = (0..shares.len())
            .filter(|&item| shares[item] > 0.0)
            .filter_map(|item| self.weights(item).first().map(|w| (shares[item] / w.1, item, w.1)))
            .collect();
        order.sort_unstable_by(|a, b| b.0.total_cmp(&a.0));
        let mut deviations = vec![0.0; shares.len()];
        let mut left = self.limit(0);
        for (worth, item, weight) in order {
            deviations[item] = self.caps[item].min(left / weight);
            left -= weight * self.caps[item];
            if left <= 0.0 {
                return (deviations, vec![worth]);
            }
        }
        (deviations, vec![0.0])
    }

    fn spend_by_lp(&self, shares: &[f64], context: &Context) -> Result<(Vec<f64>, Vec<f64>), Halt> {
        let mut lp = self.spending(|item| !self.monotone || shares[item] > 0.0);
        let gains = lp.vars.iter().map(|&(item, _, unit)| shares[item].abs() * unit);
        let most = gains.fold(f64::MIN_POSITIVE, f64::max);
        for &(item, var, unit) in &lp.vars {
            lp.model.column_mut(var).cost = -shares[item] * unit / most;
        }
        let answer = context.solve_fully(&lp.model)?;
        let values = answer.values.ok_or_else(|| Halt::numerical("the adversary's LP failed"))?;
        let prices = answer.duals.iter().zip(&lp.row_units).map(|(dual, unit)| -dual * most / unit);
        Ok((lp.deviations(&values, shares.len()), prices.collect()))
    }

    /// The rows over the deviations of the `wanted` items, with no objective.
    pub(crate) fn spending(&self, wanted: impl Fn(usize) -> bool) -> Spending {
        let typical = |item: usize| {
            let by_row = self.weights(item).iter().map(|&(b, w)| (self.limit(b) / w).abs());
            // A limit that is zero but for rounding says nothing of a deviation's size.
            let reach = self.reach[item];
            let noise = if reach.is_finite() { tolerance::ROUNDING * reach } else { 0.0 };
            let known = by_row.chain([reach]).filter(|v| v.is_normal() && *v > noise);
            known.reduce(f64::min).unwrap_or(1.0)
        };
        let mut model = Model::new();
        let mut terms = vec![Vec::new(); self.count()];
        let mut vars = Vec::new();
        for item in (0..self.base.len()).filter(|&i| !self.weights(i).is_empty() && wanted(i)) {
            let unit = typical(item);
            let var = model.continuous(0.0, 0.0, self.caps[item] / unit);
            vars.push((item, var, unit));
            self.weights(item).iter().for_each(|&(b, weight)| terms[b].push((var, weight * unit)));
        }
        let mut row_units = Vec::new();
        for (row, terms) in self.rows.iter().zip(terms) {
            let sizes = terms.iter().map(|(_, a)| a.abs()).chain([row.limit.abs()]);
            let unit = sizes.fold(f64::MIN_POSITIVE, f64::max);
            let lower = if row.is_equation { row.limit / unit } else { f64::NEG_INFINITY };
            model.constrain(terms.iter().map(|&(var, a)| (var, a / unit)), lower, row.limit / unit);
            row_units.push(unit);
        }
        Spending { model, vars, row_units }
    }

    pub(crate) fn ceiling(&self, shares: &[f64], stated: &[f64]) -> f64 {
        let price_of = |row: &super::Budget| {
            let price = stated.get(row.source).filter(|p| p.is_finite()).unwrap_or(&0.0) * row.sign;
            if row.is_equation { price } else { price.max(0.0) }
        };
        let prices: Vec<f64> = self.rows.iter().map(price_of).collect();
        let mut paid: f64 = self.rows.iter().zip(&prices).map(|(row, u)| row.limit * u).sum();
        if !self.monotone {
            // Terms of both signs cancel, so allow for what rounding can hide in them.
            let sizes = self.rows.iter().zip(&prices).map(|(row, u)| (row.limit * u).abs());
            paid += f64::EPSILON * sizes.sum::<f64>();
        }
        let uncovered = shares.iter().enumerate().map(|(item, &share)| {
            let excess = share - self.cover(item, &prices);
            let lowered = (self.least[item] - self.base[item]) * share.min(0.0);
            if excess <= 0.0 { lowered } else { self.reach[item] * excess }
        });
        let ceiling = dot(&self.base, shares) + paid + uncovered.sum::<f64>();
        if ceiling.is_finite() { ceiling } else { f64::INFINITY }
    }

    pub(crate) fn admits(&self, costs: &[f64]) -> Result<(), String> {
        let shrunk = |item: usize| costs[item] * (1.0 - tolerance::MEMBERSHIP);
        for (item, &cost) in costs.iter().enumerate() {
            let (least, most) = (self.least[item], self.base[item] + self.reach[item]);
            if cost < least * (1.0 - tolerance::MEMBERSHIP) || shrunk(item) > most {
                return Err(format!("item {item} costs {cost}, outside {least} to {most}"));
            }
        }
        // A row is broken if it fails however each cost is moved within its tolerance.
        let (mut low, mut high) = (vec![0.0; self.count()], vec![0.0; self.count()]);
        for (item, &cost) in costs.iter().enumerate() {
            let slack = if self.monotone { 0.0 } else { tolerance::FEASIBILITY * self.reach[item] };
            let less = (shrunk(item) - self.base[item] - slack).max(0.0);
            let more = cost * (1.0 + tolerance::MEMBERSHIP) - self.base[item] + slack;
            for &(budget, weight) in self.weights(item) {
                low[budget] += (weight * less).min(weight * more);
                high[budget] += (weight * less).max(weight * more);
            }
        }
        let is_broken = |&(budget, row): &(usize, &super::Budget)| {
            low[budget] > row.limit || (row.is_equation && high[budget] < row.limit)
        };
        match self.rows.iter().enumerate().find(is_broken) {
            Some((_, row)) => Err(format!("the deviations break budget {}", row.source)),
            None => Ok(()),
        }
    }

    /// Nothing cancels in monotone budgets.
    pub(crate) fn negligible(&self) -> f64 {
        if self.monotone {
            return 0.0;
        }
        let allowed = self.weights.iter().map(|&(budget, weight)| self.limit(budget) / weight);
        tolerance::negligible(self.base.iter().chain(self.reach()).copied().chain(allowed))
    }

    /// The dual rows of the paper's model (9).
    pub(crate) fn describe(&self, model: &mut Model, shares: &[Var], unit: f64) {
        let mut heaviest = vec![f64::MIN_POSITIVE; self.count()];
        let mut lightest = vec![f64::MAX; self.count()];
        for &(budget, weight) in &self.weights {
            heaviest[budget] = heaviest[budget].max(weight.abs());
            lightest[budget] = lightest[budget].min(weight.abs());
        }
        let prices: Vec<(Var, f64)> = (self.rows.iter().enumerate())
            .map(|(budget, row)| {
                let weight = heaviest[budget].sqrt() * lightest[budget].sqrt();
                let lower = if row.is_equation { f64::NEG_INFINITY } else { 0.0 };
                (model.continuous(row.limit / weight / unit, lower, f64::INFINITY), weight)
            })
            .collect();
        for (item, &share) in shares.iter().enumerate() {
            model.column_mut(share).cost += self.base[item] / unit;
            if self.weights(item).is_empty() {
                let range = self.base[item] - self.least[item];
                if range > 0.0 && model.columns()[share.index()].lower < 0.0 {
                    let short = model.continuous(range / unit, 0.0, f64::INFINITY);
                    model.constrain([(short, 1.0), (share, 1.0)], 0.0, f64::INFINITY);
                }
                continue;
            }
            let cover = self.weights(item).iter().map(|&(b, w)| (prices[b].0, w / prices[b].1));
            let cap = self.caps[item] / unit;
            let excess = cap.is_finite().then(|| (model.continuous(cap, 0.0, f64::INFINITY), 1.0));
            model.constrain(cover.chain(excess).chain([(share, -1.0)]), 0.0, f64::INFINITY);
        }
    }
}
