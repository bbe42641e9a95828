//! A problem against the list of all its solutions.

use super::query::Query;
use super::structure;
use super::support::{Draws, TRIALS, Violation, agree, at_most, optimum, require};
use crate::model::{Model, Var};
use crate::{Context, Halt, Problem, check, cost_of};

/// The most items that [`check_problem`] takes, since it tries every subset.
pub const MOST_ITEMS: usize = 20;

/// Checks every method of `problem` against the subsets that its `is_solution` accepts.
pub fn check_problem(problem: &dyn Problem, context: &Context) -> Result<(), Violation> {
    let items = problem.items();
    check::size("items", items, MOST_ITEMS).map_err(Halt::from)?;
    let subsets = (0..1_usize << items).map(|bits| (0..items).filter(move |i| bits >> i & 1 == 1));
    let solutions: Vec<Vec<usize>> =
        subsets.map(Vec::from_iter).filter(|subset| problem.is_solution(subset)).collect();
    let mut draws = Draws(1);
    for trial in 0..TRIALS {
        let query = Query::draw(&mut draws, items, trial, problem.takes_negative_costs());
        check_cheapest(problem, &solutions, &query, context)?;
        let signed: Vec<f64> = (0..items).map(|_| 2.0 * draws.unit() - 1.0).collect();
        check_description(problem, &solutions, &signed, context)?;
        check_mixture(problem, &solutions, &draws.with_ties(items), &signed)?;
        if let Some(structure) = problem.structure() {
            structure::check(structure, &solutions, &query, context)?;
        }
    }
    Ok(())
}

fn check_cheapest(
    problem: &dyn Problem,
    solutions: &[Vec<usize>],
    query: &Query,
    context: &Context,
) -> Result<(), Violation> {
    let least = query.least(solutions);
    let found = problem.cheapest(&query.costs, &query.forced, context)?;
    let is_right = found.as_ref().map_or(least.is_infinite(), |items| {
        least.is_finite()
            && solutions.contains(items)
            && agree(query.cost(items), least, query.size(least))
    });
    require(is_right, "cheapest", || {
        format!("gives {found:?} for {query:?}, where the best ascending solution costs {least}")
    })
}

/// Costs of both signs reach every vertex, so a wrong point or a missing one shows in the optimum.
fn check_description(
    problem: &dyn Problem,
    solutions: &[Vec<usize>],
    costs: &[f64],
    context: &Context,
) -> Result<(), Violation> {
    let least = solutions.iter().map(|items| cost_of(items, costs)).fold(f64::INFINITY, f64::min);
    let compare = |model: &Model, method| {
        let found = optimum(model, context)?;
        require(agree(found, least, 1.0), method, || {
            format!("leads to the optimum {found} for the costs {costs:?}, but it is {least}")
        })
    };
    let mut whole = Model::new();
    let chosen: Vec<Var> = costs.iter().map(|&cost| whole.binary(cost)).collect();
    problem.describe(&mut whole, &chosen);
    let mut relaxed = whole.clone();
    problem.exclude_the_rest(&mut whole, &chosen);
    compare(&whole, "describe")?;
    if problem.is_integral() {
        chosen.iter().for_each(|&var| relaxed.column_mut(var).integer = false);
        compare(&relaxed, "is_integral")?;
    }
    Ok(())
}

/// A mixture costs no less than the cheapest solution, and one of whole shares is a solution.
fn check_mixture(
    problem: &dyn Problem,
    solutions: &[Vec<usize>],
    shares: &[f64],
    costs: &[f64],
) -> Result<(), Violation> {
    let whole: Vec<f64> = shares.iter().map(|share| share.round()).collect();
    let subset: Vec<usize> = (0..whole.len()).filter(|&item| whole[item] == 1.0).collect();
    let cost = crate::dot(shares, costs);
    let is_matched = solutions.iter().any(|items| at_most(cost_of(items, costs), cost, 1.0));
    let cases = [(shares, is_matched), (&whole, solutions.contains(&subset))];
    cases.into_iter().try_for_each(|(shares, may_be)| {
        require(may_be || !problem.is_mixture(shares), "is_mixture", || {
            format!("accepts {shares:?}")
        })
    })
}
