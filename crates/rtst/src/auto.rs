//! The default method: the fastest exact solver and evaluator for each kind of instance.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan, Status};
use rtst_rs::Representatives;
use rtst_selection::Selection;
use rtst_tree::SpanningTree;

/// Up to this many nodes, an LP branches better on a tree's edges than the greedy algorithm does. Beyond,
/// its rows grow too many.
const SMALL_TREE: usize = 150;

/// Three problems need no LP under a few budgets. The general search takes all else, and takes over where
/// rounding errors stop those three.
pub(crate) fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let quick = if instance.problem_as::<Selection>().is_some() {
        rtst_selection::solve(instance, context).ok()
    } else if instance.problem_as::<Representatives>().is_some() {
        rtst_rs::solve(instance, context).ok()
    } else if instance.problem_as::<SpanningTree>().is_some_and(|tree| tree.nodes() > SMALL_TREE) {
        rtst_tree::solve(instance, context).ok()
    } else {
        None
    };
    let answer = quick.filter(|outcome| outcome.status != Status::Approximate);
    answer.map_or_else(|| rtst_solve::search(instance, context), Ok)
}

pub(crate) fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate_by(rtst_solve::evaluate, instance, first_stage, context)
}
