//! Finding the solutions that a mixture lacks.
//!
//! The duals of a master with few columns swing widely, so plain column generation crawls. Once it has taken
//! a few rounds, the oracle is asked at a point between those duals and the best so far (Wentges, "Weighted
//! Dantzig–Wolfe decomposition for linear mixed-integer programming", 1997). Any such point is a valuation.

use rtst_core::{Halt, cost_of};

use super::mixture::{Mixture, Pool};
use crate::bounds::valuation::{Valuation, count_solve};
use crate::choice::{Choice, bought};
use crate::presolve::Presolved;

/// The weight of the best duals so far.
const SMOOTHING: f64 = 0.8;

/// What a round of the master takes for each item of each of its solutions.
const WORK_OF_AN_ENTRY: u64 = 150;

/// Any cheaper solution will do for this many rounds, and for as long as the oracle takes more work than the
/// master. That spares a hard problem its proofs.
const QUICK_ROUNDS: usize = 3;

/// The column generation of one node.
pub(super) struct Generation<'a> {
    presolved: &'a Presolved<'a>,
    pool: &'a Pool,
    choices: &'a [Choice],
    /// A proof states the master's own scenario. Where its duals are not unique, that one may be far from
    /// the worst although a smoothed one is, so only its own bound may end the rounds.
    is_for_proof: bool,
    rounds: usize,
    /// Whether the pool has had nothing to give. After that it seldom has.
    is_drained: bool,
    best: Option<Linear>,
}

/// A valuation with each item in its cheaper stage, and the bound that it gives if that is known.
#[derive(Clone)]
struct Linear {
    costs: Vec<f64>,
    constant: f64,
    bound: f64,
}

impl Linear {
    fn of(&self, solution: &[usize]) -> f64 {
        self.constant + cost_of(solution, &self.costs)
    }
}

impl<'a> Generation<'a> {
    pub(super) fn new(
        presolved: &'a Presolved<'a>,
        pool: &'a Pool,
        choices: &'a [Choice],
        is_for_proof: bool,
    ) -> Self {
        Self { presolved, pool, choices, is_for_proof, rounds: 0, is_drained: false, best: None }
    }

    /// Adds solutions that `valuation` puts below `value`, which lies `slack` or more below the master's. It
    /// returns whether any is new, and a bound if `valuation` is one of the node's. With `wants_bound`, there
    /// is such a bound every few rounds.
    pub(super) fn extend(
        &mut self,
        mixture: &mut Mixture,
        mut valuation: Valuation,
        (value, slack): (f64, f64),
        wants_bound: bool,
    ) -> Result<(bool, f64), Halt> {
        let (presolved, forced) = (self.presolved, bought(self.choices));
        valuation.suit(presolved, self.choices);
        let own = Linear {
            costs: valuation.costs(self.choices),
            constant: valuation.sure_constant(),
            bound: f64::NEG_INFINITY,
        };
        if !self.is_drained {
            if mixture.solutions.add_all(self.pool.cheapest(
                &own.costs,
                self.choices,
                value - own.constant,
            )) {
                return Ok((true, f64::NEG_INFINITY));
            }
            self.is_drained = value.is_finite();
        }
        let (problem, context, pool) = (presolved.problem(), presolved.job.context, self.pool);
        let meter = presolved.job.meter;
        let master_work = WORK_OF_AN_ENTRY
            * mixture.solutions.iter().map(|(_, items)| items.len() as u64).sum::<u64>();
        let is_dear = meter.reported.get() > master_work * meter.deterministic_solves.get();
        let is_early = self.rounds < QUICK_ROUNDS && !wants_bound;
        let is_quick = problem.structure().is_none()
            && (is_early || is_dear && !(wants_bound && self.rounds.is_multiple_of(QUICK_ROUNDS)));
        // The oracle may miss by `error`. Either its solution is worth having, or the bound reaches `value`.
        let error = if problem.structure().is_none() { 0.9 * slack } else { 0.0 };
        let mut admit = |solution: &[usize]| {
            own.of(solution) < value + error && mixture.solutions.add(pool.add(solution))
        };
        self.rounds += 1;
        if value.is_infinite() || is_quick {
            count_solve(presolved);
            match problem.cheaper_than(value - own.constant, &own.costs, &forced, context)? {
                None => return Ok((false, value)),
                Some(solution) if admit(&solution) => return Ok((true, f64::NEG_INFINITY)),
                Some(_) => {}
            }
        }
        let (mut bound, mut is_grown) = (f64::NEG_INFINITY, false);
        let weights = [SMOOTHING, 0.5 * SMOOTHING, 0.0];
        for weight in
            weights.into_iter().skip(if self.best.is_some() && value.is_finite() { 0 } else { 2 })
        {
            let mut at = own.clone();
            if let Some(best) = self.best.as_ref().filter(|_| weight > 0.0) {
                let blend = |own: &mut f64, best: f64| *own = (1.0 - weight) * *own + weight * best;
                at.costs.iter_mut().zip(&best.costs).for_each(|(own, &best)| blend(own, best));
                blend(&mut at.constant, best.constant);
            }
            count_solve(presolved);
            let Some(solution) = problem.nearly_cheapest(error, &at.costs, &forced, context)?
            else {
                return Ok((false, f64::INFINITY));
            };
            at.bound = at.of(&solution) - error;
            if weight == 0.0 || !self.is_for_proof {
                bound = bound.max(at.bound);
            }
            if value.is_finite() && self.best.as_ref().is_none_or(|best| at.bound > best.bound) {
                self.best = Some(at);
            }
            is_grown |= admit(&solution);
            if bound >= value || is_grown {
                break;
            }
        }
        Ok((is_grown && bound < value, bound))
    }
}
