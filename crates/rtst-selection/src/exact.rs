//! Selection under budgets, exactly and without an LP.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};
use rtst_search::prices::{self, Bases};

use crate::Selection;

/// The optimal plan for a [`Selection`] under a few budgets with positive weights.
///
/// It searches over the budgets' prices, with one O(n) pass for each bound. Under one budget it needs
/// a few dozen passes in practice, at any size. It needs no solver.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    prices::solve(&priced(instance)?, instance, context)
}

/// The worst-case cost of `first_stage` with its proof, for the instances that [`solve`] takes.
///
/// There is `None` if the first stage has more than p items.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    prices::evaluate(&priced(instance)?, instance, first_stage, context)
}

fn priced(instance: &Instance) -> Result<Bases<'_, Selection>, Error> {
    Ok(Bases::new(selection_of(instance)?, instance, prices::budgets_of(instance)?))
}

pub(crate) fn selection_of(instance: &Instance) -> Result<&Selection, Error> {
    instance.problem_as().ok_or_else(|| Error::Unsupported("the problem is not a selection".into()))
}
