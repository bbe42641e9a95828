//! A plan before any search, so that even the shortest run ends with one.

use rtst_core::{Completions, Halt, Plan, Recourse, Weighted, cost_of, two_stage};

use crate::job::Job;

/// Offers the first plan that comes to hand. It returns the number of items in a solution, or `None` if the
/// instance has no solution even without its limits.
pub(crate) fn first_plan(job: Job) -> Result<Option<usize>, Halt> {
    let (instance, context, set) = (job.instance, job.context, job.instance.set());
    let any = set.worst(&vec![0.0; instance.items()], context)?;
    if !instance.is_signed() {
        // Buying everything now is its own proof. Any solution will do where the cheapest is hard to find.
        job.meter.solved(30 * instance.items());
        let solution = instance.problem().cheaper_than(
            f64::INFINITY,
            &instance.quotes(),
            instance.buy_now(),
            context,
        )?;
        if let Some(solution) = solution.filter(|items| instance.broken_limit(items).is_none()) {
            let (size, value) = (solution.len(), instance.cost_now(&solution));
            let nothing = Completions::Mixture(vec![Weighted { weight: 1.0, items: Vec::new() }]);
            let recourse = Recourse::new(nothing, any.prices);
            job.incumbent.settle(Some(Plan::new(solution, value, any.scenario, recourse)));
            return Ok(Some(size));
        }
    }
    job.meter.solved(30 * instance.items());
    let Some(purchase) = two_stage(instance, &any.scenario.costs, context)? else {
        return Ok(None);
    };
    job.incumbent.cap(above_every_plan(job));
    let solution = [&purchase.first_stage[..], &purchase.second_stage].concat();
    let must_be_now = |item: &usize| {
        [instance.buy_now(), instance.not_later()]
            .iter()
            .any(|list| list.binary_search(item).is_ok())
    };
    let (least_now, most_later) = solution.iter().copied().partition(must_be_now);
    // Limits mostly cap what is bought now, and then buying the least is allowed.
    for (now, later) in [(purchase.first_stage, purchase.second_stage), (least_now, most_later)] {
        let mut shares = vec![0.0; instance.items()];
        later.iter().for_each(|&item| shares[item] = 1.0);
        job.incumbent.offer(instance.cost_now(&now) + set.ceiling(&shares, &[]), || now);
    }
    Ok(Some(solution.len()))
}

/// A cost that every plan stays below by more than any gap.
fn above_every_plan(job: Job) -> f64 {
    let (instance, set) = (job.instance, job.instance.set());
    let gains = |costs: &[f64]| -costs.iter().map(|cost| cost.min(0.0)).sum::<f64>();
    let dear: Vec<usize> =
        (0..instance.items()).filter(|&item| instance.first_stage_costs()[item] > 0.0).collect();
    // A completion costs what all items do, less what it leaves out.
    let later = set.ceiling(&vec![1.0; instance.items()], &[]) + gains(&set.floor());
    let most =
        instance.cost_now(&[]).abs() + cost_of(&dear, instance.first_stage_costs()) + later.abs();
    (2.0 * most + instance.least_magnitude()).max(f64::MIN_POSITIVE.sqrt())
        / (1.0 - 0.99 * job.context.gap())
}
