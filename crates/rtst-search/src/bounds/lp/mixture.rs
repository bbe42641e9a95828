//! The problem's part of the LP as a mixture of solutions, for when it has no rows to be trusted.
//!
//! This is the Dantzig–Wolfe master of Arslan and Detienne ("Decomposition-based approaches for a class of
//! two-stage robust binary optimization problems", 2022). An item that has only one stage is the sum of the
//! weights of the solutions that hold it, and needs no row.

use std::sync::{Arc, Mutex};

use rtst_core::{Weighted, cost_of, tolerance};
use rustc_hash::FxHashSet;

use crate::choice::{Choice, bought};
use crate::decisions::holds_all;
use crate::lp::builder::Builder;
use crate::lp::generated::Generated;
use crate::lp::names::{Basis, Role, Term};
use crate::lp::rows::Pair;
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::sync::lock;

/// How many solutions a [`Pool`] holds.
const POOLED: usize = 1000;

/// How many solutions that have no weight stay in a mixture.
const SPARE: usize = 16;

/// Solutions whose mixture the shares must be.
#[derive(Clone, Default)]
pub(super) struct Mixture {
    pub(super) solutions: Generated<[usize]>,
    weights: Vec<(usize, f64)>,
    /// The LP's value when it last dropped solutions between two rounds.
    thinned_at: Option<f64>,
}

impl Mixture {
    /// Writes the weights and the items' shares, where `base` is an item's cost later.
    pub(super) fn write(
        &self,
        lp: &mut Builder,
        (presolved, choices): (&Presolved, &[Choice]),
        base: impl Fn(usize) -> f64,
    ) -> Vec<Pair> {
        let (mut holders, mut weights) = (vec![Vec::new(); presolved.len()], Vec::new());
        for (number, solution) in self.solutions.iter() {
            let weight = lp.column((Role::Weight, number), 0.0, (0.0, 2.0));
            weights.push((weight, 1.0));
            if let Term::Column(column) = weight {
                solution.iter().for_each(|&item| holders[item].push(column));
            }
        }
        lp.row((Role::Mixture, 0), weights, (1.0, 1.0));
        let pair = |(item, holders): (usize, Vec<u32>)| {
            let (now, later) = ((Role::Now, item), (Role::Later, item));
            let (quote, base) =
                (presolved.quotes[item] / presolved.unit, base(item) / presolved.unit);
            let (now, later) = match (choices[item], presolved.can_wait(item)) {
                (Choice::Now, _) => (Some(lp.one(now, quote)), None),
                (Choice::NotNow, _) => (None, Some(lp.sum(later, base, holders))),
                (Choice::Free, false) => (Some(lp.sum(now, quote, holders)), None),
                (Choice::Free, true) => {
                    let both = [(now, quote), (later, base)]
                        .map(|(name, cost)| lp.column(name, cost, (0.0, 1.0)));
                    let held = holders.into_iter().map(|column| (Term::Column(column), -1.0));
                    lp.row(
                        (Role::Once, item),
                        held.chain(both.map(|term| (term, 1.0))),
                        (0.0, 0.0),
                    );
                    (Some(both[0]), Some(both[1]))
                }
            };
            Pair { item, now, later }
        };
        holders
            .into_iter()
            .enumerate()
            .filter(|(_, holders)| !holders.is_empty())
            .map(pair)
            .collect()
    }

    /// Records the weights of the last LP, and drops most of the solutions that it had no use for.
    pub(super) fn read(&mut self, lp: &Solved, basis: &Basis) {
        self.thinned_at = None;
        self.weights = lp.values(Role::Weight).filter(|&(_, weight)| weight > 0.0).collect();
        self.solutions.thin(|number| basis.holds((Role::Weight, number)), SPARE);
    }

    /// Drops idle solutions where there are many. The LP's `value` must have fallen since the last time, so
    /// that the same ones cannot come and go for ever.
    pub(super) fn thin_if_crowded(&mut self, basis: &Basis, value: f64) {
        let is_used = |number| basis.holds((Role::Weight, number));
        let idle = self.solutions.iter().filter(|&(number, _)| !is_used(number)).count();
        if idle > 3 * SPARE
            && self.thinned_at.is_none_or(|last| value < last - tolerance::ROUNDING * last.abs())
        {
            self.solutions.thin(is_used, 2 * SPARE);
            self.thinned_at = Some(value);
        }
    }

    pub(super) fn weighted(&self) -> impl Iterator<Item = Weighted> {
        self.weights.iter().filter_map(|&(number, weight)| {
            Some(Weighted { weight, items: self.solutions.get(number)?.to_vec() })
        })
    }
}

/// The latest solutions found anywhere in the search. Looking among them is quicker than a hard solve.
#[derive(Default)]
pub(super) struct Pool(Mutex<Pooled>);

#[derive(Default)]
struct Pooled {
    latest: std::collections::VecDeque<Arc<[usize]>>,
    known: FxHashSet<Arc<[usize]>>,
}

impl Pool {
    pub(super) fn add(&self, solution: &[usize]) -> Arc<[usize]> {
        let (mut pool, solution) = (lock(&self.0), Arc::from(solution));
        if pool.known.insert(Arc::clone(&solution)) {
            pool.latest.push_back(Arc::clone(&solution));
        }
        if pool.latest.len() > POOLED {
            pool.latest.pop_front().map(|oldest| pool.known.remove(&oldest));
        }
        solution
    }

    /// The cheapest few that keep `choices` and cost less than `value`. `costs` bar what `choices` do.
    pub(super) fn cheapest(
        &self,
        costs: &[f64],
        choices: &[Choice],
        value: f64,
    ) -> Vec<Arc<[usize]>> {
        let (forced, pool) = (bought(choices), lock(&self.0));
        let mut cheaper: Vec<_> =
            (pool.latest.iter().filter(|solution| holds_all(solution, &forced)))
                .map(|solution| (cost_of(solution, costs), solution))
                .filter(|&(cost, _)| cost < value)
                .collect();
        cheaper.sort_by(|a, b| a.0.total_cmp(&b.0));
        cheaper.into_iter().take(4).map(|(_, solution)| Arc::clone(solution)).collect()
    }
}
