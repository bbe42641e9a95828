//! The rounding rule for representatives (Theorem 16).

use rtst_core::{Error, Instance, check};

use crate::problem::groups_of;

/// The first stage that rounds a relaxed plan, of which `later` are the second-stage shares.
///
/// A group that the plan leaves at most half until later gets its cheapest item now. No share of
/// either stage more than doubles, so neither does the cost. It takes O(n).
pub fn round(instance: &Instance, later: &[f64]) -> Result<Vec<usize>, Error> {
    rtst_search::Run::check_unlimited(instance)?;
    check::costs("later", later, instance.items())?;
    let is_now = |group: &&Vec<usize>| group.iter().map(|&item| later[item]).sum::<f64>() <= 0.5;
    let groups = groups_of(instance)?.iter().filter(is_now);
    let mut first_stage: Vec<usize> =
        groups.filter_map(|group| cheapest_now(group, instance.first_stage_costs())).collect();
    first_stage.sort_unstable();
    Ok(first_stage)
}

/// The only item of `group` that is worth buying now.
pub(crate) fn cheapest_now(group: &[usize], now: &[f64]) -> Option<usize> {
    group.iter().copied().min_by(|&a, &b| now[a].total_cmp(&now[b]))
}
