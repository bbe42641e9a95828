//! A set's three accounts of the worst case against each other: its scenario, its ceiling, its rows.

use super::support::{Draws, TRIALS, Violation, agree, at_most, optimum, require};
use crate::model::{Model, Var};
use crate::{Context, Scenario, UncertaintySet, Worst, check, dot, tolerance};

/// Checks every method of `set` against the others, at shares with many ties and zeros.
pub fn check_set(set: &dyn UncertaintySet, context: &Context) -> Result<(), Violation> {
    let (mut draws, items) = (Draws(1), set.items());
    let mut replies = vec![(vec![0.0; items], set.worst(&vec![0.0; items], &Context::new())?)];
    for shares in (0..TRIALS).map(|_| draws.with_ties(items)).chain([vec![1.0; items]]) {
        let worst = set.worst(&shares, context)?;
        replies.push((shares, worst));
    }
    let mut scenarios: Vec<Scenario> =
        replies.iter().map(|reply| reply.1.scenario.clone()).collect();
    scenarios.iter().try_for_each(|scenario| check_member(set, scenario, "worst"))?;
    let (method, more): (_, Vec<Scenario>) = match set.listed() {
        Some(listed) => {
            let points =
                set.factors().and_then(|(_, factors)| factors.listed()).unwrap_or_default();
            let point = |at: usize| points.get(at).map_or(Vec::new(), |point| point.to_vec());
            let scenario = |(at, costs): (usize, &&[f64])| Scenario::new(costs.to_vec(), point(at));
            ("listed", listed.iter().enumerate().map(scenario).collect())
        }
        None => ("admits", scenarios.windows(2).map(|pair| midpoint(&pair[0], &pair[1])).collect()),
    };
    more.iter().try_for_each(|scenario| check_member(set, scenario, method))?;
    scenarios.extend(more);

    let largest = scenarios.iter().flat_map(|s| &s.costs).fold(0.0, |most: f64, &c| most.max(c));
    let size = if largest > 0.0 { largest } else { 1.0 };
    require((0.0..=tolerance::VALUE * size).contains(&set.negligible()), "negligible", || {
        format!("{} is no rounding error beside costs of up to {largest}", set.negligible())
    })?;
    for (shares, worst) in &replies {
        let false_prices: Vec<f64> =
            worst.prices.iter().map(|_| 3.0 * draws.unit() - 1.0).collect();
        check_bounds(set, (shares, worst), &false_prices, &scenarios, size)?;
        check_rows(set, (shares, worst), size, context)?;
        check_refusal(set, (shares, worst), size)?;
    }
    Ok(())
}

/// Shares, and the set's reply to them.
type Reply<'a> = (&'a [f64], &'a Worst);

fn midpoint(a: &Scenario, b: &Scenario) -> Scenario {
    let mean = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a.midpoint(*b)).collect();
    Scenario::new(mean(&a.costs, &b.costs), mean(&a.coordinates, &b.coordinates))
}

fn check_member(
    set: &dyn UncertaintySet,
    scenario: &Scenario,
    method: &'static str,
) -> Result<(), Violation> {
    let costs = &scenario.costs;
    let valid = check::costs("costs", costs, set.items()).map_err(|invalid| invalid.to_string());
    if let Err(cause) = valid.and_then(|()| set.admits(scenario)) {
        return require(false, method, || format!("fails on the scenario {costs:?}: {cause}"));
    }
    let floor = set.floor();
    let is_above = floor.len() == costs.len()
        && floor
            .iter()
            .zip(costs)
            .all(|(&floor, &cost)| floor >= 0.0 && at_most(floor, cost, floor));
    require(is_above, "floor", || format!("is {floor:?}, but the set holds {costs:?}"))
}

fn check_bounds(
    set: &dyn UncertaintySet,
    (shares, worst): Reply,
    false_prices: &[f64],
    scenarios: &[Scenario],
    size: f64,
) -> Result<(), Violation> {
    let cost = dot(&worst.scenario.costs, shares);
    let most = scenarios.iter().map(|scenario| dot(&scenario.costs, shares)).fold(0.0, f64::max);
    require(at_most(most, cost, size), "worst", || {
        format!("makes {shares:?} cost {cost}, but another scenario makes them cost {most}")
    })?;
    let tight = set.ceiling(shares, &worst.prices);
    require(agree(tight, cost, size), "ceiling", || {
        format!("is {tight} for {shares:?} and the prices of `worst`, whose scenario costs {cost}")
    })?;
    [&[][..], false_prices].into_iter().try_for_each(|prices| {
        let loose = set.ceiling(shares, prices);
        require(at_most(cost, loose, size), "ceiling", || {
            format!("is {loose} for {shares:?} and the prices {prices:?}, below a cost of {cost}")
        })
    })
}

fn check_rows(
    set: &dyn UncertaintySet,
    (shares, worst): Reply,
    size: f64,
    context: &Context,
) -> Result<(), Violation> {
    let (mut model, unit) = (Model::new(), 3.0 * size);
    let fixed: Vec<Var> = shares.iter().map(|&share| model.continuous(0.0, share, share)).collect();
    set.describe(&mut model, &fixed, unit);
    let (found, cost) = (optimum(&model, context)? * unit, dot(&worst.scenario.costs, shares));
    require(agree(found, cost, size), "describe", || {
        format!("makes {shares:?} cost {found}, but their worst scenario costs {cost}")
    })
}

/// A scenario that makes some shares cost more than their worst is outside the set.
fn check_refusal(
    set: &dyn UncertaintySet,
    (shares, worst): Reply,
    size: f64,
) -> Result<(), Violation> {
    let mut beyond = worst.scenario.clone();
    beyond.costs.iter_mut().for_each(|cost| *cost += 0.01 * size);
    let is_refused = shares.iter().all(|&share| share == 0.0) || set.admits(&beyond).is_err();
    require(is_refused, "admits", || {
        format!("accepts {:?}, which is beyond the worst", beyond.costs)
    })
}
