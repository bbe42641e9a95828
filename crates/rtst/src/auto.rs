//! The default method: the fastest exact solver and evaluator for each kind of instance.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan, Status};
use rtst_rs::Representatives;
use rtst_selection::Selection;

/// Selection and representatives under a few budgets need no LP. All else goes to the general search,
/// which also takes over where rounding errors stop those two.
pub(crate) fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let quick = if std::env::var("K_GENERAL").is_ok() { None } else if instance.problem_as::<Selection>().is_some() {
        rtst_selection::solve(instance, context).ok()
    } else if instance.problem_as::<Representatives>().is_some() {
        rtst_rs::solve(instance, context).ok()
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
    let or_else = |result, next: &dyn Fn() -> Result<Option<Plan>, Halt>| match result {
        Err(Halt::Failed(Error::Unsupported(_) | Error::Numerical(_))) => next(),
        result => result,
    };
    let quick = rtst_selection::evaluate(instance, first_stage, context);
    let quick = or_else(quick, &|| rtst_rs::evaluate(instance, first_stage, context));
    or_else(quick, &|| rtst_solve::evaluate(instance, first_stage, context))
}
