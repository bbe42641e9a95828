//! The scenario that reaches the greatest part of every item's peak: the program after Lemma 1.

use std::any::Any;

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Scenario, UncertaintySet, dot, tolerance};
use rtst_search::Game;
use rtst_uncertainty::{Budgets, Ellipsoid};

use super::peaks::reached;

/// The rounds after which the game on a curved set is taken as it stands.
const MOST_ROUNDS: usize = 5000;

/// The scenario of `set` with the least t for its `peaks`.
pub(super) fn to(
    peaks: &[f64],
    set: &dyn UncertaintySet,
    context: &Context,
) -> Result<Scenario, Halt> {
    if let Some(listed) = set.listed() {
        // Where no scenario has a finite t, the dearest is the best guess.
        let merit = |costs: &[f64]| (reached(peaks, costs).1, costs.iter().sum::<f64>());
        let merits = listed.iter().map(|costs| merit(costs)).zip(0..);
        let best = merits.reduce(|best, next| if next.0 > best.0 { next } else { best });
        let at = best.map_or(0, |best| best.1);
        let factors = set.factors().and_then(|(_, factors)| Some(factors.listed()?[at].to_vec()));
        Ok(Scenario::new(listed[at].to_vec(), factors.unwrap_or_default()))
    } else if let Some(budgets) = Budgets::of(set).filter(|budgets| budgets.is_monotone()) {
        by_bisection(peaks, budgets, context)
    } else if let Some(ellipsoid) = (set as &dyn Any).downcast_ref() {
        by_cone(peaks, ellipsoid, context)
    } else {
        by_game(peaks, set, context)
    }
}

/// Raises every price to the same part of its peak, as far as the budgets allow.
fn by_bisection(peaks: &[f64], budgets: &Budgets, context: &Context) -> Result<Scenario, Halt> {
    let deviations = |part: f64| {
        peaks.iter().zip(budgets.base()).map(move |(peak, base)| (part * peak - base).max(0.0))
    };
    let is_affordable = |part: f64| {
        let mut left: Vec<f64> = (0..budgets.count()).map(|budget| budgets.limit(budget)).collect();
        for (item, deviation) in deviations(part).enumerate() {
            budgets.weights(item).iter().for_each(|&(at, weight)| left[at] -= weight * deviation);
        }
        left.iter().all(|&left| left >= 0.0)
    };
    let (mut low, mut high) = (0.0, 1.0_f64);
    while high - low > tolerance::ROUNDING * high {
        context.check()?;
        let middle = high.midpoint(low);
        *(if is_affordable(middle) { &mut low } else { &mut high }) = middle;
    }
    // The set trims what the last step overspends.
    Ok(budgets.scenario(deviations(high).collect()))
}

fn by_cone(peaks: &[f64], set: &Ellipsoid, context: &Context) -> Result<Scenario, Halt> {
    let (matrix, radii) = (set.matrix(), set.radii().unwrap_or_default());
    let mut model = Model::new();
    let free = |_| model.continuous(0.0, f64::NEG_INFINITY, f64::INFINITY);
    let axes: Vec<Var> = (0..matrix.ncols() + radii.len()).map(free).collect();
    let (part, one) = (model.continuous(-1.0, 0.0, 1.0), model.continuous(0.0, 1.0, 1.0));
    let (shared, own) = axes.split_at(matrix.ncols());
    for (item, row) in matrix.outer_iter().enumerate().filter(|&(at, _)| set.reach()[at] > 0.0) {
        let (centre, size) = (set.nominal()[item], set.nominal()[item] + set.reach()[item]);
        let moves = shared.iter().zip(row).chain(own.get(item).zip(radii.get(item)));
        let terms = moves.map(|(&axis, a)| (axis, a / size)).chain([(part, -peaks[item] / size)]);
        model.constrain(terms, -centre / size, f64::INFINITY);
    }
    model.add_cone(one, axes.clone());
    let values = context.solve_fully(&model)?.values;
    let values = values.ok_or_else(|| Halt::numerical("the closest scenario was not found"))?;
    let (found, centre) = (values[..axes.len()].to_vec(), vec![0.0; axes.len()]);
    let [found, centre] = [found, centre].map(|direction| set.scenario(direction));
    let is_better = reached(peaks, &found.costs).1 > reached(peaks, &centre.costs).1;
    Ok(if is_better && set.admits(&found).is_ok() { found } else { centre })
}

/// A game in which one player mixes scenarios, and the other the items that these leave lowest.
/// Each round adds both players' best replies.
fn by_game(peaks: &[f64], set: &dyn UncertaintySet, context: &Context) -> Result<Scenario, Halt> {
    let mut mixed = set.worst(&vec![0.0; peaks.len()], context)?.scenario;
    let (mut game, mut items, mut scenarios) = (Game::new(1), Vec::new(), vec![mixed.clone()]);
    let mut limit = 1.0;
    for _ in 0..MOST_ROUNDS {
        let (Some(lowest), part) = reached(peaks, &mixed.costs) else { break };
        if part >= limit * (1.0 - tolerance::EVALUATION) {
            break;
        }
        let is_new_item = !items.contains(&lowest);
        if is_new_item {
            game.add_row(scenarios.iter().map(|s| s.costs[lowest] / peaks[lowest]).collect());
            items.push(lowest);
        }
        let weights = game.solve(limit, context)?.rows;
        let mut shares = vec![0.0; peaks.len()];
        items.iter().zip(weights).for_each(|(&item, weight)| shares[item] = weight / peaks[item]);
        let largest = shares.iter().copied().fold(0.0, f64::max);
        let scaled: Vec<f64> = shares.iter().map(|share| share / largest).collect();
        let reply = set.worst(&scaled, context)?.scenario;
        limit = dot(&reply.costs, &shares).min(limit);
        if !scenarios.contains(&reply) {
            game.add_column(items.iter().map(|&item| reply.costs[item] / peaks[item]));
            scenarios.push(reply);
        } else if !is_new_item {
            break;
        }
        mixed = mix(&scenarios, &game.solve(limit, context)?.columns);
        context.check()?;
    }
    Ok(mixed)
}

fn mix(scenarios: &[Scenario], weights: &[f64]) -> Scenario {
    let mut mixed = Scenario::default();
    for (scenario, &weight) in scenarios.iter().zip(weights).filter(|&(_, &weight)| weight > 0.0) {
        let sums = [&mut mixed.costs, &mut mixed.coordinates];
        for (sum, part) in sums.into_iter().zip([&scenario.costs, &scenario.coordinates]) {
            sum.resize(part.len(), 0.0);
            sum.iter_mut().zip(part).for_each(|(sum, part)| *sum += weight * part);
        }
    }
    mixed
}
