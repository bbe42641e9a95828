//! The relaxation as an LP over a working set of items.
//!
//! The LP has the shares of a few items, the problem's rows and the set's. Its duals make a valuation,
//! whose cheapest solution gives the bound and names the items that the LP lacks. Where the problem has
//! no rows, or they admit what is no mixture of solutions, the LP mixes solutions instead.

mod adversary;
mod budgets;
mod polytope;
mod scenarios;
pub(super) mod sheet;
mod working;

use std::sync::{Arc, Mutex};

use adversary::Adversary;
pub(super) use budgets::Priced;
use polytope::Mixture;
pub(super) use polytope::Rows;
use rtst_core::{Completions, Context, Halt, Recourse, Row, Scenario, Weighted, cost_of, tolerance};
use rtst_search::lock;
use rtst_search::prices::PriceBox;
pub(super) use scenarios::Scenarios;
use sheet::{Basis, Generated, Role, Sheet, Solved};
pub(super) use working::Pair;
use working::Working;

use super::decisions::{Choice, Decisions, bought, holds_all};
use super::relaxation::{Goal, Relaxation, Relaxed, Share, completions};
use super::shortlist::Shortlist;
use super::valuation::{Appraisal, Scope, Valuation};

/// How many solutions are remembered for all parts of the search, to spare the problem's own solver.
const REMEMBERED: usize = 5000;

pub(super) struct Linear<'a, A> {
    shortlist: &'a Shortlist<'a>,
    context: &'a Context,
    adversary: A,
    rows: Option<Rows>,
    remembered: Mutex<Vec<Arc<[usize]>>>,
}

#[derive(Clone)]
pub(super) struct Start<Memory> {
    working: Working,
    basis: Basis,
    found: Generated<Row>,
    /// The solutions that stand in for the problem's rows, if any do.
    mixture: Option<Mixture>,
    memory: Memory,
}

impl<'a, A: Adversary> Linear<'a, A> {
    /// The LP of `adversary`, which uses the problem's rows if it has some and `by_rows` is set.
    pub(super) fn new(
        shortlist: &'a Shortlist,
        adversary: A,
        by_rows: bool,
        context: &'a Context,
    ) -> Self {
        let structure = shortlist.problem().structure().filter(|_| by_rows);
        let rows = structure.map(|structure| Rows::new(structure, shortlist.len()));
        Self { shortlist, context, adversary, rows, remembered: Mutex::default() }
    }

    /// Solves the LP as it stands. It has no point if the working set holds no solution.
    fn solve_lp(
        &self,
        Decisions { choices, region }: &Decisions,
        state: &mut Start<A::Memory>,
    ) -> Result<Option<Solved>, Halt> {
        self.context.check()?;
        let mut sheet = Sheet::new(&state.basis);
        let base = |item| self.adversary.base(item);
        let pairs = state.working.write(&mut sheet, (self.shortlist, choices), base);
        match (&state.mixture, &self.rows) {
            (Some(mixture), _) => mixture.write(&mut sheet, &pairs),
            (None, Some(rows)) => rows.write(&mut sheet, &pairs, &state.found, |number| number),
            (None, None) => return Ok(None),
        }
        self.adversary.write(&mut sheet, &pairs, region, &state.memory);
        let solved = sheet.solve(self.context)?;
        if let Some(solved) = &solved {
            state.basis = solved.basis();
        }
        Ok(solved)
    }

    /// Adds the problem's rows that `shares` violate, and says whether there are any.
    fn separate(&self, shares: &[Share], state: &mut Start<A::Memory>) -> bool {
        let structure = self.shortlist.problem().structure().filter(|_| state.mixture.is_none());
        let violated = structure.map(|structure| structure.violated_rows(&self.totals(shares)));
        violated.into_iter().flatten().fold(false, |any, row| state.found.add(row) || any)
    }

    fn totals(&self, shares: &[Share]) -> Vec<f64> {
        let mut totals = vec![0.0; self.shortlist.len()];
        shares.iter().for_each(|share| totals[share.item] = (share.now + share.later).min(1.0));
        totals
    }

