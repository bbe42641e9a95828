//! Turning the points of a relaxation into plans.

use std::hash::BuildHasher;
use std::sync::Mutex;

use rtst_core::{Context, Halt, Plan};
use rtst_search::{Incumbent, Record, lock};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::decisions::{Choice, Decisions, bought};
use super::evaluation::attempt;
use super::relaxation::{Goal, Relaxation, Relaxed, Share};
use super::shortlist::Shortlist;

/// How many rounded first stages are remembered, so that none is evaluated twice.
const REMEMBERED: usize = 1 << 20;

/// A dive buys the item that has the largest share now if that is above `LIKELY`, and with it others that
/// are above `SURE`.
const LIKELY: f64 = 0.4;
const SURE: f64 = 0.7;

/// A relaxation that tells a record of every plan that it comes across.
pub(super) struct Planner<'a, R> {
    shortlist: &'a Shortlist<'a>,
    relaxation: &'a R,
    record: &'a Record<'a>,
    context: &'a Context,
    tried: Mutex<FxHashSet<u64>>,
    negligible: f64,
}

impl<'a, R: Relaxation> Planner<'a, R> {
    pub(super) fn new(
        shortlist: &'a Shortlist,
        relaxation: &'a R,
        record: &'a Record<'a>,
        context: &'a Context,
    ) -> Self {
        let negligible = shortlist.instance.set().negligible();
        Self { shortlist, relaxation, record, context, tried: Mutex::default(), negligible }
    }

    pub(super) fn incumbent(&self) -> &'a Incumbent<Vec<usize>> {
        &self.record.incumbent
    }

    /// As [`Relaxation::solve`]. A point that buys nothing in part is offered as a plan.
    pub(super) fn solve(
        &self,
        decisions: &Decisions,
        start: &R::Start,
        goal: Goal,
    ) -> Result<Option<Relaxed<R::Start>>, Halt> {
        let Some(relaxed) = self.relaxation.solve(decisions, start, goal)? else { return Ok(None) };
        if let Some(first_stage) = relaxed.first_stage().filter(|_| relaxed.bound < goal.cutoff) {
            self.incumbent().offer(
                if relaxed.value <= self.negligible { 0.0 } else { relaxed.value },
                first_stage.len(),
                self.shortlist.originals(first_stage),
            );
        }
        self.record.secure();
        Ok(Some(relaxed))
    }

    /// The plan of `first_stage`, which is numbered as in the instance, with its proof.
    pub(super) fn prove(&self, first_stage: &[usize], start: &R::Start) -> Result<Plan, Halt> {
        attempt(self.shortlist, self.relaxation, first_stage, start, self.context)?.1
    }

    /// Any plan better than the best is of interest.
    fn goal(&self) -> Goal<'static> {
        Goal::within(self.context.gap(), self.incumbent().value())
    }

    /// Evaluates the first stage of the items that the point mostly buys now, as far as the solution
    /// nearest to the point holds them.
    pub(super) fn round(
        &self,
        decisions: &Decisions,
        relaxed: &Relaxed<R::Start>,
    ) -> Result<(), Halt> {
        let mut distances = vec![3.0; self.shortlist.len()];
        for share in &relaxed.shares {
            distances[share.item] = (3.0 - 3.0 * share.now - share.later).max(0.0);
        }
        let nearest = self.shortlist.problem().cheapest(
            &distances,
            &bought(&decisions.choices),
            self.context,
        )?;
        let Some(nearest) = nearest else { return Ok(()) };
        let is_kept =
            |share: &&Share| share.now > 0.5 && nearest.binary_search(&share.item).is_ok();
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
        let mut tried = lock(&self.tried);
        if tried.len() >= REMEMBERED {
            tried.clear();
        }
        tried.insert(FxBuildHasher.hash_one(first_stage))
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
            if point.bound >= self.goal().cutoff
                || !settle_surest(point, &mut decisions.choices, self.goal().cutoff)
            {
                return Ok(());
            }
            let Some(next) = self.solve(&decisions, &point.start, self.goal())? else {
                return Ok(());
            };
            last = Some(next);
        }
    }
}

/// Buys up to a quarter of the items that `point` buys in part, or else rules them all out. It says
/// whether there were any.
fn settle_surest<Start>(point: &Relaxed<Start>, choices: &mut [Choice], cutoff: f64) -> bool {
    let is_open = |share: &&Share| share.is_torn() && choices[share.item] == Choice::Free;
    let mut torn: Vec<&Share> = point.shares.iter().filter(is_open).collect();
    torn.sort_by(|a, b| b.now.total_cmp(&a.now));
    point.fix(choices, cutoff);
    let Some(first) = torn.first() else { return false };
    if first.now > LIKELY {
        let sure = torn[..torn.len().div_ceil(4)].iter().filter(|share| share.now > SURE);
        sure.chain([first]).for_each(|share| choices[share.item] = Choice::Now);
    } else {
        torn.iter().for_each(|share| choices[share.item] = Choice::NotNow);
    }
    true
}
