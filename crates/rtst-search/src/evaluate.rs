//! The worst-case cost of one first stage: a bound in which every item is settled.

use rtst_core::{
    Completions, Context, Error, Halt, Instance, Plan, Recourse, Weighted, incremental, tolerance,
};
use typed_arena::Arena;

use crate::bounds::bound::Unproven;
use crate::bounds::scenarios::under_each;
use crate::bounds::start::Start;
use crate::bracket::Bracket;
use crate::choice::Choice;
use crate::incumbent::Incumbent;
use crate::job::Job;
use crate::meter::Meter;
use crate::select::{Kind, bounds_for};

/// The paper's Eval: the worst-case total cost of `first_stage`, with its proof.
///
/// There is `None` if the first stage breaks a limit, or no solution holds it. It works for every problem and
/// set. For a convex set it takes some tens of deterministic solves in practice, and for a finite set one
/// for each scenario. Where the numbers are beyond the precision of the arithmetic, the plan says so by its
/// [`least_value`](Plan::least_value).
pub fn evaluate(
    instance: &Instance,
    first_stage: &[usize],
    context: &Context,
) -> Result<Option<Plan>, Halt> {
    let first_stage = instance.check_first_stage(first_stage)?;
    if instance.broken_limit(&first_stage).is_some() {
        return Ok(None);
    }
    let instance = &instance.afresh();
    let (incumbent, meter) = (Incumbent::new(instance, context.gap(), 0.0), Meter::default());
    evaluate_in(
        Job { instance, context, incumbent: &incumbent, meter: &meter },
        &first_stage,
        &mut Vec::new(),
    )
}

/// Evaluates a first stage that is known to be allowed. Each bound that fails on the way joins `failures`.
pub(crate) fn evaluate_in(
    job: Job,
    first_stage: &[usize],
    failures: &mut Vec<String>,
) -> Result<Option<Plan>, Halt> {
    // The limits have had their say, and what the bounds come across is no news to the search.
    let instance = &job.instance.clone().with_limits(Vec::new())?;
    let job = Job { instance, incumbent: &Incumbent::new(instance, job.context.gap(), 0.0), ..job };
    let any = instance.set().worst(&vec![0.0; instance.items()], job.context)?.scenario;
    job.meter.solved(60 * instance.items());
    let Some(purchase) = incremental(instance, first_stage, &any.costs, job.context)? else {
        return Ok(None);
    };
    if instance.set().listed().is_some() {
        return under_each(job, first_stage).map(Some).map_err(|unproven| unproven.halt);
    }
    let (least, size) = (purchase.total(), purchase.second_stage.len());
    let only = Weighted { weight: 1.0, items: purchase.second_stage };
    let recourse = Recourse::new(Completions::Mixture(vec![only]), Vec::new());
    let ceiling = (recourse.ceiling(instance, first_stage))
        .map_err(|rejection| Halt::numerical(rejection.to_string()))?;
    if ceiling <= least + tolerance::EVALUATION * least.abs() {
        return Ok(Some(Plan::new(first_stage.to_vec(), ceiling, any, recourse)));
    }
    let (rivals, reserve) = bounds_for(instance, size);
    let mut bracket = Bracket { job, first_stage, lower: (least, any), upper: (ceiling, recourse) };
    for kind in rivals.into_iter().map(|(kind, _)| kind).chain(reserve) {
        match descend(kind, &mut bracket, ceiling) {
            Err(Halt::Failed(Error::Numerical(cause))) => {
                failures.push(format!("{}: {cause}", kind.name()))
            }
            result => return result.map(Some),
        }
    }
    Ok(Some(bracket.loose()))
}

/// A bound is precise only against the value that it was built for. So if the proof fails and the value turns
/// out far below `ceiling`, this tries again from there.
fn descend(kind: Kind, bracket: &mut Bracket, mut ceiling: f64) -> Result<Plan, Halt> {
    let (job, first_stage) = (bracket.job, bracket.first_stage);
    let choices = Choice::exactly(job.instance.items(), first_stage);
    loop {
        let store = Arena::new();
        let bound = kind.build(job, (&choices, ceiling), &store)?;
        let bound =
            bound.ok_or_else(|| Halt::numerical("a first stage has lost its completions"))?;
        let Unproven { halt, value, sides } = match bound.prove(first_stage, Start::default()) {
            Ok(plan) => return Ok(plan),
            Err(unproven) => unproven,
        };
        if let Some(sides) = sides {
            bracket.narrow(*sides)?;
            if let Some(plan) = bracket.closed()? {
                return Ok(plan);
            }
        }
        let next = value.map(|value| value.max(0.0) + 1e-6 * ceiling);
        ceiling =
            next.filter(|next| (f64::MIN_POSITIVE..0.1 * ceiling).contains(next)).ok_or(halt)?;
    }
}
