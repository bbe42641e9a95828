//! A problem's structure against the list of all its solutions.

use super::query::Query;
use super::support::{Violation, agree, at_most, require};
use crate::{Context, Structure, tolerance};

pub(super) fn check(
    structure: &dyn Structure,
    solutions: &[Vec<usize>],
    query: &Query,
    context: &Context,
) -> Result<(), Violation> {
    let allowed: Vec<&Vec<usize>> =
        solutions.iter().filter(|items| query.cost(items).is_finite()).collect();
    check_estimate(structure, &allowed, query)?;
    check_restriction(structure, solutions, query, context)?;
    let (rows, rivals) = (structure.rows(), structure.rivals());
    let mut mean = vec![0.0; query.costs.len()];
    for items in &allowed {
        let point = |item: usize| f64::from(items.contains(&item));
        require(rows.iter().all(|row| row.holds(point)), "rows", || format!("cut off {items:?}"))?;
        let are_rivals = |a: usize, b: usize| rivals.as_ref().is_some_and(|of| of[a] == of[b]);
        let clash = items.iter().any(|&a| items.iter().any(|&b| a < b && are_rivals(a, b)));
        require(!clash, "rivals", || format!("gives two items of {items:?} one label"))?;
        items.iter().for_each(|&item| mean[item] += (allowed.len() as f64).recip());
    }
    if allowed.is_empty() { Ok(()) } else { check_point(structure, solutions, &mean) }
}

fn check_estimate(
    structure: &dyn Structure,
    allowed: &[&Vec<usize>],
    query: &Query,
) -> Result<(), Violation> {
    let estimate = structure.estimate(&query.costs, &query.forced, f64::INFINITY);
    let is_below = |items: &Vec<usize>| {
        let (Some(estimate), cost) = (&estimate, query.cost(items)) else { return false };
        let differs = |item: &usize| items.contains(item) != estimate.items.contains(item);
        let reduced_costs = (0..query.costs.len()).filter(differs).map(|i| estimate.surcharges[i]);
        at_most(
            query.cost(&estimate.items) + reduced_costs.fold(0.0, f64::max),
            cost,
            query.size(cost),
        )
    };
    allowed.iter().try_for_each(|items| {
        require(is_below(items), "estimate", || {
            format!("gives {estimate:?} for {query:?}, which is no bound on {items:?}")
        })
    })
}

/// Leaving items out is the same as making them infinitely dear.
fn check_restriction(
    structure: &dyn Structure,
    solutions: &[Vec<usize>],
    query: &Query,
    context: &Context,
) -> Result<(), Violation> {
    let kept: Vec<usize> = (0..query.costs.len()).filter(|&i| query.costs[i].is_finite()).collect();
    let costs: Vec<f64> = kept.iter().map(|&item| query.costs[item]).collect();
    let forced: Vec<usize> = (0..kept.len()).filter(|&i| query.forced.contains(&kept[i])).collect();
    let found = structure.restricted(&kept).cheapest(&costs, &forced, context)?;
    let found = found.map_or(f64::INFINITY, |items| crate::cost_of(&items, &costs));
    let least = query.least(solutions);
    require(agree(found, least, query.size(least.min(found))), "restricted", || {
        format!("to {kept:?} has the optimum {found} for {query:?}, but it is {least}")
    })
}

/// Checks what the structure says of `shares`, a mixture of solutions.
fn check_point(
    structure: &dyn Structure,
    solutions: &[Vec<usize>],
    shares: &[f64],
) -> Result<(), Violation> {
    let is_inside = structure.violated_rows(shares).is_empty();
    require(is_inside, "violated_rows", || format!("cuts off the mixture {shares:?}"))?;
    let even = vec![0.5; shares.len()];
    let mut tighter = [shares, &even].into_iter().flat_map(|point| structure.tighter_rows(point));
    let meets =
        |row: &crate::Row, items: &Vec<usize>| row.holds(|item| items.contains(&item).into());
    let broken = tighter.find(|row| !solutions.iter().all(|items| meets(row, items)));
    require(broken.is_none(), "tighter_rows", || format!("cuts off a solution by {broken:?}"))?;
    let Some(parts) = structure.decompose(shares) else { return Ok(()) };
    let mut left = shares.to_vec();
    for part in &parts {
        part.items.iter().for_each(|&item| left[item] -= part.weight);
    }
    let is_right = parts.iter().all(|part| part.weight >= 0.0 && solutions.contains(&part.items))
        && agree(parts.iter().map(|part| part.weight).sum(), 1.0, 1.0)
        && left.iter().all(|&share| share >= -tolerance::VALUE);
    require(is_right, "decompose", || format!("gives {parts:?} for {shares:?}"))
}
