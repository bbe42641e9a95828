//! What stays only because it was released.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};

/// The optimal plan, to the context's gap.
#[doc(hidden)]
#[deprecated(note = "use `rtst_search::solve`")]
pub fn search(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    rtst_search::solve(instance, context)
}

/// The worst-case total cost of `first_stage`, with its proof.
#[doc(hidden)]
#[deprecated(note = "use `rtst_search::evaluate`")]
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    rtst_search::evaluate(instance, first_stage, context)
}
