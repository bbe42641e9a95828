//! Diving: settling the items that a point is surest of and solving again, until it is a plan or too dear.
//!
//! The budgets' prices are held where the point has them. That makes the LP's rows exact, so that few items
//! stay fractional. The plan is then evaluated at its own best prices.

use rtst_core::Halt;

use super::rounding::try_plan;
use crate::bounds::bound::{Bound, Goal, Relaxed, Share, whole_first_stage};
use crate::choice::Choice;
use crate::decisions::Decisions;
use crate::presolve::Presolved;
use crate::region::PriceBox;

/// A dive buys the item that has the largest share now if that is above `LIKELY`, and with it others that
/// are above `SURE`.
const LIKELY: f64 = 0.4;
const SURE: f64 = 0.7;

/// A dive leaves about this many items free for each that is fractional.
const CORE: usize = 3;

pub(super) fn dive(
    bound: &dyn Bound,
    presolved: &Presolved,
    decisions: &Decisions,
    relaxed: &Relaxed,
) -> Result<(), Halt> {
    let (job, mut decisions) = (presolved.job, decisions.clone());
    let has_prices = !relaxed.prices.is_empty();
    decisions.region = PriceBox { lower: relaxed.prices.clone(), upper: relaxed.prices.clone() };
    // At other prices than its own a plan looks dearer than it is.
    let cutoff = || {
        job.incumbent.value()
            + f64::from(has_prices) * 2.0 * (job.incumbent.value() - relaxed.bound)
    };
    let solve = |decisions: &Decisions, start| {
        bound.solve(decisions, start, Goal::within(job.context.gap(), cutoff()))
    };
    let mut point = solve(&decisions, relaxed.start.clone())?;
    while point.bound < cutoff() {
        if let Some(first_stage) = whole_first_stage(&point.shares) {
            return if has_prices {
                try_plan(bound, presolved, &first_stage, point.start)
            } else {
                Ok(())
            };
        }
        let (mut next, before) = (decisions.clone(), point.start.clone());
        point.reduced.prices = None;
        point.reduced.fix(&mut next, cutoff().min(core_cutoff(&point, &decisions)));
        let Some((item, choice)) = settle_surest(&point.shares, &mut next) else { break };
        point = solve(&next, point.start)?;
        if point.bound >= cutoff() {
            // One step back, and the other way.
            next = decisions;
            next.choose(item, if choice == Choice::Now { Choice::NotNow } else { Choice::Now });
            point = solve(&next, before)?;
        }
        decisions = next;
    }
    Ok(())
}

/// The cutoff at which fixing by reduced cost leaves only the core of `point` free.
///
/// Under a limit, each item that is settled pushes another off its bound. Without this a dive would walk
/// through all items in that way.
fn core_cutoff(point: &Relaxed, decisions: &Decisions) -> f64 {
    let size = CORE * (5 + point.shares.iter().filter(|share| share.is_fractional()).count());
    let free = point
        .reduced
        .items
        .iter()
        .zip(&*decisions.choices)
        .filter(|(_, choice)| **choice == Choice::Free);
    let mut costs: Vec<f64> = free.map(|(costs, _)| costs[0].max(costs[1])).collect();
    let edge = (size < costs.len()).then(|| *costs.select_nth_unstable_by(size, f64::total_cmp).1);
    edge.filter(|&edge| edge > 0.0)
        .map_or(f64::INFINITY, |edge| point.reduced.bound + edge * (1.0 + 1e-6))
}

/// Buys up to a quarter of the items that are bought in part, or else rules them all out. It returns the
/// first of them with its choice, if there are any.
fn settle_surest(shares: &[Share], decisions: &mut Decisions) -> Option<(usize, Choice)> {
    let mut fractional: Vec<&Share> = shares.iter().filter(|share| share.is_fractional()).collect();
    fractional.sort_by(|a, b| b.now.total_cmp(&a.now));
    let first = *fractional.first()?;
    let choice = if first.now > LIKELY { Choice::Now } else { Choice::NotNow };
    if choice == Choice::Now {
        fractional.truncate(fractional.len().div_ceil(4));
        fractional.retain(|share| share.now > SURE || share.item == first.item);
    }
    fractional.iter().for_each(|share| decisions.choose(share.item, choice));
    Some((first.item, choice))
}
