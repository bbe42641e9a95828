//! One search over one shortlist.

use std::sync::Arc;

use rtst_core::{Context, Halt};
use rtst_search::explore;

use super::decisions::Decisions;
use super::engine::Job;
use super::planner::Planner;
use super::record::Record;
use super::relaxation::{Goal, Relaxation};
use super::shortlist::Shortlist;
use super::tree::{Node, Tree};

/// A pass gives way to a new one if its first plans cost less than this part of the known one. The
/// next has a shorter list, narrower prices and better scaled numbers.
const RESTART: f64 = 0.5;

pub(super) struct Pass<'a> {
    pub(super) record: &'a Record,
    /// The best bound on the optimum so far. It stays valid if the pass is halted.
    pub(super) bound: &'a mut f64,
    pub(super) context: &'a Context,
}

impl Job for Pass<'_> {
    type Output = ();

    fn run<R: Relaxation>(self, shortlist: &Shortlist, relaxation: &R) -> Result<(), Halt> {
        let (incumbent, context) = (&self.record.incumbent, self.context);
        let planner = Planner::new(shortlist, relaxation, self.record, context);
        let decisions = Decisions { choices: shortlist.choices.clone(), region: relaxation.region(1.0) };
        let goal = Goal { cutoff: incumbent.cutoff(), precision: 0.1 * context.gap() };
        let root = planner.solve(&decisions, &relaxation.cold(), goal)?;
        let root = root.ok_or_else(|| Halt::numerical("the shortlist has lost its solutions"))?;
        *self.bound = self.bound.max(root.bound.min(shortlist.value));
        super::trace(|| format!("root n={} bound {} value {} inc {}", shortlist.len(), root.bound, root.value, incumbent.value()));
        if root.bound < incumbent.cutoff() && root.first_stage().is_none() {
            planner.round(&decisions, &root)?;
        }
        super::trace(|| format!("rounded {}", incumbent.value()));
        let (bound, start) = (root.bound, Arc::new(root.start));
        if bound < incumbent.cutoff() && incumbent.value() >= RESTART * shortlist.value {
            let tree = Tree::new(&planner, &decisions, context);
            let root = Node::root(decisions, Arc::clone(&start));
            let (bound, halt) = explore(&tree, (*self.bound, root), incumbent, context);
            *self.bound = self.bound.max(bound);
            halt.map_or(Ok(()), Err)?;
        }
        super::trace(|| format!("searched {}", incumbent.value()));
        self.record.prove_best(|first_stage| planner.prove(first_stage, &start))
    }
}
