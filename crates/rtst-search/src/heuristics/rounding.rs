//! Rounding: the items that a point mostly buys now, as far as the solution nearest to it holds them.

use rtst_core::Halt;

use super::filling::fill;
use crate::bounds::bound::{Bound, Goal, Relaxed};
use crate::bounds::start::Start;
use crate::bounds::valuation::count_solve;
use crate::choice::{Choice, bought};
use crate::decisions::Decisions;
use crate::presolve::Presolved;

const WHOLE: f64 = 0.999;

/// Hands `attempt` the roundings of the point.
pub(super) fn round(
    presolved: &Presolved,
    decisions: &Decisions,
    relaxed: &Relaxed,
    attempt: &dyn Fn(&[usize]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let (job, choices) = (presolved.job, &decisions.choices[..]);
    // Where solutions differ in size, the distance must also count the items that one lacks.
    let shift = if job.instance.is_signed() { 1.5 } else { 3.0 };
    let is_barred = |item: usize| choices[item] == Choice::NotNow && !presolved.can_wait(item);
    let mut distances: Vec<f64> =
        (0..choices.len()).map(|i| if is_barred(i) { f64::INFINITY } else { shift }).collect();
    let mut now = vec![0.0; choices.len()];
    for share in &relaxed.shares {
        distances[share.item] -= (3.0 * share.now + share.later).min(3.0);
        now[share.item] = share.now;
    }
    count_solve(presolved);
    let (problem, forced) = (presolved.problem(), bought(choices));
    // The nearest solution can be hard to find, and the evaluation will tell whether a guess has a completion.
    let nearest = match problem.structure() {
        Some(structure) => structure.estimate(&distances, &forced, 0.0).map(|guess| guess.items),
        None => problem.nearly_cheapest(1.0, &distances, &forced, job.context)?,
    };
    let Some(mut items) = nearest else { return Ok(()) };
    // An item that cannot wait must be bought, unless a rival waits in its place.
    let has_stand_ins =
        presolved.problem().structure().is_some_and(|structure| structure.is_one_of_each());
    let is_needed = |item: usize| !presolved.can_wait(item) && !has_stand_ins;
    // Under a finite set a plan is cheap to evaluate, so there it is rounded in several ways.
    let levels: &[f64] = if presolved.set.listed().is_some() {
        &[0.15, 0.3, 0.5, 0.7, WHOLE]
    } else {
        &[0.5, WHOLE]
    };
    for &level in levels {
        items.retain(|&item| now[item] > level || is_needed(item));
        attempt(&items)?;
        // Rounding down keeps every cap.
        if levels.len() == 2
            && job.instance.broken_limit(&presolved.originals(items.iter().copied())).is_none()
        {
            break;
        }
    }
    items.retain(|&item| now[item] > WHOLE);
    fill(presolved, relaxed, &items).map_or(Ok(()), |filled| attempt(&filled))
}

/// Hands `attempt` the first stage of each solution that the point mixes. These meet the problem's rows as
/// tightly as the bound does, which a rounded point seldom can.
pub(super) fn try_members(
    presolved: &Presolved,
    relaxed: &Relaxed,
    attempt: &dyn Fn(&[usize]) -> Result<(), Halt>,
) -> Result<(), Halt> {
    let mut is_now = vec![false; presolved.len()];
    relaxed.shares.iter().for_each(|share| is_now[share.item] = share.now > share.later);
    relaxed.members.iter().try_for_each(|member| {
        attempt(&Vec::from_iter(member.items.iter().copied().filter(|&item| is_now[item])))
    })
}

/// Evaluates `first_stage` at its best prices, unless it is not allowed or turns out no better than the best.
pub(super) fn try_plan(
    bound: &dyn Bound,
    presolved: &Presolved,
    first_stage: &[usize],
    start: Start,
) -> Result<(), Halt> {
    let job = presolved.job;
    let first = presolved.originals(first_stage.iter().copied());
    if job.instance.check_first_stage(&first).is_ok() && job.instance.broken_limit(&first).is_none()
    {
        let fixed =
            Decisions::new(Choice::exactly(presolved.len(), first_stage), bound.root().region);
        bound.solve(&fixed, start, Goal::within(job.context.gap(), job.incumbent.value()))?;
    }
    Ok(())
}
