//! Rounding the relaxation, for a factor of 2 (Theorems 12 and 16).

use rtst_core::{Context, Error, Instance, Outcome};
use rtst_search::Run;

use super::relaxation::relax;
use crate::conditions;

/// The plan that `round` makes of the [relaxation](crate::relaxation)'s second-stage shares.
///
/// `round` is a problem's own rule, such as `rtst_selection::round`. It must at most double every
/// share, so that the plan costs at most twice the optimum. The set must be convex. The cost is one
/// LP or cone program.
pub fn rounding(
    instance: &Instance,
    round: impl FnOnce(&Instance, &[f64]) -> Result<Vec<usize>, Error>,
    context: &Context,
) -> Result<Outcome, Error> {
    conditions::convex_set(instance)?;
    conditions::modest_model(instance)?;
    Run::approximate(instance, rtst_search::evaluate, context, |run, opening| {
        let (relaxed, bound) = relax(instance, opening.ceiling, context)?;
        run.raise(bound);
        run.foresee(&instance.set().worst(&relaxed.later, context)?.scenario.costs)?;
        Ok((run.plan_for(&round(instance, &relaxed.later)?)?, Some(2.0)))
    })
}
