//! The LP over the first stage. Its bound is the Lagrangian of its duals, whatever errors they have.

use std::sync::Arc;

use rtst_core::simplex::Ending;
use rtst_core::{Halt, Plan, Stop};

use super::blocks::{Blocks, under_each};
use crate::bounds::bound::{Bound, Goal, Reduced, Relaxed, Share, Unproven, whole_first_stage};
use crate::bounds::limits::Covers;
use crate::bounds::start::{Start, Warm};
use crate::choice::{Choice, bought};
use crate::decisions::Decisions;
use crate::lp::builder::Builder;
use crate::lp::names::{Basis, Role, Term};
use crate::lp::solved::Solved;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// The master's variables: each item's share now, and the second stage's cost.
pub(crate) struct FirstStage<'a> {
    pub(super) choices: &'a [Choice],
    pub(super) now: Vec<Option<Term>>,
    pub(super) worst: Term,
}

/// Rows that hold the second stage's cost up.
pub(crate) trait SecondStage: Sync {
    type Memory: Warm + Clone + Default;

    /// Takes in what other nodes have learnt, and says whether that changes the LP.
    fn catch_up(&self, _: &mut Self::Memory) -> bool {
        false
    }

    fn write(&self, lp: &mut Builder, blocks: &Blocks, first: &FirstStage, memory: &Self::Memory);

    /// Adds the rows that the LP's point violates, where it buys the shares `now`. It says whether there are
    /// any, and gives a share `later` for each item if it has an idea of them.
    fn separate(
        &self,
        blocks: &Blocks,
        lp: &Solved,
        now: &[f64],
        memory: &mut Self::Memory,
    ) -> (bool, Vec<f64>);

    /// Hears that a whole first stage fares worst in `scenario`.
    fn note_worst(&self, _scenario: usize) {}

    /// Forgets what the next LPs are unlikely to need, and says whether there was any such thing.
    fn thin(&self, basis: &Basis, memory: &mut Self::Memory) -> bool;
}

pub(crate) struct Master<'a, S> {
    blocks: Blocks<'a>,
    second: S,
}

#[derive(Clone, Default)]
struct State<Memory> {
    basis: Arc<Basis>,
    covers: Covers,
    memory: Memory,
    live: Option<Arc<Solved>>,
    /// Whether the live LP has just the rows that the rest calls for.
    is_current: bool,
}

impl<Memory: Warm + Clone> Warm for State<Memory> {
    fn bytes(&self) -> usize {
        self.basis.bytes() + self.covers.bytes() + self.memory.bytes()
    }

    fn park(&mut self) {
        self.live = None;
    }

    fn pack(&mut self) {
        self.basis = self.basis.packed().into();
    }

    fn unpack(&mut self) {
        self.basis = self.basis.unpacked().into();
    }
}

