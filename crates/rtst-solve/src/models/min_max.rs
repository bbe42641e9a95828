//! The min-max problem (12): the best plan that settles on its completion in advance.

use rtst_core::{Context, Error, Halt, Instance, Outcome, cost_of};
use rtst_search::{Run, worst_cost};
use rtst_uncertainty::AbsoluteBudget;

use super::formulation::{Domain, Formulation, at_own_scale, values_of};
use super::relaxation::relax;
use crate::conditions;

/// The first stage of the min-max problem, within ρ of the optimum (Theorem 6).
///
/// ρ is the min-max problem's optimum over that of its relaxation. The problem is the MIP (15), or
/// two deterministic solves under an absolute budget. The relaxation is one LP or cone program. The
/// set must be convex.
pub fn min_max(instance: &Instance, context: &Context) -> Result<Outcome, Error> {
    conditions::convex_set(instance)?;
    conditions::modest_model(instance)?;
    Run::approximate(instance, rtst_search::evaluate, context, |run, opening| {
        let (upper, first_stage) = match instance.set_as::<AbsoluteBudget>() {
            Some(set) => by_two_solves(run, set)?,
            None => by_model(run, opening.ceiling)?,
        };
        let plan = run.plan_for(&first_stage)?;
        if upper == 0.0 {
            return Ok((plan, Some(1.0)));
        }
        let (relaxed, bound) = relax(instance, upper, context)?;
        run.raise(bound);
        Ok((plan, Some((upper / relaxed.value).max(1.0))))
    })
}

/// Either the whole budget is spent on the completion, or each of its items is at its highest.
fn by_two_solves(run: &mut Run, set: &AbsoluteBudget) -> Result<(f64, Vec<usize>), Halt> {
    let highest: Vec<f64> = set.nominal().iter().zip(set.deviation()).map(|(c, d)| c + d).collect();
    let (spent, capped) = (run.foresee(set.nominal())?, run.purchase(&highest)?);
    Ok(match spent.total() + set.budget() {
        total if total < capped.total() => (total, spent.first_stage),
        _ => (capped.total(), capped.first_stage),
    })
}

fn by_model(run: &mut Run, ceiling: f64) -> Result<(f64, Vec<usize>), Halt> {
    let instance = run.instance;
    at_own_scale(ceiling, |ceiling| {
        let mut formulation = Formulation::new(instance, Domain::Whole, ceiling);
        let later = formulation.completion(Domain::Whole);
        formulation.against_set(&later);
        let Some(solved) = formulation.solve(run, 0.0)? else { return Ok(None) };
        let cost_later = worst_cost(instance, &values_of(&later, &solved.values), run.context)?;
        let cost_now = cost_of(&solved.first_stage, instance.first_stage_costs());
        Ok(Some((cost_now + cost_later, solved.first_stage)))
    })
}
