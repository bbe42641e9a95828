//! The LP as a bound: its points as plans, and its proofs.

use rtst_core::{Halt, Plan, Recourse, Stop, Weighted, tolerance};

use super::adversary::Adversary;
use super::formulation::Linear;
use super::rounds::Rounds;
use super::state::State;
use crate::bounds::bound::{
    Bound, Goal, Relaxed, Share, Unproven, proven, totals, whole_first_stage,
};
use crate::bounds::scenarios::under_each;
use crate::bounds::start::Start;
use crate::decisions::{Decisions, holds_all};
use crate::lp::decompose::decompose;
use crate::presolve::Presolved;
use crate::sync::lock;

impl<A: Adversary> Linear<'_, A> {
    /// Solutions that hold `first_stage`, and whose mixture is nowhere above `shares`.
    fn decompose(
        &self,
        shares: &[Share],
        first_stage: &[usize],
    ) -> Result<Option<Vec<Weighted>>, Halt> {
        let (problem, mut totals) =
            (self.presolved.problem(), totals(shares, self.presolved.len()));
        totals.iter_mut().for_each(|total| *total = total.min(1.0));
        let holds_first_stage = |parts: &Vec<Weighted>| {
            let holding = parts.iter().filter(|part| holds_all(&part.items, first_stage));
            holding.map(|part| part.weight).sum::<f64>() >= 1.0 - tolerance::INTEGRALITY
        };
        let own = problem.structure().and_then(|s| s.decompose(&totals)).filter(holds_first_stage);
        match self.rows.filter(|_| own.is_none() && !problem.is_mixture(&totals)) {
            Some(rows) => {
                Ok(decompose((problem, rows), &totals, self.presolved.job)?
                    .filter(holds_first_stage))
            }
            None => Ok(own),
        }
    }

    /// Solves the node. If its first stage is whole and the rows have admitted a completion that is no
    /// mixture of solutions, as a flow with a cycle can be, it is solved again by mixing solutions.
    fn solve_truly(
        &self,
        decisions: &Decisions,
        start: Start,
        goal: Goal,
    ) -> Result<Relaxed, Halt> {
        let state = start.take().unwrap_or_else(|| self.cold(false));
        let is_mixed = state.mixture.is_some();
        let relaxed = Rounds::new(self, decisions, state, goal).run()?;
        // Rows that are falsely declared integral fail the plan's proof, and mixtures then take over.
        let is_sure = self.presolved.is_integral();
        let doubtful = whole_first_stage(&relaxed.shares)
            .filter(|_| !is_mixed && !is_sure && !relaxed.is_paused && relaxed.bound < goal.cutoff);
        match doubtful {
            Some(first_stage) if self.decompose(&relaxed.shares, &first_stage)?.is_none() => {
                let mixed = Rounds::new(self, decisions, self.cold(true), goal).run()?;
                Ok(Relaxed { bound: mixed.bound.max(relaxed.bound), ..mixed })
            }
            _ => Ok(relaxed),
        }
    }
}

impl<A: Adversary> Bound for Linear<'_, A> {
    fn presolved(&self) -> Option<&Presolved<'_>> {
        Some(self.presolved)
    }

    fn root(&self) -> Decisions {
        Decisions::new(self.presolved.choices.clone(), self.adversary.region(false))
    }

    fn solve(&self, decisions: &Decisions, start: Start, goal: Goal) -> Result<Relaxed, Halt> {
        let relaxed = self.solve_truly(decisions, start, goal)?;
        if relaxed.offer_if_plan(self.presolved) {
            lock(&self.best).insert(relaxed.start.clone()).park();
        }
        Ok(relaxed)
    }

    fn probe(&self, start: &Start, item: usize, most: f64) -> Result<Option<[f64; 2]>, Stop> {
        let state = start.peek::<State<A::Memory>>();
        // A mixture needs new solutions before it can tell what a choice costs.
        let lp = state.filter(|state| state.mixture.is_none()).and_then(|s| s.live.as_ref());
        lp.map_or(Ok(None), |lp| lp.probe(item, most, self.presolved.job))
    }

    fn prove(&self, first_stage: &[usize], start: Start) -> Result<Plan, Unproven> {
        let (presolved, job) = (self.presolved, self.presolved.job);
        if job.instance.set().listed().is_some() {
            return under_each(job, first_stage);
        }
        let lost = || Halt::numerical("a first stage has lost its completions");
        let choices = presolved.exactly(first_stage).ok_or_else(lost)?;
        let decisions = Decisions::new(choices, self.adversary.region(true));
        let start = lock(&self.best).take().unwrap_or(start);
        let Relaxed { value, shares, start, .. } =
            self.solve_truly(&decisions, start, Goal::EXACT)?;
        let state = start.take::<State<A::Memory>>().ok_or_else(lost)?;
        let solutions = match &state.mixture {
            Some(mixture) => Some(mixture.weighted().collect()),
            None => self.decompose(&shares, &crate::choice::bought(&decisions.choices))?,
        };
        let later = shares.iter().map(|share| (share.item, share.later));
        let completions = presolved.completions(first_stage, later, solutions);
        let (scenario, prices) = self.adversary.proof(&shares, &state.memory)?;
        let recourse = Recourse::new(completions, prices);
        proven(job, (first_stage, value), (scenario, recourse))
    }
}
