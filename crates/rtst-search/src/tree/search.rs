//! One bound's tree, from its root to its proofs.

use rtst_core::{Halt, Plan};

use super::branching::Brancher;
use super::expand::Expander;
use super::explore::Explorer;
use super::node::Node;
use super::pseudocosts::Pseudocosts;
use crate::bounds::bound::{Bound, Goal};
use crate::bounds::start::Start;
use crate::decisions::Decisions;
use crate::heuristics::Heuristics;
use crate::job::Job;
use crate::meter::MILLISECOND;

/// A tree is out of date once the ceiling or the gap that it was presolved for has shrunk to this part. A new
/// one is smaller, with narrower prices and better scaled numbers.
const OUTDATED: f64 = 0.5;

/// Below this part of its ceiling, the values that a tree finds may have drowned in its rounding.
const COARSE: f64 = 1e-4;

/// For the sake of the gap alone, a tree is given up only until it has had this many times its root's work.
const YOUNG: u64 = 20;

/// Until a tree has had this much work, a second thread would cost more than it saves.
const ALONE: u64 = MILLISECOND / 4;

pub(crate) struct Tree<'a> {
    job: Job<'a>,
    explorer: Explorer<Expander<'a>>,
    /// Where the root's solve stands, from which a proof is quick, and its decisions until it has ended.
    root: Start,
    unsolved: Option<Decisions>,
    had_plan: bool,
    root_work: u64,
    work: u64,
}

impl<'a> Tree<'a> {
    pub(crate) fn new(job: Job<'a>, bound: Box<dyn Bound + 'a>) -> Self {
        let (had_plan, decisions) = (job.incumbent.has_plan(), bound.root());
        bound.presolved().into_iter().for_each(|presolved| job.raise(presolved.least));
        let pseudocosts = Pseudocosts::new(bound.presolved().map_or(0, |p| p.len()));
        let brancher = Brancher { job, bound, pseudocosts };
        let explorer = Explorer::new(Expander { brancher, heuristics: Heuristics::default() });
        Self {
            job,
            explorer,
            root: Start::default(),
            unsolved: Some(decisions),
            had_plan,
            root_work: 0,
            work: 0,
        }
    }

    /// Searches on for about this much `work`. The root's last turn ends with it.
    pub(crate) fn explore(&mut self, work: u64) -> Result<(), Halt> {
        let (meter, before) = (self.job.meter, self.job.meter.work.get());
        let ending = match self.unsolved.take() {
            Some(decisions) => self.solve_root(decisions, before + work),
            None => {
                let (threads, work) = match ALONE.saturating_sub(self.work) {
                    0 => (self.job.context.threads(), work),
                    rest => (1, work.min(rest)),
                };
                let go_on = || {
                    let spent = meter.work.get() - before;
                    spent == 0 || spent < work && !self.is_outdated_after(spent)
                };
                self.explorer.explore(self.job.context, threads, go_on)
            }
        };
        self.work += meter.work.get() - before;
        self.job.raise(self.bound());
        ending
    }

    /// Solves the root, and looks for plans near it.
    fn solve_root(&mut self, decisions: Decisions, pause_at: u64) -> Result<(), Halt> {
        let (job, Expander { brancher, heuristics }) = (self.job, &self.explorer.expander);
        let goal = Goal {
            is_root: true,
            pause_at,
            ..Goal::within(job.context.gap(), job.incumbent.cutoff())
        };
        let (before, start) = (job.meter.work.get(), std::mem::take(&mut self.root));
        let relaxed = brancher.bound.solve(&decisions, start, goal)?;
        self.explorer.raise_root(relaxed.bound);
        if relaxed.is_paused {
            (self.root, self.unsolved) = (relaxed.start, Some(decisions));
        } else {
            job.meter.nodes.add(1);
            job.raise(relaxed.bound);
            if relaxed.bound < job.incumbent.cutoff() {
                heuristics.look(&*brancher.bound, &decisions, &relaxed)?;
            }
            self.root = relaxed.start.clone();
            self.explorer.plant(Node::new(decisions, relaxed.start));
        }
        self.root_work += job.meter.work.get() - before;
        Ok(())
    }

    /// What the tree has proven. It knows nothing of the plans that presolve has dropped, but that they
    /// cost more than the value that it was given.
    pub(crate) fn bound(&self) -> f64 {
        self.explorer.bound().min(self.explorer.expander.dropped_from())
    }

    /// Whether it has nothing left to search.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.unsolved.is_none() && self.explorer.is_exhausted()
            || self.bound() >= self.job.incumbent.cutoff()
    }

    /// Whether a new tree of the same bound would do better than going on with this one.
    pub(crate) fn is_outdated(&self) -> bool {
        self.is_outdated_after(0)
    }

    /// Whether the best plan must be proven before a new tree is presolved for its value. If that were too
    /// low, the new tree would drop the best plans.
    pub(crate) fn is_too_coarse(&self) -> bool {
        let presolved = self.explorer.expander.brancher.bound.presolved();
        let is_far_above = |ceiling: f64| self.job.incumbent.value().abs() < COARSE * ceiling;
        self.is_outdated() && presolved.is_some_and(|presolved| is_far_above(presolved.ceiling))
    }

    fn is_outdated_after(&self, spent: u64) -> bool {
        let (bound, incumbent) = (&self.explorer.expander.brancher.bound, self.job.incumbent);
        let Some(ceiling) = bound.presolved().map(|presolved| presolved.ceiling) else {
            return false;
        };
        let (value, least) = (incumbent.value(), incumbent.bound());
        let is_young = self.work + spent <= YOUNG * self.root_work;
        let has_narrowed =
            value - least < OUTDATED * (ceiling - least) && bound.depends_on_the_gap();
        let has_shrunk = value < OUTDATED * ceiling && !self.job.instance.is_signed();
        let has_first_plan = !self.had_plan && incumbent.has_plan();
        value < ceiling && (has_shrunk || is_young && (has_narrowed || has_first_plan))
    }

    /// The plan of `first_stage`, if this tree's bound has all its items.
    pub(crate) fn prove(&self, first_stage: &[usize]) -> Option<Result<Plan, Halt>> {
        let bound = &self.explorer.expander.brancher.bound;
        let is_known =
            bound.presolved().is_none_or(|presolved| presolved.exactly(first_stage).is_some());
        is_known
            .then(|| bound.prove(first_stage, self.root.clone()).map_err(|unproven| unproven.halt))
    }
}
