//! The relaxation under a finite list of scenarios: an LP with a completion for each that has bound.
//!
//! A scenario joins when a first stage turns out to fare worst in it. The bound is the Lagrangian of the
//! LP's duals, which holds whatever errors they have.

mod blocks;

use std::sync::Mutex;

use blocks::{Block, Blocks};
use rtst_core::{Context, Halt, Recourse, Row, Scenario, Structure};
use rtst_search::lock;

use super::decisions::{Choice, Decisions, bought};
use super::evaluation::under_each;
use super::generated::Generated;
use super::relaxation::{Goal, Relaxation, Relaxed, Share};
use super::rows::{Pair, Rows};
use super::sheet::{Basis, Role, Sheet, Solved};
use super::shortlist::Shortlist;

/// How many of a scenario's found rows that do not bind stay for the next solve.
const SPARE_ROWS: usize = 100;

/// The part of the gap that is given up to steady the completions of scenarios that do not bind.
const NUDGE: f64 = 0.02;

pub(super) struct Listed<'a> {
    shortlist: &'a Shortlist<'a>,
    context: &'a Context,
    rows: Rows,
    blocks: Blocks,
    /// The scenarios that have bound anywhere in the search.
    active: Mutex<Vec<usize>>,
}

#[derive(Clone, Default)]
pub(super) struct Start {
    basis: Basis,
    /// The problem's rows that were found violated, for each active scenario in turn.
    found: Vec<Generated<Row>>,
}

impl<'a> Listed<'a> {
    pub(super) fn new(shortlist: &'a Shortlist, context: &'a Context) -> Result<Self, Halt> {
        let rows = Rows::of(shortlist.problem())
            .ok_or_else(|| Halt::numerical("the problem has no rows"))?;
        let blocks = Blocks::new(shortlist, context)?;
        Ok(Self { shortlist, context, rows, active: Mutex::new(vec![blocks.hardest]), blocks })
    }

    /// The number in the sheet of an item or row of the active scenario in this `turn`.
    fn name(&self, turn: usize, number: usize) -> usize {
        number * self.blocks.each.len() + turn
    }

    fn solve_lp(
        &self,
        choices: &[Choice],
        active: &[usize],
        state: &Start,
    ) -> Result<Option<Solved>, Halt> {
        let (shortlist, unit) = (self.shortlist, self.shortlist.unit);
        let mut sheet = Sheet::new(&state.basis);
        let now = |(item, choice): (usize, &Choice)| {
            let (name, quote) = ((Role::Now, item), shortlist.quotes[item] / unit);
            match choice {
                Choice::Now => Some(sheet.one(name, quote)),
                Choice::Free if self.blocks.may_buy[item] => {
                    Some(sheet.column(name, quote, (0.0, 1.0)))
                }
                _ => None,
            }
        };
        let now: Vec<_> = choices.iter().enumerate().map(now).collect();
        // A scenario that does not bind would leave its completion to chance. So each counts a little in
        // the objective and the worst a little less, which can only lower the bound.
        let nudge = NUDGE * self.context.gap() / active.len() as f64;
        let (cost, range) =
            (1.0 - NUDGE * self.context.gap(), (-1.0, 2.0 * shortlist.value / unit));
        let worst = sheet.column((Role::Worst, 0), cost, range);
        for (turn, &at) in active.iter().enumerate() {
            let (Block { costs, is_usable }, name) =
                (&self.blocks.each[at], |number| self.name(turn, number));
            let pair = |item: usize| {
                let (name, cost) = ((Role::Later, name(item)), nudge * costs[item] / unit);
                let is_open = is_usable[item] && choices[item] != Choice::Now;
                let later = is_open.then(|| sheet.column(name, cost, (0.0, 1.0)));
                now[item].or(later).map(|_| Pair { item, now: now[item], later })
            };
            let pairs: Vec<Pair> = (0..choices.len()).filter_map(pair).collect();
            self.rows.write(&mut sheet, &pairs, &state.found[turn], name);
            let terms =
                pairs.iter().filter_map(|pair| Some((pair.later?, costs[pair.item] / unit)));
            let terms = terms.chain([(worst, -1.0)]);
            sheet.row((Role::Scenario, turn), terms, (f64::NEG_INFINITY, 0.0));
        }
        sheet.solve(unit, self.context)
    }