    /// Solutions that hold all that `shares` buy now, and whose mixture is nowhere above them.
    fn decompose(&self, shares: &[Share]) -> Option<Vec<Weighted>> {
        let mut parts = self.shortlist.problem().structure()?.decompose(&self.totals(shares))?;
        let now = || shares.iter().filter(|share| share.now > 0.5);
        parts.retain(|part| now().all(|share| part.items.binary_search(&share.item).is_ok()));
        let total: f64 = parts.iter().map(|part| part.weight).sum();
        (total >= 1.0 - tolerance::INTEGRALITY).then_some(parts)
    }

    fn appraise(
        &self,
        valuation: Valuation,
        choices: &[Choice],
        horizon: f64,
        state: &Start<A::Memory>,
    ) -> Result<Option<Appraisal>, Halt> {
        let scope = if state.mixture.is_some() { Scope::Exact } else { Scope::Estimated(horizon) };
        valuation.appraise(self.shortlist, choices, scope, self.context)
    }

    /// Lets the LP use the appraisal's solution, and others at most `room` dearer. It says whether
    /// anything is new.
    fn admit(
        &self,
        appraisal: &Appraisal,
        choices: &[Choice],
        room: f64,
        state: &mut Start<A::Memory>,
    ) -> bool {
        if state.mixture.is_none() {
            return state.working.admit(appraisal, choices, room);
        }
        let solution: Arc<[usize]> = appraisal.solution.as_slice().into();
        let mut remembered = lock(&self.remembered);
        if remembered.len() < REMEMBERED && !remembered.contains(&solution) {
            remembered.push(Arc::clone(&solution));
        }
        state.mix_in(solution, choices)
    }

    /// Mixes in the remembered solution that is cheapest under `valuation`, if it is below `value`.
    fn recall(
        &self,
        valuation: &Valuation,
        choices: &[Choice],
        value: f64,
        state: &mut Start<A::Memory>,
    ) -> bool {
        let (costs, forced) = (valuation.costs(choices), bought(choices));
        let remembered = lock(&self.remembered);
        let cheapest = (remembered.iter().filter(|solution| holds_all(solution, &forced)))
            .map(|solution| (valuation.constant + cost_of(solution, &costs), solution))
            .min_by(|a, b| a.0.total_cmp(&b.0));
        let better = cheapest.filter(|&(cost, _)| cost < value);
        better.is_some_and(|(_, solution)| state.mix_in(Arc::clone(solution), choices))
    }

    /// Gives an LP with no point a solution. It says whether there is one.
    fn revive(&self, choices: &[Choice], state: &mut Start<A::Memory>) -> Result<bool, Halt> {
        let valuation = Valuation::of(self.shortlist, self.shortlist.floor.clone());
        if state.mixture.is_some() && self.recall(&valuation, choices, f64::INFINITY, state) {
            return Ok(true);
        }
        let Some(appraisal) = self.appraise(valuation, choices, 0.0, state)? else {
            return Ok(false);
        };
        let is_warm = std::mem::take(&mut state.basis).weight() > 0;
        match self.admit(&appraisal, choices, 0.0, state) || is_warm {
            true => Ok(true),
            false => Err(Halt::numerical("an LP that holds a solution was not solved")),
        }
    }
}

/// The shares of the items that the LP buys.
fn shares_of(solved: &Solved) -> Vec<Share> {
    let now = solved.values(Role::Now).map(|(item, now)| Share { item, now, later: 0.0 });
    let later = solved.values(Role::Later).map(|(item, later)| Share { item, now: 0.0, later });
    let mut shares: Vec<Share> =
        now.chain(later).filter(|share| share.now + share.later > NOISE).collect();
    shares.sort_by_key(|share| share.item);
    shares.dedup_by(|later, first| {
        first.later += if first.item == later.item { later.later } else { 0.0 };
        first.item == later.item
    });
    shares
}

/// A share below this is what rounding has left of zero.
const NOISE: f64 = 1e-14;

impl<Memory> Start<Memory> {
    /// Adds a solution to the mixture, with its items in both stages. It says whether it is new.
    fn mix_in(&mut self, solution: Arc<[usize]>, choices: &[Choice]) -> bool {
        for &item in solution.iter() {
            self.working.add(item, choices[item] != Choice::NotNow);
            self.working.add(item, choices[item] == Choice::Now);
        }
        self.mixture.get_or_insert_default().solutions.add(solution)
    }
}

