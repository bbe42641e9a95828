//! An input for a problem's oracle.

use super::support::Draws;
use crate::cost_of;

/// The arguments of [`Problem::cheapest`](crate::Problem::cheapest).
#[derive(Debug)]
pub(super) struct Query {
    pub(super) costs: Vec<f64>,
    pub(super) forced: Vec<usize>,
}

impl Query {
    pub(super) fn draw(draws: &mut Draws, items: usize, trial: usize, is_signed: bool) -> Self {
        let scale = [1.0, 1e-6, 1e9][trial % 3];
        let shift = if is_signed && trial % 4 >= 2 { 0.5 } else { 0.0 };
        let mut costs: Vec<f64> =
            draws.with_ties(items).iter().map(|cost| (cost - shift) * scale).collect();
        let mut forced = Vec::new();
        for (item, cost) in costs.iter_mut().enumerate().filter(|_| trial % 2 == 1) {
            match draws.unit() * items as f64 {
                lot if lot < 1.0 => forced.push(item),
                lot if lot < 2.0 => *cost = f64::INFINITY,
                _ => {}
            }
        }
        Self { costs, forced }
    }

    /// The size against which `cost` is judged: its own, unless costs of both signs may have cancelled.
    pub(super) fn size(&self, cost: f64) -> f64 {
        cost.abs() - self.costs.iter().copied().fold(0.0, f64::min)
    }

    /// What `items` cost, or infinity if they miss a forced item.
    pub(super) fn cost(&self, items: &[usize]) -> f64 {
        let holds_forced = self.forced.iter().all(|item| items.contains(item));
        if holds_forced { cost_of(items, &self.costs) } else { f64::INFINITY }
    }

    pub(super) fn least<'a>(&self, solutions: impl IntoIterator<Item = &'a Vec<usize>>) -> f64 {
        solutions.into_iter().map(|items| self.cost(items)).fold(f64::INFINITY, f64::min)
    }
}
