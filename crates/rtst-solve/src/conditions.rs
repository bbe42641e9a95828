//! The conditions that several methods put on an instance.

use rtst_core::{Error, Instance};

/// The most variables for one copy of the problem in a model that is to be solved. Building more
/// could not be stopped in time, and no solver would finish.
const MOST_IN_A_COPY: usize = 1 << 20;

/// The most variables for all copies of the problem in one model.
const MOST_IN_A_MODEL: usize = 1 << 24;

/// Items whose costs are not negative. The paper's methods measure their progress and scale their models
/// by totals, which in a two-stage program can be zero or less.
pub fn no_program(instance: &Instance) -> Result<(), Error> {
    match instance.is_signed() {
        true => {
            Err(Error::Unsupported("it needs items with prices, not a two-stage program".into()))
        }
        false => Ok(()),
    }
}

/// No commitments, no limits and no item that cannot wait, which is what the approximations' promises assume.
pub fn no_commitments(instance: &Instance) -> Result<(), Error> {
    rtst_search::Run::check_uncommitted(instance)
}

/// A set that describes the items' own costs.
pub fn no_factors(instance: &Instance) -> Result<(), Error> {
    let cause = "it is proven for a set of the items' own costs, not of factors (`exposure`)";
    instance.set().factors().map_or(Ok(()), |_| Err(Error::Unsupported(cause.into())))
}

/// A convex set, on which the minimax theorem rests.
pub fn convex_set(instance: &Instance) -> Result<(), Error> {
    match instance.set().listed() {
        Some(_) => Err(Error::Unsupported("it needs a convex set, not a discrete one".into())),
        None => Ok(()),
    }
}

/// A problem whose linear description a solver can take.
pub fn modest_description(instance: &Instance) -> Result<(), Error> {
    no_program(instance)?;
    at_most(MOST_IN_A_COPY, instance.problem().description_size())
}

/// A compact model that a solver can take.
pub fn modest_model(instance: &Instance) -> Result<(), Error> {
    modest_description(instance).and_then(|()| room_for_model(instance))
}

/// A compact model that fits in memory.
pub(crate) fn room_for_model(instance: &Instance) -> Result<(), Error> {
    let copies = instance.set().listed().map_or(1, |scenarios| scenarios.len());
    at_most(MOST_IN_A_MODEL, instance.problem().description_size().saturating_mul(copies))
}

fn at_most(limit: usize, variables: usize) -> Result<(), Error> {
    if variables <= limit {
        return Ok(());
    }
    let cause = format!("the model would have {variables} variables, and the limit is {limit}");
    Err(Error::Unsupported(cause))
}
