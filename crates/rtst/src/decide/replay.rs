//! A first stage under known prices. Totals are those of the instance, so less is better.

use rtst_core::{Context, Halt, Instance, Plan, Purchase, incremental, tolerance};

use super::failure::Failure;

/// The cheapest way to finish `first_stage` at `prices`.
pub(super) fn finish(
    instance: &Instance,
    first_stage: &[usize],
    prices: &[f64],
    context: &Context,
) -> Result<Purchase, Failure> {
    context.check()?;
    let purchase = incremental(instance, first_stage, prices, context)?;
    purchase.ok_or_else(|| Failure::NoSolution("the plan cannot be completed".into()))
}

/// What that comes to, if `first_stage` is allowed and can be finished.
pub(super) fn total(
    instance: &Instance,
    first_stage: &[usize],
    prices: &[f64],
    context: &Context,
) -> Result<Option<f64>, Halt> {
    context.check()?;
    if instance.broken_limit(first_stage).is_some() {
        return Ok(None);
    }
    Ok(incremental(instance, first_stage, prices, context)?.map(|purchase| purchase.total()))
}

/// Whether `total` is no worse than the `promised` one, as far as that is known.
pub(super) fn keeps(instance: &Instance, total: f64, promised: f64) -> bool {
    total <= promised + tolerance::VALUE * promised.abs().max(instance.least_magnitude())
}

/// For each of the `rows` of prices, whether the promise of `plan` holds.
pub(super) fn holds<'a>(
    instance: &Instance,
    plan: &Plan,
    rows: impl IntoIterator<Item = &'a Vec<f64>>,
    context: &Context,
) -> Result<Vec<bool>, Failure> {
    let under = |prices: &Vec<f64>| {
        let purchase = finish(instance, &plan.first_stage, prices, context)?;
        Ok(keeps(instance, purchase.total(), plan.value))
    };
    rows.into_iter().map(under).collect()
}
