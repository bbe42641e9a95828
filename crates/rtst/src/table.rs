//! The one table of which method applies to which instance, and which function runs it.

use rtst_core::{Context, Error, Instance, Outcome};
use rtst_path::ShortestPath;
use rtst_rs::Representatives;
use rtst_selection::{Grid, Selection};
use rtst_solve::needs;
use rtst_uncertainty::{Ellipsoid, GroupBudgets};

use crate::Method;

type Scheme = fn(&Instance, f64, Grid, &Context) -> Result<Outcome, Error>;
type Rounding = fn(&Instance, &[f64]) -> Result<Vec<usize>, Error>;

/// Finds what to buy now.
///
/// A method that does not apply gives [`Error::Unsupported`], which says why and lists those that do.
pub fn solve(instance: &Instance, method: Method, context: &Context) -> Result<Outcome, Error> {
    check(instance, method, context).map_err(|error| refusal(error, instance, method, context))?;
    let instance = &instance.afresh();
    match method {
        Method::Auto => rtst_search::solve(instance, context),
        Method::Compact => rtst_solve::compact(instance, context),
        Method::Generation => rtst_solve::generation(instance, context),
        Method::Enumerate => rtst_solve::enumerate(instance, context),
        Method::Bases => rtst_solve::bases(instance, context),
        Method::MinMax => rtst_solve::min_max(instance, context),
        Method::Scenario => rtst_solve::scenario(instance, context),
        Method::Fptas { epsilon } => scheme(instance)?(instance, epsilon, Grid::Halved, context),
        Method::Linearize => rtst_solve::linearize(instance, context),
        Method::Rounding => rtst_solve::rounding(instance, rounding(instance)?, context),
    }
}

/// The methods that [`solve`] takes for `instance`.
pub fn applicable(instance: &Instance, context: &Context) -> Vec<Method> {
    Method::ALL.iter().copied().filter(|&method| check(instance, method, context).is_ok()).collect()
}

/// [`Method::Fptas`] over every multiple of `epsilon`, as the paper prints it.
///
/// Its error is additive, so it promises no factor. It is here to be compared with.
pub fn printed_grid(
    instance: &Instance,
    epsilon: f64,
    context: &Context,
) -> Result<Outcome, Error> {
    scheme(instance)?(instance, epsilon, Grid::Printed, context)
}

fn check(instance: &Instance, method: Method, context: &Context) -> Result<(), Error> {
    if method != Method::Auto {
        needs::no_program(instance)?;
    }
    if !method.is_exact() {
        needs::no_commitments(instance)?;
    }
    let relaxation = || needs::convex_set(instance).and_then(|()| needs::modest_model(instance));
    match method {
        Method::Auto | Method::Enumerate | Method::Scenario => Ok(()),
        Method::Compact => needs::modest_model(instance),
        Method::Generation => needs::modest_description(instance),
        Method::Bases => needs::every_item_under_budgets(instance, context),
        Method::MinMax => relaxation(),
        Method::Fptas { .. } => scheme(instance).map(drop),
        Method::Linearize => needs::linear_ellipsoid(instance),
        Method::Rounding => rounding(instance).and_then(|_| relaxation()),
    }?;
    if !cfg!(feature = "cbc") && !context.has_solver() && needs_solver(instance, method) {
        let cause = "it needs CBC, which this build lacks: build rtst or rtst-cli with the default \
            feature `cbc`, which takes a C++ compiler";
        return Err(Error::Unsupported(cause.into()));
    }
    Ok(())
}

/// Whether `method` hands over a model with integers or cones. LPs need no solver.
fn needs_solver(instance: &Instance, method: Method) -> bool {
    match method {
        Method::Compact | Method::Generation | Method::MinMax | Method::Linearize => true,
        Method::Scenario | Method::Rounding => {
            let set = instance.set();
            Ellipsoid::of(set.factors().map_or(set, |(_, factors)| factors)).is_some()
        }
        Method::Auto | Method::Enumerate | Method::Bases | Method::Fptas { .. } => false,
    }
}

fn scheme(instance: &Instance) -> Result<Scheme, Error> {
    needs::no_factors(instance)?;
    if instance.set_as::<GroupBudgets>().is_none() {
        Err(Error::Unsupported("it needs group budgets".into()))
    } else if instance.problem_as::<Selection>().is_some() {
        Ok(rtst_selection::fptas)
    } else if instance.problem_as::<Representatives>().is_some() {
        Ok(rtst_rs::fptas)
    } else if instance.problem_as::<ShortestPath>().is_some() {
        rtst_path::acyclic_route(instance).map(|_| rtst_path::fptas as Scheme)
    } else {
        Err(Error::Unsupported("it needs a selection, representatives or a route".into()))
    }
}

fn rounding(instance: &Instance) -> Result<Rounding, Error> {
    if instance.problem_as::<Selection>().is_some() {
        Ok(rtst_selection::round)
    } else if instance.problem_as::<Representatives>().is_some() {
        Ok(rtst_rs::round)
    } else {
        Err(Error::Unsupported("it needs a selection or representatives".into()))
    }
}

fn refusal(error: Error, instance: &Instance, method: Method, context: &Context) -> Error {
    let Error::Unsupported(cause) = error else { return error };
    let others = Method::list(&applicable(instance, context));
    Error::Unsupported(format!("the method {method} does not apply: {cause}. These do: {others}"))
}
