//! One search over one shortlist.

use std::cell::Cell;
use std::sync::Arc;

use rtst_core::{Context, Halt, Plan};
use rtst_search::{Record, explore};

use super::decisions::Decisions;
use super::engine::Job;
use super::planner::Planner;
use super::relaxation::{Goal, Relaxation};
use super::shortlist::Shortlist;
use super::tree::{Node, Tree};

/// A shortlist is out of date once a plan costs less than this part of the one that it was made for. A
/// new one is shorter, with narrower prices and better scaled numbers.
pub(super) const OUTDATED: f64 = 0.5;

pub(super) struct Pass<'a> {
    /// The best plan before the pass.
    pub(super) known: &'a Plan,
    pub(super) record: &'a Record<'a>,
    /// The best bound on the optimum so far. It stays valid if the pass is halted.
    pub(super) bound: &'a Cell<f64>,
    pub(super) context: &'a Context,
}

/// How a pass has ended.
pub(super) struct Passed {
    pub(super) plan: Plan,
    /// Whether another pass with the same relaxation would do better.
    pub(super) is_outdated: bool,
}

impl Job for Pass<'_> {
    type Output = Passed;

    fn run<R: Relaxation>(self, shortlist: &Shortlist, relaxation: &R) -> Result<Passed, Halt> {
        let Self { known, record, bound, context } = self;
        let incumbent = &record.incumbent;
        let raise = |proven: f64| {
            bound.set(bound.get().max(proven.min(known.value)));
            context.report(incumbent.summary(), bound.get(), 0);
        };
        raise(shortlist.least);

        let planner = Planner::new(shortlist, relaxation, record, context);
        let decisions =
            Decisions { choices: shortlist.choices.clone(), region: relaxation.region(1.0) };
        let goal = Goal { listener: &raise, ..Goal::within(context.gap(), incumbent.cutoff()) };
        let root = planner.solve(&decisions, &relaxation.cold(), goal)?;
        let root = root.ok_or_else(|| Halt::numerical("the shortlist has lost its solutions"))?;
        raise(root.bound);
        if root.bound < incumbent.cutoff() && root.first_stage().is_none() {
            planner.round(&decisions, &root)?;
        }

        let start = Arc::new(root.start);
        let has_narrowed = incumbent.value() - bound.get() < OUTDATED * (known.value - bound.get());
        let is_outdated = |value: f64| value < OUTDATED * known.value;
        let gives_way = is_outdated(incumbent.value()) || (R::DEPENDS_ON_THE_GAP && has_narrowed);
        if bound.get() < incumbent.cutoff() && !gives_way {
            let tree = Tree::new(&planner, &decisions, context);
            let root = Node::new(decisions, Arc::clone(&start));
            let (proven, halt) = explore(&tree, (bound.get(), root), incumbent, context);
            raise(proven);
            halt.map_or(Ok(()), Err)?;
        }

        let found = incumbent.plan().filter(|first_stage| *first_stage != known.first_stage);
        let found = found.map(|first_stage| planner.prove(&first_stage, &start)).transpose()?;
        let is_better = found.as_ref().is_some_and(|plan| plan.value < known.value);
        let plan = found.filter(|_| is_better).unwrap_or_else(|| known.clone());
        Ok(Passed { is_outdated: is_better && (gives_way || is_outdated(plan.value)), plan })
    }
}
