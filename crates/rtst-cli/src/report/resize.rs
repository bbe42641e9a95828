//! Each set as a centre and a size, so that all can be described, shrunk and grown alike.

use std::sync::Arc;

use rtst::uncertainty::{
    AbsoluteBudget, BudgetGroup, Discrete, Ellipsoid, GroupBudgets, Hull, Polytope, RelativeBudget,
};
use rtst::{Context, Halt, Instance, Row, UncertaintySet};

use crate::text;

/// The set for one who has never heard of sets.
pub(super) fn in_words(instance: &Instance) -> String {
    let covered = if let Some(set) = instance.set_as::<AbsoluteBudget>() {
        format!("any rises that add up to at most {}", text::amount(set.budget()))
    } else if let Some(set) = instance.set_as::<RelativeBudget>() {
        let budget = text::amount(set.budget());
        format!("up to {budget} of the prices rising fully, or more of them in part")
    } else if let Some(set) = instance.set_as::<GroupBudgets>() {
        format!("any rises within the budgets of {}", text::count(set.groups().len(), "group"))
    } else if let Some(set) = instance.set_as::<Polytope>() {
        format!("any rises that meet {}", text::count(set.constraints().len(), "linear limit"))
    } else if let Some(set) = instance.set_as::<Hull>() {
        format!("any mixture of {}", text::count(set.scenarios().nrows(), "scenario"))
    } else if let Some(set) = instance.set_as::<Discrete>() {
        format!("each of {}", text::count(set.scenarios().nrows(), "scenario"))
    } else {
        "all prices within an ellipsoid around the usual ones".into()
    };
    format!("The plan guards against {covered}. Prices beyond that can cost more.")
}

/// The nominal prices, or the mean of listed scenarios.
pub(super) fn usual_prices(instance: &Instance) -> Vec<f64> {
    if let Some(set) = instance.set_as::<Ellipsoid>() {
        return set.nominal().to_vec();
    }
    let Some(rows) = scenarios(instance) else { return instance.set().floor() };
    let mean = |item| rows.iter().map(|row| row[item]).sum::<f64>() / rows.len() as f64;
    (0..instance.items()).map(mean).collect()
}

/// The budget of a set that has just one, and how much of it `items` could use up.
pub(super) fn budget(instance: &Instance, items: &[usize]) -> Option<(f64, f64)> {
    let absolute = |set: &AbsoluteBudget| (set.budget(), rtst::cost_of(items, set.deviation()));
    let relative = |set: &RelativeBudget| (set.budget(), items.len() as f64);
    instance.set_as().map(absolute).or_else(|| instance.set_as().map(relative))
}

/// The instance with `size` as its one [`budget`], or else with its set scaled by `size`.
pub(super) fn resized(instance: &Instance, size: f64, context: &Context) -> Result<Instance, Halt> {
    let usual = usual_prices(instance);
    let scaled = |values: &[f64]| values.iter().map(|value| size * value).collect::<Vec<_>>();
    let set: Arc<dyn UncertaintySet> = if let Some(set) = instance.set_as::<AbsoluteBudget>() {
        Arc::new(AbsoluteBudget::new(usual, set.deviation().to_vec(), size)?)
    } else if let Some(set) = instance.set_as::<RelativeBudget>() {
        Arc::new(RelativeBudget::new(usual, set.deviation().to_vec(), size)?)
    } else if let Some(set) = instance.set_as::<GroupBudgets>() {
        let grown = |own: &BudgetGroup| BudgetGroup { budget: size * own.budget, ..own.clone() };
        Arc::new(GroupBudgets::new(usual, set.groups().iter().map(grown).collect())?)
    } else if let Some(set) = instance.set_as::<Polytope>() {
        let rows = set.constraints().iter().map(|row| Row { rhs: size * row.rhs, ..row.clone() });
        Arc::new(Polytope::new(set.nominal().to_vec(), rows.collect(), context)?)
    } else if let Some(set) = instance.set_as::<Ellipsoid>() {
        let matrix = set.matrix().outer_iter().map(|row| scaled(&row.to_vec())).collect();
        Arc::new(Ellipsoid::new(usual, Some(matrix), set.radii().map(scaled))?)
    } else {
        let mut rows = scenarios(instance).unwrap_or_default();
        for (price, mean) in rows.iter_mut().flat_map(|row| row.iter_mut().zip(&usual)) {
            *price = (mean + size * (*price - mean)).max(0.0);
        }
        match instance.set().listed() {
            Some(_) => Arc::new(Discrete::new(rows)?),
            None => Arc::new(Hull::new(rows)?),
        }
    };
    Ok(instance.clone().with_set(set)?)
}

fn scenarios(instance: &Instance) -> Option<Vec<Vec<f64>>> {
    let listed = instance.set_as().map(Discrete::scenarios);
    let table = listed.or_else(|| instance.set_as().map(Hull::scenarios))?;
    Some(table.outer_iter().map(|row| row.to_vec()).collect())
}
