//! Spanning trees under budgets, exactly and without an LP.

use rtst_core::{Context, Error, Halt, Instance, Outcome, Plan};
use rtst_search::prices::{self, Bases};

use crate::SpanningTree;

/// The optimal plan for a [`SpanningTree`] under a few budgets with positive weights.
///
/// It searches over the budgets' prices and the edges, with one run of the greedy algorithm for each
/// bound. It needs no solver.
pub fn solve(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    prices::solve(&priced(instance)?, instance, context)
}

/// The worst-case cost of `first_stage` with its proof, for the instances that [`solve`] takes.
///
/// There is `None` if no spanning tree holds the first stage.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    prices::evaluate(&priced(instance)?, instance, first_stage, context)
}

fn priced(instance: &Instance) -> Result<Bases<'_, SpanningTree>, Error> {
    let other = || Error::Unsupported("the problem is not a spanning tree".into());
    Ok(Bases::new(
        instance.problem_as().ok_or_else(other)?,
        instance,
        prices::budgets_of(instance)?,
    ))
}
