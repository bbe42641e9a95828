//! The exact engine, for this problem.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};

/// The optimal plan for a [`BinaryProgram`](crate::BinaryProgram), under any set and in pure Rust.
///
/// The LP over the program's rows is the first bound, and mixtures of its solutions the exact one.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    rtst_search::solve(instance, context)
}

/// The worst-case cost of `first_stage` with its proof, or `None` if it breaks a limit or no solution
/// holds it.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate(instance, first_stage, context)
}
