//! The exact engine, for this problem.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};

/// The optimal plan for a [`ShortestPath`](crate::ShortestPath), under any set and in pure Rust.
///
/// Arcs that no good route uses are dropped first, so a large network is no obstacle.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    rtst_search::solve(instance, context)
}

/// The worst-case cost of `first_stage` with its proof, or `None` if it breaks a limit or no route holds it.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate(instance, first_stage, context)
}
