//! One solve of the LP: rounds of new rows and columns, until its value is proven for all items.

use std::sync::Arc;

use rtst_core::simplex::Ending;
use rtst_core::{Halt, tolerance};

use super::adversary::{Adversary, Point, Reading};
use super::formulation::Linear;
use super::generation::Generation;
use super::state::State;
use crate::bounds::bound::{Goal, Relaxed, Share, totals};
use crate::bounds::start::Start;
use crate::bounds::valuation::{Appraisal, Scope, Valuation};
use crate::choice::bought;
use crate::decisions::Decisions;
use crate::lp::names::{Name, Role};
use crate::lp::solved::Solved;

/// A share below this is what rounding has left of zero.
const NOISE: f64 = 1e-14;

/// How far the duals are moved along the ray of an LP that has no point, in turn.
const STRIDES: [f64; 5] = [1.0, 1e2, 1e4, 1e7, 1e10];

/// How many of the problem's rows that do not bind stay for the next solve.
const SPARE_ROWS: usize = 30;

/// Idle rows and columns go after this many solves, or once the LP has grown by this factor.
const THINNING: (usize, f64) = (16, 1.6);

pub(super) struct Rounds<'a, A: Adversary> {
    linear: &'a Linear<'a, A>,
    decisions: &'a Decisions,
    goal: Goal,
    state: State<A::Memory>,
    bound: f64,
    cover_rounds: usize,
    generation: Generation<'a>,
}

/// What pricing has made of a valuation.
enum Priced {
    /// The LP has new columns.
    Grown,
    /// It needs none, or there are none. The appraisal is there if it has reduced costs.
    Done(Option<Appraisal>),
}

impl<'a, A: Adversary> Rounds<'a, A> {
    pub(super) fn new(
        linear: &'a Linear<A>,
        decisions: &'a Decisions,
        mut state: State<A::Memory>,
        goal: Goal,
    ) -> Self {
        let (presolved, choices) = (linear.presolved, &decisions.choices[..]);
        let can_follow = state.mixture.is_none()
            && state.written_for.as_ref().is_some_and(|region| region.is_near(&decisions.region))
            && state.working.can_follow(choices);
        match &mut state.live {
            Some(lp) if can_follow && lp.can_follow(choices) => Arc::make_mut(lp).follow(choices),
            _ => (state.live, state.written_for) = (None, None),
        }
        if let Some(mixture) = &mut state.mixture {
            let forced = bought(choices);
            mixture.solutions.retain(|_, solution| presolved.allows(solution, &forced, choices));
        }
        let generation =
            Generation::new(presolved, &linear.pool, choices, goal.cutoff.is_infinite());
        Self {
            generation,
            linear,
            decisions,
            goal,
            state,
            bound: f64::NEG_INFINITY,
            cover_rounds: 0,
        }
    }

