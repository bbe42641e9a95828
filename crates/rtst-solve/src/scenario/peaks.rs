//! Each item's highest price over a set.

use std::any::Any;

use ndarray::Axis;
use rtst_core::{Context, Halt, UncertaintySet, tolerance};
use rtst_search::whole_shares;
use rtst_uncertainty::{Budgets, Discrete, Ellipsoid, Hull};

/// The peaks of `set`: by arithmetic where they have a closed form, else by one reply for each item.
pub(super) fn of(set: &dyn UncertaintySet, context: &Context) -> Result<Vec<f64>, Halt> {
    let sum = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a + b).collect();
    let any = set as &dyn Any;
    let listed = any.downcast_ref().map(Hull::scenarios);
    if let Some(listed) = listed.or_else(|| any.downcast_ref().map(Discrete::scenarios)) {
        return Ok(listed.fold_axis(Axis(0), 0.0, |most: &f64, &cost| most.max(cost)).to_vec());
    }
    if let Some(budgets) = Budgets::of(set).filter(|budgets| budgets.is_monotone()) {
        return Ok(sum(budgets.base(), budgets.reach()));
    }
    let ellipsoid = any.downcast_ref::<Ellipsoid>();
    if let Some(free) = ellipsoid.filter(|e| !e.is_cut_at_zero() || e.matrix().is_empty()) {
        return Ok(sum(free.nominal(), free.reach()));
    }
    let peak = |item: usize| {
        context.check()?;
        let cost = set.worst(&whole_shares(&[item], set.items()), context)?.scenario.costs[item];
        // A cone solver leaves a trace of a price that the cut at zero pins there.
        let noise = ellipsoid.map_or(0.0, |e| tolerance::MEMBERSHIP * e.reach()[item]);
        Ok(if cost > noise { cost } else { 0.0 })
    };
    (0..set.items()).map(peak).collect()
}

/// The item whose cost is the least part of its peak, if any is below it, and that part: 1 / t.
pub(super) fn reached(peaks: &[f64], costs: &[f64]) -> (Option<usize>, f64) {
    let parts = costs.iter().zip(peaks).enumerate().filter(|(_, (cost, peak))| cost < peak);
    let parts = parts.map(|(item, (cost, peak))| (Some(item), cost / peak));
    parts.fold((None, 1.0), |least, next| if next.1 < least.1 { next } else { least })
}