impl<'a, S: SecondStage> Master<'a, S> {
    pub(crate) fn new(
        presolved: &'a Presolved<'a>,
        second: impl FnOnce(&Blocks<'a>) -> S,
    ) -> Result<Self, Halt> {
        let blocks = Blocks::new(presolved)?;
        Ok(Self { second: second(&blocks), blocks })
    }

    fn write(&self, choices: &[Choice], state: &State<S::Memory>) -> Solved {
        let (presolved, unit) = (self.blocks.presolved, self.blocks.presolved.unit);
        let mut lp = Builder::new(&state.basis);
        lp.charge(Term::One, presolved.constant() / unit);
        let now = |(item, choice): (usize, &Choice)| {
            let (name, quote) = ((Role::Now, item), presolved.quotes[item] / unit);
            match choice {
                Choice::Now => Some(lp.one(name, quote)),
                Choice::Free => Some(lp.column(name, quote, (0.0, 1.0))),
                Choice::NotNow => None,
            }
        };
        let now: Vec<_> = choices.iter().enumerate().map(now).collect();
        // No plan of interest has a second stage beyond this range.
        let gains = |costs: &[f64]| costs.iter().map(|cost| cost.min(0.0)).sum::<f64>();
        let most = presolved.ceiling - presolved.constant() - gains(&presolved.quotes);
        let range = (gains(&presolved.floor) / unit - 1.0, 2.0 * most.abs() / unit + 1.0);
        let worst = lp.column((Role::Worst, 0), 1.0, range);
        state.covers.write(&mut lp, presolved, |item| now[item]);
        self.second.write(
            &mut lp,
            &self.blocks,
            &FirstStage { choices, now, worst },
            &state.memory,
        );
        lp.finish(unit)
    }

    /// The LP under `choices`, solved until its proven bound reaches `cutoff`, or to its optimum.
    fn solve_lp(
        &self,
        choices: &[Choice],
        state: &mut State<S::Memory>,
        cutoff: f64,
    ) -> Result<(Solved, Reduced), Halt> {
        let presolved = self.blocks.presolved;
        let is_current =
            !self.second.catch_up(&mut state.memory) && std::mem::take(&mut state.is_current);
        let live = state
            .live
            .take()
            .filter(|lp| is_current && lp.can_follow(choices))
            .map(Arc::unwrap_or_clone);
        let mut lp = live.unwrap_or_else(|| self.write(choices, state));
        lp.follow(choices);
        let mut stop_at = cutoff + 1e-6 * presolved.unit;
        loop {
            let ending = lp.solve(stop_at, presolved.job)?;
            if ending == Ending::Infeasible {
                let failure =
                    || Halt::numerical("an LP has no point, and its ray does not prove that");
                let reduced = Reduced { bound: f64::INFINITY, ..Reduced::default() };
                return lp.is_proven_infeasible().then_some((lp, reduced)).ok_or_else(failure);
            }
            let (bound, costs) = lp.safe_bound(Role::Now);
            if bound >= cutoff || ending == Ending::Optimal {
                let mut items = vec![[0.0; 2]; presolved.len()];
                costs
                    .into_iter()
                    .for_each(|(item, cost)| items[item] = [-cost, cost].map(|c| c.max(0.0)));
                return Ok((lp, Reduced { bound, items, ..Reduced::default() }));
            }
            stop_at = f64::INFINITY;
        }
    }
}

impl<S: SecondStage> Bound for Master<'_, S> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        Some(self.blocks.presolved)
    }

    fn root(&self) -> Decisions {
        Decisions::new(self.blocks.choices.clone(), PriceBox::default())
    }

    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let (presolved, choices) = (self.blocks.presolved, &decisions.choices[..]);
        if !choices.contains(&Choice::Free) {
            let (value, scenario) = self.blocks.worst_case(&bought(choices))?;
            self.second.note_worst(scenario);
            return Ok(Relaxed::bounded(value));
        }
        let (mut state, mut cover_rounds) =
            (start.take::<State<S::Memory>>().unwrap_or_default(), 0);
        loop {
            presolved.job.context.check()?;
            let (lp, reduced) = self.solve_lp(choices, &mut state, goal.cutoff)?;
            let bound = reduced.bound;
            goal.is_root.then(|| presolved.job.raise(bound));
            if bound >= goal.cutoff {
                return Ok(Relaxed::bounded(bound));
            }
            state.basis = Arc::new(lp.basis());
            let mut now = vec![0.0; presolved.len()];
            lp.values(Role::Now).for_each(|(item, share)| now[item] = share.clamp(0.0, 1.0));
            let (is_cut, later) = self.second.separate(&self.blocks, &lp, &now, &mut state.memory);
            let share = |item| Share {
                item,
                now: now[item],
                later: later.get(item).copied().unwrap_or(0.0),
            };
            let shares: Vec<Share> =
                (0..now.len()).map(share).filter(|s| s.now + s.later > 0.0).collect();
            if is_cut
                || state.covers.separate(presolved, &shares, (&mut cover_rounds, goal.is_root))
            {
                if presolved.job.meter.work.get() >= goal.pause_at {
                    return Ok(Relaxed::paused(bound, Start::new(state)));
                }
                continue;
            }
            if let Some(first_stage) = whole_first_stage(&shares) {
                let (value, scenario) = self.blocks.worst_case(&first_stage)?;
                self.second.note_worst(scenario);
                if value - bound > goal.slack(bound, true, presolved)
                    && self.second.catch_up(&mut state.memory)
                {
                    continue;
                }
            }
            state.is_current = !self.second.thin(&state.basis, &mut state.memory);
            if !state.is_current {
                state.covers.thin(&state.basis);
            }
            state.live = Some(lp.into());
            return Ok(Relaxed {
                shares,
                reduced,
                start: Start::new(state),
                ..Relaxed::bounded(bound)
            });
        }
    }

    fn probe(&self, start: &Start, item: usize, most: f64) -> Result<Option<[f64; 2]>, Stop> {
        let lp = start.peek::<State<S::Memory>>().and_then(|state| state.live.as_ref());
        lp.map_or(Ok(None), |lp| lp.probe(item, most, self.blocks.presolved.job))
    }

    fn prove(&self, first_stage: &[usize], _: Start) -> Result<Plan, Unproven> {
        under_each(self.blocks.presolved.job, first_stage)
    }

    fn depends_on_the_gap(&self) -> bool {
        true
    }
}