    /// Adds the problem's rows that a completion violates. It returns whether there are any, and the
    /// shares, with the mean over the scenarios as those bought later.
    fn separate(&self, solved: &Solved, state: &mut Start) -> (bool, Vec<Share>) {
        let mut now = vec![0.0; self.shortlist.len()];
        solved.values(Role::Now).for_each(|(item, share)| now[item] = share);
        let (mut totals, mut later) = (vec![now.clone(); state.found.len()], vec![0.0; now.len()]);
        for (name, share) in solved.values(Role::Later) {
            let (item, turn) = (name / self.blocks.each.len(), name % self.blocks.each.len());
            totals[turn][item] += share;
            later[item] += share / state.found.len() as f64;
        }
        let mut is_cut = false;
        for (totals, found) in totals.iter().zip(&mut state.found) {
            let both =
                |of: &dyn Structure| [of.violated_rows(totals), of.tighter_rows(totals)].concat();
            let violated = self.shortlist.problem().structure().map(both);
            is_cut |= found.add_all(violated.into_iter().flatten());
        }
        let shares = (0..now.len()).map(|item| Share { item, now: now[item], later: later[item] });
        (is_cut, shares.filter(|share| share.now + share.later > 0.0).collect())
    }

    /// The worst-case cost of `first_stage` and its worst scenario, which joins the active ones. There
    /// is `None` if it has no completion.
    fn worst_case(&self, first_stage: &[usize]) -> Result<Option<(f64, usize)>, Halt> {
        let worst = self.blocks.worst_case(self.shortlist, first_stage, self.context)?;
        let mut active = lock(&self.active);
        let joins =
            worst.map(|(_, scenario)| scenario).filter(|scenario| !active.contains(scenario));
        active.extend(joins);
        Ok(worst)
    }

    /// Drops most of the found rows that do not bind.
    fn tidy(&self, Start { basis, found }: &mut Start) {
        for (turn, found) in found.iter_mut().enumerate() {
            found.thin(|number| basis.holds(Role::Found, self.name(turn, number)), SPARE_ROWS);
        }
    }

    /// The bound that the LP's duals prove, and the bounds for each item's two choices.
    fn bounds(&self, solved: &Solved) -> (f64, Vec<[f64; 2]>) {
        let (bound, reduced) = solved.safe_bound(Role::Now);
        let mut bounds_if = vec![[0.0, f64::INFINITY]; self.shortlist.len()];
        for (item, cost) in reduced {
            bounds_if[item] = [-cost, cost].map(|rise| bound + rise.max(0.0));
        }
        (bound, bounds_if)
    }
}

impl Relaxation for Listed<'_> {
    type Start = Start;

    const DEPENDS_ON_THE_GAP: bool = true;

    fn cold(&self) -> Start {
        Start::default()
    }

    fn solve(
        &self,
        Decisions { choices, .. }: &Decisions,
        start: &Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<Start>>, Halt> {
        let mut state = start.clone();
        if !choices.contains(&Choice::Free) {
            let first_stage = bought(choices);
            let shares =
                first_stage.iter().map(|&item| Share { item, now: 1.0, later: 0.0 }).collect();
            return Ok(self
                .worst_case(&first_stage)?
                .map(|(value, _)| Relaxed::new(value, value, shares, state)));
        }
        loop {
            let active = lock(&self.active).clone();
            state.found.resize_with(active.len(), Generated::default);
            let Some(solved) = self.solve_lp(choices, &active, &state)? else { return Ok(None) };
            state.basis = solved.basis();
            let (bound, bounds_if) = self.bounds(&solved);
            (goal.listener)(bound);
            let (is_cut, shares) = self.separate(&solved, &mut state);
            if is_cut && bound < goal.cutoff {
                continue;
            }
            let mut relaxed = Relaxed {
                bounds_if,
                lp: Some(solved),
                ..Relaxed::new(bound, bound, shares, state)
            };
            let Some(first_stage) = relaxed.first_stage().filter(|_| bound < goal.cutoff) else {
                self.tidy(&mut relaxed.start);
                return Ok(Some(relaxed));
            };
            match self.worst_case(&first_stage)? {
                Some((value, _)) if goal.is_met(bound, value, true) => {
                    return Ok(Some(Relaxed { value, ..relaxed }));
                }
                Some((_, worst)) if !active.contains(&worst) => state = relaxed.start,
                _ => return Err(Halt::numerical("the problem's rows admit what is no solution")),
            }
        }
    }

    fn proof(&self, relaxed: &Relaxed<Start>) -> Result<(Scenario, Recourse), Halt> {
        let instance = self.shortlist.instance;
        let first_stage = self.shortlist.originals(relaxed.first_stage().unwrap_or_default());
        let scenarios = instance.set().listed().unwrap_or_default();
        let plan = under_each(instance, &scenarios, first_stage, self.context)?;
        let plan = plan.ok_or_else(|| Halt::numerical("a first stage has lost its completions"))?;
        Ok((plan.worst_scenario, plan.recourse))
    }

    fn weight(start: &Start) -> usize {
        let found = start.found.iter().flat_map(Generated::iter);
        start.basis.weight() + found.map(|(_, row)| 16 + 4 * row.terms.len()).sum::<usize>()
    }
}
