//! The exact engine, for this problem.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};

/// The optimal plan for a [`Selection`](crate::Selection), under any set and in pure Rust.
///
/// Under one budget it takes a few dozen O(n) passes in practice, at any size.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    rtst_search::solve(instance, context)
}

/// The worst-case cost of `first_stage` with its proof, or `None` if it breaks a limit or has more than p items.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate(instance, first_stage, context)
}
