//! One solve of the linear relaxation: LPs that grow until their value is proven for all items.

use std::sync::Arc;

use rtst_core::Halt;

use super::adversary::Adversary;
use super::{Linear, Start};
use crate::search::decisions::{Choice, Decisions, bought, holds_all};
use crate::search::relaxation::{Goal, Relaxed, Share, totals};
use crate::search::sheet::{Basis, Role, Sheet, Solved};
use crate::search::valuation::{Appraisal, Scope, Valuation};

/// A share below this is what rounding has left of zero.
const NOISE: f64 = 1e-14;

/// How often an LP may have no point before that is put down to rounding errors.
const REVIVALS: usize = 8;

/// How many of the problem's rows that do not bind stay for the next solve.
const SPARE_ROWS: usize = 30;

pub(super) struct Rounds<'a, A: Adversary> {
    linear: &'a Linear<'a, A>,
    decisions: &'a Decisions,
    goal: Goal<'a>,
    state: Start<A::Memory>,
    bound: f64,
}

impl<'a, A: Adversary> Rounds<'a, A> {
    pub(super) fn new(
        linear: &'a Linear<A>,
        decisions: &'a Decisions,
        mut state: Start<A::Memory>,
        goal: Goal<'a>,
    ) -> Self {
        state.working.settle(&decisions.choices);
        if let Some(mixture) = &mut state.mixture {
            let forced = bought(&decisions.choices);
            mixture.solutions.retain(|_, solution| holds_all(solution, &forced));
        }
        Self { linear, decisions, goal, state, bound: 0.0 }
    }

    /// There is `None` if the decisions leave no solution.
    pub(super) fn run(mut self) -> Result<Option<Relaxed<Start<A::Memory>>>, Halt> {
        let (adversary, goal) = (&self.linear.adversary, self.goal);
        loop {
            let Some(lp) = self.solve_lp()? else { return Ok(None) };
            let (value, shares) = (lp.value(), shares_of(&lp));
            let is_cut =
                self.separate(&shares) | adversary.object(&lp, &shares, &mut self.state.memory)?;
            if is_cut && value < goal.cutoff {
                continue;
            }
            let (valuation, prices) =
                adversary.read(&lp, &self.decisions.region, &mut self.state.memory)?;
            if self.recall(&valuation, value * (1.0 - goal.precision)) {
                continue;
            }
            let Some(appraisal) = self.appraise(valuation, value)? else { return Ok(None) };
            self.bound = self.bound.max(appraisal.bound);
            (goal.listener)(self.bound);
            let is_close = goal.is_met(appraisal.bound, value, !shares.iter().any(Share::is_torn));
            let room = value - appraisal.bound;
            if self.bound < goal.cutoff && ((!is_close && self.admit(&appraisal, room)) || is_cut) {
                continue;
            }
            let bounds_if =
                if self.bound < goal.cutoff { self.tidy(&lp, &appraisal) } else { Vec::new() };
            let relaxed = Relaxed::new(self.bound, value, shares, self.state);
            return Ok(Some(Relaxed { bounds_if, prices, lp: Some(lp), ..relaxed }));
        }
    }

    /// Solves the LP, and gives it a solution first if it has no point.
    fn solve_lp(&mut self) -> Result<Option<Solved>, Halt> {
        let Linear { shortlist, context, adversary, rows, .. } = self.linear;
        for _ in 0..REVIVALS {
            context.check()?;
            let state = &mut self.state;
            let mut sheet = Sheet::new(&state.basis);
            let pairs = state.working.write(&mut sheet, shortlist, |item| adversary.base(item));
            match (&state.mixture, rows) {
                (None, Some(rows)) => rows.write(&mut sheet, &pairs, &state.found, |number| number),
                (mixture, _) => {
                    mixture.iter().for_each(|mixture| mixture.write(&mut sheet, &pairs))
                }
            }
            adversary.write(&mut sheet, &pairs, &self.decisions.region, &state.memory);
            if let Some(lp) = sheet.solve(shortlist.unit, context)? {
                state.basis = lp.basis();
                return Ok(Some(lp));
            }
            if !self.revive()? {
                return Ok(None);
            }
        }
        Err(Halt::numerical("an LP that holds a solution was not solved"))
    }

