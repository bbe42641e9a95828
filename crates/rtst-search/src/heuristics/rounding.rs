//! Rounding: the items that a point mostly buys now, as far as the solution nearest to it holds them.

use std::hash::BuildHasher;

use rtst_core::Halt;
use rustc_hash::FxBuildHasher;

use crate::bounds::bound::{Bound, Goal, Relaxed};
use crate::bounds::start::Start;
use crate::bounds::valuation::count_solve;
use crate::choice::{Choice, bought};
use crate::decisions::Decisions;
use crate::presolve::Presolved;

pub(super) fn round(
    bound: &dyn Bound,
    presolved: &Presolved,
    decisions: &Decisions,
    relaxed: &Relaxed,
    is_new: &dyn Fn(u64) -> bool,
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
    let Some(mut items) =
        presolved.problem().cheapest(&distances, &bought(choices), job.context)?
    else {
        return Ok(());
    };
    items.retain(|&item| now[item] > 0.5 || !presolved.can_wait(item));
    if job.instance.broken_limit(&presolved.originals(items.iter().copied())).is_some() {
        // Rounding down keeps every cap.
        items.retain(|&item| now[item] > 0.999 || choices[item] == Choice::Now);
    }
    if is_new(FxBuildHasher.hash_one(&items)) {
        try_plan(bound, presolved, &items, relaxed.start.clone())?;
    }
    Ok(())
}

/// Evaluates `first_stage` at its best prices, unless it breaks a limit or turns out no better than the best.
pub(super) fn try_plan(
    bound: &dyn Bound,
    presolved: &Presolved,
    first_stage: &[usize],
    start: Start,
) -> Result<(), Halt> {
    let job = presolved.job;
    if job.instance.broken_limit(&presolved.originals(first_stage.iter().copied())).is_none() {
        let fixed =
            Decisions::new(Choice::exactly(presolved.len(), first_stage), bound.root().region);
        bound.solve(&fixed, start, Goal::within(job.context.gap(), job.incumbent.value()))?;
    }
    Ok(())
}
