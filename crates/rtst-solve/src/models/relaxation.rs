//! The compact model with a first stage in parts: the lower bound of the paper's Section 5.1.

use rtst_core::{Context, Halt, Instance, dot};
use rtst_search::{Opening, whole_shares, worst_cost};

use super::formulation::{Domain, Formulation, at_own_scale, values_of};

/// The best plan for one who may buy parts of items.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Relaxation {
    /// Its worst-case cost, recomputed from the shares. No plan costs less.
    pub value: f64,
    /// Each item's share in the first stage.
    pub now: Vec<f64>,
    /// Each item's share in the second stage. For a finite set, those of its dearest scenario.
    pub later: Vec<f64>,
}

/// The optimum of the relaxed [compact model](crate::CompactModel), by one LP or cone program.
///
/// The ratio of the instance's optimum to it is the integrality gap. There is `None` if the instance
/// has no solution, or its limits cannot be met even in parts.
pub fn relaxation(instance: &Instance, context: &Context) -> Result<Option<Relaxation>, Halt> {
    crate::conditions::modest_model(instance)?;
    let Some(opening) = Opening::new(instance, context)? else { return Ok(None) };
    if instance.broken_limit(&opening.purchase.first_stage).is_some() {
        let mut rows = Formulation::new(instance, Domain::Parts, opening.ceiling);
        rows.completion(Domain::Parts);
        if context.solve_fully(&rows.model)?.values.is_none() {
            return Ok(None);
        }
    }
    if opening.ceiling > 0.0 {
        return relax(instance, opening.ceiling, context).map(|(relaxed, _)| Some(relaxed));
    }
    let stages = [opening.purchase.first_stage, opening.purchase.second_stage];
    let [now, later] = stages.map(|items| whole_shares(&items, instance.items()));
    Ok(Some(Relaxation { value: 0.0, now, later }))
}

/// The relaxation of an instance that has a plan of cost `ceiling`, and the bound that the solver's
/// duals prove.
pub(super) fn relax(
    instance: &Instance,
    ceiling: f64,
    context: &Context,
) -> Result<(Relaxation, f64), Halt> {
    let (value, (now, later, bound)) = at_own_scale(ceiling, |ceiling| {
        let mut formulation = Formulation::new(instance, Domain::Parts, ceiling);
        let completions = formulation.compact(context)?;
        formulation.tame();
        let answer = context.solve_fully(&formulation.model)?;
        let Some(values) = answer.values else { return Ok(None) };
        let shares = completions.iter().map(|later| values_of(later, &values)).collect();
        let (cost_later, later) = dearest(instance, shares, context)?;
        let now = values_of(&formulation.now, &values);
        let value = dot(instance.first_stage_costs(), &now) + cost_later;
        Ok(Some((value, (now, later, formulation.proven(answer.bound)))))
    })?;
    Ok((Relaxation { value, now, later }, bound.min(value)))
}

/// The one of `completions` that costs most against the scenarios that it answers, with that cost.
fn dearest(
    instance: &Instance,
    completions: Vec<Vec<f64>>,
    context: &Context,
) -> Result<(f64, Vec<f64>), Halt> {
    let listed = instance.set().listed();
    let mut dearest = (f64::NEG_INFINITY, Vec::new());
    for (at, shares) in completions.into_iter().enumerate() {
        let cost = match &listed {
            Some(scenarios) => dot(scenarios[at], &shares),
            None => worst_cost(instance, &shares, context)?,
        };
        if cost > dearest.0 {
            dearest = (cost, shares);
        }
    }
    Ok(dearest)
}
