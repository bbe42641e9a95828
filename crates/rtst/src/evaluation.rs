//! The worst case of a given first stage.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Scenario};
use rtst_search::evaluate_by;

/// The paper's Eval: the worst-case total cost of buying `first_stage` now, with its proof.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Outcome, Error> {
    if let Some(reason) = instance.broken_limit(&instance.check_first_stage(first_stage)?) {
        return Ok(Outcome::because(reason));
    }
    Outcome::evaluated(evaluate_by(rtst_search::evaluate, instance, first_stage, context))
}

/// The adversary's problem: the scenario under which the best completion of `first_stage` costs most.
///
/// There is `None` if no solution holds the first stage.
pub fn adversary(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Scenario>, Halt> {
    Ok(evaluate_by(rtst_search::evaluate, instance, first_stage, context)?
        .map(|plan| plan.worst_scenario))
}
