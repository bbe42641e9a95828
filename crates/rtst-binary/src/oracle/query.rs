//! One question to the oracle, with the best answer so far.

use rtst_core::{Row, cost_of, tolerance};

use super::step::common_step;

/// Solutions whose costs differ by less than this, against the size of their terms, count as tied.
const TIE: f64 = tolerance::EVALUATION / 10.0;

/// Where any solution under a cutoff will do, another is sought only if it could gain this much more.
const WORTH_SEEKING: f64 = 0.2;

/// The cheapest solution under some costs, or a good one under a cutoff.
pub(crate) struct Query<'a> {
    pub(super) rows: &'a [Row],
    /// The costs, with nothing for the fixed items. All values of a query are sums of these.
    pub(super) costs: Vec<f64>,
    /// The items that are forced or barred.
    pub(super) fixed: Vec<Option<bool>>,
    given_costs: &'a [f64],
    given_cutoff: Option<f64>,
    forced_count: usize,
    cutoff: f64,
    /// The value of `best`, or else the cutoff, and the size of its terms.
    value: f64,
    size: f64,
    least_cost: f64,
    /// How much more than the cheapest solution the answer may cost.
    slack: f64,
    step: Option<f64>,
    pub(crate) best: Option<Vec<usize>>,
    /// About how many nanoseconds it has taken so far.
    pub(super) work: u64,
}

impl<'a> Query<'a> {
    pub(crate) fn new(
        rows: &'a [Row],
        given_costs: &'a [f64],
        forced: &[usize],
        given_cutoff: Option<f64>,
    ) -> Self {
        let mut fixed: Vec<_> =
            given_costs.iter().map(|&cost| (cost == f64::INFINITY).then_some(false)).collect();
        let (mut forced_count, mut cutoff) = (0, given_cutoff.unwrap_or(f64::INFINITY));
        for &item in forced {
            if fixed[item].replace(true) != Some(true) {
                forced_count += 1;
                cutoff -= given_cutoff.map_or(0.0, |_| given_costs[item]);
            }
        }
        let free = |(&cost, fixed): (&f64, &Option<bool>)| if fixed.is_none() { cost } else { 0.0 };
        let costs: Vec<f64> = given_costs.iter().zip(&fixed).map(free).collect();
        let sizes = costs.iter().map(|cost| cost.abs()).filter(|&size| size > 0.0);
        Self {
            least_cost: sizes.reduce(|a, b| if a < b { a } else { b }).unwrap_or(0.0),
            step: common_step(costs.iter().copied()),
            value: cutoff,
            size: cutoff.abs(),
            slack: 0.0,
            best: None,
            work: 200 * given_costs.len() as u64,
            rows,
            costs,
            fixed,
            given_costs,
            given_cutoff,
            forced_count,
            cutoff,
        }
    }

    /// The same query, whose answer may cost up to `slack` more than the cheapest.
    pub(crate) fn within(self, slack: f64) -> Self {
        Self { slack, ..self }
    }

    /// Whether there is an answer that the caller would accept with no proof.
    pub(super) fn is_answered(&self) -> bool {
        self.given_cutoff.is_some() && self.best.is_some()
    }

    /// Whether the caller would accept a solution of this `value` with no proof, and it is no mere tie.
    pub(super) fn would_accept(&self, value: f64) -> bool {
        self.given_cutoff.is_some() && value < self.cutoff - TIE * self.cutoff.abs().min(f64::MAX)
    }

    /// The least size of a cost that is not zero.
    pub(super) fn least_cost(&self) -> f64 {
        self.least_cost
    }

    /// The size of the values that the search must tell apart. It is infinite until there is one to beat.
    pub(super) fn size(&self) -> f64 {
        self.size.max(self.least_cost)
    }

    /// The error that a proof may have.
    pub(super) fn tolerance(&self) -> f64 {
        TIE * self.size()
    }

    /// The bound from which a part of the search is of no interest.
    pub(super) fn threshold(&self) -> f64 {
        self.threshold_at(self.value, self.tolerance())
    }

    /// The same, once a solution of this `value` is known, or none if that is infinite.
    pub(super) fn threshold_at(&self, value: f64, tolerance: f64) -> f64 {
        let value = value.min(self.value);
        if value.is_infinite() {
            return value;
        }
        let gain = if self.cutoff.is_finite() { self.cutoff - value } else { 0.0 };
        let threshold = value - tolerance.max(WORTH_SEEKING * gain).max(self.slack);
        // With whole costs, a better solution is better by a step. The fraction covers the step's error.
        let whole = |step: f64| ((threshold / step).ceil() - 1.0 + 1e-4) * step;
        self.step.map_or(threshold, |step| threshold.min(whole(step)))
    }

    /// Keeps `items`, which ascend and respect the fixed items, if they are a better solution. If they
    /// would be better but break a row, that row is the error.
    pub(super) fn offer(&mut self, items: Vec<usize>) -> Result<(), &'a Row> {
        if self.improves(&items) {
            let mut point = vec![0.0; self.costs.len()];
            items.iter().for_each(|&item| point[item] = 1.0);
            self.rows.iter().find(|row| !row.holds(|item| point[item])).map_or(Ok(()), Err)?;
            self.accept(items);
        }
        Ok(())
    }

    /// Keeps the `solution` of an earlier query, if it suits this one and is better.
    pub(super) fn recall(&mut self, solution: &[usize]) {
        let count =
            |value| solution.iter().filter(|&&item| self.fixed[item] == Some(value)).count();
        if self.improves(solution) && count(false) == 0 && count(true) == self.forced_count {
            self.accept(solution.to_vec());
        }
    }

    fn improves(&self, items: &[usize]) -> bool {
        match (&self.best, self.given_cutoff) {
            (None, Some(cutoff)) => cost_of(items, self.given_costs) < cutoff,
            _ => cost_of(items, &self.costs) < self.value,
        }
    }

    fn accept(&mut self, items: Vec<usize>) {
        self.value = cost_of(&items, &self.costs);
        self.size = items.iter().map(|&item| self.costs[item].abs()).sum();
        self.best = Some(items);
    }
}
