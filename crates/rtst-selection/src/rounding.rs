//! The rounding rule for selection (Theorem 12).

use rtst_core::{Error, Instance, check};

use crate::problem::selection_of;

/// The first stage that rounds a relaxed plan, of which `later` are the second-stage shares.
///
/// What `later` leaves missing is filled from the items that are cheapest now, and those that are
/// filled at least half are bought. No share of either stage more than doubles, so neither does the
/// cost. It takes O(n log n).
pub fn round(instance: &Instance, later: &[f64]) -> Result<Vec<usize>, Error> {
    rtst_search::Run::check_unlimited(instance)?;
    check::costs("later", later, instance.items())?;
    let (p, now) = (selection_of(instance)?.p(), instance.first_stage_costs());
    let mut by_price: Vec<usize> = (0..now.len()).collect();
    by_price.sort_by(|&a, &b| now[a].total_cmp(&now[b]));
    let mut missing = p as f64 - later.iter().sum::<f64>();
    let fills_half = |&item: &usize| {
        let share = missing.min(1.0 - later[item]).max(0.0);
        missing -= share;
        share >= 0.5
    };
    let mut first_stage: Vec<usize> = by_price.into_iter().take(p).filter(fills_half).collect();
    first_stage.sort_unstable();
    Ok(first_stage)
}
