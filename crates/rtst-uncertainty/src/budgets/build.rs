//! Bringing rows into the normal form.

use std::sync::Arc;

use rtst_core::{Invalid, Row, Sense, check, tolerance};

use super::{Budget, Budgets};

/// A budget with its items and their weights.
type Coupling = (Budget, Vec<(usize, f64)>);

impl Budgets {
    /// One budget, in which an item weighs `weight(its deviation)`.
    pub(crate) fn single(
        nominal: Vec<f64>,
        deviation: &[f64],
        budget: f64,
        weight: impl Fn(f64) -> f64,
    ) -> Result<Self, Invalid> {
        check::costs("nominal", &nominal, nominal.len())?;
        check::costs("deviation", deviation, nominal.len())?;
        check::amount("budget", budget)?;
        let terms = deviation.iter().map(|&d| weight(d)).enumerate();
        let row = Row::new(terms.filter(|(_, weight)| weight.is_finite()), Sense::AtMost, budget);
        Ok(Self::new(nominal, deviation.to_vec(), vec![row]))
    }

    /// The normal form of nominal + δ, where 0 ≤ δ ≤ `caps` meets `rows`, which are merged.
    ///
    /// A cap comes out negative if the rows on its item alone contradict each other.
    pub(crate) fn new(nominal: Vec<f64>, mut caps: Vec<f64>, rows: Vec<Row>) -> Self {
        let source_rows = rows.len();
        let mut lower = vec![0.0; nominal.len()];
        let mut couplings = separate_bounds(rows, &mut lower, &mut caps);
        for (cap, &lower) in caps.iter_mut().zip(&lower) {
            let room = *cap - lower;
            *cap = if room >= -tolerance::ROUNDING * lower { room.max(0.0) } else { room };
        }
        for (row, terms) in &mut couplings {
            let taken: f64 = terms.iter().map(|&(item, weight)| weight * lower[item]).sum();
            let is_used_up = (row.limit - taken).abs() <= tolerance::ROUNDING * taken.abs();
            row.limit = if is_used_up { 0.0 } else { row.limit - taken };
        }
        drop_idle_rows(&mut couplings, &mut caps);
        let least = nominal.iter().zip(&lower).map(|(nominal, lower)| nominal + lower).collect();
        Self::assemble(least, caps, &couplings, source_rows)
    }

    fn assemble(least: Arc<[f64]>, caps: Vec<f64>, rows: &[Coupling], source_rows: usize) -> Self {
        let mut starts = vec![0; least.len() + 1];
        for &(item, _) in rows.iter().flat_map(|(_, terms)| terms) {
            starts[item + 1] += 1;
        }
        for item in 0..least.len() {
            starts[item + 1] += starts[item];
        }
        let mut next = starts.clone();
        let mut weights = vec![(0, 0.0); starts[least.len()]];
        let mut implied = vec![f64::INFINITY; least.len()];
        for (budget, coupling @ (row, terms)) in rows.iter().enumerate() {
            let limits_each = is_packing(coupling);
            for &(item, weight) in terms {
                weights[next[item]] = (budget, weight);
                next[item] += 1;
                if limits_each {
                    implied[item] = implied[item].min(row.limit / weight);
                }
            }
        }
        drop(next);
        let caps: Arc<[f64]> = caps.into();
        let mut budgets = Self {
            base: Arc::clone(&least),
            least,
            reach: Arc::clone(&caps),
            caps,
            rows: rows.iter().map(|&(row, _)| row).collect(),
            starts,
            weights,
            source_rows,
            monotone: rows.iter().all(|row| is_packing(row) && !row.0.is_equation),
            inside: None,
        };
        for (item, &implied) in implied.iter().enumerate() {
            let cap = budgets.caps[item];
            if budgets.weights(item).is_empty() && (0.0..f64::INFINITY).contains(&cap) {
                // Nothing is saved by holding this price down, so every worst case raises it.
                put(&mut budgets.base, item, budgets.least[item] + cap);
                put(&mut budgets.caps, item, 0.0);
                put(&mut budgets.reach, item, 0.0);
            } else if implied <= cap {
                put(&mut budgets.caps, item, f64::INFINITY);
                put(&mut budgets.reach, item, implied);
            }
        }
        budgets
    }

    /// An item whose deviation no cap and no row of positive weights limits.
    pub(crate) fn unlimited_item(&self) -> Option<usize> {
        self.reach.iter().position(|reach| reach.is_infinite())
    }

    /// Records deviations that meet the rows, and a bound on the sum of all that do.
    pub(crate) fn settle(&mut self, inside: Vec<f64>, total: f64) {
        self.inside = Some(inside);
        for reach in Arc::make_mut(&mut self.reach).iter_mut().filter(|reach| reach.is_infinite()) {
            *reach = total;
        }
    }

    /// The row, as the user numbered it, that a budget came from.
    pub(crate) fn source(&self, budget: usize) -> usize {
        self.rows[budget].source
    }
}

/// Sets an entry of a shared list, which is copied only if that changes it.
fn put(list: &mut Arc<[f64]>, at: usize, value: f64) {
    if list[at] != value {
        Arc::make_mut(list)[at] = value;
    }
}

fn is_packing((row, terms): &Coupling) -> bool {
    row.limit >= 0.0 && terms.iter().all(|&(_, weight)| weight > 0.0)
}

/// Moves rows on one item into `lower` and `caps`, and turns the others to `≤` or `=`.
fn separate_bounds(rows: Vec<Row>, lower: &mut [f64], caps: &mut [f64]) -> Vec<Coupling> {
    let mut couplings = Vec::new();
    for (source, mut row) in rows.into_iter().enumerate() {
        if let [(item, weight)] = row.terms[..] {
            let (from, to) = row.range();
            let (from, to) = (from / weight, to / weight);
            lower[item] = lower[item].max(from.min(to));
            caps[item] = caps[item].min(from.max(to));
            continue;
        }
        let sign = if row.sense == Sense::AtLeast { -1.0 } else { 1.0 };
        row.terms.iter_mut().for_each(|(_, weight)| *weight *= sign);
        let is_equation = row.sense == Sense::Equal;
        couplings.push((Budget { limit: sign * row.rhs, is_equation, source, sign }, row.terms));
    }
    couplings
}

/// Turns budgets of zero into caps of zero, and drops rows that the caps alone keep.
fn drop_idle_rows(couplings: &mut Vec<Coupling>, caps: &mut [f64]) {
    for (_, terms) in couplings.iter().filter(|row| row.0.limit == 0.0 && is_packing(row)) {
        terms.iter().for_each(|&(item, _)| caps[item] = caps[item].min(0.0));
    }
    couplings.retain_mut(|(row, terms)| {
        terms.retain(|&(item, _)| caps[item] != 0.0);
        let most: f64 = terms.iter().map(|&(item, weight)| (weight * caps[item]).max(0.0)).sum();
        if row.is_equation { !terms.is_empty() || row.limit != 0.0 } else { most > row.limit }
    });
}
