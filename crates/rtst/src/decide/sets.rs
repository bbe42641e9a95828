//! Each set as a centre and a size, so that all can be described, shrunk and grown alike.
//!
//! Where there are factors, this is their set. Its *coordinates* are the factors, or else the items.

use std::any::Any;
use std::sync::Arc;

use rtst_core::{Context, Error, Halt, Instance, Row, UncertaintySet};
use rtst_uncertainty::{
    AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, Factors, GroupBudgets, Hull, Polytope,
    RelativeBudget,
};

/// The set of the coordinates.
pub(super) fn inner(instance: &Instance) -> &dyn UncertaintySet {
    instance.set().factors().map_or(instance.set(), |(_, set)| set)
}

/// That set, if it is an `S`.
pub(super) fn inner_as<S: UncertaintySet>(instance: &Instance) -> Option<&S> {
    (inner(instance) as &dyn Any).downcast_ref()
}

/// The coordinates' names.
pub(super) fn names(instance: &Instance) -> Option<&[String]> {
    instance.set_as::<Factors>().map_or(instance.names(), Factors::names)
}

/// How much of each coordinate the items' `shares` buy.
pub(super) fn amounts(instance: &Instance, shares: &[f64]) -> Vec<f64> {
    instance.set().factors().map_or_else(|| shares.to_vec(), |own| own.0.amounts(shares))
}

/// The nominal point, or the mean of listed scenarios.
pub(super) fn usual_point(instance: &Instance) -> Vec<f64> {
    let nominal = inner_as(instance).map(Ellipsoid::nominal);
    if let Some(nominal) = nominal.or_else(|| inner_as(instance).map(Polytope::nominal)) {
        return nominal.to_vec();
    }
    let listed = inner_as(instance).map(Discrete::scenarios);
    let Some(table) = listed.or_else(|| inner_as(instance).map(Hull::scenarios)) else {
        return inner(instance).floor();
    };
    let mut sums = vec![0.0; table.ncols()];
    for row in table.outer_iter() {
        sums.iter_mut().zip(row).for_each(|(sum, price)| *sum += price);
    }
    sums.into_iter().map(|sum| sum / table.nrows() as f64).collect()
}

/// Each item's later cost at the [`usual_point`].
pub(super) fn usual_prices(instance: &Instance) -> Vec<f64> {
    let point = usual_point(instance);
    instance.set().factors().map(|(exposure, _)| exposure.costs(&point)).unwrap_or(point)
}

/// The budget of a set that has just one, and how far each coordinate can rise.
pub(super) fn budget(instance: &Instance) -> Option<(f64, &[f64])> {
    let absolute = inner_as::<AbsoluteBudget>(instance).map(|set| (set.budget(), set.deviation()));
    absolute
        .or_else(|| inner_as::<RelativeBudget>(instance).map(|set| (set.budget(), set.deviation())))
}

/// How much of that budget could be used against `items`, were they all bought later.
pub(super) fn usable(instance: &Instance, items: &[usize]) -> f64 {
    let mut shares = vec![0.0; instance.items()];
    items.iter().for_each(|&item| shares[item] = 1.0);
    let (amounts, deviation) = (amounts(instance, &shares), budget(instance).unwrap_or_default().1);
    let exposed = deviation.iter().zip(amounts).filter(|own| own.1 != 0.0).map(|own| own.0);
    if inner_as::<AbsoluteBudget>(instance).is_some() {
        exposed.sum()
    } else {
        exposed.count() as f64
    }
}

/// The instance with `size` as its one [`budget`], or else with its set scaled by `size`.
pub(super) fn resized(instance: &Instance, size: f64, context: &Context) -> Result<Instance, Halt> {
    let usual = usual_point(instance);
    let scaled = |values: &[f64]| values.iter().map(|value| size * value).collect::<Vec<_>>();
    let spread = |row: Vec<f64>| {
        Vec::from_iter(
            row.iter().zip(&usual).map(|(own, mean)| (mean + size * (own - mean)).max(0.0)),
        )
    };
    let set: Arc<dyn UncertaintySet> = if let Some(set) = inner_as::<AbsoluteBudget>(instance) {
        Arc::new(AbsoluteBudget::new(usual, set.deviation().to_vec(), size)?)
    } else if let Some(set) = inner_as::<RelativeBudget>(instance) {
        Arc::new(RelativeBudget::new(usual, set.deviation().to_vec(), size)?)
    } else if let Some(set) = inner_as::<GroupBudgets>(instance) {
        let grown = |own: &BudgetGroup| BudgetGroup { budget: size * own.budget, ..own.clone() };
        Arc::new(GroupBudgets::new(usual, set.groups().iter().map(grown).collect())?)
    } else if let Some(set) = inner_as::<Polytope>(instance) {
        let rows = set.constraints().iter().map(|row| Row { rhs: size * row.rhs, ..row.clone() });
        Arc::new(Polytope::new(usual, rows.collect(), context)?)
    } else if let Some(set) = inner_as::<Ellipsoid>(instance) {
        let matrix = set.matrix().outer_iter().map(|row| scaled(&row.to_vec())).collect();
        Arc::new(Ellipsoid::new(usual, Some(matrix), set.radii().map(scaled))?)
    } else if let Some(table) = inner_as(instance).map(Hull::scenarios) {
        Arc::new(Hull::new(table.outer_iter().map(|row| spread(row.to_vec())).collect())?)
    } else if let Some(table) = inner_as(instance).map(Discrete::scenarios) {
        Arc::new(Discrete::new(table.outer_iter().map(|row| spread(row.to_vec())).collect())?)
    } else {
        return Err(Error::Unsupported("a set of your own has no size to change".into()).into());
    };
    let set = match instance.set_as::<Factors>() {
        Some(factors) => Arc::new(factors.with_set(set)?),
        None => set,
    };
    Ok(instance.clone().with_set(set)?)
}