impl<A: Adversary> Relaxation for Linear<'_, A> {
    type Start = Start<A::Memory>;

    fn cold(&self) -> Self::Start {
        Start {
            working: Working::new(self.shortlist.len()),
            basis: Basis::default(),
            found: Generated::default(),
            mixture: self.rows.is_none().then(Mixture::default),
            memory: self.adversary.cold(),
        }
    }

    fn region(&self, margin: f64) -> PriceBox {
        self.adversary.region(margin)
    }

    fn solve(
        &self,
        decisions: &Decisions,
        start: &Self::Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<Self::Start>>, Halt> {
        let (choices, mut state) = (&decisions.choices[..], start.clone());
        state.working.settle(choices);
        if let Some(mixture) = &mut state.mixture {
            let forced = bought(choices);
            mixture.solutions.retain(|_, solution| holds_all(solution, &forced));
        }
        let (mut bound, mut revivals) = (0.0_f64, 0..8);
        loop {
            let Some(solved) = self.solve_lp(decisions, &mut state)? else {
                revivals.next().ok_or_else(|| Halt::numerical("an LP keeps failing"))?;
                if self.revive(choices, &mut state)? {
                    continue;
                }
                return Ok(None);
            };
            let shares = shares_of(&solved);
            let value = solved.simplex.objective() * self.shortlist.unit;
            let objects = self.adversary.object(&solved, &shares, &mut state.memory)?;
            let is_cut = self.separate(&shares, &mut state) || objects;
            if is_cut && value < goal.cutoff {
                continue;
            }
            let (valuation, prices) =
                self.adversary.read(&solved, &decisions.region, &mut state.memory)?;
            let improving = value * (1.0 - goal.precision);
            if state.mixture.is_some() && self.recall(&valuation, choices, improving, &mut state) {
                continue;
            }
            let horizon = (goal.cutoff - value).min(value).max(0.0) + (value - bound).min(self.shortlist.unit);
            let Some(appraisal) = self.appraise(valuation, choices, horizon, &state)? else {
                return Ok(None);
            };
            bound = bound.max(appraisal.bound);
            let is_plan = !shares.iter().any(Share::is_torn);
            if bound < goal.cutoff {
                let is_close = goal.is_met(appraisal.bound, value, is_plan);
                let room = value - appraisal.bound;
                if (!is_close && self.admit(&appraisal, choices, room, &mut state)) || is_cut {
                    continue;
                }
                let is_trusted = state.mixture.is_some() || !is_plan;
                if !is_trusted && !self.shortlist.is_integral() && self.decompose(&shares).is_none() {
                    state = Start { mixture: Some(Mixture::default()), ..self.cold() };
                    state.working.settle(choices);
                    continue;
                }
            }
            self.adversary.tidy(&state.basis, &mut state.memory);
            state.found.thin(&state.basis, Role::Found, 8);
            match &mut state.mixture {
                Some(mixture) => mixture.read(&solved, &state.basis),
                None => state.working.thin(&appraisal, &state.basis, 0.5 * (goal.cutoff - bound)),
            }
            let bounds_if = appraisal.bounds_if();
            return Ok(Some(Relaxed { bound, bounds_if, value, shares, prices, start: state }));
        }
    }

    fn proof(&self, relaxed: &Relaxed<Self::Start>) -> Result<(Scenario, Recourse), Halt> {
        let (shortlist, shares) = (self.shortlist, &relaxed.shares[..]);
        let completions = if let Some(mixture) = &relaxed.start.mixture {
            completions(shortlist, shares, mixture.weighted())
        } else if shortlist.problem().is_mixture(&self.totals(shares)) {
            let later = shares.iter().filter(|share| share.later > 0.0);
            Completions::Shares(later.map(|s| (shortlist.items[s.item], s.later.min(1.0))).collect())
        } else {
            let parts = self.decompose(shares);
            let parts = parts.ok_or_else(|| Halt::numerical("the shares are no mixture"))?;
            completions(shortlist, shares, parts)
        };
        let (scenario, prices) = self.adversary.proof(shares, &relaxed.start.memory)?;
        Ok((scenario, Recourse::new(completions, prices)))
    }

    fn weight(start: &Self::Start) -> usize {
        let found = start.found.iter().map(|(_, row)| 16 + 4 * row.terms.len());
        let mixed = start.mixture.iter().flat_map(|mixture| mixture.solutions.iter());
        start.working.weight()
            + start.basis.weight()
            + found.chain(mixed.map(|(_, solution)| 32 + 2 * solution.len())).sum::<usize>()
            + A::weight(&start.memory)
    }
}