    /// Solves the LP, adds the rows that its point violates, prices all items at its duals, and adds the
    /// columns that this names, until there are none or the bound reaches the cutoff.
    ///
    /// A round that goes on has added a row or column, or has lifted `stop_at`, so the rounds end. Whatever
    /// changes the LP leaves `written_for` empty, and the next round then writes it anew.
    pub(super) fn run(mut self) -> Result<Relaxed, Halt> {
        let (presolved, goal) = (self.linear.presolved, self.goal);
        // The duals of an LP that has passed the cutoff mostly prove as much for all items.
        let mut stop_at = if goal.is_root {
            f64::INFINITY
        } else {
            goal.cutoff + goal.slack(goal.cutoff, true, presolved)
        };
        loop {
            presolved.job.context.check()?;
            if presolved.job.meter.work.get() >= goal.pause_at && self.bound.is_finite() {
                return Ok(Relaxed::paused(self.bound, Start::new(self.state)));
            }
            let mut lp = self.lp();
            let ending = lp.solve(stop_at, presolved.job)?;
            self.state.basis = Arc::new(lp.basis());
            if ending == Ending::Infeasible {
                match self.revive(&lp)? {
                    true => continue,
                    false => return Ok(Relaxed::bounded(self.bound)),
                }
            }
            let (value, is_optimal) = (lp.value(), ending == Ending::Optimal);
            let shares = if is_optimal { shares_of(&lp) } else { Vec::new() };
            let slack = goal.slack(value, !shares.iter().any(Share::is_fractional), presolved);
            let region = self.state.written_for.take().unwrap_or_default();
            let point = Point { lp: &lp, shares: &shares, region: &region };
            let is_cut = is_optimal && self.separate(point, slack)?;
            if is_cut && value < goal.cutoff && !goal.is_root {
                continue;
            }
            let reading = self.linear.adversary.read(&lp, &region, &mut self.state.memory);
            let Some(Reading { mut valuation, prices, slopes }) = reading else {
                if is_optimal {
                    return Err(Halt::numerical("the LP's duals stand for no scenario of the set"));
                }
                stop_at = f64::INFINITY;
                continue;
            };
            let duals = [Role::Limit, Role::Knapsack, Role::Given].into_iter();
            self.dualize(
                &mut valuation,
                duals.flat_map(|role| lp.duals(role).map(move |(n, dual)| ((role, n), dual))),
            );
            let priced = self.price(valuation, value, slack)?;
            if goal.is_root {
                presolved.job.raise(self.bound);
            }
            if self.bound >= goal.cutoff {
                return Ok(Relaxed::bounded(self.bound));
            }
            stop_at = if value < goal.cutoff { stop_at } else { f64::INFINITY };
            let Priced::Done(appraisal) = priced else { continue };
            let blame = self.linear.adversary.blame(point, &self.state.memory);
            // While a wide box keeps the bound down, cuts of the limits would be wasted.
            let is_narrow = blame.iter().sum::<f64>() < 0.25 * (goal.cutoff - value);
            if is_cut || is_optimal && is_narrow && self.linear.has_cuts && self.tighten(&shares) {
                continue;
            }
            let value =
                value + if is_optimal { self.linear.adversary.shortfall(point) } else { 0.0 };
            let limited = appraisal.as_ref().filter(|_| !presolved.limits.is_empty());
            let waiting = limited
                .map(|a| self.linear.adversary.waiting(&a.valuation.later, &self.state.memory))
                .unwrap_or_default();
            let mut reduced = appraisal.as_ref().map(Appraisal::reduced).unwrap_or_default();
            // A slope counts from a side of the box that the LP was written for.
            if appraisal.is_some() && region == self.decisions.region {
                let narrowed = region.within(&slopes, goal.cutoff - reduced.bound);
                (reduced.cutoff, reduced.prices) =
                    (goal.cutoff, (narrowed != region).then_some(narrowed));
            }
            self.state.written_for = Some(region);
            if is_optimal {
                return Ok(self.finish(
                    lp,
                    appraisal,
                    Relaxed {
                        value,
                        shares,
                        prices,
                        blame,
                        waiting,
                        reduced,
                        ..Relaxed::default()
                    },
                ));
            }
            self.state.live = Some(lp.into());
        }
    }

    /// The last LP if nothing has changed but bounds, and else a new one.
    fn lp(&mut self) -> Solved {
        let state = &mut self.state;
        let live = state.live.take().filter(|_| state.written_for.is_some());
        live.map(Arc::unwrap_or_clone).unwrap_or_else(|| {
            state.working.settle(self.linear.presolved, &self.decisions.choices, &state.basis);
            state.written_for = Some(self.decisions.region.clone());
            let lp = self.linear.write(self.decisions, state);
            state.thin_size.get_or_insert(lp.size());
            lp
        })
    }

