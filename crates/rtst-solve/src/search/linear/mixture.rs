//! The problem's part of the LP as a mixture of solutions, for when it has no rows to be trusted.

use std::sync::{Arc, Mutex};

use rtst_core::{Weighted, cost_of};
use rtst_search::lock;

use crate::search::decisions::{Choice, bought, holds_all};
use crate::search::generated::Generated;
use crate::search::rows::Pair;
use crate::search::sheet::{Basis, Role, Sheet, Solved};
use crate::search::valuation::Valuation;

/// How many solutions a [`Pool`] holds.
const POOLED: usize = 5000;

/// How many solutions that have no weight stay in a mixture.
const SPARE: usize = 16;

/// Solutions whose mixture the shares must be.
#[derive(Clone, Default)]
pub(super) struct Mixture {
    pub(super) solutions: Generated<[usize]>,
    weights: Vec<(usize, f64)>,
}

impl Mixture {
    /// Writes the weights, and a row for each item. Every solution's items are among `pairs`.
    pub(super) fn write(&self, sheet: &mut Sheet, pairs: &[Pair]) {
        let mut holders = vec![Vec::new(); pairs.len()];
        let mut weights = Vec::new();
        for (number, solution) in self.solutions.iter() {
            let weight = sheet.column((Role::Weight, number), 0.0, (0.0, 2.0));
            weights.push((weight, 1.0));
            for item in solution {
                let at = pairs.binary_search_by_key(item, |pair| pair.item);
                at.into_iter().for_each(|at| holders[at].push((weight, -1.0)));
            }
        }
        sheet.row((Role::Mixture, 0), weights, (1.0, 1.0));
        for (pair, holders) in pairs.iter().zip(holders) {
            sheet.row((Role::Once, pair.item), pair.terms(1.0).chain(holders), (0.0, 0.0));
        }
    }

    /// Records the weights of the last LP, and drops most of the solutions that it had no use for.
    pub(super) fn read(&mut self, solved: &Solved, basis: &Basis) {
        self.weights = solved.values(Role::Weight).collect();
        self.solutions.thin(|number| basis.holds(Role::Weight, number), SPARE);
    }

    pub(super) fn weighted(&self) -> impl Iterator<Item = Weighted> {
        self.solutions.iter().filter_map(|(number, items)| {
            let at = self.weights.binary_search_by_key(&number, |&(number, _)| number).ok()?;
            Some(Weighted { weight: self.weights[at].1, items: items.to_vec() })
        })
    }
}

/// The solutions found anywhere in the search. Looking among them is quicker than solving.
#[derive(Default)]
pub(super) struct Pool(Mutex<Vec<Arc<[usize]>>>);

impl Pool {
    pub(super) fn add(&self, solution: &[usize]) -> Arc<[usize]> {
        let (mut pool, solution) = (lock(&self.0), Arc::from(solution));
        if pool.len() < POOLED && !pool.contains(&solution) {
            pool.push(Arc::clone(&solution));
        }
        solution
    }

    /// The cheapest that keeps `choices`, if it costs less than `value`.
    pub(super) fn cheapest(
        &self,
        valuation: &Valuation,
        choices: &[Choice],
        value: f64,
    ) -> Option<Arc<[usize]>> {
        let (costs, forced, pool) = (valuation.costs(choices), bought(choices), lock(&self.0));
        let cheapest = (pool.iter().filter(|solution| holds_all(solution, &forced)))
            .map(|solution| (valuation.constant + cost_of(solution, &costs), solution))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        cheapest.filter(|&(cost, _)| cost < value).map(|(_, solution)| Arc::clone(solution))
    }
}
