//! The two stages under one known scenario. Each takes one deterministic solve.

use crate::{Completions, Context, Halt, Instance, Plan, Recourse, Weighted, check, cost_of};

/// A solution, split by the stage in which its items are bought.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Purchase {
    /// The items bought now, ascending.
    pub first_stage: Vec<usize>,
    /// The items bought later, ascending.
    pub second_stage: Vec<usize>,
    /// What the first stage costs.
    pub cost_now: f64,
    /// What the second stage costs.
    pub cost_later: f64,
}

impl Purchase {
    /// What both stages cost.
    pub fn total(&self) -> f64 {
        self.cost_now + self.cost_later
    }

    fn split(
        instance: &Instance,
        solution: Vec<usize>,
        later: &[f64],
        is_now: impl Fn(&usize) -> bool,
    ) -> Self {
        let (first_stage, second_stage): (Vec<_>, Vec<_>) = solution.into_iter().partition(is_now);
        let cost_now = instance.cost_now(&first_stage);
        Self { cost_now, cost_later: cost_of(&second_stage, later), first_stage, second_stage }
    }
}

/// `costs`, checked, with infinity for each item that cannot be bought later.
fn later_quotes(instance: &Instance, costs: &[f64]) -> Result<Vec<f64>, Halt> {
    instance.check_costs("costs", costs)?;
    let mut quotes = costs.to_vec();
    instance.not_later().iter().for_each(|&item| quotes[item] = f64::INFINITY);
    Ok(quotes)
}

/// The paper's Inc: the cheapest way to finish `first_stage` once prices are `costs`.
///
/// Inc itself is [`Purchase::cost_later`]. There is `None` if no solution holds the first stage.
pub fn incremental(
    instance: &Instance,
    first_stage: &[usize],
    costs: &[f64],
    context: &Context,
) -> Result<Option<Purchase>, Halt> {
    let bought = check::item_set("first_stage", first_stage, instance.items())?;
    let mut remaining = later_quotes(instance, costs)?;
    let mut is_bought = vec![false; costs.len()];
    for &item in &bought {
        (remaining[item], is_bought[item]) = (0.0, true);
    }
    let solution = instance.problem().cheapest(&remaining, &bought, context)?;
    Ok(solution.map(|items| Purchase::split(instance, items, costs, |&item| is_bought[item])))
}

/// The paper's TSt: the best of both stages for one who knows that prices will be `costs`.
///
/// Each item is bought when it is cheaper (Observation 1), within the instance's commitments.
/// Its limits are not heeded. For a scenario of the set, the total is a lower bound on the optimum.
pub fn two_stage(
    instance: &Instance,
    costs: &[f64],
    context: &Context,
) -> Result<Option<Purchase>, Halt> {
    let (mut quotes, mut later) = (instance.quotes(), later_quotes(instance, costs)?);
    for &item in instance.buy_now() {
        (quotes[item], later[item]) = (0.0, 0.0);
    }
    let cheaper: Vec<f64> = quotes.iter().zip(&later).map(|(now, later)| now.min(*later)).collect();
    let solution = instance.problem().cheapest(&cheaper, instance.buy_now(), context)?;
    let is_now = |&item: &usize| quotes[item] <= later[item];
    Ok(solution.map(|items| Purchase::split(instance, items, costs, is_now)))
}

/// The best plan that leaves nothing until later, if the commitments allow one and it meets the limits.
pub fn all_now(instance: &Instance, context: &Context) -> Result<Option<Plan>, Halt> {
    let solution = instance.problem().cheapest(&instance.quotes(), instance.buy_now(), context)?;
    solution.map_or(Ok(None), |solution| bought_whole(instance, solution, context))
}

/// As [`all_now`], but a stop gives the best such plan so far. Every method starts with it.
pub fn all_now_in_time(instance: &Instance, context: &Context) -> Result<Option<Plan>, Halt> {
    let (quotes, committed) = (instance.quotes(), instance.buy_now());
    let solution = instance.problem().cheapest_in_time(&quotes, committed, context)?;
    solution.map_or(Ok(None), |solution| bought_whole(instance, solution, context))
}

fn bought_whole(
    instance: &Instance,
    solution: Vec<usize>,
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    // Where later costs can be negative, buying nothing more need not be the best completion.
    if instance.is_signed() || instance.broken_limit(&solution).is_some() {
        return Ok(None);
    }
    let any = instance.set().worst(&vec![0.0; instance.items()], context)?;
    let nothing = Completions::Mixture(vec![Weighted { weight: 1.0, items: Vec::new() }]);
    let value = instance.cost_now(&solution);
    Ok(Some(Plan::new(solution, value, any.scenario, Recourse::new(nothing, any.prices))))
}