    /// Adds the rows of the problem and of the set that the point violates, and says whether there are any.
    fn separate(&mut self, point: Point, slack: f64) -> Result<bool, Halt> {
        let (presolved, state) = (self.linear.presolved, &mut self.state);
        let mut is_cut = self.linear.adversary.object(point, slack, &mut state.memory)?;
        if state.mixture.is_none() {
            for share in
                point.shares.iter().filter(|s| s.now + s.later > 1.0 + tolerance::FEASIBILITY)
            {
                if let Err(at) = state.twice.binary_search(&share.item) {
                    state.twice.insert(at, share.item);
                    is_cut = true;
                }
            }
            let structure = presolved.problem().structure();
            let violated =
                structure.map(|s| s.violated_rows(&totals(point.shares, presolved.len())));
            is_cut |= state.found.add_all(violated.into_iter().flatten());
        }
        Ok(is_cut)
    }

    /// Adds cuts of the limits, and says whether there are any.
    fn tighten(&mut self, shares: &[Share]) -> bool {
        self.state.covers.separate(
            self.linear.presolved,
            shares,
            (&mut self.cover_rounds, self.goal.is_root),
        )
    }

    /// Whether the problem's rows are priced by their duals. A structure's oracle does better than those.
    fn is_by_duals(&self) -> bool {
        self.state.mixture.is_none() && self.linear.presolved.problem().structure().is_none()
    }

    fn dualize(&self, valuation: &mut Valuation, duals: impl Iterator<Item = (Name, f64)>) {
        for (name, dual) in duals {
            match (name, self.linear.rows) {
                ((Role::Given, number), Some(rows)) if self.is_by_duals() => {
                    valuation.dualize(&rows.rows[number], dual, true);
                }
                _ => self.state.covers.dualize(self.linear.presolved, valuation, name, dual),
            }
        }
    }

    /// Raises the bound by `valuation`, and gives the LP the columns that bring it over `slack` below `value`.
    fn price(&mut self, valuation: Valuation, value: f64, slack: f64) -> Result<Priced, Halt> {
        let (presolved, choices) = (self.linear.presolved, &self.decisions.choices[..]);
        if let Some(mixture) = &mut self.state.mixture {
            let wanted = (value - slack).min(self.goal.cutoff);
            let (is_grown, bound) =
                self.generation.extend(mixture, valuation, (wanted, slack), self.goal.is_root)?;
            self.bound = self.bound.max(bound);
            if is_grown {
                mixture.thin_if_crowded(&self.state.basis, value);
            }
            return Ok(if is_grown { Priced::Grown } else { Priced::Done(None) });
        }
        let to_cutoff = if self.goal.cutoff.is_finite() { self.goal.cutoff - value } else { 0.0 };
        let horizon = to_cutoff.max(0.0) + (value - self.bound).min(presolved.unit);
        let scope = if self.is_by_duals() { Scope::Free } else { Scope::Estimated(horizon) };
        let Some(appraisal) = valuation.appraise(presolved, choices, scope)? else {
            self.bound = f64::INFINITY;
            return Ok(Priced::Done(None));
        };
        self.bound = self.bound.max(appraisal.bound);
        let room = value - appraisal.bound;
        let is_wanting = self.bound < self.goal.cutoff && room > slack;
        let is_grown = is_wanting
            && self.state.working.admit(presolved, &appraisal, choices, room.min(presolved.unit));
        Ok(if is_grown { Priced::Grown } else { Priced::Done(Some(appraisal)) })
    }

    /// Farkas pricing, for an LP with no point. Far enough along its ray, the duals either name columns that
    /// it lacks or raise the bound to the cutoff. It says whether there are such columns.
    fn revive(&mut self, lp: &Solved) -> Result<bool, Halt> {
        let (presolved, choices, ray) =
            (self.linear.presolved, &self.decisions.choices[..], lp.ray());
        let guess = Valuation::of(presolved, self.linear.adversary.guess().to_vec());
        self.state.written_for = None;
        self.state.working.settle(presolved, choices, &self.state.basis);
        if self.state.mixture.is_none() && self.state.working.is_empty() {
            return self.open(guess);
        }
        for stride in STRIDES {
            let mut valuation = guess.clone();
            self.dualize(&mut valuation, ray.iter().map(|&(name, entry)| (name, stride * entry)));
            // The guess need not be a scenario of the set, so the bound that comes with it is not kept.
            let (before, cutoff) =
                (self.bound, std::mem::replace(&mut self.goal.cutoff, f64::INFINITY));
            let priced = self.price(valuation, f64::INFINITY, 0.0);
            self.goal.cutoff = cutoff;
            if self.bound < f64::INFINITY {
                self.bound = before;
            }
            if matches!(priced?, Priced::Grown) || self.bound == f64::INFINITY {
                return Ok(self.bound < f64::INFINITY);
            }
            if self.is_refuted(&ray)? {
                self.bound = f64::INFINITY;
                return Ok(false);
            }
        }
        // Neither columns nor a proof: the node keeps its parent's bound, and is split.
        Ok(false)
    }

