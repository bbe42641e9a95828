//! The exact engine, for this problem.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};

/// The optimal plan for a [`SpanningTree`](crate::SpanningTree), under any set and in pure Rust.
///
/// Under a few budgets, each bound is one run of the greedy algorithm.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    rtst_search::solve(instance, context)
}

/// The worst-case cost of `first_stage` with its proof, or `None` if it breaks a limit or no tree holds it.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate(instance, first_stage, context)
}
