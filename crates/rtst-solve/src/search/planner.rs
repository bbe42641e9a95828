//! Turning the points of a relaxation into plans.

use std::sync::Mutex;

use rtst_core::{Context, Halt, Plan};
use rtst_search::{Record, lock};
use rustc_hash::FxHashSet;

use super::decisions::{Choice, Decisions, bought};
use super::evaluation::attempt;

use super::relaxation::{Goal, Relaxation, Relaxed, Share};
use super::shortlist::Shortlist;

/// How many rounded first stages are remembered, so that none is evaluated twice.
const REMEMBERED: usize = 1 << 20;

/// A relaxation that tells `record` of every plan that it comes across.
pub(super) struct Planner<'a, R> {
    pub(super) shortlist: &'a Shortlist<'a>,
    pub(super) relaxation: &'a R,
    pub(super) record: &'a Record<'a>,
    context: &'a Context,
    tried: Mutex<FxHashSet<u64>>,
}

impl<'a, R: Relaxation> Planner<'a, R> {
    pub(super) fn new(
        shortlist: &'a Shortlist,
        relaxation: &'a R,
        record: &'a Record<'a>,
        context: &'a Context,
    ) -> Self {
        Self { shortlist, relaxation, record, context, tried: Mutex::default() }
    }

    /// As [`Relaxation::solve`]. A point that buys nothing in part is offered as a plan.
    pub(super) fn solve(
        &self,
        decisions: &Decisions,
        start: &R::Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<R::Start>>, Halt> {
        let Some(relaxed) = self.relaxation.solve(decisions, start, goal)? else { return Ok(None) };
        crate::search::count(0);
        if let Some(first_stage) = relaxed.first_stage().filter(|_| relaxed.bound < goal.cutoff) {
            let first_stage = self.shortlist.originals(first_stage);
            self.record.incumbent.offer(relaxed.value, first_stage.len(), first_stage);
        }
        self.record.secure();
        Ok(Some(relaxed))
    }

    /// The plan of `first_stage`, which is numbered as in the instance, with its proof.
    pub(super) fn prove(&self, first_stage: &[usize], start: &R::Start) -> Result<Plan, Halt> {
        attempt(self.shortlist, self.relaxation, first_stage, start, self.context)?.1
    }

    fn goal(&self) -> Goal<'static> {
        Goal::within(self.context.gap(), self.record.incumbent.value())
    }

    /// Evaluates the first stage of the items that the point mostly buys now, within one solution.
    pub(super) fn round(
        &self,
        decisions: &Decisions,
        relaxed: &Relaxed<R::Start>,
    ) -> Result<(), Halt> {
        let mut regrets = vec![2.0; self.shortlist.len()];
        for share in &relaxed.shares {
            regrets[share.item] =
                (2.0 - 1.5 * share.now - 0.5 * share.later.min(1.0)).max(0.5) - 0.5;
        }
        let forced = bought(&decisions.choices);
        let Some(solution) = self.shortlist.problem().cheapest(&regrets, &forced, self.context)?
        else {
            return Ok(());
        };
        let is_kept =
            |share: &&Share| share.now > 0.5 && solution.binary_search(&share.item).is_ok();
        let first_stage: Vec<usize> =
            relaxed.shares.iter().filter(is_kept).map(|s| s.item).collect();
        if self.is_new(&first_stage) {
            let choices = Choice::exactly(self.shortlist.len(), &first_stage);
            let fixed = Decisions { choices, region: self.relaxation.region(1.0) };
            self.solve(&fixed, &relaxed.start, self.goal())?;
        }
        Ok(())
    }

    fn is_new(&self, first_stage: &[usize]) -> bool {
        use std::hash::BuildHasher;
        let mut tried = lock(&self.tried);
        if tried.len() >= REMEMBERED {
            tried.clear();
        }
        tried.insert(rustc_hash::FxBuildHasher.hash_one(first_stage))
    }

    /// Settles the items that the point is surest of, and solves again, until it is a plan or too dear.
    pub(super) fn dive(
        &self,
        decisions: &Decisions,
        relaxed: &Relaxed<R::Start>,
    ) -> Result<(), Halt> {
        let (mut decisions, mut last) = (decisions.clone(), None);
        loop {
            let point: &Relaxed<R::Start> = last.as_ref().unwrap_or(relaxed);
            let is_open =
                |share: &&Share| share.is_torn() && decisions.choices[share.item] == Choice::Free;
            let mut torn: Vec<&Share> = point.shares.iter().filter(is_open).collect();
            if torn.is_empty() || point.bound >= self.goal().cutoff {
                return Ok(());
            }
            torn.sort_by(|a, b| b.now.total_cmp(&a.now));
            point.fix(&mut decisions.choices, self.goal().cutoff);
            for share in &torn[..torn.len().div_ceil(4)] {
                let is_first = share.item == torn[0].item;
                match share.now {
                    now if now > 0.7 || (is_first && now > 0.4) => {
                        decisions.choices[share.item] = Choice::Now
                    }
                    _ if is_first => {
                        torn.iter().for_each(|s| decisions.choices[s.item] = Choice::NotNow)
                    }
                    _ => {}
                }
            }
            let Some(next) = self.solve(&decisions, &point.start, self.goal())? else {
                return Ok(());
            };
            last = Some(next);
        }
    }
}