    /// Whether `ray` is Farkas's proof, over all items, that the node has no plan.
    fn is_refuted(&self, ray: &[(Name, f64)]) -> Result<bool, Halt> {
        let presolved = self.linear.presolved;
        let mut valuation = Valuation::of(presolved, vec![0.0; presolved.len()]);
        valuation.now.fill(0.0);
        valuation.constant = 0.0;
        self.dualize(&mut valuation, ray.iter().copied());
        let scope = match (&self.state.mixture, self.is_by_duals()) {
            (Some(_), _) => Scope::Exact,
            (_, true) => Scope::Free,
            _ => Scope::Estimated(0.0),
        };
        let least = valuation.appraise(presolved, &self.decisions.choices, scope)?;
        Ok(least.is_none_or(|least| least.bound > 0.01 * tolerance::FEASIBILITY * presolved.unit))
    }

    /// Gives the first LP its columns, from the cheapest solution at guessed costs.
    fn open(&mut self, mut guess: Valuation) -> Result<bool, Halt> {
        let (presolved, choices) = (self.linear.presolved, &self.decisions.choices[..]);
        let scope = if self.is_by_duals() { Scope::Free } else { Scope::Estimated(presolved.unit) };
        let duals = presolved.row_duals.iter().enumerate();
        self.dualize(&mut guess, duals.map(|(row, &dual)| ((Role::Given, row), dual)));
        let Some(appraisal) = guess.appraise(presolved, choices, scope)? else {
            self.bound = f64::INFINITY;
            return Ok(false);
        };
        self.state.working.open(presolved, &appraisal, choices);
        self.state.basis = Arc::default();
        Ok(true)
    }

    /// Keeps what later solves are likely to need.
    fn finish(mut self, lp: Solved, appraisal: Option<Appraisal>, relaxed: Relaxed) -> Relaxed {
        let (Linear { presolved, adversary, .. }, state) = (self.linear, &mut self.state);
        let basis = Arc::clone(&state.basis);
        state.age += 1;
        let has_grown =
            state.thin_size.is_some_and(|size| lp.size() as f64 > THINNING.1 * size as f64);
        if state.age >= THINNING.0 || has_grown {
            (state.age, state.thin_size, state.written_for) = (0, None, None);
            adversary.thin(&basis, &mut state.memory);
            state.covers.thin(&basis);
            state.found.thin(|number| basis.holds((Role::Found, number)), SPARE_ROWS);
            state.twice.retain(|&item| basis.holds((Role::Once, item)));
            if let Some(appraisal) = appraisal {
                let gap = (self.goal.cutoff - self.bound).min(presolved.unit);
                let room = gap.max(2.0 * (lp.value() - appraisal.bound));
                state.working.thin(&appraisal, &basis, room, |item| adversary.holds(&basis, item));
            }
        }
        state.mixture.iter_mut().for_each(|mixture| mixture.read(&lp, &basis));
        let limit_duals = lp.duals(Role::Limit).collect();
        state.live = Some(lp.into());
        let mut members =
            Vec::from_iter(state.mixture.iter().flat_map(|mixture| mixture.weighted()));
        members.sort_by(|a, b| b.weight.total_cmp(&a.weight));
        Relaxed {
            bound: self.bound,
            members,
            limit_duals,
            start: Start::new(self.state),
            ..relaxed
        }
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
