//! The worst-case cost of one first stage: a relaxation in which every item is settled.

use rtst_core::{
    Completions, Context, Error, Halt, Instance, Plan, Recourse, Scenario, Weighted, incremental,
    tolerance,
};

use super::decisions::{Choice, Decisions};
use super::engine::{Engine, Job};
use super::relaxation::{Goal, Relaxation};
use super::shortlist::Shortlist;

/// The paper's Eval: the worst-case total cost of `first_stage`, with its proof.
///
/// There is `None` if no solution holds the first stage. It works for every problem and set. For a
/// convex set it takes some tens of deterministic solves in practice, and for a finite set one
/// for each scenario.
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    let first_stage = instance.check_first_stage(first_stage)?;
    if let Some(scenarios) = instance.set().listed() {
        return under_each(instance, &scenarios, first_stage, context);
    }
    let any = instance.set().worst(&vec![0.0; instance.items()], context)?.scenario;
    let Some(purchase) = incremental(instance, &first_stage, &any.costs, context)? else {
        return Ok(None);
    };
    let (least, only) = (purchase.total(), Weighted { weight: 1.0, items: purchase.second_stage });
    let recourse = Recourse::new(Completions::Mixture(vec![only]), Vec::new());
    let ceiling = (recourse.ceiling(instance, &first_stage))
        .map_err(|rejection| Halt::numerical(rejection.to_string()))?;
    if ceiling <= least * (1.0 + tolerance::EVALUATION) {
        return Ok(Some(Plan::new(first_stage, ceiling, any, recourse)));
    }
    let mut result = Err(Halt::numerical("no relaxation suits the set"));
    for engine in Engine::all_for(instance) {
        result = descend(engine, instance, &first_stage, ceiling, context);
        if !matches!(result, Err(Halt::Failed(Error::Numerical(_)))) {
            break;
        }
    }
    result.map(Some)
}

/// A relaxation is precise only against the value that it was built for. So if the proof fails and the
/// value turns out far below `ceiling`, this tries again from there.
fn descend(
    engine: Engine,
    instance: &Instance,
    first_stage: &[usize],
    mut ceiling: f64,
    context: &Context,
) -> Result<Plan, Halt> {
    let choices = Choice::exactly(instance.items(), first_stage);
    loop {
        let job = Evaluation { first_stage, context };
        let (value, plan) = engine.run(instance, (&choices, ceiling), job, context)?;
        let lower = value.max(0.0) + 1e-6 * ceiling;
        if plan.is_ok() || lower > 0.1 * ceiling || !lower.is_normal() {
            return plan;
        }
        ceiling = lower;
    }
}

struct Evaluation<'a> {
    first_stage: &'a [usize],
    context: &'a Context,
}

impl Job for Evaluation<'_> {
    type Output = (f64, Result<Plan, Halt>);

    fn run<R: Relaxation>(
        self,
        shortlist: &Shortlist,
        relaxation: &R,
    ) -> Result<Self::Output, Halt> {
        attempt(shortlist, relaxation, self.first_stage, &relaxation.cold(), self.context)
    }
}

/// The relaxation's value for `first_stage`, which is numbered as in the instance, and the plan if its
/// proof holds.
pub(super) fn attempt<R: Relaxation>(
    shortlist: &Shortlist,
    relaxation: &R,
    first_stage: &[usize],
    start: &R::Start,
    context: &Context,
) -> Result<(f64, Result<Plan, Halt>), Halt> {
    let lost = || Halt::numerical("a first stage has lost its completions");
    let choices = shortlist.exactly(first_stage).ok_or_else(lost)?;
    // With a margin, no price stops at its bound, and so the duals keep every budget.
    let decisions = Decisions { choices, region: relaxation.region(1.25) };
    let relaxed = relaxation.solve(&decisions, start, Goal::EXACT)?.ok_or_else(lost)?;
    let plan = relaxation.proof(&relaxed).and_then(|(scenario, recourse)| {
        Plan::proven(shortlist.instance, first_stage.to_vec(), scenario, recourse, context)
    });
    Ok((relaxed.value, plan))
}

/// The plan of `first_stage` under `scenarios`, by one deterministic solve for each.
pub(super) fn under_each(
    instance: &Instance,
    scenarios: &[&[f64]],
    first_stage: Vec<usize>,
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    let (mut completions, mut worst) = (Vec::new(), (f64::NEG_INFINITY, &[][..]));
    for &costs in scenarios {
        context.check()?;
        let Some(best) = incremental(instance, &first_stage, costs, context)? else {
            return Ok(None);
        };
        worst = if best.total() > worst.0 { (best.total(), costs) } else { worst };
        completions.push(best.second_stage);
    }
    let recourse = Recourse::new(Completions::PerScenario(completions), Vec::new());
    Ok(Some(Plan::new(first_stage, worst.0, Scenario::new(worst.1.to_vec(), Vec::new()), recourse)))
}
