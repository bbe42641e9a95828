//! The paper's RTSt₁: every item is needed, and the only choice is when to buy each.
//!
//! A first stage has one completion, so it costs its own price plus the worst cost of the rest.

use rtst_core::{Context, Instance, Invalid, UncertaintySet};
use rtst_selection::Selection;
use rtst_uncertainty::{Discrete, Hull};

use crate::{Reduction, Relation};

/// The instance that needs all of its items.
pub(crate) fn instance(
    now: Vec<f64>,
    set: impl UncertaintySet,
    names: Option<Vec<String>>,
) -> Result<Instance, Invalid> {
    let instance = Instance::new(Selection::new(now.len(), now.len())?, now, set)?;
    match names {
        Some(names) => instance.with_names(names),
        None => Ok(instance),
    }
}

/// Theorem 1's instance: items named `prefix` and their number, and one extra item.
///
/// The extra item costs nothing in `scenarios`. It costs `floor` in one more scenario, where all
/// else is free, and is too dear to buy now. So no second stage costs less than `floor` at worst.
pub(crate) fn with_floor(
    prefix: &str,
    mut now: Vec<f64>,
    mut scenarios: Vec<Vec<f64>>,
    floor: f64,
) -> Result<Instance, Invalid> {
    let names = (0..now.len()).map(|item| format!("{prefix}{item}")).chain(["extra".into()]);
    let names = names.collect();
    scenarios.iter_mut().for_each(|costs| costs.push(0.0));
    scenarios.push([vec![0.0; now.len()], vec![floor]].concat());
    now.push(floor + 1.0);
    instance(now, Discrete::new(scenarios)?, Some(names))
}

/// Accepts an instance whose only solution holds every item, and whose first stage is free.
pub(crate) fn check(source: &Instance) -> Result<(), Invalid> {
    if source.has_commitments() {
        return Err(Invalid::new("buy_now", "a reduction takes no commitments"));
    }
    if !source.limits().is_empty() {
        return Err(Invalid::new("limits", "a reduction takes no limits"));
    }
    if !source.not_later().is_empty() {
        return Err(Invalid::new("not_later", "a reduction takes no item that cannot wait"));
    }
    let smallest = (source.problem().cheapest(&vec![1.0; source.items()], &[], &Context::new()))
        .map_err(|halt| Invalid::new("problem", format!("state it as a selection: {halt}")))?;
    match smallest {
        Some(items) if items.len() == source.items() => Ok(()),
        _ => Err(Invalid::new("problem", "this reduction starts from one that needs every item")),
    }
}

/// The scenarios of an instance that needs every item. A hull's will do as well as a list's.
pub(crate) fn scenarios(source: &Instance) -> Result<Vec<Vec<f64>>, Invalid> {
    check(source)?;
    if source.set().factors().is_some() {
        return Err(Invalid::new("exposure", "this reduction starts from the items' own costs"));
    }
    let table = (source.set_as().map(Discrete::scenarios))
        .or_else(|| source.set_as().map(Hull::scenarios))
        .ok_or_else(|| Invalid::new("uncertainty", "this reduction starts from scenarios"))?;
    Ok(table.outer_iter().map(|costs| costs.to_vec()).collect())
}

/// A reduction that keeps the items of `source`, and puts any new ones after them.
pub(crate) fn keeping_items(
    result: &'static str,
    source: &Instance,
    reduced: Instance,
    scale: f64,
) -> Reduction {
    let (items, relation) = (source.items(), Relation { scale, offset: 0.0 });
    Reduction::new(result, reduced, relation, "the source's optimum", move |first_stage| {
        Ok(first_stage.iter().copied().filter(|&item| item < items).collect())
    })
}