    /// Gives the LP a solution, and says whether there is one.
    fn revive(&mut self) -> Result<bool, Halt> {
        let (shortlist, choices) = (self.linear.shortlist, &self.decisions.choices);
        let valuation = Valuation::of(shortlist, self.linear.adversary.guess().to_vec());
        if self.recall(&valuation, f64::INFINITY) {
            return Ok(true);
        }
        let Some(appraisal) = self.appraise(valuation, self.goal.cutoff)? else { return Ok(false) };
        let is_first = self.state.basis.is_empty() && self.state.mixture.is_none();
        if is_first && A::IS_LINEAR {
            self.state.working.pin_all(&appraisal, choices);
        } else {
            self.state.working.unpin(choices);
        }
        if !self.admit(&appraisal, if is_first { shortlist.unit } else { 0.0 }) {
            self.state.basis = Basis::default();
        }
        Ok(true)
    }

    /// Adds the problem's rows that `shares` violate, and says whether there are any.
    fn separate(&mut self, shares: &[Share]) -> bool {
        let shortlist = self.linear.shortlist;
        let structure = shortlist.problem().structure().filter(|_| self.state.mixture.is_none());
        let violated = structure.map(|s| s.violated_rows(&totals(shares, shortlist.len())));
        self.state.found.add_all(violated.into_iter().flatten())
    }

    /// Appraises `valuation` with the surcharges that matter to an LP of this `value`.
    fn appraise(&self, valuation: Valuation, value: f64) -> Result<Option<Appraisal>, Halt> {
        let Linear { shortlist, context, .. } = self.linear;
        let to_cutoff = if self.goal.cutoff.is_finite() { self.goal.cutoff - value } else { 0.0 };
        let scope = match self.state.mixture {
            Some(_) => Scope::Exact,
            None => Scope::Estimated(to_cutoff.max(0.0) + (value - self.bound).min(shortlist.unit)),
        };
        valuation.appraise(shortlist, &self.decisions.choices, scope, context)
    }

    /// Lets the LP use the appraisal's solution, and others at most `room` dearer. It says whether
    /// anything is new.
    fn admit(&mut self, appraisal: &Appraisal, room: f64) -> bool {
        let is_slow = self.linear.shortlist.problem().structure().is_none();
        let pooled = (is_slow || self.state.mixture.is_some())
            .then(|| self.linear.pool.add(&appraisal.solution));
        match pooled.filter(|_| self.state.mixture.is_some()) {
            Some(solution) => self.mix_in(solution),
            None => self.state.working.admit(appraisal, &self.decisions.choices, room),
        }
    }

    /// Mixes in a pooled solution that costs less than `value`, and says whether there is a new one.
    fn recall(&mut self, valuation: &Valuation, value: f64) -> bool {
        let cheapest = |_| self.linear.pool.cheapest(valuation, &self.decisions.choices, value);
        self.state.mixture.as_ref().and_then(cheapest).is_some_and(|solution| self.mix_in(solution))
    }

    fn mix_in(&mut self, solution: Arc<[usize]>) -> bool {
        let choices = &self.decisions.choices;
        for &item in solution.iter().filter(|&&item| choices[item] != Choice::Now) {
            self.state.working.add(item, false);
            self.state.working.add(item, choices[item] == Choice::Free);
        }
        self.state.mixture.get_or_insert_default().solutions.add(solution)
    }

    /// Drops what later solves are unlikely to need. It returns the bounds for each item's two choices.
    fn tidy(&mut self, lp: &Solved, appraisal: &Appraisal) -> Vec<[f64; 2]> {
        let Start { working, basis, found, mixture, memory } = &mut self.state;
        self.linear.adversary.tidy(basis, memory);
        found.thin(|number| basis.holds(Role::Found, number), SPARE_ROWS);
        match mixture {
            Some(mixture) => mixture.read(lp, basis),
            None => {
                let gap = (self.goal.cutoff - self.bound).min(self.linear.shortlist.unit);
                working.thin(appraisal, basis, gap.max(2.0 * (lp.value() - appraisal.bound)));
            }
        }
        appraisal.bounds_if()
    }
}

/// The shares of the items that the LP buys.
fn shares_of(lp: &Solved) -> Vec<Share> {
    let now = lp.values(Role::Now).map(|(item, now)| Share { item, now, later: 0.0 });
    let later = lp.values(Role::Later).map(|(item, later)| Share { item, now: 0.0, later });
    let mut shares: Vec<Share> = now.chain(later).filter(|s| s.now + s.later > NOISE).collect();
    shares.sort_by_key(|share| share.item);
    shares.dedup_by(|second, first| {
        let is_same = first.item == second.item;
        first.later += if is_same { second.later } else { 0.0 };
        is_same
    });
    shares
}
