//! Representatives selection under budgets, exactly and without an LP.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan, all_now};
use rtst_search::prices::{self, Pricing, Separable};
use rtst_uncertainty::AbsoluteBudget;

use crate::priced::{Choice, Priced};
use crate::{Representatives, sweep};

/// The optimal plan for [`Representatives`] under a few budgets with positive weights.
///
/// Under an absolute budget this is Theorem 18, in O(n log n). Otherwise it searches over the budgets'
/// prices, with one O(n) pass for each bound. It needs no solver.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    let groups = groups_of(instance)?;
    let budgets = prices::budgets_of(instance)?;
    let priced = Priced::new(instance, groups, budgets);
    let Some(set) = instance.set_as::<AbsoluteBudget>() else {
        return prices::solve(&priced, instance, context);
    };
    let Some(stage) = priced.opening() else { return Ok(Outcome::infeasible(instance)) };
    let options = groups.iter().zip(&stage).map(|(items, &choice)| {
        ((!matches!(choice, Choice::Now(..))).then_some(&items[..]), choice.quote())
    });
    let largest = groups.iter().map(Vec::len).max().unwrap_or(0);
    let (price, optimum) = sweep::best_price(options, largest, set);
    let at = Pricing { prices: &[price][..budgets.count()], ceiling: f64::INFINITY };
    match prices::evaluate(&priced, instance, &priced.first_stage(&stage, at).0, context) {
        Ok(Some(plan)) => Ok(Outcome::finished(plan, optimum, context.gap())),
        Ok(None) => Ok(Outcome::infeasible(instance)),
        Err(halt) => Outcome::halted(halt, all_now(instance, context).ok().flatten(), optimum),
    }
}

/// The worst-case cost of `first_stage` with its proof, for the instances that [`solve`] takes.
///
/// There is `None` if the first stage has two items of one group.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    let priced = Priced::new(instance, groups_of(instance)?, prices::budgets_of(instance)?);
    prices::evaluate(&priced, instance, first_stage, context)
}

pub(crate) fn groups_of(instance: &Instance) -> Result<&[Vec<usize>], Error> {
    let other = || Error::Unsupported("the problem is not a representatives selection".into());
    Ok(instance.problem_as::<Representatives>().ok_or_else(other)?.groups())
}
