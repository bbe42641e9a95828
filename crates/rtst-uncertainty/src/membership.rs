//! Whether given prices lie in a set, where no proof comes with them.

use std::any::Any;

use rtst_core::model::{Model, Var};
use rtst_core::{Context, Halt, Scenario, UncertaintySet, check, tolerance};

use crate::{Ellipsoid, Hull, Polytope, ball};

/// Whether `costs` are a scenario of `set`.
///
/// A hull needs an LP for this, and an ellipsoid a descent. Any other set is asked whether it
/// [admits](UncertaintySet::admits) the costs without coordinates.
pub fn contains(set: &dyn UncertaintySet, costs: &[f64], context: &Context) -> Result<bool, Halt> {
    reaches(set, costs, Match::Exactly, context)
}

/// Whether some scenario of `set` is at least `costs` in every item.
///
/// Lower prices make no purchase dearer, so a plan's worst-case total holds for all such costs.
pub fn covers(set: &dyn UncertaintySet, costs: &[f64], context: &Context) -> Result<bool, Halt> {
    check::costs("costs", costs, set.items())?;
    if let Some(scenarios) = set.listed() {
        let is_below = |(cost, own): (&f64, &f64)| *cost <= own * (1.0 + tolerance::MEMBERSHIP);
        return Ok(scenarios.iter().any(|scenario| costs.iter().zip(*scenario).all(is_below)));
    }
    let raised = Vec::from_iter(costs.iter().zip(set.floor()).map(|(cost, low)| cost.max(low)));
    reaches(set, &raised, Match::OrAbove, context)
}

/// How a scenario must compare with the given costs.
#[derive(Clone, Copy, PartialEq)]
enum Match {
    Exactly,
    OrAbove,
}

fn reaches(
    set: &dyn UncertaintySet,
    costs: &[f64],
    how: Match,
    context: &Context,
) -> Result<bool, Halt> {
    check::costs("costs", costs, set.items())?;
    let mut model = Model::new();
    // The largest difference from a point of the set, relative to the item's size.
    let miss = model.continuous(1.0, 0.0, f64::INFINITY);
    let approach = |model: &mut Model, terms: Vec<(Var, f64)>, wanted: f64, size: f64| {
        let size = size.max(f64::MIN_POSITIVE);
        let terms = || terms.iter().filter(|term| term.1 != 0.0).map(|&(var, a)| (var, a / size));
        model.constrain(terms().chain([(miss, 1.0)]), wanted / size, f64::INFINITY);
        if how == Match::Exactly {
            model.constrain(terms().chain([(miss, -1.0)]), f64::NEG_INFINITY, wanted / size);
        }
    };
    if let Some(hull) = (set as &dyn Any).downcast_ref::<Hull>() {
        let scenarios = hull.scenarios();
        let weights: Vec<Var> =
            scenarios.outer_iter().map(|_| model.continuous(0.0, 0.0, 1.0)).collect();
        model.constrain(weights.iter().map(|&weight| (weight, 1.0)), 1.0, 1.0);
        for (listed, &cost) in scenarios.columns().into_iter().zip(costs) {
            let terms = weights.iter().copied().zip(listed.iter().copied()).collect();
            approach(&mut model, terms, cost, listed.fold(cost, |most, &each| most.max(each)));
        }
    } else if let Some(ellipsoid) = (set as &dyn Any).downcast_ref::<Ellipsoid>() {
        return ball::reaches(ellipsoid, costs, how == Match::OrAbove, context);
    } else if set.admits(&Scenario::new(costs.to_vec(), Vec::new())).is_ok() {
        return Ok(true);
    } else if let Some(polytope) = (set as &dyn Any).downcast_ref::<Polytope>()
        && how == Match::OrAbove
    {
        // Where one price can rise only with another, a higher point may meet the rows.
        let rises = Vec::from_iter(costs.iter().map(|_| model.continuous(0.0, 0.0, f64::INFINITY)));
        for row in polytope.constraints() {
            model.add_row(row, &rises);
        }
        for ((&rise, &cost), &nominal) in rises.iter().zip(costs).zip(polytope.nominal()) {
            if cost > nominal {
                approach(&mut model, vec![(rise, 1.0)], cost - nominal, cost);
            }
        }
    } else {
        return Ok(false);
    }
    let nearest = context.solve_fully(&model)?.values;
    let nearest =
        nearest.ok_or_else(|| Halt::numerical("no nearest point of the set was found"))?;
    Ok(nearest[miss.index()] <= tolerance::VALUE)
}
