//! Solving again for smaller and larger sets, within the time that is left.

use std::time::{Duration, Instant};

use rtst::{Context, Instance, Method, Status};

use super::case::Case;
use super::resize;
use crate::summary::value_of;

/// The sizes that are tried, as multiples of the middle one.
const STEPS: [f64; 9] = [0.0, 0.25, 0.5, 0.75, 1.0, 1.25, 1.5, 1.75, 2.0];

pub(super) struct Sweep {
    /// Whether a size is a budget, and not a factor on the whole set.
    pub(super) is_budget: bool,
    /// The size that the plan was made for.
    pub(super) own_size: f64,
    pub(super) all_now: Option<f64>,
    pub(super) points: Vec<Point>,
}

/// What was found for one size. What time did not allow is `None`.
#[derive(Default)]
pub(super) struct Point {
    pub(super) size: f64,
    /// The worst case of the report's plan.
    pub(super) kept: Option<f64>,
    pub(super) all_later: Option<f64>,
    pub(super) best: Option<Best>,
}

/// The best plan that was found for a size.
pub(super) struct Best {
    pub(super) value: f64,
    pub(super) first_stage: Vec<usize>,
    pub(super) is_proven: bool,
}

impl Sweep {
    pub(super) fn run(case: &Case, context: &Context) -> Self {
        let instance = &case.document.instance;
        let solution = [&case.worst.first_stage[..], &case.worst.second_stage].concat();
        let budget = resize::budget(instance, &solution);
        let (own_size, middle) = match budget {
            None => (1.0, 1.0),
            Some((own, usable)) if own > 0.0 && (own <= 4.0 * usable || usable == 0.0) => {
                (own, own)
            }
            // Around a budget of zero, or one that is never used up, nothing would change.
            Some((own, usable)) => (own, if usable > 0.0 { usable / 2.0 } else { 1.0 }),
        };
        let all_now = rtst::all_now(instance, context).ok().flatten().map(|plan| plan.value);
        let point = |(step, left): (&f64, u32)| {
            let (size, context) = (step * middle, share_of_time(context, left));
            let resized = context.check().map(|()| resize::resized(instance, size, &context));
            match resized {
                Ok(Ok(resized)) => Point::at(size, &resized, &case.plan.first_stage, &context),
                _ => Point { size, ..Point::default() },
            }
        };
        let points = STEPS.iter().zip((1..=STEPS.len() as u32).rev()).map(point).collect();
        Self { is_budget: budget.is_some(), own_size, all_now, points }
    }
}

impl Point {
    fn at(size: f64, instance: &Instance, own: &[usize], context: &Context) -> Self {
        let worst_case = |items| value_of(instance, items, &share_of_time(context, 3)).ok()?;
        let (kept, all_later) = (worst_case(own), worst_case(instance.buy_now()));
        let outcome = rtst::solve(instance, Method::Auto, context).ok();
        let is_proven = outcome.as_ref().is_some_and(|outcome| outcome.status == Status::Optimal);
        let found = outcome.and_then(|outcome| outcome.plan);
        let known = [
            (kept, own),
            (all_later, instance.buy_now()),
            found.as_ref().map_or((None, own), |plan| (Some(plan.value), &plan.first_stage)),
        ];
        // The report's plan wins a tie, so that only real changes show.
        let best = (known.into_iter().filter_map(|(value, items)| Some((value?, items))))
            .reduce(|a, b| if b.0 < a.0 * (1.0 - rtst::tolerance::VALUE) { b } else { a })
            .map(|(value, items)| Best { value, first_stage: items.to_vec(), is_proven });
        Self { size, kept, all_later, best }
    }
}

/// A context that ends after one of `parts` equal parts of the time that is left.
pub(super) fn share_of_time(context: &Context, parts: u32) -> Context {
    let left = context.deadline().map(|end| end.saturating_duration_since(Instant::now()));
    context.clone().with_time_limit(left.map_or(Duration::MAX, |left| left / parts))
}
