//! Planning for one well-chosen scenario (Lemma 1, Theorems 7 and 8).
//!
//! If no price in the set exceeds t times its price in a scenario of the set, the best plan for that
//! scenario alone is within t of the optimum. This needs no integral polytope.

mod closest;
mod peaks;

use rtst_core::{Context, Error, Halt, Instance, Outcome};
use rtst_search::Run;

/// The best plan for the scenario with the least t, which is its promise.
///
/// t is at most K for a hull of K scenarios (Theorem 7), at most the largest ratio of highest to
/// nominal price under budgets (Theorem 8), and at most 2 for an ellipsoid that stays above zero. A
/// finite set may have no finite t. After the scenario is found, the cost is one deterministic solve.
pub fn scenario(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    Run::approximate(instance, rtst_search::evaluate, context, |run, _| {
        let peaks = peaks::of(instance.set(), context)?;
        let closest = closest::to(&peaks, instance.set(), context)?;
        instance.set().admits(&closest).map_err(Halt::numerical)?;
        let purchase = run.foresee(&closest.costs)?;
        let factor = peaks::reached(&peaks, &closest.costs).1.recip();
        Ok((run.plan_for(&purchase.first_stage)?, Some(factor)))
    })
}
